"""The DuckDB file: opening it in turns, checking it, migrating it, copying it.

While one process has a DuckDB file open for writing, no other can even read it. So nobody keeps
it open: each operation takes a file lock, opens the file, runs one transaction and closes it.
"""

import os
import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from store import schema
from store.rows import new_id

Connection = duckdb.DuckDBPyConnection
_WAIT = 30  # seconds
_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "threads": 1,
}


class HistoryError(RuntimeError):
    """The history cannot be read or written. The message is for the user."""


class Database:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._in_process = threading.Lock()  # threads queue here, and do not poll the file

    @contextmanager
    def transaction(self) -> Iterator[Connection]:
        with self._turn(), closing(self._open()) as connection:
            connection.begin()
            yield connection
            connection.commit()

    def copy_to(self, target: Path) -> None:
        with self._turn():
            self._open().close()  # closing folds the write-ahead log into the file
            _copy(self.path, target)

    @contextmanager
    def _turn(self) -> Iterator[None]:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self._in_process, FileLock(f"{self.path}.lock").acquire(_WAIT, poll_interval=0.01):
                yield
        except Timeout:
            raise HistoryError(f"The history {self.path} stayed busy for {_WAIT} s.") from None
        except (OSError, duckdb.Error) as error:
            raise HistoryError(f"The history {self.path} cannot be used: {error}") from error

    def _open(self) -> Connection:
        if not self.path.exists():
            self._create()
        connection = self._connect()
        try:
            ((version,),) = connection.execute("SELECT version FROM schema_version").fetchall()
        except (duckdb.Error, ValueError) as error:
            connection.close()
            raise self._damaged(error) from error
        if version == len(schema.MIGRATIONS):
            return connection
        connection.close()
        if version > len(schema.MIGRATIONS):
            raise HistoryError(
                f"The history {self.path} is from a newer release of lfp, and was left untouched. "
                "Upgrade lfp, or set LFP_HOME to another folder."
            )
        _copy(self.path, self.path.with_suffix(f".v{version}-{int(time.time())}.backup"))
        _migrate(self.path, version)
        return self._open()

    def _connect(self, again: bool = True) -> Connection:
        try:
            with self.path.open("rb") as file:
                if file.read(12)[8:] != b"DUCK":
                    raise duckdb.IOException("it is not a DuckDB file")
            return duckdb.connect(self.path, config=_CONFIG)
        except (duckdb.Error, PermissionError) as error:
            if isinstance(error, duckdb.ConnectionException) or _is_held(self.path):
                raise HistoryError(
                    f"Another program has the history {self.path} open. Close it."
                ) from error
            if again:  # whoever held it may have let go just now
                return self._connect(again=False)
            raise self._damaged(error) from error

    def _damaged(self, error: Exception) -> HistoryError:
        return HistoryError(
            f"The history {self.path} is damaged or from a newer release, and was left untouched "
            f"({str(error).splitlines()[0]}). Move it away, then use `lfp restore` or start afresh."
        )

    def _create(self) -> None:
        """Build it elsewhere, so that a process killed half-way leaves no half-made history."""
        with _replacing(self.path) as new:
            _migrate(new, 0)
            log = Path(f"{self.path}.wal")
            if log.exists():  # of a history that was moved away: it must not be replayed here
                log.replace(f"{log}.{int(time.time())}.orphan")


def _is_held(path: Path) -> bool:
    """Asks the system, for DuckDB raises one error for a file that is in use and a damaged one."""
    if sys.platform == "win32":
        try:
            path.open("r+b").close()
        except PermissionError:
            if os.access(path, os.W_OK):
                return True
            raise
        return False
    import fcntl

    with path.open("r+b") as file:
        try:
            fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            return True
    return False


def _migrate(path: Path, version: int) -> None:
    with closing(duckdb.connect(path, config=_CONFIG)) as connection:
        connection.begin()
        for step in schema.MIGRATIONS[version:]:
            connection.execute(step)
        connection.execute(
            f"CREATE OR REPLACE TABLE schema_version AS SELECT {len(schema.MIGRATIONS)} AS version"
        )
        connection.commit()


def _copy(source: Path, target: Path) -> None:
    with _replacing(target) as new:
        shutil.copyfile(source, new)


@contextmanager
def _replacing(target: Path) -> Iterator[Path]:
    """A file beside the target, which takes its place once it is whole. It is in no temporary
    folder, for on Windows it would keep that folder's private permissions."""
    new = target.with_name(f"lfp-{new_id()}.new")
    try:
        yield new
        new.replace(target)
    finally:
        new.unlink(missing_ok=True)
