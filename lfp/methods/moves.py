"""GRASP's local search: shift one part to another type, or swap the types of two."""

from collections.abc import Callable, Iterator

import numpy as np

from lfp.assignment.options import Options
from lfp.decimals import Array

_GAIN = 1e-9  # the least that counts
_SWAP_BLOCK = 100_000  # swaps that are looked at in one go


def improve(pool: Options, choice: Array, should_stop: Callable[[], bool]) -> Array:
    """Make the best shift, or else the best swap, until no move helps."""
    model, choice = pool.model, choice.copy()
    while not should_stop():
        load, held = pool.load(choice), choice[pool.runs.part]
        extra = model.extra(load)
        room = model.room + extra[model.owner] - load + 1e-9
        delta = pool.cost - pool.cost[held]
        unspent = model.budget - model.rent_for(extra)
        entering = _best_shift(pool, held, delta, room, unspent)
        if not len(entering):
            entering = _best_swap(pool, held, delta, room, should_stop)
        if not len(entering):
            break
        choice[pool.runs.part[entering]] = entering
    return choice


def _shortages(
    pool: Options, room: Array, entering: Array, leaving: list[Array], beside: Array | None = None
) -> Iterator[tuple[Array, Array]]:
    """For each family: the most by which each entering option overruns its rows, and their owner.

    The options `leaving` give room, and the one `beside` it takes some, where they share its rows.
    """
    for block in pool.blocks:
        group = block.group[entering]
        short = block.use[entering] - room[block.rows][group]
        for sign, others in ((-1, leaving), (1, [] if beside is None else [beside])):
            for other in others:
                if len(same := np.flatnonzero(block.group[other] == group)):
                    short[same] += sign * block.use[other[same]]
        yield short.max(axis=1), pool.model.owner[block.rows[group, 0]]


def _best_shift(pool: Options, held: Array, delta: Array, room: Array, unspent: float) -> Array:
    entering = np.flatnonzero(delta < -_GAIN)
    rent = np.zeros(len(entering))
    for short, owner in _shortages(pool, room, entering, [held[entering]]):
        rent += np.where(short > 0, pool.model.rent[owner], 0) * np.ceil(short)
    gain = np.where(rent <= unspent, -delta[entering] - rent, 0)
    return entering[[gain.argmax()]] if gain.max(initial=0) > _GAIN else entering[:0]


def _best_swap(
    pool: Options, held: Array, delta: Array, room: Array, should_stop: Callable[[], bool]
) -> Array:
    """One part wants a type that is full; another leaves it, for the type of the first."""
    kind, types, count = pool.kind, pool.model.reduction.pairs.types, len(pool)
    wanting = np.flatnonzero((delta < -_GAIN) & (kind != kind[held]))
    # Sorted by its types and then its cost, the partners that pay lie in one stretch.
    by_cost = np.argsort(delta, kind="stable")
    keys = (kind[held] * types + kind)[by_cost] * count + np.arange(count)
    order = np.argsort(keys)
    keys, partners = keys[order], by_cost[order]
    key = (kind * types + kind[held])[wanting] * count
    first = np.searchsorted(keys, key)
    paying = np.searchsorted(delta[by_cost], -delta[wanting] - _GAIN)
    sizes = np.searchsorted(keys, key + paying) - first
    batch = sizes.cumsum() // _SWAP_BLOCK
    for some in np.split(np.arange(len(wanting)), np.flatnonzero(np.diff(batch)) + 1):
        size = sizes[some]
        a = np.repeat(wanting[some], size)
        b = partners[np.repeat(first[some] - size.cumsum() + size, size) + np.arange(len(a))]
        for _ in range(2):  # each of the two must fit
            fits = np.ones(len(a), dtype=bool)
            for short, _ in _shortages(pool, room, a, [held[a], held[b]], beside=b):
                fits &= short <= 0
            a, b = b[fits], a[fits]
        if len(a):
            best = (delta[a] + delta[b]).argmin()
            return np.array([a[best], b[best]])
        if should_stop():
            break
    return wanting[:0]
