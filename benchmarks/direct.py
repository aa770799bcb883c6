"""The direct model in x and F, the deliveries so far, on HiGHS. Only its solve is timed."""

import math
from typing import Any

import numpy as np

import lfp
from benchmarks.measure import timed
from benchmarks.rivals import Reached
from lfp.problem import build
from lfp.reduction import Reduction
from lfp.solvers.base import Program, Request, Rows
from lfp.solvers.highs import Highs


def direct(plant: lfp.Instance, scenario: dict[str, Any], gap: float, seconds: float) -> Reached:
    program, costs = _program(plant, scenario), [math.inf]

    def keep(values: Any) -> None:
        costs.append(program.cost @ values + program.offset)

    spent, outcome = timed(Highs(program).solve, Request(seconds, keep, gap=gap))
    done = outcome.finished or outcome.bound >= min(costs) * (1 - gap)
    return Reached(spent, min(costs), outcome.bound, done)


def _program(plant: lfp.Instance, scenario: dict[str, Any]) -> Program:
    reduction = Reduction(build(plant, lfp.Scenario.from_dict(scenario)))
    problem, pairs = reduction.problem, np.flatnonzero(reduction.usable)
    due, parts = problem.due[pairs], problem.shape[0]
    x = np.broadcast_to(np.arange(len(pairs))[:, None], due.shape)
    held = len(pairs) + np.arange(due.size).reshape(due.shape)
    each = held - len(pairs)

    def rows(lower: Any, upper: Any, *terms: tuple[Any, Any, Any]) -> Rows:
        flat = [[a.ravel() for a in np.broadcast_arrays(*term)] for term in terms]
        row, column, value = map(np.concatenate, zip(*flat, strict=True))
        lower, upper = (a.ravel().astype(float) for a in np.broadcast_arrays(lower, upper))
        return Rows.from_entries(row, column, value.astype(float), lower, upper)

    every = rows(np.ones(parts), 1, (problem.pairs.part[pairs], x[:, 0], 1))
    most = np.where(np.arange(due.shape[1]) == due.shape[1] - 1, 0 * due, np.inf)
    every += rows(0, most, (each, held, 1), (each, x, -due))
    every += rows(0 * due, np.inf, (each, held, 1), (each[:, 1:], held[:, :-1], -1))
    for limit in reduction.limits.values():
        row = np.arange(limit.capacity.size).reshape(limit.capacity.shape)[limit.group[pairs]]
        terms = [] if limit.per_pair is None else [(row, x, limit.per_pair[pairs])]
        if limit.per_held is not None:
            terms.append((row, held, limit.per_held[pairs, None]))
        if limit.per_delivery is not None:
            size = limit.per_delivery[pairs, None]
            terms += [(row, held, size), (row[:, 1:], held[:, :-1], -size)]
        every += rows(-np.inf, limit.capacity, *terms)
    cost = np.append(np.zeros(len(pairs)), -np.diff(reduction.price(pairs), append=0))
    offset = -float(problem.holding @ problem.used.cumsum()[:, -1].floats())
    upper = np.append(np.ones(len(pairs)), np.broadcast_to(due[:, -1:], due.shape))
    return Program(cost, offset, 0 * cost, upper, np.ones(len(cost), dtype=bool), every)
