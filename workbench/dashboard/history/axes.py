"""The keys of a scenario as axes, and the place of each run along one."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import pandas as pd

from lfp import Instance, Scenario
from lfp.scenario import LongRun
from store.records import Run
from workbench import wording

Axis = tuple[str, str]  # a key, and the name within it, if it has a value for each
_BY_NAME = ("fleet", "rent", "space", "max_weight", "build_factor", "long_run")


def overrides(scenario: Scenario) -> dict[Axis, Any]:
    flat: dict[Axis, Any] = {}
    for key, given in scenario.overrides().items():
        each = given if key in _BY_NAME and isinstance(given, dict) else {"": given}
        flat |= {(key, name): value for name, value in each.items()}
    return flat


def offered(runs: Sequence[Run]) -> list[Axis]:
    """Every key that some run sets, those with the most values first."""
    values: dict[Axis, set[str]] = defaultdict(set)
    for run in runs:
        for axis, value in overrides(run.scenario).items():
            values[axis].add(repr(value))
    return sorted(values, key=lambda axis: (-len(values[axis]), axis))


def title(axis: Axis) -> str:
    key, name = axis
    if key == "long_run":
        return f"{wording.KEYS[key]}, {name.replace('_', ' ')}"
    return f"{wording.KEYS[key]} of {name}" if name else wording.KEYS[key]


def unit(axis: Axis) -> str:
    return "% of the plant's" if axis[0].endswith("_factor") else ""


def as_given(axis: Axis, plant: Callable[[], Instance]) -> Any:
    """The value where a scenario sets none. None where the plant has no such limit or price."""
    key, name = axis
    if key == "fleet_count":
        return plant().fleet_count
    if key == "rent":
        return None
    if key == "build_factor":
        return 1.0
    if key == "long_run":
        return getattr(LongRun(), name)
    if key not in _BY_NAME:
        return getattr(Scenario(), key)
    records = plant().stations if key == "space" else plant().containers
    return next((getattr(one, key) for one in records if one.id == name), None)


def spoken(axis: Axis, value: Any) -> str:
    key, name = axis
    if key in ("long_run", "build_factor", "ease") and not name and (value or key == "long_run"):
        return wording.setting(key, value).removeprefix("build ")
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if value is None or (not value and not isinstance(value, int | float)):
        return "None"
    if choices := wording.CHOICES.get(key):
        return wording.value(
            choices[value] if isinstance(value, str) else [*map(choices.get, value)]
        )
    return f"{100 * value:,.6g} %" if unit(axis) else wording.value(value)


def along(axis: Axis, runs: Sequence[Run], plant_of: Callable[[str], Instance]) -> pd.DataFrame:
    """Each run's `x`, and its `line`: runs share one if they differ in nothing but this key.

    `x` is a number, missing where the run has none; or words, if any value is not one number.
    """
    unset = cache(lambda digest: as_given(axis, lambda: plant_of(digest)))
    values, lines = [], []
    for run in runs:
        others = overrides(run.scenario)
        values.append(others.pop(axis) if axis in others else unset(run.instance))
        lines.append(repr((run.instance, run.settings.label, sorted(others.items()))))
    if all(value is None or type(value) in (int, float) for value in values):
        x = pd.Series(values, dtype=float) * (100 if unit(axis) else 1)
        return pd.DataFrame({"x": x.round(9), "line": lines})
    return pd.DataFrame({"x": [spoken(axis, value) for value in values], "line": None})
