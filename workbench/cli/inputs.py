"""From a command's arguments to a plant, a scenario and settings."""

import datetime
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lfp import InputError, Instance, Scenario, io
from lfp.analysis.batches import grid
from lfp.errors import quote
from lfp.settings import Settings
from store import History
from store.adoption import Adoption, same_plant
from workbench import recipes
from workbench.cli.console import say
from workbench.cli.options import PlantOptions
from workbench.exports import FORMATS


def load(paths: Sequence[Path], how: PlantOptions) -> tuple[Instance, Scenario, list[str]]:
    """Prints the receipt. A file's questions are raised as one `InputError`."""
    recipe, decimal = how.recipe, how.decimal
    chosen = io.read_recipe(recipe) if recipe else io.Recipe()
    if decimal not in (None, ".", ","):
        raise InputError(f"--decimal must be '.' or ',', not {quote(decimal)}.")
    marked = {"decimal": decimal} if decimal else {}
    with io.naming(paths):
        source = io.open_source(paths)
        reading, origin = source.read(chosen.merged(marked)), []
        if reading.questions and not recipe and (match := _saved(source, reading)):
            reading = source.read(match.reading.recipe.merged(marked)) if marked else match.reading
            origin.append(match.note(reading.plant))
            say(origin[0])
        plant = reading.instance
    say(reading.receipt.summary)
    for note in reading.notes:
        say(f"Note: {note}")
    base = io.read_scenario(how.scenario) if how.scenario else Scenario()
    if how.long_run:
        base = Scenario.from_dict({"long_run": {}} | base.to_dict())
    return plant, base, [*reading.receipt.lines(), *origin]


def check_out(out: Path | None) -> None:
    """Before the work, so that none is lost."""
    if out and (out.suffix.lower() not in FORMATS or not out.parent.is_dir() or out.is_dir()):
        raise InputError(
            f"--out {out}: give a file in a folder that exists, ending in {', '.join(FORMATS)}."
        )


def _saved(source: io.Source, unaided: io.Reading) -> recipes.Match | None:
    """Never another plant's recipe: in a script, nobody is there to check that it fits."""
    if not (history := History()).database.path.exists():
        return None
    match = recipes.find(history, source, unaided)
    return None if match and match.is_foreign(match.reading.plant) else match


def carried_over(plant: Instance, adopted: Path) -> Instance:
    earlier = io.read(adopted)
    if not same_plant(earlier.part_index, plant):
        raise InputError("it shares too few parts with this plant. Is it another's?", str(adopted))
    saved = datetime.datetime.fromtimestamp(adopted.stat().st_mtime)
    carried = Adoption(earlier.name, saved, {}).after(plant, earlier).carry_to(plant)
    for note in carried.notes:
        say(f"Note: {note}")
    return carried.plant


def settings(
    chosen: dict[str, Any], pairs: Sequence[str] = (), published: bool = False
) -> Settings:
    preset = Settings.published(chosen["method"]) if published else {}
    more = {
        key.replace("-", "_"): grid.literal(text)
        for key, _, text in (p.partition("=") for p in pairs)
    }
    return Settings.from_dict(preset | chosen | more)
