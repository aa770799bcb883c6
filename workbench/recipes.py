"""Finds the saved recipe that fits a file."""

from contextlib import suppress
from dataclasses import dataclass

from lfp import InputError, Instance, io
from lfp.errors import quote
from store import History, HistoryError
from store.adoption import same_plant
from store.records import SavedRecipe

_TRIED = 8  # each costs a reading


@dataclass(frozen=True)
class Match:
    saved: SavedRecipe
    reading: io.Reading

    def is_foreign(self, plant: Instance | None) -> bool:
        return plant is not None and not same_plant(self.saved.parts, plant)

    def note(self, plant: Instance | None) -> str:
        saved = f"{quote(self.saved.plant)} on {self.saved.saved:%Y-%m-%d}"
        if self.is_foreign(plant):
            return (
                f"Read with the recipe saved for {saved}, which has the same columns but other "
                "parts. Check that its answers hold for this plant."
            )
        return f"Read with the recipe saved for {saved}."


def find(history: History, source: io.Source, unaided: io.Reading) -> Match | None:
    """This plant's own recipe. Another's, for the same columns, only where the file needs one."""
    others: list[Match] = []
    with suppress(HistoryError):
        for saved in history.recipes(source.shape)[:_TRIED] if source.shape else ():
            with suppress(InputError):  # from a newer release, or for a row that this file lacks
                found = Match(saved, source.read(saved.body))
                if found.reading.plant and not found.is_foreign(found.reading.plant):
                    return found
                others.append(found)
    # One that still has questions may be this plant's own: the others are known not to be.
    others.sort(key=lambda one: one.reading.plant is not None)
    return others[0] if others and unaided.questions else None
