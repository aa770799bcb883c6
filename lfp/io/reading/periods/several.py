"""What several tables of demand are to one another: stations, periods, or one list."""

from collections.abc import Iterator, Sequence

from lfp.errors import listing, quote
from lfp.io import roles
from lfp.io.decoding.sheet import Sheet
from lfp.io.reading.columns.sheets import ask_whether, has_pairs, of_demand
from lfp.io.reading.parsing import headers, labels, vocabulary
from lfp.io.reading.periods import horizon
from lfp.io.reading.report import Answer, Ledger, Topic
from lfp.io.reading.tables import Table


def relate(tables: list[Table], sheets: Sequence[Sheet], ledger: Ledger) -> list[Table]:
    """The tables of demand in time order, each told the station or the periods it stands for."""
    found = of_demand(tables, sheets)
    if len(found) < 2:
        return found
    names = listing(quote(table.name) for table in found)
    relation = ledger.recipe.sheets_are or _relation(found, ledger)
    if relation == "stations":
        for table in found:
            table.station = table.name
        ledger.assumed.append(f"Took {names} for stations, each with its own demand.")
    elif relation == "periods":
        order = horizon.arrange([[table.name for table in found]], ledger).names
        found.sort(key=lambda table: order.index(table.name) if table.name in order else 0)
        for table in found:
            _date_by_name(table)
        ledger.assumed.append(f"Took {names} for periods that follow one another.")
    elif relation:
        ledger.assumed.append(f"Read {names} as one list.")
    return found


def _date_by_name(table: Table) -> None:
    table.dates = [text and f"{table.name} {text}" for text in table.dates]
    for column in () if table.is_long else table.all(*roles.BY_PERIOD):
        if column.due or column.role == "demand":
            column.due = f"{table.name} {column.due or ''}".strip()


def _labels(table: Table) -> list[str]:
    return list(dict.fromkeys(table.dates)) if table.is_long else table.periods or [""]


def _clashes(tables: list[Table], *about: str) -> Iterator[tuple[Table, Table]]:
    """The tables that speak of the same thing in the same period."""
    seen: list[tuple[Table, set[str], set[tuple[str, ...]]]] = []
    for table in tables:
        when, what = {label.casefold() for label in _labels(table)}, table.keys(*about)
        yield from ((one, table) for one, a, b in seen if when & a and (what & b or not about))
        seen.append((table, when, what))


def _relation(tables: list[Table], ledger: Ledger) -> str | None:
    first = next(_clashes(tables), None)
    if not first:
        kinds = [set(labels.kinds(_labels(table)[0]) or [""]) for table in tables]
        odd = next((t for t, own in zip(tables, kinds, strict=True) if not own & kinds[0]), None)
        if odd and odd.sheet.name and odd.sheet.name not in ledger.recipe.sheets:
            text = (
                f"{quote(tables[0].name)} has demand in {listing(_labels(tables[0]), 3)}, and "
                f"{quote(odd.name)} in {listing(_labels(odd), 3)}. Are those further periods?"
            )
            ask_whether(odd, text, ledger)
        return "one_list"
    is_absolute = any("date" in labels.kinds(label) for label in _labels(first[0])[:1])
    if not is_absolute and all(labels.is_plain(table.name) for table in tables):
        return "periods"
    has_stations = all("station" in table.roles for table in tables)
    clash = next(_clashes(tables, "part", *["station"] * has_stations), None)
    if not clash:
        return "one_list"
    words = [set(headers.words(table.name)) for table in tables]
    if all(own & vocabulary.LINE_WORDS for own in words):
        return "stations"
    is_copy = any(own & vocabulary.COPIES for own in words) or clash[1].name.endswith("(2)")
    has_other_pairs = not any(_clashes(tables, "part", "container"))
    if _agree(*clash) and (is_copy or (has_other_pairs and all(map(has_pairs, clash)))):
        return "one_list"
    one, other = (quote(table.name) for table in clash)
    answers = [
        Answer("Lines or stations, each with its own demand", {"sheets_are": "stations"}),
        Answer("Periods that follow one another", {"sheets_are": "periods"}),
        Answer("One list: a part's demand counts once", {"sheets_are": "one_list"}),
    ]
    if clash[0].sheet is not clash[1].sheet:
        answers += [
            Answer(f"Leave {quote(t.name)} out", {"sheets": {t.sheet.name: "ignore"}})
            for t in clash[::-1]
        ]
    text = f"{one} and {other} both give demand for the same parts. What are they?"
    ledger.ask(Topic.SHEETS, text, *answers)
    return None


def _agree(one: Table, other: Table) -> bool:
    def demand(table: Table) -> dict[str, tuple[str, ...]]:
        rows = zip(*(column.texts for column in table.all("demand")), strict=True)
        return {p: row for p, row in zip(table.all("part")[0].ids, rows, strict=True) if any(row)}

    first, second = demand(one), demand(other)
    return all(first[part] == second[part] for part in first.keys() & second.keys())
