"""The cheapest deliveries, given a price for each period. docs/mathematics.md proves it.

Every array has a row for each pair, and a column for each period.
"""

import numpy as np

from lfp.decimals import Array

_TIE = 1 + 1e-13  # prices this close are equal, and the later period wins


def by_due_date(price: Array, due: Array) -> Array:
    """Each container comes in the cheapest period up to its due date."""
    is_record = price <= np.minimum.accumulate(price, axis=1) * _TIE
    when = np.maximum.accumulate(is_record * np.arange(price.shape[1]), axis=1)
    return _tally(when, np.diff(due, axis=1, prepend=0))


def in_windows(price: Array, due: Array, room: Array) -> Array:
    """The same, when container n may not come before the first period with room for n.

    Round `lag` places the containers whose window opens `lag` periods before their due date.
    """
    pairs, periods = price.shape
    deliveries = np.zeros((pairs, periods))
    due_before, room_before = (np.pad(a[:, :-1], ((0, 0), (1, 0))) for a in (due, room))
    best, when = price.copy(), np.tile(np.arange(periods), (pairs, 1))
    waiting = due[:, -1].sum()
    for lag in range(periods):
        if not waiting:
            break
        first, last = np.s_[:, : periods - lag], np.s_[:, lag:]
        cheaper = price[first] * _TIE < best[last]
        np.copyto(best[last], price[first], where=cheaper)
        np.copyto(when[last], np.arange(periods - lag), where=cheaper)
        count = np.minimum(room[first], due[last]) - np.maximum(
            room_before[first], due_before[last]
        )
        placed = _tally(when[last], count.clip(min=0), periods)
        deliveries += placed
        waiting -= placed.sum()
    return deliveries


def _tally(when: Array, count: Array, periods: int | None = None) -> Array:
    pairs, periods = len(when), periods or when.shape[1]
    slots = when + periods * np.arange(pairs)[:, None]
    return np.bincount(slots.ravel(), count.ravel(), pairs * periods).reshape(pairs, periods)


def leeway(price: Array, deliveries: Array, due: Array, slack: Array) -> tuple[Array, Array]:
    """How far the deliveries so far can fall below, and rise above, those of the cheapest
    schedule, in any schedule that costs at most `slack` more."""
    periods, held = price.shape[1], deliveries.cumsum(axis=1)
    comes = np.where(deliveries > 0, np.arange(periods), -1)
    last = np.maximum.accumulate(comes, axis=1)
    following = np.minimum.accumulate((comes % (periods + 1))[:, ::-1], axis=1)[:, ::-1]
    following = np.pad(following[:, 1:], ((0, 0), (0, 1)), constant_values=periods)
    later = np.full(
        price.shape, np.inf
    )  # the cheapest period that the last container could wait for
    for t in range(periods - 2, -1, -1):
        can_wait = due[:, t] < held[:, t]
        later[can_wait, t] = np.minimum(price[can_wait, t + 1], later[can_wait, t + 1])
    paid = np.pad(price, ((0, 0), (0, 1)))  # the last column stands for "no such delivery"
    down = later - np.take_along_axis(paid, last, axis=1)
    up = np.minimum.accumulate(price, axis=1) - np.take_along_axis(paid, following, axis=1)

    def moves(cost_of_one: Array) -> Array:  # each further container costs no less than the first
        rounding = 1e-12 * np.where(np.isfinite(price), price, 0).max(axis=1, keepdims=True)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            count = slack[:, None] / (cost_of_one - rounding).clip(min=0)
        return np.where(np.isinf(cost_of_one), 0, np.floor(np.nan_to_num(count, nan=np.inf)))

    return moves(down), moves(up)
