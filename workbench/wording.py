"""Results and scenarios in the plant's words."""

from typing import Any

from lfp.errors import listing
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


def money(amount: float | None, sign: str = "") -> str:
    if amount is None:
        return "–"
    return f"{round(amount, 2) + 0.0:{sign},.{0 if abs(amount) >= 10_000 else 2}f}"


def percent(share: float) -> str:
    return f"{100 * share:.{3 if 0 < abs(share) < 0.001 else 2 if abs(share) < 0.01 else 1}f} %"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def shape(sizes: tuple[int, int, int]) -> str:
    return ", ".join(map(count, sizes, ("part", "container type", "period")))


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


def describe(scenario: Scenario) -> str:
    words = []
    for key, given in scenario.overrides().items():
        name = key.replace("_", " ")
        if key.endswith("_factor") and isinstance(given, float):
            words.append(f"{name.removesuffix(' factor')} {100 * (given - 1):+.6g} %")
        else:
            words.append(f"no {name}" if given is False else f"{name} {value(given)}")
    return "; ".join(words).replace("no enforce fleet", "no fleet limits") or "as given"
