"""Choose one pair and its deliveries for each part, at least cost, within the limit rows."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lfp.decimals import Array
from lfp.pairs import ByPart
from lfp.reduction import Reduction
from lfp.rules.limit import Limit
from lfp.sourcing import Supplier, cost_of

_LATTICE = 100  # costs are tried for being whole multiples of one over this
_FEW_OWNERS = 20


@dataclass(frozen=True, eq=False)
class Family:
    """One rule's rows. `rows` numbers them by group and period, with `spare` where none is left."""

    limit: Limit
    rows: Array
    spare: int

    @cached_property
    def periods(self) -> Array | None:
        """For each group, the periods that have a row, then others to fill up; or None for all."""
        is_spare = self.rows == self.spare
        width = (~is_spare).sum(axis=1).max()
        if width == self.rows.shape[1]:
            return None
        return np.argsort(is_spare, axis=1, kind="stable")[:, :width]

    @cached_property
    def packed_rows(self) -> Array:
        return self.rows if self.periods is None else np.take_along_axis(self.rows, self.periods, 1)

    def pack(self, group: Array, use: Array) -> Array:
        """Use by period, as use of `packed_rows`."""
        if self.periods is not None:
            use = np.take_along_axis(use, self.periods[group], axis=1)
        is_real = self.packed_rows != self.spare
        return use if is_real.all() else use * is_real[group]


@dataclass(frozen=True, eq=False)
class Model:
    """What presolve leaves. Pairs are numbered anew here: `pairs` has their old numbers.

    The rows of one group have one `owner`, which may rent more room in all of them. A last, spare
    row, with an owner of its own, has no room and is never used.
    """

    reduction: Reduction
    pairs: Array
    cost: Array  # of the cheapest deliveries, with any nudge
    families: list[Family]
    room: Array
    owner: Array
    supplies: list[tuple[Supplier, ...]]  # by owner: the sources of each family that has any
    high: Array | None  # the most deliveries so far; None if only the cheapest are of use

    @cached_property
    def runs(self) -> ByPart:
        return ByPart(self.reduction.pairs.part[self.pairs])

    @cached_property
    def sources(self) -> list[Supplier]:
        return [source for supply in self.supplies for source in supply]

    @cached_property
    def rent(self) -> Array:
        """By owner: the least that one more costs; infinite where nothing can be had."""
        nothing = np.full(self.owner[-1] + 1, np.inf)
        return np.min([nothing, *(source.cost for source in self.sources)], axis=0)

    @cached_property
    def budget(self) -> float:
        """On all the rent. Where sources mix, prices go without one, and still give a bound."""
        is_plain = [source.rate for source in self.sources] == [1]
        return self.sources[0].budget if is_plain else math.inf

    @property
    def has_budget(self) -> bool:
        return any(math.isfinite(source.budget) for source in self.sources)

    @property
    def parts(self) -> int:
        return len(self.runs.first)

    @property
    def width(self) -> int:
        """The most rows that one pair uses."""
        return sum(family.packed_rows.shape[1] for family in self.families)

    @property
    def is_scattered(self) -> bool:
        """Whether the limits are many and local, as stations and a real plant's types are."""
        return len(self.rent) > _FEW_OWNERS

    @cached_property
    def low(self) -> Array:
        return self.reduction.latest[self.pairs]

    @cached_property
    def flexible(self) -> Array:
        """The pairs that have a choice of schedules."""
        if self.high is None:
            return np.empty(0, dtype=int)
        return np.flatnonzero((self.high > self.low).any(axis=1))

    @cached_property
    def nudge(self) -> Array:
        return self.cost - self.reduction.pair_cost[self.pairs]

    @cached_property
    def for_rent(self) -> Array:
        return np.isfinite(self.rent)

    @cached_property
    def first_rows(self) -> Array:
        """Of each owner."""
        return np.flatnonzero(np.diff(self.owner, prepend=-1))

    @cached_property
    def early_cost(self) -> Array:
        """For the flexible pairs: of having one more container by each period's end."""
        pairs = self.pairs[self.flexible]
        trips = self.reduction.problem.trip_cost[self.reduction.pairs.kind[pairs]]
        rise = np.diff(trips, axis=1, append=trips[:, -1:])
        return self.reduction.holding[pairs, None] - rise

    @cached_property
    def spread(self) -> float:
        """The most that two plans can differ by, rent apart."""
        dearest = self.cost.copy()
        if self.high is not None:
            reach = (self.high - self.low)[self.flexible]
            dearest[self.flexible] += (np.abs(self.early_cost) * reach).sum(axis=1)
        return float((self.runs.most(dearest) - self.runs.least(self.cost)).sum())

    @cached_property
    def step(self) -> float:
        """What every plan's cost is a whole multiple of, so that bounds round up; or 0."""
        amounts = [self.reduction.pair_cost[self.pairs], *(s.cost[s.offers] for s in self.sources)]
        amounts += [] if self.high is None else [np.abs(self.early_cost).ravel()]
        scaled = np.concatenate(amounts) * _LATTICE
        whole = np.rint(scaled)
        if whole.max() > 1e11 or (np.abs(scaled - whole) > 1e-14 * whole).any():
            return 0.0
        return int(np.gcd.reduce(whole.astype(np.int64))) / _LATTICE

    def extra(self, load: Array) -> Array:
        """What each owner needs beyond its room."""
        over = np.maximum.reduceat(load - self.room, self.first_rows)
        return np.ceil(over - 1e-9).clip(min=0)

    def rent_for(self, extra: Array) -> float:
        """Infinite if it cannot be had."""
        rent = float(self.rent[extra > 0] @ extra[extra > 0])
        if not self.has_budget or math.isinf(rent):
            return rent
        mine = [np.any([source.offers for source in supply], axis=0) for supply in self.supplies]
        return sum(map(cost_of, (extra * owners for owners in mine), self.supplies))
