"""A column that says which rows are demand at all: "Key figure", "Status", "Version"."""

import re

from lfp.errors import listing, quote
from lfp.io import roles
from lfp.io.decoding.text import fold
from lfp.io.reading.parsing import headers, vocabulary
from lfp.io.reading.report import Answer, Reason, Topic, count
from lfp.io.reading.tables import Column, Table, determines

_MOST_KINDS = 12
_SUPPLY = re.compile("planned order|planauftrag|purchase|supply|replenish|on hand|available")
_NEED = re.compile("requirement|demand|bedarf|besoin")
_DIRECTIONS = ({"+", "-"}, {"s", "h"}, {"in", "out"}, {"debit", "credit"})
_GONE = vocabulary.DELETED - {"obsolete", "inactive", "discontinued"}  # those may still be in use


def _others(column: Column) -> list[str]:
    """Its values that speak of something else than demand."""
    kinds = dict.fromkeys(column.cells)
    return [
        kind.strip()
        for kind in (kinds if len(kinds) <= _MOST_KINDS else ())
        if isinstance(kind, str)
        and len(words := headers.words(kind[:60])) < 4
        and not vocabulary.NO_DEMAND.isdisjoint(words)
    ]


def is_mixed(column: Column) -> bool:
    return 0 < len(_others(column)) < len(set(column.cells))


def answers(column: Column) -> list[Answer]:
    others = _others(column)
    kinds = [text for text in dict.fromkeys(column.texts) if text and text not in others]
    found = [
        Answer(f"Leave out {listing(map(quote, others))}", {"leave_out": {column.key: others}})
    ]
    return found + only(column, kinds)


def only(column: Column, kinds: list[str]) -> list[Answer]:
    return [
        Answer(f"Only {quote(k[:60])}", {"only": {column.key: [k]}}) for k in kinds[:_MOST_KINDS]
    ]


def _versions(table: Table, column: Column) -> list[str]:
    """Its values, where it is headed like "Scenario" and a part's period stands under several."""
    if not table.is_long or not column.says(vocabulary.VERSIONS):
        return []
    keys = zip(*(c.cells for c in table.all("part", "station", "period")), strict=True)
    return [] if determines(keys, column.texts) else [*filter(None, dict.fromkeys(column.texts))]


def ask_which_count(table: Table) -> None:
    """Order lines add up, so a row of stock among them would pass unnoticed, and is asked about."""
    recipe = table.ledger.recipe
    told = (Reason.AS_TOLD, Reason.UNLISTED)
    for column in (c for c in table.columns if not (c.role or c.asked or c.reason in told)):
        is_filtered = any(table.rule(rule, column) for rule in (recipe.leave_out, recipe.only))
        if is_filtered or _ask_about_deleted(table, column):
            continue
        if not column.is_open or not ("demand" in table.roles or table.builds):
            continue
        if table.is_long and _has_directions(table, column):
            text = f"{column.name} seems to tell what is used from what comes in. Which is demand?"
            ways = only(column, sorted(set(column.words)))
            table.ask([column], text, *ways, table.giving("Every row", [column], "ignore"))
            continue
        if not is_mixed(column):
            _ask_which_version(table, column)
            continue
        text = f"{column.name} marks some rows as {quote(_others(column)[0])}."
        is_deleted = any(set(headers.words(kind)) & _GONE for kind in _others(column))
        if table.is_long or is_deleted:
            every = table.giving("Every row", [column], "ignore")
            table.ask([column], f"{text} Which are demand?", *answers(column), every)
        else:
            table.ledger.assumed.append(f"{text} They are read like the others.")
            table.ledger.offer((Topic.ROWS_BY, column.key), text, answers(column)[0])


def _ask_which_version(table: Table, column: Column) -> None:
    if ways := only(column, _versions(table, column)[::-1]):
        text = f"A part has demand in one period under more than one {column.name}. Which counts?"
        table.ask([column], text, *ways, table.giving("All, added up", [column], "ignore"))


def _ask_about_deleted(table: Table, column: Column) -> bool:
    """A mark under "Item deleted", or "no" under "Active"."""
    is_active = column.says(vocabulary.ACTIVE) and len(headers.words(column.header)) < 3
    if not (is_active or column.says(vocabulary.DELETED)) or table.roles.isdisjoint(roles.KEYS):
        return False
    kinds = list(dict.fromkeys(column.texts))
    is_no = {kind: not kind or fold(kind) in vocabulary.NO for kind in kinds}
    marks = [kind for kind in kinds if is_no[kind] == is_active]
    is_a_flag = all(is_no[kind] or fold(kind) in (*vocabulary.YES, "l", "d") for kind in kinds)
    is_spelt_out = (
        not column.says(("del",)) and not is_active and "" in kinds
    )  # a date, or a reason
    if not marks or len(marks) == len(kinds) or not (is_a_flag or is_spelt_out):
        return False
    gone, kept = {column.key: marks}, {column.key: [kind for kind in kinds if kind not in marks]}
    rows = count(sum(map(set(marks).__contains__, column.texts)), "row")
    table.ask(
        [column],
        f"{column.name} marks {rows} as no longer in use. Do those count?",
        Answer("No, leave them out", {"leave_out": gone} if is_a_flag else {"only": kept}),
        table.giving("Yes, every row counts", [column], roles.IGNORE),
    )
    return True


def _has_directions(table: Table, column: Column) -> bool:
    """Debit and credit, receipt and issue, or supply and need, beside figures with no sign."""
    kinds = {text.lower() for text in set(column.words)}
    is_moved = "101" in kinds and "261" in kinds and len(kinds) <= _MOST_KINDS
    is_signed = any((one.figures < 0).any() for one in table.all("demand"))
    if (kinds in _DIRECTIONS or is_moved) and not is_signed:
        return True
    if len(kinds) > _MOST_KINDS or not all(
        any(map(words.search, kinds)) for words in (_SUPPLY, _NEED)
    ):
        return False
    keys = zip(*(c.cells for c in table.all("part", "station", "period")), strict=True)
    return not is_signed and not determines(keys, column.texts)
