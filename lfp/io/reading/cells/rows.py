"""Gives each row its fate: data, a total, a remark, or a question."""

import numpy as np

from lfp import limits
from lfp.errors import Fault, listing, quote
from lfp.io import roles
from lfp.io.decoding.sheet import as_text
from lfp.io.reading.cells import totals
from lfp.io.reading.columns import bills
from lfp.io.reading.parsing import headers, vocabulary
from lfp.io.reading.parsing.spelling import is_total, same_name
from lfp.io.reading.report import Answer, Ledger, Reason, Topic, count
from lfp.io.reading.tables import Column, Table


def keep_data(table: Table) -> None:
    if not table.is_verbatim:
        remarks = _not_kept(table, _remarks(table))
        table.headings = sorted([*table.headings, *(table.rows[n] for n in remarks)])
        table.drop(remarks, Reason.REMARK)
        sums, doubtful = totals.find(table)
        _ask_about_totals(table, _not_kept(table, doubtful))
        table.drop(_not_kept(table, sums), Reason.TOTAL)
    table.drop(_without_data(table), Reason.NO_DATA)
    _check_widths(table)
    _fill_blank_ids(table)
    _mention_hidden(table)


def _not_kept(table: Table, found: list[int]) -> list[int]:
    return [n for n in found if table.ledger.recipe.rows.get(table.place(n)) != "use"]


def _has_figures(table: Table) -> list[bool]:
    found = np.zeros(len(table.rows), bool)
    for column in table.all(*roles.NUMERIC):
        found |= column.values >= 0
    return found.tolist()


def _remarks(table: Table) -> list[int]:
    used, figured = [c for c in table.columns if c.role], _has_figures(table)
    container = table.column("container")
    known = (
        {t for t, has in zip(container.ids, figured, strict=True) if has} if container else set()
    )
    last = max((n for n, has in enumerate(figured) if has), default=len(figured))
    station = table.column("station")
    found, stations = [], station.ids if station else [""] * len(figured)
    for n in (n for n, has in enumerate(figured) if not has):
        filled = list(dict.fromkeys(filter(None, (as_text(c.cells[n]) for c in used))))
        if not filled:
            found += [n] * any(
                isinstance(c.cells[n], str) and c.cells[n] != "" for c in table.columns
            )
            continue
        first = next(filter(None, (as_text(column.cells[n]) for column in table.columns)))
        after_gap = table.rows[n] - 1 > (table.rows[n - 1] if n else table.header_row + 1)
        after_gap |= bool(found) and found[-1] == n - 1
        is_prose = first.startswith("#") or first.count(" ") > 1 or ":" in first
        is_heading = len(used) > 3 and not vocabulary.LINE_WORDS.isdisjoint(headers.words(first))
        is_rule = not any(letter.isalnum() for text in filled for letter in text)
        if filled == [stations[n]] and (table.roles <= {"station"} or "space" in table.roles):
            continue
        if (len(filled) == 1 and (after_gap or is_prose or is_heading)) or is_rule:
            found.append(n)
        elif n > last and (after_gap or is_prose) and not known.intersection(filled):
            found += [n] * (len(filled) < len(used) - 1)
    return found


def _without_data(table: Table) -> list[int]:
    used = [column for column in table.columns if column.role]
    empty = [n for n, text in enumerate(used[0].ids or used[0].texts) if not text] if used else []
    return [n for n in empty if not any(as_text(column.cells[n]) for column in used)]


def _ask_about_totals(table: Table, found: list[int]) -> None:
    if found:
        column = table.all("part", "container", "station")[0]
        faults = table.faults(found, column, "may be a total, or a part.", column.ids)
        kept = Answer("They are parts", {"rows": {table.place(n): "use" for n in found}})
        labels = {column.key: list(dict.fromkeys(column.ids[n] for n in found))}
        is_labelled = all(map(is_total, labels[column.key]))
        out = Answer(
            "They are totals", {"leave_out": labels} if is_labelled else table.without(found).lines
        )
        text = "Some rows have the label of a total or its figures, but not both. Are they totals?"
        table.ledger.ask(Topic.TOTALS, text, out, kept, faults=faults)


def _check_widths(table: Table) -> None:
    sheet, width = table.sheet, len(table.columns)
    if not sheet.delimiter or not table.rows:
        return
    last = table.rows[-1]
    if sheet.ends_midline and last == len(sheet.rows) - 1 and len(sheet.rows[last]) < width:
        fault = Fault(sheet.place(last), "the file ends in the middle of this row. Is it whole?")
        answer = table.without([len(table.rows) - 1], "Leave the row out")
        table.ledger.ask(Topic.CUT_SHORT, "Export the file again.", answer, faults=[fault])
    wide = [
        n
        for n, r in enumerate(table.rows)
        if len(sheet.rows[r]) > width and any(map(as_text, sheet.rows[r][width:]))
    ][: limits.FAULTS]
    if wide:
        message = f"has more cells than the header. Quote what holds {sheet.delimiter!r}."
        faults = [Fault(sheet.place(table.rows[n]), message) for n in wide]
        text = "The cells of some rows have shifted."
        table.ledger.ask(Topic.WIDE_ROWS, text, table.without(wide), faults=faults)


def _needing(table: Table, column: Column) -> list[int]:
    """The rows in which this id is blank, though they hold figures that belong to it."""
    owners = ("pair", "container") if column.role == "container" else ("pair", "part")
    theirs = [
        c
        for c in table.columns
        if c.role and c.role not in (*roles.KEYS, *roles.OF_PLANT) and roles.owner(c.role) in owners
    ]
    if column.role == "container" and table.is_long:
        theirs += table.all("demand")
    blank = [n for n, text in enumerate(column.ids) if not text]
    return [n for n in blank if any(as_text(c.cells[n]) for c in theirs if not c.lenient)]


def _fill_blank_ids(table: Table) -> None:
    """A pivot table names a part on the first of its rows alone."""
    recipe = table.ledger.recipe
    for column in table.all("part", "container"):
        blank = _needing(table, column)
        if not blank:
            continue
        if recipe.blank_ids == "ignore":
            table.drop(blank, Reason.NO_ID, str(column.role))
            continue
        texts, unclear, further = list(column.ids), [], _further_containers(table, column)
        for n in blank:
            texts[n] = texts[n - 1] if n else ""
            if not (texts[n] and (recipe.blank_ids or n in further)):
                unclear.append(n)
        if unclear:
            answers = [Answer(f"The {column.role} of the row above", {"blank_ids": "above"})]
            is_headed = any(table.rows[n] - 1 in table.headings for n in unclear[:1])
            answers = answers * (not recipe.blank_ids and unclear[0] > 0 and not is_headed)
            table.ledger.ask(
                (Topic.BLANK, str(column.role)),
                f"Some rows name no {column.role}. What are they?",
                *answers,
                Answer("Leave these rows out", {"blank_ids": "ignore"}),
                faults=table.faults(unclear, column, f"is blank. Name the {column.role}."),
            )
        else:
            column.ids = texts
            rows = count(len(blank), "row")
            table.ledger.assumed.append(f"Took the {column.role} from the row above, in {rows}.")


def _further_containers(table: Table, column: Column) -> set[int]:
    """The rows that add a container for the part above, and say nothing else of it."""
    container = table.column("container")
    if column.role != "part" or not container or table.is_long:
        return set()
    own = table.all(*roles.OF_USE, *roles.OF_PART, "name", "station")
    sections = np.searchsorted(table.headings, table.rows).tolist()
    found, top, seen = set(), 0, {""}
    for n, name in enumerate(container.ids):
        if column.ids[n]:
            top, seen = n, {""}
        elif name not in seen and sections[n] == sections[top]:
            found |= {n} if all(c.texts[n] in ("", c.texts[top]) for c in own) else set()
        seen.add(name)
    return found


def _mention_hidden(table: Table) -> None:
    sheet, ledger = table.sheet, table.ledger
    where = f" of {sheet.place()}" if sheet.name else ""
    if hidden := sheet.hidden_rows.intersection(table.rows):
        text = f"Read {count(len(hidden), 'hidden row')}{where} like the others."
        ledger.assumed.append(text)
        ledger.offer(
            Topic.HIDDEN_ROWS, text, Answer("Leave hidden rows out", {"hidden_rows": "ignore"})
        )
    for column in table.columns:
        if column.role and column.index in sheet.hidden_columns:
            ledger.assumed.append(f"Read the hidden column {column.name}{where} like the others.")


def check_parts_without_demand(tables: list[Table], ledger: Ledger) -> None:
    """A master list may hold parts that no row of demand mentions."""
    others = [
        t for t in tables if "part" in t.roles and not (t.all("demand", "usage") or t.is_lookup)
    ]
    if not others:
        return
    demand = [c for t in tables if t.all("demand", "usage") and not t.builds for c in t.all("part")]
    known = {same_name(text) for column in demand for text in set(column.ids)} | {""}
    for table in others:
        column = table.all("part")[0]
        idle = {text for text in set(column.ids) if same_name(text) not in known}
        rows = [n for n, text in enumerate(column.ids) if text in idle] if idle else []
        if not rows:
            continue
        if ledger.recipe.parts_without_demand == "ignore":
            table.drop(rows, Reason.NO_DEMAND)
        elif ledger.recipe.parts_without_demand:
            ledger.assumed.append(f"Planned {listing(map(quote, sorted(idle)), 3)} with no demand.")
        else:
            is_apart = idle >= set(column.ids) - {""}  # the demand may be that of products
            message = "has no row with its demand. Add one, or fix the name."
            ledger.ask(
                Topic.PARTS_WITHOUT_DEMAND,
                "Some parts have no row of demand. Are they in use?",
                Answer("No, leave them out", {"parts_without_demand": "ignore"}),
                Answer("Yes, with no demand", {"parts_without_demand": "zero"}),
                *(bills.for_one_product([table, *table.others]) if is_apart else ()),
                faults=table.faults(rows, column, message, column.ids),
            )
