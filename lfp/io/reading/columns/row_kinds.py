"""A column that says which rows are demand at all: "Key figure", "Status", "Version"."""

from lfp.errors import listing, quote
from lfp.io.reading.parsing import headers, vocabulary
from lfp.io.reading.report import Answer, Topic
from lfp.io.reading.tables import Column, Table, determines

_MOST_KINDS = 12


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
    return found + _only(column, kinds)


def _only(column: Column, kinds: list[str]) -> list[Answer]:
    return [Answer(f"Only {quote(k[:60])}", {"only": {column.key: [k]}}) for k in kinds[:4]]


def _versions(table: Table, column: Column) -> list[str]:
    """Its values, where it is headed like "Scenario" and a part's period stands under several."""
    if not table.is_long or not column.says(vocabulary.VERSIONS):
        return []
    keys = zip(*(c.cells for c in table.all("part", "station", "period")), strict=True)
    return [] if determines(keys, column.texts) else [*filter(None, dict.fromkeys(column.texts))]


def ask_which_count(table: Table) -> None:
    """Order lines add up, so a row of stock among them would pass unnoticed, and is asked about."""
    recipe = table.ledger.recipe
    for column in table.open() if "demand" in table.roles else ():
        rules = (recipe.leave_out, recipe.only)
        if any(table.rule(rule, column) for rule in rules):
            continue
        if not is_mixed(column):
            _ask_which_version(table, column)
            continue
        text = f"{column.name} marks some rows as {quote(_others(column)[0])}."
        if table.is_long:
            every = table.giving("Every row", [column], "ignore")
            table.ask([column], f"{text} Which are demand?", *answers(column), every)
        else:
            table.ledger.assumed.append(f"{text} They are read like the others.")
            table.ledger.offer((Topic.ROWS_BY, column.key), text, answers(column)[0])


def _ask_which_version(table: Table, column: Column) -> None:
    if ways := _only(column, _versions(table, column)[::-1]):
        text = f"A part has demand in one period under more than one {column.name}. Which counts?"
        table.ask([column], text, *ways, table.giving("All, added up", [column], "ignore"))
