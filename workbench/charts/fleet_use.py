"""Containers tied up against the fleet: by period for a few types, and ranked for more."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from workbench.charts import limit_use
from workbench.charts.style import CORNER, SLATE, figure_of, period_axis, text

PANELS = 3  # the most types that get one each
_BETWEEN = 0.08  # of the width


def peaks(fleet: pd.DataFrame) -> pd.DataFrame:
    """`View.fleet`, with each type at its peak, fullest first."""
    limit = fleet["Fleet"] + fleet["Rented"]
    use = fleet.assign(Name=fleet["Container"], Used=fleet["Peak"], Limit=limit)
    if (fleet["Peak"] != fleet["Tied up"]).any():  # what waits is known only for the horizon
        use["Waiting"] = 0
    return limit_use.fullest(use)


def fleet_use(
    fleet: pd.DataFrame, colours: dict[str, str], baseline: pd.DataFrame | None = None
) -> go.Figure:
    types = list(fleet["Container"].unique())
    if len(types) > PANELS:
        return fleet_ranking(fleet, colours, baseline)
    before = {} if baseline is None else _tied_up(baseline)
    traces, titles, axes = [], [], {}
    width = (1 + _BETWEEN) / len(types)
    rows = fleet.to_dict("records")
    for n, name in enumerate(types):
        own, axis = [row for row in rows if row["Container"] == name], str(n + 1) if n else ""
        for trace in _panel(own, colours[name], before):
            in_legend = not n and trace.get("showlegend", True)
            traces.append(
                trace | {"xaxis": f"x{axis}", "yaxis": f"y{axis}", "showlegend": in_legend}
            )
        domain = [n * width, min(1, (n + 1) * width - _BETWEEN)]
        names = period_axis([row["Period"] for row in own], most=12 if len(types) == 1 else 3)
        axes[f"xaxis{axis}"] = names | {"domain": domain, "anchor": f"y{axis}", "zeroline": False}
        axes[f"yaxis{axis}"] = {"anchor": f"x{axis}", "tickformat": ",", "rangemode": "tozero"}
        place = {"xref": "paper", "yref": "paper", "x": sum(domain) / 2, "y": 1}
        titles.append(
            place
            | {"text": text(name, 54 // len(types)), "showarrow": False, "font": {"size": 14}}
            | {"xanchor": "center", "yanchor": "bottom"}
        )
    axes["yaxis"]["title"] = {"text": "Containers"}
    if any(row["Waiting"] for row in rows):
        traces += limit_use.loop_and_waiting()
    return figure_of(
        traces,
        310,
        barmode="stack",
        showlegend=True,
        annotations=titles,
        margin={"t": 75},
        legend=CORNER | {"traceorder": "normal"},
        **axes,
    )


def fleet_ranking(
    fleet: pd.DataFrame, colours: dict[str, str], baseline: pd.DataFrame | None = None
) -> go.Figure:
    shown = peaks(fleet).head(limit_use.SHOWN)
    if baseline is not None:
        most = baseline.groupby("Container")["Peak"].max()
        shown["Before"] = shown["Name"].map(most) / shown["Limit"]
    return limit_use.ranking(shown, "Share of the fleet, in its fullest period", colours)


def _tied_up(fleet: pd.DataFrame) -> dict[tuple[str, str], int]:
    columns = (fleet[key].tolist() for key in ("Container", "Period", "Tied up"))
    return {(name, period): used for name, period, used in zip(*columns, strict=True)}


def _panel(
    rows: list[dict[Any, Any]], colour: str, before: dict[tuple[str, str], int]
) -> list[dict[str, Any]]:
    hover = [
        f"{text(row['Period'])}: {row['Loop']:,} in the loop and "
        f"{row['Waiting']:,} waiting, of {row['Fleet']:,}"
        + (f" and {row['Rented']:,} rented" if row["Rented"] else "")
        for row in rows
    ]
    bar = {"type": "bar", "hovertext": hover, "hoverinfo": "text", "showlegend": False}
    traces = [bar | {"y": [row["Loop"] for row in rows], "marker": {"color": colour}}]
    if any(waiting := [row["Waiting"] for row in rows]):
        hatched = {"color": colour, "pattern": limit_use.HATCHED}
        traces.append(bar | {"y": waiting, "marker": hatched})
    traces.append(limit_use.limit_line([row["Fleet"] for row in rows], "Fleet"))
    if any(row["Peak"] != row["Tied up"] for row in rows):
        most = {"type": "scatter", "mode": "markers", "name": "Most in the long run"}
        mark = {"color": SLATE, "symbol": "triangle-up", "size": 9}
        traces.append(most | {"y": [row["Peak"] for row in rows], "marker": mark})
    if before:
        marks = [before.get((row["Container"], row["Period"])) for row in rows]
        traces.append(limit_use.baseline_marks(list(range(len(rows))), marks))
    return traces
