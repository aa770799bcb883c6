"""From a command's arguments to a plant, a scenario and settings."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lfp import InputError, Instance, Scenario, io
from lfp.analysis import grid
from lfp.settings import Settings
from workbench.cli.console import say


def load(
    path: Path, scenario: Path | None, decimal: str | None, recipe: Path | None = None
) -> tuple[Instance, Scenario]:
    return load_with_receipt(path, scenario, decimal, recipe)[:2]


def load_with_receipt(
    path: Path, scenario: Path | None, decimal: str | None, recipe: Path | None
) -> tuple[Instance, Scenario, list[str]]:
    if recipe:
        raise InputError("this version reads no recipes.", str(recipe))
    reading = io.read_with_notes(path, decimal)
    receipt = list(reading.notes)
    for note in receipt:
        say(f"Note: {note}")
    return reading.instance, io.read_scenario(scenario) if scenario else Scenario(), receipt


def settings(
    chosen: dict[str, Any], pairs: Sequence[str] = (), published: bool = False
) -> Settings:
    preset = Settings.published(chosen["method"]) if published else {}
    more = {
        key.replace("-", "_"): grid.literal(text)
        for key, _, text in (p.partition("=") for p in pairs)
    }
    return Settings.from_dict(preset | chosen | more)
