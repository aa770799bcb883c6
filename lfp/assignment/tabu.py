"""Tabu search across the fleet limits: it repairs a rounded relaxation, then improves it.

A move gives one part another type. Overrunning a limit is charged at its price plus a penalty
that rises while the limit is broken and falls while all hold, so the search keeps crossing the
boundary, where the good plans are.
"""

from collections.abc import Callable

import numpy as np

from lfp.assignment.model import Assignment
from lfp.assignment.prices import Prices
from lfp.decimals import Array

_TENURE = 8  # a moved part rests for up to this many moves
_REPAIR, _RISE, _FALL = 1.3, 1.05, 0.8  # penalty factors: before a first plan, after, and feasible


def tabu_search(
    whole: Assignment,
    prices: Prices,
    pairs: Array,
    start: Array,
    moves: int,
    rng: np.random.Generator,
    should_stop: Callable[[], bool],
    good_enough: float = -np.inf,
) -> Array | None:
    """The best feasible choice met in `moves` moves among `pairs`, if any.

    Rented types are held to their fleet plus what the relaxation rents. The search ends early
    at a cost of `good_enough`.
    """
    pairs = pairs.copy()
    pairs[whole.parts, start] = True
    free = np.flatnonzero(pairs.sum(axis=1) > 1)
    member, kind = np.nonzero(pairs[free])
    if not len(member):
        return start if np.isfinite(whole.value(start)) else None
    part = free[member]
    extra = np.ceil(prices.extra - 0.05).clip(min=0)
    over = whole.load(start) - whole.fleet - extra[:, None]
    changes_over = float(whole.is_change[whole.parts, start].sum() - whole.max_changes)
    counts_changes = whole.max_changes < len(start)
    total = whole.cost[whole.parts, start].sum() + whole.rent[extra > 0] @ extra[extra > 0]

    cost, is_change = whole.cost[part, kind], whole.is_change[part, kind].astype(float)
    held = np.flatnonzero(kind == start[part])  # for each free part, the pair that it is in
    shift = whole.use[part, kind]  # what entering the pair, or leaving a held one, adds
    shift[held] *= -1
    unit = max(prices.fleet.sum(axis=1).mean(), 1e-3 * whole.spread / len(start), 1e-9)
    least = 0.01 * unit / over.shape[1]
    penalty = np.full(over.shape, 0.3 * unit / over.shape[1])
    change_penalty = 0.1 * max(prices.change, unit)
    tabu_until = np.zeros(len(free), dtype=int)
    tenure = rng.integers(1, 2 + min(_TENURE, len(free) // 3), moves)
    best, best_total = None, np.inf

    for move in range(moves):
        broken = over > 0
        if changes_over <= 0 and not broken.any():
            if total < best_total:
                best, best_total = held.copy(), total
                if total <= good_enough:
                    break
            penalty = np.maximum(penalty * _FALL, least)
            change_penalty = max(change_penalty * _FALL, least)
        else:
            growth = _REPAIR if best is None else _RISE
            penalty[broken] = np.minimum(penalty[broken] * growth, 1e6 * unit)
            if changes_over > 0:
                change_penalty = min(change_penalty * growth, 1e6 * unit)
        if move % 64 == 0 and should_stop():
            break

        weight = prices.fleet + penalty
        after = over.take(kind, axis=0)
        after += shift
        np.maximum(after, 0, out=after)
        effect = np.einsum("pt,pt->p", after, weight.take(kind, axis=0))
        effect -= (weight * over * broken).sum(axis=1).take(kind)
        leaving = effect[held] - cost[held]
        leaving[tabu_until > move] = np.inf
        delta = effect + cost + leaving.take(member)
        if counts_changes:
            more = is_change - is_change[held].take(member)
            delta += (prices.change + change_penalty) * np.maximum(changes_over + more, 0)
        delta[held] = np.inf
        enter = delta.argmin()
        if delta[enter] == np.inf:
            continue

        moved = member[enter]
        leave, held[moved] = held[moved], enter
        for pair in (leave, enter):
            over[kind[pair]] += shift[pair]
            shift[pair] *= -1
        total += cost[enter] - cost[leave]
        changes_over += is_change[enter] - is_change[leave]
        tabu_until[moved] = move + 1 + tenure[move]

    if best is None:
        return None
    choice = start.copy()
    choice[free] = kind[best]
    return choice
