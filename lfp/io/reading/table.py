"""A block of cells under a header, while its columns and rows are being given their fates."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, islice
from typing import Any

import numpy as np

from lfp import limits
from lfp.decimals import Array
from lfp.errors import Fault, listing, quote
from lfp.io import roles
from lfp.io.decoding.sheet import Sheet, as_text, letters
from lfp.io.reading import labels
from lfp.io.reading.account import Ledger, RowFate
from lfp.io.reading.headers import Meaning
from lfp.io.reading.numbers import roughly
from lfp.io.reading.questions import Answer
from lfp.io.recipe import place, split_role
from lfp.io.units import Unit

UNLISTED = "not in the recipe"
NEEDED = ("demand", "capacity", "lead_time", "holding_cost", "fleet", "trip_cost")


@dataclass(eq=False)
class Column:
    index: int
    header: str
    key: str  # its name in a recipe
    meaning: Meaning
    cells: Sequence[Any]
    sample: Sequence[Any] = ()  # its cells in some ordinary rows: the evidence
    role: str | None = None
    period: str | None = None
    unit: Unit | None = None
    reason: str = ""  # why it is left out
    asked: bool = False
    chosen: bool = False  # by the recipe
    lenient: bool = False  # a fault in it leaves it out, and does not stop the file
    units_from: "Column | None" = None  # names a unit for each row
    units: dict[Unit, Array] = field(default_factory=dict)  # the rows that name their own
    values: Array = field(default_factory=lambda: np.empty(0))

    @property
    def is_open(self) -> bool:
        return not (self.role or self.reason or self.asked)

    @property
    def name(self) -> str:
        return quote(self.header) if self.header else f"column {letters(self.index)}"

    @cached_property
    def texts(self) -> list[str]:
        known = {cell: as_text(cell) for cell in set(self.cells)}
        return list(map(known.__getitem__, self.cells))

    @cached_property
    def words(self) -> list[str]:
        """The sample's cells that are filled, as text."""
        known = {cell: as_text(cell) for cell in set(self.sample)}
        return list(filter(None, map(known.__getitem__, self.sample)))

    @cached_property
    def figures(self) -> Array:
        known = {cell: roughly(cell) for cell in set(self.sample)}
        return np.array(list(map(known.__getitem__, self.sample)), float)

    @cached_property
    def is_numeric(self) -> bool:
        return bool(self.words) and np.isfinite(self.figures).sum() >= 0.6 * len(self.words)

    @property
    def pattern(self) -> str | None:
        """A name that next week's column has too: "Forecast <week>"."""
        period = self.meaning.period
        if period and period in self.header and (kinds := labels.kinds(period)):
            return self.header.replace(period, f"<{kinds[0]}>", 1)
        return None

    def use(self, role: str, period: str | None = None) -> None:
        self.role, self.period, self.reason, self.unit = role, period, "", self.meaning.unit

    def leave(self, reason: str) -> None:
        self.role, self.period, self.reason = None, None, reason


@dataclass(eq=False)
class Table:
    sheet: Sheet
    header_row: int
    rows: list[int]  # where each of the columns' cells stands in the sheet
    columns: list[Column]
    ledger: Ledger  # its own, until the table is known to be used
    is_first: bool = False  # on its sheet: the rows above it are then its title
    is_verbatim: bool = False  # lfp wrote it, and its names are to be taken as they stand
    is_ours: bool = False  # lfp wrote it, though someone may have edited it since
    caption: str = ""  # the line above it, where a sheet has several tables
    station: str = ""  # where the whole table is about one
    headings: list[int] = field(default_factory=list)  # rows that may divide it into sections

    def all(self, *wanted: str) -> list[Column]:
        return [column for column in self.columns if column.role in wanted]

    def column(self, role: str) -> Column | None:
        return next(iter(self.all(role)), None)

    def open(self) -> list[Column]:
        return [column for column in self.columns if column.is_open]

    @property
    def roles(self) -> set[str]:
        return {column.role for column in self.columns if column.role}

    @property
    def is_canonical(self) -> bool:
        """Whether its columns are named as in lfp's own table form."""
        named = [c for c in self.columns if c.meaning.role and c.meaning.role not in roles.EXTRA]
        return bool(named) and all(split_role(c.header)[0] == c.meaning.role for c in named)

    @property
    def name(self) -> str:
        return self.caption or self.sheet.name or f"row {self.header_row + 1}"

    @property
    def is_lookup(self) -> bool:
        """Whether it only says more of the parts and containers that other tables list."""
        return self.roles.isdisjoint(NEEDED)

    @property
    def is_long(self) -> bool:
        return "period" in self.roles

    @property
    def periods(self) -> list[str]:
        return [column.period for column in self.all("demand") if column.period]

    def fault(self, n: int, column: Column, message: str) -> Fault:
        return self.sheet.fault(self.rows[n], column.index, column.header, message)

    def faults(self, found: Iterable[int], column: Column, message: str) -> list[Fault]:
        return [self.fault(n, column, message) for n in islice(found, limits.FAULTS)]

    def header_fault(self, column: Column, message: str) -> Fault:
        return self.sheet.fault(self.header_row, column.index, column.header, message)

    def giving(self, label: str, columns: Sequence[Column], role: str) -> Answer:
        """The answer that gives these columns a role, under names that hold next week too."""
        patterns = {column.pattern for column in columns}
        others = {column.pattern for column in self.columns if column not in columns}
        keys = [c.pattern if c.pattern and not patterns & others else c.key for c in columns]
        return self.ledger.roles(label, dict.fromkeys(keys, role))

    def ask(self, columns: Sequence[Column], text: str, *answers: Answer) -> None:
        for column in columns:
            column.role, column.asked = None, True
        faults = [self.header_fault(columns[0], text)]
        self.ledger.ask(f"column {columns[0].key}", text, answers, faults=faults)

    def without(self, found: Iterable[int], label: str = "Leave these rows out") -> Answer:
        return Answer(label, {"rows": {self.place(n): "ignore" for n in found}})

    def place(self, n: int) -> str:
        """A row's name in a recipe."""
        return place(self.sheet.name, self.rows[n] + 1)

    def drop(self, found: Iterable[int], reason: str) -> None:
        gone = sorted(set(found))
        if not gone:
            return
        if reason:
            self.ledger.rows += [RowFate(self.sheet.name, self.rows[n], reason) for n in gone]
        keep = np.ones(len(self.rows), bool)
        keep[gone] = False
        flags = keep.tolist()
        self.rows = list(compress(self.rows, flags))
        for column in self.columns:
            column.cells = list(compress(column.cells, flags))
            if len(column.values):
                column.values = column.values[keep]
            if "texts" in vars(column):
                column.texts = list(compress(column.texts, flags))


def names(columns: Iterable[Column], most: int = 5) -> str:
    return listing(dict.fromkeys(column.name for column in columns), most)


def determines(keys: Iterable[Any], values: Iterable[Any]) -> bool:
    """Whether rows with one key have one value. Blanks say nothing."""
    seen: dict[Any, Any] = {}
    pairs = zip(keys, values, strict=True)
    return all(seen.setdefault(k, v) == v for k, v in pairs if k != "" and v != "")
