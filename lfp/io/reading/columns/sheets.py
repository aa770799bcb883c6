"""Which of a file's tables are used."""

from collections.abc import Sequence

from lfp.errors import quote
from lfp.io import roles
from lfp.io.decoding.sheet import Sheet
from lfp.io.reading.columns import assign, hints, keys, products
from lfp.io.reading.parsing import headers, vocabulary
from lfp.io.reading.report import Answer, Ledger, Reason, RowFate, Topic
from lfp.io.reading.report.ledger import SheetFate
from lfp.io.reading.tables import NEEDED, Table, layout

_INPUTS = ("Parts", "Packaging", "Containers", "Stations", "Products")


def choose(sheets: Sequence[Sheet], ledger: Ledger) -> tuple[list[Table], list[SheetFate]]:
    """The tables to read, the fullest first, with their columns settled."""
    recipe = ledger.recipe
    is_export = any(s.name == "Scenario" and s.rows[:1] == [["Scenario, as JSON"]] for s in sheets)
    reasons: dict[str, Reason] = {}
    found: list[Table] = []
    marks = layout.marks(sheets)
    for sheet in sheets:
        wish = recipe.sheets.get(sheet.name)
        if wish == "ignore":
            reasons[sheet.name] = Reason.AS_TOLD
        elif is_export and not wish and sheet.name not in _INPUTS:
            reasons[sheet.name] = Reason.RESULTS
        elif sheet.hidden and not wish:
            reasons[sheet.name] = Reason.HIDDEN
        else:
            found += layout.tables(sheet, recipe, marks)
    found = products.assign_roles(found, ledger)
    for table in found:
        table.others = [other for other in found if other is not table]
    keys.agree(found)
    hints.follow(found)
    wanted = [table for table in found if recipe.sheets.get(table.sheet.name) == "use"]
    ranked = sorted(found, key=_precedence)
    used = ranked[:1]
    for table in ranked[1:]:
        is_wanted = table in wanted and (_is_keyed(table) or table.periods)
        is_wanted = is_wanted or products.is_used(table) or _is_pointed_at(table, used)
        if not is_wanted and (
            reason := _by_its_name(table, found, ledger) or _why_not(table, used, ledger)
        ):
            reasons.setdefault(table.sheet.name, reason)
        else:
            used.append(table)
    for table in used:
        ledger.absorb(table.ledger)
        table.ledger, table.is_used = ledger, True
    _name_todays_container(used)
    _prefer_periods(used, sheets)
    fates = [_fate(sheet, used, reasons, ledger) for sheet in sheets]
    for table in found:
        if table not in used and any(one.sheet is table.sheet for one in used):
            rows = (table.header_row, *table.rows)
            ledger.rows += [RowFate(table.sheet.name, r, Reason.OTHER_TABLE) for r in rows]
    return used, fates


def _is_pointed_at(table: Table, used: list[Table]) -> bool:
    """Whether the recipe takes from it what a plan needs, and no other table gives."""
    chosen = {column.role for column in table.columns if column.chosen} & {*NEEDED, "container"}
    return bool(chosen.difference(*(other.roles for other in used)))


def _is_keyed(table: Table) -> bool:
    return any((c.role or (c.asked and c.meaning.role)) in roles.KEYS for c in table.columns)


def has_pairs(table: Table) -> bool:
    return {"part", "container", "capacity"} <= table.roles


def _precedence(table: Table) -> tuple[int, ...]:
    is_named = bool(assign.sheet_kind(table)) and _is_keyed(table)
    has_parts = "part" in table.roles and not table.builds
    return not table.rows, not has_parts, not is_named, not has_pairs(table), -len(table.roles)


def _by_its_name(table: Table, found: list[Table], ledger: Ledger) -> Reason | None:
    """A sheet named Stock or Total may look just like a sheet of demand."""
    words, demand = set(headers.words(table.sheet.name)), table.all("demand")
    others = [one for one in found if "demand" in one.roles and one.sheet is not table.sheet]
    if demand and len(others) > 1 and not words.isdisjoint({*vocabulary.TOTALS, "all", "summary"}):
        return Reason.SUMS_SHEETS
    is_bare = all(column.meaning.role != "demand" and not column.chosen for column in demand)
    if demand and is_bare and not has_pairs(table) and words & {*vocabulary.NO_DEMAND, "history"}:
        if not others:
            ask_whether(table, f"Does sheet {quote(table.sheet.name)} hold the demand?", ledger)
        return Reason.NAMED_OTHERWISE
    return None


def _why_not(table: Table, used: list[Table], ledger: Ledger) -> Reason | None:
    """Why a further table is left out; nothing if it is used."""
    if not _is_keyed(table):
        if (
            "demand" in table.roles
            and table.rows
            and not any(t.all("demand", *roles.BILL_FIGURES) for t in table.others)
        ):
            return None  # nothing else has the demand, so its column of parts is asked for
        known = len(table.roles & {*NEEDED})
        if table.rows and table.sheet.name and (known > 2 or _may_hold_parts(table)):
            text = f"Sheet {quote(table.sheet.name)} has figures, but no column of parts. Read it?"
            ask_whether(table, text, ledger)
        return Reason.NO_TABLE
    kind, says = assign.sheet_kind(table), table.roles - {*roles.KEYS, "name"}
    if (kind and says) or table.roles == {"station"} == {kind}:
        return None
    if not table.rows:
        return Reason.EMPTY
    if table.roles.isdisjoint(("part", "container", "space")) and not table.ledger.questions:
        return Reason.NO_TABLE
    if ("part" in table.roles and assign.has_demand(table)) or has_pairs(table):
        return None
    given = {role for other in used for role in other.roles}
    if table.roles - given or table.ledger.questions or _lists_others(table, used):
        return None
    if any(c.role is None and c.is_numeric for c in table.columns) and not given >= {*NEEDED}:
        return None  # one of its columns may be what is missing
    return Reason.ADDS_NOTHING


def _may_hold_parts(table: Table) -> bool:
    """Whether periods stand beside a column of ids that has a name of its own."""
    first = [c for c in table.columns if c.words and not c.is_numeric and not c.role][:1]
    has_ids = any(sum(any(map(str.isdigit, w)) for w in c.words) == len(c.words) for c in first)
    return len(table.periods) > 1 and has_ids


def ask_whether(table: Table, text: str, ledger: Ledger) -> None:
    name = table.sheet.name
    ways = [Answer("Read it", {"sheets": {name: "use"}})]
    ledger.ask(
        (Topic.SHEET, name), text, *ways, Answer("Leave it out", {"sheets": {name: "ignore"}})
    )


def _lists_others(table: Table, used: list[Table]) -> bool:
    """Whether it gives its figures for parts or containers that no other table gives them for."""
    for role in table.roles & {*NEEDED, *roles.STOCKS}:
        key = "container" if roles.owner(role) == "container" else "part"
        known = {name for other in used if role in other.roles for name in other.keys(key)}
        if table.keys(key).isdisjoint(known):
            return True
    return False


def _name_todays_container(tables: list[Table]) -> None:
    """On the sheet Parts, beside a sheet of the pairs, "Container" is the one in use."""
    for table in tables if any(map(has_pairs, tables)) else ():
        is_bare = table.roles.isdisjoint(("capacity", "current_container", "period"))
        if assign.sheet_kind(table) == "part" and is_bare:
            for column in table.all("container"):
                column.use("current_container")


def _fate(sheet: Sheet, used: list[Table], reasons: dict[str, Reason], ledger: Ledger) -> SheetFate:
    if own := [table for table in used if table.sheet.name == sheet.name]:
        return SheetFate(sheet.name, header_row=min(t.header_row for t in own) + 1)
    is_filled = any(cell != "" for row in sheet.rows for cell in row)
    reason = reasons.get(sheet.name, Reason.NO_TABLE) if is_filled else Reason.EMPTY
    is_futile = reason is Reason.NO_TABLE or sheet.name in ledger.recipe.sheets
    if reason not in (Reason.EMPTY, Reason.RESULTS) and not is_futile:
        answer = Answer(f"Read sheet {quote(sheet.name)} too", {"sheets": {sheet.name: "use"}})
        ledger.offer((Topic.SHEET, sheet.name), f"Sheet {quote(sheet.name)} was left out.", answer)
    return SheetFate(sheet.name, reason)


def of_demand(tables: list[Table], sheets: Sequence[Sheet]) -> list[Table]:
    """In the file's order."""
    place = {sheet.name: n for n, sheet in enumerate(sheets)}
    found = [table for table in tables if "demand" in table.roles]
    return sorted(found, key=lambda table: (place[table.sheet.name], table.header_row))


def _prefer_periods(tables: list[Table], sheets: Sequence[Sheet]) -> None:
    """A master list's "Daily usage" gives way to a table with the demand of each period."""
    found = of_demand(tables, sheets)
    dated = [table for table in found if table.periods or table.is_long]
    for table in found if dated else ():
        if table not in dated and not table.builds:
            table.all("demand")[0].leave(Reason.DATED_ELSEWHERE, quote(dated[0].name))
