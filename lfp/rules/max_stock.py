"""No more pieces of a part stand at the line than its maximum."""

from collections.abc import Iterator

import numpy as np

from lfp.decimals import Array, Decimals
from lfp.problem import Problem
from lfp.replay import ZERO, Replay, Violation
from lfp.rules.base import Policy, Rule, Window, ignoring
from lfp.rules.limit import Usage
from lfp.scenario import Scenario


def capped(problem: Problem) -> Array:
    """The parts that have a maximum."""
    return problem.instance.arrays.capped & ("max_stock" not in problem.scenario.ignore)


class MaxStock(Rule):
    name = "max_stock"
    because = "a full container would exceed the maximum stock (max_stock)"
    subject, unit, has_key = "The maximum stock", "pieces", True

    def window(self, problem: Problem) -> Window | None:
        pairs = np.flatnonzero(capped(problem)[problem.pairs.part])
        if not len(pairs):
            return None
        part, most = problem.pairs.part[pairs], np.full(problem.due.shape, np.inf)
        pieces = problem.used[part] + problem.instance.arrays.max_stock[part, None]
        most[pairs] = pieces.floor_over(problem.capacity[pairs, None]).clip(min=0)
        return Window(most=most)

    def check(self, replay: Replay) -> Iterator[Violation]:
        if (has_maximum := capped(replay.problem)).any():
            high = (replay.instance.arrays.max_stock[:, None] < replay.stock) & has_maximum[:, None]
            # Opening stock above the maximum is no plan's fault, until the plan adds to it.
            high &= replay.arrived > ZERO
            yield from replay.each_part(self.name, high, "exceeds its maximum stock")

    def usage_by_part(self, replay: Replay) -> Usage | None:
        if not len(parts := np.flatnonzero(capped(replay.problem))):
            return None
        stock = replay.stock[parts] * Decimals.of(replay.arrived[parts] > ZERO)
        names, most = [replay.instance.items[i].id for i in parts], replay.instance.arrays.max_stock
        return Usage(names, stock, most[parts, None], np.ones(len(parts), dtype=bool))

    def called(self, name: str | None = None) -> str:
        return self.subject if name is None else f"{self.subject} of {name}"

    def lift(self, scenario: Scenario) -> Scenario:
        return ignoring(self.name, scenario)

    def policies(self, problem: Problem, stranded: Array) -> Iterator[Policy]:
        if capped(problem).any():
            lift = "ignore the maximum stock", self.lift
            yield Policy("the maximum stock (max_stock)", [lift])
