"""The named rows that the models are composed from. Each yields its constraints, by index."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import numpy as np

from lfp.models.variables import Variables
from lfp.reduction import ALL
from lfp.rules import Rule

Constraints = Iterator[tuple[tuple[int, ...], Any]]
RowFamily = Callable[[Variables], Constraints]


def one_type(v: Variables) -> Constraints:
    for i in v.parts:
        yield (i,), sum(v.x[p][0] for p in v.pairs_of(i)) == 1


def at_most_one_type(v: Variables) -> Constraints:
    """mod4's `<= 1`, where deliveries force a type or where having none would save nothing."""
    is_safe = v.problem.pairs.most(v.is_idle | (v.problem.due[:, -1] > 0))
    for i, t in product(v.parts, v.periods):
        chosen = sum(v.x[p][t] for p in v.pairs_of(i))
        yield (i, t), chosen <= 1 if is_safe[i] else chosen == 1


def same_type(v: Variables) -> Constraints:
    for p, t in product(v.pairs, v.periods[1:]):
        yield (*v.index[p], t), v.x[p][t] == v.x[p][t - 1]


def balance(v: Variables) -> Constraints:
    demand, opening = v.problem.demand.floats().tolist(), v.problem.opening.floats().tolist()
    for i, t in product(v.parts, v.periods):
        before = v.s[i][t - 1] if t else opening[i]
        yield (i, t), before + v.pieces(i, [t]) - v.s[i][t] == demand[i][t]


def cover(v: Variables) -> Constraints:
    needed = v.problem.net_demand.floats().tolist()
    for i, t in product(v.parts, v.periods):
        yield (i, t), v.pieces(i, range(t + 1)) >= needed[i][t]


def cover_by_type(v: Variables) -> Constraints:
    for p, t in product(v.scheduled, v.periods):
        yield (*v.index[p], t), v.delivered(p, t) >= v.problem.due[p, t].item() * v.x[p][0]


def link_big_m(v: Variables) -> Constraints:
    problem = v.problem
    capacity = problem.capacity[
        problem.pairs.argmin(np.where(v.has_x, v.reduction.capacity, np.inf))
    ]
    trips = problem.demand.ceil_over(capacity[:, None]).sum(axis=1)
    big_m = (trips + problem.safety.ceil_over(capacity)).max().item()
    for p in v.scheduled:
        yield v.index[p], v.delivered(p, v.periods[-1]) <= big_m * v.x[p][0]


def link_total(v: Variables) -> Constraints:
    for p in v.scheduled:
        yield v.index[p], v.delivered(p, v.periods[-1]) <= v.problem.due[p, -1].item() * v.x[p][0]


def link_by_period(v: Variables) -> Constraints:
    problem = v.problem
    to_come = problem.demand[:, ::-1].cumsum()[:, ::-1]
    most = to_come[problem.pairs.part].ceil_over(problem.capacity[:, None])
    most[:, 0] = problem.due[:, -1]  # the first period also makes up the safety stock
    for p, t in product(v.scheduled, v.periods):
        yield (*v.index[p], t), v.f[p][t] <= most[p, t].item() * v.x[p][t]


def window(v: Variables) -> Constraints:
    if (most := v.reduction.most) is not None:
        for p, t in np.argwhere(np.isfinite(most) & v.has_f[:, None]).tolist():
            yield (*v.index[p], t), v.delivered(p, t) <= most[p, t].item()


def limit(v: Variables, rule: Rule) -> Constraints:
    """A rule's rows, by group and period."""
    rows = v.reduction.limits[rule]
    on_x = rows.use(ALL, v.reduction.deliveries * ~v.has_f[:, None])
    for group in np.flatnonzero(np.isfinite(rows.capacity).any(axis=1)).tolist():
        pairs, extra = np.flatnonzero(v.has_x & (rows.group == group)), v.extra[rule][group]
        for t in np.flatnonzero(np.isfinite(rows.capacity[group])).tolist():
            terms = [on_x[p, t].item() * v.x[p][t] for p in pairs[on_x[pairs, t] != 0]]
            for p in pairs[v.has_f[pairs]] if rows.follows_deliveries else ():
                if rows.per_held is not None and rows.per_held[p]:
                    terms.append(rows.per_held[p].item() * v.delivered(p, t))
                if rows.per_delivery is not None and rows.per_delivery[p]:
                    terms.append(rows.per_delivery[p].item() * v.f[p][t])
            if terms:
                used = sum(terms) if extra is None else sum(terms) - extra
                yield (group, t), used <= rows.capacity[group, t].item()


def budget(v: Variables, rule: Rule) -> Constraints:
    rows = v.reduction.limits[rule]
    if np.isfinite(rows.budget) and rows.prices[np.isfinite(rows.prices)].any():
        yield (0,), v.spent(rule) <= rows.budget
