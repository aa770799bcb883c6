"""Stage 3: numbers, ids, and which rows are data. It leaves typed values."""

from collections.abc import Sequence

from lfp import limits
from lfp.errors import Fault
from lfp.io.decoding.sheet import Sheet
from lfp.io.reading.cells import figures, ids, remarks, rows, signs
from lfp.io.reading.report import Ledger, Topic
from lfp.io.reading.tables import Table


def type_cells(tables: list[Table], sheets: Sequence[Sheet], ledger: Ledger) -> bool:
    """Whether any part is left."""
    for column in (c for table in tables if "demand" in table.roles for c in table.all("part")):
        if len(parts := set(column.texts)) > 2 * limits.PARTS:  # each may have a subtotal
            limits.check_size(len(parts), 1, 1)
    files = [[t for t in tables if t.sheet.file == n] for n in {t.sheet.file for t in tables}]
    numbers = [figures.read(own, ledger, is_alone=len(files) == 1) for own in files]
    for table in tables:
        ids.show(table)
        rows.keep_data(table)
        signs.leave_out_receipts(table)
        ids.check(table)
    of_demand = (table for table in tables if table.all("demand", "usage") and not table.builds)
    if not any(any(column.ids) for table in of_demand for column in table.all("part")):
        fault = Fault(tables[0].sheet.place(), "there are no parts below the header.")
        ledger.ask(
            (Topic.MISSING, "parts"), "Add the parts, or leave fewer rows out.", faults=[fault]
        )
        return False
    remarks.take_units(tables, sheets)
    ids.restore_zeros(tables)
    rows.check_parts_without_demand(tables, ledger)
    for own, read in zip(files, numbers, strict=True):
        figures.check(own, read, ledger)
    return True
