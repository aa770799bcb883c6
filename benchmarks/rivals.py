"""The plain `assignment` model, handed to other solvers as it is. Only their solve is timed.

This module imports nothing of lfp: OR-Tools brings its own HiGHS, and the two cannot share a
process.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmarks.measure import timed


@dataclass(frozen=True)
class Plain:
    part: Any  # this and the next three are by pair
    kind: Any
    cost: Any
    use: Any
    fleet: Any


@dataclass(frozen=True)
class Reached:
    seconds: float
    cost: float
    bound: float
    done: bool  # within the gap


def highs(plain: Plain, gap: float, seconds: float, relax: bool = False) -> Reached:
    import highspy

    (count, periods), parts, solver = plain.use.shape, plain.part.max() + 1, highspy.Highs()
    rows = np.column_stack([plain.part, parts + plain.kind[:, None] * periods + np.arange(periods)])
    values = np.column_stack([np.ones(count), plain.use])
    is_entry = values != 0
    starts = np.append(0, is_entry.sum(axis=1).cumsum())
    rows, values = rows[is_entry], values[is_entry]
    lower = np.append(np.ones(parts), np.full(plain.fleet.size, -np.inf))
    solver.silent()
    solver.passModel(
        *(count, len(lower), values.size, 1, 1, 0.0, plain.cost),
        *(np.zeros(count), np.ones(count), lower, np.append(np.ones(parts), plain.fleet)),
        *(starts, rows, values),
        np.full(count, not relax, dtype=np.int32),
    )
    for name, value in (("threads", 1), ("mip_rel_gap", gap), ("time_limit", seconds)):
        solver.setOptionValue(name, value)
    highspy.Highs.resetThreadScheduler(True)  # one with other threads would refuse to run
    spent, _ = timed(solver.run)
    info, done = solver.getInfo(), solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Reached(spent, info.objective_function_value, info.mip_dual_bound, done)


def _state(plain: Plain, x: list[Any], add: Any, total: Any, number: Any) -> Any:
    """Add the rows, and give the objective."""
    for pairs in np.split(np.arange(len(x)), np.flatnonzero(np.diff(plain.part)) + 1):
        add(total([x[p] for p in pairs]) == 1)
    for (k, t), limit in np.ndenumerate(plain.fleet):
        if len(pairs := np.flatnonzero((plain.kind == k) & (plain.use[:, t] > 0))):
            add(total([int(plain.use[p, t]) * x[p] for p in pairs]) <= int(limit))
    return total([number(cost) * one for cost, one in zip(plain.cost, x, strict=True)])


def scip(plain: Plain, gap: float, seconds: float) -> Reached:
    from pyscipopt import Model, quicksum

    model = Model()
    model.hideOutput()
    x = [model.addVar(vtype="B") for _ in plain.cost]
    model.setObjective(_state(plain, x, model.addCons, quicksum, float))
    model.setParams({"limits/gap": gap, "limits/time": seconds})
    spent, _ = timed(model.optimize)
    done = model.getStatus() in ("optimal", "gaplimit")
    return Reached(spent, model.getPrimalbound(), model.getDualbound(), done)


def cp_sat(plain: Plain, gap: float, seconds: float) -> Reached:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    x = [model.new_bool_var("") for _ in plain.cost]
    model.minimize(_state(plain, x, model.add, cp_model.LinearExpr.sum, lambda c: round(100 * c)))
    solver.parameters.relative_gap_limit, solver.parameters.max_time_in_seconds = gap, seconds
    solver.parameters.num_workers = 2
    spent, status = timed(solver.solve, model)
    cost, bound = solver.objective_value / 100, solver.best_objective_bound / 100
    return Reached(spent, cost, bound, status == cp_model.OPTIMAL)
