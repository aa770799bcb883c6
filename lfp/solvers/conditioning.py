"""How far apart a program's numbers are, and the same program with them brought together."""

from dataclasses import dataclass, replace

import numpy as np

from lfp.decimals import Array
from lfp.solvers.base import Program, Rows
from lfp.solvers.safe_bounds import ROUNDING, Box, least

SPAN = 1e6  # the widest row on which the solvers' proofs are believed
_SMALLEST, _LARGEST = 1e-3, 1e8  # the numbers in a row that suit an absolute tolerance
_OFFSET = 1e9  # times the largest cost


@dataclass(frozen=True, eq=False)
class Conditioned:
    """A program in the columns `(x - origin) / unit`, whose rows were multiplied by `weight`."""

    program: Program
    origin: Array
    unit: Array
    weight: Array
    offset: float  # the part of the cost that is kept from the solver

    def outer(self, values: Array) -> Array:
        return self.origin + self.unit * values

    def inner(self, values: Array) -> Array:
        return (values - self.origin) / self.unit


def span(rows: Rows) -> float:
    """The most that any row's largest number, its limits included, is of its least coefficient."""
    smallest, largest = rows.extremes
    return float((largest / smallest).max(initial=1))


def is_tame(program: Program) -> bool:
    """Whether a solver can take its rows as they are."""
    smallest, largest = program.rows.extremes
    dearest = np.abs(program.cost).max(initial=0) or 1
    return bool(
        span(program.rows) <= SPAN
        and smallest.min(initial=1) >= _SMALLEST
        and largest.max(initial=1) <= _LARGEST
        and abs(program.offset) <= _OFFSET * dearest
    )


def condition(program: Program, box: Box) -> Conditioned:
    """The program inside a box. It keeps every solution there, and every column and row number."""
    whole = program.integer
    lower, upper = (
        np.where(whole, box.lower, program.lower),
        np.where(whole, box.upper, program.upper),
    )
    origin = np.where(np.isfinite(lower), lower, 0)
    lower, upper = lower - origin, upper - origin
    rows = _shifted(program.rows, origin, is_free=lower < upper)
    rows = _tightened(rows, lower, upper, whole)
    unit = _units(rows, whole)
    rows = replace(rows, values=rows.values * unit[rows.columns])
    smallest, largest = rows.extremes
    weight = _power_of_two(1 / np.where(largest > 0, np.maximum(smallest, largest / _LARGEST), 1))
    rows = replace(
        rows,
        values=rows.values * weight[rows.row_of],
        lower=rows.lower * weight,
        upper=rows.upper * weight,
    )
    cost = program.cost * unit * (lower < upper)
    offset, most = float(program.offset + program.cost @ origin), _OFFSET * abs(cost).max(initial=0)
    shown = min(max(offset, -most), most)
    inner = Program(cost, shown, lower / unit, upper / unit, whole, rows)
    return Conditioned(inner, origin, unit, weight, offset - shown)


def _power_of_two(numbers: Array) -> Array:
    """Scaling by one loses nothing."""
    return np.exp2(np.ceil(np.log2(numbers)))


def _only(rows: Rows, kept: Array) -> Rows:
    starts = np.append(0, np.cumsum(kept))[rows.starts]
    return Rows(starts, rows.columns[kept], rows.values[kept], rows.lower, rows.upper)


def _shifted(rows: Rows, origin: Array, is_free: Array) -> Rows:
    """Count each column from its origin, which takes the fixed ones out."""
    terms = rows.values * origin[rows.columns]
    moved, margin = rows.sums(terms), ROUNDING * rows.sums(np.abs(terms))
    rows = replace(rows, lower=rows.lower - moved - margin, upper=rows.upper - moved + margin)
    return _only(rows, is_free[rows.columns] & (rows.values != 0))


def _tightened(rows: Rows, lower: Array, upper: Array, whole: Array) -> Rows:
    """Drop the limits that cannot bind, and cut down each coefficient that is larger than needed.

    If a row can exceed its limit by at most e, then one step of a whole column with a larger
    coefficient already settles it. So that coefficient can be e: a big M becomes the true one.
    """
    low, high = lower[rows.columns], upper[rows.columns]
    is_empty = np.diff(rows.starts) == 0
    above = -rows.sums(least(-rows.values, low, high)) - np.nan_to_num(rows.upper)
    below = np.nan_to_num(rows.lower) - rows.sums(least(rows.values, low, high))
    has_top = (above > 0) & np.isfinite(rows.upper) & ~is_empty
    has_bottom = (below > 0) & np.isfinite(rows.lower) & ~is_empty
    top, bottom = np.where(has_top, rows.upper, np.inf), np.where(has_bottom, rows.lower, -np.inf)

    one_sided, sign = has_top != has_bottom, np.where(has_top, 1, -1)
    limit = np.where(one_sided, np.where(has_top, top, bottom), 0)
    excess = np.where(one_sided, np.where(has_top, above, below), np.inf)
    enough = _power_of_two(excess * (1 + ROUNDING) + 2 * ROUNDING * np.abs(limit))[rows.row_of]
    is_cut = whole[rows.columns] & (np.abs(rows.values) > enough)
    values = np.where(is_cut, np.copysign(enough, rows.values), rows.values)
    taken = rows.sums((rows.values - values) * np.where(is_cut, _pressing(rows, sign, high), 0))
    taken *= 1 - ROUNDING
    rows = Rows(rows.starts, rows.columns, values, bottom - taken, top - taken)
    return _only(rows, (has_top | has_bottom)[rows.row_of])


def _pressing(rows: Rows, sign: Array, high: Array) -> Array:
    """The end of each column's range at which it presses hardest on its row's limit."""
    return np.where(rows.values * sign[rows.row_of] > 0, high, 0)


def _units(rows: Rows, whole: Array) -> Array:
    """For a continuous column, the unit that makes it weigh like the whole ones in its rows."""
    size, is_whole = np.log2(np.abs(rows.values)), whole[rows.columns]
    neighbours = rows.sums(is_whole)[rows.row_of]
    total = rows.sums(size * is_whole)[rows.row_of] - size * neighbours
    count = np.bincount(rows.columns, neighbours, len(whole)).clip(min=1)
    return np.where(
        whole, 1, np.exp2(np.rint(np.bincount(rows.columns, total, len(whole)) / count))
    )
