"""Replays a plan from the data, with no solver: its cost, and the rules that it breaks."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from lfp.decimals import Array, Decimals
from lfp.errors import listing
from lfp.plan import Plan, by_type
from lfp.problem import REMOVED_BECAUSE, Problem


@dataclass(frozen=True)
class Violation:
    rule: str
    message: str


@dataclass(frozen=True, eq=False)
class Report:
    """`stock` is by part and period; `need` is the containers tied up, by type and period."""

    cost: float
    breakdown: dict[str, float]
    rented: dict[str, int]
    violations: tuple[Violation, ...]
    stock: Array
    need: Array

    @property
    def ok(self) -> bool:
        return not self.violations


class _Replay:
    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.problem, self.plan = problem, plan
        self.pairs = np.arange(len(plan.choice)), plan.choice
        capacity = problem.capacity[self.pairs][:, None]
        self.arrived = Decimals.of(plan.deliveries).cumsum() * capacity
        self.stock = self.arrived - problem.demand.cumsum() + problem.opening[:, None]
        tied_up = (problem.demand * problem.lead_time[self.pairs][:, None]).ceil_over(capacity)
        self.need = by_type(plan.choice, tied_up, problem.shape[1])
        over = (self.need - problem.fleet).max(axis=1).clip(min=0)
        self.rented = np.where(np.isfinite(problem.rent), over, 0)
        self.changes = int(problem.is_change[self.pairs].sum())

    def periods(self, broken: Array) -> str:
        return listing(self.problem.instance.periods[t] for t in np.flatnonzero(broken))

    def each_part(self, rule: str, broken: Array, what: str) -> Iterator[Violation]:
        for i in np.flatnonzero(broken.any(axis=1)):
            part = self.problem.instance.items[i].id
            yield Violation(rule, f"Part {part} {what} in {self.periods(broken[i])}.")


def _pairs(r: _Replay) -> Iterator[Violation]:
    instance = r.problem.instance
    for rule, removed in r.problem.removed.items():
        for i in np.flatnonzero(removed[r.pairs]):
            part, kind = instance.items[i].id, instance.containers[r.plan.choice[i]].id
            yield Violation(rule, f"Part {part} may not use {kind}: {REMOVED_BECAUSE[rule]}.")


def _deliveries(r: _Replay) -> Iterator[Violation]:
    f = r.plan.deliveries
    yield from r.each_part("deliveries", (f < 0) | (f != np.rint(f)), "has no whole count")
    yield from r.each_part("closed_periods", (f > 0) & r.problem.closed, "is delivered")
    if (over := f.sum(axis=0) > r.problem.max_trips).any():
        yield Violation("max_trips", f"There are too many trips in {r.periods(over)}.")


def _stock(r: _Replay) -> Iterator[Violation]:
    problem, zero = r.problem, Decimals.of(0)
    empty = r.stock < zero
    yield from r.each_part("demand", empty, "runs out")
    low = (r.stock < problem.safety[:, None]) & ~empty
    yield from r.each_part("safety_stock", low, "falls below its safety stock")
    # Opening stock above the maximum is no plan's fault, until the plan adds to it.
    high = (problem.max_stock[:, None] < r.stock) & (zero < r.arrived) & problem.capped[:, None]
    yield from r.each_part("max_stock", high, "exceeds its maximum stock")


def _fleet(r: _Replay) -> Iterator[Violation]:
    over = r.need - r.problem.fleet - r.rented[:, None]
    for k in np.flatnonzero(over.max(axis=1) > 0):
        kind, periods = r.problem.instance.containers[k].id, r.periods(over[k] > 0)
        yield Violation("fleet", f"{kind} is short in {periods}, by up to {over[k].max():,.0f}.")


def _changes(r: _Replay) -> Iterator[Violation]:
    if r.changes > r.problem.max_changes:
        limit = r.problem.max_changes
        yield Violation("max_changes", f"{r.changes} parts change container; {limit} may.")


RULES: tuple[Callable[[_Replay], Iterator[Violation]], ...] = (
    _pairs,
    _deliveries,
    _stock,
    _fleet,
    _changes,
)


def check(problem: Problem, plan: Plan) -> Report:
    replay = _Replay(problem, plan)
    stock, renting = replay.stock.floats(), np.flatnonzero(replay.rented)
    amounts = {
        "trips": (problem.trip_cost[plan.choice] * plan.deliveries).sum(),
        "holding": problem.holding @ stock.clip(min=0).sum(axis=1),
        "rent": problem.rent[renting] @ replay.rented[renting],
        "changeover": problem.changeover * replay.changes,
    }
    return Report(
        cost=denoise(sum(amounts.values())),
        breakdown={name: denoise(amount) for name, amount in amounts.items()},
        rented={problem.instance.containers[k].id: int(replay.rented[k]) for k in renting},
        violations=tuple(violation for rule in RULES for violation in rule(replay)),
        stock=stock,
        need=replay.need,
    )


def denoise(amount: float) -> float:
    """Drop the last digits, which hold only the rounding of a float sum."""
    return float(f"{amount:.13g}")
