"""The least easing of each rule, and of each assumption, that gives a plant a plan."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np

from lfp.analysis.effort import ROUGH, Effort, Rows
from lfp.analysis.objectives import costless, worth
from lfp.errors import listing
from lfp.explain.shortfall import leanest, overruns
from lfp.problem import with_extra
from lfp.rules import FLEET, Rule
from lfp.rules.base import Change, Policy
from lfp.scenario import Scenario

NAMED = 2  # in a label; more go in its note
DOUBT = "Less may do."
_LISTED = 4
_MOST_CUT = 50  # per cent of a factor


@dataclass(frozen=True)
class Easing:
    """`plan` is a plan of the `scenario`, which has `add` more containers."""

    label: str
    rule: str
    scenario: Scenario
    plan: Rows | None
    add: dict[str, int] = field(default_factory=dict)
    note: str = ""


def containers(add: Mapping[str, int]) -> tuple[str, str]:
    """A label, and a note with what that leaves out."""
    counts = [f"{add[name]:,} {name}" for name in sorted(add, key=lambda name: -add[name])]
    if len(add) <= NAMED:
        return f"add {' and '.join(counts)}", ""
    each = listing(counts, _LISTED) + " types" * (len(add) > _LISTED)
    return f"add {sum(add.values()):,} containers of {len(add):,} types", f"{each}."


def easings(effort: Effort, share: float, with_containers: bool) -> Iterator[Easing | None]:
    """One for each search. A limit that is not enough by itself may come `with_containers`."""
    given, problem = effort.scenario, effort.problem()
    rules = [rule for rule in effort.rules() if rule is not FLEET]
    no_safety = given.replace(ignore=[*given.ignore, "safety_stock"])
    all_eased = _changed(no_safety, (rule.lift for rule in rules))
    if with_containers or effort.any_plan(all_eased, share).status != "infeasible":
        limits = {rule: rule.limit(problem) for rule in rules}
        for rule in sorted(rules, key=lambda rule: not limits[rule]):
            trials, limit = _Trials(effort, share), limits[rule]
            yield trials.raised(rule, limit.unit, with_containers) if limit else trials.lifted(rule)
        if problem.safety.units.any() and (plan := effort.any_plan(no_safety, share).plan):
            yield Easing("do without the safety stock", "safety_stock", no_safety, plan)
    if given.rent_budget is not None:
        least = effort.solve(costless(given).replace(rent_budget=None), share, gap=0)
        if least.cost is not None:
            budget = math.ceil(round(least.cost * 100, 6)) / 100
            more, note = given.replace(rent_budget=budget), "" if least.proven else DOUBT
            yield Easing(f"allow {budget:,.2f} of rent", "rent_budget", more, least.plan, {}, note)
    yield _Trials(effort, share).scaled("lead_time_factor", "shorten the containers' round trips")
    if given.demand_factor > 1:
        yield _Trials(effort, share).scaled("demand_factor", "plan for less demand,")


def _changed(scenario: Scenario, changes: Iterable[Change]) -> Scenario:
    for change in changes:
        scenario = change(scenario)
    return scenario


def _brief(steps: list[str], rule: Rule) -> tuple[str, str]:
    """A label, and a note with what that leaves out."""
    if len(steps) <= NAMED:
        return ", and ".join(steps), ""
    called, each = rule.called(), listing(steps, _LISTED)
    return f"ease {called[0].lower()}{called[1:]} in {len(steps):,} places", _sentence(each)


def _sentence(words: str) -> str:
    return f"{words[:1].upper()}{words[1:]}."


class _Trials:
    """One search. `plan` is that of the last scenario that had one."""

    def __init__(self, effort: Effort, share: float) -> None:
        self.effort, self.share, self.given = effort, share, effort.scenario
        self.plan: Rows | None = None
        self.is_least = True

    def works(self, scenario: Scenario) -> bool:
        tried = self.effort.any_plan(scenario, self.share / 2, self.plan)
        self.plan, self.is_least = (
            tried.plan or self.plan,
            self.is_least and bool(tried.plan or tried.proven),
        )
        return bool(tried.plan)

    def _note(self, *notes: str) -> str:
        return " ".join(filter(None, (*notes, "" if self.is_least else DOUBT)))

    def raised(self, rule: Rule, step: float, with_containers: bool) -> Easing | None:
        """A rule's limits, by the least in all."""
        effort, given = self.effort, self.given
        with effort.search(self.share) as search:
            lean = leanest(search, given, rule, step, 0.5)
            if is_short := with_containers and not lean.best and given.enforce_fleet:
                lean = leanest(search, FLEET.lift(given), rule, step, 1)
        over = overruns(lean, rule) if lean.best else []
        if not lean.best or not over or not (easing := rule.eased(search.problem, over)):
            return None
        label, note = easing[0], ""
        if len(over) > NAMED:
            label, note = _brief([rule.easing([one]) for one in over], rule)
        scenario, plan, self.is_least = easing[1](given), lean.best.rows, lean.proven
        if not is_short:
            return Easing(label, rule.name, scenario, plan, note=self._note(note))
        weights = worth(effort.instance)
        add, least = effort.fewest(
            scenario, weights, self.share, plan, ROUGH * (len(weights) > _LISTED)
        )
        (words, each), self.is_least = containers(add), self.is_least and least.proven
        label, scenario = (
            label + f", and {words}" * bool(add),
            with_extra(effort.instance, scenario, add),
        )
        return Easing(label, rule.name, scenario, least.plan, add, self._note(note, each))

    def lifted(self, rule: Rule) -> Easing | None:
        """Lift all of a rule's policies, put back as many as can stand, and ease the rest least."""
        effort, given = self.effort, self.given
        lifted = list(rule.policies(effort.problem(), np.zeros(len(effort.instance.items), bool)))
        if not lifted or not self.works(rule.lift(given)):
            return None
        groups, end = [lifted], effort.left * (1 - self.share)
        while groups and effort.goes_until(end):
            group = groups.pop()
            fewer = [policy for policy in lifted if policy not in group]
            if fewer and self.works(_changed(given, (policy.lift for policy in fewer))):
                lifted = fewer
            elif len(group) > 1:
                groups += [group[: len(group) // 2], group[len(group) // 2 :]]
            elif halves := group[0].halves():
                lifted = [*fewer, *halves]
                groups += [[half] for half in halves]
        self.is_least &= not groups
        steps = {policy: policy.steps[-1] for policy in lifted}
        for policy in lifted:
            others = _changed(given, (steps[one][1] for one in lifted if one is not policy))
            steps[policy] = self._least_step(policy, others)
        label, note = _brief([words for words, _ in steps.values()], rule)
        scenario = _changed(given, (change for _, change in steps.values()))
        key = "ignore" if rule.name in given.ignore else rule.name
        return Easing(label, key, scenario, self.plan, note=self._note(note))

    def _least_step(self, policy: Policy, scenario: Scenario) -> tuple[str, Change]:
        steps = policy.steps
        return steps[
            bisect_left(
                steps, True, 0, len(steps) - 1, key=lambda step: self.works(step[1](scenario))
            )
        ]

    def scaled(self, key: str, words: str) -> Easing | None:
        """Lower a factor by the fewest whole per cent."""

        def lower(percent: int) -> Scenario:
            factor = Decimal(repr(getattr(self.given, key))) * (100 - percent) / 100
            return self.given.replace(**{key: float(factor)})

        if not self.works(lower(_MOST_CUT)):
            return None
        enough = bisect_left(range(_MOST_CUT), True, 1, key=lambda cut: self.works(lower(cut)))
        return Easing(f"{words} by {enough} %", key, lower(enough), self.plan, note=self._note())
