"""Enough of a plant to know it again, and to tell whether its costs compare with another's."""

import json
import sys
from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Outline:
    name: str
    periods: int
    first_period: str
    periods_per_year: float | None
    currency: str | None
    parts: Mapping[str, int]  # for each, a hash of its containers and their capacities

    @classmethod
    def of(cls, text: str) -> "Outline":
        """From a plant's canonical JSON, which is far quicker than validating it."""
        data = json.loads(text)
        parts = {
            sys.intern(item["id"]): hash(
                frozenset((kind, pack["capacity"]) for kind, pack in item["packaging"].items())
            )
            for item in data["items"]
        }
        name, periods = data.get("name", "Plant"), data["periods"]
        year, currency = data.get("periods_per_year"), data.get("currency")
        return cls(name, len(periods), periods[0], year, currency, parts)

    def shares_parts_with(self, other: "Outline") -> bool:
        return self._is_most(len(self.parts.keys() & other.parts.keys()), other)

    def is_same_plant(self, other: "Outline") -> bool:
        """A name alone cannot tell, for two plants' files may both be called `export`. Nor can
        ids alone, for two plants may both count their parts from 1."""
        if self.name == other.name:
            return self.shares_parts_with(other)
        return self._is_most(len(self.parts.items() & other.parts.items()), other)

    def _is_most(self, shared: int, other: "Outline") -> bool:
        return 2 * shared > max(len(self.parts), len(other.parts))
