"""Tabu search across the limits: it repairs a rounded relaxation, then improves it.

A move gives one part another option. Overrunning a row is charged at its price plus a penalty
that rises while the row is broken and falls while all hold, so the search keeps crossing the
boundary, where the good plans are. Where the limits are scattered, one round also makes every
other move that pays and that touches no contested group twice.
"""

from collections.abc import Callable

import numpy as np

from lfp.assignment.options import Block, Options
from lfp.decimals import Array
from lfp.pairs import ranks

_TENURE = 8  # a moved part rests for up to this many moves
_REPAIR, _RISE, _FALL = 1.3, 1.05, 0.8  # penalty factors: before a first plan, after, and feasible
_FIRM_RISE = 1.2


class _Rows:
    """One family's rows, as the moves see them."""

    def __init__(self, block: Block, member: Array, held: Array, over: Array, price: Array) -> None:
        self.group, self.use, self.member = block.group, block.use, member
        self.over, self.price = over[block.rows], price[block.rows]
        self.is_shared = len(np.unique(member * len(block.rows) + block.group)) < len(member)
        self.stays = self.group == self.group[held][member]  # in the group that its part is in
        self.shift = self.use - self.use[held][member] * self.stays[:, None]
        self.contested: Array = self.price.max(axis=1) > 0  # by group: priced, or seen broken
        self.shift[held] = -self.use[held]  # what entering an option, or leaving a held one, adds

    def set_penalties(self, cost_of_a_move: float, firm: bool) -> None:
        worth, width = self.price.sum(axis=1), self.over.shape[1]
        typical = cost_of_a_move / max(self.use.max(axis=1).mean(), 1e-9)
        self.unit = max(worth[worth > 0].mean() if worth.any() else 0, 0.01 * typical, 1e-9)
        self.least = (0.05 if firm else 0.01 / width) * self.unit
        self.penalty = np.full(self.over.shape, (0.2 if firm else 0.3 / width) * self.unit)

    def effect(self, held: Array) -> Array:
        """Of each move, on the charge for overruns."""
        weight = self.price + self.penalty
        after = self.over.take(self.group, axis=0)
        after += self.shift
        np.maximum(after, 0, out=after)
        effect = np.einsum("ow,ow->o", after, weight.take(self.group, axis=0))
        effect -= np.einsum("gw,gw->g", weight, np.maximum(self.over, 0)).take(self.group)
        leaving = effect[held].take(self.member)
        return effect + (leaving * ~self.stays if self.is_shared else leaving)

    def move(self, leave: int, enter: int, mine: slice) -> None:
        self.over[self.group[leave]] -= self.use[leave]
        self.over[self.group[enter]] += self.use[enter]
        if self.is_shared:
            self.stays[mine] = stays = self.group[mine] == self.group[enter]
            self.shift[mine] = self.use[mine] - self.use[enter] * stays[:, None]
        else:
            self.shift[leave] = self.use[leave]
        self.shift[enter] = -self.use[enter]


def _apart(families: list[_Rows], delta: Array, member: Array, held: Array) -> list[int]:
    """The best move, and those that pay and are the best on their part and contested groups."""
    moves = np.flatnonzero(delta < -1e-9)
    if len(moves) < 2:
        return [int(delta.argmin())]
    moves = moves[np.argsort(delta[moves])]
    wins = ranks(member[moves]) == 0
    for rows in families:
        rows.contested |= (rows.over > 0).any(axis=1)
        groups = np.column_stack([rows.group[moves], rows.group[held[member[moves]]]])
        winner = np.zeros(len(rows.over), dtype=int)
        winner[groups.ravel()[::-1]] = np.repeat(moves, 2)[::-1]
        wins &= ((winner[groups] == moves[:, None]) | ~rows.contested[groups]).all(axis=1)
    return moves[wins].tolist()


def tabu_search(
    pool: Options,
    prices: Array,
    extra: Array,
    allowed: Array,
    start: Array,
    moves: int,
    rng: np.random.Generator,
    should_stop: Callable[[], bool],
    good_enough: float = -np.inf,
    firm: bool = False,
) -> Array | None:
    """The best feasible choice met in `moves` moves among the `allowed` options, if any.

    Each owner is held to its room plus its `extra`. The search ends early at a cost of
    `good_enough`. A `firm` one keeps close to the limits, which suits a short search.
    """
    model, allowed = pool.model, allowed.copy()
    allowed[start] = True
    is_free = pool.runs.total(allowed.astype(int)) > 1
    options = np.flatnonzero(allowed & is_free[pool.runs.part])
    if not len(options):
        return start if np.isfinite(pool.value(start)) else None
    member = (is_free.cumsum() - 1)[pool.runs.part[options]]
    begins = np.searchsorted(member, np.arange(is_free.sum() + 1))
    held, cost = np.searchsorted(options, start[is_free]), pool.cost[options]
    over = pool.load(start) - model.room - extra[model.owner] - 1e-9
    families = [_Rows(b.take(options), member, held, over, prices) for b in pool.blocks]
    for rows in families:
        rows.set_penalties(np.median(np.abs(cost - cost[held][member])) * 2, firm)
    total = pool.cost[start].sum() + model.rent_for(extra)
    tabu_until = np.zeros(len(held), dtype=int)
    tenure = rng.integers(1, 2 + min(_TENURE, len(held) // 3), moves)
    best, best_total = None, np.inf

    for move in range(moves):
        broken = [rows.over > 0 for rows in families]
        if any(mask.any() for mask in broken):
            growth = _REPAIR if best is None else _FIRM_RISE if firm else _RISE
            for rows, mask in zip(families, broken, strict=True):
                rows.penalty[mask] = np.minimum(rows.penalty[mask] * growth, 1e9 * rows.unit)
        else:
            if total < best_total:
                best, best_total = held.copy(), total
                if total <= good_enough:
                    break
            for rows in families:
                rows.penalty = np.maximum(rows.penalty * _FALL, rows.least)
        if move % 64 == 0 and should_stop():
            break

        leaving = cost[held]
        leaving[tabu_until > move] = -np.inf
        delta = cost - leaving.take(member)
        for rows in families:
            delta += rows.effect(held)
        delta[held] = np.inf
        first = int(delta.argmin())
        if delta[first] == np.inf:
            continue
        for enter in _apart(families, delta, member, held) if model.is_scattered else (first,):
            moved = member[enter]
            leave, held[moved] = held[moved], enter
            for rows in families:
                rows.move(leave, enter, slice(begins[moved], begins[moved + 1]))
            total += cost[enter] - cost[leave]
            tabu_until[moved] = move + 1 + tenure[move]

    if best is None:
        return None
    choice = start.copy()
    choice[is_free] = options[best]
    return choice
