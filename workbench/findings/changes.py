"""What to change first, whether today's containers fit, and what was adopted."""

from collections.abc import Sequence
from datetime import datetime

from lfp import Instance, Result, Scenario
from lfp.analysis.repacking.changes import Changes
from lfp.analysis.risk.holds import Risk
from workbench import wording
from workbench.findings import phrases, risk
from workbench.findings.finding import Cell, Finding

Rows = tuple[tuple[Cell, ...], ...]


def _fit(found: Changes) -> str:
    return "last" if found.scenario.long_run else "fit"


def _as_if(found: Changes) -> str:
    return (
        f"Today's containers do not {_fit(found)}, so savings are against their cost if they did."
    )


def _capacity(is_estimated: bool) -> str:
    return "estimated" if is_estimated else "known"


def _rows(plant: Instance, found: Changes) -> Rows:
    saving = wording.Money.of(plant).heading("Saving")
    rows = [
        (c.part, c.name, c.station, c.before, c.after, c.saving, _capacity(c.estimated))
        for c in found.changes
    ]
    return (("Part", "Name", "Station", "From", "To", saving, "Capacity"), *rows) * bool(rows)


def _caveats(found: Changes) -> tuple[str, ...]:
    notes = []
    if any((change.saving or 0) < 0 for change in found.changes):
        notes.append("A change that costs money makes room for another, or is forced by a rule.")
    if guessed := sum(change.estimated for change in found.changes):
        notes.append(
            f"The capacity is an estimate for {guessed:,} of them: pack one of each first."
        )
    if found.today_holds is False and found.saving is not None:
        notes.append(_as_if(found))
    if not found.proven:
        notes.append("This is not proven, so a better list may exist.")
    return (*notes, *found.result.warnings)


def first(
    plant: Instance,
    scenario: Scenario,
    found: Changes,
    best: Result | None = None,
    tested: Risk | None = None,
) -> Finding:
    """`best` is the plan with no limit on changes, and `tested` is how often this list holds."""
    title, context, moved = "What to change first", phrases.context(scenario), len(found.changes)
    if found.cost is None:
        verdict, reasons = phrases.no_plan(found.result)
        too_few = f"No plan changes at most {wording.count(found.count or 0, 'part')}."
        sentence = too_few if found.result.proven and found.count is not None else verdict
        return Finding("changes", title, sentence, reasons, context=context)
    change = f"Change {wording.count(moved, 'part')}"
    if not moved:
        sentence = "Change nothing: every part keeps its container."
    elif found.saving is None or found.saving <= 0:
        cost = phrases.running(plant, found.scenario, found.result)
        sentence = f"{change}, for a plan that costs {cost}."
    else:
        saving = phrases.each_horizon(plant, found.saving, found.yearly_saving)
        sentence = f"{change} to save {saving}{_against(plant, found, best)}."
    details = ["The list is a plan by itself: make all of its changes together."] * (moved > 1)
    if tested and tested.holds is not None:
        details.append(
            f"It holds in {risk.of_horizons(plant, tested.holds)}, if {risk.noise(tested)}."
        )
    notes = (*details, *_caveats(found), *phrases.yearly_caveat(plant, scenario))
    return Finding("changes", title, sentence, notes, _rows(plant, found), context)


def _against(plant: Instance, found: Changes, best: Result | None) -> str:
    if not (best and best.plan and best.cost is not None and found.cost and found.saving):
        return ""
    pairs = zip(plant.items, best.plan, strict=True)
    moved = sum(item.current_container not in (None, row.container) for item, row in pairs)
    if best.cost >= found.cost or moved <= len(found.changes):
        return ""
    share = wording.share(found.saving / (found.saving + found.cost - best.cost))
    return f": {share} of what all {moved:,} changes save"


def curve(plant: Instance, scenario: Scenario, lists: Sequence[Changes]) -> Finding:
    title, context, best = "Saving by parts changed", phrases.context(scenario), lists[-1]
    if best.cost is None:
        return Finding("curve", title, *phrases.no_plan(best.result), context=context)
    sentence = f"The best plan changes {wording.count(len(best.changes), 'part')}."
    if best.saving and best.saving > 0:
        half = next(one for one in lists if (one.saving or 0) >= best.saving / 2)
        share = wording.share((half.saving or 0) / best.saving)
        saving = phrases.each_horizon(plant, best.saving, best.yearly_saving)
        sentence = f"{sentence[:-1]}, to save {saving}."
        sentence += f" Changing {len(half.changes):,} brings {share} of that." * (half is not best)
    header = ("Parts changed", *map(wording.Money.of(plant).heading, ("Cost", "Saving")))
    rows = [(len(one.changes), one.cost, one.saving) for one in lists]
    details = ["Not every point is proven."] * (not all(x.proven for x in lists))
    details += [_as_if(best)] * (best.today_holds is False and best.saving is not None)
    notes = (*details, *phrases.yearly_caveat(plant, scenario))
    return Finding("curve", title, sentence, notes, (header, *rows), context)


def standing(
    plant: Instance, scenario: Scenario, found: Changes, adopted: datetime | None = None
) -> Finding:
    """`adopted` is when today's containers were, if they were."""
    title, context = "Today's containers", phrases.context(scenario)
    which = f"The containers adopted on {adopted.day} {adopted:%b %Y}" if adopted else title
    fit = _fit(found)
    if found.today_holds:
        return Finding("standing", title, f"{which} still {fit}.", context=context)
    opening = f"{which} do not {fit}"
    if found.today_holds is None:
        opening = f"Time ran out before {phrases.lower(which)} were shown to {fit}"
    if found.cost is None:
        gives = "gives a plan" if found.result.proven else "was found to give a plan"
        sentence = f"{opening}, and no change of container {gives}."
        return Finding("standing", title, sentence, found.result.reasons, context=context)
    changes = wording.count(len(found.changes), "change")
    fewest = ", and no fewer" if found.fewest and len(found.changes) > 1 else ""
    sentence = f"{opening}. It takes {changes} to have a plan{fewest}."
    notes = (*found.broken, *_caveats(found))
    return Finding("standing", title, sentence, notes, _rows(plant, found), context)


def adopted(
    before: Instance,
    after: Instance,
    scenario: Scenario,
    saving: float | None,
    tested: Risk | None = None,
    yearly: float | None = None,
) -> Finding:
    """`saving` is the horizon's and `yearly` the long run's, against the containers before."""
    rows = [
        (
            new.id,
            new.name,
            new.station,
            old.current_container,
            new.current_container,
            _capacity(new.packaging[new.current_container].estimated),
        )
        for old, new in zip(before.items, after.items, strict=True)
        if new.current_container and old.current_container != new.current_container
    ]
    saves = (
        f", to save {phrases.each_horizon(after, saving, yearly)}" if saving and saving > 0 else ""
    )
    sentence = f"Adopted {wording.count(len(rows), 'change')} of container{saves}."
    if tested and tested.holds is not None:
        sentence += (
            f" That plan holds in {risk.of_horizons(after, tested.holds)}, {risk.briefly(tested)}."
        )
    details = ("They are the current containers in a new version of the plant.",)
    table = (("Part", "Name", "Station", "From", "To", "Capacity"), *rows)
    notes = (*details, *(phrases.yearly_caveat(after, scenario) if saves else ()))
    return Finding("adopted", "Adopted", sentence, notes, table, phrases.context(scenario))
