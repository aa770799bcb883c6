"""A plan played through from the raw data, for the checker and the rules' own checks."""

from collections.abc import Iterator
from dataclasses import dataclass, field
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
    part: int | None = field(default=None, repr=False, compare=False)
    periods: Array | None = field(default=None, repr=False, compare=False)  # a mask


class Replay:
    """All is by part and period. A part in a type that it has no packaging for is replayed
    in its first type."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.problem, self.plan, self.instance = problem, plan, problem.instance
        pair = problem.pairs.chosen(plan.choice)
        self.packed, self.pair = pair >= 0, np.where(pair >= 0, pair, problem.pairs.first)
        self.capacity = problem.capacity[self.pair][:, None]
        self.deliveries = Decimals.of(plan.deliveries)
        self.changed = (problem.current >= 0) & (problem.current != plan.choice)

    @cached_property
    def arrived(self) -> Decimals:
        """The pieces so far."""
        return self.problem.so_far(self.deliveries) * self.capacity

    @cached_property
    def stock(self) -> Decimals:
        return self.arrived - self.problem.used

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
        """w: the published count of a round trip."""
        pieces = self.problem.demand * self.problem.lead_time[self.pair][:, None]
        counts = pieces.ceil_over(self.capacity)
        return counts if self.packed.all() else counts * self.packed[:, None]

    @cached_property
    def away(self) -> Array:
        """The containers that left within one round trip, up to the period's end."""
        trip, counts = self.problem.lead_time[self.pair], self.on_the_way.copy()
        if len(parts := np.flatnonzero((trip > Decimals.of(1)) & self.packed)):
            counts[parts] = self._used_within(parts, trip[parts]).ceil_over(self.capacity[parts])
        return counts

    def _used_within(self, parts: Array, trip: Decimals) -> Decimals:
        """The pieces used in the last `trip` periods. Each cycle of a part is a row of its own."""
        problem, horizon, periods = self.problem, self.problem.horizon, self.problem.cycle
        known = problem.demand[parts].reshape(-1, periods)
        if problem.past.units.size:
            known = Decimals.side_by_side([problem.past[parts], known])
        rows, width = known.units.shape
        trip = trip[np.arange(rows) // (rows // len(parts)), None]
        # A trip that reaches back past all that is known first takes whole horizons.
        laps = Decimals.of((trip - Decimals.of(width + 1)).floor_over(Decimals.of(horizon)).clip(0))
        trip -= laps * Decimals.of(horizon)
        back = trip.ceil_over(Decimals.of(1)).astype(int)
        line = Decimals.side_by_side([known[:, np.arange(-back.max(), 0) % horizon], known])
        ends, oldest = line.cumsum(), (np.arange(rows)[:, None], np.arange(-periods, 0) + 1 - back)
        share = trip - Decimals.of(back - 1)  # of the oldest period, that is still away
        pieces = ends[:, -periods:] - ends[oldest] + line[oldest] * share
        if laps.units.any():
            pieces += known[:, :horizon].cumsum()[:, -1:] * laps
        return pieces.reshape(len(parts), -1)

    @cached_property
    def tied_up(self) -> Array:
        """Every container: those that wait, and the loop with the one in use."""
        return self.waiting + np.maximum(self.away, self.in_use)

    @property
    def counted(self) -> Array:
        """What the plant's count holds against the fleet."""
        return self.tied_up if self.problem.counts_all else self.on_the_way

    def periods(self, broken: Array) -> str:
        return listing(dict.fromkeys(self.instance.periods[t] for t in np.flatnonzero(broken)))

    def each_part(self, rule: str, broken: Array, what: str) -> Iterator[Violation]:
        for i in np.flatnonzero(broken.any(axis=1)).tolist():
            part = self.instance.items[i].id
            yield Violation(rule, f"Part {part} {what} in {self.periods(broken[i])}.", i, broken[i])

    def each_choice(self, rule: str, broken: Array, why: str) -> Iterator[Violation]:
        for i in np.flatnonzero(broken).tolist():
            part, kind = self.instance.items[i].id, self.instance.containers[self.plan.choice[i]].id
            yield Violation(rule, f"Part {part} may not use {kind}: {why}.", i)
