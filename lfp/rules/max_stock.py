"""No more pieces of a part stand at the line than its maximum."""

from collections.abc import Iterator

import numpy as np

from lfp.decimals import Array
from lfp.problem import Problem
from lfp.replay import ZERO, Replay, Violation
from lfp.rules.base import Policy, Rule, Window, ignoring


def capped(problem: Problem) -> Array:
    """The parts that have a maximum."""
    return problem.instance.arrays.capped & ("max_stock" not in problem.scenario.ignore)


class MaxStock(Rule):
    name = "max_stock"
    because = "a full container would exceed the maximum stock (max_stock)"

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

    def policies(self, problem: Problem, stranded: Array) -> Iterator[Policy]:
        if capped(problem).any():
            lift = "ignore the maximum stock", ignoring("max_stock")
            yield Policy("the maximum stock (max_stock)", [lift])
