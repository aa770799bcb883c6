"""One figure for each part, pair, container or station, from all the cells that give it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lfp import limits
from lfp.decimals import Array
from lfp.errors import Fault, quote
from lfp.io import roles
from lfp.io.reading.parsing.numbers import BAD
from lfp.io.reading.plant.subjects import Subjects, TableRows
from lfp.io.reading.report import Answer, Ledger, Reason, Topic, count
from lfp.io.reading.tables import Column, names

_WAYS = {"max": "the largest", "min": "the smallest", "mean": "the mean", "first": "the first"}
_WAYS |= {"sum": "the sum"}
_SIZES = (*roles.SIDES, *roles.PART_SIDES, "dimensions")


@dataclass(frozen=True, eq=False)
class Said:
    """What a column says, for each of `rows`: NaN for nothing, BAD for what is being asked about.

    A text stands as its number in `words`.
    """

    rows: TableRows
    column: Column
    values: Array
    words: Sequence[str] = ()

    def shown(self, at: int) -> str:
        value = self.values[at]
        return quote(self.words[int(value)] if self.words else f"{value:.15g}")


def columns(subjects: Subjects, role: str) -> Iterator[tuple[TableRows, Column]]:
    """Those of a role whose values can be used."""
    for rows in subjects.rows:
        yield from ((rows, column) for column in rows.table.all(role) if not column.note)


def gather(
    role: str, said: Sequence[Said], subjects: Subjects, ledger: Ledger, owner: str = ""
) -> Array:
    """NaN where nothing is said. Two different figures are combined, or asked about."""
    owner = owner or roles.owner(role)
    found = np.full(subjects.size(owner), np.nan)
    if not said:
        return found
    who = np.concatenate([one.rows.of(owner) for one in said])
    values = np.concatenate([one.values for one in said])
    found[who[(who >= 0) & (values == BAD)]] = BAD
    place = np.flatnonzero((who >= 0) & (values >= 0))
    who, values = who[place], values[place]
    first = np.full(len(found), len(who))
    np.minimum.at(first, who, np.arange(len(who)))
    found[who] = values[first[who]]
    differs = np.flatnonzero(values != found[who])
    if not len(differs):
        return found
    way = ledger.recipe.combine.get(role) or ("max" if role in _SIZES else None)
    if way:
        many = count(len(set(who[differs].tolist())), owner)
        what = (
            f"{roles.spoken(role)} of {many} whose"
            if role != "demand"
            else "of a part's demand where its"
        )
        ledger.converted.append(f"Took {_WAYS[way]} {what} rows differ.")
        return found if said[0].words else _combined(found, who, values, way, role)
    if all(one.column.lenient for one in said):
        for one in said:
            _leave_out(one, role, owner)
        return np.full(len(found), np.nan)
    differs = differs[: limits.FAULTS]
    clashes = zip(place[differs], place[first[who[differs]]], who[differs], strict=True)
    faults = [
        _clash(said, here, there, f"{role} of {subjects.name(owner, n)}")
        for here, there, n in clashes
    ]
    _ask(role, said, faults, ledger)
    return found


def _combined(first: Array, who: Array, values: Array, way: str, role: str) -> Array:
    found = first.copy()
    if way in ("max", "min"):
        (np.maximum if way == "max" else np.minimum).at(found, who, values)
    elif way != "first":
        sums, counts = np.bincount(who, values, len(found)), np.bincount(who, None, len(found))
        found[who] = (sums / (counts.clip(min=1) if way == "mean" else 1))[who]
        found = found.round(0 if role == "fleet" else 9)
    return found


def _leave_out(one: Said, role: str, owner: str) -> None:
    table, column = one.rows.table, one.column
    column.note = Reason.DIFFERS.value.format(owner)
    table.offer(column, f"the {owner}'s {roles.spoken(role)}", role)


def _locate(said: Sequence[Said], place: int) -> tuple[Said, int]:
    for one in said:
        if place < len(one.values):
            break
        place -= len(one.values)
    return one, place


def _clash(said: Sequence[Said], here: int, there: int, what: str) -> Fault:
    (one, at), (other, before) = _locate(said, here), _locate(said, there)
    table = other.rows.table
    where = table.sheet.place(table.rows[other.rows.row[before]])
    where += f" ({other.column.header[:60]})" * (other.column.header != one.column.header)
    message = f"{what} is {one.shown(at)} here, but {other.shown(before)} in {where}."
    return one.rows.table.fault(one.rows.row[at], one.column, message)


def _ask(role: str, said: Sequence[Said], faults: list[Fault], ledger: Ledger) -> None:
    ways = ["max", "min", "mean", "first", *["sum"] * (role in (*roles.OF_USE, "fleet"))]
    ways = ["first"] if said[0].words else ways[::-1] if role == "demand" else ways
    answers = [Answer(f"Take {_WAYS[way]}", {"combine": {role: way}}) for way in ways]
    if role not in ("demand", "capacity"):
        answers.append(
            said[0].rows.table.giving("Leave the column out", [said[0].column], "ignore")
        )
    text = f"The rows of one {roles.owner(role)} differ in {roles.spoken(role)}. Which counts?"
    ledger.ask((Topic.DIFFERS, role), text, *answers, faults=faults)


def share_between_stations(role: str, found: Array, subjects: Subjects) -> Array:
    """What belongs to the part, and is given at one of its stations, holds at the others too."""
    key = subjects.base
    if roles.owner(role) == "pair":
        key = key[subjects.pair_part] * len(subjects.containers) + subjects.pair_container
    is_blank = np.isnan(found)
    if len(subjects.base) > len(subjects.parts) and is_blank.any():
        known = dict(zip(key[~is_blank][::-1].tolist(), found[~is_blank][::-1], strict=True))
        found[is_blank] = [known.get(one, np.nan) for one in key[is_blank].tolist()]
    return found


def added(said: list[Said], ledger: Ledger) -> Said:
    if len(said) == 1:
        return said[0]
    role = roles.spoken(str(said[0].column.role))
    ledger.converted.append(f"Added up {names(one.column for one in said)} for the {role}.")
    block = np.array([one.values for one in said])
    sums = np.where(np.isnan(block).all(axis=0), np.nan, np.nansum(block, axis=0).round(9))
    return replace(said[0], values=np.where((block == BAD).any(axis=0), BAD, sums))


def hand_to_pairs(
    role: str, said: Sequence[Said], found: Array, subjects: Subjects, ledger: Ledger
) -> None:
    """A table of parts alone, or of containers alone, speaks for each of their pairs that is blank.

    But a part's capacity is of one container, so it holds only where the part has no other.
    """
    for owner, whose in (("part", subjects.pair_part), ("container", subjects.pair_container)):
        own = [one for one in said if one.rows.table.roles & {"part", "container"} == {owner}]
        is_blank = np.isnan(found)
        if role == "capacity" and owner == "part":
            is_blank &= np.bincount(whose)[whose] == 1
        if own and is_blank.any():
            found[is_blank] = gather(role, own, subjects, ledger, owner)[whose[is_blank]]
            columns = names(one.column for one in own)
            ledger.assumed.append(
                f"Took {columns} for the {roles.spoken(role)} of all of a {owner}'s pairs."
            )
