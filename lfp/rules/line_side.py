"""The containers that a pair ties up, in the linear form that the rules' rows share."""

import numpy as np

from lfp.decimals import Array, Decimals
from lfp.problem import Problem


def opened_and_in_use(problem: Problem) -> tuple[Array, Array]:
    """By pair and period: what to take from the deliveries so far, to leave the full containers
    that wait; and whether one more is being picked from. Neither depends on the schedule."""
    part, capacity = problem.pairs.part, problem.capacity[:, None]
    used = problem.used[part]
    opened = used.ceil_over(capacity)
    problem.countable(-opened[:, :1])  # those that hold the opening stock
    is_partly_empty = opened > used.floor_over(capacity)
    return opened, is_partly_empty | (Decimals.of(0) < problem.demand)[part]


def loop(problem: Problem) -> Array:
    """w: the published count of a round trip, which takes each period's demand for the rule."""
    pieces = problem.demand[problem.pairs.part] * problem.lead_time[:, None]
    return problem.countable(pieces.ceil_over(problem.capacity[:, None]))


def away(problem: Problem) -> Array:
    """The containers that hold the demand of the last r periods. With r = n + f, and S the running
    total of demand, those pieces are  S[t] - S[t - n] + f * d[t - n]."""
    whole = problem.lead_time.floor_over(Decimals.of(1))
    if not (Decimals.of(1) < problem.lead_time).any():
        return loop(problem)
    timeline, horizon = Decimals.side_by_side([problem.past, problem.demand]), problem.horizon
    total, fraction = timeline.cumsum(), problem.lead_time - Decimals.of(whole)
    now = np.arange(problem.past.units.shape[1], timeline.units.shape[1])
    counts = np.empty((len(whole), len(now)))
    for n in np.unique(whole):
        pairs = np.flatnonzero(whole == n)
        part, then = problem.pairs.part[pairs], now - int(n)
        laps = (then // horizon).clip(max=0)  # the timeline's first horizon also came before it
        then -= laps * horizon
        since = total[:, now] - total[:, then]
        if laps.any():
            since -= total[:, [horizon - 1]] * Decimals(laps)
        pieces = since[part]
        if fraction.units[pairs].any():
            pieces += timeline[:, then][part] * fraction[pairs, None]
        counts[pairs] = pieces.ceil_over(problem.capacity[pairs, None])
    return problem.countable(counts)
