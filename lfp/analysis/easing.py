"""The limits that parts share, each in its own unit: how large they are, and how to move them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lfp import limits
from lfp.analysis.effort import Rows
from lfp.analysis.objectives import amount
from lfp.decimals import Array
from lfp.instance import Instance
from lfp.problem import owned_fleet, with_extra
from lfp.scenario import Scenario
from lfp.solve import check

WHOLE_PLANT = ("max_trips", "max_load", "max_changes")


@dataclass(frozen=True)
class Limit:
    """`rule` is a scenario key. `name` is its container, station or part, if it has one."""

    rule: str
    name: str | None = None

    @property
    def is_whole(self) -> bool:
        return self.rule in ("fleet", "max_trips", "max_changes")


def station_space(instance: Instance, scenario: Scenario) -> dict[str, float]:
    """The stations whose space is limited under the scenario."""
    if "space" in scenario.ignore:
        return {}
    given = {one.id: one.space for one in instance.stations if one.space is not None}
    factor = scenario.space_factor
    return {name: _tidy(space * factor) for name, space in (given | scenario.space).items()}


def capacities(instance: Instance, scenario: Scenario) -> dict[Limit, Array]:
    """Each limit in force: one number, or one for each period."""
    found: dict[Limit, Array] = {}
    if scenario.enforce_fleet:
        fleets = zip(instance.type_index, owned_fleet(instance, scenario), strict=True)
        found |= {Limit("fleet", name): fleet for name, fleet in fleets}
    for name, space in station_space(instance, scenario).items():
        found[Limit("space", name)] = np.array(space)
    for rule in WHOLE_PLANT:
        if (most := getattr(scenario, rule)) is not None:
            found[Limit(rule)] = np.array(most, dtype=float)
    return found


def overruns(instance: Instance, scenario: Scenario, plan: Rows) -> dict[Limit, float]:
    """How far a plan, which may be another scenario's, passes each limit in its worst period."""
    in_force, passed = capacities(instance, scenario), {}
    for rule, usage in check(instance, plan, scenario).usage.items():
        for name, used in zip(usage.names, usage.used.floats(), strict=True):
            limit = Limit(rule.name, None if rule.name in WHOLE_PLANT else name)
            if limit in in_force:
                passed[limit] = round(float(np.max(used - in_force[limit])), 9)
    return passed


def eased(instance: Instance, scenario: Scenario, more: Mapping[Limit, float]) -> Scenario:
    """The scenario with this much more of each limit; or less, down to nothing."""
    if fleet := {limit.name or "": int(n) for limit, n in more.items() if limit.rule == "fleet"}:
        scenario = with_extra(instance, scenario, fleet)
    if shelves := {limit.name: n for limit, n in more.items() if limit.rule == "space"}:
        space = station_space(instance, scenario)
        moved = {k: _tidy(n + shelves.get(k, 0)) for k, n in space.items()}
        given = {one.id: one.space for one in instance.stations}
        changed = {name: n for name, n in moved.items() if n != given.get(name)}
        scenario = scenario.replace(space=changed, space_factor=1)
    for rule in WHOLE_PLANT:
        if extra := more.get(Limit(rule)):
            most = np.vectorize(_tidy)(np.array(getattr(scenario, rule)) + extra)
            scenario = scenario.replace(**{rule: most.tolist()})
    return scenario


def lifted(instance: Instance, scenario: Scenario, *which: Limit) -> Scenario:
    """The scenario without these limits. One with no name stands for all of its rule."""
    named = {limit: float(limits.LARGEST) for limit in which if limit.name is not None}
    scenario = eased(instance, scenario, named)
    for rule in (limit.rule for limit in which if limit.name is None):
        if rule in WHOLE_PLANT:
            scenario = scenario.replace(**{rule: None})
        elif rule == "fleet":
            scenario = scenario.replace(enforce_fleet=False)
        else:
            scenario = scenario.replace(ignore=[*scenario.ignore, rule])
    return scenario


def unit(instance: Instance, limit: Limit) -> float:
    """What the largest container takes of a limit."""
    if limit.rule == "space":
        names = {k for item in instance.items if item.station == limit.name for k in item.packaging}
        return max((k.footprint for k in instance.containers if k.id in names), default=0) or 1.0
    if limit.rule == "max_load":
        return max(kind.load for kind in instance.containers) or 1.0
    return 1.0


def _tidy(number: float) -> float:
    return amount(float(f"{number:.13g}"))
