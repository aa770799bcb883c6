"""The rules that a plan obeys, one a file. The methods know them only through `Rule`."""

from lfp.errors import InputError, quote, suggest
from lfp.rules.base import Rule
from lfp.rules.changes import MaxChanges
from lfp.rules.closed import ClosedPeriods
from lfp.rules.estimates import Estimates
from lfp.rules.fleet import Fleet
from lfp.rules.load import MaxLoad
from lfp.rules.max_stock import MaxStock
from lfp.rules.pins import Ban, Pin
from lfp.rules.space import Space
from lfp.rules.trips import MaxTrips
from lfp.rules.weight import MaxWeight
from lfp.scenario import Scenario

FLEET, SPACE = Fleet(), Space()
# Where rules conflict, the way out keeps those that stand first.
RULES: list[Rule] = [
    FLEET,
    MaxWeight(),
    MaxStock(),
    ClosedPeriods(),
    Ban(),
    Pin(),
    Estimates(),
    SPACE,
    MaxChanges(),
    MaxLoad(),
    MaxTrips(),
]


def in_force(scenario: Scenario) -> list[Rule]:
    """The rules that the scenario does not lift by its `ease`."""
    keyless = [rule.name for rule in RULES if not rule.has_key]
    for name in scenario.ease.keys() - keyless:
        has_key = any(rule.name == name for rule in RULES)
        hint = "Use that rule's own key." if has_key else suggest(name, keyless)
        raise InputError(f"ease: {quote(name)} is not a rule that it can ease. {hint}".strip())
    return [rule for rule in RULES if scenario.ease.get(rule.name, {}) is not None]


def named(name: str) -> Rule:
    return next(rule for rule in RULES if rule.name == name)
