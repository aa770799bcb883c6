"""Runs and groups of runs."""

import json
import os
import platform
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import lfp
from lfp.result import Result
from lfp.solve import Task
from store.database import Connection, Database, HistoryError
from store.live import Lease
from store.plants import Plants, add_instance, receipt_of
from store.records import ACTIVE, RUN_COLUMNS, Filter, Group, Run, State
from store.rows import as_json, new_id, now

_RUNS = "(SELECT runs.*, i.name AS plant FROM runs JOIN instances i ON i.digest = instance)"
_UNFINISHED = f"state IN {ACTIVE}"


def default_home() -> Path:
    import platformdirs

    chosen = os.environ.get("LFP_HOME")
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("lfp", False)


class History(Plants):
    """Every method is one transaction, and raises `HistoryError` if it cannot be made."""

    def __init__(self, home: Path | None = None) -> None:
        self.home = (home or default_home()).absolute()
        super().__init__(Database(self.home / "history.duckdb"))

    def lease(self, id: str) -> Lease:
        return Lease(self.home / "live", id)

    def _rows(self, sql: str, *parameters: Any) -> list[tuple[Any, ...]]:
        with self._settled() as db:
            return db.execute(sql, parameters).fetchall()

    @contextmanager
    def _settled(self) -> Iterator[Connection]:
        """A transaction in which work whose owner has died is already marked interrupted."""
        orphans = []
        try:
            with self.database.transaction() as db:
                unfinished = f"SELECT id FROM runs WHERE {_UNFINISHED}"
                both = f"{unfinished} UNION ALL {unfinished.replace('runs', 'groups')}"
                for (id,) in db.execute(both).fetchall():
                    if (lease := self.lease(id)).acquire():
                        orphans.append(lease)
                        _finish(db, id, "interrupted", lease.progress(), "Its process ended.")
                yield db
            while orphans:
                orphans.pop().release()
        finally:
            for lease in orphans:
                lease.release(keep_progress=True)

    # Writing runs

    def add_run(self, task: Task, result: Result, state: State = "finished", **about: Any) -> str:
        """Record a run that is over. `about` may give `name`, `started_by` and `receipt`."""
        with self.database.transaction() as db:
            _add_run(db, id := new_id(), task, state, result, **about)
        return id

    def begin_run(self, task: Task, state: State, **about: Any) -> Lease:
        """Record a run that is not. The caller holds its lease until `finish`."""
        with self._leased(new_id()) as (db, lease):
            _add_run(db, lease.id, task, state, None, **about)
        return lease

    def set_state(self, id: str, state: State) -> None:
        self._rows(f"UPDATE runs SET state = ? WHERE id = ? AND {_UNFINISHED}", state, id)

    def finish(self, lease: Lease, state: State, result: Result | None, error: str = "") -> None:
        """End a run or a group. After that only its name, tags and note can change."""
        try:
            with self.database.transaction() as db:
                _finish(db, lease.id, state, result, error)
        except HistoryError:
            if result:
                lease.save(result)  # it will be recovered as an interrupted run
            lease.release(keep_progress=True)
            raise
        lease.release()

    def annotate(self, id: str, name: str, tags: Sequence[str], note: str) -> None:
        sql = "UPDATE runs SET name = ?, tags = ?, note = ? WHERE id = ?"
        self._rows(sql, name, as_json(list(tags)), note, id)

    def delete(self, ids: Iterable[str]) -> None:
        """Delete runs, or groups with their runs. What is still at work stays."""
        with self._settled() as db:
            for id in ids:
                if db.execute(f"FROM groups WHERE id = ? AND {_UNFINISHED}", [id]).fetchall():
                    continue
                chosen = f"FROM runs WHERE $1 IN (id, group_id) AND NOT {_UNFINISHED}"
                db.execute(f"DELETE FROM results WHERE id IN (SELECT id {chosen})", [id])
                db.execute(f"DELETE {chosen}", [id])
                db.execute("DELETE FROM groups WHERE id = ?", [id])

    # Groups

    def add_race(self, name: str) -> str:
        values = new_id(), now(), name
        self._rows("INSERT INTO groups VALUES (?, ?, 'finished', 'race', ?, '', 'null')", *values)
        return values[0]

    def begin_group(self, kind: str, name: str, fingerprint: str, spec: Any) -> Lease:
        """Start a sweep or a study, or take up again the same one that was left unfinished."""
        left = "state IN ('stopped', 'interrupted', 'failed')"
        found = self._rows(f"SELECT id FROM groups WHERE fingerprint = ? AND {left}", fingerprint)
        with self._leased(*(id for (id,) in found), new_id()) as (db, lease):
            values = lease.id, now(), kind, name, fingerprint, as_json(spec)
            db.execute("INSERT OR REPLACE INTO groups VALUES (?, ?, 'running', ?, ?, ?, ?)", values)
        return lease

    def add_points(self, group: str, points: Iterable[tuple[int, Task, Result]], by: str) -> None:
        with self.database.transaction() as db:
            for position, task, result in points:
                _add_run(db, new_id(), task, "finished", result, "", by, group, position)

    def groups(self, kind: str = "", id: str = "", limit: int = 200) -> list[Group]:
        rows = self._rows(
            "SELECT id, created, state, kind, name, spec FROM groups "
            "WHERE ? IN ('', kind) AND ? IN ('', id) ORDER BY created DESC LIMIT ?",
            *(kind, id, limit),
        )
        return [Group(*row[:-1], json.loads(row[-1])) for row in rows]  # type: ignore[call-arg]

    def points(self, group: str) -> dict[int, Result]:
        rows = self._rows(
            "SELECT position, body FROM runs JOIN results USING (id) WHERE group_id = ?", group
        )
        return {position: Result.from_dict(json.loads(body)) for position, body in rows}

    # Reading runs

    def runs(
        self, which: Filter | None = None, limit: int | None = None, skip: int = 0
    ) -> list[Run]:
        """The newest first."""
        condition, parameters = (which or Filter()).sql()
        sql = f"SELECT {', '.join(RUN_COLUMNS)} FROM {_RUNS} WHERE {condition} "
        rows = self._rows(
            sql + "ORDER BY created DESC, id LIMIT ? OFFSET ?", *parameters, limit, skip
        )
        return [Run.from_row(row) for row in rows]

    def count(self, which: Filter | None = None) -> int:
        condition, parameters = (which or Filter()).sql()
        return self._rows(f"SELECT count(*) FROM {_RUNS} WHERE {condition}", *parameters)[0][0]

    def result(self, id: str) -> Result | None:
        """A run's result, or its latest progress while it lasts."""
        if progress := self.lease(id).progress():
            return progress
        sql = "SELECT body, instance, scenario FROM results JOIN runs USING (id) WHERE id = ?"
        for body, digest, scenario in self._rows(sql, id):
            found = json.loads(body)
            if found["plan"] and "warnings" not in found:  # stored before there were any
                report = lfp.check(self.instance(digest), found["plan"], json.loads(scenario))
                found["warnings"] = list(report.warnings)
            return Result.from_dict(found)
        return None

    def receipt(self, id: str) -> tuple[str, ...]:
        """How a run's plant was read, as it stood when the run began."""
        with self.database.transaction() as db:
            return receipt_of(db, "runs", "id", id)

    def task(self, run: Run) -> Task:
        """All that is needed to run it again."""
        return Task(self.instance(run.instance), run.scenario, run.settings)

    @contextmanager
    def _leased(self, *ids: str) -> Iterator[tuple[Connection, Lease]]:
        lease = None
        try:
            with self.database.transaction() as db:
                lease = next(one for one in map(self.lease, ids) if one.acquire())
                yield db, lease
        except BaseException:
            if lease:
                lease.release()
            raise


@cache
def _versions() -> str:
    libraries = {}
    for name in ("highspy", "swiglpk", "pyomo", "numpy"):
        with suppress(metadata.PackageNotFoundError):  # GLPK has no wheel for some machines
            libraries[name] = metadata.version(name)
    return as_json({"lfp": lfp.__version__, "python": platform.python_version(), **libraries})


def _add_run(
    db: Connection,
    id: str,
    task: Task,
    state: State,
    result: Result | None,
    name: str = "",
    started_by: str = "",
    group_id: str | None = None,
    position: int | None = None,
    receipt: Sequence[str] = (),
) -> None:
    values = {
        "id": id,
        "created": now(),
        "state": state,
        "instance": task.instance.digest,
        "scenario": as_json(task.scenario.to_dict()),
        "settings": as_json(task.settings.model_dump()),  # defaults too: a release may change them
        "method": task.settings.method,
        "versions": _versions(),
        "started_by": started_by,
        "group_id": group_id,
        "position": position,
        "name": name,
        "receipt": add_instance(db, task.instance, receipt),
        **_figures(result),
    }
    marks = ", ".join("?" * len(values))
    db.execute(f"INSERT INTO runs ({', '.join(values)}) VALUES ({marks})", list(values.values()))
    if result:
        db.execute("INSERT INTO results VALUES (?, ?)", [id, as_json(result.to_dict())])


def _figures(result: Result | None) -> dict[str, Any]:
    figures = {name: getattr(result, name, None) for name in ("status", "cost", "bound", "seconds")}
    return figures | {"warnings": as_json(result.warnings if result else [])}


def _finish(db: Connection, id: str, state: State, result: Result | None, error: str) -> None:
    db.execute("UPDATE groups SET state = ? WHERE id = ?", [state, id])
    changed = db.execute(
        "UPDATE runs SET state = ?, error = ?, status = ?, cost = ?, bound = ?, seconds = ?, "
        f"warnings = ? WHERE id = ? AND {_UNFINISHED}",
        [state, error, *_figures(result).values(), id],
    ).fetchall()
    if result and changed[0][0]:
        db.execute("INSERT INTO results VALUES (?, ?)", [id, as_json(result.to_dict())])
