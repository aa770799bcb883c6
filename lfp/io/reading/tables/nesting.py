"""Rows that lean on those above: blanks that mean "as above", blocks of rows, and headings."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from lfp.errors import listing, quote
from lfp.io import roles
from lfp.io.decoding.sheet import as_text
from lfp.io.reading.parsing import headers, labels
from lfp.io.reading.parsing.dates import is_dated
from lfp.io.reading.parsing.numbers import roughly
from lfp.io.reading.parsing.spelling import is_bare_total, is_total
from lfp.io.reading.report import Reason, count
from lfp.io.reading.tables.table import Column, Table
from lfp.io.recipe import Recipe

HEADINGS = "(headings)"  # the header of a column that is made of them
_LABELLED = re.compile(r"([^:]{1,40}):\s*(.*)|([^\W\d]+) (\S*\d.*)", re.DOTALL)
_ABOVE = 8  # rows over the header, among which the first heading may stand


def flatten(table: Table, recipe: Recipe) -> None:
    """After this, each row says all that it means."""
    if recipe.headings:
        _add_headings(table, recipe.headings)
    for column in table.columns:
        if labels := table.rule(recipe.blocks, column):
            _read_blocks(table, column, {text.casefold(): use for text, use in labels.items()})
    for column in table.columns:
        if table.rule(recipe.blanks, column):
            _fill_down(table, column)


def carry_past(table: Table, gone: Collection[int]) -> None:
    """A row that is left out may hold the only mention of the part in the rows below it."""
    for column in table.columns:
        if (table.rule(table.ledger.recipe.columns, column) or column.meaning.role) in (
            "part",
            "container",
        ):
            sources, top = {}, None
            for n, text in enumerate(column.texts):
                if text:
                    top = n if n in gone and not is_total(text) else None
                elif top is not None and n not in gone:
                    sources[n], top = top, None
            _copy(table, column, sources)


def _copy(table: Table, column: Column, sources: Mapping[int, int]) -> None:
    column.origins = {
        **column.origins,
        **{table.rows[n]: table.rows[top] for n, top in sources.items()},
    }
    column.cells = [column.cells[sources.get(n, n)] for n in range(len(table.rows))]
    vars(column).pop("texts", None)


def _filled(row: Sequence[Any]) -> list[str]:
    return list(dict.fromkeys(filter(None, map(as_text, row))))


def _fill_down(table: Table, column: Column) -> None:
    """A total or a lone remark is nobody's row."""
    sources, top = {}, None
    for n, text in enumerate(column.texts):
        if text:
            top = None if is_bare_total(text) else n
        elif top is not None:
            first, *rest = _filled(table.sheet.rows[table.rows[n]])
            if not is_bare_total(first) and (rest or not math.isnan(roughly(first))):
                sources[n] = top
    _copy(table, column, sources)
    if sources:
        rows = count(len(sources), "row")
        table.ledger.assumed.append(f"Took {column.name} from the row above, in {rows}.")


def _read_blocks(table: Table, column: Column, labels: Mapping[str, str]) -> None:
    """Any text but the labels heads a block. Its rows take what they lack from that first row."""
    sources, top = {}, None
    for n, text in enumerate(column.texts):
        use = labels.get(text.casefold())
        if text and not use:
            top = n
        elif use == "use" and top is not None:
            sources[n] = top
    if not sources:
        return
    for other in table.columns:
        if other is column:
            _copy(table, other, sources)
        elif not other.meaning.period:
            _copy(table, other, {n: top for n, top in sources.items() if not other.texts[n]})
    table.drop((n for n in range(len(table.rows)) if n not in sources), Reason.OF_A_BLOCK)
    used = listing(
        quote(text)
        for text, use in (table.rule(table.ledger.recipe.blocks, column) or {}).items()
        if use == "use"
    )
    table.ledger.converted.append(
        f"Read {used} as the row of what heads its block in {column.name}."
    )


def headings(table: Table, role: str, most: int | None = None) -> dict[int, str]:
    """By row of the sheet. Where some say "Material: 4711", only those are the parts' headings."""
    sheet, top = table.sheet, table.header_row
    header, labelled, bare = _filled(sheet.rows[top]), {}, {}
    for r in range(max(top - _ABOVE, 0), max(table.rows, default=0))[:most]:
        texts = _filled(sheet.rows[r])
        if not texts or texts == header or is_total(texts[0]):
            continue
        split = _LABELLED.fullmatch(texts[0])
        label, own = (split[1] or split[3], split[2] or split[4]) if split else (texts[0], "")
        if headers.is_name(label) and headers.meaning(label).role == role:
            name = own or next(iter(texts[1:]), "")
            first = name.partition(" ")[0]  # "4711 Bracket"
            labelled[r] = first if role == "part" and any(map(str.isdigit, first)) else name
        elif len(texts) < 3 and all(math.isnan(roughly(text)) for text in texts[1:]):
            is_a_period = is_dated(texts[0]) or labels.is_plain(texts[0])
            if is_a_period == (role == "period") and any(map(str.isalnum, texts[0])):
                bare[r] = texts[0]
    found, known = labelled or bare, {column.meaning.role for column in table.columns}
    is_a_title = max(found, default=0) < top  # it then speaks only for a table that lacks the role
    return {} if is_a_title and known & ({role} if labelled else {*roles.KEYS}) else found


def _add_headings(table: Table, role: str) -> None:
    if not (found := headings(table, role)):
        return
    table.drop((n for n, r in enumerate(table.rows) if r in found), Reason.HEADING)
    names = ["", *found.values()]
    table.add_column(HEADINGS, [names[n] for n in np.searchsorted(list(found), table.rows)])
    examples = listing(map(quote, dict.fromkeys(found.values())), 3)
    table.ledger.converted.append(f"Took the {roles.spoken(role)} from the headings: {examples}.")
