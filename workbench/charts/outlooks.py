"""A few choices of containers side by side: what each costs, and how often it is short."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from workbench.charts.style import CORNER, GREY, SLATE, figure_of, text
from workbench.findings.brief import Bar

_PAID = "#B9C4F2"


def outlooks(bars: Sequence[Bar], axis: str) -> go.Figure:
    """Each bar's words stand above it, where a narrow screen has room for them."""
    seen, places = [one.outlook for one in bars], list(range(len(bars)))
    rest = [max(0.0, round(one.cost - one.trips - one.stock, 4)) for one in seen]
    shares = (
        ("Trips", SLATE, [one.trips for one in seen]),
        ("Line-side stock", GREY, [one.stock for one in seen]),
        ("Repacks, purchases and rent", _PAID, rest),
    )
    traces = [
        {"type": "bar", "orientation": "h", "name": name, "x": amounts, "y": places, "width": 0.42}
        | {"marker": {"color": colour}, "hovertemplate": f"{name}: %{{x:,.0f}}<extra></extra>"}
        for name, colour, amounts in shares
        if any(amounts)
    ]
    above: dict[str, Any] = {"x": 0, "xanchor": "left", "yanchor": "bottom", "showarrow": False}
    words = [
        above | {"y": n - 0.22, "text": f"<b>{text(one.label)}:</b> {text(one.words)}"}
        for n, one in enumerate(bars)
    ]
    return figure_of(
        traces,
        100 + 56 * len(bars),
        barmode="stack",
        annotations=[one | {"font": {"size": 14}} for one in words],
        showlegend=True,
        legend=CORNER | {"traceorder": "normal"},
        margin={"t": 30},
        xaxis={"title": {"text": text(axis)}, "tickformat": ",", "showgrid": False},
        yaxis={"visible": False, "range": [len(bars) - 0.65, -0.7], "fixedrange": True},
    )
