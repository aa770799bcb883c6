"""Near-optimal prices for a large plant, by Newton's method on a smoothed Lagrangian dual.

The dual has only one variable for each row, however many parts there are. A softmin in place of
each part's minimum makes it smooth, and a log barrier keeps every price above zero and each
owner's prices below its rent. Both fade together. Only the parts that are still torn between
options add to the Hessian, and they grow few as the softmin sharpens. Where the rows are many,
only those that have been seen broken take part.
"""

from itertools import pairwise

import numpy as np
from threadpoolctl import ThreadpoolController

from lfp.assignment.options import Options
from lfp.assignment.simplex import most_broken
from lfp.decimals import Array
from lfp.search import Search

_ACCURACY = 1e-5  # of the bound, relative
_COOLING = 0.3
_BLOCK = 500_000  # cells of the Hessian's factor that are built in one go
_STEPS = 30  # at one heat
_ALL_AT_ONCE = 400  # rows
_FOR_EACH_OWNER = 2  # broken rows that are added at one heat


class _Dual:
    """On the working rows. Options that use the same rows stand together, as one dense piece."""

    def __init__(self, pool: Options, working: Array, elastic: float) -> None:
        model, self.pool, self.runs = pool.model, pool, pool.runs
        self.rows = np.flatnonzero(working)
        self.limit, number = model.room[self.rows], np.where(working, working.cumsum() - 1, -1)
        self.owners, self.owner = np.unique(model.owner[self.rows], return_inverse=True)
        self.cap = np.minimum(model.rent[self.owners], elastic).clip(min=1e-9)
        pattern = np.zeros(len(pool), dtype=np.int64)
        for block in pool.blocks:
            in_use = working[block.rows].any(axis=1)
            pattern = pattern * (in_use.sum() + 1) + (in_use.cumsum() * in_use)[block.group]
        order = np.argsort(pattern, kind="stable")
        self.pieces: list[tuple[Array, Array, Array]] = []
        for options in np.split(order, np.flatnonzero(np.diff(pattern[order])) + 1):
            rows = [number[block.rows[block.group[options[0]]]] for block in pool.blocks]
            uses = [
                b.use[options] if r.min() >= 0 else b.use[options][:, r >= 0]
                for b, r in zip(pool.blocks, rows, strict=True)
            ]
            if (at := np.concatenate(rows)).max() >= 0:
                self.pieces.append((options, at[at >= 0], np.hstack(uses) if uses[1:] else uses[0]))
        bulk = (
            1
            + self.runs.total(np.sum([b.use.mean(axis=1) for b in pool.blocks], axis=0))
            / self.runs.sizes
        )
        self.bulk, self.size = bulk.mean(), bulk / bulk.mean()  # large parts get a softer minimum

    def headroom(self, prices: Array) -> Array:
        return np.maximum(self.cap - np.bincount(self.owner, prices), 1e-15 * self.cap)

    def evaluate(self, prices: Array, heat: float, barrier: float) -> tuple[float, float, Array]:
        """The smoothed value, the true bound, and each option's weight within its part."""
        priced, part = self.pool.cost.copy(), self.runs.part
        for options, rows, use in self.pieces:
            priced[options] += use @ prices[rows]
        least, softness = self.runs.least(priced), heat * self.size
        weights = np.exp(((least[part] - priced) / softness[part]).clip(min=-60))
        total = self.runs.total(weights)
        bound = least.sum() - prices @ self.limit
        walls = np.log(prices).sum() + np.log(self.headroom(prices)).sum()
        return bound - softness @ np.log(total) + barrier * walls, bound, weights / total[part]

    def slope(self, weights: Array) -> Array:
        slope = -self.limit
        for options, rows, use in self.pieces:
            slope[rows] += weights[options] @ use
        return slope

    def curvature(self, weights: Array, heat: float) -> Array:
        """Minus the Hessian: the covariance of the torn parts' loads."""
        torn = np.flatnonzero(self.runs.most(weights) < 0.999)
        matrix, step = np.zeros((len(self.limit),) * 2), max(1, _BLOCK // len(self.limit))
        for first in range(0, len(torn), step):
            self._add_covariance(matrix, torn[first : first + step], weights, heat)
        return matrix

    def _add_covariance(self, matrix: Array, torn: Array, weights: Array, heat: float) -> None:
        place, mean = np.full(len(self.size), -1), np.zeros((len(torn), len(matrix)))
        place[torn] = np.arange(len(torn))
        ends = [self.runs.first[torn[0]], self.runs.of(torn[-1]).stop]
        for options, rows, use in self.pieces:
            some = np.arange(*np.searchsorted(options, ends))
            some = some[
                (place[self.runs.part[options[some]]] >= 0) & (weights[options[some]] > 1e-9)
            ]
            if not len(some):
                continue
            parts, share = self.runs.part[options[some]], np.sqrt(weights[options[some], None])
            scaled = use[some] * (share / np.sqrt(heat * self.size[parts, None]))
            matrix[rows[:, None], rows] += scaled.T @ scaled
            scaled *= share
            if len(begins := np.flatnonzero(np.diff(parts, prepend=-1))) < len(parts):
                parts, scaled = parts[begins], np.add.reduceat(scaled, begins)
            breaks = [0, *(np.flatnonzero(np.diff(rows) != 1) + 1).tolist(), len(rows)]
            for a, b in pairwise(breaks):  # slices are much quicker than a list of columns
                mean[place[parts], rows[a] : rows[b - 1] + 1] += scaled[:, a:b]
        matrix -= mean.T @ mean


class Newton:
    """No owner's prices add up to more than `elastic`, which exceeds what two plans differ by."""

    _threads: ThreadpoolController | None = None

    def __init__(self, search: Search, elastic: float) -> None:
        self.search, self.elastic = search, elastic
        self.dual: _Dual | None = None
        self.blur: Array | float = 0.0  # by pair: how far above its part's best it still has weight

    def advance(self, pool: Options) -> tuple[Array, Array, Array, bool]:
        """The prices, the rounded solution, what it rents, and whether they are accurate yet.

        While the pool may still grow, one call solves for one heat.
        """
        Newton._threads = Newton._threads or ThreadpoolController()
        with Newton._threads.limit(limits=self.search.settings.threads):  # more only slow it
            if self.dual is None:
                self._begin(pool)
            while True:
                weights, is_final = self._solve_at_this_heat(pool)
                if is_final or len(pool.model.flexible) or self.search.over():
                    break
        assert self.dual
        self.blur = 2 * self.heat * self.dual.size[pool.model.runs.part]
        extra = np.zeros(len(pool.model.rent))
        extra[self.dual.owners] = self.overrun[self.dual.owners]
        return self.prices.copy(), pool.runs.argmin(-weights), extra, is_final

    def _begin(self, pool: Options) -> None:
        model, rows = pool.model, len(pool.model.room)
        self.working = np.full(rows, rows <= _ALL_AT_ONCE)
        over = pool.load(pool.runs.argmin(pool.cost)) - model.room
        self.working |= most_broken(model.owner, over, _FOR_EACH_OWNER)
        self.working[[0, -1]] = True, False
        self.dual = dual = _Dual(pool, self.working, self.elastic)
        spread = (pool.runs.most(pool.cost) - pool.runs.least(pool.cost)).clip(
            max=self._usual(pool)
        )
        rent = model.rent[model.for_rent].sum() * dual.bulk / len(model.rent)
        self.heat = 0.1 * max(spread.mean() or model.spread / model.parts or rent, 1e-9)
        self.barrier = 0.1 * self.heat * model.parts / len(dual.limit)
        self.prices, self.slack = np.zeros((2, rows))
        self.overrun = np.zeros(len(model.rent))  # this and the slack estimate the solution
        self.ceiling = model.runs.least(model.cost).sum() + self.elastic  # beyond it, no plan

    @staticmethod
    def _usual(pool: Options) -> float:
        """A difference of cost beyond which an option is priced to mean "never"."""
        return 1e3 * pool.runs.least(pool.cost).mean() or np.inf

    def _solve_at_this_heat(self, pool: Options) -> tuple[Array, bool]:
        dual, heat, barrier = self.dual, self.heat, self.barrier
        if not dual or dual.pool is not pool or len(dual.rows) < self.working.sum():
            dual = self.dual = _Dual(pool, self.working, self.elastic)
        prices, slack = self.prices[dual.rows], self.slack[dual.rows]
        if (is_new := prices == 0).any():
            each = np.minimum(heat / dual.bulk, dual.headroom(prices) / 2) / np.bincount(dual.owner)
            prices[is_new] = each[dual.owner[is_new]]
            slack[is_new] = barrier / prices[is_new]
        overrun = self.overrun[dual.owners]
        overrun = np.where(overrun > 0, overrun, barrier / dual.headroom(prices))
        same_owner = dual.owner[:, None] == dual.owner
        value, bound, weights = dual.evaluate(prices, heat, barrier)

        for _ in range(_STEPS):
            if self.search.over() or bound > self.ceiling:
                break
            headroom = dual.headroom(prices)
            slope = dual.slope(weights) + barrier / prices - (barrier / headroom)[dual.owner]
            matrix = dual.curvature(weights, heat) + same_owner * (overrun / headroom)[dual.owner]
            diagonal = np.diag_indices_from(matrix)
            matrix[diagonal] = matrix[diagonal].clip(min=0) * (1 + 1e-10) + slack / prices
            step = np.linalg.solve(matrix, slope)
            gain, rise = slope @ step, np.bincount(dual.owner, step)

            length = 1 / max(1, (-step / prices).max() / 0.99, (rise / headroom).max() / 0.99)
            for _ in range(30):
                trial = dual.evaluate(prices + length * step, heat, barrier)
                if trial[0] >= value + 0.01 * length * gain:
                    break
                length /= 2
            slack = np.maximum((barrier - slack * length * step) / prices, slack / 100)
            overrun = np.maximum((barrier + overrun * length * rise) / headroom, overrun / 100)
            prices += length * step
            value, bound, weights = trial
            if gain <= barrier * len(prices):
                break
        self.prices[dual.rows], self.slack[dual.rows] = prices, slack
        self.overrun[dual.owners] = overrun

        model, broken = pool.model, np.zeros_like(self.working)
        if len(dual.rows) < len(model.room) - 1:
            some = np.flatnonzero(weights > 1e-6)
            over = pool.load(some, weights[some]) - model.room - self.overrun[model.owner]
            broken = most_broken(model.owner, np.where(self.working, 0, over), _FOR_EACH_OWNER)
            self.working = self.working | broken
        # What the barrier and the softmin may still be costing the bound.
        blur = barrier * len(prices) - (heat * dual.size) @ np.log(pool.runs.most(weights))
        accuracy = max(_ACCURACY, min(self.search.settings.gap, 0.003) / 30)
        is_sharp = blur <= accuracy * max(abs(bound), 1e-3 * self.elastic * (not model.spread))
        if not is_sharp and bound <= self.ceiling:
            self.heat, self.barrier = heat * _COOLING**0.5, barrier * _COOLING
        return weights, (is_sharp or heat < 1e-12 * self.elastic or bound > self.ceiling) and (
            not broken.any() or bound > self.ceiling
        )
