"""A role that no column has: the question, and the columns that could have it."""

from dataclasses import replace
from itertools import islice

from lfp.errors import Fault, listing, quote
from lfp.io import roles
from lfp.io.reading.columns import bills, choices, overruling
from lfp.io.reading.report import Answer, Ledger, Prompt, Topic
from lfp.io.reading.tables import NEEDED, Table, header_rows
from lfp.io.recipe import Lines


def ask_for_what_is_missing(tables: list[Table], ledger: Ledger) -> None:
    """The part, the container and the demand cannot be filled in; the rest is asked later."""
    if not tables:
        back = Answer("Read the sheets that the recipe leaves out", {"sheets": None})
        ledger.ask(
            (Topic.MISSING, "table"), "No sheet is left to read.", *(_closed(ledger) or [back])
        )
    is_asked = any(column.asked for table in tables for column in table.columns)
    if not tables or is_asked or Topic.SHEET in ledger.topics:
        return
    filled = {"container"} & {*ledger.recipe.fill}
    given = {role for table in tables for role in table.roles} | filled
    if Topic.BILL in ledger.topics or (Topic.MISSING, "build") in ledger.questions:
        return
    given |= (
        {"demand"} if any(table.builds or "build" in table.roles for table in tables) else set()
    )
    for table in tables:
        chosen = [c.role for c in table.columns if c.chosen and c.role in (*NEEDED, *roles.OF_USE)]
        owners, named = set(map(roles.owner, chosen)), table.roles & {"part", "container"}
        is_of_parts = table is tables[0] or "demand" in table.roles or "part" in owners
        if "part" not in named and (is_of_parts or ("pair" in owners and not named)):
            _ask_for(table, "part", "part" not in given)
        elif "container" in given - named - filled:
            if "container" in owners:
                _ask_for(table, "container", False)
            for column in (c for c in table.all("capacity") if not c.chosen):
                own = table.pointing("None: it is for the part's own container", column, "capacity")
                out = table.giving("None: leave the capacity out", [column], "ignore")
                _ask_for(table, "container", False, *[own] * ("part" in named), out)
    for role in ("container", "demand"):
        if role not in given:
            _ask_for(tables[0], role, True)


def _closed(ledger: Ledger) -> list[Answer]:
    """The ways to read a sheet that is hidden, or that its name speaks against."""
    return [a for one in ledger.offers.values() if one.topic is Topic.SHEET for a in one.answers]


def anywhere(table: Table, role: str, form: str = "{}") -> list[Answer]:
    """Every column of every sheet that could have the role."""
    closed = [replace(way, is_likely=False) for way in _closed(table.ledger)]
    return choices.for_role([table, *table.others], role, form) + closed


def _ask_for(table: Table, role: str, is_anywhere: bool, *more: Answer) -> None:
    answers = anywhere(table, role) if is_anywhere else choices.for_role([table], role)
    answers[:0] = overruling.from_headings(table, role)
    if table.ledger.recipe.lists_all_columns and any(
        c.meaning.role == role and not c.role for c in table.columns
    ):
        label = "Read the columns that the recipe does not name"
        answers.insert(0, Answer(label, {"other_columns": "read"}))
    text = f"Which column gives the {role}?" if answers else f"Add a column for the {role}."
    for r, texts in islice(header_rows.rivals(table.sheet, table.header_row), 3):
        lines: Lines = {"header_row": {table.sheet.name: r + 1} if table.sheet.name else r + 1}
        if not table.ledger.recipe.header_row:
            answers.append(
                Answer(f"The header is in row {r + 1}: {listing(texts, 3)}", lines, False)
            )
    answers += bills.for_one_product([table, *table.others]) if role != "container" else []
    if table.others and not is_anywhere and table.sheet.name:
        lines = {"sheets": {table.sheet.name: "ignore"}}
        answers.append(Answer(f"Leave {table.sheet.place()} out", lines, False))
    label = f"One {'type' if role == 'container' else role} for all, named"
    prompts = [Prompt(label, ("fill", role), "text")] * (
        role == "part" or (role == "container" and is_anywhere)
    )
    faults = absence(table, role, is_anywhere)
    table.ledger.ask((Topic.MISSING, role), text, *answers, *more, *prompts, faults=faults)


def mention_the_absent(tables: list[Table], ledger: Ledger) -> None:
    """A column that the recipe relies on may have been renamed since."""
    summed = {key: role for role, keys in ledger.recipe.sums.items() for key in keys}
    for key, role in (ledger.recipe.columns | summed).items():
        rule = {key: role}
        if role != roles.IGNORE and not any(t.rule(rule, c) for t in tables for c in t.columns):
            ledger.left_out.append(
                f"The recipe takes {role} from {quote(key)}, which the file lacks."
            )


def absence(table: Table, role: str, is_anywhere: bool = True) -> list[Fault]:
    """One for each table that was looked at."""
    faults = []
    for one in (table, *(table.others if is_anywhere else ())):
        spare = [quote(c.header) for c in one.columns if not c.role and c.words]
        others = f" (not recognised: {listing(spare, 6)})" if spare else ""
        faults.append(Fault(one.sheet.place(one.header_row), f"no column gives {role}{others}."))
    return faults
