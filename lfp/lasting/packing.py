"""A pair for each part, and how full that leaves every row of the run."""

import numpy as np

from lfp.decimals import Array
from lfp.lasting.table import DUST, RuleRows
from lfp.reduction import Reduction
from lfp.sourcing import cost_of

_CELLS = 2**17  # that are looked at in one go


class Packing:
    """`over` is by table, group and column: use less room. `worst` is each group's largest."""

    def __init__(self, reduction: Reduction, tables: list[RuleRows], held: Array) -> None:
        self.tables, self.pairs, self.cost = tables, reduction.pairs, reduction.pair_cost
        self._reset(held)

    def _reset(self, held: Array) -> None:
        self.held, self.over = held.copy(), [table.over(held) for table in self.tables]
        self.worst = [over.max(axis=1) for over in self.over]

    def move(self, pair: int) -> None:
        part = self.pairs.part[pair]
        left, self.held[part] = self.held[part], pair
        for table, over, worst in zip(self.tables, self.over, self.worst, strict=True):
            out, into = table.group[left], table.group[pair]
            over[out] -= table.use[left]
            over[into] += table.use[pair]
            worst[out], worst[into] = over[out].max(), over[into].max()

    def become(self, held: Array) -> None:
        changed = held[held != self.held]
        if len(changed) > len(held) // 4:
            return self._reset(held)
        for pair in changed.tolist():
            self.move(pair)
        return None

    def extra(self) -> list[Array]:
        """By table and group: what it needs beyond the room."""
        return [np.ceil(worst - DUST).clip(min=0) for worst in self.worst]

    def value(self) -> float:
        """With rent; infinite if a limit is broken."""
        rents = map(cost_of, self.extra(), (table.limit.sources for table in self.tables))
        return float(self.cost[self.held].sum() + sum(rents))

    def _fitting(self, pairs: Array, extra: list[Array]) -> Array:
        """Those that their parts could each move to."""
        for table, over, more in zip(self.tables, self.over, extra, strict=True):
            group, left = table.group[pairs], self.held[self.pairs.part[pairs]]
            after = over[group] + table.use[pairs]
            stays = np.flatnonzero(table.group[left] == group)
            after[stays] -= table.use[left[stays]]
            pairs = pairs[after.max(axis=1) <= more[group] + DUST]
        return pairs

    def descend(self, worth: Array) -> None:
        """Make each move that saves and fits, the best saving for the `worth` of its use first."""
        extra, saving = self.extra(), self.cost[self.held][self.pairs.part] - self.cost
        pairs = np.flatnonzero(saving > DUST)
        pairs = pairs[np.argsort(-saving[pairs] / (worth[pairs] + DUST), kind="stable")]
        size = max(1, _CELLS // max((table.use.shape[1] for table in self.tables), default=1))
        for first in range(0, len(pairs), size):
            for pair in self._fitting(pairs[first : first + size], extra)[:, None]:
                is_cheaper = self.cost[pair] < self.cost[self.held[self.pairs.part[pair]]]
                if is_cheaper and len(self._fitting(pair, extra)):
                    self.move(pair[0])
