"""Every form of build plan as one: a table of demand, with products for its parts."""

from dataclasses import replace

import numpy as np

from lfp.errors import quote
from lfp.io.reading.parsing import product_words
from lfp.io.reading.parsing.headers import Meaning
from lfp.io.reading.parsing.spelling import is_total
from lfp.io.reading.report import Reason, RowFate
from lfp.io.reading.tables import Column, Table


def as_lists(tables: list[Table]) -> list[Table]:
    found = []
    for table in tables:
        if table.builds and "part" in table.roles:
            found.append(table if "demand" in table.roles else _counted(table))
        elif table.builds:
            found.append(_unpivoted(table))
        else:
            found += [table, _beside_the_parts(table)] if "build" in table.roles else [table]
    return found


def _column(like: Column, role: str, header: str, cells: list) -> Column:
    column = Column(like.index, header, like.key, Meaning(), cells, role=role)
    if role == "demand":
        column.values, column.unit = np.array(cells, float), product_words.rate(header)
    else:
        column.ids = cells
    return column


def _counted(table: Table) -> Table:
    table.ledger.assumed.append(f"Took each row of {quote(table.name)} for one product built.")
    ones = _column(table.all("part")[0], "demand", "", [1] * len(table.rows))
    return replace(table, columns=[*table.columns, ones])


def _unpivoted(table: Table) -> Table:
    """A column for each product, and a row for each period or one for all."""
    built, dates = table.all("build"), table.column("period")
    totals = [n for n, text in enumerate(dates.texts) if is_total(text)] if dates else []
    table.ledger.rows += [RowFate(table.sheet.name, table.rows[n], Reason.TOTAL) for n in totals]
    kept = sorted(set(range(len(table.rows))) - set(totals))

    def again(column: Column) -> Column:
        return replace(column, cells=[column.cells[n] for n in kept] * len(built), pieces=())

    header = built[0].header or table.caption
    columns = [
        _column(built[0], "part", "", [c.period or c.header for c in built for _ in kept]),
        _column(built[0], "demand", header, [v for c in built for v in c.values[kept].tolist()]),
    ]
    if dates:
        columns.append(replace(again(dates), pieces=[*map(again, dates.pieces)]))
    rows = [table.rows[n] for n in kept] * len(built)
    return replace(table, rows=rows, columns=columns, years=table.years and again(table.years))


def _beside_the_parts(table: Table) -> Table:
    """Each line of the bill says again how many of its product are built."""
    built, product = table.all("build")[0], table.column("product")
    pairs = zip(product.ids if product else built.texts, built.values.tolist(), strict=True)
    first = {pair: n for n, pair in reversed(list(enumerate(pairs))) if pair[0] and pair[1] >= 0}
    lines = sorted(first, key=first.__getitem__)
    names = [name if product else named_by_volume(figure) for name, figure in lines]
    columns = [
        _column(product or built, "part", "", names),
        _column(built, "demand", built.header, [figure for _, figure in lines]),
    ]
    return replace(table, rows=[table.rows[first[x]] for x in lines], columns=columns, builds=True)


def named_by_volume(figure: float) -> str:
    return f"Product with {figure:g} built"
