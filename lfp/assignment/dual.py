"""A dual simplex method made for this problem, quick enough to run at every node of a tree.

It climbs the Lagrangian bound, which is concave and piecewise linear in the prices y >= 0:

    L(y) = sum over parts of min_o (cost[o] + y @ use[:, o])  -  y @ room

At a vertex each part has a `key`, its cheapest option at those prices; and for each of the m `rows`
that have a price, one other option is `tied` with its part's key. So the basis is m by m, however
many parts and rows there are:

    M[:, j] = use[rows, tied[j]] - use[rows, the key of its part]
    M @ share = room[rows] - the keys' load             a key has what its part's shares leave of 1

A step mends one fault: a share below zero, a share of a barred option, or a row that is overrun.
It moves the prices in the direction that keeps every other tie, for as long as L rises. The bound
is worked out afresh from the last prices, so it is true however the climb went.
"""

from dataclasses import dataclass, replace

import numpy as np

from lfp.assignment.options import Options
from lfp.decimals import Array
from lfp.pairs import ByPart

DUST = 1e-7
_SHAKE = 1e-9  # of a mean cost: identical parts would otherwise tie for ever
_ROUNDING = 1e-13  # of the sums that the bound is the difference of
_STEPS = 300  # from one vertex to the top, at most
_BROKEN = 6  # overrun rows that a step chooses among
_NEAREST = 48  # changes of key that one step may make


@dataclass(frozen=True, eq=False)
class Vertex:
    """`bound` holds for every choice of the `allowed` options. `share` is None short of the top."""

    allowed: Array
    rows: Array
    prices: Array
    tied: Array
    key: Array
    share: Array | None
    bound: float

    @property
    def basis(self) -> Array:
        """A mask of the keys and the tied options."""
        mask = np.zeros(len(self.allowed), dtype=bool)
        mask[self.key] = mask[self.tied] = True
        return mask

    def within(self, reduced: Array, cutoff: float) -> "Vertex":
        """Reduced-cost fixing: bar the options that no plan below the cutoff has."""
        is_near = reduced <= cutoff - self.bound
        return replace(self, allowed=self.allowed & (is_near | self.basis))


class DualSimplex:
    """On `pairs`, of which each part has one at least. Its `options` are those of the parts that
    have a choice; the others cost `offset`. Its rows are the model's, and then the `cuts`."""

    def __init__(self, pairs: Options) -> None:
        has_choice = pairs.runs.sizes[pairs.runs.part] > 1
        self.pairs, self.free, fixed = (
            pairs,
            np.flatnonzero(has_choice),
            np.flatnonzero(~has_choice),
        )
        self.options = options = pairs.take(self.free)
        self.room, self.offset = pairs.model.room - pairs.load(fixed), pairs.cost[fixed].sum()
        self.limits, self.cuts = len(self.room), np.empty((0, len(options)))
        self.runs = ByPart(np.unique(options.runs.part, return_inverse=True)[1])
        noise = np.random.default_rng(0).random(len(options))
        self.shaken = options.cost + _SHAKE * (np.abs(options.cost).mean() or 1) * noise
        self.blur = self.runs.most(self.shaken - options.cost).sum()  # what that may add to L
        self.steps = 0
        self._uses: dict[int, Array] = {}

    def origin(self) -> Vertex:
        """No prices, and each part's cheapest option."""
        none, everything = np.empty(0, int), np.ones(len(self.options), bool)
        key = self.runs.argmin(self.shaken)
        return Vertex(everything, none, np.empty(0), none, key, None, -np.inf)

    def climb(self, start: Vertex, allowed: Array, cutoff: float, steps: int = _STEPS) -> Vertex:
        """To the top, or past `cutoff`. `allowed` has, of each part, some of the start's basis."""
        basis = _Basis(self, start, allowed)
        while steps and basis.step(cutoff):
            steps, self.steps = steps - 1, self.steps + 1
        prices, rows = basis.prices, basis.rows
        priced = np.where(allowed, self.options.cost + prices @ basis.use[: len(rows)], np.inf)
        total, credit = self.runs.least(priced).sum() + self.offset, prices @ self.room[rows]
        bound = total - credit - _ROUNDING * (abs(total) + prices @ np.abs(self.room[rows]))
        return Vertex(allowed, rows, prices, basis.tied, basis.key, basis.share, bound)

    def branch(self, start: Vertex, option: int, takes: bool, cutoff: float) -> Vertex:
        """Climb on, with an option taken or barred that has only a share of its part."""
        allowed = start.allowed.copy()
        if takes:
            allowed[self.runs.of(self.runs.part[option])] = False
        allowed[option] = takes
        return self.climb(start, allowed, cutoff)

    def reduced(self, vertex: Vertex) -> Array:
        """By option: how far above the bound a plan with it is, at least."""
        charge = vertex.prices @ self.uses(vertex.rows)
        priced = np.where(vertex.allowed, self.options.cost + charge, np.inf)
        return priced - self.runs.least(priced)[self.runs.part]

    def shares(self, top: Vertex) -> Array:
        """The relaxation's solution, by option."""
        assert top.share is not None
        shares = np.zeros(len(self.options))
        shares[top.key] = 1 - np.bincount(self.runs.part[top.tied], top.share, len(top.key))
        shares[top.tied] = top.share
        return shares

    def completed(self, choice: Array) -> Array:
        """A choice among the `options`, as one of the `pairs` for every part."""
        whole = self.pairs.runs.first.copy()
        whole[self.pairs.runs.part[self.free[choice]]] = self.free[choice]
        return whole

    def narrowed(self, vertex: Vertex, kept: Array) -> tuple["DualSimplex", Vertex]:
        """A smaller problem, on the options in a mask and the basis; and the vertex in it."""
        pairs = np.ones(len(self.pairs), dtype=bool)
        pairs[self.free] = kept | vertex.basis
        small = DualSimplex(self.pairs.take(np.flatnonzero(pairs)))
        old = np.searchsorted(self.free, np.flatnonzero(pairs)[small.free])
        has_choice = np.isin(vertex.key, old)
        settled = self.cuts[:, vertex.key[~has_choice]].sum(axis=1)
        small.add_cuts(self.cuts[:, old], self.room[self.limits :] - settled)
        tied, key = (np.searchsorted(old, some) for some in (vertex.tied, vertex.key[has_choice]))
        return small, replace(vertex, allowed=vertex.allowed[old], tied=tied, key=key)

    def add_cuts(self, use: Array, room: Array) -> None:
        self.cuts, self.room = np.concatenate([self.cuts, use]), np.append(self.room, room)

    def drop_slack_cuts(self, vertex: Vertex) -> Vertex:
        """The rows are numbered anew, so only the vertex that is returned can be climbed from."""
        kept = np.arange(len(self.room)) < self.limits
        kept[vertex.rows] = True
        self.cuts, self.room = self.cuts[kept[self.limits :]], self.room[kept]
        return replace(vertex, rows=(kept.cumsum() - 1)[vertex.rows])

    def use(self, row: int) -> Array:
        """What each option takes from a row."""
        if row >= self.limits:
            return self.cuts[row - self.limits]
        if row not in self._uses:
            block = next(block for block in self.options.blocks if row in block.rows)
            group, column = np.argwhere(block.rows == row)[0]
            self._uses[row] = block.use[:, column] * (block.group == group)
        return self._uses[row]

    def uses(self, rows: Array) -> Array:
        found = np.array([self.use(row) for row in rows.tolist()], dtype=float)
        return found.reshape(-1, len(self.options))

    def load(self, options: Array, shares: Array) -> Array:
        """By row: what these shares of these options take."""
        rows, use = self.options.dense
        amounts = use[options] * shares[:, None]
        load = np.bincount(rows[options].ravel(), amounts.ravel(), self.limits)
        return np.concatenate([load, self.cuts[:, options] @ shares])

    def shift(self, entering: Array, leaving: Array, share: Array) -> Array:
        """How the load changes when these shares pass from some options to others."""
        return self.load(np.concatenate([entering, leaving]), np.concatenate([share, -share]))


class _Basis:
    """A vertex on the move. `over` is how far the keys alone overrun each row."""

    def __init__(self, lp: DualSimplex, start: Vertex, allowed: Array) -> None:
        self.lp, self.allowed, self.part = lp, allowed, lp.runs.part
        self.rows, self.prices = start.rows.copy(), start.prices.copy()
        self.tied, self.key = start.tied.copy(), start.key.copy()
        self.share: Array | None = None
        self.use = lp.uses(self.rows)  # it may come to have spare lines at the end
        self.priced = lp.shaken + self.prices @ self.use
        self._replace_barred_keys()
        self.over = lp.load(self.key, np.ones(len(self.key))) - lp.room

    def _replace_barred_keys(self) -> None:
        """Each changes places with a tied option that is allowed."""
        key, tied, allowed = self.key, self.tied, self.allowed
        for part in np.flatnonzero(~allowed[key]).tolist():
            place = np.flatnonzero((self.part[tied] == part) & allowed[tied])[0]
            key[part], tied[place] = tied[place], key[part]

    def step(self, cutoff: float) -> bool:
        """Returns whether there may be further to go."""
        lp = self.lp
        value = self.priced[self.key].sum() - self.prices @ lp.room[self.rows] + lp.offset
        if (rise := cutoff + 2 * lp.blur - value) <= 0:
            return False
        try:
            way = self._way_up()
        except np.linalg.LinAlgError:
            return False
        return way is not None and self._move(*way, rise)

    def _way_up(self) -> tuple[Array, float] | None:
        """Let go of the tie, or price the row, that gives the steepest edge; and give that edge's
        direction and slope. With W the inverse of M, the directions are, for

            a share below 0                   W[j]            and the opposite for a barred one
            a part's shares above 1           -sum of its W[j]
            a row r that is overrun           -M[r] @ W       and 1 on r itself
        """
        lp, tied, m = self.lp, self.tied, len(self.tied)
        part = self.part[tied]
        keys, is_barred = self.key[part], ~self.allowed[tied]
        inverse = np.linalg.inv(self.use[:m, tied] - self.use[:m, keys])
        share = -inverse @ self.over[self.rows]
        excess = self.over + lp.shift(tied, keys, share)
        broken = np.flatnonzero(excess > 10 * DUST)
        if len(broken) > _BROKEN:
            broken = broken[np.argpartition(excess[broken], -_BROKEN)[-_BROKEN:]]
        sign, same_part = np.where(is_barred & (share > 0), -1, 1), part[:, None] == part
        too_much = (same_part @ share - 1) * ~is_barred
        slopes = np.concatenate([-sign * share, too_much, excess[broken]])
        if slopes.max(initial=0) <= DUST:
            self.share = share
            return None

        both = np.concatenate([tied, keys])
        lines = np.array([lp.use(r)[both] for r in broken.tolist()]).reshape(len(broken), 2 * m)
        by_row = (lines[:, m:] - lines[:, :m]) @ inverse
        directions = np.concatenate([sign[:, None] * inverse, -(same_part @ inverse), by_row])
        squares = np.einsum("dm,dm->d", directions, directions) + 1e-30
        squares[2 * m :] += 1
        best = int((slopes * (slopes > DUST) / np.sqrt(squares)).argmax())
        if best >= 2 * m:
            self._add_row(int(broken[best - 2 * m]))
            return np.concatenate([directions[best], [1]]), slopes[best]
        if best >= m:  # it is the key that must go
            self._make_keys(tied[[best - m]])
        self.tied = tied[np.arange(m) != best % m]
        return directions[best], slopes[best]

    def _move(self, direction: Array, slope: float, rise: float) -> bool:
        """Until a new tie is made or a price falls to 0. Where neither ever happens no plan is
        left, and the prices go far enough for L to `rise` by that much."""
        rate = direction @ self.use[: len(self.rows)]
        falling = np.flatnonzero(direction < -1e-11)
        until = self.prices[falling] / -direction[falling]
        length, overtaking, ties = self._line_search(rate, slope, until.min(initial=np.inf), rise)
        self.prices = np.maximum(self.prices + length * direction, 0)
        self.priced += length * rate
        if ties:
            self.tied = np.concatenate([self.tied, [overtaking.pop()]])
        elif len(falling):
            self._drop_row(falling[until.argmin()])
        if overtaking:
            self._make_keys(np.array(overtaking))
        return ties or len(falling) > 0

    def _line_search(
        self, rate: Array, slope: float, limit: float, rise: float
    ) -> tuple[float, list[int], bool]:
        """How far to go, the options that catch up with their keys on the way, and whether the
        last of them only ties. Each that overtakes takes its `gain` on the key off L's slope."""
        key = self.key[self.part]
        gain = rate[key] - rate
        gain[self.tied] = 0
        options = np.flatnonzero((gain > 1e-9) & self.allowed)
        gain = gain[options]
        meets_at = np.maximum(self.priced[options] - self.priced[key[options]], 0) / gain
        has_more = len(options) > _NEAREST
        near = np.argpartition(meets_at, _NEAREST)[:_NEAREST] if has_more else gain.nonzero()[0]
        near = near[np.argsort(meets_at[near])]
        has_tie, has_moved = set(self.part[self.tied].tolist()), set()
        length, overtaking = 0.0, list[int]()
        columns = options[near], self.part[options[near]], meets_at[near], gain[near]
        for option, part, at, loss in zip(*(column.tolist() for column in columns), strict=True):
            if at > limit:
                return limit, overtaking, False
            if part in has_moved:  # it meets the old key here, and the new one later
                return length, overtaking, True
            length, slope = at, slope - loss
            overtaking.append(option)
            has_moved.add(part)
            if slope <= DUST or part in has_tie:
                return length, overtaking, True
        if has_more:
            return length, overtaking, True
        return (limit if limit < np.inf else length + 2 * rise / slope), overtaking, False

    def _make_keys(self, options: Array) -> None:
        parts = self.part[options]
        self.over += self.lp.shift(options, self.key[parts], np.ones(len(options)))
        self.key[parts] = options

    def _add_row(self, row: int) -> None:
        if len(self.rows) == len(self.use):
            self.use = np.concatenate([self.use, np.empty((8, len(self.part)))])
        self.use[len(self.rows)] = self.lp.use(row)
        self.rows = np.concatenate([self.rows, [row]])
        self.prices = np.concatenate([self.prices, [0.0]])

    def _drop_row(self, place: int) -> None:
        last = len(self.rows) - 1
        for lines in (self.rows, self.prices, self.use):
            lines[place] = lines[last]
        self.rows, self.prices = self.rows[:last], self.prices[:last]
