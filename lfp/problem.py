"""An instance under a scenario, as arrays. What the rules make of it is in `lfp.rules`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from lfp import limits
from lfp.decimals import Array, Decimals
from lfp.errors import InputError, quote
from lfp.instance import Instance, compact
from lfp.pairs import Pairs
from lfp.scenario import Scenario
from lfp.sourcing import Supplier


@dataclass(frozen=True, eq=False)
class Problem:
    """`elastic` names the rules whose limits may be overrun, at a cost of 1 for each step of the
    size given. It serves to find the least that a plant with no plan lacks.

    `purchase` offers containers beside the scenario's rent, under a budget of its own. With
    `free_rent`, what is rented costs nothing, but stays within its budget.
    """

    instance: Instance
    scenario: Scenario
    elastic: Mapping[str, float] = field(default_factory=dict)
    purchase: Supplier | None = None
    free_rent: bool = False

    @property
    def shape(self) -> tuple[int, int, int]:
        return self.instance.shape

    @property
    def pairs(self) -> Pairs:
        return self.instance.arrays.pairs

    @property
    def capacity(self) -> Decimals:
        return self.instance.arrays.capacity

    @property
    def current(self) -> Array:
        return self.instance.arrays.current

    @property
    def changeover(self) -> float:
        """What a horizon is charged for each part that is repacked."""
        cost, years = self.scenario.changeover_cost, self.scenario.changeover_years
        if years and (per_year := self.instance.periods_per_year):
            return cost * self.shape[2] / (per_year * years)
        return cost

    @property
    def counts_all(self) -> bool:
        """Whether the containers that wait at the line count against the fleet."""
        return (self.scenario.fleet_count or self.instance.fleet_count) == "all"

    @cached_property
    def demand(self) -> Decimals:
        instance, demand = self.instance, self.instance.arrays.demand
        for name, factor in self.scenario.build_factor.items():
            usage = Decimals.of([item.usage.get(name, 0) for item in instance.items])
            build = Decimals.of(instance.products[instance.product_index[name]].build)
            demand += usage[:, None] * build * (Decimals.of(factor) - Decimals.of(1))
        if self.scenario.build_factor:  # a demand may have been edited to less than its products'
            demand = Decimals(demand.units.clip(min=0), demand.places)
        return demand * Decimals.of(self.scenario.demand_factor)

    # A stretch of the long run, or a batch of draws, is a problem too: see `lfp.run`.

    @cached_property
    def horizon(self) -> int:
        """The periods of the plant as given."""
        return self.shape[2]

    @cached_property
    def cycle(self) -> int:
        """The periods after which all starts afresh, from the opening stock."""
        return self.shape[2]

    @cached_property
    def past(self) -> Decimals:
        """The demand before the first period. Before that, the earliest horizon repeats."""
        return self.demand[:, :0]

    def so_far(self, amounts: Decimals) -> Decimals:
        """Running totals of amounts by part and period."""
        return amounts.reshape(-1, self.cycle).cumsum().reshape(*amounts.units.shape)

    @cached_property
    def is_whole(self) -> Array:
        """g: the parts whose demands and capacities are whole numbers, as the plant gives them."""
        given = self.instance.arrays
        return given.demand.is_whole().all(axis=1) & self.pairs.least(given.capacity.is_whole())

    @cached_property
    def lead_time(self) -> Decimals:
        return self.instance.arrays.lead_time * Decimals.of(self.scenario.lead_time_factor)

    @cached_property
    def opening(self) -> Decimals:
        return self._unless_ignored("opening_stock", self.instance.arrays.opening)

    @cached_property
    def safety(self) -> Decimals:
        return self._unless_ignored("safety_stock", self.instance.arrays.safety)

    def _unless_ignored(self, key: str, given: Decimals) -> Decimals:
        return Decimals(np.zeros(self.shape[0], np.int64)) if key in self.scenario.ignore else given

    @cached_property
    def holding(self) -> Array:
        return self.instance.arrays.holding * self.scenario.holding_factor

    @cached_property
    def trip_cost(self) -> Array:
        given, scenario = self.instance.arrays, self.scenario
        cost = given.trip_cost * scenario.trip_factor
        if scenario.trip_policy != "as_given":
            weight = np.ones(len(cost))
            if scenario.trip_policy == "proportional":
                users = np.bincount(self.pairs.kind, minlength=len(cost))
                pieces = np.bincount(self.pairs.kind, given.capacity.floats(), len(cost))
                size = pieces / users.clip(min=1)
                weight = size / size[users > 0].mean()  # a type that no part uses has no size
            cost = np.outer(weight, cost.mean(axis=0))
        if not scenario.trip_by_period:
            cost = np.broadcast_to(cost.mean(axis=1, keepdims=True), cost.shape)
        return cost

    @cached_property
    def owned(self) -> Array:
        """The fleet, whether or not it is enforced."""
        return owned_fleet(self.instance, self.scenario)

    @cached_property
    def is_change(self) -> Array:
        """The pairs that take a part out of its current container."""
        current = self.current[self.pairs.part]
        return (current >= 0) & (current != self.pairs.kind)

    @cached_property
    def used(self) -> Decimals:
        """The pieces used by each period, less the opening stock."""
        total = self.so_far(self.demand)
        return total - self.opening[:, None] if self.opening.units.any() else total

    @cached_property
    def net_demand(self) -> Decimals:
        """The pieces that must have arrived by each period; negative while opening stock lasts."""
        return self.used + self.safety[:, None] if self.safety.units.any() else self.used

    @cached_property
    def due(self) -> Array:
        """N: the containers due by each period, for each pair."""
        due = self.net_demand[self.pairs.part].ceil_over(self.capacity[:, None])
        return self.countable(np.maximum(due, 0, out=due))

    def countable(self, containers: Array) -> Array:
        """Refuse counts, by pair and period, that are past all reason."""
        if containers.max() > limits.LARGEST:
            pair = containers.max(axis=1).argmax()
            item = self.instance.items[self.pairs.part[pair]]
            kind = self.instance.containers[self.pairs.kind[pair]]
            raise InputError(
                f"part {quote(item.id)} would need more than {limits.LARGEST:,} containers of "
                f"{quote(kind.id)}. Check the units of its demand, capacity and lead time."
            )
        return containers


def build(instance: Instance, scenario: Scenario) -> Problem:
    scenario.check_against(instance)
    return Problem(instance, scenario)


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
