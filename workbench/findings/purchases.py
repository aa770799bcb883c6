"""What to buy."""

from collections.abc import Iterator, Sequence

from lfp import Instance, Scenario
from lfp.analysis.fleet.buy import Purchase
from lfp.analysis.grounds import rests_on
from lfp.analysis.objectives import less, prices, value_of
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


def _gain(plant: Instance, found: Purchase) -> str:
    """A purchase that was chosen for one horizon may not pay in the long run."""
    if (yearly := found.yearly_saving or 0) <= 0:
        saving = phrases.each_horizon(plant, less(found.cost_before, found.cost) or 0, yearly)
        return f"That saves {saving}."
    years, saves = found.years_to_pay(yearly), f"That saves {phrases.a_year(plant, yearly)}"
    if years is None or years > found.life:
        return f"{saves}, which does not pay for them." if found.outlay else f"{saves}."
    return f"{saves}, and pays back in {duration(years)}."


def _spare(found: Purchase) -> Iterator[str]:
    today = found.spare_today or {}
    unneeded = {k: min(n, found.idle[k]) for k, n in today.items() if k in found.idle}
    later = {k: n - today.get(k, 0) for k, n in found.idle.items() if n > today.get(k, 0)}
    if unneeded:
        yield f"Spare today, and in this plan too: {phrases.containers(unneeded)}."
    steps = [f"repacking {wording.count(found.repacked, 'part')}"] * bool(found.repacked)
    steps += ["this purchase"] * bool(found.buy)
    if later:
        after = f"only after {' and '.join(steps)}" if steps else "in this plan"
        yield f"{'Others are spare' if unneeded else 'Spare'} {after}: {phrases.containers(later)}."
    if found.idle and not found.scenario.long_run:
        yield "That is at the planned demand: some may be needed when it varies."


def purchase(plant: Instance, scenario: Scenario, found: Purchase) -> Finding:
    title, cash, context = "What to buy", wording.Money.of(plant), phrases.context(scenario)
    if found.buy is None:
        verdict, reasons = phrases.no_plan(found.result)
        within = "" if found.budget is None else " within this budget"
        sentence = f"No purchase{within} gives a plan." if found.proven else verdict
        return Finding("purchase", title, sentence, (*reasons, *found.notes), context=context)

    order = f"Buy {phrases.containers(found.buy)} for {phrases.money(plant, found.outlay)}"
    if not found.buy:
        within = "" if found.budget is None else " within this budget"
        sentence = f"Buy nothing: no container{within} saves more than it costs."
        sentence = sentence if found.proven else "No purchase that pays was found."
    elif found.saving is None:
        sentence = f"{order}: without more containers, no plan was found."
    else:
        sentence = f"{order}. {_gain(plant, found)}"
    grounds = rests_on(plant, found.result)
    sentence = f"{sentence} {grounds}".strip()

    lost = f", and {100 * found.loss:g} % are lost each year" if found.loss else ""
    charge = f": a charge of {phrases.a_year(plant, found.charge)}" if found.charge else ""
    details = [
        f"A container lasts {found.life:g} {'year' if found.life == 1 else 'years'}{lost}{charge}."
    ]
    if found.budget is not None:
        details.append(f"The budget is {phrases.money(plant, found.budget)}.")
    details += _spare(found)
    if not found.proven:
        details.append("This is not proven, so a better purchase may exist.")
    details += [note for note in found.notes if note != grounds]
    details += [*found.result.warnings, *phrases.yearly_caveat(plant, scenario)]

    price, owned, bought = prices(plant), fleet_of(plant, scenario), found.buy
    rows: list[tuple[Cell, ...]] = [
        (
            "Container",
            "Owned",
            "Buy",
            *map(cash.heading, ("Price", "Outlay")),
            "Spare today",
            "Spare after",
        )
    ]
    for name in sorted(
        owned, key=lambda k: (-bought.get(k, 0) * price.get(k, 0), -found.idle.get(k, 0))
    ):
        count, idle = bought.get(name, 0), found.idle.get(name, 0)
        today = None if found.spare_today is None else found.spare_today.get(name, 0)
        if count or idle or today:
            outlay = value_of(plant, {name: count})
            rows.append((name, owned[name], count, price.get(name), outlay, today, idle))
    return Finding(
        "purchase", title, sentence, tuple(details), tuple(rows) * (len(rows) > 1), context
    )


def budgets(plant: Instance, scenario: Scenario, curve: Sequence[Purchase]) -> Finding:
    cash, planned = wording.Money.of(plant), [one for one in curve if one.buy is not None]
    best = max((one.yearly_saving or 0 for one in planned), default=0)
    most = next((one for one in planned if (one.yearly_saving or 0) >= best / 2 > 0), None)
    if most and most is not planned[-1]:
        share = f"{100 * (most.yearly_saving or 0) / best:.0f} %"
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
        (x.budget, x.outlay, x.cost, x.yearly_saving, phrases.containers(x.buy or {}) or None)
        for x in planned
    ]
    details = ["Not every point is proven."] * (not all(x.proven for x in curve))
    sentence = f"{sentence} {rests_on(plant, curve[-1].result)}".strip()
    notes, table = (*details, *phrases.yearly_caveat(plant, scenario)), (header, *rows) * bool(rows)
    return Finding("budgets", "Saving by budget", sentence, notes, table, phrases.context(scenario))
