"""Prices by the simplex method, on only the rows that turn out to be broken without it.

A column is a part's move from its cheapest option to another, so the method starts at the
optimum with no limits, and takes about one step for each part that must move.
"""

import math

import numpy as np

from lfp import solvers
from lfp.assignment.options import Options
from lfp.decimals import Array
from lfp.pairs import ranks
from lfp.search import Search
from lfp.solvers.base import Program, Rows, relax_if_able

_ALL_AT_ONCE = 5_000  # coefficients
_FOR_EACH_OWNER = 2  # broken rows that are added in a round


class Simplex:
    blur = 0.0

    def __init__(self, search: Search, elastic: float) -> None:
        self.search, self.elastic = search, elastic
        self.working: Array | None = None  # a mask of rows

    def advance(self, pool: Options) -> tuple[Array, Array, Array, bool]:
        """The prices, the rounded solution, what it rents, and that this pool is used up."""
        model, home = pool.model, pool.runs.argmin(pool.cost)
        moves = np.delete(np.arange(len(pool)), home)
        prices, extra = np.zeros(len(model.room)), np.zeros(len(model.rent))
        share, load = np.zeros(len(moves)), pool.load(home)
        room, part = model.room - load, pool.runs.part[moves]
        if self.working is None:
            self.working = np.full(len(room), pool.coefficients <= _ALL_AT_ONCE)
        self.working[-1] = False
        adding, added = self.working | self._most_broken(pool, -room), []
        program = self._program(pool, home, moves)
        solver = solvers.backend(self.search.settings, guarded=False)(program)
        while adding.any():
            self.working |= adding
            added.append(np.flatnonzero(adding))
            solver.add_rows(_rows(pool, home, moves, adding, room))
            solved = relax_if_able(solver, self.search.left, self.search.over)
            if not math.isfinite(solved.objective):
                break
            prices[np.concatenate(added)] = -solved.duals[len(program.rows) :]
            share = solved.values[: len(moves)]
            extra, beyond = solved.values[len(moves) :].reshape(2, -1)
            moved = np.flatnonzero(share > 1e-9)
            shift = pool.load(moves[moved], share[moved]) - pool.load(
                home[part[moved]], share[moved]
            )
            adding = self._most_broken(pool, shift - room - (extra + beyond)[model.owner])
        weight = np.zeros(len(pool))
        weight[moves], weight[home] = share, 1 - np.bincount(part, share, model.parts)
        return prices, pool.runs.argmin(-weight), extra, True

    def _most_broken(self, pool: Options, over: Array) -> Array:
        assert self.working is not None
        return most_broken(pool.model.owner, np.where(self.working, 0, over), _FOR_EACH_OWNER)

    def _program(self, pool: Options, home: Array, moves: Array) -> Program:
        """Columns: the moves, then what each owner rents, then what it overruns."""
        model, part = pool.model, pool.runs.part[moves]
        owners, rent = len(model.rent), np.where(model.for_rent, model.rent, 0)
        has_several = np.flatnonzero(pool.runs.sizes[part] > 2)
        _, row = np.unique(part[has_several], return_inverse=True)
        ones = np.ones(row.max(initial=-1) + 1)
        rows = Rows.from_entries(row, has_several, np.ones(len(row)), -np.inf * ones, ones)
        if math.isfinite(model.budget):
            columns, limit = len(moves) + np.arange(owners), np.array([model.budget])
            rows += Rows.from_entries(np.zeros(owners, int), columns, rent, limit - np.inf, limit)
        cost = [pool.cost[moves] - pool.cost[home[part]], rent, np.full(owners, self.elastic)]
        upper = [np.ones(len(moves)), np.where(model.for_rent, np.inf, 0), np.full(owners, np.inf)]
        nothing = np.zeros(len(moves) + 2 * owners)
        return Program(np.concatenate(cost), 0.0, nothing, np.concatenate(upper), nothing > 0, rows)


def most_broken(owner: Array, over: Array, count: int) -> Array:
    """A mask of each owner's `count` rows that are furthest over."""
    broken = np.flatnonzero(over > 1e-6)
    broken = broken[np.argsort(-over[broken], kind="stable")]
    mask = np.zeros(len(over), dtype=bool)
    mask[broken[ranks(owner[broken]) < count]] = True
    return mask


def _rows(pool: Options, home: Array, moves: Array, rows: Array, room: Array) -> Rows:
    entering = pool.entries(moves, rows)
    leaving = pool.entries(home[pool.runs.part[moves]], rows)
    wanted, owners = np.flatnonzero(rows), len(pool.model.rent)
    rented, less = len(moves) + pool.model.owner[wanted], -np.ones(len(wanted))
    return Rows.from_entries(
        (rows.cumsum() - 1)[np.concatenate([entering[0], leaving[0], wanted, wanted])],
        np.concatenate([entering[1], leaving[1], rented, rented + owners]),
        np.concatenate([entering[2], -leaving[2], less, less]),
        np.inf * less,
        room[wanted],
    )
