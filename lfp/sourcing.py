"""Where more of a limit can be had, such as by renting or by buying, and the cheapest mix."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lfp.decimals import Array

_NEXT_TO_NOTHING = 0.05  # of a container


@dataclass(frozen=True, eq=False)
class Supplier:
    """`price` is by group, for one more in every period; infinite where none is to be had.

    What is spent may not pass `budget`, and counts `rate` times in the cost of a plan.
    """

    price: Array
    budget: float = math.inf
    rate: float = 1.0

    @cached_property
    def offers(self) -> Array:
        return np.isfinite(self.price)

    @cached_property
    def cost(self) -> Array:
        return np.where(self.offers, np.where(self.offers, self.price, 0) * self.rate, np.inf)

    @property
    def most(self) -> float:
        """The budget, with room for the rounding of a sum."""
        return self.budget * (1 + 1e-12)

    def spent(self, counts: Array) -> float:
        return float(self.price[counts > 0] @ counts[counts > 0])

    def allows(self, counts: Array) -> bool:
        spent = self.spent(counts)
        return spent <= self.most and math.isfinite(spent)


def cheapest_mix(wanted: Array, sources: Sequence[Supplier]) -> Array:
    """By source and group: what to take from one or two sources, within their budgets if that
    can be done."""
    first = np.argmin([source.cost for source in sources], axis=0)
    mix = wanted * (first == np.arange(len(sources))[:, None])
    if len(sources) == 1 or all(map(Supplier.allows, sources, mix)):
        return mix
    from_first = _within_budgets(wanted, *sources)
    return mix if from_first is None else np.array([from_first, wanted - from_first])


def cost_of(wanted: Array, sources: Sequence[Supplier]) -> float:
    """Infinite if it cannot be had."""
    if not wanted.any() or not sources:
        return math.inf if wanted.any() else 0.0
    mix = cheapest_mix(wanted, sources)
    if not all(map(Supplier.allows, sources, mix)):
        return math.inf
    return sum(one.rate * one.spent(counts) for one, counts in zip(sources, mix, strict=True))


def rounded_up(wanted: Array) -> Array:
    """A relaxation's counts, made whole. A sliver does not earn one more."""
    return np.ceil(wanted - _NEXT_TO_NOTHING).clip(min=0)


def rounded_within_budget(wanted: Array, sources: Sequence[Supplier]) -> Array:
    """Whole counts: all rounded up if that can be had, else the largest fractions that can."""
    up = rounded_up(wanted)
    if math.isfinite(cost_of(up, sources)):
        return up
    counts = np.minimum(up, np.floor(wanted + _NEXT_TO_NOTHING).clip(min=0))
    for group in sorted(np.flatnonzero(counts < up), key=lambda g: counts[g] - wanted[g]):
        counts[group] += 1
        counts[group] -= math.isinf(cost_of(counts, sources))
    return counts


def _within_budgets(wanted: Array, first: Supplier, second: Supplier) -> Array | None:
    """A bounded knapsack, by Nemhauser and Ullmann's method. All starts with the second source.
    Lots of 1, 2, 4, ... then move to the first, and only the Pareto front of spends is kept."""
    taken = wanted * ~second.offers
    spends = np.array([[first.spent(taken)], [second.spent(wanted - taken)]])
    lots = []
    for group in np.flatnonzero(first.offers & second.offers & (wanted > 0)):
        left, lot = wanted[group], 1
        while left > 0 and spends.size:
            lot = min(lot, left)
            moved = lot * np.array([[first.price[group]], [-second.price[group]]])
            both = np.hstack([spends, spends + moved])
            order = np.lexsort(both[::-1])
            order = order[both[0, order] <= first.most]
            least = np.minimum.accumulate(both[1, order])
            kept = order[np.diff(least, prepend=np.inf) < 0]
            lots.append((group, lot, kept, spends.shape[1]))
            spends, left, lot = both[:, kept], left - lot, 2 * lot
    dust = 1e-12 * second.spent(wanted * second.offers)
    fits = np.isfinite(spends[0]) & (spends[0] <= first.most) & (spends[1] <= second.most + dust)
    if not fits.any():
        return None
    state = np.where(fits, first.rate * spends[0] + second.rate * spends[1], np.inf).argmin()
    for group, lot, kept, before in reversed(lots):
        is_moved, state = divmod(kept[state], before)
        taken[group] += lot * is_moved
    return taken
