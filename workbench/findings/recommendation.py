"""The recommendation, worded once for the page, the command and the report."""

from collections.abc import Iterator

from lfp import Instance, Scenario
from lfp.analysis.fleet.buy import missing_for_purchases
from lfp.analysis.grounds import estimated_parts, rests_on
from lfp.analysis.objectives import prices, value_of
from lfp.analysis.recommend import Recommendation
from lfp.noise import Noise
from lfp.scenario import LongRun
from workbench import wording
from workbench.findings import brief, phrases
from workbench.findings.brief import Assumption, Bar, Brief, Figure
from workbench.findings.finding import Cell, Finding
from workbench.findings.fleet import fleet_of

TITLE = "Recommendation"
_NOTABLE = 0.01  # a difference in the share of short periods, which the draws alone seldom make


def recommendation(plant: Instance, scenario: Scenario, found: Recommendation) -> Brief:
    """`scenario` is the one that was asked about, without the purchase."""
    context = what_if(scenario)
    if not found.plan:
        verdict, reasons = phrases.no_plan(found.result)
        return Brief("recommendation", TITLE, verdict, reasons, context=context)
    remarks, figures = tuple(_remarks(plant, found)), tuple(_figures(plant, found))
    estimated = estimated_parts(plant, found.result)
    assumed = (
        *assumptions(plant, found.scenario, estimated),
        _purchases(plant, found),
    )
    return Brief(
        "recommendation",
        TITLE,
        _sentence(plant, found),
        (*_in_full(found.buy), *brief.lines(remarks, figures, assumed)),
        _rows(plant, found),
        context,
        remarks=remarks,
        figures=figures,
        assumptions=assumed,
        bars=tuple(_bars(plant, found)),
        axis=brief.axis(plant),
        order=_order(plant, scenario, found),
    )


def _order(plant: Instance, scenario: Scenario, found: Recommendation) -> Finding | None:
    """The containers that it names, type by type."""
    if not (found.buy or found.to_last):
        return None
    owned, price, cash = fleet_of(plant, scenario), prices(plant), wording.Money.of(plant)
    names = sorted({*found.buy, *found.to_last}, key=lambda k: (-found.buy.get(k, 0), k))
    rows = [
        (
            *(name, owned[name], found.buy.get(name), price.get(name)),
            value_of(plant, {name: found.buy[name]}) if name in found.buy else None,
            found.to_last.get(name),
        )
        for name in names
    ]
    header = ("Container", "Owned", "Buy", *map(cash.heading, ("Price", "Outlay")), "More, to last")
    words = f"For a plan that lasts, buy {phrases.containers(found.to_last)}."
    if found.buy:
        words = f"Buy {phrases.containers(found.buy)} for {phrases.money(plant, found.outlay)}."
    sentence = f"{words} {rests_on(plant, found.result)}".strip()
    return Finding("order", "Containers to buy", sentence, rows=(header, *rows))


def _in_full(counts: dict[str, int]) -> list[str]:
    """Where the sentence only counts the types."""
    each = ", ".join(f"{count:,} {name}" for name, count in counts.items())
    return [] if all(name in phrases.containers(counts) for name in counts) else [f"Buy {each}."]


def what_if(scenario: Scenario) -> str:
    """The long run is no what-if, and the assumptions tell of it."""
    return phrases.context(scenario.replace(long_run=None))


def _sentence(plant: Instance, found: Recommendation) -> str:
    assert found.plan
    steps = [f"repack {wording.count(len(found.changes), 'part')}"] * bool(found.changes)
    steps += [f"buy {phrases.containers(found.buy)}"] * bool(found.buy)
    about, span = "about " * found.yearly, brief.span(plant)
    cost = f"{about}{brief.amount(plant, found.plan.cost)} {span}"
    if not steps:
        if not any(item.current_container for item in plant.items):
            return f"Feeding the line costs {cost}."
        sure = "no change pays" if found.result.proven else "no change that pays was found"
        return f"Keep today's containers: {sure}."
    todo = " and ".join(steps)
    todo = todo[0].upper() + todo[1:]
    if (saving := found.saving) is None:
        return f"{todo}, for a plan that costs {cost}."
    if saving > 0:
        return f"{todo}, to save {about}{brief.amount(plant, saving)} {span}."
    price = f"for an extra {brief.amount(plant, -saving)} {span}" if saving else "at no extra cost"
    return f"{todo}, {'to keep every limit, ' * (found.today_fits is False)}{price}."


def _remarks(plant: Instance, found: Recommendation) -> Iterator[str]:
    span = brief.span(plant)
    if found.buy:
        words = f"The containers cost {phrases.money(plant, found.outlay)}, once."
        if not found.unbought:
            words += " Without them, no plan was found."
        elif found.today and (alone := found.today.cost - found.unbought.cost) > 0:
            words += f" Without them, repacking saves {brief.amount(plant, alone)} {span}."
        elif found.plan:
            gain = brief.amount(plant, found.unbought.cost - found.plan.cost)
            words += f" They bring {gain} {span}, after paying for them."
        yield words
    if found.result.rented:
        yield f"Rent {phrases.containers(found.result.rented)}: the cost includes that."
    if not found.lasts_as_owned and (found.unbought or not found.buy):
        yield _nothing_lasts(plant, found)
    elif found.scenario.long_run is None and found.yearly:
        cost = f"{phrases.money(plant, found.result.cost)} {wording.horizon(plant.periods)}"
        yield (
            f"These containers are fitted to this horizon alone, and cost {cost}. "
            "The yearly figures are what they would cost in the long run."
        )


def _nothing_lasts(plant: Instance, found: Recommendation) -> str:
    opening = "Nothing was found to last on the fleet as it is"
    if found.scenario.long_run and not found.scenario.long_run.as_today:
        return f"{opening}. With the purchase, this plan does."
    words = f"{opening}, so this plan passes no limit by more than today's containers do."
    if not found.to_last:
        return words
    price = f", for {phrases.money(plant, found.to_last_outlay)}" * bool(found.to_last_outlay)
    order = f"{phrases.containers(found.to_last)}{' as well' * bool(found.buy)}{price}"
    return f"{words} For a plan that lasts, buy {order}."


def _figures(plant: Instance, found: Recommendation) -> Iterator[Figure]:
    plan, today, span = found.plan, found.today, brief.span(plant)
    assert plan
    if today and (saving := found.saving) is not None:
        paid = ["repacks"] * bool(found.changes and found.scenario.changeover_cost)
        paid += ["purchase"] * bool(found.buy)
        note = wording.percent(abs(saving) / (today.cost or 1))
        note += f", net of {' and '.join(paid)}" if paid else " of today's cost"
        label = "Saving" if saving >= 0 else "Extra cost"
        label += " a year" if found.yearly else " against today"
        yield Figure(
            label, brief.amount(plant, abs(saving)), note, "good" if saving > 0 else "plain"
        )
    known = any(item.current_container for item in plant.items)
    otherwise = wording.no_saving(found.today_fits) if known else "today's containers are not known"
    note = f"today {brief.amount(plant, today.cost)}" if today else otherwise
    yield Figure(f"Total cost {span}", brief.amount(plant, plan.cost), note)
    yield days_short(plant, plan.short, today.short if today else None)


def days_short(plant: Instance, share: float, other: float | None, name: str = "today") -> Figure:
    if other is None:
        return Figure("Short on", brief.short(plant, share), "when demand varies")
    tone: brief.Tone = "bad" if share > other + _NOTABLE else "plain"
    return Figure(
        "Short on", brief.short(plant, share), f"{name} {brief.short(plant, other)}", tone
    )


def assumptions(plant: Instance, scenario: Scenario, estimated: int) -> Iterator[Assumption]:
    """Those of any plan. `estimated` is how many of its capacities are estimates."""
    if estimated:
        words = f"The capacity is an estimate for {wording.count(estimated, 'part')}."
        yield Assumption("estimates", "Estimates", f"{words} Pack one of each first.", True)
    elif "estimated" in scenario.ignore:
        yield Assumption("estimates", "Estimates", "Estimated capacities are left out.")
    if plant.fleet_assumed:
        words = "The fleet is assumed, not counted. Count it before you buy or repack."
        yield Assumption("fleet", "Fleet", words, True)
    yield Assumption("noise", "Noise", Noise.of(plant, scenario.long_run or LongRun()).why)
    if any(item.current_container for item in plant.items):
        yield Assumption("repack", "Repacking", _repack(plant, scenario))


def _repack(plant: Instance, scenario: Scenario) -> str:
    if not scenario.changeover_cost:
        return "A repack is taken to cost nothing."
    words = f"A repack costs {phrases.money(plant, scenario.changeover_cost)}"
    if years := scenario.changeover_years:
        return f"{words}, once, spread over {_years(years)}."
    return f"{words}, charged again for every {wording.count(len(plant.periods), 'period')}."


def _years(years: float) -> str:
    return f"{years:g} {'year' if years == 1 else 'years'}"


def _purchases(plant: Instance, found: Recommendation) -> Assumption:
    terms = found.terms
    if missing_for_purchases(plant):
        words = "Nothing is bought: that takes prices, and the length of a year."
    elif not terms:
        words = "Nothing is bought."
    else:
        words = f"A container lasts {_years(terms['life'] or 0)}"
        words += f", and {100 * loss:g} % are lost each year." if (loss := terms["loss"]) else "."
        if terms["budget"] is not None:
            words += f" The budget is {phrases.money(plant, terms['budget'])}."
        words += " No purchase that pays was found." * (not found.buy)
    return Assumption("purchase", "Buying", words)


def _bars(plant: Instance, found: Recommendation) -> Iterator[Bar]:
    name = "Repack and buy" if found.buy and found.changes else "This plan"
    unbought = None if found.unbought == found.today else found.unbought
    for label, one in (("Today", found.today), ("Buy nothing", unbought), (name, found.plan)):
        if one:
            yield brief.bar(plant, label, one)


def _rows(plant: Instance, found: Recommendation) -> tuple[tuple[Cell, ...], ...]:
    saving = wording.Money.of(plant).heading(f"Saving {brief.span(plant)}")
    header = ("Part", "Name", "Station", "From", "To", saving, "Capacity")
    rows = [
        (
            *(c.part, c.name, c.station, c.before, c.after),
            round(c.saving) if found.yearly and c.saving is not None else c.saving,
            "estimated" if c.estimated else "known",
        )
        for c in found.changes
    ]
    return (header, *rows) * bool(rows)
