"""A part is held to one type, or kept out of some."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from lfp.decimals import Array
from lfp.errors import listing
from lfp.problem import Problem
from lfp.replay import Replay, Violation
from lfp.rules.base import NAMED, Policy, Rule
from lfp.scenario import Scenario


class _ByPart(Rule):
    """The scenario's key of the rule's name has an entry for each part that it touches."""

    has_key = True

    def lift(self, scenario: Scenario) -> Scenario:
        return scenario.replace(**{self.name: {}})

    def forbids(self, scenario: Scenario, part: str, kind: str) -> bool:
        raise NotImplementedError

    def removes(self, problem: Problem) -> Array | None:
        instance, pairs, scenario = problem.instance, problem.pairs, problem.scenario
        removed, types = np.zeros(len(pairs), dtype=bool), list(instance.type_index)
        for part in getattr(scenario, self.name):
            for pair in pairs.of(instance.part_index[part]):
                removed[pair] = self.forbids(scenario, part, types[pairs.kind[pair]])
        return removed

    def policies(self, problem: Problem, stranded: Array) -> Iterator[Policy]:
        parts, index = list(getattr(problem.scenario, self.name)), problem.instance.part_index
        groups = [[part] for part in parts]
        if len(parts) > NAMED:  # the stranded ones, and the rest
            groups = [sorted(p for p in parts if stranded[index[p]] == is_so) for is_so in (0, 1)]
        return map(self._policy, filter(None, groups))

    def _policy(self, parts: list[str]) -> Policy:
        words, middle = f"the {self.name} on {listing(parts, 3)}", len(parts) // 2
        halves = [parts[:middle], parts[middle:]] if middle else []
        lift = f"lift {words}", partial(self._without, set(parts))
        return Policy(words, [lift], lambda: [self._policy(half) for half in halves])

    def _without(self, parts: set[str], scenario: Scenario) -> Scenario:
        kept = {part: v for part, v in getattr(scenario, self.name).items() if part not in parts}
        return scenario.replace(**{self.name: kept})


class Pin(_ByPart):
    name, subject, because = "pin", "The pins", "a pin holds the part to another type"

    def forbids(self, scenario: Scenario, part: str, kind: str) -> bool:
        return scenario.pin[part] != kind

    def check(self, replay: Replay) -> Iterator[Violation]:
        instance, broken = replay.instance, np.zeros(len(replay.pair), dtype=bool)
        for part, kind in replay.problem.scenario.pin.items():
            i = instance.part_index[part]
            broken[i] = replay.plan.choice[i] != instance.type_index[kind]
        yield from replay.each_choice(self.name, broken, self.because)


class Ban(_ByPart):
    name, subject, because = "ban", "The bans", "a ban forbids it"

    def forbids(self, scenario: Scenario, part: str, kind: str) -> bool:
        return kind in scenario.ban[part]

    def check(self, replay: Replay) -> Iterator[Violation]:
        instance, broken = replay.instance, np.zeros(len(replay.pair), dtype=bool)
        for part, kinds in replay.problem.scenario.ban.items():
            i = instance.part_index[part]
            broken[i] = instance.containers[replay.plan.choice[i]].id in kinds
        yield from replay.each_choice(self.name, broken, self.because)
