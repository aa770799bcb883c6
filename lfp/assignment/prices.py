"""A price on each row, and the Lagrangian bound that the prices give.

The bound is worked out here, and holds for any prices of zero or more. So it does not depend on
how accurately, or how completely, the relaxation was solved.
"""

import math
from dataclasses import dataclass

import numpy as np

from lfp.assignment.model import Model
from lfp.assignment.options import Options
from lfp.decimals import Array
from lfp.pairs import ByPart, ranks

_ROUNDING = 1e-14  # of the sums that the bound is the difference of


@dataclass(frozen=True, eq=False)
class Prices:
    rows: Array
    bound: float
    best: Options  # each pair with its best deliveries at these prices
    priced: Array  # the cost of each of those, with what it uses
    least: Array  # of that, for each part

    @property
    def reduced(self) -> Array:
        """By pair. A plan costs at least `bound` plus this for each of its pairs."""
        return self.priced - self.least[self.best.runs.part]

    def reduced_of(self, options: Options) -> Array:
        if options is self.best:
            return self.reduced
        return options.cost + options.charge(self.rows) - self.least[options.runs.part]


def at_prices(cheapest: Options, rows: Array) -> Prices:
    model = cheapest.model
    rows, credit = _within_rent(model, rows)
    best = _rescheduled(cheapest, rows, with_costs=True)
    priced = best.cost + best.charge(rows)
    least = model.runs.least(priced)
    total, credit = float(least.sum()), credit + float(rows @ model.room)
    return Prices(rows, total - credit - _ROUNDING * (total + credit), best, priced, least)


def proves_no_plan(cheapest: Options, rows: Array) -> bool:
    """Farkas: even the lightest choice of every part is worth more than all that there is."""
    model, credit = cheapest.model, 0.0
    can_grow = model.for_rent & ((model.rent == 0) | math.isinf(model.budget))
    rows = rows * ~can_grow[model.owner]
    if (paid := model.for_rent & ~can_grow).any():
        credit = model.budget * (np.bincount(model.owner, rows)[paid] / model.rent[paid]).max()
    lightest = model.runs.least(_rescheduled(cheapest, rows, with_costs=False).charge(rows))
    return bool(lightest.sum() > (rows @ model.room + credit) * (1 + 1e-9))


def delivery_prices(model: Model, rows: Array, pairs: Array, with_costs: bool = True) -> Array:
    """Of one container of these pairs in each period, with the rows that it takes from."""
    old = model.pairs[pairs]
    price = model.reduction.price(old) * with_costs
    for family in model.families:
        limit, by_group = family.limit, rows[family.rows]
        if limit.per_held is not None:
            from_then_on = by_group[:, ::-1].cumsum(axis=1)[:, ::-1]
            price += limit.per_held[old, None] * from_then_on[limit.group[old]]
        if limit.per_delivery is not None:
            price += limit.per_delivery[old, None] * by_group[limit.group[old]]
    return price


def _rescheduled(cheapest: Options, rows: Array, with_costs: bool) -> Options:
    model, pairs = cheapest.model, cheapest.model.flexible
    if not len(pairs):
        return cheapest
    deliveries, price = cheapest.deliveries.copy(), delivery_prices(model, rows, pairs, with_costs)
    deliveries[pairs] = model.reduction.schedule(model.pairs[pairs], price)
    return Options.of(model, cheapest.pair, deliveries)


def _within_rent(model: Model, rows: Array) -> tuple[Array, float]:
    """No room is worth more than its rent, unless a budget holds the rent back: the prices that
    keep to that, and what the budget is then worth."""
    rows = rows.clip(min=0)
    rows[-1] = 0
    worth, markup = np.bincount(model.owner, rows), 0.0
    if math.isfinite(model.budget) and (paid := model.for_rent & (model.rent > 0)).any():
        markup = max(0.0, (worth[paid] / model.rent[paid]).max() - 1)
    most, scale = model.rent * (1 + markup), np.ones(len(worth))
    np.divide(most, worth, out=scale, where=worth > most)
    return rows * scale[model.owner], markup and markup * model.budget * (1 + 1e-12)


def least_reduced(runs: ByPart, reduced: Array, count: int) -> Array:
    """A mask of each part's best option, and of the `count` others with least reduced cost."""
    score = reduced.copy()
    score[runs.argmin(reduced)] = -np.inf
    count = min(count + len(runs.first), len(score))
    chosen = np.zeros(len(score), dtype=bool)
    chosen[np.argpartition(score, count - 1)[:count]] = True
    return chosen


def least_reduced_everywhere(options: Options, reduced: Array, choice: Array, count: int) -> Array:
    """A mask of the `count` best ways into each group, and as many out of it."""
    chosen, order = np.zeros(len(options), dtype=bool), np.argsort(reduced, kind="stable")
    held = choice[options.runs.part]
    order = order[held[order] != order]
    for block in options.blocks:
        has_rows = block.rows.min(axis=1) < len(options.model.room) - 1
        for group in (block.group[order], block.group[held[order]]):
            chosen[order[(ranks(group) < count) & has_rows[group]]] = True
    return chosen
