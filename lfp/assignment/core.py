"""The exact model in x and F, on the pairs and deliveries that a good plan could have."""

import math

import numpy as np

from lfp import schedules
from lfp.assignment.options import Options
from lfp.assignment.prices import Prices, delivery_prices
from lfp.decimals import Array
from lfp.solvers.base import Program, Rows
from lfp.sourcing import cheapest_mix

Entries = tuple[Array, Array, Array]  # rows, columns and values


class Core:
    """It holds every plan on the given `pairs` whose schedules each cost, at the prices, at most
    `slack` more than their part's best option; and the plan `start`. A part with one pair has no x.

    With F[p,t] = least[p,t] * x[p] + early[p,t] the containers that pair p has had by period t:

        min   sum cost[p] * x[p] + sum early_cost[p,t] * early[p,t] + sum rent[s,o] * more[s,o]
        one   sum of a part's x[p] = 1
        room  sum use[p,r] * x[p] + sum held[p,r] * early[p,t] - sum_s more[s,o(r)] <= room[r]
        tie   early[p,t] <= reach[p,t] * x[p]
        flow  early[p,t] - early[p,t+1] <= (least[p,t+1] - least[p,t]) * x[p]
        spend sum_o price[s,o] * more[s,o] <= budget[s]

    Columns: x; then `early`, the containers that a pair has had by a period beyond its least; then
    what each owner o rents from each source s. Only the limits that can still bind have a row.

    The rows of the `priced` owners are left out, and charged at their prices. Its optimum is then a
    bound, and its solutions may break those rows.
    """

    def __init__(
        self,
        prices: Prices,
        pairs: Array,
        slack: Array | float,
        start: Options | None,
        nudged: bool = True,
        priced: Array | None = None,
    ) -> None:
        self.model = model = prices.best.model
        self.pairs = np.flatnonzero(pairs)
        self.base, self.reach = self._ranges(prices, slack, start)
        base, runs = self.base, self.base.runs
        self.x = np.flatnonzero(runs.sizes[runs.part] > 1)
        self.column = np.full(len(base), -1)
        self.column[self.x] = np.arange(len(self.x))
        self.moving, self.period = np.nonzero(self.reach)
        self.early = len(self.x) + np.arange(len(self.moving))
        self.is_kept = np.ones(len(model.rent), bool) if priced is None else ~priced
        offers = np.reshape([s.offers & self.is_kept for s in model.sources], (-1, len(model.rent)))
        self.source, self.renting = np.nonzero(offers)  # of each column of rent, with its owner
        first_rented = len(self.x) + len(self.early)
        self.rented = first_rented + np.arange(len(self.renting))

        # Costs count from each part's cheapest pair, which keeps the coefficients small.
        cost = base.cost if nudged else base.cost - model.nudge[base.pair]
        charges = prices.rows * ~self.is_kept[model.owner]
        cost, early_cost = cost + base.charge(charges), np.zeros(len(self.moving))
        floor, early_uses = runs.least(cost), self._early_uses()
        if len(self.moving):
            place = np.searchsorted(model.flexible, base.pair[self.moving])
            early_cost += model.early_cost[place, self.period]
        for row, column, value in early_uses:
            early_cost[column - len(self.x)] += charges[row] * value
        one_pair = self._one_pair()
        rows = one_pair + self._limits(early_uses) + self._schedules()
        self._first_limit = len(one_pair)
        rent = np.zeros(len(self.rented))
        for n, source in enumerate(model.sources):
            columns, owners = self.rented[self.source == n], self.renting[self.source == n]
            rent[self.source == n] = source.cost[owners]
            if math.isfinite(source.budget):
                most, price = np.array([source.most]), source.price[owners]
                rows += Rows.from_entries(0 * columns, columns, price, most - np.inf, most)
        reach = self.reach[self.moving, self.period]
        self.program = Program(
            cost=np.concatenate([(cost - floor[runs.part])[self.x], early_cost, rent]),
            offset=float(floor.sum() - charges @ model.room),
            lower=np.zeros(first_rented + len(rent)),
            upper=np.concatenate([np.ones(len(self.x)), reach, self._most_rented]),
            integer=np.ones(first_rented + len(rent), dtype=bool),
            rows=rows,
        )

    def _ranges(
        self, prices: Prices, slack: Array | float, start: Options | None
    ) -> tuple[Options, Array]:
        """Each pair on its latest schedule, and how many more it may have had by each period."""
        model, best = self.model, prices.best.take(self.pairs)
        if model.high is None:
            return best, np.zeros((len(best), 0))
        reduction, held = model.reduction, best.deliveries.cumsum(axis=1)
        price = np.where(reduction.closed, np.inf, delivery_prices(model, prices.rows, self.pairs))
        left = (slack - prices.reduced)[self.pairs].clip(min=0)
        due = reduction.due[model.pairs[self.pairs]]
        down, up = schedules.leeway(price, best.deliveries, due, left)
        low = np.maximum(held - down, model.low[self.pairs])
        high = np.maximum(np.minimum(held + up, model.high[self.pairs]), held)
        if start is not None:
            place, kept = np.searchsorted(self.pairs, start.pair), start.deliveries.cumsum(axis=1)
            low[place], high[place] = np.minimum(low[place], kept), np.maximum(high[place], kept)
        low = np.maximum.accumulate(low, axis=1)
        high = np.minimum.accumulate(high[:, ::-1], axis=1)[:, ::-1]
        for t in np.flatnonzero(reduction.closed[1:])[::-1]:
            low[:, t] = low[:, t + 1]
        for t in np.flatnonzero(reduction.closed):
            high[:, t] = high[:, t - 1] if t else 0
        return Options.of(model, self.pairs, np.diff(low, axis=1, prepend=0)), high - low

    def _one_pair(self) -> Rows:
        parts, row = np.unique(self.base.runs.part[self.x], return_inverse=True)
        ones = np.ones(len(parts))
        return Rows.from_entries(row, self.column[self.x], np.ones(len(row)), ones, ones)

    def _limits(self, early_uses: list[Entries]) -> Rows:
        model, base = self.model, self.base
        room = model.room - base.load(np.flatnonzero(self.column < 0))
        uses = base.entries(
            self.x, self.is_kept[model.owner] & (np.arange(len(room)) < len(room) - 1)
        )
        row, column, value = _joined([uses, *early_uses])
        # A part takes one pair: count the least of its pairs as taken, and the rest as extra.
        row_and_part = uses[0] * model.parts + base.runs.part[self.x[uses[1]]]
        key, place = np.unique(row_and_part, return_inverse=True)
        least, most = np.full(len(key), np.inf), np.zeros(len(key))
        np.minimum.at(least, place, uses[2])
        np.maximum.at(most, place, uses[2])
        least[np.bincount(place) < base.runs.sizes[key % model.parts]] = 0
        value[: len(place)] -= least[place]
        room -= np.bincount(key // model.parts, least, len(room))
        fullest = np.bincount(key // model.parts, most - least, len(room)).astype(float)
        early = np.s_[len(place) :]
        reach = self.reach[self.moving, self.period][column[early] - len(self.x)]
        fullest += np.bincount(row[early], value[early].clip(min=0) * reach, len(room))
        self._binds = binds = (fullest > room) & self.is_kept[model.owner]
        self._most_rented = model.extra(fullest - room + model.room)[self.renting]

        less, kept = [], binds[row]
        for n, source in enumerate(model.sources):
            rented, mine = np.flatnonzero(binds & source.offers[model.owner]), self.source == n
            paid = self.rented[mine][np.searchsorted(self.renting[mine], model.owner[rented])]
            less.append((rented, paid, -np.ones(len(rented))))
        row, column, value = _joined([(row[kept], column[kept], value[kept]), *less])
        room = room[binds]
        return Rows.from_entries((binds.cumsum() - 1)[row], column, value, room - np.inf, room)

    def _early_uses(self) -> list[Entries]:
        old, found = self.model.pairs[self.base.pair[self.moving]], []
        for family in self.model.families if len(old) else ():
            limit, group = family.limit, family.limit.group[old]
            if limit.per_held is not None:
                found.append((family.rows[group, self.period], self.early, limit.per_held[old]))
            if limit.per_delivery is not None:  # one that comes early does not come next period
                each = limit.per_delivery[old]
                found.append((family.rows[group, self.period], self.early, each))
                found.append((family.rows[group, self.period + 1], self.early, -each))
        spare = len(self.model.room) - 1
        return [(row[row < spare], at[row < spare], each[row < spare]) for row, at, each in found]

    def _schedules(self) -> Rows:
        moving, period, x = self.moving, self.period, self.column[self.moving]
        if not len(moving):
            return Rows.of([])
        reach, has_x = self.reach[moving, period], x >= 0
        tied, ones = np.flatnonzero(has_x), np.ones(has_x.sum())
        number = np.arange(len(tied))
        entries = _joined([(number, self.early[tied], ones), (number, x[tied], -reach[tied])])
        only_if_chosen = Rows.from_entries(*entries, -np.inf * ones, 0 * ones)

        # early[t] - early[t + 1] <= the base's deliveries in t + 1; and equal, if that is closed.
        then = self.base.deliveries[moving, period + 1].astype(float)
        is_closed = self.model.reduction.closed[period + 1]
        some = np.flatnonzero((reach > then) | is_closed)
        number, ones = np.arange(len(some)), np.ones(len(some))
        goes_on, chosen = self.reach[moving[some], period[some] + 1] > 0, has_x[some]
        entries = _joined(
            [
                (number, self.early[some], ones),
                (number[goes_on], self.early[some[goes_on]] + 1, -ones[goes_on]),
                (number[chosen], x[some[chosen]], -then[some[chosen]]),
            ]
        )
        lower, upper = np.where(is_closed[some], 0, -np.inf), then[some] * ~chosen
        return only_if_chosen + Rows.from_entries(*entries, lower, upper)

    def prices(self, duals: Array) -> Array:
        """Of the model's rows, from the duals of the linear relaxation."""
        prices = np.zeros(len(self._binds))
        prices[self._binds] = -duals[self._first_limit :][: self._binds.sum()]
        return prices

    def solution(self, values: Array) -> Options:
        """Each part takes the pair with its largest value. A fraction of a container waits."""
        weight = np.ones(len(self.base))
        weight[self.x] = values[: len(self.x)]
        choice = self.base.runs.argmin(-weight)
        if not len(self.moving):
            return self.base.take(choice)
        early = np.zeros(self.reach.shape)
        early[self.moving, self.period] = values[self.early]
        early = np.floor(early[choice] / weight[choice, None] + 1e-3)
        deliveries = self.base.deliveries[choice] + np.diff(early, axis=1, prepend=0)
        return Options.of(self.model, self.base.pair[choice], deliveries)

    def values(self, plan: Options) -> Array:
        place, chosen = np.searchsorted(self.pairs, plan.pair), np.zeros(len(self.base))
        chosen[place], early = 1, np.zeros(self.reach.shape)
        if len(self.moving):
            early[place] = (plan.deliveries - self.base.deliveries[place]).cumsum(axis=1)
        extra = self.model.extra(plan.load())
        mixes = [row for supply in self.model.supplies for row in cheapest_mix(extra, supply)]
        rented = np.reshape(mixes, (-1, len(extra)))[self.source, self.renting]
        return np.concatenate([chosen[self.x], early[self.moving, self.period], rented])


def _joined(entries: list[Entries]) -> Entries:
    row, column, value = (np.concatenate(some) for some in zip(*entries, strict=True))
    return row, column, value
