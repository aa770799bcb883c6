"""Days, then weeks, then months: a plan needs periods of one length."""

import datetime
import math
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, pairwise

import numpy as np

from lfp import limits
from lfp.decimals import Array
from lfp.errors import listing
from lfp.io.reading.parsing import labels
from lfp.io.reading.periods import order_lines
from lfp.io.reading.periods.horizon import Horizon
from lfp.io.reading.report import Answer, Ledger, Topic, count
from lfp.io.reading.tables import Table

_BUCKETS = 2.5  # times the earlier periods' demand, from which later ones are taken to be longer
_MONDAY = datetime.date(2001, 1, 1).toordinal()  # for periods that name no year
_LATEST = datetime.date(2200, 1, 1).toordinal()  # beyond it, a date stands for "never"
_DAYS = {"day": 1, "week": 7, "month": 28, "quarter": 91, "year": 364}
_KINDS = {"weekday": "day", "date": "day"} | {length: length for length in _DAYS}


@dataclass
class _Spans:
    """Each period's first day, the day after its last, and the word for its length."""

    starts: list[int]
    ends: list[int]
    lengths: list[str]
    is_dated: bool  # the days are those of the calendar


def even_out(found: Horizon, demand: list[Table], ledger: Ledger) -> Horizon:
    """The same horizon, where its periods are of one length or the question has been asked."""
    way = ledger.recipe.unequal_periods
    is_a_rate = any(
        c.unit and c.unit.each for t in demand for c in t.all("demand") if not t.is_long
    )
    spans = None if is_a_rate else _by_names(found) or _by_steps(found, demand, bool(way))
    if not spans:
        return found
    runs = ", then ".join(count(len(list(own)), length) for length, own in groupby(spans.lengths))
    shortest = min(spans.lengths, key=_DAYS.__getitem__)
    if way == "as_written":
        ledger.assumed.append(f"Took {runs} for periods of equal length.")
        return found
    if not way:
        _ask(spans, runs, shortest, ledger)
        return found
    if way == "shortest":
        kept = [t for t, length in enumerate(spans.lengths) if length == shortest]
        longer = listing(name for t, name in enumerate(found.names) if t not in kept)
        ledger.left_out.append(f"Left out the periods longer than a {shortest}: {longer}.")
        planned, shares = tuple(found.names[t] for t in kept), np.eye(len(found.names))[:, kept]
        return replace(found, length=shortest, planned=planned, shares=shares)
    week = _working_days(spans, ledger)
    planned, shares = _shares(spans, way, week)
    ledger.converted.append(
        f"Turned {runs} into {count(len(planned), way)}, with demand spread evenly "
        f"over {week} working days a week."
    )
    return replace(found, length=way, planned=planned, shares=shares)


def _ask(spans: _Spans, runs: str, shortest: str, ledger: Ledger) -> None:
    ways = []
    for length in ("day", "week", "month"):
        size = len(
            {
                _period(spans, day, length)
                for days in _days(spans, _working_days(spans, ledger))
                for day in days
            }
        )
        verbs = [
            verb
            for verb, sign in (("spread", 1), ("group", -1))
            if any(sign * (_DAYS[own] - _DAYS[length]) > 0 for own in spans.lengths)
        ]
        if size <= limits.PERIODS:
            ways.append(
                Answer(
                    f"{' and '.join(verbs).capitalize()} them into {count(size, length)}",
                    {"unequal_periods": length},
                )
            )
    ways.append(
        Answer(
            f"Plan only the {count(spans.lengths.count(shortest), shortest)}",
            {"unequal_periods": "shortest"},
        )
    )
    ways.append(Answer("They are of equal length", {"unequal_periods": "as_written"}))
    text = f"The periods seem to be {runs}, and a plan needs periods of one length. Which?"
    ledger.ask(Topic.UNEQUAL_PERIODS, text, *ways)


def _lengths(name: str) -> set[str]:
    return {_KINDS[kind] for kind in labels.kinds(name) if kind in _KINDS}


def _date(name: str, family: str | None) -> labels.Stamp | None:
    found = labels.stamps(name)
    return found.get(family if family in labels.DATES else "dmy") or found.get("mdy")


def _by_names(found: Horizon) -> _Spans | None:
    """ "Mon", "Tue", "W11", "Apr": each follows the one before."""
    options = [{"week"} if labels.names_a_week(name) else _lengths(name) for name in found.names]
    dates = [_date(name, found.family) for name in found.names]
    ranks = [one.rank for one in dates if one and one.rank]
    if not any(0 < b - a < 7 for a, b in pairwise(ranks)):  # dates may then begin weeks or months
        options = [
            own | {*_DAYS} if date and own != {"week"} else own
            for own, date in zip(options, dates, strict=True)
        ]
    if not all(options) or set.intersection(*options):
        return None
    spans = _Spans([], [], [], bool(dates[0] and dates[0].is_absolute and max(ranks) < _LATEST))
    end = _MONDAY
    for name, own, date in zip(found.names, options, dates, strict=True):
        least = _DAYS[spans.lengths[-1]] if spans.lengths else 0
        length = min(
            own, key=lambda one: (_DAYS[one] < least, one == "day" and len(own) > 3, _DAYS[one])
        )
        weekday = next(
            (s.rank for f, s in labels.stamps(name).items() if f.startswith("weekday")), None
        )
        if spans.is_dated and date and date.is_absolute and date.rank:
            start = int(date.rank)
        elif length == "day":
            start = end if weekday is None else end + (int(weekday) - end + 1) % 7
        else:
            start = end + (1 - end) % 7 * (length == "week" or not spans.is_dated)
        end = start + _DAYS[length]
        if spans.is_dated and length == "month" and (stamp := labels.stamps(name).get("month")):
            start, end = _rest_of_the_month(start, int(stamp.rank or 1) % 100)
        spans.starts.append(start)
        spans.ends.append(end)
        spans.lengths.append(length)
    return spans if len(set(spans.lengths)) > 1 else None


def _rest_of_the_month(start: int, month: int) -> tuple[int, int]:
    days = [
        day for day in range(start, start + 400) if datetime.date.fromordinal(day).month == month
    ]
    return days[0], next(a for a, b in pairwise([*days, 0]) if b != a + 1) + 1


def _first_days(found: Horizon) -> tuple[list[int], bool] | None:
    """Of dates or weeks in time order, and whether they name their year."""
    stamps = [labels.stamps(name).get(found.family or "") for name in found.names]
    ranks = [int(one.rank) for one in stamps if one and one.rank is not None]
    is_dated = all(one and one.is_absolute for one in stamps) and min(ranks, default=0) > 999
    if len(ranks) < max(len(stamps), 3) or found.family not in (*labels.DATES, "week"):
        return None
    if found.family == "week" and is_dated:
        mondays = (
            datetime.date.fromisocalendar(max(rank // 100, 1), 1, 1).toordinal() for rank in ranks
        )
        return [
            monday + 7 * (rank % 100 - 1) for monday, rank in zip(mondays, ranks, strict=True)
        ], True
    if is_dated:
        return (ranks, True) if max(ranks) < _LATEST else None
    size, cycle = (7, max(52, *ranks)) if found.family == "week" else (1, 366)
    steps = [size * ((b - a) % cycle) for a, b in pairwise(ranks)]
    first = next((n for n, step in enumerate(steps) if step >= 7), 0)  # a Monday, it is assumed
    return [_MONDAY + 7 * 53 + day - sum(steps[:first]) for day in accumulate([0, *steps])], False


def _by_steps(found: Horizon, demand: list[Table], is_told: bool) -> _Spans | None:
    """Dates a day apart, then a week, then a month. Gaps alone may be holidays, or few orders."""
    starts, is_dated = _first_days(found) or ([], False)
    steps = [b - a for a, b in pairwise(starts)]
    if not steps or min(steps) <= 0 or not any(0 < _tail(steps, n) < len(steps) for n in (7, 28)):
        return None
    totals = _totals(found, demand)
    lengths = _lengths_of(steps, totals)
    if (first := lengths.count(lengths[0])) == len(lengths):
        return None
    is_larger = totals[first:].mean() >= _BUCKETS * totals[:first].mean() > 0
    regular = [step == 7 or 28 <= step <= 35 for step in steps[first:]]
    if any(table.is_long for table in demand) or found.family == "week":
        is_likely = is_larger and first > 1 and 2 * sum(regular) >= max(len(regular), 1)
    else:
        is_likely = is_larger or (first > 1 and len(regular) > 1 and all(regular))
    if not (is_likely or is_told):
        return None
    last, day = starts[-1] + _DAYS[lengths[-1]], datetime.date.fromordinal(starts[-1])
    if is_dated and lengths[-1] == "month" and day.day < 4 and steps[-1] % 7:
        last = _rest_of_the_month(starts[-1], day.month)[1]
    most = {"day": 1, "week": 7 if 7 in steps else 27, "month": 400}
    rows = zip(starts, [*starts[1:], last], lengths, strict=True)
    return _Spans(
        starts, [min(end, start + most[own]) for start, end, own in rows], lengths, is_dated
    )


def _lengths_of(steps: list[int], totals: Array) -> list[str]:
    """No step follows the last period, so its demand must tell whether it is longer."""
    weeks, months = _tail(steps, 7), _tail(steps, 28)
    if (
        0 < weeks < len(steps)
        and steps[weeks] != 7
        and totals[weeks] < _BUCKETS * totals[:weeks].mean()
    ):
        weeks, months = weeks + 1, max(months, weeks + 1)  # the last single day, before a gap
    found = ["day"] * weeks + ["week"] * (months - weeks) + ["month"] * (len(steps) - months)
    is_longer = found[-1] == "week" and totals[-1] >= _BUCKETS * totals[weeks:-1].max()
    return [*found, "month" if is_longer else found[-1]]


def _tail(steps: list[int], least: int) -> int:
    """From where on the steps are that long. One alone may be cut short by a month's end."""
    first = len(steps)
    for n in reversed(range(len(steps))):
        if steps[n] >= least:
            first = n
        elif first > n + 1 or least > 7:
            break
    return first


def _totals(found: Horizon, demand: list[Table]) -> Array:
    totals: dict[str | None, float] = defaultdict(float)
    for table in demand:
        for column in table.all("demand"):
            values = np.fmax(column.values, 0)
            for name, value in (
                zip(table.dates, values.tolist(), strict=True)
                if table.is_long
                else [(column.due, values.sum())]
            ):
                totals[name] += value
    return np.array([totals[name] for name in found.names])


def _working_days(spans: _Spans, ledger: Ledger) -> int:
    """In a week: as the recipe says, or as far as the single days go, and Friday at least."""
    days = [
        (day - 1) % 7 + 1
        for day, own in zip(spans.starts, spans.lengths, strict=True)
        if own == "day"
    ]
    return min(math.ceil(ledger.recipe.calendar.get("days_per_week") or max([5, *days])), 7)


def _days(spans: _Spans, week: int) -> list[list[int]]:
    pairs = zip(spans.starts, spans.ends, strict=True)
    return [
        [day for day in range(a, min(b, a + 400)) if (day - 1) % 7 < week] or [a] for a, b in pairs
    ]


def _period(spans: _Spans, day: int, length: str) -> str:
    """Without a calendar, a month is four weeks from the first Monday."""
    if length == "month" and not spans.is_dated:
        return f"{(day - spans.starts[0] + (spans.starts[0] - 1) % 7) // 28:04}"
    return datetime.date.fromordinal(day).strftime(order_lines.FORMS[length])


def _shares(spans: _Spans, length: str, week: int) -> tuple[tuple[str, ...], Array]:
    """The new periods, and each old period's share in each."""
    found = [Counter(_period(spans, day, length) for day in days) for days in _days(spans, week)]
    names = sorted(set().union(*found))
    limits.check_size(1, 1, len(names))
    shares = np.array([[own[name] / own.total() for name in names] for own in found])
    numbered = [f"{length.capitalize()} {n + 1}" for n in range(len(names))]
    return tuple(names if spans.is_dated else numbered), shares
