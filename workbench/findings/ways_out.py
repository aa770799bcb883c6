"""The ways out of having no plan."""

from collections.abc import Sequence
from functools import partial

from lfp import Instance, Scenario
from lfp.analysis.grounds import estimated_parts, rests_on
from lfp.analysis.limits.ways_out import WayOut, WaysOut
from lfp.rules import FLEET
from workbench import wording
from workbench.findings import phrases
from workbench.findings.finding import Finding


def _grounds(plant: Instance, ways: Sequence[WayOut]) -> str:
    """Of the way that rests on the most estimates."""
    return rests_on(plant, max((way.result for way in ways), key=partial(estimated_parts, plant)))


def price(plant: Instance, way: WayOut) -> str:
    outlay = f"{phrases.money(plant, way.outlay)} to buy. " if way.outlay else ""
    if way.outlay is None:
        outlay = "Not all of these have a price. "
    running = f"The plan then costs {phrases.running(plant, way.scenario, way.result)}."
    return " ".join(filter(None, (way.note, outlay + running, *way.result.warnings)))


def ways_out(plant: Instance, scenario: Scenario, found: WaysOut) -> Finding:
    cash, ways, stuck = wording.Money.of(plant), found.ways, found.result
    if stuck.plan:
        sentence = "There is a plan, so no way out is needed."
    elif ways:
        count = "This gives one" if len(ways) == 1 else f"Any one of these {len(ways)} gives one"
        sentence = f"There is no plan. {count}: {'; '.join(phrases.lower(w.label) for w in ways)}."
        sentence = f"{sentence} {_grounds(plant, ways)}".strip()
    else:
        sentence = f"{phrases.no_plan(stuck)[0]} No way out was found."
    header = ("Way out", cash.heading("Outlay"), cash.heading("The plan then costs"), "Note")
    rows = [(w.label, w.outlay if w.add else None, w.cost, w.note or None) for w in ways]
    table = (header, *rows) * bool(rows)
    details = list(stuck.reasons)
    if (
        plant.periods_per_year
        and sum(way.rule == FLEET.name and bool(way.outlay) for way in ways) > 1
    ):
        details.append(
            f"Purchases are ranked by what buying and running cost over {found.life:g} years."
        )
    if gap := max((way.result.gap or 0 for way in ways), default=0):
        details.append(
            f"Each cost is a checked plan's, within {wording.percent(gap)} of the least."
        )
    return Finding("ways", "Ways out", sentence, tuple(details), table, phrases.context(scenario))
