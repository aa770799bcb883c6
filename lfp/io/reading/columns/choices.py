"""The answers that give a role: likely columns first, then every column with such cells."""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations, groupby, islice

import numpy as np

from lfp.errors import quote
from lfp.io import roles, units
from lfp.io.reading.columns import keys, long, running
from lfp.io.reading.parsing import headers, labels, vocabulary
from lfp.io.reading.parsing.dates import is_dated
from lfp.io.reading.parsing.numbers import readings
from lfp.io.reading.report import Answer, Reason
from lfp.io.reading.tables import Column, Table, determines, names
from lfp.io.recipe import Lines, merge
from lfp.io.units import Unit

_LIKELY = 4
_WHOLE = (*vocabulary.TOTALS, "loop", "cycle")
_SET_ASIDE = (Reason.AS_TOLD, Reason.SUMMARY)
_ALL_SUMS = 4  # of up to so many legs, every sum is offered
_SUMMED = ("lead_time", "demand", "fleet", "trip_cost", "holding_cost")


@cache
def _clues(role: str) -> frozenset[str]:
    """The words in a role's usual names."""
    lists = vocabulary.NAMES, vocabulary.RARER_NAMES, vocabulary.HINTS, vocabulary.CLUES
    found = headers.words(" ".join(names.get(role, "") for names in lists))
    return frozenset(word for word in found if len(word) > 2 and word not in ("per", "pro", "por"))


def holds_figures(column: Column) -> bool:
    is_clock = any(isinstance(cell, datetime.time | datetime.timedelta) for cell in column.sample)
    return column.is_numeric or is_clock


def _fits(table: Table, column: Column, role: str) -> bool:
    """Whether it holds the right kind of cell."""
    is_in_a_run = column.period and len(table.all(str(column.role))) > 2
    is_settled = column.chosen or column.role in (role, column.header)
    if not column.words or is_in_a_run or (is_settled and (table.is_used or column.role != role)):
        return False
    if holds_figures(column) and _is_a_time(column) and role != "period":
        is_a_rate = role in roles.NUMERIC and not _is_a_duration(column)  # "Day qty"
        return role in ("lead_time", *roles.STOCKS) or is_a_rate
    if role in roles.NUMERIC:
        return holds_figures(column)
    found = set(column.words[:50])
    if role == "period":
        is_timely = sum(bool(is_dated(text) or labels.stamps(text)) for text in found)
        is_a_name = not column.is_numeric or 2 * is_timely > len(found)
        varies = not _belongs(table, column, "demand")
        return not column.role and (any(map(is_dated, found)) or (is_a_name and varies))
    if column.is_numeric:  # ids are whole, and longer than most figures
        return all(t.isdecimal() and (len(t) > 3 or not column.role) for t in found)
    return not all(map(is_dated, found))


def _belongs(table: Table, column: Column, role: str) -> bool:
    """Whether it has one value for each of those whose figure it would be."""
    owners = {"container": ("container",), "pair": ("part", "container")}
    found = table.all(*owners.get(roles.owner(role), ("part",)))
    return (
        determines(zip(*(c.sample for c in found), strict=True), column.sample) if found else False
    )


def _likeness(table: Table, column: Column, role: str) -> float:
    """Above 0 where something speaks for it."""
    meaning, words = column.meaning, headers.words(column.header)
    is_named = role in (meaning.role, meaning.hint, column.role)
    score = 2 * is_named + sum(word in _clues(role) for word in words) / max(len(words), 2) * 3
    score -= 2 * bool((meaning.role or meaning.hint) and not is_named)
    score -= 5 * (column.role not in (None, role)) + 3 * (column.reason in _SET_ASIDE)
    is_of_demand, is_other = (
        table.is_long or bool(table.periods),
        headers.is_other_matter(column.header),
    )
    if role == "period":
        return score + 2 * is_dated(column.words[0]) + labels.is_plain(column.words[0])
    if role not in roles.NUMERIC:
        share, is_a_part = (
            len(set(column.words)) / len(column.words),
            _shared_ids(table, column, "part"),
        )
        score += 3 * _shared_ids(table, column, role) - column.is_numeric - 2 * keys.counts(column)
        score -= 5 * (column.is_numeric and max(map(len, column.words)) < 4)  # counts are no names
        if role == "part":
            return (
                score
                + share
                + 2 * any(_share_ids(column, c) for t in table.others for c in t.columns)
            )
        return (
            score
            + 1.5
            - 3 * is_a_part
            - (is_of_demand and bool(table.others))
            - (not _belongs(table, column, "holding_cost"))
        )
    score -= 3 * (column.is_numeric and not np.nan_to_num(column.figures).any())
    if role == "demand":
        is_running = (
            running.is_spoken_of(column.header) and table.is_long and running.rises(table, [column])
        )
        is_other, is_a_series = is_other and not is_running, column.says(vocabulary.OTHER_SERIES)
        is_steady = _belongs(table, column, role)
        is_a_rate = not table.is_long and _unit_of(column).each
        has_dates = table.is_long or any(map(long.holds_periods, table.open()))
        return (
            score
            + 0.5
            + 1.5 * (has_dates and not is_steady)
            + 2 * bool(is_a_rate)
            - 2 * is_a_series
            - is_other
            - 2 * (column.says(vocabulary.SUMMARIES) and not is_running)
        )
    is_a_time = role == "lead_time" and _is_a_time(column)
    score += is_a_time * (2 + 3 * column.says(vocabulary.TOTALS)) - is_other / 2
    return score + (0.5 if _belongs(table, column, role) or "part" not in table.roles else -2)


def _share_ids(one: Column, other: Column) -> bool:
    own = set(one.words)
    return 2 * len(own.intersection(other.words)) > len(own) and not (
        one.is_numeric and len(one.words[0]) < 4
    )


def _shared_ids(table: Table, column: Column, role: str) -> bool:
    """Whether another table has these ids in that role."""
    return any(_share_ids(column, c) for other in table.others for c in other.all(role))


def _unit_of(column: Column) -> Unit:
    return (
        column.meaning.unit or units.within(column.header) or readings(column.words[0])[1] or Unit()
    )


def _is_a_time(column: Column) -> bool:
    return _unit_of(column).kind == "time" or not column.is_numeric


def _is_a_duration(column: Column) -> bool:
    return not column.is_numeric or column.says(
        ("days", "hours", "hrs", "weeks", "minutes", "time", "tage", "dias")
    )


def _can_have(table: Table, role: str) -> bool:
    """A container's figure needs a column of containers beside it, or one that may yet be named."""
    has_only_parts = "part" in table.roles and "container" not in table.roles
    is_the_containers = (
        roles.owner(role) == "container" and "container" not in table.ledger.recipe.fill
    )
    return not (has_only_parts and is_the_containers and role in roles.NUMERIC)


def candidates(tables: Sequence[Table], role: str) -> list[tuple[float, Table, Column]]:
    """The likeliest first."""
    found = [
        (_likeness(table, column, role), table, column)
        for table in tables
        for column in table.columns
        if _can_have(table, role) and _fits(table, column, role)
    ]
    return sorted(found, key=lambda one: -one[0])


def described(table: Table, column: Column) -> str:
    """ "'Size' (60, 500, 12) on sheet 'Kanban'"."""
    values = ", ".join(text[:20] for text in islice(dict.fromkeys(column.words), 3))
    is_apart = any(other.sheet is not table.sheet for other in table.others)
    return f"{column.name} ({values})" + f" on {table.sheet.place()}" * is_apart


def for_role(
    tables: Sequence[Table], role: str, form: str = "{}", is_overruling: bool = False
) -> list[Answer]:
    """`form` words the label. A column that has its role by name overrules no guess."""
    found, ways = candidates(tables, role), []
    if is_overruling:
        found = [
            (s, t, c)
            for s, t, c in found
            if not c.role or c.role != c.meaning.role or keys.is_vague(c)
        ]
    for n, (score, table, column) in enumerate(found):
        answer = table.pointing(form.format(described(table, column)), column, role)
        is_likely = n < _LIKELY and bool(score > max(found[0][0] / 3, 0))
        ways.append(Answer(answer.label, merge(_its_parts(table, column), answer.lines), is_likely))
    groups = [way for table in tables for way in _groups(table, role, form)]
    has_a_total = any(column.says(_WHOLE) for score, _, column in found[:_LIKELY] if score > 2)
    has_a_run = any(
        c.meaning.period and labels.is_plain(c.meaning.period) for *_, c in found[:_LIKELY]
    )
    goes_first = (role == "lead_time" and not has_a_total) or (role == "demand" and has_a_run)
    ways = groups + ways if goes_first else ways + groups
    return sorted(ways, key=lambda way: not way.is_likely)


def _its_parts(table: Table, taken: Column) -> Lines:
    """A sheet with no known column of parts is joined by the one that has another sheet's ids."""
    found = (
        c for c in table.columns if c is not taken and not c.role and _shared_ids(table, c, "part")
    )
    column = None if "part" in table.roles else next(found, None)
    return table.pointing("", column, "part").lines if column else {}


def likeliest(tables: Sequence[Table], wanted: Sequence[str]) -> list[Answer]:
    """One answer that gives each of several roles its likeliest column."""
    found = [(*one, role) for role in wanted for one in candidates(tables, role)[:3] if one[0] > 0]
    taken: dict[str, tuple[Table, Column]] = {}
    for _, table, column, role in sorted(found, key=lambda one: -one[0]):
        if all(column.header != other.header for _, other in taken.values()):
            taken.setdefault(role, (table, column))
    lines: Lines = {}
    words = {role: f"{column.name} the {roles.spoken(role)}" for role, (_, column) in taken.items()}
    for role, (table, column) in taken.items():
        own = table.pointing("", column, role).lines
        if role == "lead_time" and (first := for_role([table], role)[0]).lines.get("sums"):
            own = first.lines
            words[role] = f"{' + '.join(map(quote, own['sums'][role]))} the lead time"
        lines = merge(merge(_its_parts(table, column), lines), own)
    label = ", ".join(words[role] for role in wanted if role in taken)
    return [Answer(f"All at once: {label}", lines)] if len(taken) > 1 else []


def _groups(table: Table, role: str, form: str) -> Iterator[Answer]:
    """Several columns that give a role together."""
    found = [(score, c) for score, _, c in candidates([table], role) if not c.role]
    spare = sorted((column for _, column in found), key=lambda column: column.index)
    if role == "demand":
        yield from _runs_of_periods(table, spare)
        for column in spare if table.is_long else ():
            if running.rises(table, [column]):
                lines = table.pointing("", column, role).lines
                for way in running.answers(table, [column]):
                    yield Answer(f"{column.name}: {way.label}", merge(lines, way.lines), False)
    if role in _SUMMED:
        likely = [column for score, column in found if score > 0 and not column.meaning.period]
        legs = [c for c in spare if _is_a_time(c)] if role == "lead_time" else []
        legs = [c for c in legs if not c.says(vocabulary.TOTALS)]
        if len(legs) < 2:
            legs = sorted(likely[:_ALL_SUMS], key=lambda column: column.index)
            runs = _side_by_side([c for c in spare if not (c.meaning.role or c.meaning.hint)])
            runs = [
                run
                for run in runs
                if len(run) > 2 and {*run} >= {*legs[:1]} and role == "lead_time"
            ]
            legs = list(runs[0]) if runs and len(runs[0]) <= 2 * _ALL_SUMS else legs
        for n, columns in enumerate(_subsets(legs)):
            yield replace(
                adding(table, columns, role, form),
                is_likely=role == "lead_time" and n == 0 and _is_a_time(columns[0]),
            )


def _subsets(legs: list[Column]) -> list[tuple[Column, ...]]:
    """Those with one name, as for days and h:min; all of them; then fewer and fewer."""
    by_name = defaultdict(list)
    for column in legs:
        by_name[re.split(r" ?[(\[]", column.header)[0]].append(column)
    found = [*map(tuple, by_name.values()), tuple(legs)]
    for size in range(len(legs) - 1, 1, -1) if len(legs) <= 2 * _ALL_SUMS else ():
        runs = (tuple(legs[n : n + size]) for n in range(len(legs) - size + 1))
        found += (
            combinations(legs, size) if len(legs) <= _ALL_SUMS or size == len(legs) - 1 else runs
        )
    return [columns for columns in dict.fromkeys(found) if len(columns) > 1]


def adding(table: Table, columns: Sequence[Column], role: str, form: str = "{}") -> Answer:
    label = form.format("The sum of " + " + ".join(column.name for column in columns))
    return Answer(label, {"sums": {role: [table.key(column) for column in columns]}})


def _side_by_side(columns: list[Column]) -> list[tuple[Column, ...]]:
    beside = groupby(enumerate(columns), lambda one: one[1].index - one[0])
    return [tuple(column for _, column in own) for _, own in beside]


def _runs_of_periods(table: Table, spare: list[Column]) -> Iterator[Answer]:
    """Columns that share the words beside their period, or the form of their name; or all."""
    series = defaultdict(list)
    for column in () if table.is_long else spare:
        is_dated = labels.stamps(column.meaning.period or "")
        series[column.meaning.stem if is_dated else re.sub(r"\d+", "#", column.header)].append(
            column
        )
    runs = {tuple(run): True for run in series.values() if len(run) > 1}
    unknown = [c for run in series.values() for c in run if not (c.meaning.role or c.meaning.hint)]
    unknown.sort(key=lambda column: column.index)
    for run in (*_side_by_side(unknown), tuple(unknown)):
        runs.setdefault(run, not any(headers.is_other_matter(c.header) for c in run))
    for run, is_likely in runs.items():
        if len(run) > 1:
            answer = table.giving(f"Each is a period: {names(run, 3)}", run, "demand")
            yield replace(answer, is_likely=is_likely)


def speaks_of_demand(label: str) -> bool:
    words = set(headers.words(label))
    return (
        bool(words & (_clues("demand") | vocabulary.LIKE_DEMAND))
        and not words & vocabulary.OTHER_SERIES
    )
