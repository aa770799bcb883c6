"""Phrases that several findings use."""

from collections.abc import Mapping

from lfp import Instance, Result, Scenario
from lfp.analysis.yearly import yearly_cost
from lfp.rules import named
from workbench import wording

_NAMED = 3


def limit(rule: str, name: str | None) -> str:
    return named(rule).called(name)


def amount(number: float, rule: str) -> str:
    """`1 container`, `3.9 containers`."""
    figure = f"{number:,.1f}".removesuffix(".0") if number >= 10 else f"{number:.3g}"
    noun, *rest = named(rule).unit.split()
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


def each_horizon(plant: Instance, amount: float, yearly: float | None = None) -> str:
    """`€120 a week (€5,600 a year)`. `yearly` is the long run's, and may be of the other sign."""
    words = f"{money(plant, amount)} {per_horizon(plant)}"
    if yearly is None:
        return words
    if amount > 0 >= yearly:
        loss = f": it loses {a_year(plant, -yearly)}" if yearly else ""
        return f"{words} (but nothing in the long run{loss})"
    return f"{words} ({a_year(plant, yearly)})"


def a_year(plant: Instance, amount: float) -> str:
    return wording.Money.of(plant).a_year(amount)


def running(plant: Instance, scenario: Scenario, result: Result) -> str:
    """What a plan costs."""
    return each_horizon(plant, result.cost or 0, yearly_cost(plant, scenario, result))


def yearly_caveat(plant: Instance, scenario: Scenario | None = None) -> tuple[str, ...]:
    is_needed = plant.periods_per_year and not (scenario and scenario.long_run)
    return (wording.YEARLY_CAVEAT,) if is_needed else ()


def context(scenario: Scenario) -> str:
    rest, run = scenario.replace(long_run=None), scenario.long_run
    lines = [f"For {wording.setting('long_run', run.to_dict())}."] if run else []
    lines += [f"Under the what-if: {wording.describe(rest)}."] if rest.overrides() else []
    return " ".join(lines)


def no_plan(result: Result) -> tuple[str, tuple[str, ...]]:
    return f"{wording.verdict(result)}.", result.reasons
