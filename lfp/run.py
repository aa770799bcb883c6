"""The run that containers must last for: the horizon as given, then draws of it.

It is data, which the planners and the checker share. They take it a stretch at a time, as a
`Problem` of its own, so every rule holds in it without knowing of it.
"""

import copy
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from lfp.decimals import Array, Decimals
from lfp.errors import InputError
from lfp.instance import Arrays, Instance
from lfp.noise import Noise, draws
from lfp.problem import Problem
from lfp.scenario import BY_PERIOD, LongRun

T = TypeVar("T")
RISK, PLANNED, FRESH, FITTED = range(4)  # the streams of draws
_MOST_CELLS = 100_000_000  # parts x periods
_STRETCH_CELLS = 100_000  # few enough to stay in the processor's cache
_KEPT_CELLS, _KEPT = 3_000_000, 4
_kept: WeakKeyDictionary[Arrays, dict[Hashable, Any]] = WeakKeyDictionary()


def remembered(instance: Instance, key: Hashable, make: Callable[[], T]) -> T:
    """What was last made under this key for this plant, while that is among its last few."""
    known = _kept.setdefault(instance.arrays, {})
    if (found := known.pop(key, None)) is None:
        found = make()
    known[key] = found
    for old in list(known)[:-_KEPT]:
        known.pop(old, None)
    return found


class DemandRun:
    def __init__(self, problem: Problem, periods: int | None = None, stream: int = PLANNED) -> None:
        settings = problem.scenario.long_run or LongRun()
        self.problem, self.stream, self.horizon = problem, stream, problem.shape[2]
        self.noise = Noise.of(problem.instance, settings)
        self.periods = max(periods or settings.periods, self.horizon)
        if (parts := problem.shape[0]) * settings.periods > _MOST_CELLS:
            raise InputError(
                f"long_run.periods: {settings.periods:,} is too many for {parts:,} parts. "
                f"Use {_MOST_CELLS // parts:,} or fewer."
            )

    @cached_property
    def demand(self) -> Decimals:
        problem, scenario = self.problem, self.problem.scenario
        if problem.shape[0] * self.periods > _KEPT_CELLS:
            return self._drawn()
        key = (
            scenario.demand_factor,
            (*scenario.build_factor.items(),),
            self.noise,
            self.periods,
            self.stream,
        )
        return remembered(problem.instance, key, self._drawn)

    def _drawn(self) -> Decimals:
        given, horizon = self.problem.demand, self.horizon
        later, batch = (self.periods - 1) // horizon, self._horizons(self.problem.shape[0])
        run, done = given, horizon
        for drawn in draws(self.problem, self.noise, later, batch, self.stream):
            if run is given:  # in the draws' own places: a third may have sixteen
                units = np.empty((len(given.units), horizon * (later + 1)), drawn.units.dtype)
                units[:, :horizon] = given.rounded_down(drawn.places).units
                run = Decimals(units, drawn.places)
            run.units[:, done : (done := done + drawn.units.shape[1])] = drawn.units
        return run[:, : self.periods]

    def _horizons(self, rows: int) -> int:
        return max(_STRETCH_CELLS // (rows * self.horizon), -(-32 // self.horizon))

    def spans(self, rows: int) -> Iterator[tuple[int, int]]:
        """Stretches of whole horizons, for arrays of so many rows. The last takes what is left."""
        step = self._horizons(rows) * self.horizon
        starts = list(range(0, max(self.periods - self.horizon, 1), step))
        return zip(starts, [*starts[1:], self.periods], strict=True)

    def stretch(self, start: int, end: int, opening: Decimals) -> Problem:
        """These periods, after those before them. Before the run comes the horizon as given."""
        longest = int(np.ceil(self.problem.lead_time.floats().max()))
        before = np.arange(max(start - longest, -self.horizon), start)
        past = self.demand[:, np.where(before < 0, before + self.horizon, before)]
        return repeated(self.problem, self.demand[:, start:end], start, opening=opening, past=past)


def repeated(problem: Problem, demand: Decimals, start: int = 0, **given: object) -> Problem:
    """The problem under this demand. All else that goes by period repeats, from period `start`.

    `given` replaces what the problem would work out, such as its `opening` stock.
    """
    instance, scenario = copy.copy(problem.instance), copy.copy(problem.scenario)
    phase = (start + np.arange(demand.units.shape[1])) % problem.shape[2]

    def again(value: Any) -> Any:
        if not isinstance(value, tuple):
            return value
        first = start % len(value)
        return (value * (len(phase) // len(value) + 2))[first : first + len(phase)]

    was = problem.instance.arrays
    fleet, trip_cost = was.fleet[:, phase], was.trip_cost[:, phase]
    vars(instance).update(
        periods=again(instance.periods),
        arrays=replace(was, demand=demand, fleet=fleet, trip_cost=trip_cost),
    )
    vars(scenario).update({key: again(getattr(scenario, key)) for key in BY_PERIOD}, long_run=None)
    longer = replace(problem, instance=instance, scenario=scenario)
    same = {name: getattr(problem, name) for name in ("lead_time", "opening", "safety", "horizon")}
    vars(longer).update(same, demand=demand, owned=problem.owned[:, phase], **given)
    return longer


def by_period(values: Array, start: int, periods: int) -> Array:
    """Columns for a stretch, from a rule that may have given only those of one horizon."""
    if values.shape[1] == periods:
        return values
    return values[:, (start + np.arange(periods)) % values.shape[1]]
