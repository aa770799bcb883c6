"""Drops the rows that cannot bind or that another implies, and the pairs that another beats."""

from dataclasses import dataclass, replace

import numpy as np

from lfp.assignment.model import Family, Model
from lfp.decimals import Array, add_by
from lfp.pairs import ByPart
from lfp.reduction import Reduction
from lfp.rules.limit import Limit

_ROUNDS = 6
_GLANCE = 20  # one pair in so many
_WORTH_A_ROUND = 0.03  # the share of the pairs that must have gone


def presolve(reduction: Reduction, nudge: Array | None = None, beaten: bool = True) -> Model | None:
    """The problem that is left, or None if it plainly has no plan."""
    if reduction.stranded.any():
        return None
    cost = reduction.pair_cost if nudge is None else reduction.pair_cost + nudge
    pairs = np.flatnonzero(reduction.usable)
    limits = [(limit, np.isfinite(limit.capacity)) for limit in reduction.limits.values()]
    for round_ in range(_ROUNDS):
        runs = ByPart(reduction.pairs.part[pairs])
        low, high = _reach(reduction, pairs, [limit for limit, _ in limits])
        ranges = [_Range.of(limit, reduction.index(pairs), runs, low, high) for limit, _ in limits]
        if any(one.is_hopeless for one in ranges):
            return None
        kept = [(one, live & (one.over > 0)) for one, (_, live) in zip(ranges, limits, strict=True)]
        kept = [(one, live) for one, live in kept if live.any()]
        limits = [(one.limit, live) for one, live in kept]
        fits, is_free = np.ones((2, len(pairs)), dtype=bool)
        for one, live in kept:
            fits &= one.fits
            is_free &= ~((one.most > 0) & live[one.group]).any(axis=1)
        if not runs.most(fits).all():
            return None
        if beaten and is_free.any():
            best_free = runs.argmin(np.where(is_free, cost[pairs], np.inf))[runs.part]
            is_cheaper = ~is_free[best_free] | (cost[pairs] < cost[pairs[best_free]])
            fits &= is_cheaper | (best_free == np.arange(len(pairs)))
        if round_ == _ROUNDS - 1 or (~fits).mean() <= _WORTH_A_ROUND * bool(round_):
            break
        pairs = pairs[fits]
    rows = [(one.limit, live & ~one.implied(live)) for one, live in kept]
    pairs = pairs[fits]
    low, high = _reach(reduction, pairs, [limit for limit, _ in rows])
    return _model(reduction, pairs, cost[pairs], rows, None if high is low else high)


def _reach(reduction: Reduction, pairs: Array, limits: list[Limit]) -> tuple[Array, Array]:
    """The least and the most that can usefully have arrived by each period.

    If no limit counts deliveries, coming earlier than is cheapest only takes more room. If none
    counts what is held either, the cheapest schedule is the only one of use.
    """
    if not any(limit.follows_deliveries for limit in limits):
        return (unused := np.empty((len(pairs), 0))), unused
    low = reduction.latest[pairs]
    if any(limit.per_delivery is not None for limit in limits):
        high = np.repeat(low[:, -1:], low.shape[1], axis=1)
        if reduction.most is not None:
            high = np.minimum(high, reduction.most[pairs])
        for t in np.flatnonzero(reduction.closed):
            high[:, t] = high[:, t - 1] if t else 0
    else:
        high = reduction.deliveries[pairs].cumsum(axis=1, dtype=float)
    return low, low if (high == low).all() else high


@dataclass(frozen=True, eq=False)
class _Range:
    """The least and the most that each pair can take from one limit."""

    limit: Limit
    group: Array
    least: Array
    most: Array
    fits: Array  # by pair
    over: Array  # by group and period: the most by which a row can be exceeded
    is_hopeless: bool

    @classmethod
    def of(
        cls, limit: Limit, pairs: Array | slice, runs: ByPart, low: Array, high: Array
    ) -> "_Range":
        def between(held: Array, before: Array) -> Array:
            if limit.per_delivery is None:
                return limit.use(pairs, held, held)
            return limit.use(pairs, (held - np.pad(before, ((0, 0), (1, 0)))[:, :-1]).clip(0), held)

        least = between(low, high)
        most = between(high, low) if high is not low and limit.follows_deliveries else least
        group, groups = limit.group[pairs], len(limit.capacity)
        # A part takes one pair, so of its pairs in one group only the largest counts.
        begins = np.flatnonzero(np.diff(runs.part * groups + group, prepend=-1))
        is_shared = len(begins) < len(runs)
        largest = np.maximum.reduceat(most, begins) if is_shared else most
        over = add_by(group[begins], largest, groups) - limit.capacity
        # And a part whose pairs are all in one group takes at least the smallest.
        is_bound = np.diff(begins, append=len(runs)) == runs.sizes[runs.part[begins]]
        smallest = (np.minimum.reduceat(least, begins) if is_shared else least)[is_bound]
        room = limit.capacity - add_by(group[begins[is_bound]], smallest, groups)
        room[np.isfinite(limit.prices)] = np.inf
        beyond = least
        if is_shared or is_bound.any():
            sure = np.zeros((len(runs.first), least.shape[1]))
            sure[runs.part[begins[is_bound]]] = smallest
            beyond = least - sure[runs.part]
        room += 1e-12 * np.abs(limit.capacity)
        fits = beyond.max(axis=1) <= room.min(axis=1)[group]
        unsure = np.flatnonzero(~fits)
        fits[unsure] = (beyond[unsure] <= room[group[unsure]]).all(axis=1)
        return cls(limit, group, least, most, fits, over, bool((room < 0).any()))

    def implied(self, live: Array) -> Array:
        """The rows that have no less room than their group's tightest, and no greater use."""
        if self.most is not self.least or live.shape[1] == 1:
            return np.zeros_like(live)
        group, use, capacity = self.group, self.most, self.limit.capacity
        tightest = np.where(live, self.over, -np.inf).argmax(axis=1)[:, None]
        implied = live & (capacity >= np.take_along_axis(capacity, tightest, axis=1))
        implied &= np.arange(live.shape[1]) != tightest
        for some in (np.s_[::_GLANCE], np.s_[:]):  # a glance rules out most
            pairs = np.arange(len(group))[some][implied.sum(axis=1)[group[some]] > 0]
            is_greater = use[pairs] > use[pairs[:, None], tightest[group[pairs]]]
            implied &= add_by(group[pairs], is_greater, len(live)) == 0
        return implied


def _model(
    reduction: Reduction,
    pairs: Array,
    cost: Array,
    limits: list[tuple[Limit, Array]],
    high: Array | None,
) -> Model:
    """Number the rows that are left, and the groups that own them."""
    families, room, owner, supplies = [], [], [], []
    count = sum(int(live.sum()) for _, live in limits)
    owners = 1 + sum(int(live.any(axis=1).sum()) for _, live in limits)
    first_row = first_owner = 0
    for limit, live in limits:
        rows = np.full(live.shape, count)
        rows[live] = first_row + np.arange(live.sum())
        families.append(Family(limit, rows, count))
        owns = live.any(axis=1)
        room.append(limit.capacity[live])
        owner.append(first_owner + (owns.cumsum() - 1)[np.nonzero(live)[0]])
        others = first_owner, owners - first_owner - owns.sum()
        if limit.sources:
            prices = (np.pad(s.price[owns], others, constant_values=np.inf) for s in limit.sources)
            supplies.append(
                tuple(replace(s, price=p) for s, p in zip(limit.sources, prices, strict=True))
            )
        first_row, first_owner = first_row + live.sum(), first_owner + owns.sum()
    return Model(
        reduction,
        pairs,
        cost,
        families,
        room=np.concatenate([*room, [0.0]]),
        owner=np.concatenate([*owner, [first_owner]]).astype(int),
        supplies=supplies,
        high=high,
    )
