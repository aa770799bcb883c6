"""Numbers as people write them. The file as a whole decides its decimal mark."""

import datetime
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from enum import Enum
from functools import lru_cache
from typing import Any

import numpy as np

from lfp import limits
from lfp.decimals import Array
from lfp.errors import quote
from lfp.io import units
from lfp.io.decoding.sheet import Broken, as_text
from lfp.io.recipe import Recipe
from lfp.io.units import Unit
from lfp.validation import tidy

# A blank cell is NaN. No figure may be negative, so these are free to mark the other cases.
BAD, DASH = -1.0, -2.0

_SIGN = re.compile(r"([-+]?)\s*([A-Z]{0,2}[$€£¥₹]|[A-Z]{3}(?= ?\d))\s*", re.IGNORECASE)
_AFTER = re.compile(r"(?<=[\d.,])\s*((?![eE][-+]?\d+$)[^\d\s.,'’)-].*)$")
_PLAIN = re.compile(r"\d{1,15}", re.ASCII)
_DASH = re.compile(r"(?:[A-Z]{0,2}[$€£¥₹])?\s*[-–—−]{1,3}\s*[$€£¥₹]?")
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?(?: ?h)?", re.ASCII)
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+]?\d+)?",
        re.ASCII,
    )
    for mark, group in ((".", ","), (",", "."))
}
_MARK_NAMES = {".": "point", ",": "comma"}
_HOURS = units.parse("hours")


class Flaw(Enum):
    """Why a cell is no figure, as the question that is then asked."""

    AMBIGUOUS = "Which is the file's decimal mark?"
    MARK = "The file's numbers have both decimal marks. Correct those that are wrong."
    FORMULA = "Some formulas have no result. Open the file, let it calculate and save it."
    TEXT = "Some cells hold text in place of a number. What do they mean?"
    NEGATIVE = "Some figures are negative. What do they mean?"
    RANGE = "Some figures are out of range. Correct them."
    NO_CAPACITY = "Some capacities are 0. Correct them."
    FRACTION = "Some fleets are not whole numbers. Correct them."


@lru_cache(maxsize=4096)
def readings(text: str) -> tuple[dict[str, float], Unit | None]:
    """The value of a text under each decimal mark that makes sense of it, and its unit."""
    if len(text) > 60:
        return {}, None
    if _PLAIN.fullmatch(text):
        return dict.fromkeys(".,", float(text)), None
    text = unicodedata.normalize("NFKC", text).replace("\u2212", "-").replace("\u200b", "")
    text, unit = text.strip().removeprefix("'"), None
    if clock := _CLOCK.fullmatch(text):
        hours = int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
        return dict.fromkeys(".,", hours), _HOURS
    if (before := _SIGN.match(text)) and (unit := units.parse(before[2]) or _money(before[2])):
        if unit.kind == "boxes":  # KLT 4315 is a name
            return {}, None
        text = before[1] + text[before.end() :]
    if (after := _AFTER.search(text)) and (named := units.parse(after[1]) or _money(after[1])):
        text, unit = text[: after.start()], named
    if text.endswith("-") or (text.startswith("(") and text.endswith(")")):  # as accountants write
        text = text[:-2] if text.endswith((",-", ".-")) else "-" + text.strip("()-")
    found = {
        mark: float(re.sub(rf"[^\d{mark}eE+-]", "", text).replace(",", "."))
        for mark, form in _FORMS.items()
        if form.fullmatch(text)
    }
    return found, unit


def _money(sign: str) -> Unit | None:
    return Unit("money", "$", text=sign) if re.fullmatch(r"[A-Za-z]{1,2}[$€£¥₹]", sign) else None


def roughly(cell: Any) -> float:
    """A cell's figure as evidence, before the decimal mark is known. NaN if it has none."""
    if isinstance(cell, str):
        found = readings(cell)[0]
        return max(found.values()) if found else 0.0 if _DASH.fullmatch(cell.strip()) else math.nan
    return float(cell) if type(cell) in (int, float) else math.nan


def is_ambiguous(text: str) -> bool:
    return len(set(readings(text)[0].values())) > 1


class Numbers:
    """Reads the numeric cells of one file, each distinct cell once. Set `decimal` first."""

    def __init__(self, cells: Collection[Any], recipe: Recipe) -> None:
        self._readings = {cell: readings(cell) for cell in cells if isinstance(cell, str)}
        self._read_as = {text.casefold(): value for text, value in recipe.read_as.items()}
        self._negatives = recipe.negatives
        self.decimal: str | None = recipe.decimal
        self.units: dict[Any, Unit] = {
            cell: unit for cell, (found, unit) in self._readings.items() if found and unit
        }
        self.units |= {
            cell: _HOURS
            for cell in cells
            if _HOURS and isinstance(cell, datetime.time | datetime.timedelta)
        }
        self._values = _Values(self)

    def vote(self, cells: Iterable[Any]) -> str | None:
        """The mark that most of these cells can only be read with."""
        found = (self._readings[cell][0] for cell in cells if isinstance(cell, str))
        marks = Counter(next(iter(one)) for one in found if len(one) == 1)
        return max(sorted(marks, reverse=True), key=marks.__getitem__, default=None)

    def column(self, cells: Sequence[Any], may_be_bool: bool) -> Array:
        values = np.fromiter(map(self._values.__getitem__, cells), float, len(cells))
        if may_be_bool and bool in set(map(type, cells)):  # True is the same key as 1
            values[[isinstance(cell, bool) for cell in cells]] = BAD
        return values

    def value(self, cell: Any) -> float:
        if self._read_as and (given := self._read_as.get(as_text(cell).casefold())) is not None:
            return math.nan if isinstance(given, str) else given
        if isinstance(cell, str) and not self._readings[cell][0]:
            text = tidy(cell)
            return math.nan if not text else DASH if _DASH.fullmatch(text) else BAD
        try:
            return self.read(int(cell) if isinstance(cell, bool) else cell)
        except ValueError:
            return BAD

    def below_zero(self, cells: Sequence[Any]) -> Array:
        """The size of each negative figure, and 0 for any other cell."""
        found = dict.fromkeys(cells, 0.0)
        for cell in found:
            with suppress(ValueError):
                size = -self._signed(cell)
                found[cell] = size if limits.SMALLEST <= size <= limits.LARGEST else 0.0
        return np.fromiter(map(found.__getitem__, cells), float, len(cells))

    def _signed(self, cell: Any) -> float:
        if isinstance(cell, Broken):
            raise ValueError(
                Flaw.FORMULA, f"holds {cell}. Fix the formula and save, or type the number."
            )
        if isinstance(cell, str):
            value = self._from_text(cell)
        elif isinstance(cell, int | float) and not isinstance(cell, bool):
            value = float(f"{cell:.15g}")  # all the digits that a spreadsheet keeps
        elif isinstance(cell, datetime.timedelta):
            value = cell.total_seconds() / 3600
        elif isinstance(cell, datetime.time):
            value = cell.hour + cell.minute / 60 + cell.second / 3600
        else:
            raise ValueError(Flaw.TEXT, f"{quote(cell)} is not a number. Format the cell as one.")
        return value

    def read(self, cell: Any) -> float:
        """Raises ValueError with the `Flaw`, and the words for the user."""
        value = self._signed(cell)
        if value < 0 and self._negatives:
            return 0.0
        if value < 0:
            raise ValueError(Flaw.NEGATIVE, f"{quote(f'{value:g}')} is negative. Use 0 or more.")
        if not value <= limits.LARGEST or 0 < value < limits.SMALLEST:
            span = f"{limits.SMALLEST:g} to {limits.LARGEST:,}"
            raise ValueError(Flaw.RANGE, f"{quote(cell)} is out of range. Use 0, or {span}.")
        return value + 0.0

    def _from_text(self, text: str) -> float:
        found = self._readings[text][0]
        if not found:
            raise ValueError(
                Flaw.TEXT, f"{quote(text)} is not a number. Type one, such as 12 or 0."
            )
        if self.decimal in found:
            return found[self.decimal]
        if self.decimal:
            mark = _MARK_NAMES[self.decimal]
            message = f"does not fit the file's decimal {mark}. Write every number the same way."
            raise ValueError(Flaw.MARK, f"{quote(text)} {message}")
        if len(set(found.values())) > 1:
            small, large = sorted(found.values())
            raise ValueError(Flaw.AMBIGUOUS, f"{quote(text)} could be {large:g} or {small:g}.")
        return next(iter(found.values()))


class _Values(dict[Any, float]):
    def __init__(self, numbers: Numbers) -> None:
        self._value = numbers.value

    def __missing__(self, cell: Any) -> float:
        self[cell] = value = self._value(cell)
        return value
