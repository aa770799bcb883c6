"""What the limits cost, and the ways out when they leave no plan."""

from lfp import Instance, Scenario
from lfp.analysis.limits.costs import LimitCosts
from lfp.analysis.limits.ways_out import WayOut, WaysOut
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


def price(plant: Instance, way: WayOut) -> str:
    outlay = f"{phrases.money(plant, way.outlay)} to buy. " if way.outlay else ""
    if way.outlay is None:
        outlay = "Not all of these have a price. "
    running = f"The plan then costs {phrases.each_horizon(plant, way.cost or 0)}."
    return " ".join(filter(None, (way.note, outlay + running, *way.result.warnings)))


def ways_out(plant: Instance, scenario: Scenario, found: WaysOut) -> Finding:
    cash, ways, stuck = wording.Money.of(plant), found.ways, found.result
    if stuck.plan:
        sentence = "There is a plan, so no way out is needed."
    elif ways:
        count = "This gives one" if len(ways) == 1 else f"Any one of these {len(ways)} gives one"
        sentence = f"There is no plan. {count}: {'; '.join(phrases.lower(w.label) for w in ways)}."
    else:
        sentence = f"{phrases.no_plan(stuck)[0]} No way out was found."
    header = ("Way out", cash.heading("Outlay"), cash.heading("The plan then costs"), "Note")
    rows = [(w.label, w.outlay if w.add else None, w.cost, w.note or None) for w in ways]
    table = (header, *rows) * bool(rows)
    return Finding("ways", "Ways out", sentence, stuck.reasons, table, phrases.context(scenario))
