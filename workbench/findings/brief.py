"""A finding that fills a first screen, and a report's first page."""

from dataclasses import dataclass
from math import ceil
from typing import Literal

from lfp import Instance
from lfp.analysis.recommend import Outlook
from workbench import wording
from workbench.findings import phrases
from workbench.findings.finding import Finding

Tone = Literal["good", "bad", "plain"]
_PERIODS = {"days": (200, 366), "weeks": (44, 53), "months": (11, 12.5)}  # how many make a year


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    note: str = ""
    tone: Tone = "plain"


@dataclass(frozen=True)
class Assumption:
    """`key` tells a page which control changes it."""

    key: str
    label: str
    words: str
    is_weak: bool = False  # whether the answer rests on something that nobody has measured


@dataclass(frozen=True)
class Bar:
    """One choice of containers in the chart. `words` stand at its end."""

    label: str
    words: str
    outlook: Outlook


@dataclass(frozen=True)
class Brief(Finding):
    """`sentence` is its heading, `remarks` follow it, and `details` repeat the rest as lines."""

    remarks: tuple[str, ...] = ()
    figures: tuple[Figure, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    bars: tuple[Bar, ...] = ()
    axis: str = ""
    order: Finding | None = None  # a second list: the containers that it names


def periods(plant: Instance) -> str:
    a_year = plant.periods_per_year or 0
    return next(
        (name for name, (low, high) in _PERIODS.items() if low <= a_year <= high), "periods"
    )


def short(plant: Instance, share: float) -> str:
    """`0.6 % of days`. Rounded up, so that a plan never looks surer than it is."""
    places = 1 if share < 0.1 else 0
    return f"{ceil(share * 10 ** (2 + places) - 1e-6) / 10**places:g} % of {periods(plant)}"


def span(plant: Instance) -> str:
    """What an outlook's amounts are for."""
    return "a year" if plant.periods_per_year else wording.horizon(plant.periods)


def amount(plant: Instance, figure: float, sign: str = "") -> str:
    """An outlook's amount. A year's has three digits, since it is an estimate."""
    if not plant.periods_per_year:
        return wording.Money.of(plant)(figure, sign)
    return wording.Money.of(plant).a_year(figure, sign).removesuffix(" a year")


def bar(plant: Instance, label: str, outlook: Outlook) -> Bar:
    return Bar(
        label, f"{amount(plant, outlook.cost)}, short on {short(plant, outlook.short)}", outlook
    )


def axis(plant: Instance) -> str:
    return wording.Money.of(plant).heading(f"Cost {span(plant)}")


def lines(
    remarks: tuple[str, ...], figures: tuple[Figure, ...], assumed: tuple[Assumption, ...]
) -> tuple[str, ...]:
    """For a medium that has only text."""
    said = [f"{one.label} {one.value}" + f" ({one.note})" * bool(one.note) + "." for one in figures]
    return (*remarks, *said, *(f"{one.label}: {phrases.lower(one.words)}" for one in assumed))
