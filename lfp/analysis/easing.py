"""The limits that parts share, each in its own unit: how large they are, and how to move them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lfp import limits
from lfp.analysis.effort import Rows
from lfp.analysis.objectives import amount
from lfp.decimals import Array
from lfp.instance import Instance
from lfp.plan import Plan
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
    found = {}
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
    report, chosen = check(instance, plan, scenario), Plan.from_rows(instance, plan)
    kinds, current = [instance.containers[k] for k in chosen.choice], instance.arrays.current
    used: dict[Limit, Array] = {
        Limit("max_trips"): chosen.deliveries.sum(axis=0),
        Limit("max_load"): np.array([kind.load for kind in kinds]) @ chosen.deliveries,
        Limit("max_changes"): ((current >= 0) & (current != chosen.choice)).sum(),
    }
    for name, k in instance.type_index.items():
        used[Limit("fleet", name)] = report.need[k]
    demand = instance.arrays.demand.floats() * scenario.demand_factor
    if station_space(instance, scenario):
        for item, kind, stock, wanted in zip(
            instance.items, kinds, report.stock, demand, strict=True
        ):
            full = (stock / item.packaging[kind.id].capacity).round(9)
            at_line = np.floor(full) + ((wanted > 0) | (full % 1 > 0))
            limit = Limit("space", item.station)
            used[limit] = used.get(limit, 0) + kind.footprint * at_line
    return {
        limit: round(float(np.max(used.get(limit, 0) - most)), 9)
        for limit, most in capacities(instance, scenario).items()
    }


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


def lifted(instance: Instance, scenario: Scenario, limit: Limit) -> Scenario:
    """The scenario without this limit; if it has no name, without any of its rule."""
    if limit.rule in WHOLE_PLANT:
        return scenario.replace(**{limit.rule: None})
    if limit.name is not None:
        return eased(instance, scenario, {limit: limits.LARGEST})
    if limit.rule == "fleet":
        return scenario.replace(enforce_fleet=False)
    return scenario.replace(ignore=[*scenario.ignore, limit.rule])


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
