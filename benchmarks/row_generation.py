"""The long run's baseline: solve on HiGHS, add the rows that the plan breaks, and solve again.

It is given the rows' coefficients for nothing: only its solves and its look for broken rows count.
"""

import math
import time
from typing import Any

import numpy as np

import lfp
from benchmarks.rivals import Reached
from lfp.lasting.table import tabulate
from lfp.settings import Settings
from lfp.solve import Task, as_scenario
from lfp.solvers.base import Program, Request, Row, Rows
from lfp.solvers.highs import Highs

_NEW_ROWS = 5  # of each limit that a plan breaks, the fullest


def row_generation(
    plant: lfp.Instance, scenario: dict[str, Any], gap: float, seconds: float
) -> Reached:
    search = Task(plant, as_scenario(scenario), Settings()).begin()
    tables, pairs = tabulate(search.reduction, search.allowances, search.tick), search.problem.pairs
    usable, ones = search.reduction.usable, np.ones(len(pairs.first))
    cost, started = np.where(usable, search.reduction.pair_cost, 0), time.perf_counter()
    one_each = Rows.from_entries(pairs.part, np.arange(len(pairs)), ones[pairs.part], ones, ones)
    solver = Highs(Program(cost, 0.0, 0 * cost, usable * 1.0, np.ones_like(usable), one_each))
    while (spent := time.perf_counter() - started) < seconds:
        found: list[Any] = []
        outcome = solver.solve(Request(seconds - spent, found.append, gap=gap))
        if not found:
            return Reached(time.perf_counter() - started, math.inf, outcome.bound, outcome.finished)
        chosen, broken = np.flatnonzero(found[-1] > 0.5), []
        for table in tables:
            for mine, over, room in zip(table.members, table.over(chosen), table.room, strict=True):
                fullest = (t for t in np.argsort(-over)[:_NEW_ROWS] if over[t] > 1e-9)
                broken += [Row(mine, table.use[mine, t] * 1.0, upper=room[t]) for t in fullest]
        if not broken:
            value = float(cost[chosen].sum())
            done = outcome.bound >= value * (1 - gap)
            return Reached(time.perf_counter() - started, value, outcome.bound, done)
        solver.add_rows(broken)
    return Reached(spent, math.inf, -math.inf, False)
