"""An instance under a scenario, as arrays indexed by part, type and period."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lfp import limits
from lfp.decimals import Array, Decimals
from lfp.errors import InputError, quote
from lfp.instance import Instance, compact
from lfp.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Problem:
    """Infinity stands for "no limit" and, in `rent`, for "not for rent"."""

    instance: Instance
    scenario: Scenario
    demand: Decimals
    capacity: Decimals
    lead_time: Decimals
    opening: Decimals
    safety: Decimals
    max_stock: Decimals
    capped: Array
    holding: Array
    trip_cost: Array
    owned: Array  # the fleet, whether or not it is enforced
    rent: Array
    removed: dict[str, Array]  # the pairs that each rule takes away
    current: Array
    max_changes: float
    changeover: float
    closed: Array
    max_trips: Array

    @property
    def shape(self) -> tuple[int, int, int]:
        return self.instance.shape

    @cached_property
    def fleet(self) -> Array:
        """The limit on the containers tied up."""
        return self.owned if self.scenario.enforce_fleet else np.full_like(self.owned, np.inf)

    @cached_property
    def allowed(self) -> Array:
        return ~np.any(list(self.removed.values()), axis=0)

    @cached_property
    def is_change(self) -> Array:
        """The pairs that take a part out of its current container."""
        current = self.current[:, None]
        return (current >= 0) & (current != np.arange(self.shape[1]))

    @cached_property
    def net_demand(self) -> Decimals:
        """The pieces that must have arrived by each period; negative while opening stock lasts."""
        return self.demand.cumsum() + (self.safety - self.opening)[:, None]

    @cached_property
    def tied_up(self) -> Array:
        """w: the containers that a pair ties up in each period."""
        pieces = self.demand[:, None, :] * self.lead_time[:, :, None]
        return self._countable(pieces.ceil_over(self.capacity[:, :, None]))

    @cached_property
    def due(self) -> Array:
        """N: the containers due by each period."""
        due = self.net_demand[:, None, :].ceil_over(self.capacity[:, :, None])
        return self._countable(due.clip(min=0))

    @cached_property
    def room(self) -> Array:
        """U: the most containers that may have arrived by each period."""
        room = np.full(self.shape, np.inf)
        capped = self.capped
        pieces = self.demand[capped].cumsum() + (self.max_stock - self.opening)[capped, None]
        room[capped] = pieces[:, None, :].floor_over(self.capacity[capped, :, None]).clip(min=0)
        return room

    def _countable(self, containers: Array) -> Array:
        containers[~self.instance.arrays.packed] = 0
        if containers.max() > limits.LARGEST:
            i, k, _ = np.unravel_index(containers.argmax(), containers.shape)
            raise InputError(
                f"part {quote(self.instance.items[i].id)} would need more than {limits.LARGEST:,} "
                f"containers of {quote(self.instance.containers[k].id)}. Check the units of its "
                "demand, capacity and lead time."
            )
        return containers


def build(instance: Instance, scenario: Scenario) -> Problem:
    scenario.check_against(instance)
    given = instance.arrays
    parts, _, periods = instance.shape
    nothing = Decimals(np.zeros(parts, dtype=np.int64))
    return Problem(
        instance=instance,
        scenario=scenario,
        demand=given.demand * Decimals.of(scenario.demand_factor),
        capacity=given.capacity,
        lead_time=given.lead_time * Decimals.of(scenario.lead_time_factor),
        opening=nothing if "opening_stock" in scenario.ignore else given.opening,
        safety=nothing if "safety_stock" in scenario.ignore else given.safety,
        max_stock=given.max_stock,
        capped=given.capped & ("max_stock" not in scenario.ignore),
        holding=given.holding * scenario.holding_factor,
        trip_cost=_trip_cost(instance, scenario),
        owned=owned_fleet(instance, scenario),
        rent=np.array([scenario.rent.get(name, np.inf) for name in instance.type_index]),
        removed=_removed(instance, scenario),
        current=given.current,
        max_changes=np.inf if scenario.max_changes is None else scenario.max_changes,
        changeover=scenario.changeover_cost,
        closed=np.array([period in scenario.closed_periods for period in instance.periods]),
        max_trips=np.full(periods, np.inf if scenario.max_trips is None else scenario.max_trips),
    )


def owned_fleet(instance: Instance, scenario: Scenario) -> Array:
    fleet = instance.arrays.fleet.copy()
    for name, value in scenario.fleet.items():
        fleet[instance.type_index[name]] = value
    return (Decimals.of(fleet) * Decimals.of(scenario.fleet_factor)).floor_over(Decimals.of(1))


def with_extra(instance: Instance, scenario: Scenario, extra: Mapping[str, int]) -> Scenario:
    """The scenario with these containers added, and its fleet factor worked in."""
    owned, fleet = owned_fleet(instance, scenario), {}
    for name, k in instance.type_index.items():
        counts = (owned[k] + extra.get(name, 0)).clip(0, limits.LARGEST)
        if (counts != instance.arrays.fleet[k]).any():
            fleet[name] = compact(counts.astype(int).tolist())
    return scenario.replace(fleet=fleet, fleet_factor=1)


def _trip_cost(instance: Instance, scenario: Scenario) -> Array:
    given = instance.arrays
    cost = given.trip_cost * scenario.trip_factor
    if scenario.trip_policy != "as_given":
        weight = np.ones(len(cost))
        if scenario.trip_policy == "proportional":
            users = given.packed.sum(axis=0)
            size = (given.capacity.floats() * given.packed).sum(axis=0) / users.clip(min=1)
            weight = size / size[users > 0].mean()  # a type that no part uses has no size
        cost = np.outer(weight, cost.mean(axis=0))
    if not scenario.trip_by_period:
        cost = np.broadcast_to(cost.mean(axis=1, keepdims=True), cost.shape)
    return cost


def _removed(instance: Instance, scenario: Scenario) -> dict[str, Array]:
    parts, types = instance.part_index, instance.type_index
    pinned, banned = np.zeros((2, len(parts), len(types)), dtype=bool)
    for part, name in scenario.pin.items():
        pinned[parts[part]] = np.arange(len(types)) != types[name]
    for part, names in scenario.ban.items():
        banned[parts[part], [types[name] for name in names]] = True
    return {"packaging": ~instance.arrays.packed, "pin": pinned, "ban": banned}


# Why a pair is removed, for each rule here and in the reduction.
REMOVED_BECAUSE = {
    "packaging": "the part has no packaging for it",
    "pin": "a pin holds the part to another type",
    "ban": "a ban forbids it",
    "max_stock": "a full container would exceed the maximum stock (max_stock)",
    "closed_periods": "a delivery could only come in a closed period (closed_periods)",
}
