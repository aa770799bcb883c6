"""The named rows that the models are composed from. Each yields its constraints, by index."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import numpy as np

from lfp.models.variables import Variables

Constraints = Iterator[tuple[tuple[int, ...], Any]]
RowFamily = Callable[[Variables], Constraints]


def one_type(v: Variables) -> Constraints:
    for i in v.parts:
        yield (i,), sum(v.x(i, k) for k in v.types_of(i)) == 1


def at_most_one_type(v: Variables) -> Constraints:
    """mod4's `<= 1`. Deliveries force a type, unless opening stock meets all the demand."""
    p = v.problem
    needs_none = (p.due[:, :, -1].max(axis=1) == 0) & (p.demand.floats().max(axis=1) > 0)
    for i, t in product(v.parts, v.periods):
        chosen = sum(v.x(i, k, t) for k in v.types_of(i))
        yield (i, t), chosen == 1 if needs_none[i] else chosen <= 1


def same_type(v: Variables) -> Constraints:
    for (i, k), t in product(v.pairs, v.periods[1:]):
        yield (i, k, t), v.x(i, k, t) == v.x(i, k, t - 1)


def fleet(v: Variables) -> Constraints:
    p = v.problem
    for k, t in np.argwhere(np.isfinite(p.fleet)).tolist():
        if users := np.flatnonzero(v.has_pair[:, k] & (p.tied_up[:, k, t] > 0)).tolist():
            need = sum(p.tied_up[i, k, t].item() * v.x(i, k, t) for i in users)
            yield (k, t), need - v.rented(k) <= p.fleet[k, t].item()


def balance(v: Variables) -> Constraints:
    demand, opening = v.problem.demand.floats().tolist(), v.problem.opening.floats().tolist()
    for i, t in product(v.parts, v.periods):
        before = v.s(i, t - 1) if t else opening[i]
        yield (i, t), before + v.pieces(i, [t]) - v.s(i, t) == demand[i][t]


def cover(v: Variables) -> Constraints:
    needed = v.problem.net_demand.floats().tolist()
    for i, t in product(v.parts, v.periods):
        yield (i, t), v.pieces(i, range(t + 1)) >= needed[i][t]


def cover_by_type(v: Variables) -> Constraints:
    for (i, k), t in product(v.pairs, v.periods):
        yield (i, k, t), v.delivered(i, k, t) >= v.problem.due[i, k, t].item() * v.x(i, k)


def link_big_m(v: Variables) -> Constraints:
    p = v.problem
    smallest = np.where(v.has_pair, p.capacity.floats(), np.inf).argmin(axis=1)
    capacity = p.capacity[np.arange(len(smallest)), smallest]
    trips = p.demand.ceil_over(capacity[:, None]).sum(axis=1) + p.safety.ceil_over(capacity)
    big_m = trips.max().item()
    for i, k in v.pairs:
        yield (i, k), v.delivered(i, k, v.periods[-1]) <= big_m * v.x(i, k)


def link_total(v: Variables) -> Constraints:
    for i, k in v.pairs:
        yield (i, k), v.delivered(i, k, v.periods[-1]) <= v.problem.due[i, k, -1].item() * v.x(i, k)


def link_by_period(v: Variables) -> Constraints:
    p = v.problem
    to_come = p.demand[:, ::-1].cumsum()[:, ::-1]
    most = to_come[:, None, :].ceil_over(p.capacity[:, :, None])
    most[:, :, 0] = p.due[:, :, -1]  # the first period also makes up the safety stock
    for (i, k), t in product(v.pairs, v.periods):
        yield (i, k, t), v.f(i, k, t) <= most[i, k, t].item() * v.x(i, k, t)


def max_stock(v: Variables) -> Constraints:
    p = v.problem
    for i, k in v.pairs:
        for t in v.periods if p.capped[i] else ():
            yield (i, k, t), v.delivered(i, k, t) <= p.room[i, k, t].item()


def max_trips(v: Variables) -> Constraints:
    for t in np.flatnonzero(np.isfinite(v.problem.max_trips)).tolist():
        yield (t,), sum(v.f(i, k, t) for i, k in v.pairs) <= v.problem.max_trips[t].item()


def max_changes(v: Variables) -> Constraints:
    if np.isfinite(v.problem.max_changes) and not isinstance(changes := v.changes(), int):
        yield (0,), changes <= v.problem.max_changes
