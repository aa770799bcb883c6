"""Dates and times as people write them."""

import datetime
import json
import re

from lfp.io.decoding.text import fold
from lfp.io.reading.parsing import calendar_names

YEAR = r"(?:19|20)\d\d"
NO_YEAR = 2000
_MIDNIGHT = re.compile(r"[ t]00:00(:00)?(\.0+)?(z|\+00:00)?$| 12:00(:00)? am$")
_PACKED = re.compile(r"((?:19|20)\d{6})T?([0-2]\d)[0-5]\d(?:[0-5]\d)?")
_CLOCK = re.compile(
    r"(.{6,}?)[ T,]+(\d\d?):\d\d(?::\d\d(?:\.\d+)?)? ?([ap]m)?(?:z| ?[+-]\d\d:?\d\d)?", re.I
)
_SERIAL = re.compile(r"([3-7]\d{4})[.,](\d+)")
_NAMES = json.loads(calendar_names.FILE.read_bytes())
# What planners write, and no locale lists.
_OTHER_MONTHS = {"maerz": 3, "mae": 3, "mrz": 3}
_OTHER_DAYS = {
    "en": {2: "weds"},
    "de": {5: "sonnabend"},
    "pt": {n: f"{n + 2}a-feira {n + 2}f" for n in range(5)},
    "pl": {0: "pn", 5: "sb", 6: "ndz"},
    "tr": {1: "sali", 2: "crs", 3: "prs"},
}


def _beginnings(names: str, least: int) -> list[str]:
    """A name may be cut short anywhere, but one Latin letter is too little."""
    found = (
        (name, least if name.isascii() else min(least, len(name))) for name in fold(names).split()
    )
    return [name[:end] for name, start in found for end in range(start, len(name) + 1)]


MONTHS = _OTHER_MONTHS | {
    name: n
    for year in _NAMES["months"].values()
    for n, month in enumerate(year, 1)
    for name in _beginnings(month, 3)
}
WEEKDAYS: dict[str, dict[str, int]] = {}  # by name, then by family: "weekday en"
for _locale, _week in _NAMES["days"].items():
    for _n, _day in enumerate(_week):
        for _name in _beginnings(f"{_day} {_OTHER_DAYS.get(_locale, {}).get(_n, '')}", 2):
            WEEKDAYS.setdefault(_name, {}).setdefault(f"weekday {_locale}", _n)


def as_date(name: str, day_first: bool) -> datetime.date | None:
    text = _MIDNIGHT.sub("", fold(name))
    digits = re.findall(r"\d{1,9}", text)
    words = re.findall(r"[^\W\d_年月日]+", text)
    words = [w for w in words if w not in ("de", "st", "nd", "rd", "th", "of", "feira")]
    months = [MONTHS[word] for word in words if word in MONTHS]
    if re.search(r"[:+=*×%]", text) or any(
        word not in MONTHS and word not in WEEKDAYS for word in words
    ):
        return None
    if len(digits) == 1 and len(digits[0]) == 8:
        whole = digits[0]
        is_iso = re.fullmatch(rf"{YEAR}[01]\d[0-3]\d", whole)
        digits = (
            [whole[:4], whole[4:6], whole[6:]] if is_iso else [whole[:2], whole[2:4], whole[4:]]
        )
    numbers = [int(one) for one in digits]
    if not words and len(numbers) == 1 and 36_526 <= numbers[0] <= 73_050:  # Excel's day count
        return datetime.date(1899, 12, 30) + datetime.timedelta(numbers[0])
    year_first = bool(digits) and len(digits[0]) == 4
    if len(numbers) == 2 and months == [3] and words == ["mar"] and re.search(r"\d[./]\d", text):
        months = []  # "Mar 05/01" is a Tuesday
    if months and len(numbers) in (1, 2):
        month, (day, year) = months[-1], [*numbers[:: -1 if year_first else 1], NO_YEAR][:2]
    elif year_first and len(numbers) == 3:
        year, month, day = numbers
    elif len(numbers) in (2, 3):
        day, month = numbers[:2] if day_first and "月" not in text else numbers[1::-1]
        year = [*numbers, NO_YEAR][2]
    else:
        return None
    try:
        return datetime.date(year + 2000 * (year < 100), month, day)
    except ValueError:
        return None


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
    date = as_date(text, day_first) if len(text) < 60 else None
    if not date or date.year == NO_YEAR or not 1900 < date.year < 2200 or hour > 24:
        return None
    return datetime.datetime(date.year, date.month, date.day, min(hour, 23))


def is_dated(text: str) -> bool:
    return bool(moment(text, True) or moment(text, False))
