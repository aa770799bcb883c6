"""A table that names parts in its header, turned so that each has a row."""

from dataclasses import dataclass

from lfp.errors import Fault
from lfp.io.decoding.sheet import Sheet
from lfp.io.reading.parsing.headers import Meaning
from lfp.io.reading.report import Ledger
from lfp.io.reading.tables.table import Column, Table


@dataclass(frozen=True)
class _Turned(Sheet):
    """Its faults name the cells where the file has them."""

    def place(self, row: int | None = None) -> str:
        return super().place()

    def fault(self, row: int, column: int, header: str, message: str) -> Fault:
        return Sheet(self.name, []).fault(column, row, header, message)


def turn(table: Table, key: Column, parts: list[Column]) -> Table:
    """With a column for each row of `key`, under its text."""
    names = [column.header for column in parts]
    columns = [Column(table.header_row, "Part", "Part", Meaning("part"), names, names)]
    for n, (r, name) in enumerate(zip(table.rows, key.texts, strict=True)):
        cells = [column.cells[n] for column in parts]
        columns.append(Column(r, name, name, Meaning(), cells, cells))
    rows = table.sheet.rows + [[]] * len(table.columns)  # long enough for either numbering
    sheet = _Turned(table.sheet.name, rows, file=table.sheet.file)
    return Table(sheet, key.index, [c.index for c in parts], columns, Ledger(table.ledger.recipe))
