"""Deleting a plant: every version of one name, and all that is kept with them."""

import json
import mmap
import re
import time
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb

from lfp.errors import InputError, quote, suggest
from store import files, transfer
from store.database import Connection, HistoryError, Unwritable
from store.history import History
from store.records import ACTIVE, Plant
from store.rows import as_json

_PATIENCE = 30  # seconds for the plant's runs to stop
_GONE = "a deleted plant"
_VERSIONS = "SELECT digest FROM {old}instances WHERE name IN $names"
_RUNS = f"SELECT id FROM {{old}}runs WHERE instance IN ({_VERSIONS})"
_KEPT_RUNS = f"{{old}}runs WHERE instance NOT IN ({_VERSIONS})"
# The rows of each table that go. A table that is missing here makes a deletion fail.
_GOES = {
    "instances": "name IN $names",
    "runs": f"instance IN ({_VERSIONS})",
    "results": f"id IN ({_RUNS})",
    "scenarios": "plant IN $names",
    "recipes": "plant IN $names",
    "adoptions": f"instance IN ({_VERSIONS})",
    "origins": f"instance IN ({_VERSIONS})",
    # Two plants may have been read from one file, or alike: they then share it, or a receipt.
    "files": f"""id NOT IN (
        SELECT unnest(files) FROM {{old}}origins WHERE instance NOT IN ({_VERSIONS}))""",
    "receipts": f"""id NOT IN (
        SELECT receipt FROM {{old}}instances WHERE name NOT IN $names AND receipt NOTNULL
        UNION SELECT receipt FROM {_KEPT_RUNS} AND receipt NOTNULL)""",
    # A study of other plants too stays. A group with no run yet has only its name to go by.
    "groups": f"""id NOT IN (SELECT group_id FROM {_KEPT_RUNS} AND group_id NOTNULL) AND (
        id IN (SELECT group_id FROM {{old}}runs WHERE group_id NOTNULL)
        OR EXISTS (FROM unnest($names) n(plant) WHERE starts_with(name, plant || ': ')))""",
}


@dataclass(frozen=True)
class Backups:
    """`unseen` were saved by `backup`, and are not there now: moved, deleted, or unplugged."""

    holding: tuple[Path, ...]
    unseen: tuple[Path, ...]


@dataclass(frozen=True)
class Deletion:
    """What deleting these names takes away."""

    names: tuple[str, ...]
    versions: tuple[Plant, ...]  # the newest first
    rows: dict[str, int]  # by table
    runs: frozenset[str]
    at_work: tuple[str, ...]  # runs and groups, which are stopped first
    alike: tuple[str, ...]  # other names that share most of its parts, and stay
    backups: Backups


def preview(history: History, names: Sequence[str]) -> Deletion:
    """Changes nothing."""
    names, plants = tuple(dict.fromkeys(names)), history.plants()
    known = dict.fromkeys(plant.name for plant in plants)
    for name in names:
        if name not in known:
            hint = f" {suggest(name, known)}" if known else ""
            raise InputError(f"The history has no plant {quote(name)}.{hint}")
    history.count()  # settles the runs whose owners have died
    given = {"names": list(names)}
    with history.database.transaction() as db:
        rows = {
            table: _column(db, f"SELECT count(*) FROM {table} WHERE {goes}", given)[0]
            for table, goes in _GOES.items()
        }
        runs, at_work = frozenset(_column(db, _RUNS, given)), _at_work(db, given)
    versions = tuple(plant for plant in plants if plant.name in names)
    newest = {plant.name: plant.digest for plant in reversed(versions)}.values()
    near = (one.name for digest in newest for one in history.alike(history.outline(digest)))
    alike = tuple(name for name in dict.fromkeys(near) if name not in names)
    return Deletion(names, versions, rows, runs, at_work, alike, _backups(history, names))


def delete(history: History, names: Sequence[str]) -> Deletion:
    """All or nothing. The file is written anew, so that none of the plant's bytes stay in it."""
    doomed, deadline = preview(history, names), time.monotonic() + _PATIENCE
    leases = [history.lease(id) for id in doomed.at_work]
    for lease in leases:
        lease.ask_to_stop()
    while any(lease.is_held for lease in leases) and time.monotonic() < deadline:
        time.sleep(0.1)
    if leases:
        doomed = preview(history, names)
    try:
        _rewrite_without(history, doomed.names)
    except Unwritable as error:
        words = f"Nothing was deleted: that needs room to write the history anew. {error}"
        raise HistoryError(words) from error
    history.forget_reads()
    return doomed


def _rewrite_without(history: History, names: Sequence[str]) -> None:
    given = {"names": list(names)}
    with history.database.rewriting() as db:
        if _at_work(db, given, "old."):
            raise HistoryError("A run of this plant is still at work, so nothing was deleted.")
        for table in set(files.tables(db)) - {"schema_version"}:
            kept = f"FROM old.{table} WHERE NOT ({_GOES[table]})".format(old="old.")
            db.execute(f"INSERT INTO {table} {kept}", given)
        for name in names:
            _forget_name(db, name)


def _column(db: Connection, sql: str, given: dict[str, list[str]], old: str = "") -> list[Any]:
    return [value for (value,) in db.execute(sql.format(old=old), given).fetchall()]


def _at_work(db: Connection, given: dict[str, list[str]], old: str = "") -> tuple[str, ...]:
    groups = f"id IN (SELECT group_id FROM {{old}}runs WHERE {_GOES['runs']}) OR {_GOES['groups']}"
    sql = (
        f"SELECT id FROM {{old}}runs WHERE state IN {ACTIVE} AND {_GOES['runs']} "
        f"UNION SELECT id FROM {{old}}groups WHERE state IN {ACTIVE} AND ({groups})"
    )
    return tuple(_column(db, sql, given, old))


def _forget_name(db: Connection, name: str) -> None:
    """Where what stays speaks of it: a borrowed recipe, a carried adoption, a study."""
    db.execute(
        "UPDATE adoptions SET plant = (SELECT name FROM instances WHERE digest = instance) "
        "WHERE plant = ?",
        [name],
    )
    said = as_json(f" for {quote(name)} on ")[1:-1]
    db.execute(
        "UPDATE receipts SET body = replace(body, $1, $2) WHERE contains(body, $1)",
        [said, f" for {_GONE} on "],
    )
    for id, spec in db.execute("SELECT id, spec FROM groups WHERE kind = 'study'").fetchall():
        entries = json.loads(spec)
        for entry in entries:
            if re.fullmatch(rf"{re.escape(name)}( \([0-9a-f]{{6}}\))?", entry["instance"]):
                entry["instance"] = _GONE
        db.execute("UPDATE groups SET spec = ? WHERE id = ?", [as_json(entries), id])


def _backups(history: History, names: Sequence[str]) -> Backups:
    holding, unseen = [], []
    for path in transfer.known_backups(history):
        try:
            holding += [path] if _holds(path, names) else []
        except OSError:
            unseen.append(path)
    return Backups(tuple(holding), tuple(unseen))


def _holds(path: Path, names: Sequence[str]) -> bool:
    with suppress(duckdb.Error), closing(files.connect(path, read_only=True)) as db:
        return bool(db.execute("FROM instances WHERE name IN ? LIMIT 1", [list(names)]).fetchall())
    if not path.stat().st_size:
        return False
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        return any(data.find(name.encode()) >= 0 for name in names)  # a log, or a damaged copy
