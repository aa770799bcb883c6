"""The cells of the numeric columns as numbers, with their units, or as questions."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from lfp import limits
from lfp.errors import Fault, listing, quote
from lfp.io import roles, units
from lfp.io.decoding.sheet import as_text
from lfp.io.reading.cells import merged, signs
from lfp.io.reading.columns import running
from lfp.io.reading.parsing.numbers import BAD, DASH, Flaw, Numbers, is_ambiguous, readings, roughly
from lfp.io.reading.report import Answer, Ledger, Topic, count
from lfp.io.reading.tables import Column, Table
from lfp.io.units import Unit

_MARKS = (
    Answer("The comma marks decimals: 1.200,5", {"decimal": ","}),
    Answer("The point marks decimals: 1,200.5", {"decimal": "."}),
)
_DASH_IS_BLANK = ("capacity", "max_stock", *roles.EXTRA)
_NEVER_ZERO = ("volume", "periods_per_year")


def read(tables: list[Table], ledger: Ledger, is_alone: bool = True) -> Numbers:
    """Gives each numeric column its values. What is wrong with them waits for `check`."""
    distinct = {c: set(c.cells) for table in tables for c in table.all(*roles.NUMERIC)}
    every = set().union(*distinct.values())
    numbers = Numbers(every, ledger.recipe)
    needed = set().union(*(cells for column, cells in distinct.items() if not column.lenient))
    if not is_alone:  # the recipe's mark is for those of several files that do not show their own
        numbers.decimal = numbers.vote(needed) or numbers.decimal
    numbers.decimal = numbers.decimal or numbers.vote(needed) or numbers.vote(every)
    numbers.decimal = numbers.decimal or _unspoken_mark(tables, distinct, ledger)
    for table in tables:
        for column in table.all(*roles.NUMERIC):
            cells = column.cells
            if (mark := ledger.recipe.thousands) and column.role in roles.COUNTED:
                grouped = {cell: _in_thousands(cell) for cell in _ambiguous(distinct[column], mark)}
                cells = [grouped.get(cell, cell) for cell in cells]
            column.values = numbers.column(cells, may_be_bool=not table.sheet.delimiter)
            if ledger.recipe.signs and column.role in ("demand", "backlog"):
                signs.apply(table, column, numbers.below_zero(cells))
    _doubt_the_mark(tables, distinct, numbers.decimal, ledger)
    return numbers


def _ambiguous(cells: Iterable[Any], mark: str) -> list[str]:
    return [cell for cell in cells if isinstance(cell, str) and mark in cell and is_ambiguous(cell)]


def _in_thousands(text: str) -> float:
    return max(readings(text)[0].values(), key=abs)


def _doubt_the_mark(
    tables: list[Table], found: dict[Column, set[Any]], mark: str | None, ledger: Ledger
) -> None:
    """A lead time of 0.5 does not make 1.200 a decimal, beside demands of 600 and 900."""
    if ledger.recipe.thousands:
        ledger.converted.append(
            f"Read numbers of pieces like 1{ledger.recipe.thousands}200 as 1200."
        )
    if (
        not mark
        or ledger.recipe.decimal
        or ledger.recipe.thousands
        or any(t.is_ours for t in tables)
    ):
        return
    for role in ("demand", "capacity"):
        cells = set().union(*(own for column, own in found.items() if column.role == role))
        if not (unclear := _ambiguous(cells, mark)):
            continue
        others = cells.difference(unclear)
        figures = np.array([one for one in map(roughly, others) if one > 0])
        has_three_places = any(re.search(rf"[{mark}]\d{{3}}", as_text(cell)) for cell in others)
        is_round = all(_in_thousands(text) % 10 == 0 for text in unclear)
        is_large = 2 * ((figures >= 100) & (figures % 1 == 0)).sum() > len(figures)
        is_bare = is_round and not (figures % 1).any()
        if not has_three_places and (is_bare or (is_large and (is_round or figures.max() < 1000))):
            text, (small, large) = min(unclear), sorted(readings(min(unclear))[0].values(), key=abs)
            ledger.ask(
                Topic.DECIMAL,
                f"Other numbers have a decimal {quote(mark)}. What is the {role} {quote(text)}?",
                Answer(f"{large:g}: in numbers of pieces it marks thousands", {"thousands": mark}),
                Answer(f"{small:g}: it marks decimals everywhere", {"decimal": mark}),
            )


def _unspoken_mark(
    tables: list[Table], found: dict[Column, set[Any]], ledger: Ledger
) -> str | None:
    """Where every number with a mark is like 1.200. A plain CSV file has decimal points."""
    unclear = {
        column: texts
        for column, cells in found.items()
        if (texts := [cell for cell in cells if isinstance(cell, str) and is_ambiguous(cell)])
    }
    if any("," in text for texts in unclear.values() for text in texts):
        return None
    if any(table.is_ours for table in tables):
        return "."
    if not unclear or any(table.sheet.delimiter != "," for table in tables):
        return None
    is_canonical = all(table.is_canonical for table in tables)
    for column, texts in unclear.items():
        has_long = any(
            as_text(cell).isdecimal() and len(as_text(cell)) > 3 for cell in found[column]
        )
        is_round = any(text.strip().endswith("0") for text in texts)
        is_small = column.role in ("lead_time", "holding_cost", *roles.EXTRA)
        if not (
            has_long or is_small or (not is_round and (is_canonical or column.role == "trip_cost"))
        ):
            return None
    text = min(next(iter(unclear.values())))
    ledger.assumed.append(f"Took the point in {quote(text)} for a decimal point.")
    ledger.offer(Topic.DECIMAL, f"Is {quote(text)} a number in the thousands?", _MARKS[0])
    return "."


def check(tables: list[Table], numbers: Numbers, ledger: Ledger) -> None:
    """Once the rows are settled: dashes, units in cells, and one question for each cause."""
    found: dict[Flaw, list[tuple[Table, int, Column, Fault]]] = defaultdict(list)
    dashes = 0
    for table in tables:
        for column in table.all(*roles.NUMERIC):
            is_dash = column.values == DASH
            column.values[is_dash] = np.nan if column.role in _DASH_IS_BLANK else 0
            dashes += int(is_dash.sum()) * (column.role not in _DASH_IS_BLANK)
            _find_units(table, column, numbers)
            bad = _refused(column)
            if column.lenient and len(bad):
                column.values[bad] = np.nan
                cells = listing(dict.fromkeys(quote(column.texts[n]) for n in bad[:50]), 3)
                ledger.left_out.append(
                    f"Left out {count(len(bad), 'cell')} of {column.name}: {cells}."
                )
                continue
            for n in bad[: limits.FAULTS * 20].tolist():
                cause, message = _cause(numbers, column, n)
                found[cause].append((table, n, column, table.fault(n, column, message)))
            column.values[bad] = BAD
        merged.check(table)
        if ledger.recipe.demand_is == "cumulative" and not table.is_long:
            _take_differences(table)
    if dashes:
        ledger.converted.append(f"Read a dash as 0, in {count(dashes, 'cell')}.")
    for cause, own in found.items():
        faults = sorted((fault for *_, fault in own), key=lambda fault: fault.cell or ())
        ledger.ask(
            (Topic.CELLS, cause.name.lower()), cause.value, *_answers(cause, own), faults=faults
        )


def _take_differences(table: Table) -> None:
    """Running totals become each period's own demand. A blank adds nothing."""
    before, faults = np.zeros(len(table.rows)), []
    for column in table.all("demand"):
        total = np.where(column.values >= 0, column.values, before)
        message = "is less than the running total before it. Correct it."
        faults += table.faults(np.flatnonzero(total < before), column, message)
        is_filled = np.isfinite(column.values) & (column.values != BAD)
        column.values[is_filled] = np.round(total - before, 9).clip(min=0)[is_filled]
        before = total
    if faults:
        running.ask_about_falls(table, faults)


def _refused(column: Column) -> Any:
    values = column.values
    is_bad = values == BAD
    if column.role in ("capacity", *_NEVER_ZERO) or (
        column.lenient and column.role in ("max_weight", "space")
    ):
        is_bad |= values == 0
    elif column.role == "fleet" and not (column.unit and column.unit.scale > 1):
        is_bad |= values % 1 > 0
    return np.flatnonzero(is_bad)


def _cause(numbers: Numbers, column: Column, n: int) -> tuple[Flaw, str]:
    try:
        numbers.read(column.cells[n])
    except ValueError as error:
        return error.args[0], error.args[1]
    if column.role == "fleet":
        return (
            Flaw.FRACTION,
            f"{quote(column.cells[n])} is not a whole number of containers. Round it.",
        )
    if column.role == "capacity":
        return (
            Flaw.NO_CAPACITY,
            "'0' is no capacity. Give the pieces in a container, or delete the row.",
        )
    return Flaw.RANGE, "must be above 0. Type a number, or leave it blank."


def _answers(cause: Flaw, cells: list[tuple[Table, int, Column, Fault]]) -> list[Answer]:
    if cause is Flaw.AMBIGUOUS:
        return list(_MARKS[:: -1 if "," in as_text(cells[0][2].cells[cells[0][1]]) else 1])
    answers = []
    texts = list(dict.fromkeys(as_text(column.cells[n]) for _, n, column, _ in cells))
    if cause is Flaw.NEGATIVE:
        for table, _, column, _ in [one for one in cells if one[2].role == "demand"][:1]:
            answers += signs.answers(table, column)
        answers.append(Answer("Read them as 0", {"negatives": "zero"}))
    elif cause is Flaw.TEXT and len(texts) <= 20 and max(map(len, texts)) <= limits.TEXT:
        shown = listing(map(quote, texts), 3)
        is_a_tick = all(column.role == "usage" for _, _, column, _ in cells)  # an x for "takes it"
        for word, value in (("1", 1), ("0", 0), ("blank", "blank"))[not is_a_tick :]:
            answers.append(
                Answer(f"Read {shown} as {word}", {"read_as": dict.fromkeys(texts, value)})
            )
    rows = {table.place(n): "ignore" for table, n, _, _ in cells}
    return [*answers, Answer("Leave these rows out", {"rows": rows})]


def _find_units(table: Table, column: Column, numbers: Numbers) -> None:
    """The units that single rows name: in the cell, in its format, or in a column of units."""
    named: dict[int, Unit] = {}
    if beside := column.units_from:
        named |= {n: unit for n, text in enumerate(beside.texts) if (unit := units.parse(text))}
    if printed := table.sheet.units(column.index):
        for n, r in enumerate(table.rows):
            if r in printed and (unit := units.parse(printed[r])):
                named[n] = unit
                if unit.kind == "percent" and column.values[n] > 0:
                    column.values[n] = round(100 * column.values[n], 12)
    if numbers.units:
        is_named = map(numbers.units.__contains__, column.cells)
        named |= {
            n: numbers.units[column.cells[n]] for n in compress(range(len(column.cells)), is_named)
        }
    named = {n: units.refined(column.unit, unit) for n, unit in named.items()}
    if divisors := table.sheet.divisors(column.index):
        for n, r in enumerate(table.rows):  # "90k" on the screen is 90,000 in the cell
            unit = named.get(n, column.unit)
            if r in divisors and unit and (unit.scale >= 1000 or unit.kind in units.BASES):
                named[n] = replace(unit, scale=unit.scale / divisors[r])
    rows = defaultdict(list)
    for n, unit in named.items():
        rows[unit].append(n)
    column.units = {unit: np.array(found) for unit, found in rows.items()}
