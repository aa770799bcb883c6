"""The stages of a reading, in order. It ends early if it has raised questions."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from lfp.errors import InputError, listing, quote
from lfp.instance import Instance
from lfp.io import roles
from lfp.io.decoding.sheet import Sheet, as_text
from lfp.io.reading import cells, periods
from lfp.io.reading.columns import overruling, unfilled
from lfp.io.reading.columns.sheets import choose
from lfp.io.reading.parsing import headers, labels
from lfp.io.reading.periods import build_plans
from lfp.io.reading.plant.assembly import Assembly
from lfp.io.reading.report import Ledger, Reason, Topic
from lfp.io.reading.report.ledger import ColumnFate, Reading, SheetFate
from lfp.io.reading.report.receipt import Receipt
from lfp.io.reading.tables import Column, Table, header_rows

_NAMED = 40  # columns that the receipt names for one reason


def read(sheets: Sequence[Sheet], name: str, ledger: Ledger) -> Reading:
    tables, fates = choose(sheets, ledger)
    if not tables and not ledger.offers and not ledger.recipe.sheets:
        raise InputError("the file is empty. Start from a template, on the Data page.")
    plant = _plant(tables, sheets, name, ledger)
    overruling.widen(tables, ledger)
    return _account(plant, tables, fates, ledger)


def _plant(
    tables: list[Table], sheets: Sequence[Sheet], name: str, ledger: Ledger
) -> Instance | None:
    unfilled.mention_the_absent(tables, ledger)
    unfilled.ask_for_what_is_missing(tables, ledger)
    if ledger.questions or not cells.type_cells(tables, sheets, ledger):
        return None
    tables = build_plans.as_lists(tables)
    horizon = periods.place_in_time(tables, sheets, ledger)
    # Bad cells leave the rest of the file readable, so the user hears of all of it at once.
    if not horizon or ledger.topics - {Topic.CELLS, Topic.DAMAGED_IDS}:
        return None
    return Assembly(tables, horizon, ledger).plant(name)


def _account(
    plant: Instance | None, tables: list[Table], fates: list[SheetFate], ledger: Ledger
) -> Reading:
    found = [_fate(t, c) for t in tables for c in t.columns if c.header or c.words]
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


def _note(column: Column) -> str:
    return column.note or ("" if column.role or column.asked else Reason.UNKNOWN.value)


def _fate(table: Table, c: Column) -> ColumnFate:
    sample, note = next(iter(c.words), ""), "" if c.asked else _note(c)
    role, period = None if note or c.asked else c.role, None if note else c.due or c.period
    if table.builds:
        role = next((own for own, read_as in roles.IN_A_PLAN.items() if read_as == role), role)
    unit = next((unit.text for unit in (c.unit, *c.units) if unit and role), "")
    return ColumnFate(
        table.sheet.name, c.index, c.header, c.key, sample, role, period, unit, note, c.asked
    )


def _left_out(noun: str, names: list[str], reason: str, where: str = "", most: int = _NAMED) -> str:
    return f"Left out {noun}{'s' * (len(names) > 1)} {listing(names, most)}{where}: {reason}."


def _on_sheets(fates: list[SheetFate]) -> Iterator[str]:
    names = defaultdict(list)
    for fate in fates:
        if not fate.used and fate.why is not Reason.EMPTY:
            names[fate.reason].append(quote(fate.name))
    return (_left_out("sheet", own, reason) for reason, own in names.items())


def _on_columns(tables: list[Table]) -> Iterator[str]:
    names: dict[str, dict[str, None]] = defaultdict(dict)
    for column in (c for table in tables for c in table.columns if _note(c) and not c.asked):
        if column.reason is not Reason.EMPTY or (
            column.header and column.header not in roles.ROLES
        ):
            names[_note(column)][column.name.removeprefix("column ")] = None
    return (_left_out("column", list(own), reason) for reason, own in names.items())


def _on_rows(ledger: Ledger) -> Iterator[str]:
    found = defaultdict(list)
    for fate in ledger.rows:
        found[fate.sheet, fate.reason].append(fate.row + 1)
    for (sheet, reason), own in found.items():
        where = f" of sheet {quote(sheet)}" if sheet else ""
        yield _left_out("row", [str(n) for n in sorted(set(own))], reason, where, 8)


def shape(sheets: Sequence[Sheet]) -> str:
    """What next week's export has in common with this one: its headers, less the periods."""
    found = set()
    for sheet in sheets:
        if not sheet.hidden and (top := header_rows.find(sheet, ())) is not None:
            texts = [as_text(cell) for cell in sheet.rows[top]]
            if any(map(headers.is_known, texts)) or len(sheets) == 1:
                found.add(tuple(sorted({_undated(text) for text in texts} - {""})))
    return hashlib.sha256(repr(sorted(found)).encode()).hexdigest()[:24]


def _undated(header: str) -> str:
    period = headers.meaning(header).period
    if period and labels.stamps(period):
        header = " ".join(header.split()).replace(period, "#")
    return re.sub(r"\d+", "#", " ".join(header.casefold().split()))
