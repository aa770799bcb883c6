"""What the limits cost."""

from lfp import Instance, Scenario
from lfp.analysis.limits.costs import LimitCosts
from workbench import wording
from workbench.findings import phrases
from workbench.findings.finding import Cell, Finding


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
    if found.limits:
        top = found.limits[0]
        sentence = (
            f"{phrases.limit(top.rule, top.name)} is the dearest limit: "
            f"lifting it would save {phrases.each_horizon(plant, top.cost)}."
        )
    elif rules:
        saving = phrases.each_horizon(plant, found.rules[rules[0]])
        sentence = f"Lifting {phrases.lower(phrases.RULES[rules[0]])} would save {saving}."
    else:
        sentence = (
            "No limit costs anything by itself."
            if found.proven
            else "No limit was found to cost anything."
        )
    details = []
    if rules:
        each = "; ".join(
            f"{phrases.lower(phrases.RULES[rule])} {phrases.money(plant, found.rules[rule])}"
            for rule in rules
        )
        details.append(f"Each rule as a whole: {each}.")
        details.append(
            "Each figure is a solve with only that limit eased, so they do not add up. "
            "A step is what the largest container takes."
        )
    if found.unpriced:
        details.append(
            f"{wording.count(found.unpriced, 'more limit')} may bind, and went unpriced."
        )
    if not found.proven:
        details.append("Not every solve ended in a proof, so small savings are rough.")
    savings = map(cash.heading, ("A step saves", "Ten steps save", "Lifting it saves"))
    rows: list[tuple[Cell, ...]] = [
        (
            phrases.limit(x.rule, x.name),
            x.limit,
            phrases.amount(x.unit, x.rule),
            x.one_more,
            x.ten_more,
            x.cost,
        )
        for x in found.limits
    ]
    table = (("Limit", "Now", "A step", *savings), *rows) * bool(rows)
    return Finding(
        "limits", title, sentence, (*details, *phrases.yearly_caveat(plant)), table, context
    )
