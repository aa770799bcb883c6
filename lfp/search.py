"""The state of one solve: the clock, the best checked plan and the best proven bound.

Methods only offer plans and bounds to a `Search`. It runs the checker, keeps the trace and
decides the status, so no method can show an unchecked plan or claim an unproven optimum.
Another thread may call `result` and `stop` at any time.
"""

import math
import threading
import time
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lfp.checker import Report, assumptions, check, denoise
from lfp.decimals import Array, Decimals
from lfp.kanban import allowances
from lfp.plan import Plan, PlanRow
from lfp.problem import Problem
from lfp.reduction import LongRunReduction, Reduction, reduced
from lfp.result import Result, Status, TracePoint, relative_gap
from lfp.rules import Rule
from lfp.settings import Settings

PROVEN = 1e-6  # the relative gap that counts as optimal
TIE = 1e-8  # the share of the cost that nearness to a baseline may outweigh, all parts together
_TRACE_STEP = 0.02  # of the time so far: bounds that come faster share one trace point


class OutOfTime(Exception):
    """Unwinds a long build when the search is over."""


@dataclass(frozen=True, eq=False)
class Incumbent:
    problem: Problem
    plan: Plan
    report: Report

    @cached_property
    def rows(self) -> tuple[PlanRow, ...]:
        return self.plan.rows(self.problem.instance)


class Search:
    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        near: Array | None = None,
        started: float | None = None,
    ) -> None:
        """Of plans that tie, keep the nearest to `near`: a type, or -1, for each part."""
        self.problem, self.settings = problem, settings
        self.near = problem.current if near is None else near
        self.best: Incumbent | None = None
        self.bound: float | None = None
        self.infeasible = False
        self.shortfall: dict[str, int] = {}
        self.reasons: list[str] = []
        self.details: dict[str, Any] = {}
        self.trace: list[TracePoint] = []
        self.patience = math.inf  # the seconds after which any plan will do
        self._started = started or time.perf_counter()
        self._stopped = threading.Event()

    def resume(self, earlier: Result) -> None:
        """Go on from an unfinished result of this same problem, with its clock and trace."""
        self._started -= earlier.seconds
        if earlier.plan:
            self.start_from(Plan.from_rows(self.problem.instance, earlier.plan))
        self.bound, self.trace = earlier.bound, list(earlier.trace)
        self.infeasible = earlier.status == "infeasible"

    def start_from(self, plan: Plan) -> None:
        """A plan that may be another problem's. The long run takes only its containers."""
        if self.problem.scenario.long_run:
            reduction = self.reduction
            assert isinstance(reduction, LongRunReduction)
            plan = reduction.plan(np.where(reduction.stays, self.problem.current, plan.choice))
        self.offer(plan)

    def child(self, problem: Problem, share: float, **settings: Any) -> "Search":
        """An `auto` search of another problem, on a share of the time left, stopping with this."""
        seconds = max(self.left * share, 1e-3)
        chosen = Settings(time_limit=seconds, threads=self.settings.threads, **settings)
        child = Search(problem, chosen, self.near)
        child._stopped = self._stopped
        return child

    @cached_property
    def reduction(self) -> Reduction:
        return reduced(self.problem)

    @property
    def allowances(self) -> dict[Rule, Decimals]:
        return allowances(self.problem)

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def left(self) -> float:
        limit = min(self.settings.time_limit, self.patience if self.best else math.inf)
        return 0.0 if self._stopped.is_set() else max(0.0, limit - self.seconds)

    @property
    def cost(self) -> float:
        return self.best.report.cost if self.best else math.inf

    def over(self) -> bool:
        """Whether to stop: out of time, told to, or within the gap that was asked for."""
        if self.infeasible or not self.left:
            return True
        gap = relative_gap(self.cost, self.bound) if self.best and self.settings.gap else None
        return gap is not None and gap <= self.settings.gap

    def stop(self) -> None:
        self._stopped.set()

    def tick(self) -> None:
        if not self.left:
            raise OutOfTime

    def offer(self, plan: Plan) -> Report:
        """Check a plan, and keep it if it is valid and the best so far."""
        report = check(self.problem, plan)
        if report.ok and self.would_keep(plan.choice, report.cost):
            self.best = Incumbent(self.problem, plan, report)
            self.note()
        return report

    def accepts(self, plan: Plan, cost: float) -> bool:
        """Whether a method may steer by this plan, which it prices at `cost`."""
        return self.offer(plan).ok

    def would_keep(self, choice: Array, cost: float) -> bool:
        if self.best and abs(cost - self.cost) <= 1e-11 * cost:
            return (choice == self.near).sum() > (self.best.plan.choice == self.near).sum()
        return cost < self.cost

    @cached_property
    def nudge(self) -> Array:
        """A tiny cost on each pair that is not `near`, to make a solver break ties that way.

        Take each part's largest off any bound found with it.
        """
        pairs = self.problem.pairs
        near, least = self.near[pairs.part], pairs.least(self.reduction.pair_cost)
        return ((near >= 0) & (near != pairs.kind)) * TIE * least.mean()

    def prove(self, bound: float) -> None:
        """Record a lower bound on the whole problem. Infinity proves that it has no plan."""
        if bound == math.inf and not self.best:
            self.infeasible = True
        elif bound > -math.inf and (self.bound is None or bound > self.bound):
            self.bound = max(0.0, min(denoise(bound), self.cost))
            if len(self.trace) > 1:
                before, last = self.trace[-2:]
                soon = last.seconds - before.seconds < _TRACE_STEP * last.seconds
                if soon and last.cost == before.cost and not last.event:
                    self.trace.pop()
            self.note()

    def note(self, **event: Any) -> None:
        """Add the present cost and bound to the trace."""
        self.trace.append(TracePoint(round(self.seconds, 4), *self._figures(self.best), event))

    def _figures(self, best: Incumbent | None) -> tuple[float | None, float | None]:
        cost, bound = best.report.cost if best else None, self.bound
        if cost is not None and bound is not None and bound >= cost * (1 - 2 * TIE):
            bound = cost
        return cost, None if self.infeasible else bound

    @property
    def proven(self) -> bool:
        gap = relative_gap(*self._figures(self.best))
        return self.infeasible or (gap is not None and gap <= PROVEN)

    def result(self) -> Result:
        best, details = self.best, dict(self.details)
        if self.problem.scenario.long_run:
            details["long_run"] = best.report.long_run if best else assumptions(self.problem)
        if best and self.problem.purchase:
            details["bought"] = best.report.bought
        seconds = round(self.seconds, 4)
        cost, bound = self._figures(best)
        gap = relative_gap(cost, bound)
        status: Status = "no_solution"
        if best:
            status = "optimal" if gap is not None and gap <= PROVEN else "feasible"
        elif self.infeasible:
            status = "infeasible"
        elif self.settings.relax and bound is not None:
            status = "relaxed"
        return Result(
            status=status,
            cost=cost,
            bound=bound,
            seconds=seconds,
            plan=best.rows if best else None,
            breakdown=best.report.breakdown if best else None,
            rented=best.report.rented if best else {},
            shortfall=self.shortfall,
            reasons=tuple(self.reasons),
            trace=(*self.trace, TracePoint(seconds, cost, bound)),
            details=details,
            warnings=best.report.warnings if best else (),
        )
