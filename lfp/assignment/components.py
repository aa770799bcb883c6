"""Solves the unconnected parts of a program apart. Together, their trees would multiply."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from lfp.decimals import Array
from lfp.solvers.base import Outcome, Program, Request, Rows, Solver

_BATCH = 40  # columns: components smaller than this share a call to the solver


def components(rows: Rows, columns: int) -> Array:
    """For each column, the least column that rows connect it to."""
    label = np.arange(columns)
    while True:
        least = np.full(len(rows), columns)
        np.minimum.at(least, rows.row_of, label[rows.columns])
        joined = label.copy()
        np.minimum.at(joined, label[rows.columns], least[rows.row_of])
        while (joined[joined] != joined).any():
            joined = joined[joined]
        if (joined == label).all():
            return label
        label = joined


def solve_apart(load: Callable[[Program], Solver], program: Program, request: Request) -> Outcome:
    """As one call of a solver would. The smallest go first, and the largest has the last word."""
    rows, deadline = program.rows, time.perf_counter() + request.seconds
    is_empty = np.diff(rows.starts) == 0
    if (is_empty & ((rows.upper < 0) | (rows.lower > 0))).any():
        return Outcome(True, math.inf)
    batches = _batches(components(rows, len(program.cost)))
    has_start = request.start is not None
    values = np.zeros(len(program.cost)) if request.start is None else request.start.copy()
    floors = np.minimum(program.cost * program.lower, program.cost * program.upper)
    bounds, finished = [float(floors[columns].sum()) for columns in batches], True
    for n, columns in enumerate(batches):
        is_last, found = n == len(batches) - 1, list[bool]()
        if has_start and program.cost[columns] @ values[columns] <= bounds[n]:
            continue

        def on_solution(some: Array, columns: Array = columns, is_last: bool = is_last) -> None:
            found.append(True)  # noqa: B023
            values[columns] = some
            if is_last:
                request.on_solution(values)

        others = program.offset + math.fsum(bounds) - bounds[n]
        left = max(0.0, deadline - time.perf_counter())
        share = len(columns) / sum(map(len, batches[n:]))
        outcome = load(part_of(program, columns)).solve(
            replace(
                request,
                seconds=left * (1 if is_last else max(share, 0.3)),
                on_solution=on_solution,
                on_bound=lambda bound, others=others: request.on_bound(bound + others),  # type: ignore[misc]
                start=values[columns] if has_start else None,
            )
        )
        bounds[n], finished = max(bounds[n], outcome.bound), finished and outcome.finished
        if not found and not has_start:
            return Outcome(bounds[n] == math.inf, program.offset + math.fsum(bounds))
        if request.should_stop() and not is_last:
            finished = False
            if not has_start:
                return Outcome(False, program.offset + math.fsum(bounds))
            break
    request.on_solution(values)
    return Outcome(finished, program.offset + math.fsum(bounds))


def _batches(label: Array) -> list[Array]:
    size = np.bincount(label)[label] if len(label) else label
    order = np.lexsort((label, size))
    ends, batches, first = np.flatnonzero(np.diff(label[order], append=-1)) + 1, [], 0
    for end in ends.tolist():
        if end - first >= _BATCH or end == len(order):
            batches.append(np.sort(order[first:end]))
            first = end
    return batches


def part_of(program: Program, columns: Array) -> Program:
    rows, number = program.rows, np.full(len(program.cost), -1)
    number[columns] = np.arange(len(columns))
    mine = number[rows.columns] >= 0
    counts = np.bincount(rows.row_of[mine], minlength=len(rows))
    kept = counts > 0
    return Program(
        program.cost[columns],
        0.0,
        program.lower[columns],
        program.upper[columns],
        program.integer[columns],
        Rows(
            np.append(0, counts[kept].cumsum()),
            number[rows.columns[mine]],
            rows.values[mine],
            rows.lower[kept],
            rows.upper[kept],
        ),
    )
