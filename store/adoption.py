"""Adopted containers, and how they carry over to a later export of the same plant.

An export goes on naming a part's old container until someone updates the plant's own system. So
an adoption keeps, for each part that it moved, the containers that the part has left.
"""

import datetime
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from lfp.errors import listing, quote
from lfp.instance import Instance, Item, Packaging

_LEFT_ALONE = {
    "third": "the file names yet another container for them",
    "gone": "the file no longer lets them use the adopted container",
}


@dataclass(frozen=True)
class Move:
    was: tuple[str, ...]
    now: str
    estimate: Packaging | None = None  # of the new pair, which no export will list

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"estimate": self.estimate and self.estimate.to_dict()}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        estimate = Packaging.from_dict(data["estimate"]) if data["estimate"] else None
        return cls(tuple(data["was"]), data["now"], estimate)


@dataclass(frozen=True)
class Carried:
    plant: Instance
    moved: int
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Adoption:
    """All that has been adopted for a plant so far. `plant` is its name at the last time."""

    plant: str
    adopted: datetime.datetime
    moves: Mapping[str, Move]

    def after(self, before: Instance, after: Instance, only_known: bool = False) -> Self:
        """With the moves from one version to the next."""
        moves, left = dict(self.moves), {item.id: item.current_container for item in before.items}
        for item in after.items:
            old, now = left.get(item.id), item.current_container
            if now == old or (only_known and item.id not in moves):
                continue
            known = moves.pop(item.id, None)
            if now:
                was = {old, *((*known.was, known.now) if known else ())} - {now}
                pair = item.packaging.get(now)
                estimate = pair if pair and pair.estimated else None
                moves[item.id] = Move(tuple(sorted(filter(None, was))), now, estimate)
        return replace(self, moves=moves)

    def carry_to(self, plant: Instance) -> Carried:
        """Where the file knows something newer than the adoption, the file wins."""
        items, fates = [], defaultdict[str, list[str]](list)
        for item in plant.items:
            fate, item = self._carry(item, plant.type_index)
            fates[fate].append(quote(item.id))
            items.append(item)
        notes = [
            f"The adoption was not carried over to {listing(fates[fate], 3)}: {why}."
            for fate, why in _LEFT_ALONE.items()
            if fates[fate]
        ]
        if moved := len(fates["moved"]):
            notes.insert(
                0,
                f"{moved:,} {'part keeps' if moved == 1 else 'parts keep'} the container adopted "
                f"for {quote(self.plant)} on {self.adopted:%Y-%m-%d}, in place of the file's.",
            )
        return Carried(plant.replace(items=items) if moved else plant, moved, tuple(notes))

    def _carry(self, item: Item, types: Collection[str]) -> tuple[str, Item]:
        move = self.moves.get(item.id)
        if not move or item.current_container == move.now:
            return "", item
        if item.current_container and item.current_container not in move.was:
            return "third", item
        if move.now in item.packaging:
            return "moved", item.replace(current_container=move.now)
        if move.estimate and move.now in types:
            packaging = {**item.packaging, move.now: move.estimate}
            return "moved", item.replace(current_container=move.now, packaging=packaging)
        return "gone", item


def same_plant(parts: Collection[str], other: Instance) -> bool:
    """Whether they share most of their parts. Names cannot tell: a file's changes every week, and
    the sister plants of one company export the same columns."""
    shared = sum(part in other.part_index for part in parts)
    return 2 * shared > max(len(parts), len(other.items))
