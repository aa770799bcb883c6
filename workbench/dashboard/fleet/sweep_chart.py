"""Sweeps as charts."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from lfp.analysis.batches.grid import Values
from workbench import exports, wording
from workbench.charts.cost_curve import cost_curve
from workbench.charts.heat_map import heat_map
from workbench.dashboard.elements import chart, download, table


def key_words(key: str) -> str:
    """`Fleet of KLT` for `fleet.KLT`."""
    rule, _, name = key.partition(".")
    words = wording.KEYS.get(rule, "More containers" if rule == "extra" else rule.capitalize())
    return f"{words} {'at' if rule == 'space' else 'of'} {name}" if name else words


def axis_title(key: str) -> str:
    is_factor = key.endswith("_factor") and key in wording.KEYS
    return key_words(key) + ", as a multiple of today" * is_factor


def frame_of(points: Sequence[Values], solved: Mapping[int, Any]) -> pd.DataFrame:
    """`solved` holds results or runs, by position. Points still to come have no status."""
    figures = ("status", "cost", "bound")
    rows = [
        values | {name: getattr(solved.get(n), name, None) for name in figures}
        for n, values in enumerate(points)
    ]
    return pd.DataFrame(rows).astype({"cost": float, "bound": float})


def sweep_chart(points: Sequence[Values], solved: Mapping[int, Any], **curve: Any) -> None:
    frame = frame_of(points, solved)
    keys = list(frame.columns[:-3])
    is_grid = all(list(values) == keys for values in points)
    if is_grid and len(keys) == 1 and frame[keys[0]].dtype.kind in "if":
        figure = cost_curve(
            frame.assign(x=frame[keys[0]], y=frame["cost"]), axis_title(keys[0]), **curve
        )
        chart(figure, "cost curve")
    elif is_grid and len(keys) == 2:
        x, y = (frame[key].map(wording.value) for key in keys)
        titles = *map(axis_title, keys), curve.get("y_title", "Cost")
        chart(heat_map(frame.assign(x=x, y=y), *titles), "heat map")
    else:
        shown = {key: frame[key].map(wording.value, na_action="ignore") for key in keys}
        table(frame.assign(**shown).rename(columns=key_words))
    download("Points as CSV", lambda: exports.as_csv(frame), "sweep", ".csv")
