"""The linear relaxation of the long run. It takes up each row when a solution breaks it.

A column is a part's move away from its cheapest pair, so the simplex method starts at the optimum
with no limits. Rows are elastic, so a plant with no plan has prices too.
"""

import math
from dataclasses import dataclass

import numpy as np

from lfp import solvers
from lfp.decimals import Array, add_by
from lfp.lasting.table import RuleRows
from lfp.reduction import Reduction
from lfp.search import Search
from lfp.solvers.base import Program, Rows, relax_if_able

_NEW_ROWS = 5  # for each group, in each round
_TOLERATED = 1e-3  # a smaller overrun earns no row


@dataclass(frozen=True, eq=False)
class Fractional:
    share: Array  # by pair
    prices: list[Array]  # by table, group and column
    extra: list[Array]  # by table and group: what is rented
    worth: Array  # by pair: of the rows that it takes
    cost: float
    bound: float  # Lagrangian, over all pairs: true whatever was banned, and however it was solved
    is_short: bool  # whether it overruns a row that it cannot pay for


class Linear:
    """`rows` marks, by table, the rows that it has taken up."""

    def __init__(self, search: Search, reduction: Reduction, tables: list[RuleRows]) -> None:
        self.search, self.tables, self.pairs = search, tables, search.problem.pairs
        self.cost = cost = reduction.pair_cost
        cheapest = self.pairs.argmin(cost)
        self.home = cheapest[self.pairs.part]  # by pair
        self.moves = np.flatnonzero(np.isfinite(cost) & (self.home != np.arange(len(cost))))
        self.spare = [-table.over(cheapest) for table in tables]
        self.rows = [np.zeros(table.room.shape, dtype=bool) for table in tables]
        self._added: list[tuple[int, Array, Array, range]] = []

        # After the moves come, for each table, the overruns of its groups and then each source.
        costs = [cost[self.moves] - cost[self.home[self.moves]]]
        rents = [source.cost[source.offers] for t in tables for source in t.limit.sources]
        dear = 1 + costs[0].sum() + 1e3 * np.concatenate([[0], *rents]).max()
        parts, row = np.unique(self.pairs.part[self.moves], return_inverse=True)
        self._part_row = dict(zip(parts.tolist(), range(len(parts)), strict=True))
        ones = np.ones(len(parts))
        rows = Rows.from_entries(row, np.arange(len(row)), ones[row], 0 * ones, ones)
        upper, self.more = [np.ones(len(self.moves))], []
        for table in tables:
            groups, first = len(table.room), sum(map(len, costs))
            costs.append(np.full(groups, dear))
            upper.append(np.full(groups, np.inf))
            for source in table.limit.sources:
                columns = sum(map(len, costs)) + np.flatnonzero(source.offers)
                most, price = np.array([source.budget]), source.price[source.offers]
                rows += Rows.from_entries(0 * columns, columns, price, np.array([-np.inf]), most)
                costs.append(np.where(source.offers, source.cost, 0))
                upper.append(np.where(source.offers, np.inf, 0))
            self.more.append(np.arange(first, sum(map(len, costs))).reshape(-1, groups))
        nothing = np.zeros(sum(map(len, costs)))
        program = Program(
            np.concatenate(costs), 0.0, nothing, np.concatenate(upper), nothing > 0, rows
        )
        self._solver = solvers.backend(search.settings, guarded=False)(program)
        self._banned = np.zeros(len(cost), dtype=bool)

    def ban(self, banned: Array) -> None:
        """These pairs, and no others."""
        changed, self._banned = banned != self._banned, banned.copy()
        columns = np.flatnonzero(changed[self.moves])
        self._solver.bound_columns(columns, 0.0 * columns, 1.0 - banned[self.moves[columns]])
        for pair in np.flatnonzero(changed & (self.home == np.arange(len(banned)))).tolist():
            self._solver.bound_row(self._part_row[self.pairs.part[pair]], float(banned[pair]), 1)

    def solve(self, rounds: int) -> Fractional | None:
        """With up to so many rounds of new rows. None if time ran out, or the solver gave up."""
        for left in range(rounds, -1, -1):
            solved = relax_if_able(self._solver, self.search.left, self.search.over)
            if not math.isfinite(solved.objective):
                return None
            share, moved = np.zeros(len(self.cost)), solved.values[: len(self.moves)]
            share[self.moves] = moved
            share[self.home] = 1 - self.pairs.total(share)[self.pairs.part]
            more = [solved.values[columns] for columns in self.more]
            new = (self._take_up(n, share, paid.sum(axis=0)) for n, paid in enumerate(more))
            if not left or not sum(new):
                break
        return self._priced(share, solved.duals, more)

    def _take_up(self, n: int, share: Array, paid: Array) -> int:
        table, moved = self.tables[n], self.moves[share[self.moves] > 1e-9]
        over, weights = -self.spare[n] - paid[:, None], share[moved, None]
        over += add_by(table.group[moved], table.use[moved] * weights, len(over))
        over -= add_by(
            table.group[self.home[moved]], table.use[self.home[moved]] * weights, len(over)
        )
        over[self.rows[n]] = 0
        groups = np.flatnonzero(over.max(axis=1) > _TOLERATED)
        count = min(_NEW_ROWS, over.shape[1])
        columns = np.argpartition(-over[groups], count - 1, axis=1)[:, :count].ravel()
        groups = np.repeat(groups, count)
        is_broken = over[groups, columns] > _TOLERATED
        if len(groups := groups[is_broken]):
            columns = columns[is_broken]
            self.rows[n][groups, columns] = True
            self._added.append((n, groups, columns, self._add(n, groups, columns)))
        return len(groups)

    def _add(self, n: int, groups: Array, columns: Array) -> range:
        table, number = self.tables[n], np.arange(len(groups))
        found = [(number, more[groups], -np.ones(len(groups))) for more in self.more[n]]
        for pairs, sign in ((self.moves, 1.0), (self.home[self.moves], -1.0)):
            first = np.searchsorted(groups, table.group[pairs])
            count = np.searchsorted(groups, table.group[pairs], side="right") - first
            move = np.repeat(np.arange(len(pairs)), count)
            row = np.arange(len(move)) + np.repeat(first - count.cumsum() + count, count)
            found.append((row, move, sign * table.use[pairs[move], columns[row]]))
        row, column, value = map(np.concatenate, zip(*found, strict=True))
        spare = self.spare[n][groups, columns]
        return self._solver.add_rows(Rows.from_entries(row, column, value, spare - np.inf, spare))

    def _priced(self, share: Array, duals: Array, more: list[Array]) -> Fractional:
        prices = [np.zeros(table.room.shape) for table in self.tables]
        for n, groups, columns, rows in self._added:
            prices[n][groups, columns] = (-duals[rows]).clip(min=0)
        worth, credit, rent = np.zeros(len(self.cost)), 0.0, 0.0
        for table, price, paid in zip(self.tables, prices, more, strict=True):
            # No room is worth more than its rent, but for the mark-up that a budget puts on that.
            limit, total = table.limit, price.sum(axis=1)
            if math.isfinite(limit.budget) and (dear := (limit.prices > 0) & (total > 0)).any():
                markup = max(0.0, (total[dear] / limit.prices[dear]).max() - 1)
                credit += markup * limit.budget * (1 + 1e-12)
                most = limit.prices * (1 + markup)
            else:
                most = limit.prices
            price *= np.divide(most, total, out=np.ones(len(total)), where=total > most)[:, None]
            groups, columns = np.nonzero(price)
            credit += float(price[groups, columns] @ table.room[groups, columns])
            for group in np.unique(groups):
                pairs, some = table.members[group], columns[groups == group]
                worth[pairs] += table.use[np.ix_(pairs, some)] @ price[group, some]
            rent += sum(s.rate * s.spent(n) for s, n in zip(limit.sources, paid[1:], strict=True))
        least = float(self.pairs.least(self.cost + worth).sum())
        return Fractional(
            share,
            prices,
            [paid[1:].sum(axis=0) for paid in more],
            worth,
            cost=float(self.cost[share > 0] @ share[share > 0]) + rent,
            bound=least - credit - 1e-13 * (least + credit),
            is_short=any(paid[0].max() > 1e-6 for paid in more),
        )
