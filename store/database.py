"""The DuckDB file: opening it in turns, checking it, migrating it, copying it.

While one process has a DuckDB file open for writing, no other can even read it. So nobody keeps
it open: each operation takes a file lock, opens the file, runs one transaction and closes it.
"""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from store import files, locks, schema

Connection = files.Connection
_WAIT = 30  # seconds


class HistoryError(RuntimeError):
    """The history cannot be read or written. The message is for the user."""


class Unwritable(HistoryError):
    """The system refused, as on a full or read-only disk. The history may still be readable."""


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

    @contextmanager
    def rewriting(self) -> Iterator[Connection]:
        """A transaction in an empty history, which then takes this one's place. This one is
        attached as `old`. Only so do rows leave the file: DELETE merely marks them."""
        with self._turn():
            self._open().close()
            files.fold(self.path)
            with files.replacing(self.path) as new, closing(files.create(new)) as db:
                _migrate(db, 0)
                files.attach(db, self.path, "old")
                db.begin()
                yield db
                db.commit()

    def copy_to(self, target: Path) -> dict[str, int]:
        """A verified copy, even from a full or read-only folder. Returns its tables' lengths."""
        with self._turn(only_to_read=True):
            if self.path.exists():
                self._connect(read_only=True).close()
            try:
                if not self.path.exists():
                    Database(target)._create()
                    return {}
                return files.copy(self.path, target)
            except (OSError, duckdb.Error) as error:
                why = getattr(error, "strerror", None) or str(error).splitlines()[0]
                raise HistoryError(
                    f"The history could not be copied to {target}, which was left as it was. "
                    f"Is that disk full or read-only? ({why})"
                ) from error

    @contextmanager
    def _turn(self, only_to_read: bool = False) -> Iterator[None]:
        lock = Path(f"{self.path}.lock")
        try:
            with self._in_process, ExitStack() as held:
                try:
                    self.path.parent.mkdir(parents=True, exist_ok=True)
                    held.enter_context(FileLock(lock).acquire(_WAIT, poll_interval=0.01))
                except OSError as error:
                    if isinstance(error, Timeout) or not only_to_read:
                        raise
                    held.enter_context(locks.shared(lock, wait=True))
                yield
        except Timeout:
            raise HistoryError(f"The history {self.path} stayed busy for {_WAIT} s.") from None
        except (OSError, duckdb.Error) as error:
            raise Unwritable(f"The history {self.path} cannot be used: {error}") from error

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
        files.copy(self.path, self.path.with_suffix(f".v{version}-{int(time.time())}.backup"))
        with closing(self._connect()) as connection:
            _migrate(connection, version)
        return self._open()

    def _connect(self, read_only: bool = False, again: bool = True) -> Connection:
        try:
            return files.connect(self.path, read_only)
        except (duckdb.Error, PermissionError) as error:
            if isinstance(error, duckdb.ConnectionException) or _is_held(self.path):
                raise HistoryError(
                    f"Another program has the history {self.path} open. Close it."
                ) from error
            if again:  # whoever held it may have let go just now
                return self._connect(read_only, again=False)
            raise self._damaged(error) from error

    def _damaged(self, error: Exception) -> HistoryError:
        return HistoryError(
            f"The history {self.path} is damaged or from a newer release, and was left untouched "
            f"({str(error).splitlines()[0]}). Move it away, then use `lfp restore` or start afresh."
        )

    def _create(self) -> None:
        """Build it elsewhere, so that a process killed half-way leaves no half-made history."""
        with files.replacing(self.path) as new, closing(files.create(new)) as connection:
            _migrate(connection, 0)
            log = files.log_of(self.path)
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


def _migrate(connection: Connection, version: int) -> None:
    connection.begin()
    for step in schema.MIGRATIONS[version:]:
        connection.execute(step)
    connection.execute(
        f"CREATE OR REPLACE TABLE schema_version AS SELECT {len(schema.MIGRATIONS)} AS version"
    )
    connection.commit()
