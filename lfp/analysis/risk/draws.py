"""Random demand, delivered on the latest schedule, against every limit of the plant.

Draws come in batches of a fixed size, so memory does not grow with their number. Arrays are
indexed by draw, then period, then part or limit.
"""

from collections.abc import Iterator, Mapping
from typing import Annotated

import numpy as np
from pydantic import Field

from lfp.analysis.easing import Limit, station_space
from lfp.decimals import Array
from lfp.instance import Instance
from lfp.plan import Plan
from lfp.problem import owned_fleet
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.validation import Count, Frozen, Share

PART_NOISE = 0.05
_BATCH_CELLS = 40_000  # small enough to stay in the processor's cache
_DUST = 1e-12  # the share of a float that may be only its rounding


class Noise(Frozen):
    """Standard deviations, as shares of demand: of each part by itself, and of all together."""

    part_noise: Share = PART_NOISE
    plant_noise: Share = 0.0
    draws: Annotated[Count, Field(ge=1)] = 1000
    seed: Count = 0


class Simulation:
    """A plan's containers under other demand. What the plan rents counts as fleet."""

    def __init__(self, instance: Instance, scenario: Scenario, result: Result) -> None:
        items, ignored = instance.items, scenario.ignore
        self._choice = choice = Plan.from_rows(instance, result.plan or ()).choice
        kinds = [instance.containers[k] for k in choice]
        packs = [item.packaging[kind.id] for item, kind in zip(items, kinds, strict=True)]

        def each(key: str, otherwise: float) -> Array:
            values = (None if key in ignored else getattr(item, key) for item in items)
            return np.array([otherwise if value is None else value for value in values])

        # Every amount of a part is kept in containers, not in pieces.
        capacity = np.array([pack.capacity for pack in packs])
        demand = instance.arrays.demand.floats().T * scenario.demand_factor
        self._demand = np.ascontiguousarray(demand / capacity)
        self._lead_time = np.array([pack.lead_time for pack in packs]) * scenario.lead_time_factor
        self._opening = each("opening_stock", 0) / capacity
        self._safety = each("safety_stock", 0) / capacity
        self._most = each("max_stock", np.inf) / capacity
        self._dust = _DUST * (self._demand.sum(axis=0) + self._opening + self._safety)
        self._capacity = capacity
        self._footprint = np.array([kind.footprint for kind in kinds])
        self._load = np.array([kind.load for kind in kinds])
        self._counts_all = (scenario.fleet_count or instance.fleet_count) == "all"

        is_open = np.array([period not in scenario.closed_periods for period in instance.periods])
        stretch = is_open.cumsum()  # an open period, with the closed ones that follow it
        self._covers = np.searchsorted(stretch, stretch, side="right") - 1
        self._shut = int((stretch == 0).sum())  # periods before the first delivery can come
        self._ever_closed = not is_open.all()

        self.limits: list[Limit] = []
        self._rooms: dict[str, Array] = {}
        self._set_shared_limits(instance, scenario, result.rented)
        self.shared = len(self.limits)  # those that follow are each one part's own
        may_overflow = self._ever_closed | (self._safety + 1 > self._most)
        self._capped = np.flatnonzero(np.isfinite(self._most) & may_overflow)
        self.limits += [Limit("max_stock", items[i].id) for i in self._capped]
        self.limits += [Limit("closed_periods", item.id) for item in items if self._shut]

    def _set_shared_limits(
        self, instance: Instance, scenario: Scenario, rented: Mapping[str, int]
    ) -> None:
        if scenario.enforce_fleet:
            self._types = _Groups(self._choice)
            names = [instance.containers[k].id for k in self._types.present]
            owned = owned_fleet(instance, scenario)[self._types.present].T
            self._rooms["fleet"] = owned + [rented.get(name, 0) for name in names]
            self.limits += [Limit("fleet", name) for name in names]
        if space := station_space(instance, scenario):
            index = {name: n for n, name in enumerate(space)}
            self._stations = _Groups(
                np.array([index.get(i.station or "", -1) for i in instance.items])
            )
            if names := [list(space)[n] for n in self._stations.present]:
                self._rooms["space"] = np.array([space[name] for name in names])
                self.limits += [Limit("space", name) for name in names]
        for rule in ("max_trips", "max_load"):
            if (most := getattr(scenario, rule)) is not None:
                self._rooms[rule] = np.array(most, dtype=float).reshape(-1, 1)
                self.limits.append(Limit(rule))

    def batches(self, noise: Noise, stream: int = 0) -> Iterator[Array]:
        """By how much each limit is passed, or kept if negative. Streams share no draws."""
        random = np.random.default_rng([noise.seed, stream])
        periods, parts = self._demand.shape
        size = max(1, _BATCH_CELLS // self._demand.size)
        for done in range(0, noise.draws, size):
            z = random.standard_normal((min(size, noise.draws - done), periods, parts + 1))
            factor = (1 + noise.part_noise * z[..., 1:]) * (1 + noise.plant_noise * z[..., :1])
            yield self._excess(np.maximum(factor, 0, out=factor) * self._demand)

    def without_noise(self) -> Array:
        return self._excess(self._demand[None])[0]

    def _excess(self, demand: Array) -> Array:
        used = demand.copy()
        used[:, 0] -= self._opening
        for t in range(1, used.shape[1]):  # much faster than cumsum, on a middle axis
            used[:, t] += used[:, t - 1]
        arrived = np.maximum(np.ceil(used + (self._safety - self._dust)), 0)
        if self._ever_closed:
            arrived = arrived[:, self._covers]
            arrived[:, : self._shut] = 0

        found = [np.empty((*demand.shape[:2], 0))]
        for rule, use in self._uses(demand, used, arrived):
            excess = use - self._rooms[rule]
            found.append(np.where(np.abs(excess) <= _DUST * use, 0, excess))
        if len(capped := self._capped):
            stock = arrived[..., capped] - used[..., capped]
            over = (stock - self._most[capped]) * (arrived[..., capped] > 0)
            found.append(self._in_pieces(over, capped))
        if self._shut:
            found.append(self._in_pieces(self._safety + used - arrived, np.s_[:]))
        return np.concatenate(found, axis=2)

    def _in_pieces(self, over: Array, parts: Array | slice) -> Array:
        return np.where(over > self._dust[parts], over * self._capacity[parts], 0)

    def _uses(self, demand: Array, used: Array, arrived: Array) -> Iterator[tuple[str, Array]]:
        rules = self._rooms
        if self._counts_all or "space" in rules:
            opened = np.ceil(used - self._dust)
            waiting = np.maximum(arrived - opened, 0)
            in_use = (demand > 0) | (opened - used > self._dust)
        if "fleet" in rules:
            tied_up = np.ceil(demand * (self._lead_time * (1 - _DUST)))
            if self._counts_all:
                tied_up = waiting + np.maximum(tied_up, in_use)
            yield "fleet", self._types.sums(tied_up)
        if "space" in rules:
            yield "space", self._stations.sums((waiting + in_use) * self._footprint)
        for rule, weight in (("max_trips", np.ones_like(self._load)), ("max_load", self._load)):
            if rule in rules:
                yield rule, (np.diff(arrived, axis=1, prepend=0) @ weight)[..., None]


class _Groups:
    """Adds parts up by the group that each is in. A part of group -1 is in none."""

    def __init__(self, group: Array) -> None:
        order = np.argsort(group, kind="stable")
        self._order = order[group[order] >= 0]
        self.present, self._starts = np.unique(group[self._order], return_index=True)

    def sums(self, values: Array) -> Array:
        return np.add.reduceat(values.take(self._order, axis=2), self._starts, axis=2)
