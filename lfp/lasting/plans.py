"""Good plans for the long run: the relaxation, rounded and then repaired by local search."""

import math

import numpy as np

from lfp.decimals import Array
from lfp.lasting.linear import Fractional, Linear
from lfp.lasting.packing import Packing
from lfp.lasting.table import RuleRows
from lfp.lasting.weighting import Weighting
from lfp.reduction import Reduction
from lfp.search import Search
from lfp.sourcing import rounded_within_budget

STEPS = 300  # of one local search
_DIVE_STEPS, _FIRST_PLAN_TRIES = 60, 8
_OPTIONS = 600  # pairs of least reduced cost that a search may use, beyond one for each part
_NEAR_ROWS = 6  # of a good plan's fullest, in each group, which are likely to bind
_TIGHT = 600  # full rows: with more, a solver's tree finds nothing, and dives are worth their time
_FRUITLESS = 12  # dives in a row
_SPARED = 0.6  # of the split pairs, in each step of a dive
_SPLIT = 1e-6


class Planner:
    """Offers the search what it finds. `working` marks, by table, the rows that have bound."""

    def __init__(self, search: Search, reduction: Reduction, tables: list[RuleRows]) -> None:
        self.search, self.tables, self.pairs = search, tables, search.problem.pairs
        self.reduction = reduction
        self.cheapest = self.pairs.argmin(reduction.pair_cost + search.nudge)
        self.packing = Packing(reduction, tables, self.cheapest)
        self.working = [np.zeros(table.room.shape, dtype=bool) for table in tables]
        self.rng = np.random.default_rng(search.settings.seed)

    @property
    def is_done(self) -> bool:
        return self.search.over() or self.search.proven

    def offer(self) -> None:
        """The packing as it stands."""
        value, choice = self.packing.value(), self.pairs.kind[self.packing.held]
        if math.isfinite(value) and self.search.would_keep(choice, value):
            self.search.offer(self.search.reduction.plan(choice))

    def from_choice(self, choice: Array, worth: Array) -> None:
        """These containers, where they are a plan, with every single move that pays."""
        self.packing.become(usable(self.reduction, choice, self.cheapest))
        self._polish(worth)

    def from_relaxation(self, relaxed: Fractional) -> None:
        splits = int((relaxed.share % 1 > _SPLIT).sum())
        steps = min(STEPS, 10 * len(self.cheapest)) + splits
        self.packing.become(self.pairs.argmin(-relaxed.share))
        self.repair(relaxed, steps, tries=1 if self.search.best else _FIRST_PLAN_TRIES)

    def repair(
        self,
        relaxed: Fractional,
        steps: int,
        extra: list[Array] | None = None,
        banned: Array | None = None,
        tries: int = 1,
    ) -> Array:
        """Search on from the packing, renting `extra` or what the relaxation does. Returns a mask
        of the pairs whose groups were still broken at the end."""
        search, packing = self.search, self.packing
        priced = packing.cost + relaxed.worth
        priced = priced if banned is None else np.where(banned, np.inf, priced)
        reduced = priced - self.pairs.least(priced)[self.pairs.part]
        count = min(len(packing.held) + _OPTIONS, len(reduced)) - 1
        allowed = (reduced <= np.partition(reduced, count)[count]) & np.isfinite(reduced)
        if search.best:
            allowed[self.pairs.chosen(search.best.plan.choice)] = True
        sources = (table.limit.sources for table in self.tables)
        extra = list(map(rounded_within_budget, extra or relaxed.extra, sources))
        weighting = Weighting(packing, relaxed, allowed, extra)
        enough = (search.bound or 0) / max(1 - search.settings.gap, 1e-9)
        runs = (weighting.run(steps, self.rng, search.over, enough) for _ in range(tries))
        found = next((held for held in runs if held is not None), None)
        broken = weighting.broken_pairs()
        if found is not None:
            packing.become(found)
            if self._polish(relaxed.worth):
                self._watch_the_fullest()
        return broken

    def _polish(self, worth: Array) -> bool:
        """Returns whether that gave the best plan so far."""
        before = self.search.best
        if math.isfinite(self.packing.value()):
            self.packing.descend(worth)
            self.offer()
        return self.search.best is not before

    def _watch_the_fullest(self) -> None:
        for rows, over in zip(self.working, self.packing.over, strict=True):
            groups = np.flatnonzero(rows.any(axis=1))
            rows[groups[:, None], np.argsort(-over[groups], axis=1)[:, :_NEAR_ROWS]] = True

    def dives(self, linear: Linear, relaxed: Fractional) -> None:
        fruitless = 0
        while self.search.best and not self.is_done and fruitless < _FRUITLESS:
            home, cost = self.pairs.chosen(self.search.best.plan.choice), self.search.cost
            self.packing.become(home)
            if sum(int((over > -1).sum()) for over in self.packing.over) < _TIGHT:
                return
            self._dive(linear, relaxed, home)
            fruitless = 0 if self.search.cost < cost else fruitless + 1

    def _dive(self, linear: Linear, first: Fractional, home: Array) -> None:
        """Ban some pairs that the relaxation takes only a share of, solve it again, and repair.

        Bulky pairs with small shares go first, since rounding them up breaks most. The pairs of
        `home`, the best plan, are never banned: so there always is a plan.
        """
        bulk = sum(table.most / (table.most.mean() or 1) for table in self.tables)
        banned = np.zeros(len(self.pairs), dtype=bool)
        relaxed: Fractional | None = first
        while relaxed and relaxed.cost < self.search.cost and not self.is_done:
            self.packing.become(self.pairs.argmin(-relaxed.share))
            broken = self.repair(relaxed, _DIVE_STEPS, banned=banned)
            is_new = relaxed.share > _SPLIT
            is_new[home] = False
            split = is_new & (relaxed.share < 1 - _SPLIT)
            if split.any():
                luck = np.sqrt(self.rng.random(len(split)))
                harm = bulk * (1 - relaxed.share) ** 2 * (1 + broken) * luck
                out = split & (harm >= np.quantile(harm[split], _SPARED))
            elif not (out := is_new & broken).any():
                return
            linear.ban(banned := banned | out)
            relaxed = linear.solve(rounds=1)


def usable(reduction: Reduction, choice: Array, otherwise: Array) -> Array:
    """The pairs of these types, where the rules allow them."""
    pairs = reduction.pairs.chosen(choice)
    return np.where((pairs >= 0) & reduction.usable[pairs], pairs, otherwise)
