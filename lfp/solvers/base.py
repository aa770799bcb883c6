"""What a solver is given, and what it gives back."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from lfp.decimals import Array


class SolverError(RuntimeError):
    """The solver gave up, for a reason other than time."""


@dataclass(frozen=True, eq=False)
class Row:
    columns: Array
    values: Array
    lower: float = -math.inf
    upper: float = math.inf


@dataclass(frozen=True, eq=False)
class Rows:
    """Many rows, in compressed sparse form."""

    starts: Array
    columns: Array
    values: Array
    lower: Array
    upper: Array

    @classmethod
    def of(cls, rows: "Sequence[Row] | Rows") -> "Rows":
        if isinstance(rows, Rows):
            return rows
        return cls(
            np.cumsum([0, *(len(row.columns) for row in rows)]),
            np.concatenate([[], *(row.columns for row in rows)]).astype(int),
            np.concatenate([[], *(row.values for row in rows)]),
            np.array([row.lower for row in rows], dtype=float),
            np.array([row.upper for row in rows], dtype=float),
        )

    @classmethod
    def from_entries(
        cls, row: Array, column: Array, value: Array, lower: Array, upper: Array
    ) -> "Rows":
        """From coefficients in any order. Those in one place are added, and zeros are left out."""
        row, column = np.asarray(row, dtype=np.int64), np.asarray(column, dtype=np.int64)
        place = row * (column.max(initial=0) + 1) + column
        order = np.argsort(place, kind="stable")
        firsts = np.flatnonzero(np.diff(place[order], prepend=-1))
        sums = np.add.reduceat(np.asarray(value, dtype=float)[order], firsts)
        kept = order[firsts[sums != 0]]
        starts = np.searchsorted(row[kept], np.arange(len(lower) + 1))
        limits = np.array(lower, dtype=float), np.array(upper, dtype=float)
        return cls(starts, column[kept], sums[sums != 0], *limits)

    def __len__(self) -> int:
        return len(self.lower)

    def __add__(self, other: "Rows") -> "Rows":
        return Rows(
            np.concatenate([self.starts, other.starts[1:] + self.starts[-1]]),
            np.concatenate([self.columns, other.columns]),
            np.concatenate([self.values, other.values]),
            np.concatenate([self.lower, other.lower]),
            np.concatenate([self.upper, other.upper]),
        )

    @cached_property
    def row_of(self) -> Array:
        """The row of each coefficient."""
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    def sums(self, terms: Array) -> Array:
        """Row by row, of one term for each coefficient."""
        return np.bincount(self.row_of, terms, len(self)).astype(float)

    def activity(self, values: Array) -> Array:
        return self.sums(self.values * values[self.columns])

    @cached_property
    def extremes(self) -> tuple[Array, Array]:
        """Each row's least coefficient and its largest number, limits included, in size."""
        smallest, largest = np.full(len(self), np.inf), np.zeros(len(self))
        sizes = np.abs(self.values)
        np.minimum.at(smallest, self.row_of, np.where(sizes > 0, sizes, np.inf))
        np.maximum.at(largest, self.row_of, sizes)
        for limit in (self.lower, self.upper):
            np.maximum(largest, np.abs(limit), out=largest, where=np.isfinite(limit))
        return smallest, largest


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise `cost @ x + offset`."""

    cost: Array
    offset: float
    lower: Array
    upper: Array
    integer: Array
    rows: Rows

    def cost_scale(self) -> float:
        """A power of two that brings the costs to where absolute tolerances do no harm."""
        largest = np.abs(self.cost).max(initial=0) or 1.0
        return 2.0 ** round(math.log2(np.clip(largest, 2**17, 2**24) / largest))


@dataclass(frozen=True, eq=False)
class Relaxed:
    """`objective` is +inf if the relaxation is infeasible, and -inf if time ran out."""

    objective: float
    values: Array
    duals: Array

    @classmethod
    def unsolved(cls, infeasible: bool) -> "Relaxed":
        return cls(math.inf if infeasible else -math.inf, np.empty(0), np.empty(0))


@dataclass(frozen=True, eq=False)
class Request:
    """One tree search. Bounds hold for the model as it stands, and never exceed `cutoff`."""

    seconds: float
    on_solution: Callable[[Array], object]
    on_bound: Callable[[float], object] = lambda bound: None
    should_stop: Callable[[], bool] = lambda: False
    start: Array | None = None
    cutoff: float = math.inf  # only what is cheaper than this is of interest
    prove_only: bool = False  # the caller has good plans: spend no time on heuristics
    separate: Callable[[Array], Sequence[Row]] | None = None  # cuts, where nodes can take them
    gap: float = 0.0  # a relative gap at which the search may stop, unfinished
    nodes: int | None = None  # the most nodes to search; GLPK has no such limit


@dataclass(frozen=True)
class Outcome:
    finished: bool  # the whole tree was searched
    bound: float


class Solver(Protocol):
    """A model that stays alive, to be changed and solved again."""

    def add_rows(self, rows: Sequence[Row] | Rows) -> range:
        """Returns the new rows' indices."""

    def bound_row(self, row: int, lower: float, upper: float) -> None: ...

    def bound_columns(self, columns: Array, lower: Array, upper: Array) -> None: ...

    def relax(self, seconds: float, should_stop: Callable[[], bool]) -> Relaxed: ...

    def solve(self, request: Request) -> Outcome: ...


def relax_if_able(solver: Solver, seconds: float, should_stop: Callable[[], bool]) -> Relaxed:
    """For callers that take only prices from it, and can go on without them."""
    try:
        return solver.relax(seconds, should_stop)
    except SolverError:
        return Relaxed.unsolved(infeasible=False)
