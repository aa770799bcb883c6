"""CSV and TSV, in and out."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import Any

from lfp.errors import Fault, InputError
from lfp.io.decoding.sheet import Sheet, check_extent

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_FORMULA = re.compile(r"'*[=+\-@]")
_EXCEL_TEXT = re.compile(r'="([^"]*)"')  # how exports keep leading zeros from Excel


def read(text: str, delimiter: str | None, known: Callable[[str], bool]) -> Sheet:
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]  # its line stays, as a blank row
        if delimiter not in ",;\t|:~^":
            raise InputError([Fault("row 1", "sep= must name a comma, a semicolon or a tab.")])
    elif delimiter is None:
        delimiter = max(",;\t|", key=lambda candidate: _fit(text[:200_000], candidate, known))
    lines = max(text.count("\n"), text.count("\r"))
    check_extent("", lines, 0, text.count(delimiter) + lines)
    rows = _rows(text, delimiter, strict=True)
    check_extent("", len(rows), max(map(len, rows), default=0), 0)
    return Sheet("", rows, delimiter, ends_midline=not text.endswith(("\n", "\r")))


def _reader(text: str, delimiter: str, strict: bool = False) -> Any:
    stream = io.StringIO(text, newline="")
    return csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _rows(text: str, delimiter: str, strict: bool) -> list[list[Any]]:
    rows: list[list[Any]] = []
    shared: dict[str, str] = {}  # most cells repeat, and one copy of each saves most of the memory
    try:
        for row in _reader(text, delimiter, strict):
            rows.append(list(map(shared.setdefault, row, row)))
    except csv.Error as error:
        if strict and "expected after" in str(error):  # a space or a stray quote after a quote
            return _rows(text, delimiter, strict=False)
        message = "a quote opens and never closes, or a cell is far too long. Is the file whole?"
        raise InputError([Fault(f"row {len(rows) + 1}", message)]) from None
    return rows


def _fit(text: str, delimiter: str, known: Callable[[str], bool]) -> tuple[int, int]:
    """How well a delimiter suits: the known column names in the best row, then its width."""
    try:
        rows = list(islice(_reader(text, delimiter), 60))
    except csv.Error:
        return 0, 0
    fits = [(sum(map(known, row[:100])), len(row)) for row in rows]
    return max(fits, default=(0, 0))


def unguard(text: str) -> str:
    """Undo what `write`, or another program, did to keep text from running as a formula."""
    if text.startswith("'") and _FORMULA.match(text):
        return text[1:]
    return found[1] if (found := _EXCEL_TEXT.fullmatch(text)) else text


def write(rows: Iterable[Sequence[Any]]) -> bytes:
    """UTF-8 with a mark, for Excel. Text that it would run as a formula gets an apostrophe."""

    def cell(value: Any) -> Any:
        if isinstance(value, str):
            return f"'{value}" if _FORMULA.match(value.lstrip()) else value
        if isinstance(value, float) and value != value:
            return ""
        return int(value) if isinstance(value, float) and value.is_integer() else value

    stream = io.StringIO()
    csv.writer(stream).writerows([cell(value) for value in row] for row in rows)
    return stream.getvalue().encode("utf-8-sig")
