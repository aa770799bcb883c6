"""The containers at the line, in the linear form that the fleet's and the stations' rows share."""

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
