"""Scenarios that keep every rule and ask another question than the least running cost."""

from collections.abc import Iterable, Mapping

from lfp import limits
from lfp.instance import Instance
from lfp.problem import with_extra
from lfp.scenario import Scenario


def costless(scenario: Scenario) -> Scenario:
    """Nothing costs anything but rent."""
    return scenario.replace(
        trip_factor=0, holding_factor=0, changeover_cost=0, changeover_years=None
    )


def firm(instance: Instance, scenario: Scenario) -> Scenario:
    """The scenario with a fleet that counts: enforced, and with nothing for rent."""
    return owning(instance, scenario, {}).replace(enforce_fleet=True)


def owning(instance: Instance, scenario: Scenario, rented: Mapping[str, int]) -> Scenario:
    """The scenario with these containers in its fleet, and no more to be had."""
    return with_extra(instance, scenario, rented).replace(rent={}, rent_budget=None)


def prices(instance: Instance) -> dict[str, float]:
    return {kind.id: kind.price for kind in instance.containers if kind.price is not None}


def worth(instance: Instance) -> dict[str, float]:
    """A weight for every type: its price, or else the dearest that is known, or else 1."""
    known = prices(instance)
    return {name: known.get(name, max(known.values(), default=1.0)) for name in instance.type_index}


def value_of(instance: Instance, counts: Mapping[str, int]) -> float | None:
    """What these containers cost to buy; None if one of them has no price."""
    known = prices(instance)
    if any(count and name not in known for name, count in counts.items()):
        return None
    return total(known[name] * count for name, count in counts.items() if count)


def less(one: float | None, other: float | None) -> float | None:
    """One amount less another, if both are known."""
    return None if one is None or other is None else total([one, -other])


def total(amounts: Iterable[float]) -> float:
    """A sum, without the last digits that hold only its rounding."""
    terms = list(amounts)
    largest = max(map(abs, terms), default=0.0)
    return round(sum(terms, 0.0), 12 - len(str(int(largest)))) + 0.0


def amount(number: float) -> float:
    """The nearest number that a scenario takes."""
    return min(max(number, limits.SMALLEST), limits.LARGEST) if number > 0 else 0.0
