"""The rules that leave no plan however many containers there are, and the least easing of them."""

from bisect import bisect_left
from dataclasses import dataclass, field

from lfp.explain.shortfall import any_plan, leanest, overruns
from lfp.rules import FLEET, Rule
from lfp.rules.base import Change, Policy
from lfp.scenario import Scenario
from lfp.search import Search

_TRIAL = 0.3  # of the time left


@dataclass
class Conflict:
    """`policies` have no plan together, and would have one without any one of them. `fix` is the
    scenario after the `steps`, and `lacks` says in words what the eased limits were short of."""

    fix: Scenario
    policies: list[Policy] = field(default_factory=list)
    steps: list[str] = field(default_factory=list)
    lacks: list[str] = field(default_factory=list)
    is_least: bool = True
    has_keys: bool = False  # whether any of the policies is set by a key of the scenario


class _Trials:
    """Scenarios tried with the fleet lifted."""

    def __init__(self, search: Search) -> None:
        self.search, self.settled = search, True
        problem, stranded = search.problem, search.reduction.stranded
        self.policies = {
            one: rule for rule in search.reduction.rules for one in rule.policies(problem, stranded)
        }
        self._known: dict[Scenario, Search] = {}

    def keeping(self, kept: list[Policy], changes: list[Change] | None = None) -> Scenario:
        scenario = self.search.problem.scenario
        for change in changes or ():
            scenario = change(scenario)
        for policy in self.policies:
            scenario = scenario if policy in kept else policy.lift(scenario)
        return scenario

    def run(self, scenario: Scenario) -> Search:
        if scenario not in self._known:
            tried = any_plan(self.search, scenario.replace(enforce_fleet=False), _TRIAL)
            self.settled &= bool(tried.best) or tried.infeasible
            self._known[scenario] = tried
        return self._known[scenario]


def find_conflict(search: Search) -> Conflict | None:
    """None if the time runs out first."""
    trials = _Trials(search)
    if trials.run(lifted := trials.keeping([])).infeasible:  # by limits that no key can lift
        found = Conflict(lifted)
        for rule in search.reduction.limits:
            if rule is not FLEET and rule not in trials.policies.values():
                _least_raise(search, lifted, rule, found)
        return found
    conflict, kept = list(trials.policies), list[Policy]()  # one shrinks, and the other grows
    for policy in trials.policies:
        if not search.left:
            return None
        others = [other for other in conflict if other is not policy]
        conflict = others if trials.run(trials.keeping(others)).infeasible else conflict
        kept = [*kept, policy] if trials.run(trials.keeping([*kept, policy])).best else kept

    found, changes = Conflict(search.problem.scenario, conflict), list[Change]()
    for policy, rule in trials.policies.items():
        if policy not in kept:  # put it back, eased by as little as leaves a plan
            kept.append(policy)
            before = trials.keeping(kept, changes)
            step = _least_raise(search, before, rule, found) or _least_step(trials, before, policy)
            if step[1](before) != before:
                found.steps.append(step[0])
                changes.append(step[1])
    found.fix = trials.keeping(kept, changes)
    found.is_least &= trials.settled
    found.has_keys = any(trials.policies[policy].has_key for policy in conflict)
    return found


def _least_raise(
    search: Search, scenario: Scenario, rule: Rule, found: Conflict
) -> tuple[str, Change] | None:
    if not (limit := search.reduction.limits.get(rule)):
        return None
    lean = leanest(search, scenario, rule, limit.unit, _TRIAL)
    if not lean.best and scenario.enforce_fleet:  # it will take containers too
        lean = leanest(search, scenario.replace(enforce_fleet=False), rule, limit.unit, _TRIAL)
    found.is_least &= lean.proven
    if not lean.best:
        return None
    if not (over := overruns(lean, rule)):
        return "", lambda same: same
    found.lacks += map(rule.lacks, over)
    return rule.eased(search.problem, over)


def _least_step(trials: _Trials, scenario: Scenario, policy: Policy) -> tuple[str, Change]:
    def works(step: tuple[str, Change]) -> bool:
        return bool(trials.run(step[1](scenario)).best)

    return policy.steps[bisect_left(policy.steps, True, hi=len(policy.steps) - 1, key=works)]
