"""Lets through only the bounds and proofs that a solver's precision can carry.

A solver works to tolerances: it overlooks a cost that is tiny beside the largest, and a term
that is tiny beside its row. An ordinary program goes to it untouched. One whose numbers are far
apart is narrowed to the solutions that could beat the best one known, which leaves out whatever
is priced to mean "never", and is solved again. What doubt remains is taken off the bound.
"""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from lfp.decimals import Array
from lfp.solvers.base import Outcome, Program, Relaxed, Request, Row, Rows, Solver, SolverError
from lfp.solvers.conditioning import SPAN, Conditioned, condition, is_tame, span
from lfp.solvers.safe_bounds import ROUNDING, Box, cheapest, dual_bound, implied, value_if_sound

_NOISE = 1e-9  # of a bound: it is true to nine digits, and a smaller doubt is not taken off
_SETTLED = 1e-7  # of a cost: a bound this near is worth no further search
_NARROWER = 8  # how much a solution must cut the budget, to be worth starting again
_PASSES = 12


class Guard:
    """`precision` is the share of the largest cost that the solver may overlook in a column."""

    def __init__(
        self, load: Callable[[Program], Solver], precision: float, program: Program
    ) -> None:
        self.load, self.precision = load, precision
        lower, upper = program.lower.astype(float), program.upper.astype(float)
        self.program = replace(program, lower=lower, upper=upper, rows=program.rows + Rows.of([]))
        self._live = load(program) if is_tame(self.program) else None

    def add_rows(self, rows: Sequence[Row] | Rows) -> range:
        first = len(self.program.rows)
        self.program = replace(self.program, rows=self.program.rows + Rows.of(rows))
        if self._live and is_tame(self.program):
            self._live.add_rows(rows)
        else:
            self._live = None
        return range(first, len(self.program.rows))

    def bound_row(self, row: int, lower: float, upper: float) -> None:
        rows = self.program.rows
        rows.lower[row], rows.upper[row] = lower, upper
        self.program = replace(self.program, rows=replace(rows))  # forgets what it had measured
        if self._live:
            self._live.bound_row(row, lower, upper)

    def bound_columns(self, columns: Array, lower: Array, upper: Array) -> None:
        self.program.lower[columns], self.program.upper[columns] = lower, upper
        if self._live:
            self._live.bound_columns(columns, lower, upper)

    def doubt(self, program: Program) -> float:
        """How far the solver's bound on a program may be above the truth."""
        widest = span(program.rows)
        if widest > SPAN:
            return math.inf
        ranges = np.minimum(program.upper - program.lower, widest)[program.integer]
        steps = min(len(program.cost), len(program.rows)) + math.sqrt(ranges @ ranges)
        overlooked = self.precision * np.abs(program.cost).max(initial=0) * steps
        return overlooked + 100 * ROUNDING * max(0.0, -self.program.offset)

    def relax(self, seconds: float, should_stop: Callable[[], bool]) -> Relaxed:
        deadline = time.perf_counter() + seconds
        if self._live:
            with suppress(SolverError):
                relaxed = self._live.relax(seconds, should_stop)
                if self.doubt(self.program) <= _NOISE * abs(relaxed.objective):
                    return relaxed
                return self._certified(relaxed, deadline, should_stop)
        return self._certified(None, deadline, should_stop)

    def _certified(
        self, relaxed: Relaxed | None, deadline: float, should_stop: Callable[[], bool]
    ) -> Relaxed:
        """The relaxation with its bound worked out from its duals. While that falls short, the
        costs that dwarf its value are clamped, so that the solver can see the others."""
        linear = replace(self.program, integer=np.zeros_like(self.program.integer))
        best, clamped = Relaxed.unsolved(infeasible=False), linear
        for _ in range(_PASSES):
            relaxed = relaxed or self._relax_scaled(clamped, deadline, should_stop)
            if not math.isfinite(relaxed.objective):
                if relaxed.objective > 0 and clamped is linear:
                    return relaxed
                break
            value = float(linear.cost @ relaxed.values + linear.offset)
            budget = abs(value - cheapest(linear)) + abs(value)
            bound = dual_bound(linear, relaxed.duals, value + budget)
            if bound >= best.objective:
                best = replace(relaxed, objective=bound)
            most = 1e3 * budget or np.abs(clamped.cost).max(initial=0) / 1e6
            if bound >= value - _NOISE * abs(value) or clamped.cost.max(initial=0) <= 2 * most:
                break
            relaxed, clamped = None, replace(linear, cost=linear.cost.clip(max=most))
        return best

    def _relax_scaled(
        self, linear: Program, deadline: float, should_stop: Callable[[], bool]
    ) -> Relaxed:
        scaled = condition(linear, Box(linear.lower, linear.upper))
        relaxed = Relaxed.unsolved(infeasible=False)
        with suppress(SolverError):
            relaxed = self.load(scaled.program).relax(deadline - time.perf_counter(), should_stop)
        if math.isfinite(relaxed.objective):
            objective = relaxed.objective + scaled.offset
            return Relaxed(objective, scaled.outer(relaxed.values), relaxed.duals * scaled.weight)
        is_believed = relaxed.objective > 0 and span(scaled.program.rows) <= SPAN
        return Relaxed.unsolved(infeasible=is_believed or implied(linear, math.inf) is None)

    def solve(self, request: Request) -> Outcome:
        return _Passes(self, request).run(self._live)


class _Passes:
    """The tree searches that answer one request."""

    def __init__(self, guard: Guard, request: Request) -> None:
        self.guard, self.program, self.request = guard, guard.program, request
        self.deadline = time.perf_counter() + request.seconds
        self.floor = cheapest(self.program)
        self.bound = min(self.floor, request.cutoff)
        self.best, self.value = request.start, math.inf
        if self.best is not None and self._is_within_limits(self.best):
            self.value = value_if_sound(self.program, self.best)

    def _is_within_limits(self, values: Array) -> bool:
        return bool(((self.program.lower <= values) & (values <= self.program.upper)).all())

    @property
    def target(self) -> float:
        return min(self.value, self.request.cutoff)

    def run(self, live: Solver | None) -> Outcome:
        goes_on = live is None or self._search_whole(live)
        ceilings: list[float] = []
        while goes_on and len(ceilings) < _PASSES and not self._is_settled():
            ceiling = self.target
            if math.isinf(ceiling) and ceilings:  # no solution yet: look among the cheap ones
                cheapest_step = self.program.cost[self.program.cost > 0].min(initial=math.inf)
                ceiling = self.floor + 64 * max(self.bound - self.floor, cheapest_step)
            if any(math.isclose(ceiling, earlier, rel_tol=1e-3) for earlier in ceilings):
                break
            ceilings.append(ceiling)
            goes_on = self._search_below(ceiling)
        return Outcome(self._is_settled(), self.bound)

    def _is_settled(self) -> bool:
        return self.bound >= self.target or math.isclose(self.bound, self.target, rel_tol=_SETTLED)

    def _prove(self, bound: float) -> None:
        if (bound := min(bound, self.target)) > self.bound:
            self.bound = bound
            if math.isfinite(bound):
                self.request.on_bound(bound)

    def _search_whole(self, live: Solver) -> bool:
        zeros, dearest = np.zeros(len(self.program.cost)), self.program.cost.max(initial=0)
        untouched = Conditioned(self.program, zeros, zeros + 1, np.empty(0), 0.0)
        return self._search(live, untouched, self.request, math.inf, dearest)

    def _search_below(self, ceiling: float) -> bool:
        if (box := implied(self.program, ceiling)) is None:
            self._prove(ceiling)
            return True
        narrow = condition(self.program, box)
        if self.guard.doubt(narrow.program) > _SETTLED * min(abs(ceiling), 1e300):
            relaxation = Guard(self.guard.load, self.guard.precision, narrow.program)
            bound = relaxation.relax(self._left(), self.request.should_stop).objective
            self._prove(min(bound + narrow.offset - self._cancelled(), ceiling))
        try:
            solver = self.guard.load(narrow.program)
        except SolverError:
            return True
        request = replace(self.request, separate=None)  # its cuts are in the outer columns
        return self._search(solver, narrow, request, ceiling, ceiling - self.floor)

    def _cancelled(self) -> float:
        return 100 * ROUNDING * max(0.0, -self.program.offset)

    def _left(self) -> float:
        return max(0.0, self.deadline - time.perf_counter())

    def _search(
        self, solver: Solver, view: Conditioned, request: Request, ceiling: float, budget: float
    ) -> bool:
        """Search the solutions up to `ceiling`. Returns whether another pass might prove more."""
        doubt = self.guard.doubt(view.program)

        def can_be_narrowed() -> bool:
            is_vague = doubt > _SETTLED * abs(self.target)
            return is_vague and _NARROWER * (self.target - self.floor) < budget

        def on_solution(values: Array) -> None:
            values = view.outer(values)
            request.on_solution(values)
            if (value := value_if_sound(self.program, values)) < self.value:
                self.best, self.value = values, value

        def on_bound(bound: float) -> None:
            if math.isfinite(doubt):
                bound += view.offset
                self._prove(min(bound - doubt * (doubt > _NOISE * abs(bound)), ceiling))

        if can_be_narrowed():
            return True
        inner = replace(
            request,
            seconds=self._left(),
            on_solution=on_solution,
            on_bound=on_bound,
            should_stop=lambda: request.should_stop() or can_be_narrowed(),
            start=None if self.best is None else view.inner(self.best),
            cutoff=request.cutoff - view.offset,
        )
        try:
            outcome = solver.solve(inner)
        except SolverError:
            outcome = Outcome(True, -math.inf)
        on_bound(outcome.bound)
        has_time = self._left() > 0 and not request.should_stop()
        return has_time and (outcome.finished or can_be_narrowed())
