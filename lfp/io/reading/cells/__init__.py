"""Stage 3: numbers, ids, and which rows are data. It leaves typed values."""

from collections.abc import Sequence

from lfp.errors import Fault
from lfp.io.decoding.sheet import Sheet
from lfp.io.reading.cells import figures, ids, remarks, rows
from lfp.io.reading.report import Ledger, Topic
from lfp.io.reading.tables import Table


def type_cells(tables: list[Table], sheets: Sequence[Sheet], ledger: Ledger) -> bool:
    """Whether any part is left."""
    numbers = figures.read(tables, ledger)
    for table in tables:
        ids.show(table)
        rows.keep_data(table)
        ids.check(table)
    if not any(any(c.ids) for t in tables if "demand" in t.roles for c in t.all("part")):
        fault = Fault(tables[0].sheet.place(), "there are no parts below the header.")
        ledger.ask(
            (Topic.MISSING, "parts"), "Add the parts, or leave fewer rows out.", faults=[fault]
        )
        return False
    remarks.take_units(tables, sheets)
    ids.restore_zeros(tables)
    rows.check_parts_without_demand(tables, ledger)
    figures.check(tables, numbers, ledger)
    return True
