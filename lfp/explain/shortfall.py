"""The least that a plant lacks: the same problem, with one rule's overruns as its only cost."""

from contextlib import suppress

from lfp.methods.auto import auto
from lfp.problem import Problem
from lfp.rules import Rule
from lfp.rules.limit import Overrun
from lfp.scenario import Scenario
from lfp.search import OutOfTime, Search

_PATIENCE = 0.1  # of the time limit: after this, an answer that works need not be the least
_LEAST_PATIENCE = 3.0  # seconds


def leanest(parent: Search, scenario: Scenario, rule: Rule, step: float, share: float) -> Search:
    """A finished search for the plan that overruns the rule's limits by the fewest steps.

    What the scenario rents comes free, within its budget.
    """
    free = scenario.replace(trip_factor=0, holding_factor=0, changeover_cost=0)
    problem = Problem(parent.problem.instance, free, {rule.name: step}, free_rent=True)
    search = parent.child(problem, share)
    search.patience = max(_LEAST_PATIENCE, _PATIENCE * parent.settings.time_limit)
    return _finished(search)


def any_plan(parent: Search, scenario: Scenario, share: float) -> Search:
    """A finished search that stops at its first plan."""
    return _finished(parent.child(Problem(parent.problem.instance, scenario), share, gap=1))


def overruns(lean: Search, rule: Rule) -> list[Overrun]:
    """Of the leanest plan, the largest first."""
    assert lean.best
    usage = lean.best.report.usage.get(rule)  # none where nothing uses the limit
    found = usage.overruns(lean.problem.instance.periods) if usage else ()
    return sorted(found, key=lambda over: -over.most)


def _finished(search: Search) -> Search:
    with suppress(OutOfTime):
        auto(search)
    return search
