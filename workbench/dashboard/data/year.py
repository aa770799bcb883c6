"""How many periods a year has, going by the periods' names."""

import datetime
from collections.abc import Sequence
from contextlib import suppress

from lfp.io import Recipe
from lfp.io.reading.parsing import labels
from lfp.io.reading.periods import horizon
from lfp.io.reading.report import Ledger

_IN_A_YEAR = {"week": 50, "month": 12, "quarter": 4, "year": 1}
_WEEKS = 50  # that a plant works


def length(periods: Sequence[str]) -> str | None:
    """Of one period, such as "day"."""
    return horizon.arrange([periods], Ledger(Recipe())).length


def likely(periods: Sequence[str]) -> tuple[int, str] | None:
    """The number, and why."""
    if (unit := length(periods)) == "day":
        days = _counted(periods) or 5 + len({5, 6} & set(map(_weekday, periods)))
        return round(days * _WEEKS), f"{_WEEKS} weeks of {days:g} days"
    if unit in _IN_A_YEAR:
        return _IN_A_YEAR[unit], f"a period is one {'working ' * (unit == 'week')}{unit}"
    return None


def _counted(periods: Sequence[str]) -> float | None:
    """The days in a week, if several whole weeks show it: only some Saturdays may be worked."""
    try:
        days = [datetime.date.fromisoformat(period).toordinal() for period in periods]
    except ValueError:
        return None
    first = min(days)
    weeks = (max(days) - first + 1) // 7
    return round(sum(day < first + 7 * weeks for day in days) / weeks, 1) if weeks > 1 else None


def _weekday(period: str) -> float | None:
    """From 0, for Monday."""
    with suppress(ValueError):
        return datetime.date.fromisoformat(period).weekday()
    stamps = labels.stamps(period).items()
    return next((s.rank for family, s in stamps if family.startswith("weekday")), None)
