"""A saving against what it takes: a budget, or a number of parts changed."""

from collections.abc import Sequence

import plotly.graph_objects as go

from workbench.charts.style import GREY, PALETTE, finish, text


def saving_curve(
    points: Sequence[tuple[float, float, str]],
    x_title: str,
    y_title: str,
    chosen: float | None = None,
    height: int = 300,
) -> go.Figure:
    """Each point is x, the saving, and a few words for its hover text. `chosen` is marked."""
    x, y, words = zip(*sorted(points), strict=True)
    line = go.Scatter(
        x=x,
        y=y,
        mode="lines+markers",
        line={"color": PALETTE[0]},
        marker={
            "size": [13 if one == chosen else 7 for one in x],
            "color": [PALETTE[1] if one == chosen else PALETTE[0] for one in x],
            "opacity": 1,
        },
        hovertext=[text(one) for one in words],
        hovertemplate="%{hovertext}<extra></extra>",
    )
    axis = {"tickformat": ",", "rangemode": "tozero", "zerolinecolor": GREY}
    return finish(
        go.Figure(line),
        height,
        xaxis=axis | {"title": text(x_title)},
        yaxis=axis | {"title": text(y_title)},
        uirevision=None,
    )
