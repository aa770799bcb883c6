"""Demand with a sign: requirements that are negative among receipts, or changes to a call-off."""

from collections.abc import Iterator

import numpy as np

from lfp.decimals import Array
from lfp.errors import listing, quote
from lfp.io.decoding.sheet import as_text
from lfp.io.reading.report import Answer, Reason, count
from lfp.io.reading.tables import Column, Table, determines
from lfp.io.recipe import Lines

_KINDS = 12  # values of a column that says what kind of row each is


def apply(table: Table, column: Column, negative: Array) -> None:
    """`negative` has the size of each negative figure, and 0 elsewhere."""
    way, values = table.ledger.recipe.signs, column.values
    positive = np.fmax(values, 0)
    if way == "net" and column.role == "demand":
        column.values, column.credits = np.where(negative > 0, 0, values), negative
    elif way != "net":
        column.values = np.where((negative > 0) | (positive > 0), negative, values)
        column.credits = positive


def leave_out_receipts(table: Table) -> None:
    """An order line that is no requirement must not make its date a period."""
    way, demand = table.ledger.recipe.signs, table.all("demand")
    if not way or not demand:
        return
    others = sum(int(np.count_nonzero(column.credits)) for column in demand)
    positive = count(others, "positive one")
    said = {
        "negative": f"Took negative figures for the demand, and left out {positive}.",
        "flipped": f"Took negative figures for the demand, less {positive}.",
        "net": f"Netted {count(others, 'negative figure')} against the demand of the same period.",
    }
    table.ledger.converted.append(said[way])
    if way == "negative" and table.is_long:
        is_none = np.all([np.nan_to_num(c.values) == 0 for c in demand], axis=0)
        table.drop(np.flatnonzero(is_none).tolist(), Reason.RECEIPT)


def answers(table: Table, column: Column) -> list[Answer]:
    """The likeliest first: where most figures are negative, those are the demand."""
    more = {} if table.is_long else {"repeated_rows": "add"}
    ways = [
        Answer(
            "The negative figures are the demand; leave out the positive ones",
            {"signs": "negative"},
        ),
        Answer("They are changes: net them against the positive figures", {"signs": "net"} | more),
        Answer(
            "The negative figures are the demand, less the positive ones",
            {"signs": "flipped"} | more,
        ),
    ]
    if (column.figures < 0).sum() < 0.4 * np.count_nonzero(np.nan_to_num(column.figures)):
        ways[:2] = ways[1::-1]
    return ways + [
        way for one in _kinds(table, column) for way in _by_kind(table, column, one, more)
    ]


def _kinds(table: Table, demand: Column) -> list[Column]:
    """The columns, such as a movement type, that tell the most of a figure's sign."""
    signs = np.sign(np.nan_to_num(demand.figures)).tolist()
    found = {
        column: len(set(zip(column.sample, signs, strict=True))) - len(set(column.sample))
        for column in table.columns
        if not column.role
        and not any(determines(c.sample, column.sample) for c in table.all("part"))
        and 1 < len(set(column.words)) <= min(_KINDS, len(signs) - 2)
    }
    return sorted(found, key=lambda column: (found[column], len(set(column.words))))[:2]


def _by_kind(table: Table, demand: Column, column: Column, more: Lines) -> Iterator[Answer]:
    """Issues to the line may be one kind, and their reversals another."""
    rows = list(zip(map(as_text, column.sample), demand.figures.tolist(), strict=True))
    issues = list(dict.fromkeys(kind for kind, figure in rows if figure < 0))
    others = list(dict.fromkeys(kind for kind, _ in rows if kind not in issues))
    groups = [issues, *([kind] for kind in issues)] if len(issues) > 1 else [issues]
    for kinds in groups[1:]:
        label = f"The demand is the negative figures where {column.name} is {quote(kinds[0])}"
        yield Answer(label, {"signs": "negative", "only": {table.key(column): kinds}}, False)
    for kinds, other in ((kinds, other) for kinds in groups[:4] for other in others[:4]):
        label = f"The demand is {listing(map(quote, kinds))} in {column.name}, less {quote(other)}"
        lines = {"signs": "flipped", "only": {table.key(column): [*kinds, other]}}
        yield Answer(label, lines | more, False)
    if others:
        label = f"Leave out {listing(map(quote, issues))} in {column.name}"
        yield Answer(label, {"leave_out": {table.key(column): issues}}, False)
