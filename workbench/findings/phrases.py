"""Phrases that several findings use."""

from collections.abc import Mapping

from lfp import Instance, Result, Scenario
from workbench import wording

_NAMED = 3
RULES = {
    "fleet": "The fleet",
    "space": "Rack space",
    "max_trips": "The limit on trips",
    "max_load": "The limit on load",
    "max_changes": "The limit on changes",
    "max_weight": "The weight limits",
    "max_stock": "The maximum stock",
    "closed_periods": "The opening stock",
}
UNITS = {
    "fleet": "containers",
    "space": "units of space",
    "max_trips": "trips",
    "max_load": "units of load",
    "max_changes": "changes",
    "max_stock": "pieces",
    "closed_periods": "pieces",
}


def limit(rule: str, name: str | None) -> str:
    return f"{RULES[rule]} {'at' if rule == 'space' else 'of'} {name}" if name else RULES[rule]


def amount(number: float, rule: str) -> str:
    """`1 container`, `3.9 containers`."""
    figure = f"{number:,.1f}".removesuffix(".0") if number >= 10 else f"{number:.3g}"
    noun, *rest = UNITS[rule].split()
    return " ".join([figure, noun.removesuffix("s") if figure == "1" else noun, *rest])


def lower(phrase: str) -> str:
    return phrase[:1].lower() + phrase[1:]


def containers(counts: Mapping[str, int]) -> str:
    """A few types are named, the largest count first. Many are left to a table."""
    if len(counts) > _NAMED:
        return f"{sum(counts.values()):,} containers of {len(counts):,} types"
    *first, last = [f"{counts[k]:,} {k}" for k in sorted(counts, key=lambda k: -counts[k])] or [""]
    return f"{', '.join(first)} and {last}" if first else last


def money(plant: Instance, amount: float | None) -> str:
    """For a sentence, where cents only distract from a large amount."""
    cash = wording.Money.of(plant)
    if amount is None or abs(amount) < 100:
        return cash(amount)
    return cash(round(amount)).replace(".00", "", 1)


def horizon(plant: Instance) -> str:
    """What the plant's periods add up to, where that has a name."""
    a_year = wording.Money.of(plant).horizons or 0
    return "week" if 44 <= a_year <= 53 else "month" if 11 <= a_year <= 12.5 else "case"


def per_horizon(plant: Instance) -> str:
    if (name := horizon(plant)) == "case":
        return f"over {wording.count(len(plant.periods), 'period')}"
    return f"a {name}"


def each_horizon(plant: Instance, amount: float) -> str:
    """`€120 a week (€6,000 a year)`."""
    yearly = wording.Money.of(plant).yearly(amount)
    return f"{money(plant, amount)} {per_horizon(plant)}" + (f" ({yearly})" if yearly else "")


def yearly_caveat(plant: Instance) -> tuple[str, ...]:
    return (wording.YEARLY_CAVEAT,) if plant.periods_per_year else ()


def context(scenario: Scenario) -> str:
    return f"Under the what-if: {wording.describe(scenario)}." if scenario.overrides() else ""


def no_plan(result: Result) -> tuple[str, tuple[str, ...]]:
    return f"{wording.verdict(result)}.", result.reasons
