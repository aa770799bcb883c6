"""Local search on every row of the run: one part at a time changes its container."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from lfp.decimals import Array
from lfp.lasting.table import Table
from lfp.reduction import Reduction
from lfp.sourcing import cost_of

DUST = 1e-9
_CELLS = 2**17  # that are looked at in one go


class Packing:
    """A pair for each part, and how far they are `over` each table's room."""

    def __init__(self, reduction: Reduction, tables: list[Table], held: Array) -> None:
        self.tables, self.pairs, self.cost = tables, reduction.pairs, reduction.pair_cost
        self.held, self.over = held.copy(), [table.over(held) for table in tables]
        # The share of its groups' room that a pair takes on average.
        self.bulk = sum(
            (t.use.mean(axis=1) / t.room.mean(axis=1).clip(min=1)[t.group] for t in tables),
            np.full(len(self.pairs), DUST),
        )

    def move(self, pair: int) -> None:
        part = self.pairs.part[pair]
        left, self.held[part] = self.held[part], pair
        for table, over in zip(self.tables, self.over, strict=True):
            over[table.group[left]] -= table.use[left]
            over[table.group[pair]] += table.use[pair]

    def become(self, held: Array) -> None:
        changed = held[held != self.held]
        if len(changed) > len(held) // 4:
            self.held, self.over = held.copy(), [table.over(held) for table in self.tables]
        else:
            for pair in changed.tolist():
                self.move(pair)

    def extra(self) -> list[Array]:
        """By table and group: what it needs beyond the room."""
        return [np.ceil(over.max(axis=1) - DUST).clip(min=0) for over in self.over]

    def value(self) -> float:
        """With rent; infinite if a limit is broken."""
        rents = map(cost_of, self.extra(), (table.limit.sources for table in self.tables))
        return float(self.cost[self.held].sum() + sum(rents))

    def _after(self, pairs: Array, n: int) -> Array:
        """How far the rows of each pair's group would be over, if its part moved to it."""
        table, left = self.tables[n], self.held[self.pairs.part[pairs]]
        after = self.over[n][table.group[pairs]] + table.use[pairs]
        stays = np.flatnonzero(table.group[left] == table.group[pairs])
        after[stays] -= table.use[left[stays]]
        return after

    def _in_lots(self, pairs: Array) -> Iterator[Array]:
        size = max(1, _CELLS // max((table.use.shape[1] for table in self.tables), default=1))
        return (pairs[first : first + size] for first in range(0, len(pairs), size))

    def _fitting(self, pairs: Array, extra: list[Array]) -> Array:
        for n, table in enumerate(self.tables):
            pairs = pairs[self._after(pairs, n).max(axis=1) <= extra[n][table.group[pairs]] + DUST]
        return pairs

    def descend(self, should_stop: Callable[[], bool]) -> None:
        """Make every move that saves and fits, the best saving for its bulk first."""
        moved = True
        while moved and not should_stop():
            moved, extra = False, self.extra()
            saving = self.cost[self.held][self.pairs.part] - self.cost
            pairs = np.flatnonzero(saving > DUST)
            for lot in self._in_lots(pairs[np.argsort(-saving[pairs] / self.bulk[pairs])]):
                for pair in self._fitting(lot, extra)[:, None]:
                    is_cheaper = self.cost[pair] < self.cost[self.held[self.pairs.part[pair]]]
                    if is_cheaper and len(self._fitting(pair, extra)):
                        self.move(pair[0])
                        moved = True

    def repair(self, extra: list[Array], should_stop: Callable[[], bool]) -> bool:
        """Move parts out of the broken groups, the most relief for its cost first, until no row is
        over by more than `extra`. Returns whether that came about."""
        while not should_stop():
            excess = [(o - e[:, None]).clip(min=0) for o, e in zip(self.over, extra, strict=True)]
            broken = [np.flatnonzero(one.max(axis=1) > DUST) for one in excess]
            if not any(map(len, broken)):
                return True
            moved = False
            for n, groups in enumerate(broken):
                for group in groups.tolist():
                    moved |= self._relieve(n, group, extra)
            if not moved:
                return False
        return False

    def _relieve(self, n: int, group: int, extra: list[Array]) -> bool:
        table, excess = self.tables[n], self.over[n][group] - extra[n][group]
        if not len(columns := np.flatnonzero(excess > DUST)):
            return True
        left = self.held[self.pairs.part]
        pairs = np.flatnonzero((table.group[left] == group) & np.isfinite(self.cost))
        freed = table.use[np.ix_(left[pairs], columns)].astype(float)
        freed -= table.use[np.ix_(pairs, columns)] * (table.group[pairs] == group)[:, None]
        relief = np.minimum(freed, excess[columns]).sum(axis=1)
        pairs, relief = pairs[relief > DUST], relief[relief > DUST]
        order = pairs[np.argsort((self.cost[pairs] - self.cost[left[pairs]]) / relief)]
        for lot in np.split(order, np.arange(32, len(order), 128)):
            for m, other in enumerate(self.tables):  # no row may come to be over, or further over
                groups = other.group[lot]
                most = np.maximum(self.over[m][groups], extra[m][groups, None])
                lot = lot[(self._after(lot, m) <= most + DUST).all(axis=1)]
            if len(lot):
                self.move(lot[0])
                return True
        return False

    @property
    def is_plan(self) -> bool:
        return math.isfinite(self.value())
