"""The smallest fleet, and the cost against the fleet."""

from lfp import Instance, Result, Scenario
from lfp.analysis.fleet.curve import FleetCurve
from lfp.analysis.fleet.smallest import SmallestFleet
from lfp.analysis.grounds import rests_on
from lfp.analysis.objectives import less, value_of
from lfp.analysis.yearly import yearly_cost
from lfp.problem import owned_fleet
from workbench import wording
from workbench.findings import phrases
from workbench.findings.finding import Cell, Finding


def fleet_of(plant: Instance, scenario: Scenario) -> dict[str, int]:
    counts = owned_fleet(plant, scenario).max(axis=1).astype(int).tolist()
    return dict(zip(plant.type_index, counts, strict=True))


def smallest(
    plant: Instance, scenario: Scenario, found: SmallestFleet, best: Result | None = None
) -> Finding:
    """`best` is the plan with today's fleet, to set the running cost against."""
    title, context = "The smallest fleet", phrases.context(scenario)
    if found.fleet is None or found.cost is None:
        return Finding("smallest", title, *phrases.no_plan(found.result), context=context)
    owned = fleet_of(plant, scenario)
    today = {name: owned[name] for name in found.fleet}
    if found.by == "value":
        worth, before = (phrases.money(plant, x) for x in (found.value, value_of(plant, today)))
        size = f"is worth {worth}, against {before} today"
    else:
        count = sum(found.fleet.values())
        what = wording.count(count, "container") if len(today) > 1 else f"{count:,} {min(today)}"
        size = f"has {what}, against {sum(today.values()):,} today"
    running = phrases.running(plant, found.scenario, found.result)
    if best and best.cost is not None:
        running += f", against {phrases.money(plant, best.cost)} with today's"
    which = "The smallest fleet" if found.proven else "The smallest fleet found"
    sentence = f"{which} {size}. Feeding the line with it costs {running}."
    details = [
        "No smaller fleet works." if found.proven else "This is not proven, so fewer may work."
    ]
    if found.bound and not found.proven:
        least = phrases.money(plant, found.bound) if found.by == "value" else f"{found.bound:,.0f}"
        details.append(f"None works below {least}.")
    if not found.result.proven:
        details.append(f"The running cost: {phrases.lower(wording.verdict(found.result))}.")
    if found.by == "count" and len(today) > 1:
        details.append("Every container counts as one here, which favours the large types.")
    if len(today) < len(owned):
        kept = "types with no price" if found.by == "value" else "other types"
        details.append(f"The {kept} stay as they are.")
    if not scenario.long_run:
        details.append("It keeps nothing in reserve for demand that varies.")
    rows = sorted(
        ((k, today[k], n) for k, n in found.fleet.items()), key=lambda r: -abs(r[1] - r[2])
    )
    table: tuple[tuple[Cell, ...], ...] = (("Container", "Today", "Smallest"), *rows)
    details += filter(None, [rests_on(plant, found.result)])
    notes = (*details, *found.result.warnings, *phrases.yearly_caveat(plant, scenario))
    return Finding("smallest", title, sentence, notes, table, context)


def fleet_size(plant: Instance, found: FleetCurve) -> str:
    """What the curve of cost against fleet comes to."""

    def size(number: int) -> str:
        return (
            f"{number:,} {found.container}" if found.container else f"{number:,} % of today's fleet"
        )

    costs = {n: one.cost for n, one in found.points.items() if one.cost is not None}
    if not costs:
        what = f"number of {found.container}" if found.container else "size of fleet"
        return f"No {what} was found to give a plan."
    least, cheapest = min(costs), min(costs, key=lambda n: (costs[n], n))
    enough = cheapest if found.enough is None else found.enough
    if found.now not in costs:
        falls = f" More saves money, up to {size(enough)}." * (enough > least)
        return f"It takes {size(least)} to have a plan.{falls}"
    floor = "No plan was found with fewer."
    if least < found.now:
        floor = f"There is still a plan with {size(least)}."
    saved = costs[found.now] - costs[enough]
    if enough > found.now and saved >= 0.005:
        beyond = " More saves next to nothing." * (found.enough is not None)
        now, then = (
            yearly_cost(plant, found.scenario, found.points[n]) for n in (found.now, enough)
        )
        saving = phrases.each_horizon(plant, saved, less(now, then))
        return f"Growing to {size(enough)} saves {saving}.{beyond} {floor}"
    if found.enough is None:
        return f"No saving from more containers was found in the time. {floor}"
    return f"More containers would save next to nothing. {floor}"
