"""The cost against the size of the fleet, with the range that has no plan."""

import plotly.graph_objects as go

from lfp.analysis.fleet.curve import FleetCurve
from workbench.charts.style import GREY, RED, finish, text


def fleet_curve_chart(curve: FleetCurve, x_title: str, y_title: str, colour: str) -> go.Figure:
    planned = {size: one.cost for size, one in curve.points.items() if one.cost is not None}
    figure = go.Figure(
        go.Scatter(
            x=list(planned),
            y=list(planned.values()),
            mode="lines+markers",
            line={"color": colour},
            hovertemplate="%{x:,}: %{y:,.2f}<extra></extra>",
        )
    )
    low, high = min(*curve.points, curve.now), max(*curve.points, curve.now)
    pad = (high - low) / 40 or 1
    left = max(low - pad, -pad / 4)
    if none := [size for size, one in curve.points.items() if one.status == "infeasible"]:
        shade = {"fillcolor": RED, "opacity": 0.15, "line_width": 0}
        words = {"annotation_text": "No plan", "annotation_position": "bottom left"}
        figure.add_vrect(left, max(none) + 0.5, **shade, **words)
    line = {"color": GREY, "dash": "dash", "width": 1.5}
    figure.add_vline(curve.now, line=line, annotation_text="Today", annotation_position="top")
    return finish(
        figure,
        330,
        xaxis={"title": text(x_title), "tickformat": ",", "range": [left, high + pad]},
        yaxis={"title": text(y_title), "tickformat": ","},
        uirevision=None,
    )
