"""Numbers as people write them. The file as a whole decides its decimal mark."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from typing import Any

from lfp import limits
from lfp.errors import quote
from lfp.io.decoding.sheet import Broken

_CURRENCY = r"(?:[A-Z]{0,2}[$€£¥₹]|EUR|USD|BRL|GBP|CHF|MXN|ARS)"
_SIGNS = re.compile(rf"^([-+]?)\s*{_CURRENCY}\s*|\s*{_CURRENCY}$", re.IGNORECASE)
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+]?\d+)?",
        re.ASCII,
    )
    for mark, group in ((".", ","), (",", "."))
}
_MARK_NAMES = {".": "point", ",": "comma"}


def readings(text: str) -> dict[str, float]:
    """The value of a text under each decimal mark that makes sense of it."""
    if len(text) > 60:
        return {}
    text = unicodedata.normalize("NFKC", text).replace("\u2212", "-").replace("\u200b", "")
    text = _SIGNS.sub(r"\1", text.strip().removeprefix("'"))
    return {
        mark: float(re.sub(rf"[^\d{mark}eE+-]", "", text).replace(",", "."))
        for mark, form in _FORMS.items()
        if form.fullmatch(text)
    }


class Numbers:
    """Reads the numeric cells of one file."""

    def __init__(self, cells: Iterable[Any], decimal: str | None, comma_separated: bool) -> None:
        self._readings = {cell: readings(cell) for cell in cells if isinstance(cell, str)}
        marks = Counter(next(iter(r)) for r in self._readings.values() if len(r) == 1)
        self.decimal = decimal or (marks.most_common(1)[0][0] if marks else None)
        # A plain CSV file has decimal points, as the format says, unless a comma casts doubt.
        doubtful = any("," in text for text, found in self._readings.items() if found)
        if self.decimal is None and comma_separated and not doubtful:
            self.decimal = "."

    def read(self, cell: Any) -> float:
        """Raises ValueError, with the words for the user."""
        if isinstance(cell, Broken):
            raise ValueError(f"holds {cell}. Fix the formula and save, or type the number.")
        if isinstance(cell, str):
            value = self._from_text(cell)
        elif isinstance(cell, int | float) and not isinstance(cell, bool):
            value = float(f"{cell:.15g}")  # all the digits that a spreadsheet keeps
        else:
            raise ValueError(f"{quote(cell)} is not a number. Format the cell as one.")
        if value < 0:
            raise ValueError(f"{quote(f'{value:g}')} is negative. Use 0 or more.")
        if not value <= limits.LARGEST or 0 < value < limits.SMALLEST:
            raise ValueError(
                f"{quote(cell)} is out of range. Use 0, or {limits.SMALLEST:g} to "
                f"{limits.LARGEST:,}."
            )
        return value

    def _from_text(self, text: str) -> float:
        found = self._readings[text]
        if not found:
            raise ValueError(f"{quote(text)} is not a number. Type one, such as 12 or 0.")
        if self.decimal in found:
            return found[self.decimal]
        if self.decimal:
            raise ValueError(
                f"{quote(text)} does not fit the file's decimal {_MARK_NAMES[self.decimal]}. "
                "Write every number the same way."
            )
        if len(set(found.values())) > 1:
            small, large = sorted(found.values())
            raise ValueError(
                f"{quote(text)} could be {large:g} or {small:g}. Write it without a thousands "
                "separator, or say which decimal mark the file uses (--decimal)."
            )
        return next(iter(found.values()))
