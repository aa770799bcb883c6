"""Long tables: which column dates a row, and the period that each date falls in."""

import datetime
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from lfp import limits
from lfp.errors import listing, quote
from lfp.io.decoding.sheet import as_text
from lfp.io.reading import headers, horizon, labels, vocabulary
from lfp.io.reading.account import Ledger
from lfp.io.reading.questions import Answer
from lfp.io.reading.table import Column, Table, determines, names

_PACKED = re.compile(r"((?:19|20)\d{6})T?([0-2]\d)[0-5]\d(?:[0-5]\d)?")
_CLOCK = re.compile(
    r"(.{6,}?)[ T,]+(\d\d?):\d\d(?::\d\d(?:\.\d+)?)? ?([ap]m)?(?:z| ?[+-]\d\d:?\d\d)?", re.I
)
_SERIAL = re.compile(r"([3-7]\d{4})[.,](\d+)")
_SHORT_DATE = re.compile(r"\d\d([./-])\d\d?\1\d\d?(?!\d)")
_YEARS = ("year", "jahr", "ano", "annee", "anno", "jaar")
GROUPINGS = ("day", "week", "month", "hour")
Moments = dict[str, datetime.datetime | None]  # by the text in the file


def moment(text: str, day_first: bool) -> datetime.datetime | None:
    """To the hour, as the file has it: a time zone is not applied."""
    hour = 0
    if found := _PACKED.fullmatch(text):
        text, hour = found[1], int(found[2])
    elif found := _CLOCK.fullmatch(text):
        text, hour = found[1], int(found[2])
        hour = hour % 12 + 12 * (found[3].lower() == "pm") if found[3] else hour
    elif found := _SERIAL.fullmatch(text):
        text, hour = found[1], int(24 * float(f"0.{found[2]}") + 1e-6)
    date = labels.as_date(text, day_first) if len(text) < 60 else None
    if not date or date.year == labels.NO_YEAR or not 1900 < date.year < 2200 or hour > 24:
        return None
    return datetime.datetime(date.year, date.month, date.day, min(hour, 23))


def _is_dated(text: str) -> bool:
    return bool(moment(text, True) or moment(text, False))


def _holds_periods(column: Column) -> bool:
    found, words = set(column.words), set(headers.words(column.header))
    if not found or not vocabulary.NO_DUE_DATES.isdisjoint(words):
        return False
    if vocabulary.DATE_WORDS.isdisjoint(words):
        is_free = not (column.meaning.role or column.meaning.hint or column.meaning.period)
        is_free = is_free and vocabulary.ID_WORDS.isdisjoint(words)
        fit = [t for t in found if len(t) != 5 and _is_dated(t)] if is_free else []
        if is_free and not column.is_numeric:
            fit = [text for text in found if _is_dated(text) or labels.is_plain(text)]
            fit = fit if not headers.is_other_matter(column.header) or "time" in words else []
    elif column.meaning.role not in (None, "demand") or labels.is_plain(
        column.meaning.period or ""
    ):
        fit = []
    else:
        is_bare = words <= vocabulary.DATE_WORDS and not column.is_numeric
        fit = [text for text in found if is_bare or _is_dated(text) or labels.stamps(text)]
    return len(fit) >= 0.8 * len(found)


def _quantities(table: Table, dates: Sequence[Column]) -> list[Column]:
    found = [c for c in table.open() if c not in dates and (c.is_numeric or not c.words)]
    named = [
        c
        for c in found
        if c.meaning.role == "demand"
        and (not c.meaning.period or headers.is_like_demand(c.meaning.period))
    ]
    hinted = [c for c in found if c.meaning.hint == "demand"]
    steady = [c for c in named if c.meaning.unit and c.meaning.unit.each]
    return [c for c in named if c not in steady] or hinted or steady * _dates_a_part(table, dates)


def _dates_a_part(table: Table, dates: Sequence[Column]) -> bool:
    """Whether one part has rows of several dates."""
    return any(not determines(part.sample, dates[0].sample) for part in table.all("part"))


def settle(table: Table) -> None:
    if not table.is_long:
        dated = [c for c in table.open() if labels.stamps(c.meaning.period or "")]
        is_wide = len(dated) > 1 or any(c.meaning.role == "demand" for c in dated)
        if is_wide or table.periods or len(table.all("demand")) > 1:
            return
    _join_a_date(table)
    dates = table.all("period") or [c for c in table.open() if _holds_periods(c)]
    if not dates:
        return
    quantities = table.all("demand") or _quantities(table, dates)
    if not table.is_long:
        if not quantities and not _has_order_lines(table):
            return
        _choose_the_date(table, dates)
    if len(quantities) == 1 or "demand" in table.roles:
        if quantities[0].meaning.role != "demand" and not quantities[0].chosen:
            table.ledger.assumed.append(f"Took {quantities[0].name} for the demand.")
        quantities[0].use("demand")
    elif quantities:
        text = f"Which column gives the demand: {names(quantities)}?"
        table.ask(quantities, text, *(table.giving(c.name, [c], "demand") for c in quantities))


def _join_a_date(table: Table) -> None:
    """Year, month and day in a column each."""
    found = {
        "year" if word in _YEARS else labels.COUNTED.get(word): column
        for column in table.open()
        if column.is_numeric and len(word := " ".join(headers.words(column.header))) > 2
    }
    if (
        found.keys() >= {"year", "month", "day"}
        and not table.is_long
        and _quantities(table, [found["day"]])
    ):
        year, month, day = found["year"], found["month"], found["day"]
        rows = zip(year.texts, month.texts, day.texts, strict=True)
        day.texts = ["-".join(row) if all(row) else "" for row in rows]
        day.use("period")
        for column in (year, month):
            column.leave(f"it is part of the period, with {day.name}")


def _has_order_lines(table: Table) -> bool:
    rows = list(zip(*(c.sample for c in table.all("part", "container", "station")), strict=True))
    return len(set(rows)) < 0.8 * len(rows)


def _choose_the_date(table: Table, dates: list[Column]) -> None:
    def unlikeliness(column: Column) -> tuple[bool, bool, bool]:
        words = headers.words(column.header)
        is_due = not vocabulary.DUE_WORDS.isdisjoint(words)
        return not _is_dated(column.words[0]), not is_due, vocabulary.DATE_WORDS.isdisjoint(words)

    dates = [column for column in dates if _dates_a_part(table, [column])] or dates
    best, *others = sorted(dates, key=unlikeliness)
    # A week or a weekday beside the date says nothing more.
    rivals = [c for c in others if _is_dated(c.words[0]) or not determines(best.sample, c.sample)]
    rivals = [column for column in rivals if column.texts != best.texts]
    finer = [
        c
        for c in rivals
        if "weekday" in labels.kinds(c.words[0]) or "shift" in headers.words(c.header)
    ]
    if len(rivals) == 1 and not _is_dated(best.words[0]):
        if not finer and "weekday" in labels.kinds(best.words[0]):
            best, finer = rivals[0], [best]
        if finer:  # "Week" and "Day" name the period together
            pairs = zip(best.texts, finer[0].texts, strict=True)
            best.texts = [f"{_named(best, a)} {_named(finer[0], b)}".strip() for a, b in pairs]
            finer[0].leave(f"it is part of the period, with {best.name}")
            rivals = []
    elif _is_dated(best.words[0]):
        rivals = [column for column in rivals if column not in finer]
    if rivals:
        text = f"Which column says when the demand is due: {names([best, *rivals])}?"
        answers = [table.giving(column.name, [column], "period") for column in (best, *rivals)]
        table.ask([best, *rivals], text, *answers)
    else:
        best.use("period")


def _named(column: Column, text: str) -> str:
    return f"{column.header} {text}" if text.isdecimal() else text


def date_rows(table: Table, ledger: Ledger) -> str | None:
    """Rewrites the period column as labels. Returns a period's length, if that is known."""
    column, recipe = table.all("period")[0], ledger.recipe
    written = [text for text in dict.fromkeys(column.texts) if text]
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
    undated = [n for n, text in enumerate(column.texts) if text and not options[0][text]]
    if undated:
        faults = [
            table.fault(n, column, f"{quote(column.texts[n])} is not a date. Type one.")
            for n in undated[: limits.FAULTS]
        ]
        values = list(dict.fromkeys(column.texts[n] for n in undated))[:200]
        answer = Answer("Leave these rows out", {"leave_out": {column.key: values}})
        ledger.ask("no date", f"Some cells of {column.name} are not dates.", [answer], (), faults)

    length = recipe.period or "day"
    starts = [{t: _start(m, length) for t, m in found.items() if m} for found in options]
    label = {text: _label(start, length) for text, start in starts[0].items()}
    if starts[0] != starts[-1]:
        if _places(starts[0]) != _places(starts[-1]) or length != "day":
            horizon.ask_date_order(written, ledger)
        else:
            first = min(starts[0], key=starts[0].__getitem__)
            ledger.assumed.append(f"Took {quote(first)} for {label[first]}, and so on.")
    column.texts = [label.get(text, "") for text in column.texts]
    found = sorted(set(starts[0].values()))
    if len(found) < len(starts[0]):
        ledger.converted.append(f"Added up the rows of each {length}, by {column.name}.")
    if not recipe.period:
        ways = [Answer(f"A period is a {way}", {"period": way}) for way in GROUPINGS[1:3]]
        ledger.offer("period", "Each day is a period. Plan in longer ones?", *ways)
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
    forms = {"hour": "%Y-%m-%d %H:00", "day": "%Y-%m-%d", "week": "%G-W%V", "month": "%Y-%m"}
    return start.strftime(forms[length])


def _labelled(table: Table, column: Column) -> str | None:
    """Periods that have names, such as W51, or numbers, perhaps with the year beside them."""
    words = headers.words(column.header)
    length = next((kind for word in words if (kind := labels.COUNTED.get(word)) in GROUPINGS), None)
    is_counted = all(text.isdecimal() for text in set(column.texts) if text)
    year = next(
        (c for c in table.columns if headers.words(c.header) in [[w] for w in _YEARS]), None
    )
    if year and len(set(year.words)) > 1:
        sign = "W" * (length == "week" and is_counted)
        pairs = zip(year.texts, column.texts, strict=True)
        column.texts = [f"{a}-{sign}{b.zfill(2)}" if a and b else b for a, b in pairs]
        year.leave(f"it is part of the period, with {column.name}")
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
    ledger.offer("empty periods", f"No row is dated {listing(empty, 3)}.", answer)
    return list(found)


def _as_date(name: str, length: str | None) -> str:
    if length == "week" and (found := re.fullmatch(r"(20\d\d)-W([0-4]\d|5[0-2])", name)):
        return str(datetime.date.fromisocalendar(int(found[1]), max(int(found[2]), 1), 1))
    return f"{name}-01" if length == "month" and re.fullmatch(r"20\d\d-\d\d", name) else name
