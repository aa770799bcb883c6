"""A role that no column has: the question, and the columns that could have it."""

from collections import defaultdict

from lfp.errors import Fault, listing, quote
from lfp.io import roles
from lfp.io.reading.columns import keys
from lfp.io.reading.parsing import headers, labels
from lfp.io.reading.report import Answer, Ledger, Prompt, Topic
from lfp.io.reading.tables import Column, Table, determines, names

_LIKELY = 4  # columns offered as answers


def ask_for_what_is_missing(tables: list[Table], ledger: Ledger) -> None:
    """The part, the container and the demand cannot be filled in; the rest is asked later."""
    hidden = [
        way for one in ledger.offers.values() if one.topic is Topic.SHEET for way in one.answers
    ]
    if not tables:
        back = Answer("Read the sheets that the recipe leaves out", {"sheets": None})
        ledger.ask((Topic.MISSING, "table"), "No sheet is left to read.", *(hidden or [back]))
    if Topic.SHEET in ledger.topics:
        return
    if not tables or any(column.asked for table in tables for column in table.columns):
        return
    filled = {"container"} & {*ledger.recipe.fill}
    given = {role for table in tables for role in table.roles} | filled
    if Topic.BILL in ledger.topics or (Topic.MISSING, "build") in ledger.questions:
        return
    given |= (
        {"demand"} if any(table.builds or "build" in table.roles for table in tables) else set()
    )
    for table in tables:
        if "part" not in table.roles and (table is tables[0] or "demand" in table.roles):
            _ask_for(table, "part", hidden)
        elif "capacity" in table.roles and "container" in given - table.roles - filled:
            way = table.giving("None: leave the capacity out", table.all("capacity"), "ignore")
            _ask_for(table, "container", [way])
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
    prompts = [Prompt("One type for all, named", ("fill", role), "text")] * (role == "container")
    text = f"Which column gives the {role}?" if answers else f"Add a column for the {role}."
    table.ledger.ask(
        (Topic.MISSING, role), text, *(answers + more), *prompts, faults=[absence(table, role)]
    )


def mention_the_absent(tables: list[Table], ledger: Ledger) -> None:
    """A column that the recipe relies on may have been renamed since."""
    for key, role in ledger.recipe.columns.items():
        rule = {key: role}
        if role != roles.IGNORE and not any(t.rule(rule, c) for t in tables for c in t.columns):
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
