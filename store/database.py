"""The DuckDB file: opening it in turns, checking it, migrating it, copying it.

While one process has a DuckDB file open for writing, no other can even read it. So nobody keeps
it open: each operation takes a file lock, opens the file, runs one transaction and closes it.
"""

import shutil
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from store import schema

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
        try:
            with self.path.open("rb") as file:
                if file.read(12)[8:] != b"DUCK":
                    raise duckdb.IOException("it is not a DuckDB file")
            connection = duckdb.connect(self.path, config=_CONFIG)
        except duckdb.Error as error:
            raise self._unusable(error) from error
        try:
            ((version,),) = connection.execute("SELECT version FROM schema_version").fetchall()
        except (duckdb.Error, ValueError) as error:
            connection.close()
            raise self._unusable(error) from error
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

    def _unusable(self, error: Exception) -> HistoryError:
        if "lock" in str(error).lower().replace("block", ""):
            return HistoryError(f"Another program has the history {self.path} open. Close it.")
        return HistoryError(
            f"The history {self.path} is damaged or from a newer release, and was left untouched "
            f"({str(error).splitlines()[0]}). Move it away, then use `lfp restore` or start afresh."
        )

    def _create(self) -> None:
        """Build it elsewhere, so that a process killed half-way leaves no half-made history."""
        with tempfile.TemporaryDirectory(dir=self.path.parent) as folder:
            _migrate(new := Path(folder, "new.duckdb"), 0)
            log = Path(f"{self.path}.wal")
            if log.exists():  # of a history that was moved away: it must not be replayed here
                log.replace(f"{log}.{int(time.time())}.orphan")
            new.replace(self.path)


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
    with tempfile.TemporaryDirectory(dir=target.parent) as folder:
        Path(shutil.copyfile(source, Path(folder, "copy"))).replace(target)
