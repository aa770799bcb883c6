"""The feeding chart: parts by station against periods."""

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from lfp.tables.view import NO_STATION
from workbench.charts.style import GREY, finish, period_axis, text

_ROW = 24  # pixels


def gantt(
    bars: pd.DataFrame, parts: pd.DataFrame, periods: Sequence[str], colours: dict[str, str]
) -> go.Figure:
    """A bar runs from a delivery until it is used up. Neighbours take turns in two lanes."""
    line = {row: n for n, row in enumerate(parts.index)}
    lane = bars.groupby("Row").cumcount() % 2 * 0.4 - 0.2
    bars = bars.assign(y=bars["Row"].map(line) + lane)
    figure = go.Figure()
    for name, colour in colours.items():
        if (own := bars[bars["Container"] == name]).empty:
            continue
        hover = [
            f"<b>{text(bar.Part)}</b> {text(bar.Name)}<br>{text(bar.Station)}<br>"
            f"{text(bar.Period)}: {bar.Containers:,} × {text(name)}, {bar.Pieces:,.10g} pieces<br>"
            + (
                f"{bar.Left:,.6g} left at the end"
                if bar.Left
                else f"Lasts {bar.End - bar.Start:.1f} periods"
            )
            for bar in own.itertuples()
        ]
        figure.add_bar(
            name=text(name),
            orientation="h",
            base=own["Start"].tolist(),
            x=(own["End"] - own["Start"]).clip(lower=0.03).round(3).tolist(),
            y=own["y"].tolist(),
            width=0.36,
            marker={"color": colour, "opacity": 0.85, "line": {"width": 0.6, "color": "white"}},
            hovertext=hover,
            hoverinfo="text",
        )

    starts = parts["Station"] != parts["Station"].shift()
    labels = [
        (f"<b>{text(part.Station, 22)}</b>   " if first and part.Station != NO_STATION else "")
        + f"{text(part.Part, 18)}  {text(part.Name, 26)}"
        for part, first in zip(parts.itertuples(), starts, strict=True)
    ]
    rule = {"type": "line", "layer": "below", "line": {"color": GREY, "width": 0.5}}
    across = [
        rule | {"xref": "paper", "x0": 0, "x1": 1, "y0": n - 0.5, "y1": n - 0.5}
        for n, first in enumerate(starts)
        if first
    ]
    down = [
        rule | {"yref": "paper", "y0": 0, "y1": 1, "x0": t, "x1": t, "opacity": 0.4}
        for t in range(0, len(periods) + 1, -(-len(periods) // 40))
    ]
    plain = {"showgrid": False, "zeroline": False}
    return finish(
        figure,
        height=90 + _ROW * len(parts),
        barmode="overlay",
        showlegend=True,
        uirevision=None,
        shapes=across + down,
        margin={"t": 70},
        legend={"yref": "container", "y": 1, "yanchor": "top"},
        xaxis=period_axis(periods, 0.5) | plain | {"side": "top", "range": [0, len(periods)]},
        yaxis=plain
        | {
            "tickvals": list(range(len(parts))),
            "ticktext": labels,
            "range": [len(parts) - 0.5, -0.5],
        },
    )
