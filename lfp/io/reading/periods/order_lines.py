"""Long tables: the period that each row falls in."""

import datetime
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from lfp import limits
from lfp.errors import listing, quote
from lfp.io.decoding.sheet import as_text
from lfp.io.reading.parsing import headers, labels
from lfp.io.reading.parsing.dates import moment
from lfp.io.reading.periods import horizon
from lfp.io.reading.report import Answer, Ledger, Topic
from lfp.io.reading.tables import Column, Table

_SHORT_DATE = re.compile(r"\d\d([./-])\d\d?\1\d\d?(?!\d)")
GROUPINGS = ("day", "week", "month", "hour")
FORMS = {"hour": "%Y-%m-%d %H:00", "day": "%Y-%m-%d", "week": "%G-W%V", "month": "%Y-%m"}
Moments = dict[str, datetime.datetime | None]  # by the text in the file


def _written(column: Column) -> Sequence[str]:
    """Each row's period, from the one column or the several that name it."""
    if len(column.pieces) > 2:
        rows = zip(*(one.texts for one in column.pieces), strict=True)
        return ["-".join(row) if all(row) else "" for row in rows]
    named = ([f"{c.header} {t}" if t.isdecimal() else t for t in c.texts] for c in column.pieces)
    return [" ".join(row).strip() for row in zip(*named, strict=True)] or column.texts


def date_rows(table: Table, ledger: Ledger) -> str | None:
    """Gives the table its `dates`. Returns a period's length, if that is known."""
    column, recipe = table.all("period")[0], ledger.recipe
    table.dates = _written(column)
    written = [text for text in dict.fromkeys(table.dates) if text]
    readings = {first: {text: moment(text, first) for text in written} for first in (True, False)}
    if recipe.date_order:
        del readings[recipe.date_order != "day_first"]
    elif any(re.match(r"\d\d?\.\d\d?\.", text) for text in written):
        del readings[False]  # nobody writes the month first with points
    read = {first: sum(map(bool, found.values())) for first, found in readings.items()}
    if 2 * max(read.values()) <= len(written):
        if recipe.period:
            ledger.left_out.append(f"{column.name} holds no full dates, so it was not grouped.")
        return _labelled(table, column)
    options = [readings[first] for first in readings if read[first] == max(read.values())]
    options.sort(key=lambda found: _span([one for one in found.values() if one]))
    if not recipe.date_order and (found_so := _with_the_year_first(options[0])):
        options = [found_so]
        ledger.assumed.append(f"Took {quote(written[0])} to have the year first.")
    undated = [n for n, text in enumerate(table.dates) if text and not options[0][text]]
    if undated:
        faults = table.faults(undated, column, "is not a date. Type one.", table.dates)
        text = f"Some cells of {column.name} are not dates."
        values = list(dict.fromkeys(table.dates[n] for n in undated))[:200]
        answer = Answer("Leave these rows out", {"leave_out": {column.key: values}})
        ledger.ask((Topic.MISSING, "date"), text, answer, faults=faults)

    length = recipe.period or "day"
    starts = [{t: _start(m, length) for t, m in found.items() if m} for found in options]
    label = {text: _label(start, length) for text, start in starts[0].items()}
    if starts[0] != starts[-1]:
        if _places(starts[0]) != _places(starts[-1]) or length != "day":
            horizon.ask_date_order(written, ledger)
        else:
            first = min(starts[0], key=starts[0].__getitem__)
            ledger.assumed.append(f"Took {quote(first)} for {label[first]}, and so on.")
    table.dates = [label.get(text, "") for text in table.dates]
    found = sorted(set(starts[0].values()))
    if len(found) < len(starts[0]):
        ledger.converted.append(f"Added up the rows of each {length}, by {column.name}.")
    if not recipe.period:
        ways = [Answer(f"A period is a {way}", {"period": way}) for way in GROUPINGS[1:3]]
        ledger.offer(Topic.PERIOD, "Each day is a period. Plan in longer ones?", *ways)
    return recipe.period


def _with_the_year_first(read: Moments) -> Moments | None:
    """ "27-01-04" and "27-01-05" are a day apart, and not a year."""

    def are_close(found: Moments) -> bool:
        moments = sorted(filter(None, found.values()))
        return len(moments) == len(found) and all((b - a).days < 365 for a, b in pairwise(moments))

    if are_close(read) or not all(map(_SHORT_DATE.match, read)):
        return None
    other = {text: moment(f"20{text}", True) for text in read}
    return other if are_close(other) else None


def _span(moments: list[datetime.datetime]) -> datetime.timedelta:
    return max(moments) - min(moments) if moments else datetime.timedelta()


def _places(starts: dict[str, datetime.datetime]) -> list[int]:
    order = {start: n for n, start in enumerate(sorted(set(starts.values())))}
    return [order[start] for start in starts.values()]


def _start(when: datetime.datetime, length: str) -> datetime.datetime:
    if length == "hour":
        return when
    back = {"day": 0, "week": when.weekday(), "month": when.day - 1}[length]
    return when.replace(hour=0) - datetime.timedelta(back)


def _label(start: datetime.datetime, length: str) -> str:
    return start.strftime(FORMS[length])


def _labelled(table: Table, column: Column) -> str | None:
    """Periods that have names, such as W51, or numbers, perhaps with the year beside them."""
    words = headers.words(column.header)
    length = next((kind for word in words if (kind := labels.COUNTED.get(word)) in GROUPINGS), None)
    is_counted = all(text.isdecimal() for text in set(table.dates) if text)
    if table.years:
        sign = "W" * (length == "week" and is_counted)
        pairs = zip(table.years.texts, table.dates, strict=True)
        table.dates = [f"{a}-{sign}{b.zfill(2)}" if a and b else b for a, b in pairs]
    return length if is_counted else None


def with_empty_periods(found: Sequence[str], length: str | None, ledger: Ledger) -> list[str]:
    """The horizon with the periods for which no row stands, or a note that it has none of them."""
    every: list[Any] = []
    moments = [moment(_as_date(name, length), True) for name in found]
    if length in GROUPINGS and all(moments) and len(found) > 1:
        first, last = min(filter(None, moments)), max(filter(None, moments))
        step = datetime.timedelta(hours=1 if length == "hour" else 24)
        count = min((last - first) // step + 1, 40 * limits.PERIODS)
        every = [_label(first + n * step, str(length)) for n in range(count)]
    elif forms := [re.fullmatch(r"(\D*)(\d{1,3})", name) for name in found]:
        numbers = [int(form[2]) for form in forms if form]
        if len(numbers) == len(found) and all(a < b for a, b in pairwise(numbers)) and forms[0]:
            known = dict(zip(numbers, found, strict=True))
            every = [known.get(n, f"{forms[0][1]}{n}") for n in range(numbers[0], numbers[-1] + 1)]
    every, given = list(dict.fromkeys(map(as_text, every))), set(found)
    empty = [name for name in every if name not in given]
    if not empty or not given <= set(every):
        return list(found)
    if ledger.recipe.empty_periods == "keep":
        return every
    ledger.assumed.append(f"No row is dated {listing(empty, 3)}: those are not periods.")
    answer = Answer("Plan them too, with no demand", {"empty_periods": "keep"})
    ledger.offer(Topic.EMPTY_PERIODS, f"No row is dated {listing(empty, 3)}.", answer)
    return list(found)


def _as_date(name: str, length: str | None) -> str:
    if length == "week" and (found := re.fullmatch(r"(20\d\d)-W([0-4]\d|5[0-2])", name)):
        return str(datetime.date.fromisocalendar(int(found[1]), max(int(found[2]), 1), 1))
    return f"{name}-01" if length == "month" and re.fullmatch(r"20\d\d-\d\d", name) else name
