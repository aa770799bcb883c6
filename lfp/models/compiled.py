"""A Pyomo model as a matrix in a live solver, with plans translated in and out."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.repn import generate_standard_repn

from lfp import solvers
from lfp.decimals import Array
from lfp.models import catalog
from lfp.plan import Plan
from lfp.replay import Replay
from lfp.search import Search
from lfp.solvers.base import Outcome, Program, Relaxed, Request, Row, Rows


class Compiled:
    """`x`, `z`, `f` and `s` hold column numbers, by pair or part and then by period. Where there is
    no such column they hold -1."""

    def __init__(self, name: str, search: Search) -> None:
        self.search, self.pairs = search, search.problem.pairs
        self.variables = v = catalog.build(name, search.reduction, search.tick)
        model = v.model
        variables = list(model.component_data_objects(pyo.Var))
        column = {id(variable): j for j, variable in enumerate(variables)}

        def columns(table: list[list[Any]]) -> Array:
            search.tick()
            return np.array([[column.get(id(one), -1) for one in row] for row in table])

        def linear(expression: Any) -> tuple[Array, Array, float]:
            search.tick()
            form = generate_standard_repn(expression, quadratic=False)
            where = np.array([column[id(v)] for v in form.linear_vars], dtype=int)
            return where, np.array(form.linear_coefs, dtype=float), float(form.constant)

        self.z, self.f, self.s = columns(v.x), columns(v.f), columns(v.s)
        self.x = self.z[:, 0]
        self.extra = {rule: columns([extra])[0] for rule, extra in v.extra.items()}

        rows = []
        for constraint in model.component_data_objects(pyo.Constraint):
            lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
            where, values, constant = linear(body)
            lower, upper = _or(lower, -math.inf), _or(upper, math.inf)
            rows.append(Row(where, values, lower - constant, upper - constant))
        where, values, offset = linear(model.cost.expr)
        cost = np.zeros(len(variables))
        cost[where] = values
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
        # mod4 may leave a part that needs nothing without a type: give it one that costs nothing.
        pair = self.pairs.argmin(-np.rint(pick(values, self.x)) - self.variables.is_idle / 2)
        deliveries = np.rint(pick(values, self.f[pair])).astype(np.int64)
        if (is_settled := self.f[pair, 0] < 0).any():
            deliveries[is_settled] = self.search.reduction.deliveries[pair[is_settled]]
        return Plan(self.pairs.kind[pair], deliveries)

    def chosen(self, choice: Array) -> Array:
        """A mask of pairs."""
        return choice[self.pairs.part] == self.pairs.kind

    def values(self, plan: Plan) -> Array:
        pair = self.pairs.chosen(plan.choice)
        values = np.zeros(len(self.program.cost) + 1)  # the last takes whatever has no column
        values[self.z[pair]], values[self.f[pair]] = 1, plan.deliveries
        values[self.s] = Replay(self.search.problem, plan).stock.floats()
        for rule, columns in self.extra.items():
            values[columns] = self.search.reduction.limits[rule].extra(pair, plan.deliveries)
        return values[:-1]

    def fix(self, pairs: Array, choice: Array) -> None:
        """Hold the x of these pairs to their values under `choice`, and free all the others."""
        chosen, exists = self.chosen(choice), self.x >= 0
        lower, upper = pairs & chosen, ~pairs | chosen
        self.solver.bound_columns(self.x[exists], lower[exists] * 1.0, upper[exists] * 1.0)

    def relax(self) -> Relaxed:
        """The linear relaxation. Call it only while the model holds every plan."""
        relaxed = self.solver.relax(self.search.left, self.search.over)
        self.search.prove(relaxed.objective)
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
            for mend in (search.reduction.plan, search.reduction.latest_plan):
                if not report.ok:  # inside the solver's tolerances, but not exactly valid
                    report = search.offer(plan := mend(plan.choice))
            if report.ok:
                on_plan(plan, report.cost)

        def on_bound(bound: float) -> None:
            if whole:
                search.prove(bound)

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
