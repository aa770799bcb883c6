"""Uploaded files on their way to a plant: the answers so far, and what they make of them."""

import secrets
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Self

from lfp import InputError, Instance, io
from lfp.errors import quote
from lfp.io.source import File
from store import History, HistoryError, origins
from store.adoption import Adoption, Carried, same_plant
from workbench import differences, recipes
from workbench.dashboard.data import earlier, year
from workbench.dashboard.data.carrying import Carrying, names_the_plant
from workbench.dashboard.data.earlier import Earlier
from workbench.dashboard.data.steps import Step, recipe_of, steps_of

COUNT_ALL = replace(
    Step.setting("fill", "fleet_count", "all"), about="Containers counted, by default"
)


class Upload:
    """Raises `InputError` for a file that cannot be decoded. After that, no answer is ever lost:
    one that cannot be used changes nothing, and `refused` says why.

    `follows` is the version whose answers, and perhaps some of whose files, it starts from.
    `given` are the files that the user has just chosen.
    """

    def __init__(
        self,
        source: io.Source,
        history: History,
        follows: Earlier | None = None,
        given: Sequence[File] | None = None,
    ) -> None:
        self.id, self.source, self.history = secrets.token_hex(12), source, history
        self.follows, self.given = follows, source.files if given is None else list(given)
        self.earlier = follows  # the plant's last version, however it was found
        self.steps: list[Step] = []
        self.refused = ""
        self.keeps = {"adopted": True, "settings": True, "fleet": True}  # of the last version
        self.edition = 0  # counts the readings, for widgets that must start afresh
        self.match: recipes.Match | None = None
        self._answered: set[str] = set()  # the steps taken in this upload
        if follows:
            reading = source.read(follows.recipe_for(source))
        else:
            self.match = recipes.find(history, source, self._unaided)
            reading = self.match.reading if self.match else self._unaided
        self.steps = list(steps_of(reading.recipe))
        self._show(reading)
        if self.match and self.match.is_foreign(reading.plant):
            self.take_back("fill plant_name")
        elif not self.match and not follows and self._first:
            self._follow(self._first)

    @classmethod
    def of(cls, files: Sequence[File], history: History, shown: str = "") -> Self:
        """With the other files of the plant that they belong to, if it has any."""
        source = io.Source.of(files)
        source.sheets()
        with suppress(HistoryError, InputError):
            if found := earlier.completing(history, files, shown):
                return cls(found[1], history, found[0], files)
        return cls(source, history)

    @classmethod
    def again(cls, history: History, digest: str) -> Self:
        """A saved version's own files, to change its answers."""
        version = Earlier(history, digest)
        return cls(version.source, history, version, ())

    def with_source(self, source: io.Source, added: Sequence[File] = ()) -> Self:
        """The same answers, for more files, fewer or newer ones."""
        source.sheets()
        contents = [data for _, data in source.files]
        given = [file for file in (*self.given, *added) if file[1] in contents]
        new = type(self)(source, self.history, self.follows, given)
        if self._answered:
            new._answered = set(self._answered)
            new._follow([s for s in self.steps if not (s.sets("rows") or s.sets("cells"))])
        return new

    @property
    def name(self) -> str:
        names = ", ".join(name for name, _ in self.given)
        return names or (self.follows.plant.name if self.follows else self.source.file_name)

    @property
    def kept_files(self) -> list[str]:
        """The names of those that come from the history."""
        contents = [data for _, data in self.given]
        return [name for name, data in self.source.files if data not in contents]

    @cached_property
    def _unaided(self) -> io.Reading:
        return self.source.read()

    @cached_property
    def _shapes(self) -> list[str]:
        files = self.source.files
        return earlier.shapes_of(files) if files[1:] else [self.source.shape]

    @property
    def _first(self) -> list[Step]:
        """A complete file means the same here as on the command line."""
        return [COUNT_ALL] if self._unaided.questions and not self._unaided.is_ours else []

    # Answers

    def take(self, step: Step) -> None:
        self._answered.add(step.id)
        self._follow([*(one for one in self.steps if one.id != step.id), step])

    def take_back(self, id: str) -> None:
        if any(one.id == id for one in self.steps):
            self._follow([one for one in self.steps if one.id != id])

    def start_from(self, recipe: io.Recipe | None) -> None:
        """In place of all the answers so far."""
        self._follow(list(steps_of(recipe)) if recipe else self._first)
        if not self.refused:
            self.match = None

    def keep(self, what: str, is_kept: bool) -> None:
        self.keeps[what] = is_kept
        self._show(self.reading)

    def _follow(self, steps: list[Step]) -> None:
        try:
            reading = self.source.read(recipe_of(steps))
        except InputError as error:
            self.refused = " ".join(fault.message for fault in error.faults[:3])
        else:
            self.steps, self.refused = steps, ""
            self._show(reading)
        self.edition += 1

    # What they come to

    def _show(self, reading: io.Reading) -> None:
        self.reading, self.plant = reading, reading.plant  # with all that carries over
        self.notes: list[str] = []  # on what was set by hand
        self.fleet_note = ""
        self.assumed: list[str] = []
        self.changes: list[str] = []
        self.adoption: Adoption | None = None
        self.carried: Carried | None = None
        if not (plant := reading.plant):
            return
        with suppress(HistoryError):
            self.earlier = self._last_version(plant)
            if self.earlier:
                carrying = Carrying(self.earlier, self.source, reading, self._answered_roles())
                try:
                    kept = carrying.plant(self.keeps["settings"], self.keeps["fleet"])
                except InputError as error:  # the new reading is sound without it
                    why = error.faults[0].message
                    kept = plant, [f"Nothing could be kept from the last version: {why}"], ""
                plant, self.notes, self.fleet_note = kept
            self.adoption = self.history.adoption_for(plant)
        if self.adoption:
            self.carried = self.adoption.carry_to(plant)
            plant = self.carried.plant if self.keeps["adopted"] else plant
        self.plant = plant = self._with_a_year(plant)
        self.changes = differences.between(self.earlier.plant, plant) if self.earlier else []

    def _last_version(self, plant: Instance) -> Earlier | None:
        follows = self.follows
        if follows and (not self.given or same_plant(follows.plant.part_index, plant)):
            return follows
        is_named = names_the_plant(self.reading) and "plant_name" not in self.reading.recipe.fill
        digest = earlier.last_version(self.history, plant, None if is_named else self._shapes)
        if self.earlier and self.earlier.plant.digest == digest:
            return self.earlier
        return Earlier(self.history, digest) if digest else None

    def _answered_roles(self) -> set[str]:
        fills = (step.lines.get("fill") or {} for step in self.steps if step.id in self._answered)
        return {role for own in fills for role, one in own.items() if not isinstance(one, dict)}

    def _with_a_year(self, plant: Instance) -> Instance:
        """A plant in lfp's own form says all that there is to say of it."""
        reading = self.reading
        likely = None if reading.is_ours else year.likely(plant.periods)
        if not likely or reading.instance.periods_per_year:
            return plant
        if plant.periods_per_year in (None, likely[0]):
            self.assumed.append(f"Took a year to have {likely[0]} periods: {likely[1]}.")
        return plant if plant.periods_per_year else plant.replace(periods_per_year=likely[0])

    @property
    def origin(self) -> str:
        """Whose answers it started from."""
        if self.follows and self.given:
            kept = ", ".join(self.kept_files)
            others = f", and with its other files ({kept})" if kept else ""
            return f"Read with the answers given for {quote(self.follows.plant.name)}{others}."
        return self.match.note(self.reading.plant) if self.match else ""

    @property
    def recipe(self) -> io.Recipe:
        """For next week's file."""
        return self.reading.recipe.lasting(self.source.shape)

    def save(self) -> Instance:
        """The plant, which the history then has with its receipt, its recipe and its files."""
        plant, history = self.plant or self.reading.instance, self.history
        adoption = self.adoption if self.keeps["adopted"] else None
        receipt = [*self.reading.receipt.lines(), *self.assumed, self.origin]
        receipt += [self.fleet_note, *self.notes]
        receipt += self.carried.notes if self.carried and adoption else ()
        with suppress(HistoryError):  # the page says that nothing is being saved
            history.add_plant(plant, list(filter(None, receipt)), adoption)
            recipe = self.reading.recipe.to_dict()
            origins.keep(history, plant, self.source.files, self._shapes, recipe)
            if self.source.shape and not self.recipe.is_empty:
                history.save_recipe(self.source.shape, self.recipe.to_dict(), plant)
            else:  # all its answers may have been taken back
                for saved in history.recipes(self.source.shape):
                    if same_plant(saved.parts, plant):
                        history.delete_recipe(saved.id)
        return plant
