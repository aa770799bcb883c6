"""Where one rule's groups divide the parts, as stations do, each group is solved by itself.

The other rules' rows are then only charged at their prices. The bound is still Lagrangian, but it
now knows that containers come whole, which is most of what the relaxation misses.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lfp import solvers
from lfp.assignment.components import part_of
from lfp.assignment.core import Core
from lfp.assignment.model import Family, Model
from lfp.assignment.options import Options
from lfp.assignment.prices import Prices
from lfp.decimals import Array
from lfp.search import Search
from lfp.solvers.base import Request

_REPORTS = 10  # times that a solution is handed back
_MOST_TIME = 0.5  # of the time left


def dividing_family(model: Model) -> Family | None:
    """The family in which every part keeps to one group, if it has several with rows."""
    if model.has_budget:
        return None
    for family in model.families:
        group, runs = family.limit.group[model.pairs], model.runs
        has_rows = (family.rows != family.spare).any(axis=1)
        if has_rows.sum() > 1 and (runs.least(group) == runs.most(group)).all():
            return family
    return None


class Subproblems:
    """`gains` is, by group, how far its own optimum is proven to lie above the prices' bound."""

    def __init__(self, search: Search, prices: Prices, family: Family) -> None:
        self.search, self.prices, self.family = search, prices, family
        self.model = model = prices.best.model
        self.group = family.limit.group[model.pairs]  # by pair
        self.gains = np.zeros(len(family.rows))
        self.owner = model.owner[family.packed_rows[:, 0]]
        self.priced = np.ones(len(model.rent), dtype=bool)
        self.priced[self.owner] = False

    @property
    def bound(self) -> float:
        return self.prices.bound + float(self.gains.sum())

    def _excess(self, plan: Options) -> Array:
        """By group: its parts' reduced costs, and the worth of the room that they leave."""
        model, load = self.model, plan.load()
        unused = (self.prices.rows * (model.room - load))[self.family.rows].sum(axis=1)
        rent = (np.where(model.for_rent, model.rent, 0) * model.extra(load))[self.owner]
        reduced = np.bincount(self.group[plan.pair], self.prices.reduced_of(plan), len(unused))
        return (reduced + unused + rent).clip(min=0)

    def solutions(self, start: Options) -> Iterator[Options]:
        """Improve `start`, a valid plan, from the group with the most to gain on."""
        search, prices, excess = self.search, self.prices, self._excess(start)
        slack = excess[self.group] * (1 + 1e-9) + 1e-12 * abs(prices.bound)
        pairs = prices.reduced <= slack
        pairs[start.pair] = True
        core = Core(prices, pairs, slack, start, priced=self.priced)
        values, load = core.values(start), solvers.backend(search.settings)
        renting = np.array([np.flatnonzero(self.owner == one)[0] for one in core.renting], int)
        by_pair = self.group[core.pairs]
        by_column = np.concatenate([by_pair[core.x], by_pair[core.moving], renting])
        order = [c for c in np.argsort(-excess) if excess[c] > 0 and (by_column == c).any()]
        is_settled = np.bincount(by_column, minlength=len(excess)) == 0  # it has no choice left
        self.gains[is_settled] = excess[is_settled]
        reserve = search.left * (1 - _MOST_TIME)
        for n, group in enumerate(order, 1):
            columns, seconds = np.flatnonzero(by_column == group), search.left - reserve
            if search.over() or seconds <= 0:
                break
            program = replace(part_of(core.program, columns), offset=prices.bound / len(order))
            found = [values[columns]]
            floor = program.cost @ found[0] + program.offset - excess[group]
            outcome = load(program).solve(
                Request(
                    seconds * min(1, 4 / (len(order) + 1 - n)),
                    found.append,
                    should_stop=search.over,
                    start=found[0],
                    prove_only=True,
                    gap=search.settings.gap / 4,
                )
            )
            values[columns] = min(found, key=program.cost.dot)
            self.gains[group] = np.clip(outcome.bound - floor, 0, excess[group])
            if n % max(len(order) // _REPORTS, _REPORTS) == 0 and n < len(order):
                yield core.solution(values)
        yield core.solution(values)
