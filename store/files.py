"""DuckDB files as files: opening, copying and replacing them so that none is ever half there.

DuckDB commits to a log beside the file, and folds the log in when it closes. If the disk is full
that fails without a word, and the file alone then lacks its latest rows.
"""

import os
import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import duckdb

from store.rows import new_id

Connection = duckdb.DuckDBPyConnection
_CONFIG: dict[str, str | bool | int | float | list[str]] = {
    "autoinstall_known_extensions": False,
    "threads": 1,
}


def connect(path: Path, read_only: bool = False) -> Connection:
    with path.open("rb") as file:
        if file.read(12)[8:] != b"DUCK":  # DuckDB would open a CSV file as a database
            raise duckdb.IOException("it is not a DuckDB file")
    return duckdb.connect(path, read_only, _CONFIG)


def create(path: Path) -> Connection:
    return duckdb.connect(path, config=_CONFIG)


def attach(db: Connection, path: Path, name: str) -> None:
    literal = str(path).replace("'", "''")  # ATTACH takes no parameter
    db.execute(f"ATTACH '{literal}' AS {name} (READ_ONLY)")


def tables(db: Connection) -> list[str]:
    sql = "SELECT table_name FROM duckdb_tables() WHERE database_name = current_database()"
    return sorted(name for (name,) in db.execute(sql).fetchall())


def log_of(path: Path) -> Path:
    return Path(f"{path.resolve()}.wal")


def fold(path: Path) -> None:
    """Afterwards the file holds everything, and has no log."""
    if log_of(path).exists():
        with closing(connect(path)) as db:
            db.execute("CHECKPOINT")
    if log_of(path).exists():
        raise OSError(f"the log of {path} could not be written into it")


def copy(source: Path, target: Path) -> dict[str, int]:
    """One whole file, which has been read back and compared. Returns its tables' lengths.

    It writes nothing beside the source.
    """
    expected = _checksums(source)
    with replacing(target) as new:
        shutil.copyfile(source, new)
        if log_of(source).exists():
            shutil.copyfile(log_of(source), log_of(new))
            fold(new)
        if _checksums(new) != expected:
            raise OSError("the copy differs from the original")
    return {table: rows for table, (rows, _) in expected.items()}


def _checksums(path: Path) -> dict[str, tuple[int, int]]:
    """Each table's length, and a sum over every value in it."""
    with closing(connect(path, read_only=True)) as db:
        return {
            table: db.table(table).set_alias("t").aggregate("count(*), sum(hash(t))").fetchall()[0]
            for table in tables(db)
        }


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """A database beside the target, which takes its place once it is whole and on the disk. It is
    in no temporary folder, for on Windows it would keep that folder's private permissions."""
    if target.exists() and not target.is_file():
        raise OSError(f"{target} is not an ordinary file")
    target = target.resolve()  # to replace a link would leave the old data where it points
    new = target.with_name(f"lfp-{new_id()}.new")
    try:
        yield new
        fold(new)
        with new.open("r+b") as file:
            os.fsync(file.fileno())
        with suppress(OSError):  # there may be none yet
            shutil.copymode(target, new)
        new.replace(target)
    finally:
        for leftover in target.parent.glob(f"{new.name}*"):
            leftover.unlink()
