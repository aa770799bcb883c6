"""A grid of cells, whatever kind of file it came from."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from lfp import limits
from lfp.errors import Fault, InputError, quote
from lfp.io.decoding import number_formats
from lfp.validation import tidy

Area = tuple[tuple[int, int], tuple[int, int]]


@dataclass(frozen=True)
class Broken:
    """A cell that holds a formula error, or a formula that was never calculated."""

    text: str

    def __str__(self) -> str:
        return self.text


UNCALCULATED = Broken("a formula with no saved result")


@dataclass(frozen=True)
class Sheet:
    """A cell is text, a number, a bool, a date, a time, a duration or `Broken`; a blank is "".

    Rows may differ in length, and row `r` is the file's row `r + 1`. Every cell of a merged area
    holds its value. A whole number formatted as 0000 comes as text, with its leading zeros.
    """

    name: str  # empty for a CSV file
    rows: list[list[Any]]
    delimiter: str = ""  # empty but for delimited text
    ends_midline: bool = False
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()  # by hand or by a filter; `rows` has their cells
    hidden_columns: frozenset[int] = frozenset()
    merged: tuple[Area, ...] = ()  # ((top, left), (bottom, right)), ends included
    # Column, then row: each number's format, in Excel's notation, if it adds digits or a unit.
    formats: Mapping[int, Mapping[int, str]] = field(default_factory=dict, repr=False)
    comments: Mapping[tuple[int, int], str] = field(default_factory=dict)  # by (row, column)
    file: int = 0  # which of several files it is from
    notes: tuple[str, ...] = ()  # on how it was decoded; `Decoded.notes` has them too

    def cell(self, row: int, column: int) -> Any:
        return self.rows[row][column] if column < len(self.rows[row]) else ""

    def format(self, row: int, column: int) -> str:
        return self.formats.get(column, {}).get(row, "")

    def shown(self, row: int, column: int) -> str:
        """The cell as text, with the digits that its format adds: 001-2345, 4711.10."""
        cell = self.cell(row, column)
        if type(cell) in (int, float) and (code := self.format(row, column)):
            return number_formats.show(cell, code) or as_text(cell)
        return as_text(cell)

    def units(self, column: int) -> dict[int, str]:
        """By row, what a number's format prints beside it: "h", "kg", "€". 5 % is 0.05 and "%"."""
        formats = self.formats.get(column, {})
        units = {code: number_formats.unit(code) for code in set(formats.values())}
        return {row: units[code] for row, code in formats.items() if units[code]}

    def divisors(self, column: int) -> dict[int, int]:
        """By row, what a number's format divides it by, where it shows thousands or millions."""
        formats = self.formats.get(column, {}).items()
        return {row: by for row, code in formats if (by := number_formats.divisor(code)) > 1}

    def with_cells(self, edits: dict[tuple[str, int, int], str]) -> "Sheet":
        """A copy with some cells typed over."""
        rows = list(self.rows)
        for (name, r, c), text in edits.items():
            if name == self.name:
                rows[r] = [*rows[r], *[""] * (c + 1 - len(rows[r]))]
                rows[r][c] = text
        return replace(self, rows=rows)

    def place(self, row: int | None = None) -> str:
        words = [f"sheet {quote(self.name)}" if self.name else ""]
        words.append("" if row is None else f"row {row + 1}")
        return ", ".join(filter(None, words))

    def fault(self, row: int, column: int, header: str, message: str) -> Fault:
        where = f"{self.place(row)}, column {letters(column)} ({header[:60]})"
        return Fault(where, message, (self.name, row, column))


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def as_text(cell: Any) -> str:
    if isinstance(cell, str):
        return tidy(cell)
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        cell = cell.date()
    return str(cell)


def check_extent(name: str, rows: int, columns: int, cells: int | None = None) -> None:
    cells = rows * columns if cells is None else cells
    for count, limit, what in (
        (rows, limits.ROWS, "rows"),
        (columns, limits.COLUMNS, "columns"),
        (cells, limits.TABLE_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(
                f"{f'sheet {quote(name)}' if name else 'the table'} reaches {count:,} {what}, past "
                f"the limit of {limit:,}. Delete stray cells, or split the plant."
            )
