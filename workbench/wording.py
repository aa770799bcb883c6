"""Results and scenarios in the plant's words."""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import floor
from typing import Any

from lfp import scenario as scenarios
from lfp.errors import listing
from lfp.instance import Instance
from lfp.result import Result
from lfp.scenario import Scenario

COSTS = {
    "trips": "Trips",
    "holding": "Line-side stock",
    "rent": "Rent",
    "changeover": "Changeovers",
}
FLEET_CAVEAT = (
    "Containers tied up follow demand and lead time. Those delivered early and waiting at the "
    "line are not counted against the fleet."
)
YEARLY_CAVEAT = (
    "Yearly figures are the long run's for the same containers, not this horizon repeated."
)
_SYMBOLS = {"EUR": "€", "USD": "$", "GBP": "£", "JPY": "¥", "INR": "₹"}
KEYS = {name: key.label for name, key in scenarios.KEYS.items()}
CHOICES = {name: dict(key.choices) for name, key in scenarios.KEYS.items() if key.choices}


def money(amount: float | None, sign: str = "", currency: str | None = None) -> str:
    if amount is None:
        return "–"
    places = 0 if abs(amount) >= 10_000 else 2
    return _in(currency, f"{round(amount, 2) + 0.0:{sign},.{places}f}")


def _in(currency: str | None, figure: str) -> str:
    """A symbol stands before the digits, and any other name after them."""
    if not currency:
        return figure
    if (symbol := _SYMBOLS.get(currency.upper(), currency)) not in _SYMBOLS.values():
        return f"{figure} {currency}"
    digits = figure.lstrip("+-")
    return figure.removesuffix(digits) + symbol + digits


@dataclass(frozen=True)
class Money:
    """Amounts as one plant writes them. Its currency is a user's text."""

    currency: str | None = None
    horizons: float | None = None  # in a year

    @classmethod
    def of(cls, plant: Instance) -> "Money":
        per_year = plant.periods_per_year
        return cls(plant.currency, per_year and per_year / len(plant.periods))

    def __call__(self, amount: float | None, sign: str = "") -> str:
        return money(amount, sign, self.currency)

    def yearly(self, amount: float | None, sign: str = "") -> str:
        """A horizon's amount in the long run, over a year; empty where the year is not known."""
        return (
            self.a_year(amount * self.horizons, sign)
            if amount is not None and self.horizons
            else ""
        )

    def a_year(self, amount: float | None, sign: str = "") -> str:
        return "" if amount is None else f"{self.about(amount, sign)} a year"

    def about(self, amount: float, sign: str = "") -> str:
        """To three digits."""
        rough = float(f"{amount:.3g}") + 0.0
        places = 0 if abs(rough) >= 100 or not rough else 2
        return _in(self.currency, f"{rough:{sign},.{places}f}")

    def heading(self, words: str) -> str:
        """For a column or an axis of bare numbers."""
        return f"{words} ({self.currency})" if self.currency else words


def percent(share: float) -> str:
    if 0 < share < 1e-5:
        return "0.001 %"  # a gap that reads as 0 would pass for a proof
    return f"{100 * share:.{3 if 0 < abs(share) < 0.001 else 2 if abs(share) < 0.01 else 1}f} %"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def shape(sizes: tuple[int, int, int]) -> str:
    return ", ".join(map(count, sizes, ("part", "container type", "period")))


def short_periods(periods: Sequence[str]) -> list[str]:
    """`6 Mar` for `2026-03-06`, where all are dates within a year. Other names stay."""
    if all(re.fullmatch(r"\d{4}-\d\d-\d\d", name) for name in periods):
        with suppress(ValueError):
            days = [datetime.date.fromisoformat(name) for name in periods]
            if (max(days) - min(days)).days < 365:
                return [f"{day.day} {day:%b}" for day in days]
    return list(periods)


def span(periods: Sequence[str]) -> str:
    """`Mon to Sat`."""
    return " to ".join(dict.fromkeys(short_periods([periods[0], periods[-1]])))


def horizon(periods: Sequence[str]) -> str:
    """`from Mon to Sat`, or `over 7 periods` where their names would not tell how long it is."""
    if len(periods) == 1 or any(len(name) < 3 or name.isdigit() for name in periods):
        return f"over {count(len(periods), 'period')}"
    return f"from {span(periods)}"


def verdict(result: Result) -> str:
    if result.status == "feasible" and result.gap is not None:
        return f"Within {percent(result.gap)} of the optimum"
    return {
        "optimal": "Proven optimal",
        "feasible": "A checked plan, with no bound yet",
        "infeasible": "No plan exists",
        "no_solution": "No plan found, and no proof that none exists",
        "relaxed": "A lower bound, from the linear relaxation",
    }[result.status]


def share(holds: float | None, places: int = 0) -> str:
    """Rounded down, so that a plan never looks surer than it is."""
    return f"{floor((holds or 0) * 10 ** (2 + places) + 1e-9) / 10**places:g} %"


def long_run(result: Result) -> str:
    """How often a plan for the long run holds, and on what noise; empty for any other result."""
    if not (about := result.details.get("long_run")):
        return ""
    if about["holds"] is None:
        return str(about["noise"])
    return f"It holds in {share(about['holds'], 1)} of fresh periods. {about['noise']}"


def no_saving(today_fits: bool | None) -> str:
    """Why there is no saving against today's containers."""
    unknown = "time ran out on today's containers"
    return unknown if today_fits is None else "today's containers do not fit"


def progress(result: Result) -> str:
    gap = "" if result.gap is None else f", gap {percent(result.gap)}"
    return f"{result.seconds:.1f} s: cost {money(result.cost)}, bound {money(result.bound)}{gap}"


def value(given: Any) -> str:
    """A scenario's or a setting's value, on one line."""
    if isinstance(given, dict):
        return listing(f"{key}: {value(one)}" for key, one in given.items())
    if isinstance(given, list | tuple):
        return listing(map(value, given))
    return f"{given:,.10g}" if isinstance(given, float) else str(given)


def setting(key: str, given: Any) -> str:
    """One key of a scenario with its value: `demand +10 %`."""
    name, choices = KEYS[key].lower(), CHOICES.get(key)
    if key == "long_run":
        return "the long run" + ", no worse than today" * bool(given.get("as_today"))
    if key == "build_factor":
        return f"{name} {listing(f'{one} {100 * (x - 1):+.6g} %' for one, x in given.items())}"
    if key == "ease":
        return listing(
            f"{rule.replace('_', ' ')} {'lifted' if more is None else f'eased by {value(more)}'}"
            for rule, more in given.items()
        )
    if scenarios.KEYS[key].control == "factor":
        return f"{name} {100 * (given - 1):+.6g} %"
    if given is False:
        return {"enforce_fleet": "no fleet limits"}.get(key, "the same trip cost in every period")
    if choices and isinstance(given, str):
        return f"{name}: {choices[given].lower()}"
    return f"{name} {value([choices[one].lower() for one in given] if choices else given)}"


def without_keys(sentence: str) -> str:
    """The library names a scenario's keys, first or in brackets. Only files need them."""
    keys = "|".join(KEYS)
    sentence = re.sub(rf"^({keys})(?=[:.\[])", lambda key: KEYS[key[1]], sentence)
    return re.sub(rf" \((?:{keys})\)", "", sentence)


def describe(scenario: Scenario) -> str:
    return "; ".join(setting(*pair) for pair in scenario.overrides().items()) or "as given"
