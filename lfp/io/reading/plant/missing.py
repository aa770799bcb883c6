"""What the file does not give: filled in from the recipe, or asked for."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from lfp import limits
from lfp.decimals import Array
from lfp.errors import Fault, listing, quote
from lfp.io import roles
from lfp.io.reading.columns import hints
from lfp.io.reading.columns.unfilled import absence, anywhere
from lfp.io.reading.parsing.numbers import BAD
from lfp.io.reading.plant.reconcile import Said
from lfp.io.reading.plant.subjects import Subjects
from lfp.io.reading.report import Answer, Ledger, Prompt, Topic, count
from lfp.io.reading.tables import NEEDED

_QUESTIONS = {
    "capacity": ("How many pieces does a container hold?", "Pieces"),
    "lead_time": ("How many periods does a container's round trip take?", "Periods"),
    "holding_cost": ("What does one piece at the line cost for one period?", "Cost"),
    "trip_cost": ("What does it cost to deliver one container?", "Cost"),
    "fleet": ("How many containers of each type are there?", "Containers"),
}
_ANSWERS = {
    "capacity": [Answer("One: the demand counts full containers", {"fill": {"capacity": 1}})],
    "fleet": [
        Answer("What today's containers need at their peak", {"fill": {"fleet": "needed"}}),
        Answer("That, and 5 % more", {"fill": {"fleet": "needed"}, "spare_fleet": 0.05}),
        Answer("That, and 20 % more", {"fill": {"fleet": "needed"}, "spare_fleet": 0.2}),
    ],
}


def fill_or_ask(
    role: str,
    found: Array,
    said: Sequence[Said],
    subjects: Subjects,
    ledger: Ledger,
    period: str | None = None,
    length: str | None = None,
) -> None:
    """Fills the blanks of `found`. A fleet that is "needed" stays blank, to be worked out.

    `length` is a period's, such as "day".
    """
    given = ledger.recipe.fill.get(role)
    is_blank = np.isnan(found)
    if given is not None and is_blank.any():
        found[is_blank] = _filled(role, given, subjects)[is_blank]
        if (is_blank & ~np.isnan(found)).any():
            what = "the recipe's figures" if isinstance(given, dict) else f"{given}"
            where = " where the file has none" if said else ""
            ledger.assumed.append(f"Took {what} for the {roles.spoken(role)}{where}.")
    lacking = np.flatnonzero(np.isnan(found))
    if role == "fleet":
        lacking = lacking[~is_needed(given, subjects)[lacking]]
    if role not in NEEDED or not len(lacking):
        return
    found[lacking] = BAD
    faults = _faults(role, lacking, said, subjects)
    if period and not said:
        faults = [Fault("", f"no column gives {role} for {quote(period)}.")]
    if role == "demand":
        ask_about_demand(faults, ledger)
    else:
        _ask(role, lacking, faults, bool(said or period), subjects, ledger, length)


def _by_name(role: str, given: dict[str, Any], subjects: Subjects) -> list[Any]:
    names = subjects.stations if role == "space" else subjects.containers
    found = {names.find(name): value for name, value in given.items()}
    return [found.get(n, np.nan) for n in range(len(names))]


def is_needed(given: Any, subjects: Subjects) -> Array:
    """The containers whose fleet is what today's containers need."""
    if isinstance(given, dict):
        return np.array([value == "needed" for value in _by_name("fleet", given, subjects)], bool)
    return np.full(len(subjects.containers), given == "needed")


def _filled(role: str, given: Any, subjects: Subjects) -> Array:
    owner = roles.owner(role)
    if not isinstance(given, dict):
        return np.full(subjects.size(owner), np.nan if given == "needed" else given, float)
    values = np.array(
        [np.nan if v == "needed" else v for v in _by_name(role, given, subjects)], float
    )
    return values[subjects.pair_container] if owner == "pair" else values


def _faults(role: str, lacking: Array, said: Sequence[Said], subjects: Subjects) -> list[Fault]:
    """Each blank cell; or, for what has no row in a table with this column, its first row."""
    owner, faults = roles.owner(role), []
    key = "container" if owner == "container" else "part"
    places = [
        (one.rows, one.column, f"is blank, and {{}} needs its {role}. Type a number.")
        for one in said
    ]
    places += [
        (rows, column, f"{{}} has no row with its {role}. Add one, or fix the name.")
        for rows in (subjects.rows if said else ())
        for column in rows.table.all(key)
    ]
    lacking = lacking[: limits.FAULTS]
    for rows, column, message in places:
        who, first = np.unique(rows.of(owner), return_index=True)
        is_lacking = np.isin(who, lacking)
        for n, at in zip(who[is_lacking], first[is_lacking], strict=True):
            faults.append(
                rows.table.fault(rows.row[at], column, message.format(subjects.name(owner, n)))
            )
        lacking = np.setdiff1d(lacking, who)
    return faults


def ask_about_demand(faults: list[Fault], ledger: Ledger) -> None:
    way = Answer("A blank means no demand", {"fill": {"demand": 0}})
    text = "Some cells of demand are blank. What do they mean?"
    ledger.ask((Topic.MISSING, "demand figure"), text, way, faults=faults)


def _ask(
    role: str,
    lacking: Array,
    faults: list[Fault],
    has_column: bool,
    subjects: Subjects,
    ledger: Ledger,
    length: str | None,
) -> None:
    (text, what), owner = _QUESTIONS[role], roles.owner(role)
    if length and "period" in text:
        text += f" A period is one {length}."
    tables = [rows.table for rows in subjects.rows]
    answers, prompts = [], []
    if not has_column:
        key = "container" if owner == "container" else "part"
        own = [table for table in tables if key in table.roles] or tables
        answers = anywhere(own[0], role, "{} gives it")
        faults = absence(own[0], role)
    answers += _ANSWERS.get(role, [])[: 0 if has_column and role == "capacity" else None]
    given = ledger.recipe.fill.get(role)
    kind: Literal["whole", "number"] = "whole" if role == "fleet" else "number"
    is_by_volume = ledger.recipe.trip_cost_per_volume is not None
    if role == "trip_cost" and hints.has_sizes(tables) and not is_by_volume:
        unit = "unit of volume" if any("volume" in t.roles for t in tables) else "cubic metre"
        prompts.append(Prompt(f"Cost for each {unit}", ("trip_cost_per_volume",)))
    if not isinstance(given, dict):
        prompts.append(Prompt(f"{what}, the same for all", ("fill", role), kind))
    if owner != "part":
        types = lacking if owner == "container" else np.unique(subjects.pair_container[lacking])
        each = tuple(subjects.containers.names[k] for k in types)
        if len(each) > 1 or isinstance(given, dict):
            prompts.append(Prompt(f"{what}, by container type", ("fill", role), kind, each))
    if not has_column and role == "lead_time" and answers:
        prompts.append(Prompt("The sum of these columns", ("sums", role), "names"))
    if has_column and owner == "pair":
        places = (r.table.place(n) for r in subjects.rows for n in r.row[np.isin(r.pair, lacking)])
        answers.append(Answer("Leave these rows out", {"rows": dict.fromkeys(places, "ignore")}))
    ledger.ask((Topic.MISSING, role), text, *answers, *prompts, faults=faults)


def check_packaging(subjects: Subjects, ledger: Ledger) -> None:
    """Every part needs a container."""
    bare = np.setdiff1d(np.arange(len(subjects.ids)), subjects.pair_part)
    faults, lines = [], {}
    for rows in subjects.rows if len(bare) else ():
        for column in rows.table.all("part"):
            found = np.unique(rows.row[np.isin(rows.part, bare)]).tolist()
            lines[column.key] = list(
                dict.fromkeys(subjects.parts.names[p] for p in subjects.base[bare])
            )
            message = "has no container. Add a row with one, or fix the name."
            faults += rows.table.faults(found[:200], column, message, column.ids)
    if faults:
        names = listing((quote(subjects.ids[n]) for n in bare), 3)
        text = f"No row gives a container for {count(len(bare), 'part')}: {names}."
        way = Answer("Leave them out", {"leave_out": lines})
        ledger.ask((Topic.MISSING, "packaging"), text, way, faults=faults)
