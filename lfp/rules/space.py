"""The containers at a station fit its racks and floor."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from lfp.decimals import Array, Decimals
from lfp.errors import listing
from lfp.problem import Problem
from lfp.replay import Replay
from lfp.rules.base import Policy, Rule, ignoring, plus
from lfp.rules.limit import Limit, Overrun, Usage, in_units
from lfp.rules.line_side import opened_and_in_use
from lfp.scenario import Scenario


def space(problem: Problem) -> tuple[Decimals, Array]:
    """Each station's space, and whether it has a limit. A last entry is for parts with none."""
    instance, scenario = problem.instance, problem.scenario
    given = {one.id: one.space for one in instance.stations} | dict(scenario.space)
    sizes = [*map(given.get, instance.station_index), None]
    limited = np.array([size is not None and "space" not in scenario.ignore for size in sizes])
    return Decimals.of([size or 0 for size in sizes]) * Decimals.of(scenario.space_factor), limited


def footprints(problem: Problem) -> Decimals:
    return Decimals.of([kind.footprint for kind in problem.instance.containers])


def _stations(problem: Problem) -> Array:
    return problem.instance.arrays.station % (len(problem.instance.station_index) + 1)


class Space(Rule):
    name, title, subject, unit, has_key = "space", "Space", "Rack space", "units of space", True

    def limit(self, problem: Problem) -> Limit | None:
        sizes, limited = space(problem)
        if not limited.any():
            return None
        footprint, room, rest, unit = in_units(footprints(problem), sizes)
        each = footprint[problem.pairs.kind]
        opened, in_use = opened_and_in_use(problem)
        return Limit(
            _stations(problem)[problem.pairs.part],
            np.repeat(np.where(limited, room, np.inf)[:, None], problem.shape[2], axis=1),
            per_pair=each[:, None] * (in_use - opened),
            per_held=each,
            unit=unit,
            rounded_off=rest[:, None],
        )

    def usage(self, replay: Replay) -> Usage | None:
        problem, footprint = replay.problem, footprints(replay.problem)
        if not replay.instance.station_index or not footprint.units.any():
            return None
        sizes, limited = space(problem)
        taken = Decimals.of(replay.at_line) * footprint[replay.plan.choice][:, None]
        used = taken.add_by(_stations(problem), len(limited))[:-1]
        capacity = sizes[:-1, None] * Decimals(np.ones(problem.shape[2], dtype=np.int64))
        return Usage(list(replay.instance.station_index), used, capacity, limited[:-1])

    def called(self, name: str | None = None) -> str:
        return self.subject if name is None else f"{self.subject} at {name}"

    def broken(self, over: Overrun) -> str:
        return f"Station {over.name} is short of space{over.when}, by up to {over.amount}."

    def lacks(self, over: Overrun) -> str:
        return (
            f"Station {over.name} is {over.amount} short of space: the leanest plan takes "
            f"{over.used} and there is {over.capacity}.{over.detail}"
        )

    def obstacle(self, over: Overrun) -> str:
        return f"there is no room at station {over.name}: {over.amount} too little{over.when}"

    def step(self, problem: Problem, name: str) -> float:
        is_there = _stations(problem)[problem.pairs.part] == problem.instance.station_index[name]
        return (
            float(footprints(problem).floats()[problem.pairs.kind[is_there]].max(initial=0)) or 1.0
        )

    def more(self, problem: Problem, amounts: Mapping[str, float]) -> Scenario:
        (sizes, limited), scenario = space(problem), problem.scenario
        # The factor is worked in, so that what is added is not multiplied by it.
        wider = dict(scenario.space) if scenario.space_factor == 1 else {}
        for name, n in problem.instance.station_index.items():
            if limited[n] and (name in amounts or scenario.space_factor != 1):
                wider[name] = plus(sizes[[n]], amounts.get(name, 0)).item()
        return scenario.replace(space=wider, space_factor=1)

    def lift(self, scenario: Scenario) -> Scenario:
        return ignoring(self.name, scenario)

    def policies(self, problem: Problem, stranded: Array) -> Iterator[Policy]:
        if space(problem)[1].any():
            yield Policy("the space at the stations (space)", [("ignore space", self.lift)])

    def easing(self, overruns: Sequence[Overrun]) -> str:
        return "add " + listing(f"{over.amount} of space at {over.name}" for over in overruns)
