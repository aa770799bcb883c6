"""Local search with constraint weighting, on every row of the run.

A move gives one part another pair. It is judged by

    change of (cost + 0.9 * the rows' worth at the relaxation's prices)
    + change of sum over rows of weight * max(0, overrun)

Where no move pays, the weights of the broken rows rise; once none is broken, and now and then,
all fall. A row has no weight until it is first broken, and a move changes only its own groups,
so few of the run's rows are ever looked at.
"""

import math
from collections.abc import Callable

import numpy as np

from lfp.decimals import Array
from lfp.lasting.linear import Fractional
from lfp.lasting.packing import Packing
from lfp.lasting.table import DUST

_PRICED = 0.9  # the share of a row's price that is charged whether or not the row is full
_RISE, _STEP, _FALL, _MOST = 1.3, 0.05, 0.5, 1e6  # a weight's, the second and last in `unit`s
_FIRST_ROWS, _TENURE, _MEMORY = 4, 10, 50
_UPHILL = 0.1  # the chance that the least bad move is made, where none pays


class _Weights:
    """One table's. `effect` is by option: of taking it, or of leaving it if it is held."""

    def __init__(self, search: "Weighting", n: int, prices: Array, extra: Array) -> None:
        self.search, self.table, self.n = search, search.packing.tables[n], n
        self.extra = extra
        self.group = group = self.table.group[search.options]
        order = np.argsort(group, kind="stable")
        self.members = np.split(order, np.searchsorted(group[order], np.arange(1, len(prices))))
        self.is_shared = len(np.unique(search.part * len(prices) + group)) < len(group)
        self.place = np.empty(len(group), dtype=int)  # of each option, among its group's
        self.place[order] = np.arange(len(group)) - np.searchsorted(group[order], group[order])

        worth, bulk = prices.sum(axis=1), self.table.use[search.options, :1].mean() + 1
        usual = np.median(worth[worth > 0]) if worth.any() else (search.spread or 1) / bulk
        self.unit, self.least = np.maximum(worth, usual), (1 - _PRICED) * prices
        over = search.packing.over[n]
        fullest = np.argsort(-over, axis=1)[:, :_FIRST_ROWS]
        self.watched = prices > 0
        np.put_along_axis(self.watched, fullest, True, axis=1)
        self.weight = self.least + self.watched * (0.4 * _STEP * self.unit[:, None])
        self.effect = np.zeros(len(group))
        self._uses: dict[int, tuple[Array, Array]] = {}  # by group: its columns, and their use
        self._shifts: dict[int, Array] = {}
        self.stale = set(range(len(prices)))

    def broken(self) -> Array:
        return np.flatnonzero(self.search.packing.worst[self.n] > self.extra + DUST)

    def rise(self, group: int) -> None:
        columns = np.flatnonzero(self.search.packing.over[self.n][group] > self.extra[group] + DUST)
        if not self.watched[group, columns].all():
            self.watched[group, columns] = True
            self._uses.pop(group, None)
            self._shifts.pop(group, None)
        unit = self.unit[group]
        raised = self.weight[group, columns] * _RISE + _STEP * unit / math.sqrt(len(columns))
        self.weight[group, columns] = np.minimum(raised, _MOST * unit)
        self.stale.add(group)

    def fall(self) -> None:
        self.weight += (1 - _FALL) * (self.least - self.weight)
        self.stale.update(range(len(self.weight)))

    def moved(self, *options: int) -> None:
        for group in self.group[list(options)].tolist():
            self._shifts.pop(group, None)
            self.stale.add(group)

    def refresh(self) -> None:
        over = self.search.packing.over[self.n]
        for group in self.stale:
            shift, columns = self._shift(group), self._uses[group][0]
            now = (over[group].take(columns) - self.extra[group]).astype(np.float32)
            after, weight = shift + now, self.weight[group].take(columns)
            np.maximum(after, 0, out=after)
            after -= np.maximum(now, 0)
            self.effect[self.members[group]] = after @ weight.astype(np.float32)
        self.stale.clear()

    def _shift(self, group: int) -> Array:
        """What each of the group's options would add to its rows, or take off them if held."""
        if (shift := self._shifts.get(group)) is not None:
            return shift
        search, members = self.search, self.members[group]
        if group not in self._uses:
            columns = np.flatnonzero(self.watched[group])
            use = self.table.use[search.options[members][:, None], columns]
            self._uses[group] = columns, use.astype(np.float32)
        use, held = self._uses[group][1], search.held[search.part[members]]
        if self.is_shared:
            stays = self.group[held] == group
            times = np.add(stays, held == members, dtype=np.float32)  # its own use goes twice
            shift = use - use[self.place[held] * stays] * times[:, None]
        else:
            shift = use * (1 - 2 * (held == members).astype(np.float32))[:, None]
        self._shifts[group] = shift
        return shift


class Weighting:
    """Moves `packing` among the `allowed` pairs, with each group held to its room and `extra`."""

    def __init__(
        self,
        packing: Packing,
        relaxed: Fractional,
        allowed: Array,
        extra: list[Array],
    ) -> None:
        self.packing, pairs, allowed = packing, packing.pairs, allowed.copy()
        allowed[packing.held] = True
        is_free = pairs.total(allowed.astype(int)) > 1
        self.options = np.flatnonzero(allowed & is_free[pairs.part])
        self.part = (is_free.cumsum() - 1)[pairs.part[self.options]]
        self.held = np.searchsorted(self.options, packing.held[is_free])
        self.score = (packing.cost + _PRICED * relaxed.worth)[self.options]
        self.weights: list[_Weights] = []
        if len(self.options):
            self.spread = float(np.abs(self.score - self.score[self.held][self.part]).mean())
            each = zip(relaxed.prices, extra, strict=True)
            self.weights = [_Weights(self, n, *about) for n, about in enumerate(each)]

    def run(
        self, steps: int, rng: np.random.Generator, should_stop: Callable[[], bool], enough: float
    ) -> Array | None:
        """The pairs of the best plan that it meets, if any. It ends early at a cost of `enough`."""
        packing, part, held = self.packing, self.part, self.held
        best, least = None, math.inf
        has_rent = any(table.limit.sources for table in packing.tables)
        rests, luck = np.zeros(len(held), dtype=int), rng.random(steps)
        tenure, is_new = rng.integers(2, 3 + min(_TENURE, len(held) // 3), steps), True
        for step in range(steps):
            broken = [weights.broken() for weights in self.weights]
            is_whole = not any(map(len, broken))
            if is_new and (is_whole or has_rent) and (value := packing.value()) < least:
                best, least = packing.held.copy(), value
            if least <= enough or not self.weights or (step % 32 == 0 and should_stop()):
                break
            delta = self._deltas(rests > step)
            option = int(delta.argmin())
            if not (pays := delta[option] < -DUST):
                for weights, groups in zip(self.weights, broken, strict=True):
                    for group in groups.tolist():
                        weights.rise(group)
            if (is_whole and not pays) or step % _MEMORY == _MEMORY - 1:
                for weights in self.weights:
                    weights.fall()
            if is_new := bool(pays or (luck[step] < _UPHILL and delta[option] < math.inf)):
                left, held[part[option]] = held[part[option]], option
                rests[part[option]] = step + tenure[step]
                packing.move(self.options[option])
                for weights in self.weights:
                    weights.moved(left, option)
        return best

    def broken_pairs(self) -> Array:
        """A mask of the pairs in the groups that are broken now."""
        masks = [np.isin(weights.table.group, weights.broken()) for weights in self.weights]
        return np.any([np.zeros(len(self.packing.pairs), dtype=bool), *masks], axis=0)

    def _deltas(self, resting: Array) -> Array:
        held, part = self.held, self.part
        delta, leaving = self.score.copy(), self.score[held]
        for weights in self.weights:
            weights.refresh()
            delta += weights.effect
            if weights.is_shared:
                goes = weights.group != weights.group[held].take(part)
                delta += weights.effect[held].take(part) * goes
            else:
                leaving -= weights.effect[held]
        leaving[resting] = -np.inf
        delta -= leaving.take(part)
        delta[held] = np.inf
        return delta
