"""What a solver is given, and what it gives back."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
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
    def of(cls, rows: Sequence[Row]) -> "Rows":
        return cls(
            np.cumsum([0, *(len(row.columns) for row in rows)]),
            np.concatenate([[], *(row.columns for row in rows)]).astype(int),
            np.concatenate([[], *(row.values for row in rows)]),
            np.array([row.lower for row in rows], dtype=float),
            np.array([row.upper for row in rows], dtype=float),
        )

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

    def activity(self, values: Array) -> Array:
        row_of = np.repeat(np.arange(len(self)), np.diff(self.starts))
        return np.bincount(row_of, self.values * values[self.columns], len(self))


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

    def add_rows(self, rows: Sequence[Row]) -> range:
        """Returns the new rows' indices."""

    def bound_row(self, row: int, lower: float, upper: float) -> None: ...

    def bound_columns(self, columns: Array, lower: Array, upper: Array) -> None: ...

    def relax(self, seconds: float, should_stop: Callable[[], bool]) -> Relaxed: ...

    def solve(self, request: Request) -> Outcome: ...
