"""How often a plan holds when demand varies, and which limits run short when it does not."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import sqrt

import numpy as np

from lfp.analysis.effort import Effort, Watch
from lfp.analysis.records import Record
from lfp.analysis.risk.draws import Draws, Simulation
from lfp.checker import check
from lfp.decimals import Array
from lfp.instance import Instance
from lfp.kanban import Breach
from lfp.noise import Noise
from lfp.problem import build
from lfp.result import Result
from lfp.rules import Rule
from lfp.run import RISK
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike

_Z = 1.96  # for 95 % confidence
_LISTED = 50


@dataclass(frozen=True)
class Weakness(Record):
    """A limit that is broken in this `share` of the draws, most often in `period`.

    It is then passed `by` this much on average, and by `worst` at most, in the rule's own unit.
    `name` is the container, station or part.
    """

    rule: str
    name: str | None
    period: str
    share: float
    by: float
    worst: float


@dataclass(frozen=True)
class Risk(Record):
    """`holds` is the share of the draws that break no limit; None if there is no plan to try.

    `weak` has the limits that are broken most often. `calm` says whether the latest schedule, on
    which the draws are delivered, keeps the limits when demand does not vary at all. `cost` is
    that schedule's, and `result` may cost less by delivering early.
    """

    derived = ("margin", "interval")

    holds: float | None
    draws: int
    part_noise: float
    plant_noise: float
    seed: int
    result: Result
    weak: tuple[Weakness, ...] = ()
    calm: bool = True
    cost: float | None = None

    @property
    def interval(self) -> tuple[float, float] | None:
        """Wilson's, at 95 % confidence. Unlike the usual one, it is true near 0 and 1."""
        if self.holds is None:
            return None
        share, pull = self.holds, _Z**2 / self.draws
        middle, half = share + pull / 2, sqrt(pull * share * (1 - share) + pull**2 / 4)
        return max(0.0, (middle - half) / (1 + pull)), min(1.0, (middle + half) / (1 + pull))

    @property
    def margin(self) -> float | None:
        """How far the interval reaches from `holds`, on its longer side."""
        if self.holds is None or self.interval is None:
            return None
        return max(self.holds - self.interval[0], self.interval[1] - self.holds)


def risk(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    part_noise: float | None = None,
    plant_noise: float | None = None,
    draws: int = 1000,
    seed: int = 0,
    base: Result | None = None,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> Risk:
    """How often the best plan, or that of `base`, holds.

    The noise is 5 % for each part and none for the plant, or that of the scenario's long run.
    """
    given = {"part_noise": part_noise, "plant_noise": plant_noise, "draws": draws, "seed": seed}
    wanted, effort = Draws.from_dict(given), Effort(instance, scenario, time_limit, watch)
    result, noise = effort.base(base, 0.8, explain=True), wanted.noise(instance, effort.scenario)
    return measure(effort, effort.scenario, result, noise, wanted.draws, progress=True)


def measure(
    effort: Effort,
    scenario: Scenario,
    result: Result,
    noise: Noise,
    draws: int,
    progress: bool = False,
) -> Risk:
    """Once stopped or out of time, it reports on the draws made so far."""
    about = noise.part, noise.plant, noise.seed, result
    if not result.plan:
        return Risk(None, 0, *about)
    simulation, tally = Simulation(effort.instance, scenario, result), _Tally()
    for replay in simulation.batches(noise, draws, RISK):
        count = replay.problem.shape[2] // simulation.horizon
        tally.add(count, simulation.breaches(replay))
        if progress:
            effort.watch.step(f"{tally.draws:,} draws", tally.draws / draws)
        if not effort.left:
            break
    calm = not any(by.any() for _, by in simulation.breaches(simulation.calm))
    cost = result.cost
    if not scenario.long_run:
        cost = check(build(effort.instance, scenario), simulation.calm.plan).cost
    weak = tally.weakest(effort.instance.periods)
    return Risk(tally.held / tally.draws, tally.draws, *about, weak, calm, cost)


class _Tally:
    """Running totals over draws."""

    def __init__(self) -> None:
        self.draws = self.held = 0
        # By name: the draws that break it, the sum and the worst of those, and then each period's.
        self._totals: dict[tuple[Rule, tuple[str, ...]], Array] = {}

    def add(self, draws: int, breaches: Iterator[tuple[Breach, Array]]) -> None:
        is_broken = np.zeros(draws, dtype=bool)
        for breach, by in breaches:
            if not len(rows := np.flatnonzero(breach.by.any(axis=1))):
                continue
            nothing = np.zeros((len(by), 3 + by.shape[2]))
            totals = self._totals.setdefault((breach.rule, tuple(breach.names)), nothing)
            by_period = np.ascontiguousarray(by[rows].transpose(2, 0, 1))
            over = by_period.max(axis=0)
            is_broken |= over.any(axis=0)
            totals[rows, 0] += (over > 0).sum(axis=1)
            totals[rows, 1] += over.sum(axis=1)
            totals[rows, 2] = np.maximum(totals[rows, 2], over.max(axis=1))
            totals[rows, 3:] += (by_period > 0).sum(axis=2).T
        self.draws += draws
        self.held += int((~is_broken).sum())

    def weakest(self, periods: Sequence[str]) -> tuple[Weakness, ...]:
        found = [
            Weakness(
                rule.name,
                None if rule.plant_wide else name or None,
                periods[when.index(max(when))],
                count / self.draws,
                float(f"{total / count:.6g}"),
                float(f"{worst:.6g}"),
            )
            for (rule, names), totals in self._totals.items()
            for name, (count, total, worst, *when) in zip(names, totals.tolist(), strict=True)
            if count
        ]
        return tuple(sorted(found, key=lambda weak: -weak.share)[:_LISTED])
