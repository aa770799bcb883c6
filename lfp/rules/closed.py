"""Nothing is delivered in a closed period."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from lfp.decimals import Array
from lfp.problem import Problem
from lfp.replay import Replay, Violation
from lfp.rules.base import Policy, Rule, Window
from lfp.scenario import Scenario


def closed(problem: Problem) -> Array:
    return np.array([name in problem.scenario.closed_periods for name in problem.instance.periods])


def _reopen(period: str, scenario: Scenario) -> Scenario:
    return scenario.replace(closed_periods=[p for p in scenario.closed_periods if p != period])


class ClosedPeriods(Rule):
    name = "closed_periods"
    because = "a delivery could only come in a closed period (closed_periods)"
    subject, unit, has_key = "The closed periods", "pieces", True

    def window(self, problem: Problem) -> Window | None:
        return Window(closed=closed(problem)) if problem.scenario.closed_periods else None

    def check(self, replay: Replay) -> Iterator[Violation]:
        if replay.problem.scenario.closed_periods:
            delivered = (replay.plan.deliveries > 0) & closed(replay.problem)
            yield from replay.each_part(self.name, delivered, "is delivered")

    def called(self, name: str | None = None) -> str:
        """A part runs out where it must wait for the first open period."""
        return self.subject if name is None else f"The opening stock of {name}"

    def lift(self, scenario: Scenario) -> Scenario:
        return scenario.replace(closed_periods=[])

    def policies(self, problem: Problem, stranded: Array) -> Iterator[Policy]:
        for period in problem.scenario.closed_periods:
            reopen = f"reopen {period}", partial(_reopen, period)
            yield Policy(f"closing {period} (closed_periods)", [reopen])
