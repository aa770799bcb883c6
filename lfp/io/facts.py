"""Collects what a file's rows say about each part, container and pair, and where they say it."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any, NamedTuple

from lfp import limits
from lfp.errors import Fault, InputError, quote
from lfp.io.decoding import delimited
from lfp.io.decoding.sheet import Broken, as_text
from lfp.io.decoding.text import fold
from lfp.io.layout import CONTAINER_FIELDS, PAIR_FIELDS, PART_FIELDS, PART_TEXT, Column, Table
from lfp.io.numbers import Numbers
from lfp.validation import CONTROL

_TOTAL = r"(sub ?|grand |zwischen|gesamt)?(total|totals|totais|totales|sum|summe|soma|suma|gesamt)"
TOTALS = re.compile(rf"\W*{_TOTAL}\b.*|.* {_TOTAL}\W*|(gesamt)?ergebnis")
_FORMULA_ERROR = re.compile(r"#(N/A|N/D|NV|[A-Z¡¿/0]+[!?])")
_NUMERIC = {*PART_FIELDS, *PAIR_FIELDS, *CONTAINER_FIELDS} - set(PART_TEXT)


class Fact(NamedTuple):
    value: Any  # None where the cell was bad, and has been reported
    table: Table
    row: int
    column: Column


@dataclass(slots=True)
class Subject:
    """A part, a container or a pair: where it first stands, and its values by (field, period)."""

    name: str
    rows: list[tuple[Table, int]]  # its first row in each table
    facts: dict[tuple[str, str | None], Fact] = field(default_factory=dict)
    last_cells: Any = None


class Facts:
    def __init__(self, tables: Sequence[Table], decimal: str | None, verbatim: bool) -> None:
        self.parts: dict[str, Subject] = {}
        self.containers: dict[str, Subject] = {}
        self.pairs: dict[tuple[str, str], Subject] = {}
        self.tables, self.plant_name = tables, ""
        self.faults: list[Fault] = []
        self.notes: list[str] = []
        self._verbatim = verbatim
        data = [(table, list(self._data_rows(table))) for table in tables]
        cells: set[Any] = set()
        for table, rows in data:
            for column in (c for c in table.columns if c.field in _NUMERIC):
                cells.update(row[column.index] for _, row in rows)
        self._numbers = Numbers(cells, decimal, all(t.sheet.delimiter == "," for t in tables))
        # The tables that list parts or containers alone come first: they set spelling and order.
        for table, rows in sorted(data, key=lambda one: {"part", "container"} <= one[0].fields):
            self._read(table, rows)

    def key(self, name: str) -> str:
        """Names that differ only in letter case, width or the encoding of accents are one name."""
        return name if self._verbatim else same_name(name)

    def report(self, table: Table, row: int, column: Column, message: str) -> None:
        self.faults.append(table.sheet.fault(row, column.index, column.header, message))
        if len(self.faults) >= limits.FAULTS:
            raise InputError(self.faults)

    def _data_rows(self, table: Table) -> Iterator[tuple[int, list[Any]]]:
        sheet, width = table.sheet, len(table.columns)
        keys = [column for column in map(table.column, ("part", "container")) if column]
        used = [column.index for column in table.columns if column.field]
        after_gap = False
        for r in range(table.header_row + 1, len(sheet.rows)):
            row = sheet.rows[r]
            is_cut = sheet.ends_midline and r == len(sheet.rows) - 1 and len(row) < width
            if len(row) < width:
                row = row + [""] * (width - len(row))
            names = [as_text(row[column.index]) for column in keys]
            if len(names) < 2 or not all(names) or names[0] == names[1]:
                filled = list(dict.fromkeys(filter(None, (as_text(row[n]) for n in used))))
                if not filled:
                    after_gap = True
                    continue
                if not self._verbatim and self._is_no_data(row, names, filled, after_gap):
                    self.notes.append(f"Left out {sheet.place(r)}, as a total or a remark.")
                    continue
            after_gap = False
            if all(name == column.header for name, column in zip(names, keys, strict=True)) and (
                as_text(row[used[-1]]) == table.columns[used[-1]].header
            ):
                continue  # the header, repeated on a new page
            if is_cut:
                message = "the file ends in the middle of this row. Is it whole?"
                self.faults.append(Fault(sheet.place(r), message))
            elif sheet.delimiter and len(row) > width and any(map(as_text, row[width:])):
                message = f"has more cells than the header. Quote what holds {sheet.delimiter!r}."
                self.faults.append(Fault(sheet.place(r), message))
            if len(self.faults) >= limits.FAULTS:
                raise InputError(self.faults)
            yield r, row

    @staticmethod
    def _is_no_data(row: list[Any], names: list[str], filled: list[str], after_gap: bool) -> bool:
        first = next(filter(None, map(as_text, row)))
        if TOTALS.fullmatch(fold(first[:100])) and set(names) <= {"", first}:
            return True
        return len(filled) == 1 and (after_gap or first.startswith("#") or first.count(" ") > 1)

    def _read(self, table: Table, rows: list[tuple[int, list[Any]]]) -> None:
        part_column, container_column = table.column("part"), table.column("container")
        name_column = table.column("plant_name")
        of_part, of_pair, of_container = (
            _Group([column for column in table.columns if column.field in fields])
            for fields in (PART_FIELDS, PAIR_FIELDS, CONTAINER_FIELDS)
        )
        for r, row in rows:
            part = self._subject(self.parts, table, r, row, part_column)
            container = self._subject(self.containers, table, r, row, container_column)
            if len(self.parts) > limits.PARTS or len(self.containers) > 20 * limits.TYPES:
                limits.check_size(len(self.parts), len(self.containers), 1)
            pair = None
            if part and container:
                key = self.key(part.name), self.key(container.name)
                if (pair := self.pairs.get(key)) is None:
                    name = f"{quote(part.name)} in {quote(container.name)}"
                    pair = self.pairs[key] = Subject(name, [(table, r)])
            else:
                for column, subject, groups in (
                    (part_column, part, (of_part, of_pair)),
                    (container_column, container, (of_container, of_pair)),
                ):
                    is_blank = column and not subject and not as_text(row[column.index])
                    if column and is_blank and any(group.filled(row) for group in groups):
                        self.report(table, r, column, f"is blank. Name the {column.field}.")
            for subject, group in ((part, of_part), (pair, of_pair), (container, of_container)):
                if subject and group.columns and (cells := group.cells(row)) != subject.last_cells:
                    subject.last_cells = cells
                    for one in group.columns:
                        self._record(subject, table, r, one, row[one.index])
            if name_column and not self.plant_name:
                self.plant_name = self._text(table, r, name_column, row[name_column.index]) or ""
        for subject in (*self.parts.values(), *self.containers.values(), *self.pairs.values()):
            subject.last_cells = None

    def _subject(
        self, known: dict[str, Subject], table: Table, r: int, row: list[Any], column: Column | None
    ) -> Subject | None:
        if not column or not (name := self._text(table, r, column, row[column.index])):
            return None
        if (subject := known.get(self.key(name))) is None:
            subject = known[self.key(name)] = Subject(name, [])
        if not subject.rows or subject.rows[-1][0] is not table:
            subject.rows.append((table, r))
        return subject

    def _text(self, table: Table, r: int, column: Column, cell: Any) -> str | None:
        text = as_text(cell)
        is_csv = bool(table.sheet.delimiter)
        if isinstance(cell, Broken) or (is_csv and not self._verbatim and looks_broken(text)):
            self.report(table, r, column, f"holds {text}. Fix the formula, or type the text.")
        elif len(text) > limits.TEXT + is_csv or CONTROL.search(text):
            message = f"{quote(text)} is too long, or holds a control character. Type it again."
            self.report(table, r, column, message)
        else:
            return delimited.unguard(text) if is_csv else text
        return None

    def _record(self, subject: Subject, table: Table, r: int, column: Column, cell: Any) -> None:
        if isinstance(cell, str) and (not cell or not as_text(cell)):
            return
        name = str(column.field)
        value = (self._text if name in PART_TEXT else self._number)(table, r, column, cell)
        fact = Fact(value, table, r, column)
        first = subject.facts.setdefault((name, column.period), fact)
        if first.value != value and None not in (first.value, value):
            if name in PART_TEXT and self.key(first.value) == self.key(str(value)):
                return
            self.report(
                *(table, r, column),
                f"{name} of {subject.name if name in PAIR_FIELDS else quote(subject.name)} is "
                f"{quote(as_text(value))} here, but {quote(as_text(first.value))} in "
                f"{first.table.sheet.place(first.row)}. Make them the same, or leave one blank.",
            )

    def _number(self, table: Table, r: int, column: Column, cell: Any) -> float | None:
        try:
            value = self._numbers.read(cell)
        except ValueError as error:
            message = str(error)
        else:
            if column.field == "capacity" and not value:
                message = "'0' is no capacity. Give the pieces in a container, or delete the row."
            elif column.field == "fleet" and value % 1:
                message = f"{quote(cell)} is not a whole number of containers. Round it."
            else:
                return value
        self.report(table, r, column, message)
        return None


def same_name(name: str) -> str:
    return name.lower() if name.isascii() else unicodedata.normalize("NFKC", name).casefold()


def looks_broken(text: str) -> bool:
    """Whether this is how a spreadsheet writes a formula error into a CSV file."""
    return text.startswith("#") and bool(_FORMULA_ERROR.fullmatch(text))


class _Group:
    """The columns about one subject. Rows that repeat them unchanged are read only once."""

    def __init__(self, columns: list[Column]) -> None:
        self.columns = columns
        self.cells = itemgetter(*[column.index for column in columns] or [0])

    def filled(self, row: list[Any]) -> bool:
        return any(as_text(row[column.index]) for column in self.columns)
