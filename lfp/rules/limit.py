"""A rule's limits, twice over: as rows for the methods, and as a plan's use for the checker."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lfp.decimals import Array, Decimals, add_by
from lfp.errors import listing
from lfp.sourcing import Supplier

_WHOLE = 10**6  # amounts are made whole numbers, if that keeps them below this


@dataclass(frozen=True, eq=False)
class Limit:
    """A row for each group and period; or for each group, where `capacity` has one column.

    A pair that is chosen takes, from the rows of its group, `per_pair`, plus `per_held` for each
    container delivered so far, plus `per_delivery` for each delivered in that period. The total
    is never negative. One `unit` of the plant's own measure is counted as 1.
    """

    group: Array
    capacity: Array  # infinite where there is no limit
    per_pair: Array | None = None
    per_held: Array | None = None
    per_delivery: Array | None = None
    price: Array | None = None  # by group, of one more in every period; infinite if not to be had
    budget: float = math.inf  # for all that is had at a price
    unit: float = 1.0
    rounded_off: Array | float = 0.0  # of the capacity, as less than any pair takes
    mix: tuple[Supplier, ...] = ()  # where `price` and `budget` only bound a mix of sources

    @property
    def sources(self) -> tuple[Supplier, ...]:
        """Where more is to be had."""
        is_plain = not self.mix and np.isfinite(self.prices).any()
        return (Supplier(self.prices, self.budget),) if is_plain else self.mix

    def offering(self, *more: Supplier) -> "Limit":
        """The same limit, with these sources too."""
        sources = tuple(one for one in (*self.sources, *more) if one.offers.any())
        if not sources:
            return self
        price, budgets = np.min([one.cost for one in sources], axis=0), [s.budget for s in sources]
        is_plain = min(budgets) == math.inf or [one.rate for one in sources] == [1]
        if is_plain:
            return replace(self, price=price, budget=min(budgets), mix=())
        return replace(self, price=price, budget=math.inf, mix=sources)

    def widened(self, amounts: Array) -> "Limit":
        """With this much more capacity, in the plant's own measure."""
        more = (amounts / self.unit + self.rounded_off) * (1 + 1e-12) * (amounts > 0)
        return replace(
            self, capacity=self.capacity + more, rounded_off=self.rounded_off * (amounts == 0)
        )

    def use(self, pairs: Array | slice, deliveries: Array, held: Array | None = None) -> Array:
        """What these pairs take. `held` is the deliveries' running total."""
        terms = [] if self.per_pair is None else [self.per_pair[pairs]]
        if self.per_held is not None:
            held = deliveries.cumsum(axis=1) if held is None else held
            terms.append(self.per_held[pairs, None] * held)
        if self.per_delivery is not None:
            terms.append(self.per_delivery[pairs, None] * deliveries)
        return sum(terms[1:], terms[0])

    def extra(self, pairs: Array, deliveries: Array) -> Array:
        """By group: how much more than its capacity these pairs take."""
        load = add_by(self.group[pairs], self.use(pairs, deliveries), len(self.capacity))
        return np.ceil((load - self.capacity).max(axis=1) - 1e-9).clip(min=0)

    @property
    def follows_deliveries(self) -> bool:
        return self.per_held is not None or self.per_delivery is not None

    @property
    def prices(self) -> Array:
        return np.full(len(self.capacity), np.inf) if self.price is None else self.price


def in_units(amounts: Decimals, capacity: Decimals) -> tuple[Array, Array, Array, float]:
    """Amounts and capacities in the amounts' common unit, what was rounded off, and that unit.

    Whole numbers compare exactly, and the capacity rounds down to what the amounts can fill.
    """
    divisor = math.gcd(*amounts.units.tolist()) or 1
    unit = Decimals(np.array([divisor]), amounts.places)
    if amounts.units.max() // divisor < _WHOLE:
        room, size = capacity.floor_over(unit), unit.floats().item()
        rest = (capacity - Decimals.of(room) * unit).floats() / size
        return amounts.floor_over(unit), room, rest, size
    small = 10.0 ** math.floor(math.log10(amounts.floats().max() * 10 / _WHOLE))
    room = capacity.floats() / small * (1 + 1e-13)
    return amounts.floats() / small, room, 0 * room, small


@dataclass(frozen=True, eq=False)
class Usage:
    """`used` and `capacity` are by group and period, or have one column for the whole horizon."""

    names: Sequence[str]
    used: Decimals
    capacity: Decimals
    limited: Array  # by group

    @cached_property
    def excess(self) -> Decimals:
        excess = self.used - self.capacity
        return Decimals(excess.units.clip(min=0) * self.limited[:, None], excess.places)

    def overruns(self, periods: Sequence[str], groups: Array | None = None) -> Iterator["Overrun"]:
        """Of these groups, or of all."""
        over = (self.excess.units > 0).any(axis=1)
        for group in np.flatnonzero(over if groups is None else over & groups):
            yield Overrun(self, int(group), periods)


@dataclass(frozen=True, eq=False)
class Overrun:
    """One group's use beyond its limit, with the figures of its worst period in words."""

    usage: Usage
    group: int
    periods: Sequence[str]

    @property
    def name(self) -> str:
        return self.usage.names[self.group]

    @cached_property
    def by_period(self) -> Array:
        return self.usage.excess[self.group].floats()

    @property
    def most(self) -> float:
        return float(self.by_period.max())

    @property
    def share(self) -> float:
        """Of what is used, to rank overruns in different units."""
        return self.most / self._at_worst(self.usage.used)

    @property
    def enough(self) -> float:
        """The largest overrun, as a float that is no less."""
        return float(at_least(self.usage.excess[self.group][[self.by_period.argmax()]])[0])

    @property
    def amount(self) -> str:
        return figure(self.most)

    @property
    def used(self) -> str:
        return figure(self._at_worst(self.usage.used))

    @property
    def capacity(self) -> str:
        return figure(self._at_worst(self.usage.capacity))

    @property
    def when(self) -> str:
        return "" if self._is_for_the_horizon else " in " + listing(name for name, _ in self._each)

    @property
    def detail(self) -> str:
        each = listing(f"{name} by {figure(amount)}" for name, amount in self._each)
        return "" if self._is_for_the_horizon else f" It is short in {each}."

    @property
    def _is_for_the_horizon(self) -> bool:
        return len(self.by_period) != len(self.periods)

    @property
    def _each(self) -> list[tuple[str, float]]:
        return [(self.periods[t], n) for t, n in enumerate(self.by_period.tolist()) if n]

    def _at_worst(self, numbers: Decimals) -> float:
        return float(numbers[self.group].floats()[self.by_period.argmax()])


def at_least(exact: Decimals) -> Array:
    """Floats that read back as no less than these decimals."""
    floats = exact.floats()
    return np.where(Decimals.of(floats) < exact, floats * (1 + 1e-14), floats)


def figure(number: float) -> str:
    return f"{number:,.0f}" if number == round(number) else f"{number:,.10g}"
