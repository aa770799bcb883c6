"""Whether two runs' costs compare, and what differs between them besides their scenarios."""

from dataclasses import dataclass
from typing import Any

from lfp import Instance, Result, Scenario
from lfp.errors import quote
from store import History
from store.outline import Outline
from store.records import Run
from workbench import differences, wording

ANOTHER_PLANT = "another plant"


@dataclass(frozen=True)
class Basis:
    """What a cost is the cost of."""

    plant: Outline
    is_long_run: bool

    @classmethod
    def of(cls, history: History, run: Run) -> "Basis":
        return cls(history.outline(run.instance), run.scenario.long_run is not None)

    def obstacle(self, other: "Basis") -> str:
        """Why the two costs do not compare. Empty if they do."""
        one, two = self.plant, other.plant
        if one is not two and not one.is_same_plant(two):
            return ANOTHER_PLANT
        if len({one.currency, two.currency} - {None}) > 1:
            return "another currency"
        # 240 working days and 250 are both days, but 48 weeks are not.
        years = one.periods_per_year, two.periods_per_year
        if years[0] and years[1] and not 2 / 3 < years[0] / years[1] < 3 / 2:
            return "periods of another length"
        if self.is_long_run != other.is_long_run:
            return "the long run against one horizon"
        return ""

    def against(self, cost: float, other: "Basis", base: float) -> str:
        """`2.5 % more than`. Horizons of two lengths compare by the period."""
        if self.plant.periods == other.plant.periods:
            return against(cost, base)
        return against(cost / self.plant.periods, base / other.plant.periods, " per period")


def against(cost: float, base: float, each: str = "") -> str:
    if abs(cost - base) <= 1e-9 * base:
        return f"the same{each} as"
    share = f"{wording.percent(abs(cost / base - 1))} " if base else ""
    return f"{share}{'more' if cost > base else 'less'}{each} than"


def what_ifs(scenario: Scenario) -> dict[str, Any]:
    """Planning for the long run is another question about the plant, not a change to it."""
    return {key: value for key, value in scenario.overrides().items() if key != "long_run"}


def other_data(before: Instance, after: Instance) -> str:
    """How the second's plant differs from the first's. Empty if it is the same version."""
    if before.digest == after.digest:
        return ""
    named = f"{quote(after.name)} in place of {quote(before.name)}. " * (before.name != after.name)
    return named + differences.sentence(before, after)


def holds(result: Result) -> float | None:
    """The share of fresh periods in which a plan for the long run keeps every limit."""
    return result.details.get("long_run", {}).get("holds")
