"""A guess orders the answers, and never limits them: a question gains the ways round its cause."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from lfp.errors import listing, quote
from lfp.io import roles
from lfp.io.decoding.sheet import as_text
from lfp.io.reading.columns import choices
from lfp.io.reading.report import Answer, Ledger, Question, Topic
from lfp.io.reading.tables import Column, Table, names, nesting
from lfp.io.recipe import merge

# The roles whose columns may have been guessed wrongly, or missed, where a topic comes up.
_SUSPECTS = {
    Topic.DIFFERS: ("part", "station"),
    Topic.REPEATED_ROWS: ("part", "period", "station"),
    Topic.PARTS_WITHOUT_DEMAND: ("part",),
    Topic.SHARED_FIGURES: ("station",),
    Topic.SHEET: ("period", "demand"),
    Topic.SHEETS: ("period", "demand", "part"),
    Topic.PERIODS: ("period", "demand"),
    Topic.PERIOD: ("period",),
    Topic.UNEQUAL_PERIODS: ("period",),
    (Topic.MISSING, "packaging"): ("part", "container"),
}
_SCANNED = 400  # rows, in looking for headings
_MOST_LABELS = 30
_TABLES = 12
_CORE = ("part", "container", "demand", "capacity", "lead_time")


def widen(tables: list[Table], ledger: Ledger) -> None:
    given = {*ledger.recipe.fill}.union(*(table.roles for table in tables))
    given |= {"demand"} if given & {"build", "usage"} else set()
    lacking = [
        r
        for r in _CORE
        if r not in given or (r == "part" and (Topic.MISSING, r) in ledger.questions)
    ]
    first = next((c for c in ledger.questions if c in [(Topic.MISSING, r) for r in lacking]), None)
    told = ledger.recipe.to_dict()
    for cause, question in ledger.questions.items() if tables else ():
        ways = _ways(question, tables)
        if cause == first:
            ways[1:1] = choices.likeliest([tables[0], *tables[0].others], lacking)
        distinct: dict[str, Answer] = {}
        for way in sorted(ways, key=lambda way: not way.is_likely):
            if merge(told, way.lines) != told:
                distinct.setdefault(repr(way.lines), way)
        ledger.questions[cause] = replace(question, answers=tuple(distinct.values()))


def _ways(question: Question, tables: list[Table]) -> list[Answer]:
    cells = list(_cells(question, tables))
    question = replace(question, answers=tuple(_with_values(question, cells)))
    ways = [way for table in dict.fromkeys(t for t, _, _ in cells) for way in _blocks(table, cells)]
    blanks = list(_blanks(question, cells))
    is_undated = question.cause == (Topic.MISSING, "date")
    ways += [*blanks, *question.answers] if is_undated else [*question.answers, *blanks]
    ways += _rivals(question, cells)
    suspects = _SUSPECTS.get(question.cause) or _SUSPECTS.get(question.topic, ())
    faulted = {(t, c.role): None for t, _, c in cells if c.role and not c.period and not c.chosen}
    is_unjoined = question.cause == (Topic.MISSING, "packaging")  # a sheet may lack its ids
    among = [tables[0], *tables[0].others] if is_unjoined else tables
    for table, role in [*islice(faulted, 2), *((t, r) for r in suspects for t in among[:_TABLES])]:
        ways += _overruled(table, role, is_unjoined)
    return ways


Cells = Sequence[tuple[Table, int, Column]]


def _cells(question: Question, tables: list[Table]) -> Iterator[tuple[Table, int, Column]]:
    """The table, the sheet's row and the column of its first faults."""
    for name, r, c in (fault.cell for fault in question.faults[:20] if fault.cell):
        above = [
            t for t in tables if t.sheet.name == name and t.header_row <= r and c < len(t.columns)
        ]
        if above:
            table = max(above, key=lambda t: (t.header_row, bool(t.columns[c].words)))
            yield table, r, table.columns[c]


def _with_values(question: Question, cells: Cells) -> Iterator[Answer]:
    """An answer that is just a column shows some of its cells."""
    tables = [table for table, _, _ in cells[:1] if question.topic is Topic.COLUMN]
    for way in question.answers:
        keys = way.lines.get("columns", {})
        own = [(t, c) for t in tables for c in t.columns if [c.key] == [*keys] and c.words]
        is_bare = own and way.label == own[0][1].name
        yield replace(way, label=choices.described(*own[0])) if is_bare else way


def _overruled(table: Table, role: str, is_unjoined: bool) -> list[Answer]:
    """Another column for the role, or none."""
    taken = table.all(role)
    if any(column.chosen or column.period or column.header == role for column in taken):
        return []
    may_lack = {
        "period": "demand" in table.roles and not table.periods,
        "station": "demand" in table.roles,
    }
    if not taken and not may_lack.get(role, is_unjoined):
        return []
    old = f", not {taken[0].name}".replace("{", "{{").replace("}", "}}") if taken else ""
    is_anywhere = role in roles.NUMERIC
    ways = []
    for one in (table, *(table.others if is_anywhere else ())):
        for way in choices.for_role([one], role, f"{{}} gives the {roles.spoken(role)}{old}", True):
            out = table.pointing("", taken[0], roles.IGNORE).lines if one is not table else {}
            ways.append(
                Answer(
                    way.label, merge(out, way.lines), way.is_likely and is_unjoined and not taken
                )
            )
    ways += [replace(way, is_likely=False) for way in from_headings(table, role)]
    for column in taken if role != "part" else ():
        way = table.pointing(f"{column.name} is not the {roles.spoken(role)}", column, roles.IGNORE)
        ways.append(replace(way, is_likely=False))
    return ways


def _rivals(question: Question, cells: Cells) -> list[Answer]:
    """Where the answers are columns for one role: their sum, and every other column."""
    given = [
        way.lines["columns"] for way in question.answers if len(way.lines.get("columns", ())) == 1
    ]
    counts = Counter(role for columns in given for role in columns.values() if role in roles.ROLES)
    if question.topic is not Topic.COLUMN or not cells or max(counts.values(), default=0) < 2:
        return []
    (role, _), (table, _, _) = counts.most_common(1)[0], cells[0]
    rivals = [c for c in table.columns if {c.key: role} in given]
    found = (
        [choices.adding(table, rivals, role)]
        if role in (*roles.OF_USE, "lead_time", "fleet", "trip_cost", "holding_cost")
        and len(rivals) > 1
        else []
    )
    named = [table.pointing("", column, role).lines for column in rivals]
    others = (way for way in choices.for_role([table], role) if way.lines not in named)
    return found + [replace(way, is_likely=False) for way in others]


def from_headings(table: Table, role: str) -> list[Answer]:
    is_open = role in (*roles.KEYS, "period") and not table.ledger.recipe.headings
    found = nesting.headings(table, role, _SCANNED) if is_open else {}
    is_titled = max(found, default=0) < table.header_row
    if not found or min(found) > min(table.rows, default=0) or (is_titled and role != "part"):
        return []
    examples = listing(map(quote, dict.fromkeys(found.values())), 3)
    label = f"The headings give the {role} of the rows below: {examples}"
    return [Answer(label, {"headings": role}, not is_titled or any(map(str.isdigit, examples)))]


def _blanks(question: Question, cells: Cells) -> Iterator[Answer]:
    """Columns that are blank in the same rows belong to the same first row, so they go together."""
    found = {
        (t, c): None
        for t, r, c in cells
        if r > t.header_row and not as_text(t.sheet.cell(r, c.index))
    }
    if question.topic is Topic.REPEATED_ROWS:
        found |= {
            (t, c): None
            for t, _, _ in cells
            for c in t.all("station", "container")
            if not all(c.texts)
        }
    for table, column in islice(found, 2):
        blank = [not text for text in column.texts]
        if column.period or all(blank) or table.rule(table.ledger.recipe.blanks, column):
            continue
        alike = [
            c
            for c in table.columns
            if c is not column
            and not (c.period or c.role == "demand")
            and all(map(bool, column.cells[:50])) == all(map(bool, c.cells[:50]))
            and [not text for text in c.texts] == blank
        ]
        for group in dict.fromkeys([(column, *alike), (column,)][: 1 + any(c.role for c in alike)]):
            label = f"A blank means the same as above, in {names(group, 3)}"
            yield Answer(
                label, {"blanks": {table.key(c): "above" for c in group}}, column.role != "demand"
            )


def _blocks(table: Table, cells: Cells) -> Iterator[Answer]:
    """The column of parts may also hold the labels of the rows under each: "Demand", "Stock"."""
    part = table.column("part")
    if (
        not part
        or "demand" not in table.roles
        or all(c is not part for _, _, c in cells)
        or table.rule(table.ledger.recipe.blocks, part) is not None
    ):
        return
    rows = table.sheet.rows[table.header_row + 1 : max(table.rows, default=0) + 1]
    texts = Counter(as_text(row[part.index]) for row in rows[:_SCANNED] if len(row) > part.index)
    first, *others = [text for text in texts if text] or [""]
    found = [text for text in others if texts[text] > 1] or [
        t for t in others if not any(map(str.isdigit, t))
    ]
    if (
        texts[first] > 1
        or len(found) > _MOST_LABELS
        or all(any(map(str.isdigit, t)) and " " not in t for t in found)
    ):
        return
    likely = [text for text in found if choices.speaks_of_demand(text)]
    for used in [
        *([text] for text in dict.fromkeys([*likely, *found])),
        *[likely] * (len(likely) > 1),
    ]:
        labels = {text: "use" if text in used else "ignore" for text in found}
        lines = {"blocks": {table.key(part): labels}} | (
            {"repeated_rows": "add"} if used[1:] else {}
        )
        label = f"Each part heads a block of rows, and its demand is {' + '.join(map(quote, used))}"
        yield Answer(label, lines, used[0] in likely or not likely)
