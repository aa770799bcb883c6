"""Each part's demand in each period: order lines add up, and a part's other rows must agree."""

from dataclasses import replace

import numpy as np

from lfp.decimals import Array
from lfp.errors import Fault, listing, quote
from lfp.io.reading.columns import choices, row_kinds, running
from lfp.io.reading.periods.horizon import Horizon
from lfp.io.reading.plant import missing, reconcile
from lfp.io.reading.plant.conversion import Converter
from lfp.io.reading.plant.reconcile import Said
from lfp.io.reading.plant.subjects import Subjects, TableRows
from lfp.io.reading.report import Answer, Ledger, Topic, count

_ADD = {"repeated_rows": "add"}
_ONCE = {"repeated_rows": "once"}


def gather(subjects: Subjects, horizon: Horizon, converter: Converter) -> Array:
    """By part and period. A long table also names each part's container of today."""
    ledger, periods = converter.ledger, len(horizon.names)
    said: list[list[Said]] = [[] for _ in range(periods)]
    is_expected = np.zeros((len(subjects.ids), periods), bool)  # has a cell, be it blank
    for rows in (rows for rows in subjects.rows if "demand" in rows.table.roles):
        own = [shared(converter.said(rows, column), ledger) for column in rows.table.all("demand")]
        if rows.table.is_long:
            found = _order_lines(reconcile.added(own, ledger), subjects, horizon, converter)
        else:
            found = _side_by_side(own, horizon, ledger)
            is_expected[rows.part[rows.part >= 0, None], [t for t, _ in found]] = True
        for t, one in found:
            said[t].append(one)
    demand = np.column_stack([reconcile.gather("demand", each, subjects, ledger) for each in said])
    is_absent = np.isnan(demand) & ~is_expected
    if (is_absent & is_expected.any(axis=1, keepdims=True)).any():
        ledger.assumed.append(
            "A part has no demand in the periods of a table that does not list it."
        )
    demand[is_absent] = 0
    for t in np.flatnonzero(np.isnan(demand).any(axis=0)).tolist():
        missing.fill_or_ask("demand", demand[:, t], said[t], subjects, ledger)
    if ledger.recipe.signs in ("net", "flipped"):
        _net(demand, subjects, horizon, converter)
    return demand


def _periods_of(rows: TableRows, horizon: Horizon) -> Array:
    """Of a long table's rows; -1 for one that has no date."""
    index = {text: horizon.index(text) if text else None for text in set(rows.table.dates)}
    return np.array([-1 if index[text] is None else index[text] for text in rows.table.dates], int)[
        rows.row
    ]


def _net(demand: Array, subjects: Subjects, horizon: Horizon, converter: Converter) -> None:
    """Takes the figures of the other sign off the demand of the same part and period."""
    ledger, is_sound, seen = converter.ledger, demand >= 0, []
    for rows, column in reconcile.columns(subjects, "demand"):
        if not column.credits.any():
            continue
        values = shared(converter.said(rows, replace(column, values=column.credits)), ledger).values
        at = np.flatnonzero((values > 0) & (rows.part >= 0))
        if rows.table.is_long:
            when = _periods_of(rows, horizon)[at, None]
        else:
            when = np.array(
                [[t for t, name in enumerate(horizon.names) if column.due in (None, name)]]
            )
        np.subtract.at(demand, (rows.part[at, None], when), values[at, None] * (when >= 0))
        seen.append((rows, column, at, when))
    demand[:] = demand.round(9)
    is_below, faults = is_sound & (demand < 0), []
    for rows, column, at, when in seen:
        found = rows.row[at[is_below[rows.part[at, None], when].any(axis=1)]]
        faults += rows.table.faults(found, column, "takes off more than its period's demand.")
    demand[is_below] = 0
    if faults and ledger.recipe.negatives:
        ledger.assumed.append(
            f"Took 0 for {count(int(is_below.sum()), 'demand')} that came out below it."
        )
    elif faults:
        way = Answer("It is then 0", {"negatives": "zero"})
        ledger.ask(
            (Topic.CELLS, "net"),
            "Some demand comes out below 0. What does that mean?",
            way,
            faults=faults,
        )


def _own_demand(sums: Array, cells: Array, periods: int, said: Said, places: Array) -> Array:
    """From running totals, in the order of part and period."""
    steps = np.diff(sums, prepend=0)
    steps = np.where(np.diff(cells // periods, prepend=-1) > 0, sums, steps)
    if (steps < 0).any():
        rows, message = said.rows, "is less than the running total before it. Correct it."
        running.ask_about_falls(
            rows.table, rows.table.faults(rows.row[places[steps < 0]], said.column, message)
        )
    return steps.clip(min=0)


def shared(said: Said, ledger: Ledger) -> Said:
    """A figure for a part, in a table that does not say at which of its stations."""
    rows, way = said.rows, ledger.recipe.shared_figures
    unclear = np.flatnonzero((rows.shares > 1) & (said.values > 0))
    if len(unclear) and way == "split":
        ledger.converted.append("Split a part's figures evenly between its stations.")
        split = np.floor(1e6 * said.values / rows.shares) / 1e6
        return replace(said, values=np.where(said.values > 0, split, said.values))
    if len(unclear) and not way:
        ledger.ask(
            Topic.SHARED_FIGURES,
            "Some figures are for a part that is used at several stations. How do they count?",
            Answer("Split evenly between its stations", {"shared_figures": "split"}),
            Answer("In full at each station", {"shared_figures": "each"}),
            faults=rows.table.faults(rows.row[unclear], said.column, "names no station."),
        )
    return said


def _side_by_side(said: list[Said], horizon: Horizon, ledger: Ledger) -> list[tuple[int, Said]]:
    """Columns that the recipe gives one period add up."""
    groups: dict[tuple[str | None, int], list[Said]] = {}
    is_chosen = {one.column.due for one in said if one.column.chosen}
    for n, one in enumerate(said):
        period = one.column.due
        groups.setdefault((period, -1 if period in is_chosen else n), []).append(one)
    merged = _repeats([reconcile.added(group, ledger) for group in groups.values()], ledger)
    place = {name: t for t, name in enumerate(horizon.names)}
    return [
        (t, one)
        for one in merged
        for t in ([place[one.column.due]] if one.column.due else place.values())
    ]


def _repeats(said: list[Said], ledger: Ledger) -> list[Said]:
    """The same part, station and container on several rows, each with demand."""
    rows, way = said[0].rows, ledger.recipe.repeated_rows
    is_filled = np.any([one.values >= 0 for one in said], axis=0) & (rows.part >= 0)
    at = np.flatnonzero(is_filled)
    keys = rows.part[at] * (rows.container.max(initial=0) + 2) + rows.container[at]
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    if len(first) == len(at):
        return said
    again = np.flatnonzero(first[group] != np.arange(len(at)))
    if way == "add":
        ledger.converted.append(
            f"Added {count(len(again), 'row')} to an earlier row of the same part."
        )
        return [_summed(one, at, first, group) for one in said]
    if way is None and not _are_copies(
        said[0], rows.row[at[again]], rows.row[at[first[group[again]]]]
    ):
        return [_summed(one, at, first, group) for one in said]  # no second question about these
    text = f"Counted a part's demand once where it stands again, in {count(len(again), 'row')}."
    ledger.assumed.append(text)
    ledger.offer(Topic.REPEATED_ROWS, text, Answer("Add them up", _ADD))
    return said


def _summed(said: Said, at: Array, first: Array, group: Array) -> Said:
    values = said.values.copy()
    sums = np.bincount(group, np.fmax(values[at], 0)).round(9)
    is_blank = np.bincount(group, ~np.isnan(values[at])) == 0
    values[at] = np.nan
    values[at[first]] = np.where(is_blank, np.nan, sums)
    return replace(said, values=values)


def _are_copies(said: Said, later: Array, earlier: Array) -> bool:
    """Whether the rows repeat earlier ones in every cell. If not, the user is asked."""
    table = said.rows.table
    pairs = list(zip(later.tolist(), earlier.tolist(), strict=True))
    texts = {column: column.ids or column.texts for column in table.columns}
    differing = [c for c, own in texts.items() if any(own[a] not in ("", own[b]) for a, b in pairs)]
    sections = np.searchsorted(table.headings, table.rows)
    if not differing and (sections[later] == sections[earlier]).all():
        return True
    spare = [column for column in differing if not column.role]
    spare.sort(key=lambda column: (column.meaning.hint != "station", column.is_numeric))
    ways = [table.giving(f"{c.name} names the station", [c], "station") for c in spare[:3]]
    for column in spare[:3]:
        ways = [*row_kinds.answers(column), *ways] if row_kinds.is_mixed(column) else ways
    part = table.all("part")[0]
    at = ((a, table.sheet.place(table.rows[b])) for a, b in pairs[:200])
    faults = [table.fault(a, part, f"{quote(part.ids[a])} has demand in {b} too.") for a, b in at]
    for column in (column for column in spare[:3] if len(set(column.words)) < len(column.words)):
        kinds = sorted(dict.fromkeys(column.words), key=lambda k: not choices.speaks_of_demand(k))
        only = row_kinds.only(column, kinds)
        ways[:0] = [
            replace(way, is_likely=choices.speaks_of_demand(k))
            for way, k in zip(only, kinds, strict=False)
        ]
    ways += [Answer("Their demand adds up", _ADD), Answer("It is the same demand again", _ONCE)]
    text = "Some parts stand on several rows with the same container. How does their demand count?"
    table.ledger.ask(Topic.REPEATED_ROWS, text, *ways, faults=faults)
    return False


def _order_lines(
    said: Said, subjects: Subjects, horizon: Horizon, converter: Converter
) -> list[tuple[int, Said]]:
    rows, ledger, periods = said.rows, converter.ledger, len(horizon.names)
    table = rows.table
    when = _periods_of(rows, horizon)
    values = _complete(said, when, ledger)
    at = np.flatnonzero((rows.part >= 0) & (when >= 0) & (values >= 0))
    cell = rows.part[at] * periods + when[at]
    cells, first, group = np.unique(cell, return_index=True, return_inverse=True)
    sums: Array = np.bincount(group, values[at])
    if ledger.recipe.demand_is == "cumulative":
        sums = np.zeros(len(cells))
        np.maximum.at(sums, group, values[at])
        sums = _own_demand(sums, cells, periods, said, at[first])
    elif _repeats_for_each_container(rows, at, when, values, ledger):
        _, one, line = np.unique(rows.pair[at] * periods + when[at], True, True)
        sums = np.zeros(len(cells))
        np.maximum.at(sums, group[one], np.bincount(line, values[at]))
    _name_todays_container(rows, at, values, subjects, converter.known["current_container"])
    if copies := len(table.rows) - len(set(zip(*(c.cells for c in table.columns), strict=True))):
        ledger.assumed.append(
            f"Counted {count(copies, 'row')} that another row repeats in every cell."
        )
    if len(cells) < len(at):
        ledger.converted.append(f"Added up {count(len(at), 'row')} by part and period.")
    found = []
    order = np.argsort(cells % periods, kind="stable")
    ends = np.cumsum(np.bincount(cells % periods, None, periods))
    for t, own in enumerate(np.split(order, ends[:-1])):
        pick = at[first[own]]
        own_rows = rows.row, rows.part, rows.container, rows.station, rows.shares, rows.pair
        some = TableRows(table, *(one[pick] for one in own_rows))
        found.append((t, Said(some, said.column, sums[own].round(9))))
    return found


def _complete(said: Said, when: Array, ledger: Ledger) -> Array:
    """An order line needs both its date and its quantity."""
    rows, table, values = said.rows, said.rows.table, said.values.copy()
    dates = table.all("period")[0]
    undated = rows.row[(when < 0) & (values > 0)]
    if len(undated) and (Topic.MISSING, "date") not in ledger.questions:
        way = Answer("Leave these rows out", {"leave_out": {dates.key: [""]}})
        faults = table.faults(undated, dates, "is blank. Type a date.")
        ledger.ask(
            (Topic.MISSING, "date"), "Some rows have demand, and no date.", way, faults=faults
        )
    is_blank = (when >= 0) & (rows.part >= 0) & np.isnan(values)
    cell = rows.part * (when.max(initial=0) + 1) + when
    is_blank &= ~np.isin(cell, cell[values >= 0])
    if "demand" in ledger.recipe.fill:
        values[is_blank] = ledger.recipe.fill["demand"]
    elif is_blank.any():
        missing.ask_about_demand(table.faults(rows.row[is_blank], said.column, "is blank."), ledger)
    return values


def _repeats_for_each_container(
    rows: TableRows, at: Array, when: Array, values: Array, ledger: Ledger
) -> bool:
    """Whether the parts with several containers have the same demand with each of them."""
    way = ledger.recipe.repeated_rows
    at = at[rows.pair[at] >= 0]
    pairs, first, group = np.unique(rows.pair[at], return_index=True, return_inverse=True)
    marks = np.bincount(group, values[at] * (1 + np.sqrt(when[at] + 2) % 1 + when[at])).round(6)
    part = rows.part[at[first]]
    is_several = (np.bincount(part)[part] > 1) & (marks > 0) if len(pairs) else np.zeros(0, bool)
    alike = len(set(zip(part[is_several].tolist(), marks[is_several].tolist(), strict=True)))
    if way == "once" and is_several.any():
        ledger.assumed.append("Counted a part's demand once, though it stands for each container.")
    elif not way and 2 * (is_several.sum() - alike) >= max(
        is_several.sum() - len(set(part[is_several])), 1
    ):
        column = rows.table.all("part")[0]
        names = listing(
            dict.fromkeys(quote(column.ids[n]) for n in rows.row[at[first[is_several]]]), 3
        )
        text = f"The demand of {names} is the same with each container. How does it count?"
        ways = [Answer("Once: the containers are alternatives", _ONCE), Answer("It adds up", _ADD)]
        ledger.ask(Topic.REPEATED_ROWS, text, *ways, faults=[Fault(rows.table.sheet.place(), text)])
    return way == "once"


def _name_todays_container(
    rows: TableRows, at: Array, values: Array, subjects: Subjects, current: Array
) -> None:
    at = at[rows.pair[at] >= 0]
    pairs = np.unique(rows.pair[at])
    totals = np.bincount(rows.pair[at], values[at])[pairs] if len(at) else pairs
    pairs = pairs[np.lexsort((-pairs, totals))]
    pairs = pairs[current[subjects.pair_part[pairs]] < 0]
    current[subjects.pair_part[pairs]] = subjects.pair_container[pairs]
