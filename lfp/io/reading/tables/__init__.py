"""Stage 1: where each table and its header are. Its cells do not change after this."""

from lfp.io.reading.tables.table import NEEDED, Column, Table, determines, names

__all__ = ["NEEDED", "Column", "Table", "determines", "names"]
