"""The steps of a reading, in order. Each round ends early if it has raised questions."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from lfp.errors import Fault, InputError, listing, quote
from lfp.instance import Instance
from lfp.io import roles
from lfp.io.decoding.sheet import Sheet, as_text
from lfp.io.reading import (
    columns,
    figures,
    header_rows,
    headers,
    ids,
    labels,
    remarks,
    rows,
    sheets,
    timeline,
)
from lfp.io.reading.account import ColumnFate, Ledger, Reading, SheetFate
from lfp.io.reading.assembly import Assembly
from lfp.io.reading.receipt import Receipt
from lfp.io.reading.subjects import settle_parts_without_demand
from lfp.io.reading.table import Table

_NAMED = 40  # columns that the receipt names for one reason


def read(cells: Sequence[Sheet], name: str, ledger: Ledger) -> Reading:
    tables, fates = sheets.choose(cells, ledger)
    if not tables and not ledger.offers and not ledger.recipe.sheets:
        raise InputError("the file is empty. Start from a template, on the Data page.")
    plant = _plant(tables, cells, name, ledger)
    return _account(plant, tables, fates, ledger)


def _plant(
    tables: list[Table], cells: Sequence[Sheet], name: str, ledger: Ledger
) -> Instance | None:
    columns.mention_the_absent(tables, ledger)
    columns.ask_for_what_is_missing(tables, ledger)
    if ledger.questions:
        return None

    numbers = figures.read(tables, ledger)
    for table in tables:
        ids.show(table)
        rows.settle(table)
        ids.check(table)
    if not any(any(c.texts) for t in tables if "demand" in t.roles for c in t.all("part")):
        fault = Fault(tables[0].sheet.place(), "there are no parts below the header.")
        ledger.ask("no parts", "Add the parts, or leave fewer rows out.", faults=[fault])
        return None
    remarks.settle(tables, cells)
    ids.restore_zeros(tables)
    settle_parts_without_demand(tables, ledger)
    figures.check(tables, numbers, ledger)

    length = timeline.date_rows(tables, ledger)
    demand = sheets.relate(tables, cells, ledger)
    horizon = timeline.settle(demand, length, ledger)
    if horizon:
        timeline.match_columns(tables, horizon)
    # Bad cells leave the rest of the file readable, so the user hears of all of it at once.
    if not horizon or any(not key.startswith(("cells", "damaged")) for key in ledger.questions):
        return None
    return Assembly(tables, horizon, ledger).plant(name)


def _account(
    plant: Instance | None, tables: list[Table], fates: list[SheetFate], ledger: Ledger
) -> Reading:
    found = [
        ColumnFate(
            *(
                table.sheet.name,
                c.index,
                c.header,
                c.key,
                next(filter(None, map(as_text, c.sample)), ""),
                c.role,
                c.period,
            ),
            unit=next((unit.text for unit in (c.unit, *c.units) if unit and c.role), ""),
            reason="" if c.role or c.asked else c.reason or columns.UNKNOWN,
            asked=c.asked,
        )
        for table in tables
        for c in table.columns
        if c.header or c.words
    ]
    left_out = [*_on_sheets(fates), *_on_columns(tables), *_on_rows(ledger), *ledger.left_out]
    receipt = replace(
        Receipt.of(plant) if plant else Receipt(),
        left_out=tuple(dict.fromkeys(left_out)),
        converted=tuple(dict.fromkeys(ledger.converted)),
        assumed=tuple(dict.fromkeys(ledger.assumed)),
    )
    return Reading(
        *(plant, receipt, ledger.recipe, tuple(ledger.questions.values())),
        offers=tuple(one for key, one in ledger.offers.items() if key not in ledger.questions),
        sheets=tuple(fates),
        columns=tuple(found),
        rows=tuple(ledger.rows),
        is_ours=any(table.is_ours for table in tables),
    )


def _left_out(noun: str, names: list[str], reason: str, where: str = "", most: int = _NAMED) -> str:
    return f"Left out {noun}{'s' * (len(names) > 1)} {listing(names, most)}{where}: {reason}."


def _on_sheets(fates: list[SheetFate]) -> Iterator[str]:
    names = defaultdict(list)
    for fate in fates:
        if not fate.used and fate.reason != "empty":
            names[fate.reason].append(quote(fate.name))
    return (_left_out("sheet", own, reason) for reason, own in names.items())


def _on_columns(tables: list[Table]) -> Iterator[str]:
    names: dict[str, dict[str, None]] = defaultdict(dict)
    for column in (c for table in tables for c in table.columns if not (c.role or c.asked)):
        if column.reason != "empty" or (column.header and column.header not in roles.ROLES):
            names[column.reason or columns.UNKNOWN][column.name.removeprefix("column ")] = None
    return (_left_out("column", list(own), reason) for reason, own in names.items())


def _on_rows(ledger: Ledger) -> Iterator[str]:
    found = defaultdict(list)
    for fate in ledger.rows:
        found[fate.sheet, fate.reason].append(fate.row + 1)
    for (sheet, reason), own in found.items():
        where = f" of sheet {quote(sheet)}" if sheet else ""
        yield _left_out("row", [str(n) for n in sorted(set(own))], reason, where, 8)


def shape(cells: Sequence[Sheet]) -> str:
    """What next week's export has in common with this one: its headers, less the periods."""
    found = set()
    for sheet in cells:
        if not sheet.hidden and (top := header_rows.find(sheet, ())) is not None:
            texts = [as_text(cell) for cell in sheet.rows[top]]
            if any(map(headers.is_known, texts)) or len(cells) == 1:
                found.add(tuple(sorted({_undated(text) for text in texts} - {""})))
    return hashlib.sha256(repr(sorted(found)).encode()).hexdigest()[:24]


def _undated(header: str) -> str:
    period = headers.meaning(header).period
    if period and labels.stamps(period):
        header = " ".join(header.split()).replace(period, "#")
    return re.sub(r"\d+", "#", " ".join(header.casefold().split()))
