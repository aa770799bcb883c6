"""Stage 4: the horizon, and each figure's period."""

from collections.abc import Sequence

from lfp.io.decoding.sheet import Sheet
from lfp.io.reading.periods import order_lines, several, timeline
from lfp.io.reading.periods.horizon import Horizon
from lfp.io.reading.report import Ledger
from lfp.io.reading.tables import Table


def place_in_time(tables: list[Table], sheets: Sequence[Sheet], ledger: Ledger) -> Horizon | None:
    for column in (column for table in tables for column in table.columns):
        column.due = column.period
    lengths = [order_lines.date_rows(table, ledger) for table in tables if table.is_long]
    kinds = ([table for table in tables if table.builds is builds] for builds in (False, True))
    demand = [table for own in kinds for table in several.relate(own, sheets, ledger)]
    found = timeline.find_horizon(demand, next(filter(None, lengths), None), ledger)
    if found:
        for table in tables:
            timeline.match_columns(table, found)
    return found
