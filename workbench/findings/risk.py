"""How often a plan holds, and the two ways to a target."""

from lfp import Instance, Scenario
from lfp.analysis.grounds import rests_on
from lfp.analysis.risk.holds import Risk, Weakness
from lfp.analysis.risk.target import Target, Way
from lfp.rules import named
from workbench import wording
from workbench.findings import phrases
from workbench.findings.finding import Cell, Finding
from workbench.wording import share

WAYS = {"reserve": "Keep a reserve", "containers": "Add containers"}


def of_horizons(plant: Instance, holds: float | None, places: int = 0) -> str:
    return f"{share(holds, places)} of {phrases.horizon(plant)}s"


def noise(found: Risk) -> str:
    parts = f"each part's demand varies by {100 * found.part_noise:.3g} %"
    whole = f" and the whole plant's by {100 * found.plant_noise:g} %"
    return parts + whole * bool(found.plant_noise)


def briefly(found: Risk) -> str:
    whole = f" by part, {100 * found.plant_noise:g} % by plant" * bool(found.plant_noise)
    return f"if demand varies {100 * found.part_noise:.3g} %{whole}"


def weakest(weak: Weakness) -> str:
    by = phrases.amount(round(weak.by, 1 if weak.by >= 1 else 3), weak.rule)
    return (
        f"{phrases.limit(weak.rule, weak.name)} is passed first, most often in {weak.period}: "
        f"by {by} on average, and {weak.worst:,.6g} at worst."
    )


def risk(plant: Instance, scenario: Scenario, found: Risk) -> Finding:
    title, context = "How often it holds", phrases.context(scenario)
    if found.holds is None or found.margin is None:
        return Finding("risk", title, *phrases.no_plan(found.result), context=context)
    sentence = f"The plan holds in {of_horizons(plant, found.holds)}, if {noise(found)}."
    details = [weakest(weak) for weak in found.weak[:1]]
    details.append(
        f"That is {found.draws:,} draws, with a margin of {100 * found.margin:.1f} points at 95 % "
        "confidence. The noise is one standard deviation, in each period. Every part keeps its "
        "container, and is delivered as late as possible."
    )
    if found.cost is not None and found.cost > (found.result.cost or 0) * (1 + 1e-9):
        details.append(
            f"Delivered that way, it costs {phrases.each_horizon(plant, found.cost)}. The cheapest "
            f"plan costs {phrases.money(plant, found.result.cost)} only by delivering early."
        )
    if not found.calm:
        details.append(
            "This plan keeps its limits by delivering early. Delivered as late as possible, it "
            "breaks one even when demand does not vary, so the share understates it."
        )
    if not scenario.enforce_fleet:
        details.append("The fleet limits are lifted, so no draw can run out of containers.")
    header = (
        "Limit",
        "Most often in",
        "Passed in (%)",
        "By, on average",
        "By, at worst",
        "Unit",
    )
    rows: list[tuple[Cell, ...]] = [
        (
            phrases.limit(one.rule, one.name),
            one.period,
            round(100 * one.share, 2),
            round(one.by, 2),
            one.worst,
            named(one.rule).unit.removeprefix("units of "),
        )
        for one in found.weak
    ]
    return Finding("risk", title, sentence, tuple(details), (header, *rows) * bool(rows), context)


def way(plant: Instance, found: Way | None, target: float) -> str:
    """What to do and what it costs, as a sentence."""
    if found is None:
        return "Time ran out before this was worked out."
    steps = []
    if found.add:
        price = "" if found.outlay is None else f" for {phrases.money(plant, found.outlay)}"
        steps.append(f"add {phrases.containers(found.add)}{price}")
    if found.reserve and found.moved:
        steps.append(f"keep {phrases.containers(found.reserve)} free")
    if found.moved:
        price = phrases.each_horizon(plant, abs(found.extra_cost))
        costs = "costs" if found.extra_cost >= 0 else "saves"
        if found.extra_yearly is not None:
            price = phrases.a_year(plant, abs(found.extra_yearly))
            costs = "costs" if found.extra_yearly >= 0 else "saves"
        steps.append(f"repack {wording.count(found.moved, 'part')}, which {costs} {price}")
    doing = ", and ".join(steps) or "change nothing"
    holds = of_horizons(plant, found.holds, 1)
    if found.reached:
        grounds = rests_on(plant, found.result) if found.add else ""
        return f"{doing[:1].upper()}{doing[1:]}: it holds in {holds}. {grounds}".strip()
    weak = "".join(
        f" {phrases.limit(w.rule, w.name)} is still passed." for w in found.risk.weak[:1]
    )
    nearest = f" The nearest is to {doing}: it holds in {holds}." * bool(steps)
    return f"Nothing was found that reaches {share(target, 1)}.{nearest}{weak}"


def needs_nothing(found: Target) -> bool:
    known = [one for one in (found.reserve, found.containers) if one]
    return bool(known) and all(one.reached and not (one.add or one.moved) for one in known)


def target(plant: Instance, scenario: Scenario, found: Target) -> Finding:
    title, context = f"Reaching {share(found.target, 1)}", phrases.context(scenario)
    if found.now.holds is None:
        return Finding("target", title, *phrases.no_plan(found.now.result), context=context)
    ways = {WAYS["reserve"]: found.reserve, WAYS["containers"]: found.containers}
    known = {name: one for name, one in ways.items() if one}
    if needs_nothing(found):
        sentence = f"The plan already holds in {of_horizons(plant, found.target, 1)} or more."
        return Finding("target", title, sentence, context=context)
    first, second = (way(plant, one, found.target) for one in ways.values())
    sentence = (
        f"With today's fleet: {phrases.lower(first)} With more containers: {phrases.lower(second)}"
    )
    details = [
        f"Both assume that {noise(found.now)}, and were measured on {one.risk.draws:,} fresh draws."
        for one in list(known.values())[:1]
    ]
    details.append("Changes and costs are against the cheapest plan, delivered as late as can be.")
    details.append("Each part must then stay in its container: a new solve may fill the room.")
    if scenario.rent:
        details.append(
            "The containers that the best plan rents count as fleet, and no more are rented."
        )
    cash = wording.Money.of(plant)
    rows: list[tuple[Cell, ...]] = [("Way", "Container", "Keep free", "Add", cash.heading("Price"))]
    for name, one in known.items():
        for kind in plant.containers:
            kept, added = one.reserve.get(kind.id, 0) * bool(one.moved), one.add.get(kind.id, 0)
            if kept or added:
                rows.append(
                    (name, kind.id, kept or None, added or None, kind.price if added else None)
                )
    notes = (*details, *phrases.yearly_caveat(plant, scenario))
    return Finding("target", title, sentence, notes, tuple(rows) * (len(rows) > 1), context)
