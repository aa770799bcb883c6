"""What was read, and all that was left out, converted or assumed on the way."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any, Self

from lfp.instance import Instance


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


@dataclass(frozen=True)
class Receipt:
    parts: int = 0
    stations: int = 0
    types: int = 0
    periods: int = 0
    first_period: str = ""
    last_period: str = ""
    total_demand: float = 0.0
    left_out: tuple[str, ...] = ()
    converted: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()

    @classmethod
    def of(cls, plant: Instance) -> Self:
        parts, types, periods = plant.shape
        demand = round(math.fsum(sum(item.demand) for item in plant.items), 6)
        ends = plant.periods[0], plant.periods[-1]
        return cls(parts, len(plant.station_index), types, periods, *ends, demand)

    @property
    def summary(self) -> str:
        if not self.parts:
            return ""
        stations = f" at {count(self.stations, 'station')}" if self.stations else ""
        span = " to ".join(dict.fromkeys((self.first_period, self.last_period)))
        demand = f"{self.total_demand:,.2f}".rstrip("0").rstrip(".")
        return (
            f"Read {count(self.parts, 'part')}{stations}, {count(self.types, 'container type')} "
            f"and {count(self.periods, 'period')} ({span}), with a demand of {demand} in all."
        )

    @property
    def notes(self) -> list[str]:
        return [*self.left_out, *self.converted, *self.assumed]

    def lines(self) -> list[str]:
        return list(filter(None, [self.summary, *self.notes]))

    def to_dict(self) -> dict[str, Any]:
        return {k: list(v) if isinstance(v, tuple) else v for k, v in asdict(self).items()}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        given = {one.name: data[one.name] for one in fields(cls) if one.name in data}
        values: dict[str, Any] = {
            k: tuple(v) if isinstance(v, list) else v for k, v in given.items()
        }
        return cls(**values)
