"""Plans in one figure: the costs of several, or two's feeding charts or use of the fleet."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from workbench.charts.style import GREY, RED, SLATE, finish, text

_DOMAINS = ([0, 0.48], [0.52, 1])
_TICKS = 18  # characters of tick labels that fit across a narrow panel
_TITLE = 26  # pixels
_KINDS_OF_COST = (SLATE, "#B8C2E6", GREY, "#4A5568")  # none is a container type's colour


def side_by_side(left: go.Figure, right: go.Figure, titles: Sequence[str]) -> go.Figure:
    """Two figures with the same rows, as two panels with one set of labels and one legend."""
    layout = left.layout.to_plotly_json()
    layout.pop("yaxis2", None)
    traces, shapes, notes, seen = [], [], [], set()
    is_on_top = left.layout.xaxis.side == "top"
    for figure, axis, domain, title in zip((left, right), ("", "2"), _DOMAINS, titles, strict=True):
        own, x = figure.layout.to_plotly_json(), f"x{axis}"
        for trace in (one.to_plotly_json() for one in figure.data if one.yaxis != "y2"):
            name = trace.get("name")
            is_listed = trace.get("showlegend") is not False and name not in seen
            seen |= {name} if is_listed else set()
            traces.append(trace | {"xaxis": x, "legendgroup": name, "showlegend": is_listed})
        for shape in own.get("shapes", ()):
            shapes.append(shape | {"xref": f"{x} domain" if shape.get("xref") == "paper" else x})
        layout[f"xaxis{axis}"] = _thinned(own["xaxis"]) | {"domain": domain, "anchor": "y"}
        place = {"xref": f"{x} domain", "x": 0, "xanchor": "left", "yref": "paper", "y": 1}
        above = {"yanchor": "bottom", "yshift": 24 if is_on_top else 2, "showarrow": False}
        notes.append(place | above | {"text": f"<b>{text(title, 26)}</b>"})
    layout["margin"] = layout["margin"] | {"t": layout["margin"]["t"] + _TITLE}
    legend = {"yref": "container", "y": 1, "yanchor": "top", "tracegroupgap": 0}
    layout |= {"height": layout["height"] + _TITLE, "legend": layout["legend"] | legend}
    return go.Figure(traces, layout | {"shapes": shapes, "annotations": notes})


def feeding_pair(
    left: go.Figure, right: go.Figure, titles: Sequence[str], moves: Sequence[tuple[str, str]]
) -> go.Figure:
    """Two feeding charts. Where colour does not tell a part's types, they are named beside it."""
    figure = side_by_side(left, right, titles)
    beside = next((one.layout.yaxis2 for one in (left, right) if "yaxis2" in one.layout), None)
    if beside is None:
        return figure
    names = [
        text(was, 22) if was == now else f"1. {text(was, 22)}<br>2. {text(now, 22)}"
        for was, now in moves
    ]
    axis = beside.to_plotly_json() | {"anchor": "x2", "ticktext": names, "tickfont": {"size": 10}}
    figure.add_bar(xaxis="x2", yaxis="y2", x=[0], y=[0], showlegend=False)
    return figure.update_layout(yaxis2=axis, height=round(1.25 * figure.layout.height))


def _thinned(axis: dict[str, Any]) -> dict[str, Any]:
    if not (labels := axis.get("ticktext")):
        return axis
    step = -(-len(labels) // max(2, _TICKS // max(map(len, labels))))
    return axis | {"tickvals": axis["tickvals"][::step], "ticktext": labels[::step], "tickangle": 0}


def peaks(left: pd.DataFrame, right: pd.DataFrame) -> pd.DataFrame:
    """From two `View.fleet`s: each type in its fullest period, with the largest change first."""

    def fullest(fleet: pd.DataFrame) -> pd.DataFrame:
        fleet = fleet.assign(Fleet=fleet["Fleet"] + fleet["Rented"])
        ranked = fleet.loc[(fleet["Fleet"] - fleet["Tied up"]).sort_values(kind="stable").index]
        return ranked.drop_duplicates("Container")[["Container", "Tied up", "Fleet"]]

    both = fullest(left).merge(fullest(right), "outer", "Container", suffixes=(" 0", " 1"))
    both = both.fillna(0).astype(dict.fromkeys(both.columns[1:], int))
    change = sum((both[f"{what} 1"] - both[f"{what} 0"]).abs() for what in ("Tied up", "Fleet"))
    ranks = pd.DataFrame({"change": change, "use": both["Tied up 1"]})
    return both.loc[ranks.sort_values(["change", "use"], ascending=False).index]


def fleet_peaks(frame: pd.DataFrame, colours: dict[str, str], titles: Sequence[str]) -> go.Figure:
    rows, names = list(range(len(frame))), frame["Container"].tolist()
    most = max(1, frame.iloc[:, 1:].to_numpy().max())

    def panel(side: int) -> go.Figure:
        used, fleet = frame[f"Tied up {side}"].tolist(), frame[f"Fleet {side}"].tolist()
        words = [f"{one:,} of {limit:,}" for one, limit in zip(used, fleet, strict=True)]
        hover = {"hovertext": [f"{text(n)}: {w}" for n, w in zip(names, words, strict=True)]}
        common = {"y": rows, "hoverinfo": "text"} | hover
        bars = {"marker": {"color": [colours[name] for name in names]}, "showlegend": False}
        tick = {"symbol": "line-ns", "size": 20, "line": {"color": RED, "width": 3}}
        ends = [max(pair) + 0.03 * most for pair in zip(used, fleet, strict=True)]
        label = {"mode": "text", "text": words, "textposition": "middle right", "showlegend": False}
        traces = [
            {"type": "bar", "orientation": "h", "x": used, "width": 0.6} | bars | common,
            {"type": "scatter", "mode": "markers", "name": "Fleet", "x": fleet, "marker": tick}
            | common,
            {"type": "scatter", "x": ends, "cliponaxis": False} | label | common,
        ]
        xaxis = {"range": [0, 1.6 * most], "visible": False}
        yaxis = {
            "tickvals": rows,
            "ticktext": [text(name, 26) for name in names],
            "range": [len(rows) - 0.5, -0.5],
            "showgrid": False,
            "zeroline": False,
        }
        layout = {"xaxis": xaxis, "yaxis": yaxis, "uirevision": None}
        return finish(go.Figure(traces), 60 + 38 * len(rows), showlegend=True, **layout)

    return side_by_side(panel(0), panel(1), titles)


def cost_bars(costs: pd.DataFrame, title: str) -> go.Figure:
    """A bar for each row, of its columns stacked."""
    rows, totals = list(range(len(costs))), costs.sum(axis=1)
    bar = {"type": "bar", "orientation": "h", "y": rows, "hovertemplate": "%{x:,.2f}"}
    traces = [
        bar | {"name": kind, "x": costs[kind].tolist(), "marker": {"color": colour}}
        for kind, colour in zip(costs, cycle(_KINDS_OF_COST))
        if costs[kind].any()
    ]
    yaxis = {
        "tickvals": rows,
        "ticktext": [text(name, 44) for name in costs.index],
        "range": [len(rows) - 0.5, -0.5],
    }
    xaxis = {"title": text(title, 40), "tickformat": ",", "range": [0, 1.02 * totals.max()]}
    layout = {"xaxis": xaxis, "yaxis": yaxis, "barmode": "stack", "uirevision": None}
    return finish(
        go.Figure(traces), 110 + 26 * len(rows), legend={"traceorder": "normal"}, **layout
    )
