"""Finds the tables in a file: which sheets count, their header rows, and what each column is."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import islice, zip_longest

from lfp.io import columns
from lfp.io.decoding.sheet import Sheet, as_text
from lfp.io.decoding.text import fold
from lfp.io.periods import looks_like_a_period

_HEADER_WITHIN = 50  # filled rows
_SHEETS = {
    "part": ("parts", "items", "pecas", "piezas", "teile"),
    "pair": ("packaging", "embalagens", "embalajes", "verpackung", "verpackungen"),
    "container": ("containers", "conteineres", "contenedores", "behalter", "behaelter"),
}
PART_TEXT = ("name", "station", "current_container")
PART_FIELDS = (*PART_TEXT, "holding_cost", "opening_stock", "safety_stock", "max_stock", "demand")
PAIR_FIELDS = ("capacity", "lead_time")
CONTAINER_FIELDS = ("fleet", "trip_cost")

Choices = Mapping[tuple[str, int], tuple[str | None, str | None]]  # (sheet, column): its meaning


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    field: str | None  # None where the column is ignored
    period: str | None = None


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header_row: int
    columns: tuple[Column, ...]

    def column(self, field: str) -> Column | None:
        return next((column for column in self.columns if column.field == field), None)

    @property
    def fields(self) -> set[str]:
        return {column.field for column in self.columns if column.field}


def find_tables(sheets: list[Sheet], choices: Choices | None = None) -> list[Table]:
    """The sheets Parts, Packaging and Containers if they are there; otherwise the best table,
    with any others that repeat it or that add what it lacks."""
    tables = [table for sheet in sheets if (table := _table(sheet, choices or {}))]
    if len(named := [table for table in tables if _role(table.sheet)]) > 1:
        return named
    tables.sort(key=lambda table: (not _has_pairs(table), -len(table.fields)))
    chosen = tables[:1]
    for table in tables[1:]:
        adds = table.fields.difference(*(other.fields for other in chosen))
        if _has_pairs(table) or (adds and table.fields & {"part", "container"}):
            chosen.append(table)
    return chosen


def _has_pairs(table: Table) -> bool:
    return {"part", "container", "capacity"} <= table.fields


def _role(sheet: Sheet) -> str | None:
    return next(
        (role for role, names in _SHEETS.items() if fold(sheet.name).strip() in names), None
    )


def _table(sheet: Sheet, choices: Choices) -> Table | None:
    filled = (r for r, row in enumerate(sheet.rows) if any(cell != "" for cell in row))
    candidates, above = [], list[str]()
    for r in islice(filled, _HEADER_WITHIN):
        headers = [as_text(cell) for cell in sheet.rows[r]]
        candidates += [(r, headers), (r, _under(above, headers))]
        above = headers
    if not candidates:
        return None
    row, headers = max(candidates, key=lambda candidate: _score(candidate[1]))
    while headers and not headers[-1] and not sheet.delimiter:
        headers.pop()
    found = [Column(n, header, *columns.recognise(header)) for n, header in enumerate(headers)]
    if "verbatim" in headers:
        found = [_verbatim(column) for column in found]
    else:
        found = _settle(found, _role(sheet))
    for n, column in enumerate(found):
        if (sheet.name, n) in choices:
            found[n] = Column(n, column.header, *choices[sheet.name, n])
    return Table(sheet, row, tuple(found))


def _under(above: list[str], headers: list[str]) -> list[str]:
    """A header in two rows: "Demand" over "Mon" and "Tue"."""
    joined, group = [], ""
    for upper, lower in zip_longest(above, headers, fillvalue=""):
        if upper:
            field, period = columns.recognise(upper)
            group = upper if field in columns.BY_PERIOD and not period else ""
        is_period = group and lower and looks_like_a_period(lower)
        joined.append(f"{group} {lower}" if is_period else lower or upper)
    return joined


def _score(headers: list[str]) -> tuple[int, int, int]:
    meanings = {columns.recognise(header) for header in headers} - {(None, None)}
    return len({field for field, _ in meanings}), len(meanings), len(set(headers)) * (not meanings)


def _verbatim(column: Column) -> Column:
    field, _, period = column.header.partition(" ")
    return (
        replace(column, field=field, period=period or None)
        if field in columns.BY_PERIOD
        else column
    )


def _settle(found: list[Column], role: str | None) -> list[Column]:
    """Read each column in the light of the others."""
    fields = {column.field for column in found}
    has_periods = any(column.field == "demand" and column.period for column in found)
    may_be_demand, settled = not has_periods and role in (None, "part"), []
    for column in found:
        rivals = [other for other in found if other.field == column.field]
        if column.field in ("part", "container", *PART_TEXT):
            if column is not min(rivals, key=lambda other: columns.rank(other.header)):
                column = replace(column, field=None)
            elif column.field == "container" and role == "part" and "capacity" not in fields:
                column = replace(column, field="current_container")
        elif column.field is None and fold(column.header) in ("id", "type") and role:
            column = replace(column, field=role if role not in {*fields, "pair"} else None)
        elif column.field is None and may_be_demand and looks_like_a_period(column.header):
            column = replace(column, field="demand", period=column.header)
        settled.append(column)
    if any(column.field == "demand" and column.period for column in settled):  # an average, beside
        return [
            replace(c, field=None) if (c.field, c.period) == ("demand", None) else c
            for c in settled
        ]
    return settled
