"""The ways out of having no plan."""

from lfp import Instance, Scenario
from lfp.analysis.limits.ways_out import WayOut, WaysOut
from workbench import wording
from workbench.findings import phrases
from workbench.findings.finding import Finding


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
