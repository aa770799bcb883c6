"""Period names: which spellings mean the same period, and which period comes first."""

import datetime
import re
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import Any

from lfp.errors import InputError, listing
from lfp.io.decoding.text import fold

_YEAR = (
    "jan,ene feb,fev mar,mrz,mae apr,abr may,mai jun "
    "jul aug,ago sep,set oct,out,okt nov dec,dez,dic"
)
_MONTHS = {name: n for n, names in enumerate(_YEAR.split(), 1) for name in names.split(",")}
_WEEKS = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "segunda-feira terca-feira quarta-feira quinta-feira sexta-feira sabado domingo",
    "lunes martes miercoles jueves viernes sabado domingo",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
)
_NUMBERED = re.compile(r"(d|day|dia|tag|w|wk|week|kw|semana|t|period|periodo|periode) ?\d{1,3}")
_NO_YEAR = 2000
_LAST_BEFORE_A_WRAP = (12, 28, 29, 30, 31, 52, 53)  # months, days of a month, weeks


def as_date(name: str, day_first: bool) -> datetime.date | None:
    text = re.sub(r"[ t]00:00(:00)?(\.0+)?(z|\+00:00)?$| 12:00(:00)? am$", "", fold(name))
    digits = re.findall(r"\d{1,9}", text)
    words = [w for w in re.findall("[a-z]+", text) if w not in ("de", "st", "nd", "rd", "th", "of")]
    months = [_MONTHS[word[:3]] for word in words if word[:3] in _MONTHS]
    if any(w[:3] not in _MONTHS and w != "feira" and not _weekdays([w]) for w in words):
        return None
    if len(digits) == 1 and len(digits[0]) == 8:
        digits = [digits[0][:4], digits[0][4:6], digits[0][6:]]
    numbers = [int(one) for one in digits]
    if not words and len(numbers) == 1 and 36_526 <= numbers[0] <= 73_050:  # Excel's day count
        return datetime.date(1899, 12, 30) + datetime.timedelta(numbers[0])
    year_first = bool(digits) and len(digits[0]) == 4
    if months and len(numbers) in (1, 2):
        month, (day, year) = months[-1], [*numbers[:: -1 if year_first else 1], _NO_YEAR][:2]
    elif year_first and len(numbers) == 3:
        year, month, day = numbers
    elif len(numbers) in (2, 3):
        day, month = numbers[:2] if day_first else numbers[1::-1]
        year = [*numbers, _NO_YEAR][2]
    else:
        return None
    try:
        return datetime.date(year + 2000 * (year < 100), month, day)
    except ValueError:
        return None


def looks_like_a_period(header: str) -> bool:
    is_date = as_date(header, True) or as_date(header, False)
    return bool(is_date or _weekdays([header]) or _NUMBERED.fullmatch(fold(header)))


def arrange(names: Sequence[str], others: Sequence[str]) -> tuple[list[str], dict[str, str]]:
    """The periods in order, and the period that each spelling means.

    `names` come from the demand columns. Those of `others` that match none are left out.
    """
    readings = []
    for day_first in (True, False):
        periods: dict[Hashable, str] = {}
        for name in names:
            periods.setdefault(_key(name, day_first), name)
        keys = {name: _key(name, day_first) for name in (*names, *others)}
        meaning = {name: periods[key] for name, key in keys.items() if key in periods}
        dated = sum(isinstance(key, datetime.date) for key in periods)
        order = _ordered(periods)
        readings.append(((dated, len(meaning), order == list(periods.values())), order, meaning))
    (fit, order, meaning), (rival_fit, rival, _) = sorted(readings, key=lambda r: r[0])[::-1]
    if fit == rival_fit and order != rival:
        raise InputError(
            f"the dates {listing(names, 4)} could have the day or the month first. Write them "
            "as 2026-12-31."
        )
    return order, meaning


def _key(name: str, day_first: bool) -> Hashable:
    return as_date(name, day_first) or "".join(name.casefold().split())


def _weekdays(names: Sequence[str]) -> list[int] | None:
    """The days of the week, if all the names are whole or shortened days in one language."""
    words = [fold(name).rstrip(".") for name in names]
    for week in map(str.split, _WEEKS) if min(map(len, words), default=0) > 1 else ():
        days = [next((n for n, d in enumerate(week) if d.startswith(w)), -1) for w in words]
        if -1 not in days:
            return days
    return None


def _ordered(periods: dict[Hashable, str]) -> list[str]:
    """In time order where the names tell it; otherwise, and across a wrap, as they stand."""
    names = list(periods.values())
    ranks: list[Any] = list(periods)
    numbers = [re.findall(r"\d{1,9}", name) for name in names]
    if all(isinstance(key, datetime.date) for key in periods):
        ends = [date for date in ranks if (date.year, date.month) == (_NO_YEAR, 12)]
    elif days := _weekdays(names):
        ranks = ends = days
    elif len({re.sub(r"\d+", "#", str(key)) for key in periods}) == 1 and len(numbers[0]) == 1:
        ranks, ends = [int(found[0]) for found in numbers if found], list(_LAST_BEFORE_A_WRAP)
    else:
        return names
    falls = [a for a, b in pairwise(ranks) if b < a]
    if len(ranks) != len(names) or (len(falls) == 1 and falls[0] in ends and ranks[-1] < ranks[0]):
        return names
    return [name for _, name in sorted(zip(ranks, names, strict=True), key=lambda pair: pair[0])]
