"""On request, no part travels in a type whose capacity is only an estimate."""

from collections.abc import Iterator

from lfp.decimals import Array
from lfp.problem import Problem
from lfp.replay import Replay, Violation
from lfp.rules.base import Policy, Rule
from lfp.scenario import Scenario


class Estimates(Rule):
    name, because = "estimated", "its capacity is an estimate, and those are ignored"
    subject, has_key = "Ignoring the estimated capacities", True

    def removes(self, problem: Problem) -> Array | None:
        return problem.instance.arrays.estimated if self.name in problem.scenario.ignore else None

    def check(self, replay: Replay) -> Iterator[Violation]:
        if self.name in replay.problem.scenario.ignore:
            is_estimate = replay.instance.arrays.estimated[replay.pair] & replay.packed
            yield from replay.each_choice(self.name, is_estimate, self.because)

    def lift(self, scenario: Scenario) -> Scenario:
        return scenario.replace(ignore=[key for key in scenario.ignore if key != self.name])

    def policies(self, problem: Problem, stranded: Array) -> Iterator[Policy]:
        if (removed := self.removes(problem)) is not None and removed.any():
            allow = "allow the estimated capacities", self.lift
            yield Policy("ignoring the estimated capacities", [allow])
