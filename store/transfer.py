"""Moving a whole history: to one file, and from one file into another history."""

import shutil
import tempfile
from pathlib import Path

from store.database import Database, HistoryError
from store.history import History


def backup(history: History, target: Path) -> None:
    if target.resolve() == history.database.path.resolve():
        raise HistoryError("That is the history itself. Choose another file for the backup.")
    history.count()  # settles the runs whose owners have died, with their progress
    history.database.copy_to(target)


def restore(history: History, source: Path) -> int:
    """Add a backup's contents, keeping all that is there. Returns the number of runs added."""
    before = history.count()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copyfile(source, Path(folder, "backup.duckdb")))
        try:
            with Database(copy).transaction():  # checks it and migrates it
                pass
        except HistoryError:
            raise HistoryError(
                f"{source} is no backup that this release can read: it is damaged, of another "
                "kind, or from a newer release. Nothing was changed."
            ) from None
        with history.database.transaction() as db:
            literal = str(copy).replace("'", "''")  # ATTACH takes no parameter
            db.execute(f"ATTACH '{literal}' AS old (READ_ONLY)")
            db.execute(
                "INSERT OR IGNORE INTO scenarios "
                "SELECT plant, name || ' (restored ' || left(md5(o.body), 4) || ')', o.created, "
                "o.body FROM old.scenarios o JOIN scenarios n USING (plant, name) "
                "WHERE o.body <> n.body"
            )
            own = "database_name = current_database() AND table_name <> 'schema_version'"
            for (table,) in db.execute(
                f"SELECT table_name FROM duckdb_tables() WHERE {own}"
            ).fetchall():
                db.execute(f"INSERT OR IGNORE INTO {table} FROM old.{table}")
    return history.count() - before
