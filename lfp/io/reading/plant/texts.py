"""What the columns of text say: names, today's containers, estimates, and the plant's own keys."""

from collections.abc import Callable, Collection

import numpy as np

from lfp import limits
from lfp.decimals import Array
from lfp.errors import quote, suggest
from lfp.io import roles
from lfp.io.decoding.text import fold
from lfp.io.reading.parsing.vocabulary import NO, YES
from lfp.io.reading.plant import reconcile
from lfp.io.reading.plant.reconcile import Said
from lfp.io.reading.plant.subjects import Names, Subjects
from lfp.io.reading.report import Ledger, Topic


def _coded(role: str, words: Names, subjects: Subjects) -> list[Said]:
    said = []
    for rows, column in reconcile.columns(subjects, role):
        codes = words.codes(column.ids, may_add=words is not subjects.containers)[rows.row]
        said.append(Said(rows, column, np.where(codes < 0, np.nan, codes), words.names))
    return said


def _check(
    role: str, subjects: Subjects, is_sound: Callable[[str], bool], why: Callable[[str], str]
) -> None:
    for rows, column in reconcile.columns(subjects, role):
        unsound = {text for text in set(column.ids) if text and not is_sound(text)}
        if unsound and column.lenient:
            column.note = why(min(unsound)).rstrip(".")
        elif unsound:
            table, at = rows.table, [n for n, text in enumerate(column.ids) if text in unsound]
            faults = [table.fault(n, column, why(column.ids[n])) for n in at[: limits.FAULTS // 5]]
            text = f"Correct these cells of {column.name}, or leave the column out."
            way = table.giving("Leave the column out", [column], roles.IGNORE)
            table.ledger.ask((Topic.VALUES, role), text, way, faults=faults)


def _check_choice(role: str, subjects: Subjects, choices: Collection[str], why: str) -> None:
    _check(role, subjects, lambda text: fold(text) in choices, lambda text: f"{quote(text)} {why}")


def of_each(role: str, subjects: Subjects, ledger: Ledger) -> list[str | None]:
    """Each part's name, or the plant's currency. Rows may differ in letter case alone."""
    said = _coded(role, Names(is_verbatim=False), subjects)
    reconcile.gather(role, said, subjects, ledger)
    words, found = Names(is_verbatim=True), np.full(subjects.size(roles.owner(role)), np.nan)
    for one in reversed(_coded(role, words, subjects)):
        who = one.rows.of(roles.owner(role))
        at = np.flatnonzero((who >= 0) & (one.values >= 0))[::-1]
        found[who[at]] = one.values[at]
    if role == "name":
        found = reconcile.share_between_stations(role, found, subjects)
    return [words.names[int(code)] if code >= 0 else None for code in found.tolist()]


def _first(role: str, subjects: Subjects, ledger: Ledger) -> str | None:
    given = (text for _, column in reconcile.columns(subjects, role) for text in column.ids if text)
    return next(given, ledger.recipe.fill.get(role))


def of_the_plant(name: str, subjects: Subjects, ledger: Ledger) -> dict[str, str | bool | None]:
    _check_choice("fleet_count", subjects, ("loop", "all"), "is neither 'loop' nor 'all'.")
    _check_choice("fleet_assumed", subjects, YES | NO, "is neither yes nor no.")
    return {
        "fleet_assumed": fold(_first("fleet_assumed", subjects, ledger) or "") in YES,
        "name": _first("plant_name", subjects, ledger) or name,
        "fleet_count": fold(_first("fleet_count", subjects, ledger) or "loop"),
        "currency": of_each("currency", subjects, ledger)[0] or ledger.recipe.fill.get("currency"),
    }


def todays_containers(subjects: Subjects, ledger: Ledger) -> Array:
    """-1 where a part has none."""
    role, known = "current_container", subjects.containers
    _check(
        role,
        subjects,
        lambda text: known.find(text) >= 0,
        lambda text: f"{quote(text)} is no container. {suggest(text, known.names)}",
    )
    found = reconcile.gather(role, _coded(role, known, subjects), subjects, ledger)
    return np.nan_to_num(found, nan=-1).astype(int)


def estimated_pairs(subjects: Subjects) -> Array:
    _check_choice("estimated", subjects, YES | NO, "is neither yes nor no.")
    flags = np.zeros(subjects.size("pair"), bool)
    for rows, column in reconcile.columns(subjects, "estimated"):
        is_yes = np.array([fold(text) in YES for text in column.ids], bool)[rows.row]
        flags[rows.pair[is_yes & (rows.pair >= 0)]] = True
    return flags
