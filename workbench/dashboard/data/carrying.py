"""What belongs to a plant, and so carries over from its last version to a new reading."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from lfp import Instance, io, limits
from lfp.errors import listing
from lfp.instance import Container
from lfp.io.roles import ROLES
from workbench import wording
from workbench.dashboard.data import edits, year
from workbench.dashboard.data.earlier import Earlier


def names_the_plant(reading: io.Reading) -> bool:
    """Otherwise it goes by its file's name. A reading with no columns is of JSON."""
    roles = {column.role for column in reading.columns}
    return not roles or "plant_name" in {*roles, *reading.recipe.fill}


@dataclass(frozen=True)
class Carrying:
    """`answered` are the roles for which one figure was given in this upload."""

    earlier: Earlier
    source: io.Source
    reading: io.Reading
    answered: Collection[str]

    def plant(self, keeps_edits: bool, keeps_fleet: bool) -> tuple[Instance, list[str], str]:
        """With the receipt's notes on the edits, and that on the fleet."""
        last, plant, on_fleet = self.earlier.plant, self.reading.instance, ""
        worked_out, own = self._worked_out(), self.earlier.edits if keeps_edits else []
        if self.earlier.origin and not names_the_plant(self.reading):
            own = [edit for edit in own if edit.path != ("name",)]
            plant = plant.replace(name=last.name)
        is_alike = year.length(last.periods) == year.length(plant.periods)
        is_assumed = last.periods_per_year == (year.likely(last.periods) or [0])[0]
        if is_assumed or not is_alike:
            own = [
                edit for edit in own if edit.role != "periods_per_year" or (edit.was and is_alike)
            ]
        if is_assumed and is_alike and not plant.periods_per_year:
            plant = plant.replace(periods_per_year=last.periods_per_year)
        fleets = {("containers", kind, "fleet") for kind in worked_out}
        own = [edit for edit in own if edit.path not in fleets]
        if worked_out and keeps_fleet and not self._answers_change_the_fleet():
            plant, on_fleet = _with_fleet_of(last, plant, worked_out)
        elif worked_out:
            own = [edit for edit in own if edit.path != ("fleet_assumed",)]
        plant, notes = edits.lay_over(plant, own, self._given(), plant.periods == last.periods)
        return plant, notes, on_fleet

    def _given(self) -> set[str]:
        """The roles that a new file has a column for, or that were just answered for."""
        files = self.source.files
        if not self.reading.columns:  # JSON has a place for everything
            return {*ROLES} if self.earlier.lacks(files[0][1]) else set()
        is_new = [self.earlier.lacks(data) for _, data in files]
        new = {s.name for s in self.source.sheets(self.reading.recipe) if is_new[s.file]}
        return {
            *self.answered,
            *(c.role for c in self.reading.columns if c.role and c.sheet in new),
        }

    def _worked_out(self) -> set[str]:
        """The types whose fleet the reading took to be what today's containers need."""
        recipe, plant = self.reading.recipe, self.reading.instance
        told = recipe.fill.get("fleet")
        if "needed" not in (told.values() if isinstance(told, dict) else [told]):
            return set()
        if told == "needed" and all(column.role != "fleet" for column in self.reading.columns):
            return set(plant.type_index)
        mark = limits.LARGEST  # shows where neither a cell nor a typed figure gives the fleet
        each = {k: mark for k, v in told.items() if v == "needed"} if isinstance(told, dict) else {}
        marked = self.source.read(recipe.merged({"fill": {"fleet": each or mark}})).instance
        return {kind.id for kind in marked.containers if kind.fleet == mark}

    def _answers_change_the_fleet(self) -> bool:
        """As a longer round trip does. A fleet that was typed gives way only to another fleet."""
        if "fleet" in self.answered:
            return True
        if not self.earlier.origin or not self.earlier.plant.fleet_assumed:
            return False
        was = self.earlier.recipe_for(self.source)
        if was.lasting("") == self.reading.recipe.lasting(""):
            return False
        before = self.source.read(was).plant
        fleets = {kind.id: kind.fleet for kind in before.containers} if before else {}
        return any(fleets.get(k.id, k.fleet) != k.fleet for k in self.reading.instance.containers)


def _with_fleet_of(last: Instance, plant: Instance, types: set[str]) -> tuple[Instance, str]:
    """A type that the new files do not name is still owned, and may be needed again."""

    def lasting(kind: Container, key: str) -> object:
        value = getattr(kind, key)
        return max(value) if isinstance(value, tuple) and last.periods != plant.periods else value

    owned = {kind.id: lasting(kind, "fleet") for kind in last.containers if kind.id in types}
    kinds = [kind.replace(fleet=owned.get(kind.id, kind.fleet)) for kind in plant.containers]
    short = [
        new.id
        for new, needed in zip(kinds, plant.containers, strict=True)
        if np.any(np.less(new.fleet, needed.fleet))
    ]
    idle = [
        kind.replace(fleet=lasting(kind, "fleet"), trip_cost=lasting(kind, "trip_cost"))
        for kind in last.containers
        if kind.id not in plant.type_index and last.fleet_assumed
    ]
    notes = ["Kept the last version's fleet."] * (kinds != list(plant.containers))
    if short:
        more = f"{wording.count(len(short), 'type')} ({listing(short, 3)})"
        notes.append(f"Worked out from this demand, it would have more of {more}.")
    if idle:
        notes.append(f"Kept {wording.count(len(idle), 'container type')} that no part now uses.")
    return plant.replace(containers=[*kinds, *idle]), " ".join(notes)
