"""Which of a file's tables are used, and what several tables of demand are to one another."""

from collections.abc import Iterator, Sequence

from lfp.errors import listing, quote
from lfp.io import roles
from lfp.io.decoding.sheet import Sheet
from lfp.io.reading import columns, extras, headers, horizon, keys, labels, layout, vocabulary
from lfp.io.reading.account import Ledger, RowFate, SheetFate
from lfp.io.reading.ids import same_name
from lfp.io.reading.questions import Answer
from lfp.io.reading.table import NEEDED, Table

_INPUTS = ("Parts", "Packaging", "Containers", "Stations")
_NO_TABLE = "it has no table of parts or containers"


def choose(sheets: Sequence[Sheet], ledger: Ledger) -> tuple[list[Table], list[SheetFate]]:
    """The tables to read, the fullest first, with their columns settled."""
    recipe = ledger.recipe
    is_export = any(s.name == "Scenario" and s.rows[:1] == [["Scenario, as JSON"]] for s in sheets)
    reasons: dict[str, str] = {}
    found: list[Table] = []
    marks = layout.marks(sheets)
    for sheet in sheets:
        wish = recipe.sheets.get(sheet.name)
        if wish == "ignore":
            reasons[sheet.name] = "the recipe says so"
        elif is_export and not wish and sheet.name not in _INPUTS:
            reasons[sheet.name] = "results, not inputs"
        elif sheet.hidden and not wish:
            reasons[sheet.name] = "hidden"
        else:
            found += layout.tables(sheet, recipe, marks)
    for table in found:
        columns.settle(table)
    keys.agree(found)
    extras.settle(found)
    wanted = [table for table in found if recipe.sheets.get(table.sheet.name) == "use"]
    ranked = sorted(found, key=_precedence)
    used = ranked[:1]
    for table in ranked[1:]:
        is_wanted = table in wanted and (_is_keyed(table) or table.periods)
        if (
            reason := ""
            if is_wanted
            else _by_its_name(table, found, ledger) or _why_not(table, used, ledger)
        ):
            reasons.setdefault(table.sheet.name, reason)
        else:
            used.append(table)
    for table in used:
        ledger.absorb(table.ledger)
        table.ledger = ledger
    _name_todays_container(used)
    fates = [_fate(sheet, used, reasons, ledger) for sheet in sheets]
    for table in found:
        if table not in used and any(one.sheet is table.sheet for one in used):
            rows = (table.header_row, *table.rows)
            ledger.rows += [RowFate(table.sheet.name, r, "another table") for r in rows]
    return used, fates


def _is_keyed(table: Table) -> bool:
    return any((c.role or (c.asked and c.meaning.role)) in roles.KEYS for c in table.columns)


def _has_pairs(table: Table) -> bool:
    return {"part", "container", "capacity"} <= table.roles


def _has_demand(table: Table) -> bool:
    return "demand" in table.roles or any(c.asked and not c.meaning.hint for c in table.columns)


def _precedence(table: Table) -> tuple[int, ...]:
    is_named = bool(columns.sheet_kind(table)) and _is_keyed(table)
    has_parts = "part" in table.roles
    return not table.rows, not has_parts, not is_named, not _has_pairs(table), -len(table.roles)


def _by_its_name(table: Table, found: list[Table], ledger: Ledger) -> str:
    """A sheet named Stock or Total may look just like a sheet of demand."""
    words, demand = set(headers.words(table.sheet.name)), table.all("demand")
    others = [one for one in found if "demand" in one.roles and one.sheet is not table.sheet]
    if demand and len(others) > 1 and not words.isdisjoint({*vocabulary.TOTALS, "all", "summary"}):
        return "it sums up the other sheets"
    is_bare = all(column.meaning.role != "demand" and not column.chosen for column in demand)
    if demand and is_bare and not _has_pairs(table) and words & {*vocabulary.NO_DEMAND, "history"}:
        if not others:
            _ask_whether(table, f"Does sheet {quote(table.sheet.name)} hold the demand?", ledger)
        return "its name says that it is not demand"
    return ""


def _why_not(table: Table, used: list[Table], ledger: Ledger) -> str:
    """Why a further table is left out; nothing if it is used."""
    if not _is_keyed(table):
        known = len(table.roles & {*NEEDED})
        if table.rows and table.sheet.name and (known > 2 or _may_hold_parts(table)):
            text = f"Sheet {quote(table.sheet.name)} has figures, but no column of parts. Read it?"
            _ask_whether(table, text, ledger)
        return _NO_TABLE
    kind, says = columns.sheet_kind(table), table.roles - {*roles.KEYS, "name"}
    if (kind and says) or table.roles == {"station"} == {kind}:
        return ""
    if not table.rows:
        return "empty"
    if table.roles.isdisjoint(("part", "container", "space")) and not table.ledger.questions:
        return _NO_TABLE
    if ("part" in table.roles and _has_demand(table)) or _has_pairs(table):
        return ""
    given = {role for other in used for role in other.roles}
    if table.roles - given or table.ledger.questions or _lists_others(table, used):
        return ""
    if any(c.role is None and c.is_numeric for c in table.columns) and not given >= {*NEEDED}:
        return ""  # one of its columns may be what is missing
    return "it adds nothing to the other sheets"


def _may_hold_parts(table: Table) -> bool:
    """Whether periods stand beside a column of ids that has a name of its own."""
    first = [c for c in table.columns if c.words and not c.is_numeric and not c.role][:1]
    has_ids = any(sum(any(map(str.isdigit, w)) for w in c.words) == len(c.words) for c in first)
    return len(table.periods) > 1 and has_ids


def _ask_whether(table: Table, text: str, ledger: Ledger) -> None:
    name = table.sheet.name
    ways = [Answer("Read it", {"sheets": {name: "use"}})]
    ledger.ask(f"sheet {name}", text, [*ways, Answer("Leave it out", {"sheets": {name: "ignore"}})])


def _keys(table: Table, *wanted: str) -> set[tuple[str, ...]]:
    found = [map(same_name, column.texts) for role in wanted for column in table.all(role)]
    return set(zip(*found, strict=True))


def _lists_others(table: Table, used: list[Table]) -> bool:
    """Whether it gives its figures for parts or containers that no other table gives them for."""
    for role in table.roles & {*NEEDED, *roles.STOCKS}:
        key = "container" if roles.owner(role) == "container" else "part"
        known = {name for other in used if role in other.roles for name in _keys(other, key)}
        if _keys(table, key).isdisjoint(known):
            return True
    return False


def _name_todays_container(tables: list[Table]) -> None:
    """On the sheet Parts, beside a sheet of the pairs, "Container" is the one in use."""
    for table in tables if any(map(_has_pairs, tables)) else ():
        is_bare = table.roles.isdisjoint(("capacity", "current_container", "period"))
        if columns.sheet_kind(table) == "part" and is_bare:
            for column in table.all("container"):
                column.use("current_container")


def _fate(sheet: Sheet, used: list[Table], reasons: dict[str, str], ledger: Ledger) -> SheetFate:
    if own := [table for table in used if table.sheet is sheet]:
        return SheetFate(sheet.name, True, header_row=min(t.header_row for t in own) + 1)
    is_filled = any(cell != "" for row in sheet.rows for cell in row)
    reason = reasons.get(sheet.name, _NO_TABLE) if is_filled else "empty"
    if reason not in ("empty", "results, not inputs", "the recipe says so"):
        answer = Answer(f"Read sheet {quote(sheet.name)} too", {"sheets": {sheet.name: "use"}})
        ledger.offer(f"sheet {sheet.name}", f"Sheet {quote(sheet.name)} was left out.", answer)
    return SheetFate(sheet.name, False, reason)


def relate(tables: list[Table], sheets: Sequence[Sheet], ledger: Ledger) -> list[Table]:
    """The tables of demand in time order, each told the station or the periods it stands for."""
    place = {sheet.name: n for n, sheet in enumerate(sheets)}
    found = [table for table in tables if "demand" in table.roles]
    found.sort(key=lambda table: (place[table.sheet.name], table.header_row))
    dated = [table for table in found if table.periods or table.is_long]
    for table in found if dated else ():
        if table not in dated:
            table.all("demand")[0].leave(f"{quote(dated[0].name)} has the demand of each period")
    found = dated or found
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
    for column in table.all("period"):
        column.texts = [text and f"{table.name} {text}" for text in column.texts]
    for column in () if table.is_long else table.all("demand", "fleet", "trip_cost"):
        if column.period or column.role == "demand":
            column.period = f"{table.name} {column.period or ''}".strip()


def _labels(table: Table) -> list[str]:
    dates = table.column("period")
    return list(dict.fromkeys(dates.texts)) if dates else table.periods or [""]


def _clashes(tables: list[Table], *about: str) -> Iterator[tuple[Table, Table]]:
    """The tables that speak of the same thing in the same period."""
    seen: list[tuple[Table, set[str], set[tuple[str, ...]]]] = []
    for table in tables:
        when, what = {label.casefold() for label in _labels(table)}, _keys(table, *about)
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
            _ask_whether(odd, text, ledger)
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
    if _agree(*clash) and (is_copy or (has_other_pairs and all(map(_has_pairs, clash)))):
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
    ledger.ask("sheets", text, answers)
    return None


def _agree(one: Table, other: Table) -> bool:
    def demand(table: Table) -> dict[str, tuple[str, ...]]:
        rows = zip(*(column.texts for column in table.all("demand")), strict=True)
        return {p: row for p, row in zip(table.all("part")[0].texts, rows, strict=True) if any(row)}

    first, second = demand(one), demand(other)
    return all(first[part] == second[part] for part in first.keys() & second.keys())
