"""Ids and other texts as the user sees them, and the harm that spreadsheets do to them."""

import datetime
import re
from collections import Counter
from itertools import islice
from typing import Any

from lfp import limits
from lfp.errors import quote
from lfp.io import roles
from lfp.io.decoding import delimited
from lfp.io.decoding.sheet import Broken
from lfp.io.reading.parsing.dates import as_date
from lfp.io.reading.parsing.spelling import form
from lfp.io.reading.report import Answer, Reason, Topic
from lfp.io.reading.tables import Column, Table, nesting
from lfp.validation import CONTROL

_FORMULA_ERROR = re.compile(r"#(N/A|N/D|NV|[A-Z¡¿/0]+[!?])")
_ROUNDED = re.compile(r"\d(?:[.,]\d+)?[eE]\+\d\d")
_DATE = re.compile(
    r"\d\d?[-. ]+[^\W\d]{3}(?:[-. ]\d\d(?:\d\d)?)?|[^\W\d]{3}[- ]\d\d|"
    r"\d\d?/\d\d?/\d{4}|\d\d\.\d\d\.20\d\d"
)
_DITTO = {'"', "〃", "ditto", "idem", "dto."}
_IDS = (*roles.KEYS, "current_container")
_TEXTS = (*_IDS, *roles.BILL_IDS, "name", "plant_name", "currency")
_CHOICES = ("fleet_count", "fleet_assumed", "estimated")


def looks_broken(text: str) -> bool:
    """Whether this is how a spreadsheet writes a formula error into a CSV file."""
    return text.startswith("#") and bool(_FORMULA_ERROR.fullmatch(text))


def damage(text: str) -> str | None:
    """What a spreadsheet seems to have done to an id that was saved as text."""
    if _ROUNDED.fullmatch(text):
        return "has been rounded, so two ids may have become one"
    if _DATE.fullmatch(text) and (as_date(text, True) or as_date(text, False)):
        return "has been turned into a date"
    return None


def show(table: Table) -> None:
    """A mask such as 000-0000 is part of an id, and a guard against formulas is not."""
    sheet = table.sheet
    for column in table.all(*_TEXTS, *_CHOICES):
        is_masked = column.index in sheet.formats and column.header != nesting.HEADINGS
        shown = (
            [sheet.shown(column.origins.get(r, r), column.index) for r in table.rows]
            if is_masked
            else column.texts
        )
        distinct = set(shown)
        meant = {
            t: delimited.unguard(t) for t in distinct if sheet.delimiter and t[:1] in ("'", "=")
        }
        if column.role == "part" and not table.is_ours:
            meant |= dict.fromkeys(distinct & _DITTO, "")
        column.ids = [meant.get(text, text) for text in shown] if meant else shown


def restore_zeros(tables: list[Table]) -> None:
    """One sheet may have 000417 as text, and another the number 417."""
    for role in ("part", "container"):
        columns = [(table, column) for table in tables for column in table.all(role)]
        known = [set(column.ids) for _, column in columns]
        padded = [text for text in set().union(*known) if text[:1] == "0" and text.isdecimal()]
        stems = Counter(text.lstrip("0") for text in padded)
        whole = {text.lstrip("0"): text for text in padded if stems[text.lstrip("0")] == 1}
        for (table, column), own in zip(columns, known, strict=True):
            lost = {text: whole[text] for text in sorted(own & whole.keys() - {""})}
            both = {a: b for a, b in lost.items() if any(a in ids and b in ids for ids in known)}
            if table.ledger.recipe.ids != "same_number":
                lost = {a: b for a, b in lost.items() if a not in both}
                _question_zeros(table, column, {a: b for a, b in both.items() if b in own})
            if lost:
                column.ids = [lost.get(text, text) for text in column.ids]
                one, other = next(iter(lost.items()))
                table.ledger.converted.append(f"Gave ids their leading zeros: {one} is {other}.")


def _question_zeros(table: Table, column: Column, both: dict[str, str]) -> None:
    if not both or table.is_ours or table.ledger.recipe.ids:
        return
    rows = zip(*(one.texts for one in table.all("demand")), strict=True)
    demand = {text: row for text, row in zip(column.ids, rows, strict=False) if any(row)}
    is_apart = not table.is_long and column.role == "part"
    if is_apart and all(
        a in demand and demand[a] != demand.get(b, demand[a]) for a, b in both.items()
    ):
        one, other = next(iter(both.items()))
        table.ledger.assumed.append(
            f"Took {one} and {other} for two parts, as their demand differs."
        )
        return
    faults = [
        table.fault(column.ids.index(a), column, f"{quote(a)} may be {quote(b)}, less its zeros.")
        for a, b in islice(both.items(), 50)
    ]
    ways = [
        Answer("They are the same", {"ids": "same_number"}),
        Answer("They are right as they stand", {"ids": "as_written"}),
    ]
    text = "Some ids differ only in their leading zeros. Are they the same?"
    table.ledger.ask(Topic.ZEROS, text, *ways, faults=faults)


def check(table: Table) -> None:
    for column in table.all(*_TEXTS):
        cells = dict(zip(column.ids, column.cells, strict=True))
        unfit = {text: why for text, cell in cells.items() if (why := _unfit(table, text, cell))}
        if unfit and column.lenient:
            column.ids, column.note = [""] * len(table.rows), Reason.ERRORS.value
        elif unfit:
            text = "Some names cannot be used. Type them again."
            _ask(table, column, Topic.NAMES, text, unfit, None)
        elif column.role in ("part", "container") and not table.is_verbatim:
            _check_for_damage(table, column, cells)


def _unfit(table: Table, text: str, cell: Any) -> str | None:
    is_csv = bool(table.sheet.delimiter)
    if isinstance(cell, Broken) or (is_csv and looks_broken(text) and not table.is_verbatim):
        return f"holds {text}. Fix the formula, or type the text."
    if len(text) > limits.TEXT or CONTROL.search(text):
        return f"{quote(text)} is too long, or holds a control character. Type it again."
    return None


def _check_for_damage(table: Table, column: Column, cells: dict[str, Any]) -> None:
    found = {text: why for text, cell in cells.items() if (why := _damage(text, cell))}
    dates = [text for text in found if isinstance(cells[text], str) and _DATE.fullmatch(text)]
    forms = {form(text) for text in cells if text not in found} if dates else ()
    for text in dates:  # a workbook would hold a date cell, and MAR-01 beside KLT-02 is an id
        if not table.sheet.delimiter or text.isupper() or form(text) in forms:
            del found[text]
    if found and table.ledger.recipe.ids == "as_written":
        table.ledger.assumed.append(f"Kept ids such as {quote(next(iter(found)))} as they stand.")
    elif found:
        messages = {text: f"{quote(text)} {why}." for text, why in found.items()}
        text = "A spreadsheet seems to have changed some ids. Export them as text, or type them."
        kept = Answer("They are right as they stand", {"ids": "as_written"})
        _ask(table, column, Topic.DAMAGED_IDS, text, messages, kept)
    elif cut := [
        t for t, cell in cells.items() if isinstance(cell, float) and str(cell) == t and cell % 1
    ]:
        table.ledger.assumed.append(
            f"Ids such as {quote(cut[0])} are stored as numbers, which drops a 0 at the end."
        )


def _damage(text: str, cell: Any) -> str | None:
    if isinstance(cell, str):
        return damage(text)
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        return "has been turned into a date"
    if isinstance(cell, int | float) and cell >= 1e15:
        return "has more digits than a spreadsheet keeps"
    return None


def _ask(
    table: Table,
    column: Column,
    topic: Topic,
    text: str,
    messages: dict[str, str],
    way: Answer | None,
) -> None:
    rows = [n for n, one in enumerate(column.ids) if one in messages]
    faults = [table.fault(n, column, messages[column.ids[n]]) for n in rows[: limits.FAULTS]]
    table.ledger.ask(topic, text, way or table.without(rows), faults=faults)
