"""The cost of stored runs, over time, against one key of their scenarios, or week by week."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from workbench.charts.style import GREY, PALETTE, finish, text

AS_GIVEN, WHAT_IF, OTHERWISE = "As given", "What-if", "With other changes too"
WARNED = "warned"  # in place of a status
_COLOURS = {AS_GIVEN: PALETTE[0], WHAT_IF: PALETTE[1], OTHERWISE: GREY}
_STATUSES: tuple[tuple[str, dict[str, Any], dict[str, Any]], ...] = (
    ("optimal", {"symbol": "circle"}, {}),
    ("feasible", {"symbol": "circle-open", "line": {"width": 2}}, {}),
    (WARNED, {"symbol": "triangle-up"}, {}),
    ("infeasible", {"symbol": "x"}, {"yaxis": "y2"}),
)
IN_USE, HORIZON, LONG_RUN = "Current containers", "Plan for the week", "Plan for the long run"
_WEEKLY = {
    IN_USE: (PALETTE[1], "circle"),
    HORIZON: (GREY, "diamond"),
    LONG_RUN: (PALETTE[0], "square"),
}
_NAMED = 8  # values on an axis of words; hovering tells the others


def run_costs(points: pd.DataFrame, x_title: str, y_title: str) -> go.Figure:
    """`points` has id, x, cost, status, kind, line and hover, which is markup already.

    Points of one line are joined. Each carries its id, so that a click can open its run.
    """
    xaxis: dict[str, Any] = {"title": text(x_title, 70), "zeroline": False}
    if points["x"].dtype.kind == "f":
        xaxis |= {"tickformat": ","}
    elif points["x"].dtype.kind == "M":
        xaxis |= {"nticks": 7}
    else:
        places, names = pd.factorize(points["x"], sort=True)
        points, ticks = points.assign(x=places), range(0, len(names), -(-len(names) // _NAMED))
        labels = [text(names[n], max(10, 72 // len(ticks))) for n in ticks]
        xaxis |= {"tickvals": list(ticks), "ticktext": labels, "range": [-0.5, len(names) - 0.5]}
    points = points.sort_values("x", kind="stable")
    planned, none = points[points["cost"].notna()], points[points["status"] == "infeasible"]
    is_mixed = planned["kind"] == OTHERWISE
    # Other changes would drown the one that is asked about, so they start hidden where they can.
    can_hide = (planned["kind"] == WHAT_IF).any()
    mixed = {"legendgroup": OTHERWISE, "visible": "legendonly" if can_hide else True}
    traces = [_lines(planned[is_mixed]) | mixed, _lines(planned[~is_mixed])]
    for kind, colour in reversed(_COLOURS.items()):  # the plant as given lies on top
        own, group = points[points["kind"] == kind], mixed if kind == OTHERWISE else {}
        drawn = [
            _points(own[own["status"] == status], {"color": colour} | marker) | more
            for status, marker, more in _STATUSES
            if (own["status"] == status).any()
        ]
        for n, trace in enumerate(drawn):
            traces.append(trace | {"name": kind, "legendgroup": kind, "showlegend": not n} | group)
    layout: dict[str, Any] = {"yaxis": {"title": text(y_title, 40), "tickformat": ","}}
    if not (none[none["kind"] != OTHERWISE] if can_hide else none).empty:
        layout["yaxis"] |= {"domain": [0, 0.86], "visible": not planned.empty}
        strip: dict[str, Any] = {"tickvals": [0], "ticktext": ["No plan"], "domain": [0.92, 1]}
    else:
        layout["yaxis"] |= {"domain": [0, 0.94]}
        strip = {"visible": False, "domain": [0.94, 1]}
    layout["yaxis2"] = strip | {"anchor": "x", "zeroline": False, "fixedrange": True}
    layout |= {
        "xaxis": xaxis,
        "showlegend": True,
        "legend": {"traceorder": "reversed", "tracegroupgap": 0},
    }
    return finish(go.Figure(traces), 320, uirevision=None, hovermode="closest", **layout)


def _lines(planned: pd.DataFrame) -> dict[str, Any]:
    x, y = list[Any](), list[Any]()
    for _, own in planned.groupby("line"):
        if len(own) > 1:
            x += [*own["x"].tolist(), None]
            y += [*own["cost"].tolist(), None]
    style = {"line": {"color": GREY, "width": 1.5}, "showlegend": False, "hoverinfo": "skip"}
    return {"type": "scatter", "mode": "lines", "x": x, "y": y} | style


def _points(own: pd.DataFrame, marker: dict[str, Any]) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": own["x"].tolist(),
        "y": own["cost"].fillna(0).tolist(),
        "marker": marker | {"size": 11 if len(own) < 100 else 7},
        "customdata": own["id"].tolist(),
        "hovertext": own["hover"].tolist(),
        "hoverinfo": "text",
    }


def weekly(points: pd.DataFrame, weeks: Sequence[str], y_title: str) -> go.Figure:
    """Cost above, and the share of periods short below. `points` has week, kind, cost and short."""
    traces, has_shortages = [], points["short"].notna().any()
    for kind, (colour, symbol) in _WEEKLY.items():
        if (own := points[points["kind"] == kind]).empty:
            continue
        own = own.set_index("week").reindex(range(len(weeks)))  # a missing week breaks the line
        common = {"x": own.index.tolist(), "name": kind, "legendgroup": kind}
        line = {"type": "scatter", "mode": "lines+markers", "y": own["cost"].tolist()}
        marker = {"color": colour, "symbol": symbol, "size": 9}
        traces.append(common | line | {"marker": marker, "hovertemplate": "%{y:,.2f}"})
        if own["short"].notna().any():
            bars = {"type": "bar", "y": own["short"].tolist(), "yaxis": "y2", "showlegend": False}
            hover = {"hovertemplate": "short in %{y:.0%} of periods"}
            traces.append(common | bars | hover | {"marker": {"color": colour}})
    ticks = range(0, len(weeks), -(-len(weeks) // _NAMED))
    xaxis = {
        "tickvals": list(ticks),
        "ticktext": [text(weeks[n], 24) for n in ticks],
        "range": [-0.5, len(weeks) - 0.5],
        "anchor": "y2" if has_shortages else "y",
        "zeroline": False,
    }
    top = max(0.1, 1.05 * points["short"].astype(float).fillna(0).max())
    return finish(
        go.Figure(traces),
        380 if has_shortages else 280,
        xaxis=xaxis,
        yaxis={"title": text(y_title, 40), "tickformat": ",", "domain": [0.4 * has_shortages, 1]},
        yaxis2={
            "title": "Periods short",
            "tickformat": ".0%",
            "domain": [0, 0.3],
            "range": [0, top],
        },
        bargap=0.6,
        showlegend=True,
        uirevision=None,
    )
