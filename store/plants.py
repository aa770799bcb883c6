"""The plants, and what is kept with them: scenarios, receipts, recipes and adoptions."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from lfp.instance import Instance, from_text
from lfp.scenario import Scenario
from store.adoption import Adoption, Move, same_plant
from store.database import Connection, Database, HistoryError
from store.outline import Outline
from store.records import Plant, SavedRecipe
from store.rows import as_json, new_id, now

_ABSENT = "This history does not hold that plant."
_ADOPTED = "Then a plan's containers were adopted as the current ones."
_EDITED = "Then it was edited, so the figures above may have changed."


class Plants:
    """The half of the history that knows nothing of runs."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self.instance = lru_cache(maxsize=4)(self._instance)
        self._outlines: dict[str, Outline] = {}  # by digest

    def _query(self, sql: str, *parameters: Any) -> list[tuple[Any, ...]]:
        with self.database.transaction() as db:
            return db.execute(sql, parameters).fetchall()

    def add_plant(
        self, instance: Instance, receipt: Sequence[str] = (), adoption: Adoption | None = None
    ) -> None:
        """Its runs from now on keep this `receipt`. `adoption` is one that was carried over."""
        with self.database.transaction() as db:
            add_instance(db, instance, receipt)
            if adoption:
                _add_adoption(db, instance, adoption)

    def plants(self) -> list[Plant]:
        sql = "SELECT digest, name, parts, created FROM instances ORDER BY created DESC"
        return [Plant(*row) for row in self._query(sql)]

    def _instance(self, digest: str) -> Instance:
        if not (rows := self._query("SELECT body FROM instances WHERE digest = ?", digest)):
            raise HistoryError(_ABSENT)
        return from_text(rows[0][0])

    def outline(self, plant: Instance | str) -> Outline:
        """Of a plant, or of a stored one by its digest."""
        if not isinstance(plant, str):
            return self._outlines.get(plant.digest) or Outline.of(plant.text)
        self.read_outlines([plant])
        if not (known := self._outlines.get(plant)):
            raise HistoryError(_ABSENT)
        return known

    def read_outlines(self, digests: Iterable[str]) -> None:
        """Ahead of `outline`, so that many take one transaction."""
        if unread := list(set(digests) - self._outlines.keys()):
            with self.database.transaction() as db:
                found = db.execute("SELECT digest, body FROM instances WHERE digest IN ?", [unread])
                for digest, body in iter(found.fetchone, None):
                    self._outlines[digest] = Outline.of(body)

    def alike(self, plant: Outline) -> list[Plant]:
        """The stored plants that share most of their parts with this one, whatever their names:
        its versions, and other weeks' exports. The newest first."""
        size = len(plant.parts)
        near = [one for one in self.plants() if size / 2 < one.parts < 2 * size]
        self.read_outlines(one.digest for one in near)
        return [one for one in near if plant.shares_parts_with(self.outline(one.digest))]

    def forget_reads(self) -> None:
        self.instance.cache_clear()
        self._outlines.clear()

    def plant_receipt(self, digest: str) -> tuple[str, ...]:
        with self.database.transaction() as db:
            return receipt_of(db, "instances", "digest", digest)

    # Versions

    def add_edit(self, before: Instance, after: Instance) -> None:
        """A new version, which inherits the receipt and what was adopted."""
        with self.database.transaction() as db:
            _add_version(db, before, after, _EDITED)
            if known := _adoption(db, before.digest):
                _add_adoption(db, after, known.after(before, after, only_known=True))

    def adopt(self, before: Instance, after: Instance) -> None:
        """A new version, whose current containers will carry over to later exports."""
        with self.database.transaction() as db:
            _add_version(db, before, after, _ADOPTED)
            known = _adoption(db, before.digest)
            so_far = Adoption(after.name, now(), known.moves if known else {})
            _add_adoption(db, after, so_far.after(before, after))

    def adoption(self, digest: str) -> Adoption | None:
        """What was adopted in this version, or carried over to it."""
        with self.database.transaction() as db:
            return _adoption(db, digest)

    def adoption_for(self, export: Instance) -> Adoption | None:
        """The latest adoption for the plant that this is an export of."""
        with self.database.transaction() as db:
            found = db.execute("SELECT instance, parts FROM adoptions ORDER BY created DESC")
            for digest, parts in iter(found.fetchone, None):
                if same_plant(json.loads(parts), export):
                    return _adoption(db, digest)
        return None

    # Recipes

    def save_recipe(self, shape: str, body: Mapping[str, Any], plant: Instance) -> None:
        """It takes the place of this plant's recipe for this shape, and of no other plant's."""
        with self.database.transaction() as db:
            own = (one.id for one in _recipes(db, shape) if same_plant(one.parts, plant))
            parts = as_json(list(plant.part_index))
            values = next(own, new_id()), now(), shape, plant.name, parts, as_json(body)
            db.execute("INSERT OR REPLACE INTO recipes VALUES (?, ?, ?, ?, ?, ?)", values)

    def recipes(self, shape: str | None = None) -> list[SavedRecipe]:
        """Those for files of this shape, or all. The newest first."""
        with self.database.transaction() as db:
            return _recipes(db, shape)

    def delete_recipe(self, id: str) -> None:
        self._query("DELETE FROM recipes WHERE id = ?", id)

    # Scenarios

    def save_scenario(self, plant: str, scenario: Scenario) -> None:
        values = plant, scenario.name, now(), as_json(scenario.to_dict())
        self._query("INSERT OR REPLACE INTO scenarios VALUES (?, ?, ?, ?)", *values)

    def scenarios(self, plant: str) -> list[Scenario]:
        rows = self._query("SELECT name, body FROM scenarios WHERE plant = ? ORDER BY name", plant)
        return [Scenario.from_dict(json.loads(body) | {"name": name}) for name, body in rows]

    def delete_scenario(self, plant: str, name: str) -> None:
        self._query("DELETE FROM scenarios WHERE plant = ? AND name = ?", plant, name)


def add_instance(db: Connection, instance: Instance, receipt: Sequence[str] = ()) -> str | None:
    """Returns the id of the plant's receipt: this one, or else the one that it had."""
    known = db.execute("SELECT receipt FROM instances WHERE digest = ?", [instance.digest])
    found = known.fetchall()
    id = had = found[0][0] if found else None
    if receipt:
        body = as_json(list(receipt))
        if (id := hashlib.sha256(body.encode()).hexdigest()) != had:
            db.execute("INSERT OR IGNORE INTO receipts VALUES (?, ?)", [id, body])
    if not found:
        values = instance.digest, instance.name, len(instance.items), now(), instance.text, id
        db.execute("INSERT INTO instances VALUES (?, ?, ?, ?, ?, ?)", values)
    elif id != had:
        db.execute("UPDATE instances SET receipt = ? WHERE digest = ?", [id, instance.digest])
    return id


def receipt_of(db: Connection, table: str, key: str, value: str) -> tuple[str, ...]:
    sql = f"SELECT body FROM receipts WHERE id = (SELECT receipt FROM {table} WHERE {key} = ?)"
    return tuple(
        line for (body,) in db.execute(sql, [value]).fetchall() for line in json.loads(body)
    )


def _add_version(db: Connection, before: Instance, after: Instance, how: str) -> None:
    lines = receipt_of(db, "instances", "digest", before.digest)
    add_instance(db, after, list(dict.fromkeys((*lines, how))) if lines else ())
    db.execute(
        "INSERT OR REPLACE INTO origins SELECT ?, ?, files, body FROM origins WHERE instance = ?",
        [after.digest, now(), before.digest],
    )


def _adoption(db: Connection, digest: str) -> Adoption | None:
    sql = "SELECT plant, adopted, moves FROM adoptions WHERE instance = ?"
    for plant, adopted, moves in db.execute(sql, [digest]).fetchall():
        parsed = {part: Move.from_dict(move) for part, move in json.loads(moves).items()}
        return Adoption(plant, adopted, parsed)
    return None


def _add_adoption(db: Connection, instance: Instance, adoption: Adoption) -> None:
    moves = as_json({part: move.to_dict() for part, move in adoption.moves.items()})
    parts = as_json(list(instance.part_index))
    values = instance.digest, now(), adoption.plant, adoption.adopted, parts, moves
    db.execute("INSERT OR REPLACE INTO adoptions VALUES (?, ?, ?, ?, ?, ?)", values)


def _recipes(db: Connection, shape: str | None) -> list[SavedRecipe]:
    rows = db.execute(
        "SELECT id, saved, plant, parts, body FROM recipes "
        "WHERE shape = coalesce(?, shape) ORDER BY saved DESC",
        [shape],
    ).fetchall()
    return [
        SavedRecipe(id, saved, plant, json.loads(parts), json.loads(body))
        for id, saved, plant, parts, body in rows
    ]
