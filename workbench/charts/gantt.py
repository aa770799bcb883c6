"""The feeding chart: parts by station against periods."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from lfp.tables.view import NO_STATION
from workbench.charts.style import CORNER, GREY, OTHERS, figure_of, ink, period_axis, text

_ROW = 26  # pixels
_GAP = 0.04  # of a period, between one bar and the next


def gantt(
    bars: pd.DataFrame,
    parts: pd.DataFrame,
    periods: Sequence[str],
    colours: dict[str, str],
    window: range | None = None,
    unit: str = "Pieces",
) -> go.Figure:
    """A bar starts with a delivery, and says how many containers arrive. It runs until they are
    used up, and goes on as a thin line under the next delivery. `window` picks the periods."""
    window = window or range(len(periods))
    labels, lines, headings = _rows(parts)
    following = bars.groupby("Row")["Start"].shift(-1).fillna(np.inf)
    bars = bars.assign(y=bars["Row"].map(lines), Next=following)
    bars = bars[(bars["End"] > window.start) & (bars["Start"] < window.stop)]
    shades = bars["Container"].map(colours)
    traces = []
    for colour, name in {c: OTHERS if c == GREY else n for n, c in colours.items()}.items():
        if len(own := bars[shades == colour]):
            traces += _traces(own, text(name, 30), colour, window.start, unit.lower())

    rule = {"type": "line", "layer": "below", "line": {"color": GREY, "width": 0.5}}
    across = [rule | {"xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y} for y in headings]
    bare = {"showgrid": False, "zeroline": False, "fixedrange": True}
    down = bare | {"range": [len(labels) - 0.5, -0.5]}
    names = period_axis(periods[window.start : window.stop], window.start + 0.5)
    axes = {
        "xaxis": bare | names | {"side": "top", "range": [window.start, window.stop]},
        "yaxis": down | {"tickvals": list(range(len(labels))), "ticktext": labels},
    }
    if (shades == GREY).any():  # colour no longer tells the type, so its name stands beside it
        types = [text(name, 20) for name in parts["Container"]]
        beside = {"overlaying": "y", "side": "right", "tickvals": list(lines.values())}
        axes["yaxis2"] = down | beside | {"ticktext": types}
        traces.append({"type": "bar", "yaxis": "y2", "x": [0], "y": [0], "showlegend": False})
    top = 60 if len(traces) < 10 else 95
    return figure_of(
        traces,
        top + 10 + _ROW * len(labels),
        barmode="overlay",
        showlegend=True,
        shapes=across,
        margin={"t": top},
        legend=CORNER,
        **axes,
    )


def _rows(parts: pd.DataFrame) -> tuple[list[str], dict[int, int], list[int]]:
    """The labels from the top down, the line of each part, and the lines that name a station."""
    labels: list[str] = []
    lines, headings, last = {}, [], NO_STATION
    for row, part, name, station in parts[["Part", "Name", "Station"]].itertuples():
        if station != last and (parts["Station"] != NO_STATION).any():
            headings.append(len(labels))
            labels.append(f"<b>{text(last := station, 30)}</b>")
        lines[row] = len(labels)
        labels.append(f"{text(part, 22)}  {text(name, max(8, 30 - len(part)))}")
    return labels, lines, headings


def _traces(
    bars: pd.DataFrame, name: str, colour: str, first: int, unit: str
) -> list[dict[str, Any]]:
    start, end, following, y = (bars[key].to_numpy(float) for key in ("Start", "End", "Next", "y"))
    hover = [
        f"<b>{text(bar.Part)}</b> {text(bar.Name)}<br>{text(bar.Station)}<br>{text(bar.Period)}: "
        f"{bar.Containers:,} × {text(bar.Container)}, {bar.Pieces:,.10g} {unit}<br>"
        + (
            f"{bar.Left:,.6g} left at the end"
            if bar.Left
            else f"Lasts {bar.End - bar.Start:.1f} periods"
        )
        for bar in bars.itertuples()
    ]
    common = {"type": "bar", "orientation": "h", "name": name, "legendgroup": colour}
    # The delivery's own period is always filled, so that its number has room.
    stop = np.minimum(np.maximum(end, start + 1), following) - _GAP
    counts = [
        f"{n:,}" if t >= first else "" for n, t in zip(bars["Containers"], start, strict=True)
    ]
    outlasts = end > following
    return [
        common
        | {
            "base": start.tolist(),
            "x": (stop - start).round(3).tolist(),
            "y": y - 0.06,
            "width": 0.72,
            "marker": {"color": colour},
            "text": counts,
            "textposition": "inside",
            "insidetextanchor": "start",
            "textangle": 0,
            "constraintext": "none",
            "textfont": {"size": 12, "color": ink(colour)},
            "hovertext": hover,
            "hoverinfo": "text",
        },
        common
        | {
            "base": following[outlasts] - _GAP,
            "x": (end - following)[outlasts].round(3) + _GAP,
            "y": y[outlasts] + 0.38,
            "width": 0.1,
            "marker": {"color": colour, "opacity": 0.6},
            "showlegend": False,
            "hoverinfo": "skip",
        },
    ]
