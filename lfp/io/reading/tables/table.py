"""A block of cells under a header, while its columns and rows are being given their fates."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, islice
from typing import Any, TypeVar

import numpy as np

from lfp import limits
from lfp.decimals import Array
from lfp.errors import Fault, listing, quote
from lfp.io import roles
from lfp.io.decoding.sheet import Sheet, as_text, letters
from lfp.io.reading.parsing import headers, labels
from lfp.io.reading.parsing.headers import Meaning
from lfp.io.reading.parsing.numbers import roughly
from lfp.io.reading.parsing.spelling import same_name
from lfp.io.reading.report import Answer, Ledger, Reason, RowFate, Topic
from lfp.io.recipe import place, split_role
from lfp.io.units import Unit

T = TypeVar("T")
NEEDED = ("demand", "capacity", "lead_time", "holding_cost", "fleet", "trip_cost")


@dataclass(eq=False)
class Column:
    index: int
    header: str
    key: str  # its name in a recipe
    meaning: Meaning
    cells: Sequence[Any]
    sample: Sequence[Any] = ()  # its cells in some ordinary rows: the evidence
    origins: Mapping[int, int] = field(default_factory=dict)  # of cells from above
    # From the stage of the columns:
    role: str | None = None
    period: str | None = None  # as the header has it
    unit: Unit | None = None
    reason: Reason | None = None  # why it is left out
    note: str = ""  # the same in words; or why a later stage could use none of its values
    asked: bool = False
    chosen: bool = False  # by the recipe
    lenient: bool = False  # a fault in it loses its values, and does not stop the file
    units_from: "Column | None" = None  # names a unit for each row
    pieces: "Sequence[Column]" = ()  # of a period: the year, month and day, or the week and day
    # From the stage of the cells:
    ids: Sequence[str] = ()  # of a column of text: as the plant knows them
    values: Array = field(default_factory=lambda: np.empty(0))
    credits: Array = field(default_factory=lambda: np.empty(0))  # what a sign takes off the demand
    units: dict[Unit, Array] = field(default_factory=dict)  # the rows that name their own
    # From the stage of the periods:
    due: str | None = None  # its period, as the horizon has it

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
        self.role, self.period, self.unit = role, period, self.meaning.unit
        self.reason, self.note = None, ""

    def leave(self, reason: Reason, *details: str) -> None:
        self.role, self.period, self.reason = None, None, reason
        self.note = reason.value.format(*details)

    def says(self, words: Iterable[str]) -> bool:
        """Whether its header has one of these words."""
        return not set(headers.words(self.header)).isdisjoint(words)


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
    is_used: bool = False
    builds: bool = False  # it is a build plan: its parts are products
    caption: str = ""  # the line above it, where a sheet has several tables
    station: str = ""  # where the whole table is about one
    headings: list[int] = field(default_factory=list)  # rows that may divide it into sections
    others: "Sequence[Table]" = ()  # the rest of the file's, used or not
    years: Column | None = None  # beside periods that have none
    dates: Sequence[str] = ()  # of a long table: each row's period, from the stage of the periods

    def rule(self, rules: Mapping[str, T], column: Column) -> T | None:
        """What a recipe says of a column, under its most exact name."""
        known = {" ".join(key.casefold().split()): value for key, value in rules.items()}
        for key in filter(None, (column.key, column.header, column.pattern) if rules else ()):
            for name in (place(self.sheet.name, key), key):
                if (found := known.get(" ".join(name.casefold().split()))) is not None:
                    return found
        return None

    def all(self, *wanted: str) -> list[Column]:
        return [column for column in self.columns if column.role in wanted]

    def column(self, role: str) -> Column | None:
        return next(iter(self.all(role)), None)

    def keys(self, *wanted: str) -> set[tuple[str, ...]]:
        found = [map(same_name, c.ids or c.texts) for role in wanted for c in self.all(role)]
        return set(zip(*found, strict=True))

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
        return self.roles.isdisjoint((*NEEDED, "usage"))

    @property
    def is_long(self) -> bool:
        return "period" in self.roles

    @property
    def periods(self) -> list[str]:
        return [name for column in self.all("demand") if (name := column.due or column.period)]

    def fault(self, n: int, column: Column, message: str) -> Fault:
        return self.sheet.fault(self.rows[n], column.index, column.header, message)

    def faults(
        self, found: Iterable[int], column: Column, message: str, quoting: Sequence[str] = ()
    ) -> list[Fault]:
        """With `quoting`, each begins with its row's text."""
        starts = (
            (n, f"{quote(quoting[n])} " if quoting else "") for n in islice(found, limits.FAULTS)
        )
        return [self.fault(n, column, start + message) for n, start in starts]

    def header_fault(self, column: Column, message: str) -> Fault:
        return self.sheet.fault(self.header_row, column.index, column.header, message)

    def giving(self, label: str, columns: Sequence[Column], role: str) -> Answer:
        """The answer that gives these columns a role, under names that hold next week too."""
        patterns = {column.pattern for column in columns}
        others = {column.pattern for column in self.columns if column not in columns}
        keys = [c.pattern if c.pattern and not patterns & others else c.key for c in columns]
        return self.ledger.roles(label, dict.fromkeys(keys, role))

    def key(self, column: Column) -> str:
        """A column's name in a recipe; with its sheet's, where another sheet means another."""

        def fixed(table: Table) -> set[str]:
            return {c.header.casefold() for c in table.columns if not c.meaning.period}

        for other in (other for other in self.others if other.sheet is not self.sheet):
            twins = [c for c in other.columns if c.header.casefold() == column.header.casefold()]
            is_a_join = twins and not column.is_numeric and {*twins[0].words} & {*column.words}
            if twins and not is_a_join and fixed(other) != fixed(self):
                return place(self.sheet.name, column.key)
        return column.key

    def pointing(self, label: str, column: Column, role: str) -> Answer:
        """The answer that gives this one column a role."""
        return self.ledger.roles(label, {self.key(column): role})

    def add_column(self, header: str, cells: Sequence[str]) -> Column:
        self.columns.append(column := Column(len(self.columns), header, header, Meaning(), cells))
        return column

    def ask(self, columns: Sequence[Column], text: str, *answers: Answer) -> None:
        for column in columns:
            column.role, column.asked = None, True
        faults = [self.header_fault(columns[0], text)]
        self.ledger.ask((Topic.COLUMN, columns[0].key), text, *answers, faults=faults)

    def offer(self, column: Column, what: str, role: str, yes: str = "Yes") -> None:
        text = f"{column.name} was left out. Is it {what}?"
        self.ledger.offer((Topic.COLUMN, column.key), text, self.giving(yes, [column], role))

    def without(self, found: Iterable[int], label: str = "Leave these rows out") -> Answer:
        return Answer(label, {"rows": {self.place(n): "ignore" for n in found}})

    def place(self, n: int) -> str:
        """A row's name in a recipe."""
        return place(self.sheet.name, self.rows[n] + 1)

    def drop(self, found: Iterable[int], reason: Reason | None, detail: str = "") -> None:
        gone = sorted(set(found))
        if not gone:
            return
        if reason:
            self.ledger.rows += [
                RowFate(self.sheet.name, self.rows[n], reason, detail) for n in gone
            ]
        keep = np.ones(len(self.rows), bool)
        keep[gone] = False
        flags = keep.tolist()
        self.rows = list(compress(self.rows, flags))
        for column in self.columns:
            column.cells = list(compress(column.cells, flags))
            column.ids = list(compress(column.ids, flags))
            if len(column.values):
                column.values = column.values[keep]
            if len(column.credits):
                column.credits = column.credits[keep]
            vars(column).pop("texts", None)


def names(columns: Iterable[Column], most: int = 5) -> str:
    return listing(dict.fromkeys(column.name for column in columns), most)


def determines(keys: Iterable[Any], values: Iterable[Any]) -> bool:
    """Whether rows with one key have one value. Blanks say nothing."""
    seen: dict[Any, Any] = {}
    pairs = zip(keys, values, strict=True)
    return all(seen.setdefault(k, v) == v for k, v in pairs if k != "" and v != "")
