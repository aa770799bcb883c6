"""What can be proven of a program by arithmetic alone, with its rounding allowed for."""

import math
from dataclasses import dataclass

import numpy as np

from lfp.decimals import Array
from lfp.solvers.base import Program, Row, Rows

ROUNDING = 1e-14  # of the terms of a sum: far more than floats lose in one
_ROUNDS = 12


@dataclass(frozen=True, eq=False)
class Box:
    lower: Array
    upper: Array


def least(weights: Array, lower: Array, upper: Array) -> Array:
    """The least that each `weight * x` can be."""
    return weights * np.where(weights > 0, lower, np.where(weights < 0, upper, 0))


def cheapest(program: Program) -> float:
    """A bound from the columns' own limits."""
    terms = least(program.cost, program.lower, program.upper)
    return float(program.offset + terms.sum() - ROUNDING * np.abs(terms).sum())


def implied(program: Program, ceiling: float) -> Box | None:
    """Where every solution that costs at most `ceiling` lies. None if there is no such solution."""
    priced = np.flatnonzero(program.cost)
    budget = ceiling - program.offset + ROUNDING * abs(program.offset)
    rows = program.rows + Rows.of([Row(priced, program.cost[priced], upper=budget)])
    # Each side of a row becomes a row of its own, of the form `values @ x <= limit`.
    limit = np.concatenate([rows.upper, -rows.lower])
    row = np.concatenate([rows.row_of, rows.row_of + len(rows)])
    column, value = np.tile(rows.columns, 2), np.concatenate([rows.values, -rows.values])
    counts = np.isfinite(limit[row]) & (value != 0)
    row, column, value = row[counts], column[counts], value[counts]
    lower, upper = program.lower.astype(float), program.upper.astype(float)
    for _ in range(_ROUNDS):
        terms = least(value, lower[column], upper[column])
        endless = np.isinf(terms)
        terms[endless] = 0
        endless_terms = np.bincount(row, endless, len(limit))
        size = np.bincount(row, np.abs(terms), len(limit)) + np.abs(limit)
        slack = limit - np.bincount(row, terms, len(limit)) + ROUNDING * size
        if (slack[endless_terms == 0] < 0).any():
            return None
        edge, holds = (slack[row] + terms) / value, endless_terms[row] == endless
        before = Box(lower.copy(), upper.copy())
        np.minimum.at(upper, column[holds & (value > 0)], edge[holds & (value > 0)])
        np.maximum.at(lower, column[holds & (value < 0)], edge[holds & (value < 0)])
        lower = np.where(program.integer, np.ceil(lower), lower)
        upper = np.where(program.integer, np.floor(upper), upper)
        if (lower > upper).any():
            return None
        if np.allclose(lower, before.lower, atol=0) and np.allclose(upper, before.upper, atol=0):
            break
    return Box(lower, upper)


def dual_bound(program: Program, duals: Array, ceiling: float) -> float:
    """The Lagrangian bound, capped at `ceiling`. It holds for any duals, however inexact."""
    if (box := implied(program, ceiling)) is None:
        return ceiling
    rows, columns = program.rows, len(program.cost)
    duals = np.where(np.isfinite(least(duals, rows.lower, rows.upper)), duals, 0)
    best = -math.inf
    for prices in (duals, 0 * duals):
        charges = rows.values * prices[rows.row_of]
        reduced = program.cost - np.bincount(rows.columns, charges, columns)
        error = ROUNDING * np.bincount(rows.columns, np.abs(charges), columns)
        either = [least(reduced + sign * error, box.lower, box.upper) for sign in (-1, 1)]
        terms = np.concatenate(
            [[program.offset], least(prices, rows.lower, rows.upper), np.minimum(*either)]
        )
        best = max(best, float(terms.sum() - ROUNDING * np.abs(terms).sum()))
    return min(best, ceiling)


def value_if_sound(program: Program, values: Array) -> float:
    """The cost of a solution once it is rounded; infinite if it held only by a tolerance."""
    rows = program.rows
    x = np.where(program.integer, np.rint(values), values).clip(program.lower, program.upper)
    terms = rows.values * x[rows.columns]
    activity = rows.sums(terms)
    # Rounding does not mend a continuous column, so its rows keep some of the solver's error.
    is_mixed = rows.sums(~program.integer[rows.columns]) > 0
    allowed = np.where(is_mixed, 1e-9, ROUNDING) * rows.sums(np.abs(terms))
    allowed += 1e-12 * is_mixed * rows.extremes[1]
    if (activity < rows.lower - allowed).any() or (activity > rows.upper + allowed).any():
        return math.inf
    return float(program.cost @ x + program.offset)
