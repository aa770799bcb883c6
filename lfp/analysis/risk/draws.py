"""Monte Carlo: a plan's containers under drawn demand, each draw a horizon of its own.

Many draws go through the rules at once, side by side. Memory does not grow with their number.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated

import numpy as np
from pydantic import Field

from lfp.decimals import Array, Decimals
from lfp.instance import Instance
from lfp.kanban import Breach, Kanban
from lfp.noise import LEAST, Noise, draws
from lfp.plan import Plan
from lfp.problem import build, with_extra
from lfp.replay import Replay
from lfp.result import Result
from lfp.rules import Rule
from lfp.run import repeated
from lfp.scenario import Scenario
from lfp.validation import Count, Frozen, Share

PART_NOISE = LEAST
_BATCH_CELLS = 60_000  # small enough to stay in the processor's cache


class Draws(Frozen):
    """A noise that is not given is the long run's, if the scenario has one."""

    part_noise: Share | None = None
    plant_noise: Share | None = None
    draws: Annotated[Count, Field(ge=1)] = 1000
    seed: Count = 0

    def noise(self, instance: Instance, scenario: Scenario) -> Noise:
        usual = (
            Noise.of(instance, scenario.long_run) if scenario.long_run else Noise(PART_NOISE, 0.0)
        )
        part = usual.part if self.part_noise is None else self.part_noise
        return Noise(part, usual.plant if self.plant_noise is None else self.plant_noise, self.seed)


class Simulation:
    """What the plan rents counts as fleet."""

    def __init__(self, instance: Instance, scenario: Scenario, result: Result) -> None:
        self.problem = build(instance, with_extra(instance, scenario, result.rented))
        self.kanban = Kanban(self.problem, Plan.from_rows(instance, result.plan or ()).choice)
        self.horizon = len(instance.periods)

    @cached_property
    def calm(self) -> Replay:
        """With no noise."""
        return self.kanban.replay(self.problem)

    def batches(self, noise: Noise, count: int, stream: int) -> Iterator[Replay]:
        size = max(1, _BATCH_CELLS // self.problem.demand.units.size) if self._can_share else 1
        return map(self._replay, draws(self.problem, noise, count, size, stream))

    def _replay(self, demand: Decimals) -> Replay:
        return self.kanban.replay(repeated(self.problem, demand, cycle=self.horizon))

    def breaches(self, replay: Replay, but: Rule | None = None) -> Iterator[tuple[Breach, Array]]:
        """Each with its amounts by name, draw and period."""
        count = replay.problem.shape[2] // self.horizon
        for breach in self.kanban.breaches(replay, but):
            each_period = np.broadcast_to(breach.by, (len(breach.by), count * self.horizon))
            yield breach, each_period.reshape(len(breach.by), count, self.horizon)

    @cached_property
    def _can_share(self) -> bool:
        """Whether the rules see draws side by side as they see each alone. One that adds up the
        whole horizon does not, and nor does a check that names no period."""
        if not (others := [rule for rule in self.kanban.watched if not rule.has_key]):
            return True
        given = self.problem.demand
        demands = [given, given * Decimals.of(3)]
        both, alone = self._replay(Decimals.side_by_side(demands)), list(map(self._replay, demands))
        for rule in others:
            try:
                usages = [rule.usage(replay) for replay in (both, *alone)]
            except (ValueError, IndexError):  # it has arrays of its own, as wide as one horizon
                return False
            if not usages[0]:
                return False
            wide, *each = (
                np.broadcast_to(usage.used.floats(), (len(usage.names), replay.problem.shape[2]))
                for usage, replay in zip(usages, (both, *alone), strict=True)
                if usage
            )
            if not np.array_equal(wide, np.hstack(each)):
                return False
        return True
