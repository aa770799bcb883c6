"""What a title, a footnote, a comment or a sheet of notes says of the figures' units."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from lfp.errors import quote
from lfp.io import roles, units
from lfp.io.decoding.sheet import Sheet, as_text
from lfp.io.reading.columns import running
from lfp.io.reading.parsing import headers
from lfp.io.reading.report import Answer, Reason, Topic
from lfp.io.reading.tables import Table, names
from lfp.io.units import Unit

_MOST = 60  # cells, of each place where remarks stand
_CLAUSE = re.compile(r"[;,|\n]|\.\s|\s[-–]\s|\sand\s|\sund\s")
_IDLE = re.compile(
    r"^\W*(?:(?:note|nb|hinweis|nota)s?\W+)?(?:(?:all|the|alle) )?|"
    r"\b(?:is|are|sind|ist|given|shown|stated|figures|values|angegeben)\b|[:=]|\.$",
    re.IGNORECASE,
)
# The units that are believed of each figure. "Demand in weeks" is about the periods.
_BELIEVED = {
    "lead_time": ("time",),
    "holding_cost": ("", "money", "percent"),
    "capacity": ("weight", "volume"),
    **dict.fromkeys(roles.STOCKS, ("time", "boxes", "percent", "weight")),
}


def take_units(tables: list[Table], sheets: Sequence[Sheet]) -> None:
    used = {table.sheet.name for table in tables}
    notes = [
        text
        for sheet in sheets
        if sheet.name not in used and not sheet.hidden and len(sheet.rows) <= _MOST
        for text in _lines(sheet, range(len(sheet.rows)), widest=2)
    ]
    for table in (table for table in tables if not table.is_ours):
        own = [*_around(table), table.sheet.name]
        _ask_about_thousands(table, [*own, *notes])
        _ask_about_running_totals(table, own)
        for clause in (clause for text in (*own, *notes) for clause in _CLAUSE.split(text)):
            if said := _unit_in(clause):
                _take(table, *said, clause.strip())


def _lines(sheet: Sheet, rows: Sequence[int], widest: int = _MOST) -> Iterator[str]:
    for r in rows[:_MOST]:
        texts = list(dict.fromkeys(filter(None, map(as_text, sheet.rows[r]))))
        if 0 < len(texts) <= widest:
            yield ("; " if len(texts) > 2 else " ").join(texts)[:500]


def _around(table: Table) -> Iterator[str]:
    sheet = table.sheet
    beside = (f.row for f in table.ledger.rows if f.sheet == sheet.name and f.why is Reason.REMARK)
    yield from _lines(sheet, range(table.header_row if table.is_first else 0))
    yield from _lines(sheet, list(islice(beside, _MOST)))
    for column in table.columns:
        for line in sheet.comments.get((table.header_row, column.index), "").splitlines()[:5]:
            yield from (line, f"{column.header} {line}")


def _unit_in(clause: str) -> tuple[str, Unit] | None:
    """Of "Note: lead times are in hours"."""
    bare = " ".join(_IDLE.sub(" ", clause.strip()).split())
    for text in (bare, re.sub(r"(?<=[a-z]{3})s(?= (?:in|per)\b)", "", bare)):
        found = headers.meaning(text)
        if found.role and found.unit and not found.period:
            return found.role, found.unit
    return None


def _take(table: Table, role: str, unit: Unit, clause: str) -> None:
    ledger, found = table.ledger, [column for column in table.all(role) if not column.unit]
    if not found or role in ledger.recipe.units:
        return
    if role == "demand" and unit.kind in ("boxes", "weight") and units.parse(unit.text):
        ways = [(f"Yes, {unit.text}", unit.text), ("No, in pieces", 1)]
        answers = [Answer(label, {"units": {role: given}}) for label, given in ways]
        ledger.ask((Topic.UNIT, "demand"), f"The file says {quote(clause)}. Is that so?", *answers)
    elif unit.kind in _BELIEVED.get(role, ()):
        for column in found:
            column.unit = unit
        ledger.assumed.append(f"Took the unit of {names(found)} from {quote(clause)}.")


def _ask_about_thousands(table: Table, texts: list[str]) -> None:
    demand, words = table.all("demand"), units.scale_in(" ".join(texts))
    is_known = any(column.unit and column.unit.scale != 1 for column in demand)
    if words and demand and not is_known and "demand" not in table.ledger.recipe.units:
        ways = [("Yes, in thousands", 1000), ("No, in pieces", 1)]
        answers = [Answer(label, {"units": {"demand": factor}}) for label, factor in ways]
        text = f"The file says {quote(words)}. Is the demand in thousands?"
        table.ledger.ask((Topic.UNIT, "demand"), text, *answers)


def _ask_about_running_totals(table: Table, texts: list[str]) -> None:
    """Call-offs often count on from the start of the year. Then no figure falls."""
    demand = table.all("demand")
    if len(demand) < 2 - table.is_long or table.ledger.recipe.demand_is:
        return
    is_headed = any(running.is_spoken_of(column.header) for column in demand)
    is_said = is_headed or running.is_spoken_of(" ".join(texts))
    is_likely = (
        (is_headed or (is_said and running.rises(table, demand)))
        if table.is_long
        else is_said and running.never_falls(table, demand)
    )
    if is_likely or running.has_a_prior(table, demand):
        text = "The file speaks of cumulative figures, and the demand may be one. What is a figure?"
        own = Answer("The demand of its own period", {"demand_is": "per_period"})
        table.ledger.ask(Topic.RUNNING_TOTALS, text, *running.answers(table, demand), own)
