"""Pairs with their deliveries settled, so that each has one cost and one use of the rows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lfp.assignment.model import Model
from lfp.decimals import Array, add_by
from lfp.pairs import ByPart
from lfp.plan import Plan


@dataclass(frozen=True, eq=False)
class Block:
    """Option `o` takes `use[o]` from the rows `rows[group[o]]` of one family."""

    group: Array
    use: Array
    rows: Array

    def take(self, options: Array) -> "Block":
        return Block(self.group[options], self.use[options], self.rows)


@dataclass(frozen=True, eq=False)
class Options:
    """In the order of their pairs. Most methods need one at least for each part."""

    model: Model
    pair: Array
    deliveries: Array
    cost: Array
    blocks: list[Block]

    @classmethod
    def of(cls, model: Model, pair: Array, deliveries: Array | None = None) -> "Options":
        """With no deliveries given, the cheapest."""
        reduction, old = model.reduction, model.reduction.index(model.pairs[pair])
        if deliveries is None:
            deliveries, cost = reduction.deliveries[old], model.cost[pair]
        else:
            deliveries = deliveries.astype(np.int32)
            cost = reduction.cost_of(old, deliveries) + model.nudge[pair]
        blocks = []
        for family in model.families:
            group = family.limit.group[old]
            use = family.pack(group, family.limit.use(old, deliveries))
            blocks.append(Block(group, use, family.packed_rows))
        return cls(model, pair, deliveries, cost, blocks)

    @classmethod
    def cheapest(cls, model: Model) -> "Options":
        return cls.of(model, np.arange(len(model.pairs)))

    @classmethod
    def from_plan(cls, model: Model, plan: Plan) -> "Options | None":
        """A valid plan, or one that is no dearer, as one option for each part."""
        old = model.reduction.pairs.chosen(plan.choice)
        pair = np.searchsorted(model.pairs, old).clip(max=len(model.pairs) - 1)
        is_gone = model.pairs[pair] != old
        if is_gone.any():  # beaten by a pair that uses no row
            every = cls.cheapest(model)
            uses = sum((block.use.sum(axis=1) for block in every.blocks), np.zeros(len(every)))
            pair = np.where(is_gone, model.runs.argmin(uses), pair)
        if model.high is None:
            return cls.of(model, pair)
        held = np.minimum(plan.deliveries.cumsum(axis=1), model.high[pair])
        deliveries = np.diff(held, axis=1, prepend=0)
        deliveries[is_gone] = model.reduction.deliveries[model.pairs[pair[is_gone]]]
        return cls.of(model, pair, deliveries)

    def __len__(self) -> int:
        return len(self.pair)

    @cached_property
    def runs(self) -> ByPart:
        return ByPart(self.model.runs.part[self.pair])

    @cached_property
    def kind(self) -> Array:
        return self.model.reduction.pairs.kind[self.model.pairs[self.pair]]

    @cached_property
    def dense(self) -> tuple[Array, Array]:
        """By option: the rows of all families that it could use, and what it takes from each."""
        nothing = np.empty((len(self), 0), dtype=int)
        rows = np.hstack([nothing, *(block.rows[block.group] for block in self.blocks)])
        return rows, np.hstack([nothing, *(block.use for block in self.blocks)])

    @cached_property
    def peak(self) -> Array:
        """By option: the most that it takes from one row."""
        return self.dense[1].max(axis=1, initial=0)

    @property
    def coefficients(self) -> int:
        return sum(int(np.count_nonzero(block.use)) for block in self.blocks)

    def take(self, options: Array) -> "Options":
        blocks = [block.take(options) for block in self.blocks]
        return Options(
            self.model, self.pair[options], self.deliveries[options], self.cost[options], blocks
        )

    def joined(self, other: "Options") -> tuple["Options", Array]:
        """These and the others, none twice; and where the others now stand."""
        if self.model.high is None and len(self) == len(self.model.pairs):
            return self, other.pair
        pair = np.concatenate([self.pair, other.pair])
        deliveries = np.concatenate([self.deliveries, other.deliveries])
        mix = np.random.default_rng(0).integers(2**62, size=deliveries.shape[1])
        keys = (pair << 40) + (deliveries @ mix >> 23) % 2**40
        _, kept, place = np.unique(keys, return_index=True, return_inverse=True)
        blocks = [
            Block(np.concatenate([a.group, b.group]), np.concatenate([a.use, b.use]), a.rows)
            for a, b in zip(self.blocks, other.blocks, strict=True)
        ]
        both = Options(self.model, pair, deliveries, np.append(self.cost, other.cost), blocks)
        return both.take(kept), place[len(self) :]

    def charge(self, prices: Array) -> Array:
        """What each option's use is worth, at a price for each row."""
        total = np.zeros(len(self))
        for block in self.blocks:
            by_group = prices[block.rows]
            is_priced = by_group.max(axis=1)[block.group] > 0
            some = np.s_[:] if is_priced.mean() > 0.5 else np.flatnonzero(is_priced)
            total[some] += np.einsum("ow,ow->o", block.use[some], by_group[block.group[some]])
        return total

    def load(self, options: Array | slice = np.s_[:], weights: Array | None = None) -> Array:
        """What these options take from each row."""
        load = np.zeros(len(self.model.room))
        for block in self.blocks:
            use = block.use[options] if weights is None else block.use[options] * weights[:, None]
            load[block.rows] = add_by(block.group[options], use, len(block.rows))
        return load

    def value(self, choice: Array | slice = np.s_[:]) -> float:
        """The cost, with rent, of one option for each part; infinite if they break a limit."""
        rent = self.model.rent_for(self.model.extra(self.load(choice)))
        return float(self.cost[choice].sum()) + rent

    def plan(self, choice: Array | slice = np.s_[:]) -> Plan:
        return Plan(self.kind[choice], self.deliveries[choice].astype(np.int64))

    def entries(self, options: Array, rows: Array) -> tuple[Array, Array, Array]:
        """The row, the place in `options` and the amount of each use of the rows in a mask."""
        found = [(np.empty(0, int), np.empty(0, int), np.empty(0))]
        for block in self.blocks:
            wanted, group = rows[block.rows], block.group[options]
            some = np.flatnonzero(wanted.max(axis=1)[group])
            use, group = block.use[options[some]], group[some]
            n, column = np.nonzero(wanted[group] & (use != 0))
            found.append((block.rows[group[n], column], some[n], use[n, column]))
        row, place, amount = (np.concatenate(column) for column in zip(*found, strict=True))
        return row, place, amount
