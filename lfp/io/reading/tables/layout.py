"""A sheet as tables: each header, and the rows that lie under it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress, islice, zip_longest
from math import isnan
from typing import Any

from lfp import limits
from lfp.errors import Fault, InputError
from lfp.io import roles
from lfp.io.decoding.sheet import Sheet, as_text, letters
from lfp.io.reading.parsing import headers, labels, product_words
from lfp.io.reading.parsing.numbers import roughly
from lfp.io.reading.parsing.spelling import is_total
from lfp.io.reading.report import Ledger, Reason, RowFate
from lfp.io.reading.tables import header_rows, nesting
from lfp.io.reading.tables.table import Column, Table
from lfp.io.recipe import Recipe

_SAMPLE = 400  # rows


def marks(sheets: Sequence[Sheet]) -> frozenset[str]:
    """Those of "plant_name" and "verbatim" that head a column, as in the files that lfp writes."""
    tops = (sheet.rows[0] for sheet in sheets if sheet.rows and not sheet.hidden)
    found = {cell for row in tops if "part" in row or "container" in row for cell in row}
    return frozenset(found & {"plant_name", "verbatim"})


def tables(sheet: Sheet, recipe: Recipe, marks: frozenset[str]) -> list[Table]:
    """Usually one. Another header further down begins another table."""
    given = recipe.header_row
    number = given.get(sheet.name) if isinstance(given, dict) else given
    if number and number > len(sheet.rows):
        if isinstance(given, dict) or not sheet.name:
            raise InputError(
                [Fault("header_row", f"there is no row {number}. Correct the recipe.")]
            )
        return []
    if "verbatim" in marks and not number and sheet.rows:
        return [_table(sheet, 0, len(sheet.rows), set(), recipe, True, marks)]
    top = number - 1 if number else header_rows.find(sheet, [k.casefold() for k in recipe.columns])
    if top is None:
        return []
    again = list(_headers_below(sheet, top))
    starts, repeated = [top], set()
    for r in again:
        is_same = _trimmed(sheet.rows[r]) == _trimmed(sheet.rows[starts[-1]])
        if is_same and not _is_a_later_period(sheet, r, starts[-1]):
            repeated.add(r)
        elif len(starts) <= limits.PERIODS:
            starts.append(r)
    ends = [*starts[1:], len(sheet.rows)]
    found = [
        _table(sheet, start, end, repeated, recipe, start == top, marks)
        for start, end in zip(starts, ends, strict=True)
    ]
    for table in found if len(found) > 1 else ():
        table.caption = _caption(sheet, table.header_row)
    return [half for table in found for half in _side_by_side(table)]


def _caption(sheet: Sheet, top: int) -> str:
    above = (_trimmed(row) for row in sheet.rows[max(top - 2, 0) : top][::-1])
    texts = set(next(filter(None, above), [])) - {""}
    return texts.pop()[:100] if len(texts) == 1 else ""


def _is_a_later_period(sheet: Sheet, top: int, earlier: int) -> bool:
    """Whether one header stands under "Week 1", and again under "Week 2"."""
    captions = {_caption(sheet, top), _caption(sheet, earlier)}
    return len(captions) == 2 and all(map(labels.is_plain, captions))


def _side_by_side(table: Table) -> list[Table]:
    """After an empty column, a second column of containers or parts begins a table of its own."""
    seen, is_apart = set(), False
    for column in table.columns:
        role = column.meaning.role or product_words.role(column.header)
        if is_apart and role in seen:
            rest = _side_by_side(only(table, table.columns[column.index :]))
            return [only(table, table.columns[: column.index]), *rest]
        seen |= {role} & {*roles.KEYS, "product"}
        is_apart = not column.header and not any(column.cells)
    return [table]


def only(table: Table, kept: list[Column]) -> Table:
    blank = [""] * len(table.rows)
    columns = [
        replace(c) if c in kept else Column(c.index, "", c.key, headers.Meaning(), blank)
        for c in table.columns
    ]
    half = replace(
        table,
        columns=columns,
        ledger=replace(Ledger(table.ledger.recipe), rows=[*table.ledger.rows]),
    )
    half.drop((n for n in range(len(blank)) if not _is_filled([c.cells[n] for c in kept])), None)
    _take_a_sample(half)
    return half


def _trimmed(row: Sequence[Any]) -> list[str]:
    texts = [as_text(cell) for cell in row]
    while texts and not texts[-1]:
        texts.pop()
    return texts


def _headers_below(sheet: Sheet, top: int) -> Iterator[int]:
    own = _trimmed(sheet.rows[top])
    first = next((c for c, text in enumerate(own) if text), 0)
    named = next((c for c, text in enumerate(own) if headers.is_name(text)), first)
    for c in {first, named} if own else ():
        cells = {row[c] for row in islice(sheet.rows, top + 1, None) if len(row) > c}
        texts = {cell: as_text(cell) for cell in cells if isinstance(cell, str)}
        if any(text == own[c] or headers.is_name(text) for text in texts.values()):
            likely = {k for k, text in texts.items() if text == own[c] or headers.is_name(text)}
            for r in range(top + 1, len(sheet.rows)):
                if sheet.cell(r, c) in likely and _is_header(_trimmed(sheet.rows[r]), own):
                    yield r
            return


def _is_header(row: list[str], first: list[str]) -> bool:
    if row == first:
        return True
    if any(not isnan(roughly(text)) and not labels.is_plain(text) for text in row):
        return False
    known = {headers.meaning(text).role for text in row} - {None}
    periods = sum(map(labels.is_plain, row))
    is_of_demand = "part" in known and periods > 1 and periods >= sum(map(bool, row)) - 2
    return is_of_demand or len(known) + (periods > 1) > 2 - (len(row) < 4)


def _table(
    sheet: Sheet,
    top: int,
    end: int,
    repeated: set[int],
    recipe: Recipe,
    is_first: bool,
    marks: frozenset[str],
) -> Table:
    verbatim = "verbatim" in marks
    ledger, own = Ledger(recipe), [as_text(cell) for cell in sheet.rows[top]]
    floor = 0 if is_first else _below_the_figures(sheet, top)
    header = own if verbatim else header_rows.joined(sheet, top, floor)
    body = top + 1
    if not verbatim and (with_units := header_rows.with_units(sheet, top, header)):
        header, body = with_units, top + 2
    elif not verbatim and header_rows.names_the_periods_again(sheet, top, header):
        body = top + 2
        ledger.rows.append(RowFate(sheet.name, top + 1, Reason.PERIODS_AGAIN))
    above = [r for r in range(top) if any(sheet.rows[r])] if is_first else []
    is_joined = any(
        text and text.rstrip("0") != low.rstrip("0") for text, low in zip(header, own, strict=False)
    )
    for r in above[: -1 if is_joined and body == top + 1 else None]:
        ledger.rows.append(RowFate(sheet.name, r, Reason.TITLE))

    rows = [r for r in range(body, end) if _is_filled(sheet.rows[r])]
    if repeated:
        head = [_trimmed(sheet.rows[r]) for r in (*above, *range(top + 1, body))]
        gone = {r for r in rows if r in repeated or (head and _trimmed(sheet.rows[r]) in head)}
        ledger.rows += [RowFate(sheet.name, r, Reason.HEADER_AGAIN) for r in sorted(gone)]
        rows = [r for r in rows if r not in gone]
    cells = list(zip_longest(*(sheet.rows[r] for r in rows), fillvalue=""))
    width = len(own) if sheet.delimiter else max(len(header), len(cells))
    header = [*header, *[""] * width][:width]
    cells += [("",) * len(rows)] * (width - len(cells))
    seen, columns = Counter(text.casefold() for text in header), []
    for c, text in enumerate(header):
        key = text if text and seen[text.casefold()] == 1 else f"{text} #{letters(c)}".strip()
        columns.append(Column(c, text, key[:1000], headers.meaning(text), cells[c]))
    table = Table(sheet, top, rows, columns, ledger, is_first, verbatim, bool(marks))
    table.headings = sorted(repeated)
    _obey_the_recipe(table, recipe)
    _take_a_sample(table)
    return table


def _below_the_figures(sheet: Sheet, top: int) -> int:
    """The first row that can belong to this header, and not to the table above it."""
    while top and all(isnan(roughly(cell)) for cell in sheet.rows[top - 1]):
        top -= 1
    return top


def _is_filled(row: Sequence[Any]) -> bool:
    return any(cell != "" and (not isinstance(cell, str) or as_text(cell)) for cell in row)


def _obey_the_recipe(table: Table, recipe: Recipe) -> None:
    if recipe.rows:
        found = [n for n in range(len(table.rows)) if recipe.rows.get(table.place(n)) == "ignore"]
        table.drop(found, Reason.AS_TOLD)
    nesting.flatten(table, recipe)
    for rule, is_kept in ((recipe.leave_out, False), (recipe.only, True)):
        for column in table.columns:
            if (listed := table.rule(rule, column)) is not None:
                values = {value.casefold() for value in listed}
                texts = enumerate(column.texts)
                found = [n for n, text in texts if (text.casefold() in values) != is_kept]
                if recipe.blank_ids == "above":
                    nesting.carry_past(table, set(found))
                table.drop(found, Reason.FILTERED, column.name)
    if recipe.hidden_rows == "ignore":
        hidden = table.sheet.hidden_rows
        table.drop([n for n, r in enumerate(table.rows) if r in hidden], Reason.HIDDEN)


def _take_a_sample(table: Table) -> None:
    """Evidence comes from ordinary rows: no totals, and no remarks."""
    count = len(table.rows)
    picked = {*range(min(count, _SAMPLE)), *range(0, count, 1 + 4 * count // _SAMPLE)}
    for column in table.columns:  # a column may be filled only far down
        picked.update(islice(compress(range(count), column.cells), 3))
    first = {n: table.sheet.rows[table.rows[n]] for n in sorted(picked)}
    keys = [column for column in table.columns if column.meaning.role in roles.KEYS]
    ordinary = [
        n
        for n, row in first.items()
        if len(set(row) - {""}) > 1
        and not any(
            isinstance(cell, str) and is_total(cell)
            for cell in (*row[:3], *(column.cells[n] for column in keys))
        )
    ]
    for column in table.columns:
        column.sample = [column.cells[n] for n in ordinary or first]
