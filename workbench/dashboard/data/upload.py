"""An uploaded file on its way to a plant: the answers so far, and what they make of it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce

from lfp import InputError, Instance, io
from lfp.io.recipe import Lines
from store import History, HistoryError
from store.adoption import Adoption, Carried
from workbench import recipes
from workbench.dashboard.data import labels


@dataclass(frozen=True)
class Step:
    """One answer. A later one with the same `id` takes its place."""

    id: str
    about: str
    answer: str
    lines: Lines

    @classmethod
    def setting(cls, key: str, inner: str | None, value: object) -> "Step":
        lines = {key: {inner: value} if inner else value}
        return cls(f"{key} {inner}", *labels.recipe_line(key, inner, value), lines)


COUNT_ALL = Step.setting("fill", "fleet_count", "all")


def steps_of(recipe: io.Recipe) -> Iterator[Step]:
    """A recipe as answers that can be taken back one by one."""
    lines = recipe.to_dict()
    for key, given in lines.items():
        if labels.is_by_role(key):
            yield from (Step.setting(key, role, one) for role, one in given.items())
        elif key == "columns":
            step = Step.setting(key, None, given)
            step.lines["other_columns"] = recipe.other_columns
            yield step
        elif key not in ("format", "name", "shape") and (
            key != "other_columns" or not recipe.columns
        ):
            yield Step.setting(key, None, given)


class Upload:
    """Raises `InputError` for a file that cannot be decoded. After that, no answer is ever lost:
    one that cannot be used changes nothing, and `refused` says why."""

    def __init__(self, id: str, name: str, data: bytes, history: History) -> None:
        self.id, self.name, self._history = id, name, history
        self.source = io.Source(data, name)
        self.steps: list[Step] = []
        self.refused = ""
        self.carry_over = True
        self.edition = 0  # counts the readings, for widgets that must start afresh
        unaided = self.source.read()
        self.match = recipes.find(history, self.source, unaided)
        self._show(self.match.reading if self.match else unaided)
        # A complete file means the same here as on the command line.
        self._first = [COUNT_ALL] if unaided.questions and not unaided.is_ours else []
        if self.match:
            self.steps = list(steps_of(self.reading.recipe))
            if self.match.is_foreign(self.reading.plant):
                self.take_back("fill plant_name")
        elif self._first:
            self._follow(self._first)

    def take(self, step: Step) -> None:
        self._follow([*(one for one in self.steps if one.id != step.id), step])

    def take_back(self, id: str) -> None:
        if any(one.id == id for one in self.steps):
            self._follow([one for one in self.steps if one.id != id])

    def start_from(self, recipe: io.Recipe | None) -> None:
        """In place of all the answers so far."""
        self._follow(list(steps_of(recipe)) if recipe else self._first)
        if not self.refused:
            self.match = None

    def _follow(self, steps: list[Step]) -> None:
        try:
            recipe = reduce(io.Recipe.merged, (step.lines for step in steps), io.Recipe())
            self._show(self.source.read(recipe))
        except InputError as error:
            self.refused = " ".join(fault.message for fault in error.faults[:3])
        else:
            self.steps, self.refused = steps, ""
        self.edition += 1

    def _show(self, reading: io.Reading) -> None:
        self.reading = reading
        self.adoption: Adoption | None = None
        self.carried: Carried | None = None
        if reading.plant:
            with suppress(HistoryError):
                self.adoption = self._history.adoption_for(reading.plant)
            if self.adoption:
                self.carried = self.adoption.carry_to(reading.plant)

    @property
    def recipe(self) -> io.Recipe:
        """For next week's file."""
        return self.reading.recipe.lasting(self.source.shape)

    def save(self) -> Instance:
        """The plant, which the history then has with its receipt and its recipe."""
        plant, receipt = self.reading.instance, self.reading.receipt.lines()
        if self.match:
            receipt.append(self.match.note(plant))
        if self.carried and self.carry_over:
            plant, receipt = self.carried.plant, [*receipt, *self.carried.notes]
        with suppress(HistoryError):  # the page says that nothing is being saved
            self._history.add_plant(plant, receipt, self.adoption if self.carry_over else None)
            if self.source.shape and not self.recipe.is_empty:
                self._history.save_recipe(self.source.shape, self.recipe.to_dict(), plant)
            elif self.match and not self.match.is_foreign(plant):  # all its answers were taken back
                self._history.delete_recipe(self.match.saved.id)
        return plant


@dataclass
class Uploads:
    under_review: Upload | None = None
    unreadable: str = ""  # why the last file could not be opened
    count: int = 0  # a new uploader for each file, so that the same one can be given again

    def open(self, id: str, name: str, data: bytes, history: History) -> None:
        self.count += 1
        try:
            self.under_review, self.unreadable = Upload(id, name, data, history), ""
        except InputError as error:
            self.unreadable = str(InputError(error.faults, name))
