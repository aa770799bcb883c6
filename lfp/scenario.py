"""A scenario: a named set of overrides on an instance."""

from collections.abc import Collection, Iterator
from itertools import islice
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from lfp import limits
from lfp.errors import Fault, InputError, quote, suggest
from lfp.instance import FleetCount, Instance
from lfp.validation import (
    Amount,
    ByName,
    ByPeriod,
    Count,
    Flag,
    Frozen,
    FrozenDict,
    Name,
    Text,
    length_faults,
)

Ignorable = Literal[
    "opening_stock", "safety_stock", "max_stock", "space", "max_weight", "estimated"
]
_AS_SET = AfterValidator(lambda names: tuple(sorted(set(names))))


class Scenario(Frozen):
    """Every key is optional; docs/scenarios.md says what each one means."""

    format: Literal["lfp-scenario/1"] = "lfp-scenario/1"
    name: Text = ""
    fleet: ByName[ByPeriod[Count]] = Field(default_factory=FrozenDict)
    fleet_factor: Amount = 1.0
    enforce_fleet: Flag = True
    rent: ByName[Amount] = Field(default_factory=FrozenDict)
    demand_factor: Amount = 1.0
    lead_time_factor: Amount = 1.0
    holding_factor: Amount = 1.0
    trip_factor: Amount = 1.0
    trip_policy: Literal["as_given", "flat", "proportional"] = "as_given"
    trip_by_period: Flag = True
    pin: ByName[Name] = Field(default_factory=FrozenDict)
    ban: ByName[Annotated[tuple[Name, ...], _AS_SET]] = Field(default_factory=FrozenDict)
    max_changes: Count | None = None
    changeover_cost: Amount = 0.0
    closed_periods: Annotated[tuple[Name, ...], _AS_SET] = ()
    max_trips: ByPeriod[Count] | None = None
    ignore: Annotated[tuple[Ignorable, ...], _AS_SET] = ()
    fleet_count: FleetCount | None = None
    space: ByName[Amount] = Field(default_factory=FrozenDict)
    space_factor: Amount = 1.0
    max_weight: ByName[Amount] = Field(default_factory=FrozenDict)
    max_load: ByPeriod[Amount] | None = None
    rent_budget: Amount | None = None

    def overrides(self) -> dict[str, object]:
        """The keys that change the plant."""
        return {k: v for k, v in self.to_dict().items() if k not in ("format", "name")}

    def check_against(self, instance: Instance) -> None:
        """Raise `InputError` if the scenario names anything that the plant does not have."""
        if faults := list(islice(self._mismatches(instance), limits.FAULTS)):
            raise InputError(faults, "scenario")

    def _mismatches(self, instance: Instance) -> Iterator[Fault]:
        parts, types = instance.part_index, instance.type_index
        banned = [name for names in self.ban.values() for name in names]
        named: list[tuple[str, Collection[str], str, Collection[str]]] = [
            ("fleet", self.fleet, "container", types),
            ("rent", self.rent, "container", types),
            ("pin", self.pin, "part", parts),
            ("pin", self.pin.values(), "container", types),
            ("ban", self.ban, "part", parts),
            ("ban", banned, "container", types),
            ("closed_periods", self.closed_periods, "period", instance.periods),
            ("space", self.space, "station", instance.station_index),
            ("max_weight", self.max_weight, "container", types),
        ]
        for key, names, what, known in named:
            unknown = [name for name in dict.fromkeys(names) if name not in known]
            for n, name in enumerate(unknown):
                hint = suggest(name, known) if n < 20 else ""
                yield Fault(key, f"the plant has no {what} {quote(name)}. {hint}".strip())
        for name, fleet in self.fleet.items():
            yield from length_faults(f"fleet.{name}", fleet, len(instance.periods))
        for key in ("max_trips", "max_load"):
            yield from length_faults(key, getattr(self, key), len(instance.periods))
