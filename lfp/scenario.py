"""A scenario: a named set of overrides on an instance."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Annotated, Any, Literal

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
    Positive,
    Share,
    Text,
    length_faults,
)

Ignorable = Literal[
    "opening_stock", "safety_stock", "max_stock", "space", "max_weight", "estimated"
]
_AS_SET = AfterValidator(lambda names: tuple(sorted(set(names))))
Control = Literal["factor", "flag", "choice", "count", "amount", "by_period", "periods", "own"]
Section = Literal["fleet", "demand", "costs", "floor", "deliveries", "changes", "rent", "long_run"]


@dataclass(frozen=True, eq=False)
class Key:
    """How a scenario's key is shown. One with a control of its `own` has a page's code for it."""

    label: str
    control: Control
    section: Section
    unit: str = ""
    names: str = ""  # what its entries are named after, such as "container"
    choices: Mapping[str, str] = field(default_factory=dict)  # its words, each with a label


class LongRun(Frozen):
    """The run that containers must last for. A noise that is not set is chosen by `lfp.noise`."""

    periods: Annotated[Count, Field(ge=1, le=100_000)] = 1000
    part_noise: Share | None = None
    plant_noise: Share | None = None
    seed: Count = 0
    as_today: Flag = False


_TRIP_POLICIES = {
    "as_given": "As given",
    "flat": "The same for every type",
    "proportional": "In proportion to size",
}
_COUNTS = {"loop": "The loop only", "all": "All, also those at the line"}
_IGNORABLE = {
    "opening_stock": "Opening stock",
    "safety_stock": "Safety stock",
    "max_stock": "Maximum stock",
    "space": "Rack space",
    "max_weight": "Weight limits",
    "estimated": "Estimated capacities",
}
_NONE: Any = Field(default_factory=FrozenDict)


class Scenario(Frozen):
    """Every key is optional; docs/scenarios.md says what each one means."""

    format: Literal["lfp-scenario/1"] = "lfp-scenario/1"
    name: Text = ""
    fleet: Annotated[ByName[ByPeriod[Count]], Key("Fleet", "own", "fleet", names="container")] = (
        _NONE
    )
    fleet_factor: Annotated[Amount, Key("All fleets", "factor", "fleet")] = 1.0
    enforce_fleet: Annotated[Flag, Key("Keep the plan within the fleet", "flag", "fleet")] = True
    rent: Annotated[ByName[Amount], Key("Rent", "own", "rent", names="container")] = _NONE
    demand_factor: Annotated[Amount, Key("Demand", "factor", "demand")] = 1.0
    lead_time_factor: Annotated[Amount, Key("Lead times", "factor", "costs")] = 1.0
    holding_factor: Annotated[Amount, Key("Holding costs", "factor", "costs")] = 1.0
    trip_factor: Annotated[Amount, Key("Trip costs", "factor", "costs")] = 1.0
    trip_policy: Annotated[
        Literal["as_given", "flat", "proportional"],
        Key("Trip cost by type", "choice", "costs", choices=_TRIP_POLICIES),
    ] = "as_given"
    trip_by_period: Annotated[Flag, Key("Trip costs differ by period", "flag", "costs")] = True
    pin: Annotated[ByName[Name], Key("Pinned", "own", "changes", names="part")] = _NONE
    ban: Annotated[
        ByName[Annotated[tuple[Name, ...], _AS_SET]], Key("Banned", "own", "changes", names="part")
    ] = _NONE
    max_changes: Annotated[
        Count | None, Key("Most parts that may change", "count", "changes", "changes")
    ] = None
    changeover_cost: Annotated[Amount, Key("Cost of each change", "amount", "changes")] = 0.0
    closed_periods: Annotated[
        tuple[Name, ...], _AS_SET, Key("No deliveries in", "periods", "deliveries", names="period")
    ] = ()
    max_trips: Annotated[
        ByPeriod[Count] | None, Key("Most trips in a period", "by_period", "deliveries", "trips")
    ] = None
    ignore: Annotated[
        tuple[Ignorable, ...], _AS_SET, Key("Ignore", "own", "deliveries", choices=_IGNORABLE)
    ] = ()
    fleet_count: Annotated[
        FleetCount | None, Key("Containers counted", "own", "fleet", choices=_COUNTS)
    ] = None
    space: Annotated[ByName[Amount], Key("Space", "own", "floor", names="station")] = _NONE
    space_factor: Annotated[Amount, Key("All racks", "factor", "floor")] = 1.0
    max_weight: Annotated[
        ByName[Amount], Key("Weight limit", "own", "floor", names="container")
    ] = _NONE
    max_load: Annotated[
        ByPeriod[Amount] | None,
        Key("Most load in a period", "by_period", "deliveries", "units of load"),
    ] = None
    rent_budget: Annotated[Amount | None, Key("Most to spend on rent", "amount", "rent")] = None
    changeover_years: Annotated[
        Positive | None, Key("Years to earn a change back in", "amount", "changes", "years")
    ] = None
    build_factor: Annotated[ByName[Amount], Key("Build", "own", "demand", names="product")] = _NONE
    long_run: Annotated[LongRun | None, Key("Long run", "own", "long_run")] = None
    ease: Annotated[ByName[ByName[Amount] | None], Key("Eased", "own", "deliveries")] = _NONE

    @classmethod
    def _keys_at(cls, path: tuple[str | int, ...]) -> list[str]:
        return list((LongRun if path == ("long_run",) else cls).model_fields)

    def overrides(self) -> dict[str, object]:
        """The keys that change the plant."""
        return {k: v for k, v in self.to_dict().items() if k not in ("format", "name")}

    def check_against(self, instance: Instance) -> None:
        """Raise `InputError` if the scenario names anything that the plant does not have."""
        if faults := list(islice(self._mismatches(instance), limits.FAULTS)):
            raise InputError(faults, "scenario")

    def _mismatches(self, instance: Instance) -> Iterator[Fault]:
        known: dict[str, Collection[str]] = {
            "part": instance.part_index,
            "container": instance.type_index,
            "station": instance.station_index,
            "product": instance.product_index,
            "period": instance.periods,
        }
        named = [(key, getattr(self, key), one.names) for key, one in KEYS.items() if one.names]
        named.append(("pin", self.pin.values(), "container"))
        named.append(("ban", [name for names in self.ban.values() for name in names], "container"))
        for key, names, what in named:
            unknown = [name for name in dict.fromkeys(names) if name not in known[what]]
            for n, name in enumerate(unknown):
                hint = suggest(name, known[what]) if n < 20 else ""
                yield Fault(key, f"the plant has no {what} {quote(name)}. {hint}".strip())
        for name, fleet in self.fleet.items():
            yield from length_faults(f"fleet.{name}", fleet, len(instance.periods))
        for key in BY_PERIOD:
            yield from length_faults(key, getattr(self, key), len(instance.periods))
        if self.changeover_years and not instance.periods_per_year:
            message = "needs the plant's periods_per_year. Give the plant that, or leave this out."
            yield Fault("changeover_years", message)


KEYS: dict[str, Key] = {
    name: one
    for name, declared in Scenario.model_fields.items()
    for one in declared.metadata
    if isinstance(one, Key)
}
BY_PERIOD = [name for name, key in KEYS.items() if key.control == "by_period"]
