"""The long run's search: the relaxation, good plans, then row generation for a proof.

A round of row generation solves with only the rows that have bound so far, so its bound is true.
Its plans are tried on every row, and the rows that they break join the next round.
"""

import copy
import math

import numpy as np

from lfp.assignment.exact import Exact
from lfp.assignment.presolve import presolve
from lfp.decimals import Array
from lfp.lasting.linear import Fractional, Linear
from lfp.lasting.plans import STEPS, Planner, usable
from lfp.lasting.table import DUST, fitting, tabulate
from lfp.plan import Plan
from lfp.search import Search

_LINEAR_ROUNDS = 6  # the later ones take long, and hardly move the prices
_NEW_ROWS = 6  # for each group that a plan breaks
_PATIENCE = 0.25  # of the time so far: how long a round goes on after a plan that breaks a row


def lasting(search: Search) -> None:
    problem, reduction, run = search.problem, search.reduction, search.problem.scenario.long_run
    cheapest = problem.pairs.argmin(reduction.pair_cost)
    search.prove(reduction.pair_cost[cheapest].sum())
    if run and run.as_today and not search.best and not search.over():
        search.offer(
            reduction.plan(problem.pairs.kind[usable(reduction, problem.current, cheapest)])
        )
    if search.over():
        return
    tables = tabulate(reduction, search.allowances, search.tick)
    reduction = reduction.only(fitting(reduction, tables))
    if reduction.stranded.any():
        search.prove(math.inf)
        return
    planner = Planner(search, reduction, tables)
    planner.offer()
    relaxed = None if planner.is_done else _relax_and_plan(planner)
    while not planner.is_done and _Round(planner, relaxed).finds_more_rows():
        pass


def _relax_and_plan(planner: Planner) -> Fractional | None:
    search, linear = planner.search, Linear(planner.search, planner.reduction, planner.tables)
    relaxed = linear.solve(_LINEAR_ROUNDS)
    planner.working = [rows.copy() for rows in linear.rows]
    if not relaxed or relaxed.is_short:
        return None
    search.prove(relaxed.bound)
    planner.from_relaxation(relaxed)
    for choice in {one.tobytes(): one for one in (search.near, search.problem.current)}.values():
        if not planner.is_done:
            planner.from_choice(choice, relaxed.worth)
    planner.dives(linear, relaxed)
    return relaxed


class _Round(Search):
    """The search of one relaxation. It steers by any plan that keeps the rows that it has."""

    def __init__(self, planner: Planner, relaxed: Fractional | None) -> None:
        self.planner, self.relaxed, self.whole = planner, relaxed, planner.search
        super().__init__(self.whole.problem, self.whole.settings, self.whole.near)
        self.best, self._cost, self._broke_at = self.whole.best, math.inf, math.inf
        self.rows = [rows.copy() for rows in planner.working]

    def finds_more_rows(self) -> bool:
        narrow, tables = copy.copy(self.planner.reduction), self.planner.tables
        kept = zip(tables, self.rows, strict=True)
        vars(narrow)["limits"] = {
            table.rule: table.only(rows) for table, rows in kept if rows.any()
        }
        if model := presolve(narrow, self.whole.nudge):
            Exact(self, model, local_search=False).run()
        else:
            self.prove(math.inf)
        return math.isfinite(self._broke_at)

    @property
    def left(self) -> float:
        return self.whole.left

    @property
    def cost(self) -> float:
        return self._cost

    def prove(self, bound: float) -> None:
        self.whole.prove(bound)

    def over(self) -> bool:
        """Once it lacks rows it ends soon, and at the latest when it has halved the gap."""
        whole = self.whole
        if whole.over() or math.isinf(self._broke_at):
            return whole.over()
        is_stale = self.seconds > self._broke_at + _PATIENCE * whole.seconds
        return is_stale or 2 * self._cost <= whole.cost + (whole.bound or 0.0)

    def accepts(self, plan: Plan, cost: float) -> bool:
        planner, self._cost = self.planner, cost
        planner.packing.become(planner.pairs.chosen(plan.choice))
        paid = [
            np.ceil(np.where(rows, over, 0).max(axis=1) - DUST).clip(min=0)
            for rows, over in zip(self.rows, planner.packing.over, strict=True)
        ]
        planner.offer()
        if self._adds_rows(paid):
            self._broke_at = min(self._broke_at, self.seconds)
            if self.relaxed:
                steps = min(STEPS, 10 * len(plan.choice))
                planner.repair(self.relaxed, steps, paid, tries=1 if self.whole.best else 3)
        return True

    def _adds_rows(self, paid: list[Array]) -> bool:
        planner, is_broken = self.planner, False
        for rows, over, extra in zip(planner.working, planner.packing.over, paid, strict=True):
            for group in np.flatnonzero(over.max(axis=1) > extra + DUST):
                fullest = np.argsort(np.where(rows[group], np.inf, -over[group]), kind="stable")
                rows[group, fullest[:_NEW_ROWS]] = is_broken = True
        return is_broken
