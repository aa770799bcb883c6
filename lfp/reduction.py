"""The best deliveries of every (part, type) pair, in closed form. docs/mathematics.md proves it."""

from dataclasses import dataclass

import numpy as np

from lfp.decimals import Array
from lfp.plan import Plan
from lfp.problem import Problem

_TIE = 1 + 1e-13  # prices this close are equal, and the later period wins


@dataclass(frozen=True, eq=False)
class Reduction:
    cost: Array  # C, by part and type; infinite where the pair is removed
    deliveries: Array
    removed: dict[str, Array]

    def plan(self, choice: Array) -> Plan:
        return Plan(choice, self.deliveries[np.arange(len(choice)), choice].astype(np.int64))


def delivery_price(problem: Problem, k: int) -> Array:
    """u: a trip in each period, plus holding its pieces to the end of the horizon."""
    per_period = problem.holding * problem.capacity[:, k].floats()
    return problem.trip_cost[k] + np.outer(per_period, np.arange(problem.shape[2], 0, -1))


def holding_constant(problem: Problem) -> Array:
    """What turns a part's delivery prices into its true cost."""
    return problem.holding * (problem.opening[:, None] - problem.demand.cumsum()).floats().sum(1)


def reduce(problem: Problem) -> Reduction:
    parts, types, _ = problem.shape
    cost = np.empty((parts, types))
    deliveries = np.empty(problem.shape, dtype=np.int32)
    too_big = np.zeros((parts, types), dtype=bool)
    capped = np.flatnonzero(problem.capped)
    for k in range(types):
        price, due = delivery_price(problem, k), problem.due[:, k]
        open_price = np.where(problem.closed, np.inf, price)
        deliveries[:, k] = _deliver_by_due_date(open_price, due)
        if len(capped):
            room = problem.room[capped, k]
            too_big[capped, k] = (due[capped] > room).any(axis=1)
            room = np.maximum(room, due[capped])
            deliveries[capped, k] = _deliver_in_windows(open_price[capped], due[capped], room)
        cost[:, k] = (price * deliveries[:, k]).sum(axis=1)
    cost = (cost + holding_constant(problem)[:, None]).clip(min=0)
    cost += problem.changeover * problem.is_change
    shut_out = deliveries[:, :, problem.closed].sum(axis=2) > 0
    cost[~problem.allowed | too_big | shut_out] = np.inf
    removed = problem.removed | {"max_stock": too_big, "closed_periods": shut_out}
    return Reduction(cost, deliveries, removed)


def _deliver_by_due_date(price: Array, due: Array) -> Array:
    """Each container comes in the cheapest period up to its due date."""
    is_record = price <= np.minimum.accumulate(price, axis=1) * _TIE
    when = np.maximum.accumulate(is_record * np.arange(price.shape[1]), axis=1)
    return _tally(when, np.diff(due, axis=1, prepend=0))


def _deliver_in_windows(price: Array, due: Array, room: Array) -> Array:
    """The same, when container n may not come before the first period with room for n.

    Round `lag` places the containers whose window opens `lag` periods before their due date.
    """
    parts, periods = price.shape
    deliveries = np.zeros((parts, periods))
    due_before, room_before = (np.pad(a[:, :-1], ((0, 0), (1, 0))) for a in (due, room))
    best, when = price.copy(), np.tile(np.arange(periods), (parts, 1))
    waiting = due[:, -1].sum()
    for lag in range(periods):
        if not waiting:
            break
        first, last = np.s_[:, : periods - lag], np.s_[:, lag:]
        cheaper = price[first] * _TIE < best[last]
        np.copyto(best[last], price[first], where=cheaper)
        np.copyto(when[last], np.arange(periods - lag), where=cheaper)
        count = np.minimum(room[first], due[last]) - np.maximum(
            room_before[first], due_before[last]
        )
        placed = _tally(when[last], count.clip(min=0), periods)
        deliveries += placed
        waiting -= placed.sum()
    return deliveries


def _tally(when: Array, count: Array, periods: int | None = None) -> Array:
    parts, periods = len(when), periods or when.shape[1]
    slots = when + periods * np.arange(parts)[:, None]
    return np.bincount(slots.ravel(), count.ravel(), parts * periods).reshape(parts, periods)
