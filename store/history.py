"""Plants, scenarios, runs and groups of runs."""

import datetime
import json
import os
import platform
import secrets
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from importlib import metadata
from pathlib import Path
from typing import Any

import lfp
from lfp.instance import Instance, from_text
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.solve import Task
from store.database import Connection, Database, HistoryError
from store.live import Lease
from store.records import ACTIVE, RUN_COLUMNS, Filter, Group, Plant, Run, State

_RUNS = "(SELECT runs.*, i.name AS plant FROM runs JOIN instances i ON i.digest = instance)"
_UNFINISHED = f"state IN {ACTIVE}"


def default_home() -> Path:
    import platformdirs

    chosen = os.environ.get("LFP_HOME")
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("lfp", False)


class History:
    """Every method is one transaction, and raises `HistoryError` if it cannot be made."""

    def __init__(self, home: Path | None = None) -> None:
        self.home = (home or default_home()).absolute()
        self.database = Database(self.home / "history.duckdb")
        self.instance = lru_cache(maxsize=4)(self._instance)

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

    # Plants and scenarios

    def add_plant(self, instance: Instance) -> None:
        with self.database.transaction() as db:
            _add_instance(db, instance)

    def plants(self) -> list[Plant]:
        rows = self._rows(
            "SELECT digest, name, parts, created FROM instances ORDER BY created DESC"
        )
        return [Plant(*row) for row in rows]

    def _instance(self, digest: str) -> Instance:
        if not (rows := self._rows("SELECT body FROM instances WHERE digest = ?", digest)):
            raise HistoryError("This history does not hold that plant.")
        return from_text(rows[0][0])

    def save_scenario(self, plant: str, scenario: Scenario) -> None:
        values = plant, scenario.name, _now(), _json(scenario.to_dict())
        self._rows("INSERT OR REPLACE INTO scenarios VALUES (?, ?, ?, ?)", *values)

    def scenarios(self, plant: str) -> list[Scenario]:
        rows = self._rows("SELECT name, body FROM scenarios WHERE plant = ? ORDER BY name", plant)
        return [Scenario.from_dict(json.loads(body) | {"name": name}) for name, body in rows]

    def delete_scenario(self, plant: str, name: str) -> None:
        self._rows("DELETE FROM scenarios WHERE plant = ? AND name = ?", plant, name)

    # Writing runs

    def add_run(self, task: Task, result: Result, state: State = "finished", **about: Any) -> str:
        """Record a run that is over. `about` may give `name` and `started_by`."""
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
        self._rows(sql, name, _json(list(tags)), note, id)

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
        values = new_id(), _now(), name
        self._rows("INSERT INTO groups VALUES (?, ?, 'finished', 'race', ?, '', 'null')", *values)
        return values[0]

    def begin_group(self, kind: str, name: str, fingerprint: str, spec: Any) -> Lease:
        """Start a sweep or a study, or take up again the same one that was left unfinished."""
        left = "state IN ('stopped', 'interrupted', 'failed')"
        found = self._rows(f"SELECT id FROM groups WHERE fingerprint = ? AND {left}", fingerprint)
        with self._leased(*(id for (id,) in found), new_id()) as (db, lease):
            values = lease.id, _now(), kind, name, fingerprint, _json(spec)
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
        rows = self._rows("SELECT body FROM results WHERE id = ?", id)
        return Result.from_dict(json.loads(rows[0][0])) if rows else None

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


def new_id() -> str:
    return secrets.token_hex(6)


def _now() -> datetime.datetime:
    return datetime.datetime.now(datetime.UTC).replace(tzinfo=None)


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


@cache
def _versions() -> str:
    libraries = {name: metadata.version(name) for name in ("highspy", "swiglpk", "pyomo", "numpy")}
    return _json({"lfp": lfp.__version__, "python": platform.python_version(), **libraries})


def _add_instance(db: Connection, instance: Instance) -> None:
    if not db.execute("SELECT 1 FROM instances WHERE digest = ?", [instance.digest]).fetchall():
        values = instance.digest, instance.name, len(instance.items), _now(), instance.text
        db.execute("INSERT INTO instances VALUES (?, ?, ?, ?, ?)", values)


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
) -> None:
    _add_instance(db, task.instance)
    values = {
        "id": id,
        "created": _now(),
        "state": state,
        "instance": task.instance.digest,
        "scenario": _json(task.scenario.to_dict()),
        "settings": _json(task.settings.model_dump()),  # defaults too: a release may change them
        "method": task.settings.method,
        "versions": _versions(),
        "started_by": started_by,
        "group_id": group_id,
        "position": position,
        "name": name,
        **_figures(result),
    }
    marks = ", ".join("?" * len(values))
    db.execute(f"INSERT INTO runs ({', '.join(values)}) VALUES ({marks})", list(values.values()))
    if result:
        db.execute("INSERT INTO results VALUES (?, ?)", [id, _json(result.to_dict())])


def _figures(result: Result | None) -> dict[str, Any]:
    return {name: getattr(result, name, None) for name in ("status", "cost", "bound", "seconds")}


def _finish(db: Connection, id: str, state: State, result: Result | None, error: str) -> None:
    db.execute("UPDATE groups SET state = ? WHERE id = ?", [state, id])
    changed = db.execute(
        "UPDATE runs SET state = ?, error = ?, status = ?, cost = ?, bound = ?, seconds = ? "
        f"WHERE id = ? AND {_UNFINISHED}",
        [state, error, *_figures(result).values(), id],
    ).fetchall()
    if result and changed[0][0]:
        db.execute("INSERT INTO results VALUES (?, ?)", [id, _json(result.to_dict())])
