"""Row generation: solve with the rows that have bound so far, and add those that a plan breaks.

Each round is a relaxation of the whole, so its bound is true. Its plans are tried on every row,
repaired if need be, and only then go to the checker.
"""

import copy
import math

import numpy as np

from lfp.assignment.exact import Exact
from lfp.assignment.presolve import presolve
from lfp.decimals import Array
from lfp.lasting.moves import DUST, Packing
from lfp.lasting.table import tabulate
from lfp.plan import Plan
from lfp.search import Search

_NEW_ROWS = 6  # for each broken group
_PATIENCE = 0.25  # of the time so far: how long a round goes on after a plan that breaks a row


def lasting(search: Search) -> None:
    problem, reduction = search.problem, search.reduction
    if reduction.stranded.any():
        return search.prove(math.inf)
    cheapest = problem.pairs.argmin(reduction.pair_cost)
    search.prove(reduction.pair_cost[cheapest].sum())
    assert problem.scenario.long_run
    known = problem.pairs.chosen(problem.current)
    today = np.where((known >= 0) & reduction.usable[known], known, cheapest)
    if problem.scenario.long_run.as_today and not search.best:
        search.offer(reduction.plan(problem.pairs.kind[today]))
    if not search.over():
        _Rounds(search).run(today)
    return None


class _Rounds:
    def __init__(self, search: Search) -> None:
        self.search, self.reduction, self.pairs = search, search.reduction, search.problem.pairs
        self.tables = tabulate(self.reduction, search.allowances, search.tick)
        self.working = [np.zeros(table.room.shape, dtype=bool) for table in self.tables]
        self.in_round = self.working

    def run(self, today: Array) -> None:
        search, reduction = self.search, self.reduction
        if reduction.stranded.any():
            return search.prove(math.inf)
        cheapest = self.pairs.argmin(reduction.pair_cost + search.nudge)
        self.packing = Packing(reduction, self.tables, cheapest)
        self._add_rows([np.zeros(len(table.room)) for table in self.tables])
        starts = [self.pairs.chosen(search.near), today]
        starts += [self.pairs.chosen(search.best.plan.choice)] if search.best else []
        for start in {start.tobytes(): start for start in starts[::-1]}.values():
            self.packing.become(np.where((start >= 0) & reduction.usable[start], start, cheapest))
            self._finish(self._affordable())
        while not search.over() and not search.proven:
            narrow = copy.copy(reduction)
            limits = zip(self.tables, self.working, strict=True)
            vars(narrow)["limits"] = {t.rule: t.only(rows) for t, rows in limits if rows.any()}
            if not (model := presolve(narrow, search.nudge)):
                return search.prove(math.inf)
            Exact(round_ := _Round(self), model).run()
            if not round_.broke_at:
                break
        return None

    def _affordable(self) -> list[Array]:
        """The extra room that the packing may keep: all that is for rent without a budget."""
        found = []
        for table, extra in zip(self.tables, self.packing.extra(), strict=True):
            endless = [s.offers for s in table.limit.sources if math.isinf(s.budget)]
            found.append(extra * np.any([extra < 0, *endless], axis=0))
        return found

    def consider(self, choice: Array) -> bool:
        """Try a round's plan on every row. Returns whether it breaks none that the round lacks."""
        packing = self.packing
        packing.become(self.pairs.chosen(choice))
        paid = [
            np.ceil(np.where(rows, over, 0).max(axis=1) - DUST).clip(min=0)
            for rows, over in zip(self.in_round, packing.over, strict=True)
        ]
        is_broken = self._add_rows(paid)
        self._offer()
        if is_broken:
            self._finish(paid)
        return not is_broken

    def _add_rows(self, paid: list[Array]) -> bool:
        is_broken = False
        for rows, over, extra in zip(self.working, self.packing.over, paid, strict=True):
            for group in np.flatnonzero(over.max(axis=1) > extra + DUST):
                fullest = np.argsort(np.where(rows[group], np.inf, -over[group]), kind="stable")
                rows[group, fullest[:_NEW_ROWS]] = is_broken = True
        return is_broken

    def _finish(self, extra: list[Array]) -> None:
        if self.packing.repair(extra, self.search.over):
            self.packing.descend(self.search.over)
        self._offer()

    def _offer(self) -> None:
        held, search = self.packing.held, self.search
        value, choice = self.packing.value(), self.pairs.kind[held]
        if math.isfinite(value) and search.would_keep(choice, value):
            search.offer(self.reduction.plan(choice))


class _Round(Search):
    """The search of one relaxation. It steers by any plan that keeps the rows that it has."""

    def __init__(self, rounds: _Rounds) -> None:
        self.rounds, self.whole = rounds, rounds.search
        super().__init__(self.whole.problem, self.whole.settings, self.whole.near)
        self.best, self._cost, self.broke_at = self.whole.best, math.inf, 0.0
        rounds.in_round = [rows.copy() for rows in rounds.working]

    @property
    def left(self) -> float:
        return self.whole.left

    @property
    def cost(self) -> float:
        return self._cost

    def over(self) -> bool:
        is_stale = self.broke_at and self.seconds > self.broke_at + _PATIENCE * self.whole.seconds
        return self.whole.over() or bool(is_stale) or self._is_within_gap()

    def _is_within_gap(self) -> bool:
        bound = self.whole.bound or 0.0
        return bool(self.broke_at) and self._cost - bound <= 0.5 * (self.whole.cost - bound)

    def accepts(self, plan: Plan, cost: float) -> bool:
        self._cost = cost
        if not self.rounds.consider(plan.choice):
            self.broke_at = self.broke_at or self.seconds
        return True

    def prove(self, bound: float) -> None:
        self.whole.prove(bound)
