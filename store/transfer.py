"""Moving a whole history: to one file, and from one file into another history."""

import json
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from store import files
from store.database import Database, HistoryError, Unwritable
from store.history import History
from store.records import ACTIVE

_LIST = "backups.jsonl"  # where backups were saved, so that a deletion can name them


def backup(history: History, target: Path) -> int:
    """Returns the number of runs in the copy, once it has been read back and compared."""
    place = target.parent.resolve() / target.name
    if target.resolve() in {path.resolve() for path in _own_files(history)}:
        raise HistoryError("That file is the history's own. Choose another for the backup.")
    with suppress(Unwritable):
        history.count()  # settles the runs whose owners have died, with their progress
    runs = history.database.copy_to(target).get("runs", 0)
    with suppress(OSError), (history.home / _LIST).open("a", encoding="ascii") as listed:
        print(json.dumps(str(place)), file=listed)
    return runs


def known_backups(history: History) -> list[Path]:
    """Those that `backup` has saved, and every other file in the history's folder: an upgrade
    leaves a copy there, and so may a user, or a process that was killed."""
    found = []
    with suppress(OSError):
        for line in (history.home / _LIST).read_text("ascii", "replace").splitlines():
            with suppress(ValueError, TypeError):  # a line that a full disk cut short
                found.append(Path(json.loads(line)))
    own = {path.name for path in _own_files(history)}
    beside = sorted(history.home.resolve().glob("*"))
    found += [path for path in beside if path.is_file() and path.name not in own]
    return list(dict.fromkeys(found))


def _own_files(history: History) -> tuple[Path, ...]:
    path = history.database.path
    return path, files.log_of(path), Path(f"{path}.lock"), history.home / _LIST


@contextmanager
def readable(history: History) -> Iterator[History]:
    """The history; or, where it cannot be written, a throw-away copy that reads the same."""
    with ExitStack() as stack:
        try:
            history.count()
        except Unwritable:
            copy = History(Path(stack.enter_context(tempfile.TemporaryDirectory())))
            history.database.copy_to(copy.database.path)
            with copy.database.transaction() as db:
                unfinished = db.execute(f"SELECT id FROM runs WHERE state IN {ACTIVE}").fetchall()
            for (id,) in unfinished:
                real, lease = history.lease(id), copy.lease(id)
                lease.acquire()
                if progress := real.progress():
                    lease.save(progress)
                if real.is_held:
                    stack.callback(lease.release)
                else:
                    lease.release(keep_progress=True)
            history = copy
        yield history


def restore(history: History, source: Path) -> int:
    """Add a backup's contents, keeping all that is there. Returns the number of runs added."""
    before = history.count()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copyfile(source, Path(folder, "backup.duckdb")))
        if files.log_of(source).exists():  # a history's own file, not a backup
            shutil.copyfile(files.log_of(source), files.log_of(copy))
        try:
            with Database(copy).transaction():  # checks it and migrates it
                pass
        except Unwritable:
            raise
        except HistoryError:
            raise HistoryError(
                f"{source} is no backup that this release can read: it is damaged, of another "
                "kind, or from a newer release. Nothing was changed."
            ) from None
        with history.database.transaction() as db:
            files.attach(db, copy, "old")
            db.execute(
                "INSERT OR IGNORE INTO scenarios "
                "SELECT plant, name || ' (restored ' || left(md5(o.body), 4) || ')', o.created, "
                "o.body FROM old.scenarios o JOIN scenarios n USING (plant, name) "
                "WHERE o.body <> n.body"
            )
            for table in set(files.tables(db)) - {"schema_version"}:
                db.execute(f"INSERT OR IGNORE INTO {table} FROM old.{table}")
    return history.count() - before
