"""The files that a plant was read from, and the recipe that read them."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from lfp.instance import Instance
from store.plants import Plants
from store.rows import as_json, now

_SELECT = "SELECT instance, o.files, o.body FROM origins o"


@dataclass(frozen=True)
class Origin:
    """Of one version of a plant. An edit or an adoption inherits it."""

    instance: str
    ids: list[str]  # by file, as are the next two
    names: list[str]
    shapes: list[str]
    recipe: dict[str, Any]


def file_id(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def keep(
    history: Plants,
    plant: Instance,
    files: Sequence[tuple[str, bytes]],
    shapes: Sequence[str],
    recipe: Mapping[str, Any],
) -> None:
    """A file is stored once, however many versions were read from it."""
    ids = [file_id(data) for _, data in files]
    body = as_json({"names": [name for name, _ in files], "shapes": shapes, "recipe": recipe})
    with history.database.transaction() as db:
        for id, (_, data) in zip(ids, files, strict=True):
            db.execute("INSERT OR IGNORE INTO files VALUES (?, ?)", [id, data])
        db.execute(
            "INSERT OR REPLACE INTO origins VALUES (?, ?, ?, ?)", [plant.digest, now(), ids, body]
        )
        db.execute("DELETE FROM files WHERE id NOT IN (SELECT unnest(files) FROM origins)")


def of(history: Plants, digest: str) -> Origin | None:
    return next(iter(_origins(history, f"{_SELECT} WHERE instance = ?", digest)), None)


def newest(history: Plants) -> list[Origin]:
    """The last one of each name and size, the newest first: two plants may share a name."""
    return _origins(
        history,
        f"{_SELECT} JOIN instances i ON digest = instance QUALIFY row_number() OVER "
        "(PARTITION BY name, parts ORDER BY o.created DESC) = 1 ORDER BY o.created DESC",
    )


def files(history: Plants, origin: Origin) -> list[tuple[str, bytes]]:
    with history.database.transaction() as db:
        found = dict(
            db.execute("SELECT id, body FROM files WHERE id IN ?", [origin.ids]).fetchall()
        )
    return [(name, found[id]) for name, id in zip(origin.names, origin.ids, strict=True)]


def _origins(history: Plants, sql: str, *parameters: str) -> list[Origin]:
    with history.database.transaction() as db:
        rows = db.execute(sql, parameters).fetchall()
    return [Origin(instance, ids, **json.loads(body)) for instance, ids, body in rows]
