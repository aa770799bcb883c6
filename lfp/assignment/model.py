"""Choose one type for each part, at least cost, within the fleet and the limit on changes."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lfp.decimals import Array
from lfp.plan import by_type
from lfp.problem import Problem
from lfp.solvers.base import Program, Row, Rows


@dataclass(frozen=True, eq=False)
class Assignment:
    cost: Array  # by part and type; infinite where the pair is removed
    use: Array  # by part, type and period
    fleet: Array
    rent: Array
    is_change: Array
    max_changes: float

    @classmethod
    def of(cls, problem: Problem, cost: Array) -> "Assignment":
        """Limits that can never bind become finite, so that arithmetic on them is safe."""
        fleet = np.minimum(problem.fleet, problem.tied_up.sum(axis=0))
        changes = min(problem.max_changes, len(cost))
        return cls(cost, problem.tied_up, fleet, problem.rent, problem.is_change, changes)

    @cached_property
    def parts(self) -> Array:
        return np.arange(len(self.cost))

    @cached_property
    def usable(self) -> Array:
        return np.isfinite(self.cost)

    @cached_property
    def for_rent(self) -> Array:
        return np.isfinite(self.rent)

    @cached_property
    def spread(self) -> float:
        """The most that two plans can differ by, rent apart."""
        dearest = np.where(self.usable, self.cost, 0).max(axis=1)
        return float((dearest - self.cost.min(axis=1)).sum())

    @cached_property
    def step(self) -> float:
        """1 if every plan costs a whole number, so that bounds round up; otherwise 0."""
        costs = np.concatenate([self.cost[self.usable], self.rent[self.for_rent]])
        return float((costs == np.rint(costs)).all() and costs.max() < 1e7)

    def load(self, choice: Array) -> Array:
        return by_type(choice, self.use[self.parts, choice], len(self.fleet))

    def extra(self, choice: Array) -> Array:
        """The containers of each type that a choice needs beyond the fleet."""
        return (self.load(choice) - self.fleet).max(axis=1).clip(min=0)

    def value(self, choice: Array) -> float:
        """The cost with rent; infinite if the choice is infeasible."""
        if self.is_change[self.parts, choice].sum() > self.max_changes:
            return math.inf
        extra = self.extra(choice)
        rent = self.rent[extra > 0] @ extra[extra > 0]
        return float(self.cost[self.parts, choice].sum() + rent)


class Core:
    """The assignment problem on some of its pairs. A part with just one of them is fixed.

    Columns: the free pairs, then the extra containers of each type. Rows: one type for each free
    part, the fleet rows that can still bind, then the limit on changes. With an `elastic` price,
    every limit can be overrun at that price, so the core always has a solution.
    """

    def __init__(self, whole: Assignment, pairs: Array, elastic: float | None = None) -> None:
        types, periods = whole.fleet.shape
        free = pairs.sum(axis=1) > 1
        self.whole, self.fixed = whole, pairs.argmax(axis=1)
        self.part, self.kind = np.nonzero(pairs & free[:, None])
        count, settled = len(self.part), np.flatnonzero(~free)
        settled_pairs = settled, self.fixed[settled]

        starts = np.concatenate([[0], pairs[free].sum(axis=1).cumsum()])
        ones = np.ones(free.sum())
        one_type = Rows(starts, np.arange(count), np.ones(count), ones, ones)

        room = whole.fleet - by_type(self.fixed[settled], whole.use[settled_pairs], types)
        self.binds, limits = np.zeros((types, periods), dtype=bool), []
        for k in range(types):
            members = np.flatnonzero(self.kind == k)
            use = whole.use[self.part[members], k]
            self.binds[k] = use.sum(axis=0) > room[k]
            columns = np.append(members, count + k)
            for t in np.flatnonzero(self.binds[k]):
                values = np.append(use[:, t], -1.0)
                limits.append(Row(columns[values != 0], values[values != 0], upper=room[k, t]))
        changing = np.append(np.flatnonzero(whole.is_change[self.part, self.kind]), count + types)
        changes_left = whole.max_changes - whole.is_change[settled_pairs].sum()
        limits.append(Row(changing, np.append(np.ones(len(changing) - 1), -1), upper=changes_left))

        # Costs count from each part's cheapest pair, which keeps the coefficients small.
        floor = np.where(pairs, whole.cost, np.inf).min(axis=1)
        pair_cost = whole.cost[self.part, self.kind] - floor[self.part]
        overrun = np.append(whole.rent, np.inf)
        overrun[np.isinf(overrun)] = np.inf if elastic is None else elastic
        can_overrun = np.isfinite(overrun)
        self.program = Program(
            cost=np.concatenate([pair_cost, np.where(can_overrun, overrun, 0)]),
            offset=float(floor.sum()),
            lower=np.zeros(count + types + 1),
            upper=np.concatenate([np.ones(count), np.where(can_overrun, np.inf, 0)]),
            integer=np.ones(count + types + 1, dtype=bool),
            rows=one_type + Rows.of(limits),
        )

    def choice(self, values: Array) -> Array:
        """Each free part takes the type with its largest value."""
        weight = np.full(self.whole.cost.shape, -1.0)
        weight[self.whole.parts, self.fixed] = -0.5
        weight[self.part, self.kind] = values[: len(self.part)]
        return weight.argmax(axis=1)

    def values(self, choice: Array) -> Array:
        return np.concatenate([choice[self.part] == self.kind, self.whole.extra(choice), [0]])

    def extra(self, values: Array) -> Array:
        return values[len(self.part) : -1]

    def prices(self, duals: Array) -> tuple[Array, float]:
        """The prices of the fleet rows and of a change."""
        prices, fleet = (-duals).clip(min=0), np.zeros(self.binds.shape)
        fleet[self.binds] = prices[len(prices) - 1 - self.binds.sum() : -1]
        return fleet, float(prices[-1])
