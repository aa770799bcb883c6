"""What to buy."""

from collections.abc import Sequence

from lfp import Instance, Scenario
from lfp.analysis.fleet.buy import Purchase
from lfp.analysis.objectives import prices, value_of
from workbench import wording
from workbench.findings import phrases
from workbench.findings.finding import Cell, Finding
from workbench.findings.fleet import fleet_of


def duration(years: float) -> str:
    if years >= 2:
        return f"{years:,.1f} years"
    days = 365 * years
    if days >= 60:
        return f"{12 * years:.0f} months"
    return wording.count(max(1, round(days)), "day")


def a_year(plant: Instance, amount: float) -> str:
    return wording.Money(plant.currency, 1).yearly(amount)


def purchase(plant: Instance, scenario: Scenario, found: Purchase) -> Finding:
    title, cash, context = "What to buy", wording.Money.of(plant), phrases.context(scenario)
    if found.buy is None:
        verdict, reasons = phrases.no_plan(found.result)
        sentence = "No purchase gives a plan." if found.proven else verdict
        return Finding("purchase", title, sentence, (*reasons, *found.notes), context=context)

    order = f"Buy {phrases.containers(found.buy)} for {phrases.money(plant, found.outlay)}"
    if not found.buy:
        within = "" if found.budget is None else " within this budget"
        sentence = f"Buy nothing: no container{within} saves more than it costs."
        sentence = sentence if found.proven else "No purchase that pays was found in the time."
    elif found.saving is None:
        sentence = f"{order}: without more containers, no plan was found."
    else:
        payback = f", and pays back in {duration(found.payback)}" if found.payback else ""
        sentence = f"{order}. That saves {a_year(plant, found.saving)}{payback}."

    lost = f", and {100 * found.loss:g} % are lost each year" if found.loss else ""
    charge = f": a charge of {a_year(plant, found.charge)}" if found.charge else ""
    details = [
        f"A container lasts {found.life:g} {'year' if found.life == 1 else 'years'}{lost}{charge}."
    ]
    if found.budget is not None:
        details.append(f"The budget is {phrases.money(plant, found.budget)}.")
    if found.idle:
        details.append(
            f"Owned and never needed, at the planned demand: {phrases.containers(found.idle)}. "
            "Some may be needed when demand varies."
        )
    if not found.proven:
        details.append("Time ran out before a proof, so a better purchase may exist.")
    details += [*found.notes, *found.result.warnings, wording.YEARLY_CAVEAT]

    price, owned, bought = prices(plant), fleet_of(plant, scenario), found.buy
    rows: list[tuple[Cell, ...]] = [
        ("Container", "Owned", "Buy", cash.heading("Price"), cash.heading("Outlay"), "Never needed")
    ]
    for name in sorted(
        owned, key=lambda k: (-bought.get(k, 0) * price.get(k, 0), -found.idle.get(k, 0))
    ):
        count, idle = bought.get(name, 0), found.idle.get(name, 0)
        if count or idle:
            outlay = value_of(plant, {name: count})
            rows.append((name, owned[name], count, price.get(name), outlay, idle))
    return Finding(
        "purchase", title, sentence, tuple(details), tuple(rows) * (len(rows) > 1), context
    )


def budgets(plant: Instance, scenario: Scenario, curve: Sequence[Purchase]) -> Finding:
    cash, planned = wording.Money.of(plant), [one for one in curve if one.buy is not None]
    best = max((one.saving or 0 for one in planned), default=0)
    most = next((one for one in planned if (one.saving or 0) >= best / 2 > 0), None)
    if most and most is not planned[-1]:
        share = f"{100 * (most.saving or 0) / best:.0f} %"
        first, whole = phrases.money(plant, most.outlay), phrases.money(plant, planned[-1].outlay)
        sentence = f"The first {first} of {whole} brings {share} of the saving."
    elif planned and planned[0].saving is None:
        least = phrases.money(plant, planned[0].outlay)
        sentence = f"The least outlay that was found to give a plan is {least}."
    else:
        sentence = (
            "No smaller budget brings half of the saving." if best else "No budget brings a saving."
        )
    header = (*map(cash.heading, ("Budget", "Outlay", "Cost", "Saving a year")), "Buy")
    rows = [
        (x.budget, x.outlay, x.cost, x.saving, phrases.containers(x.buy or {}) or None)
        for x in planned
    ]
    details = ["Time ran out before every point was proven."] * (not all(x.proven for x in curve))
    notes, table = (*details, wording.YEARLY_CAVEAT), (header, *rows) * bool(rows)
    return Finding("budgets", "Saving by budget", sentence, notes, table, phrases.context(scenario))
