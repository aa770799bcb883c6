"""A Pyomo model as a matrix in a live solver, with plans translated in and out."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.repn import generate_standard_repn

from lfp import solvers
from lfp.checker import check
from lfp.decimals import Array
from lfp.models import catalog
from lfp.plan import Plan
from lfp.search import Search
from lfp.solvers.base import Outcome, Program, Relaxed, Request, Row, Rows


class Compiled:
    """`x`, `z`, `f`, `s` and `rented` hold column numbers by index, and -1 where there is none."""

    def __init__(self, name: str, search: Search, nudge: Array | None = None) -> None:
        self.search, problem = search, search.problem
        model = catalog.build(name, problem, search.reduction, search.tick).model
        variables = list(model.component_data_objects(pyo.Var))
        column = {id(variable): j for j, variable in enumerate(variables)}

        def columns(letter: str, *shape: int) -> Array:
            table = np.full(shape, -1)
            for index, variable in getattr(model, letter, {}).items():
                table[index] = column[id(variable)]
            search.tick()
            return table

        def linear(expression: Any) -> tuple[Array, Array, float]:
            search.tick()
            form = generate_standard_repn(expression, quadratic=False)
            where = np.array([column[id(v)] for v in form.linear_vars], dtype=int)
            return where, np.array(form.linear_coefs, dtype=float), float(form.constant)

        parts, types, periods = problem.shape
        self.z, self.f = columns("z", *problem.shape), columns("f", *problem.shape)
        self.x = self.z[:, :, 0] if hasattr(model, "z") else columns("x", parts, types)
        self.s, self.rented = columns("s", parts, periods), columns("rented", types)

        rows = []
        for constraint in model.component_data_objects(pyo.Constraint):
            lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
            where, values, constant = linear(body)
            lower, upper = _or(lower, -math.inf), _or(upper, math.inf)
            rows.append(Row(where, values, lower - constant, upper - constant))
        where, values, offset = linear(model.cost.expr)
        cost = np.zeros(len(variables))
        cost[where] = values
        self._nudged = 0.0
        if nudge is not None:
            cost[self.x[self.x >= 0]] += nudge[self.x >= 0]
            self._nudged = nudge.max(axis=1).sum()
        bounds = [variable.bounds for variable in variables]
        self.program = Program(
            cost=cost,
            offset=offset,
            lower=np.array([_or(lower, -math.inf) for lower, _ in bounds]),
            upper=np.array([_or(upper, math.inf) for _, upper in bounds]),
            integer=np.array([not variable.is_continuous() for variable in variables]),
            rows=Rows.of(rows),
        )
        search.details["model"] = {
            "name": name,
            "variables": len(variables),
            "continuous": int((~self.program.integer).sum()),
            "rows": len(rows),
        }
        search.tick()
        self.solver = solvers.backend(search.settings)(self.program)

    def plan(self, values: Array) -> Plan:
        reduction, problem = self.search.reduction, self.search.problem
        x = pick(values, self.x)
        # mod4 may leave a part with no demand without a type: give it its cheapest.
        choice = np.where(x.max(axis=1) > 0.5, x.argmax(axis=1), reduction.cost.argmin(axis=1))
        if self.f.max() < 0:
            return reduction.plan(choice)
        deliveries = pick(values, self.f[np.arange(problem.shape[0]), choice])
        return Plan(choice, np.rint(deliveries).astype(np.int64))

    def values(self, plan: Plan) -> Array:
        problem = self.search.problem
        report = check(problem, plan)
        chosen = plan.choice[:, None] == np.arange(problem.shape[1])
        rented = [report.rented.get(name, 0) for name in problem.instance.type_index]
        values = np.zeros(len(self.program.cost) + 1)  # the last takes whatever has no column
        values[self.x], values[self.z] = chosen, chosen[:, :, None]
        values[self.f] = chosen[:, :, None] * plan.deliveries[:, None, :]
        values[self.s], values[self.rented] = report.stock, rented
        return values[:-1]

    def fix(self, pairs: Array, choice: Array) -> None:
        """Hold the x of these pairs to their values under `choice`, and free all the others."""
        chosen, exists = choice[:, None] == np.arange(self.x.shape[1]), self.x >= 0
        lower, upper = pairs & chosen, ~pairs | chosen
        self.solver.bound_columns(self.x[exists], lower[exists] * 1.0, upper[exists] * 1.0)

    def relax(self) -> Relaxed:
        """The linear relaxation. Call it only while the model holds every plan."""
        relaxed = self.solver.relax(self.search.left, self.search.over)
        self.search.prove(relaxed.objective - self._nudged)
        return relaxed

    def solve(
        self,
        seconds: float,
        *,
        whole: bool,
        start: Plan | None = None,
        on_plan: Callable[[Plan, float], object] = lambda plan, cost: None,
        enough: Callable[[], bool] = lambda: False,
        **request: Any,
    ) -> Outcome:
        """Offer every plan to the search. Bounds count only if this is the `whole` problem."""
        search = self.search

        def on_solution(values: Array) -> None:
            plan = self.plan(values)
            report = search.offer(plan)
            if not report.ok:  # inside the solver's tolerances, but not exactly valid
                plan = search.reduction.plan(plan.choice)
                report = search.offer(plan)
            if report.ok:
                on_plan(plan, report.cost)

        def on_bound(bound: float) -> None:
            if whole:
                search.prove(bound - self._nudged)

        if search.over():
            return Outcome(False, -math.inf)
        outcome = self.solver.solve(
            Request(
                seconds=min(seconds, search.left),
                on_solution=on_solution,
                on_bound=on_bound,
                should_stop=lambda: search.over() or enough(),
                start=self.values(start) if start else None,
                **request,
            )
        )
        on_bound(outcome.bound)
        return outcome


def pick(values: Array, columns: Array) -> Array:
    """The values in these columns, and 0 where the column is -1."""
    return np.append(values, 0)[columns]


def _or(bound: float | None, default: float) -> float:
    return default if bound is None else float(bound)
