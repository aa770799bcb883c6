"""What the limits cost."""

import re

from lfp import Instance, Scenario
from lfp.analysis.limits.costs import LimitCosts
from lfp.problem import build
from lfp.rules import named
from workbench import wording
from workbench.findings import phrases
from workbench.findings.finding import Cell, Finding


def _dearest(plant: Instance, scenario: Scenario, found: LimitCosts) -> str:
    """A rule with no single limits, such as the maximum stock, counts as one."""
    problem = build(plant, scenario)
    each = [(x.cost, phrases.limit(x.rule, x.name), x.yearly) for x in found.limits]
    whole = {
        rule: (cost, phrases.limit(rule, None), found.yearly.get(rule))
        for rule, cost in found.rules.items()
        if cost
    }
    each += [one for rule, one in whole.items() if not named(rule).capacities(problem)]
    if not (each or whole):
        verb = "costs anything by itself" if found.proven else "was found to cost anything"
        return f"No limit {verb}."
    cost, called, yearly = max(each or whole.values(), key=lambda one: one[0])
    saving = phrases.each_horizon(plant, cost, yearly)
    if not each:
        return f"Lifting {phrases.lower(called)} would save {saving}."
    dearest = "the dearest limit" + " found" * (not found.proven)
    if re.fullmatch(r"The (\w+ )?\w+s", called):  # such as the closed periods
        return f"{called} are {dearest}: lifting them would save {saving}."
    return f"{called} is {dearest}: lifting it would save {saving}."


def costs(plant: Instance, scenario: Scenario, found: LimitCosts) -> Finding:
    title, cash, context = (
        "What the limits cost",
        wording.Money.of(plant),
        phrases.context(scenario),
    )
    if not found.result.plan:
        return Finding("limits", title, *phrases.no_plan(found.result), context=context)
    rules = sorted(
        (rule for rule in found.rules if found.rules[rule]), key=lambda r: -found.rules[r]
    )
    sentence = _dearest(plant, scenario, found)
    details = []
    if rules:
        each = "; ".join(
            f"{phrases.lower(phrases.limit(rule, None))} {phrases.money(plant, found.rules[rule])}"
            for rule in rules
        )
        details.append(f"Each rule as a whole: {each}.")
        details.append(
            "Each figure is a solve with only that limit eased, so they do not add up. "
            "A step is what the largest container takes, or one unit."
        )
    if found.unpriced:
        details.append(
            f"{wording.count(found.unpriced, 'more limit')} may bind, and went unpriced."
        )
    if found.resolution:
        least = cash.about(found.resolution)
        details.append(
            f"The solves stop short of a proof, so a saving under about {least} cannot be told "
            "from none, and is left out."
        )
    elif not found.proven:
        details.append("Not every solve ended in a proof, so small savings are rough.")
    savings = map(cash.heading, ("A step saves", "Ten steps save", "Lifting it saves"))
    rows: list[tuple[Cell, ...]] = [
        (
            phrases.limit(x.rule, x.name),
            x.limit,
            phrases.amount(x.unit, x.rule),
            *(None if saved < found.resolution else saved for saved in (x.one_more, x.ten_more)),
            x.cost,
        )
        for x in found.limits
    ]
    table = (("Limit", "Now", "A step", *savings), *rows) * bool(rows)
    return Finding(
        "limits",
        title,
        sentence,
        (*details, *phrases.yearly_caveat(plant, scenario)),
        table,
        context,
    )
