"""Gives each column its role: from the recipe, or from its header where the cells agree."""

from collections import defaultdict

from lfp.errors import Fault, listing, quote
from lfp.io import roles, units
from lfp.io.decoding.text import fold
from lfp.io.reading import extras, headers, keys, labels, layout, long, row_kinds, vocabulary, wide
from lfp.io.reading.account import Ledger
from lfp.io.reading.headers import RARE
from lfp.io.reading.questions import Answer, Entry
from lfp.io.reading.table import UNLISTED, Column, Table, determines, names
from lfp.io.recipe import split_role

UNKNOWN = "not needed for a plan"
_AS_TOLD = "the recipe says so"
_UNIT_WORDS = {
    "unit",
    "units",
    "uom",
    "um",
    "einheit",
    "me",
    "unidade",
    "unidad",
    "unite",
    "bme",
    "meins",
}
_LIKELY = 4  # columns offered as answers


def sheet_kind(table: Table) -> str | None:
    name = fold(table.sheet.name).strip()
    return next((kind for kind, known in vocabulary.SHEETS.items() if name in known), None)


def settle(table: Table) -> None:
    recipe = table.ledger.recipe
    _obey_the_recipe(table)
    for column in table.open() if table.is_ours else ():
        role, period = split_role(column.header)
        is_a_period = period and column.key == column.header and not _is_an_addition(period)
        if is_a_period or (table.is_verbatim and role in roles.ROLES):
            column.use(role, period)
            column.unit, column.chosen, column.meaning = None, True, headers.Meaning(role)
    for column in table.open():
        is_period = column.meaning.period or not column.header
        if recipe.lists_all_columns and (table.is_long or not is_period):
            column.leave(UNLISTED)
        elif not column.header and not any(column.texts):
            column.leave("empty")
    wide.claim_periods(table)
    extras.name_sides(table)
    keys.settle(table, sheet_kind(table))
    long.settle(table)
    _figures(table)
    wide.settle(table, sheet_kind(table))
    keys.settle_station(table)
    _columns_of_units(table)
    row_kinds.settle(table)


def _is_an_addition(period: str) -> bool:
    """Of "demand X" in a file of lfp's: whether X is a total or names a unit, as a user may add."""
    words = headers.words(period.replace("peak ", ""))  # "peak season" is a period
    has_unit = period.endswith((")", "]")) and bool(headers.meaning(f"demand {period}").unit)
    return has_unit or not {*vocabulary.SUMMARIES, *units.RATES, "per"}.isdisjoint(words)


def _obey_the_recipe(table: Table) -> None:
    for column in table.columns:
        given = layout.entry(table.ledger.recipe.columns, table, column)
        if given == roles.IGNORE:
            column.leave(_AS_TOLD)
        elif given:
            role, period = split_role(given)
            column.use(role, period)
            column.chosen = True
            if role in roles.NUMERIC and not (
                column.unit or column.meaning.role or column.meaning.period
            ):
                column.unit = units.within(column.header) if role != "demand" else None
    for role in (*roles.KEYS, "period", "name", "current_container"):
        for column in table.all(role)[1:]:
            column.leave(f"the recipe has another column for the {roles.spoken(role)}")


def _figures(table: Table) -> None:
    """The columns of one figure each. Of several for one role, the plainest is taken."""
    found = defaultdict(list)
    for column in table.open():
        role = column.meaning.role
        if role == "fleet_count" and column.is_numeric:
            role = "fleet"
        is_doubtful = column.meaning.rank >= RARE and column.words and not column.is_numeric
        if role and not column.meaning.period and role != "demand":
            if role in roles.NUMERIC and is_doubtful and not column.meaning.unit:
                column.leave("it holds no figures")
            else:
                found[role].append(column)
    for role, rivals in found.items():
        taken = [column for column in table.all(role) if not column.period]
        best = taken or [c for c in rivals if _tier(c) == min(map(_tier, rivals))]
        for column in rivals:
            if column in best:
                column.use(role)
                if role in roles.NUMERIC and not column.unit:
                    column.unit = units.within(column.meaning.remark)
                is_ours = column.header == role and table.is_canonical
                column.lenient = role in roles.EXTRA and not is_ours
                column.lenient |= role == "currency"
            else:
                column.leave(f"{best[0].name} gives the {roles.spoken(role)}")
        if not taken and not all(_agree(best[0], other) for other in best[1:]):
            choose(table, best, role)


def _tier(column: Column) -> tuple[bool, bool]:
    unit, role = column.meaning.unit, column.meaning.role
    counts_pieces = role in ("capacity", *roles.STOCKS)
    is_foreign = bool(unit and counts_pieces and unit.kind not in ("", "pieces"))
    return is_foreign, column.meaning.rank >= RARE or role == "fleet_count"


def _agree(one: Column, other: Column) -> bool:
    pairs = zip(one.texts, other.texts, strict=True)
    return one.meaning.unit == other.meaning.unit and all(a == b or not (a and b) for a, b in pairs)


def choose(table: Table, rivals: list[Column], role: str) -> None:
    if all(column.lenient for column in rivals):
        for column in rivals:
            column.leave(f"more than one column could be the {roles.spoken(role)}")
            text = f"{column.name} was left out. Is it the {roles.spoken(role)}?"
            table.ledger.offer(f"column {column.key}", text, table.giving("Yes", [column], role))
        return
    text = f"Which column gives the {roles.spoken(role)}: {names(rivals)}?"
    table.ask(rivals, text, *(table.giving(column.name, [column], role) for column in rivals))


def _columns_of_units(table: Table) -> None:
    """ "Lead time unit", or "Unit" after the lead time, holding "h" or "days" in each row."""
    for column in table.all("demand_unit"):
        for target in table.all("demand"):
            target.units_from = column
    for column in table.columns:
        words = headers.words(column.header)
        if column.role or column.reason in (UNLISTED, _AS_TOLD) or _UNIT_WORDS.isdisjoint(words):
            continue
        found = [unit for text in set(column.words) if (unit := units.parse(text))]
        if not found or column.is_numeric:
            continue
        role = headers.meaning(" ".join(w for w in words if w not in _UNIT_WORDS)).role
        kinds, before = {unit.kind for unit in found}, table.columns[max(column.index - 1, 0)]
        targets = table.all(role) if role in roles.NUMERIC else []
        if not targets and "time" in kinds:
            targets = [before] if before.role in roles.STOCKS else table.all("lead_time")
        elif not targets and before.role in ("weight", "tare", "max_weight"):
            targets = [before] if kinds == {"weight"} else []
        elif not targets and "demand" in table.roles and not role:
            if "boxes" in kinds or any(unit.scale != 1 for unit in found):
                table.ask(
                    [column],
                    f"{column.name} has units such as boxes or thousands. Whose units are they?",
                    table.giving("The demand; capacities are in pieces", [column], "demand_unit"),
                    table.giving("Demand and capacity alike, or neither", [column], roles.IGNORE),
                )
            elif kinds - {"pieces"}:
                column.leave("each part's demand and capacity are taken to be in the same unit")
        for target in targets:
            target.units_from = column
            column.leave(f"it gives the unit of {names(targets, 2)}")


def ask_for_what_is_missing(tables: list[Table], ledger: Ledger) -> None:
    """The part, the container and the demand cannot be filled in; the rest is asked later."""
    hidden = [
        way for key, one in ledger.offers.items() if key.startswith("sheet ") for way in one.answers
    ]
    if not tables:
        back = Answer("Read the sheets that the recipe leaves out", {"sheets": None})
        ledger.ask("no table", "No sheet is left to read.", hidden or [back])
    if any(key.startswith("sheet ") for key in ledger.questions):
        return
    if not tables or any(column.asked for table in tables for column in table.columns):
        return
    given = {role for table in tables for role in table.roles} | {"container"} & {
        *ledger.recipe.fill
    }
    for table in tables:
        if "part" not in table.roles and (table is tables[0] or "demand" in table.roles):
            _ask_for(table, "part", hidden)
        elif "capacity" in table.roles and "container" in given - table.roles - {
            *ledger.recipe.fill
        }:
            _ask_for(
                table,
                "container",
                [table.giving("None: leave the capacity out", table.all("capacity"), "ignore")],
            )
    for role in ("container", "demand"):
        if role not in given:
            _ask_for(tables[0], role, hidden)


def _ask_for(table: Table, role: str, more: list[Answer]) -> None:
    spare = [c for c in table.columns if not c.role and c.words]
    likely = candidates(table, role)
    answers = [table.giving(column.name, [column], role) for column in likely]
    if role == "demand" and len(likely) > 1:
        run = [c for c in spare if c.is_numeric and not c.meaning.role and not c.meaning.hint]
        answers += [table.giving(f"Each is a period: {names(run)}", run, role)] if run else []
    series = defaultdict(list)
    for column in spare if role == "demand" else ():
        if column.is_numeric and labels.stamps(column.meaning.period or ""):
            series[column.meaning.stem].append(column)
    answers[:0] = [
        table.giving(f"Each is a period: {names(run, 3)}", run, role) for run in series.values()
    ]
    if table.ledger.recipe.lists_all_columns and any(c.meaning.role == role for c in spare):
        label = "Read the columns that the recipe does not name"
        answers.insert(0, Answer(label, {"other_columns": "read"}))
    entries = [Entry("One type for all, named", ("fill", role), "text")] * (role == "container")
    text = f"Which column gives the {role}?" if answers else f"Add a column for the {role}."
    table.ledger.ask(f"no {role}", text, answers + more, entries, [absence(table, role)])


def mention_the_absent(tables: list[Table], ledger: Ledger) -> None:
    """A column that the recipe relies on may have been renamed since."""
    for key, role in ledger.recipe.columns.items():
        rule = {key: role}
        if role != roles.IGNORE and not any(
            layout.entry(rule, t, c) for t in tables for c in t.columns
        ):
            ledger.left_out.append(
                f"The recipe takes {role} from {quote(key)}, which the file lacks."
            )


def absence(table: Table, role: str) -> Fault:
    spare = [quote(c.header) for c in table.columns if not c.role and c.words]
    others = f" (not recognised: {listing(spare, 6)})" if spare else ""
    return Fault(table.sheet.place(table.header_row), f"no column gives {role}{others}.")


def candidates(table: Table, role: str) -> list[Column]:
    """The unused columns that could have a role, likeliest first."""
    spare = [c for c in table.columns if not c.role and c.words and not c.asked]
    named = [c for c in spare if role in (c.meaning.role, c.meaning.hint)]
    unknown = [c for c in spare if not (c.meaning.role or c.meaning.hint or c.meaning.period)]
    if role in roles.KEYS:
        unknown = [c for c in unknown if not keys.counts(c)]
        way = -1 if role == "part" else 1
        unknown.sort(key=lambda c: (c.is_numeric, len(set(c.words)) < 2, way * len(set(c.words))))
        return (named + unknown)[:_LIKELY]
    owner = table.column("container" if roles.owner(role) == "container" else "part")
    fitting = [
        c
        for c in unknown
        if c.is_numeric
        and not headers.is_other_matter(c.header)
        and (role == "demand" or not owner or _belongs(table, c, owner, role))
    ]
    return (named + fitting)[:_LIKELY]


def _belongs(table: Table, column: Column, owner: Column, role: str) -> bool:
    container = table.column("container")
    if roles.owner(role) == "pair" and container:
        return determines(zip(owner.sample, container.sample, strict=True), column.sample)
    return determines(owner.sample, column.sample)
