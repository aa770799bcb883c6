"""From a command's arguments to a plant, a scenario and settings."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lfp import Instance, Scenario, io
from lfp.analysis import grid
from lfp.settings import Settings
from workbench.cli.console import say


def load(path: Path, scenario: Path | None, decimal: str | None) -> tuple[Instance, Scenario]:
    reading = io.read_with_notes(path, decimal)
    for note in reading.notes:
        say(f"Note: {note}")
    return reading.instance, io.read_scenario(scenario) if scenario else Scenario()


def settings(
    chosen: dict[str, Any], pairs: Sequence[str] = (), published: bool = False
) -> Settings:
    preset = Settings.published(chosen["method"]) if published else {}
    more = {
        key.replace("-", "_"): grid.literal(text)
        for key, _, text in (p.partition("=") for p in pairs)
    }
    return Settings.from_dict(preset | chosen | more)
