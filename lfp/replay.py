"""A plan played through from the raw data, for the checker and the rules' own checks."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lfp.decimals import Array, Decimals
from lfp.errors import listing
from lfp.plan import Plan
from lfp.problem import Problem

ZERO = Decimals.of(0)


@dataclass(frozen=True)
class Violation:
    rule: str
    message: str


class Replay:
    """All is by part and period. A part in a type that it has no packaging for is replayed
    in its first type."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.problem, self.plan, self.instance = problem, plan, problem.instance
        pair = problem.pairs.chosen(plan.choice)
        self.packed, self.pair = pair >= 0, np.where(pair >= 0, pair, problem.pairs.first)
        self.capacity = problem.capacity[self.pair][:, None]
        self.deliveries = Decimals.of(plan.deliveries)
        self.arrived = self.deliveries.cumsum() * self.capacity
        self.stock = self.arrived - problem.demand.cumsum() + problem.opening[:, None]
        self.changed = (problem.current >= 0) & (problem.current != plan.choice)

    @cached_property
    def waiting(self) -> Array:
        """Full containers at the line, not yet opened."""
        return self.stock.floor_over(self.capacity).clip(min=0)

    @cached_property
    def holding_stock(self) -> Array:
        """The containers with any piece in them at the period's end."""
        return self.stock.ceil_over(self.capacity).clip(min=0)

    @cached_property
    def in_use(self) -> Array:
        """Whether one is being picked from."""
        return (self.problem.demand > ZERO) | (self.holding_stock > self.waiting)

    @cached_property
    def at_line(self) -> Array:
        return self.waiting + self.in_use

    @cached_property
    def on_the_way(self) -> Array:
        """w: the containers that a round trip ties up."""
        pieces = self.problem.demand * self.problem.lead_time[self.pair][:, None]
        return pieces.ceil_over(self.capacity) * self.packed[:, None]

    @cached_property
    def tied_up(self) -> Array:
        """Every container: those that wait, and the loop with the one in use."""
        return self.waiting + np.maximum(self.on_the_way, self.in_use)

    @property
    def counted(self) -> Array:
        """What the plant's count holds against the fleet."""
        return self.tied_up if self.problem.counts_all else self.on_the_way

    def periods(self, broken: Array) -> str:
        return listing(self.instance.periods[t] for t in np.flatnonzero(broken))

    def each_part(self, rule: str, broken: Array, what: str) -> Iterator[Violation]:
        for i in np.flatnonzero(broken.any(axis=1)):
            part = self.instance.items[i].id
            yield Violation(rule, f"Part {part} {what} in {self.periods(broken[i])}.")

    def each_choice(self, rule: str, broken: Array, why: str) -> Iterator[Violation]:
        for i in np.flatnonzero(broken):
            part, kind = self.instance.items[i].id, self.instance.containers[self.plan.choice[i]].id
            yield Violation(rule, f"Part {part} may not use {kind}: {why}.")
