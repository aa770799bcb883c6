"""Containers tied up against the fleet, by type and period."""

import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from workbench.charts.style import GREY, RED, finish, period_axis, text


def fleet_use(
    fleet: pd.DataFrame, colours: dict[str, str], baseline: pd.DataFrame | None = None
) -> go.Figure:
    types = list(fleet["Container"].unique())
    across = min(3, len(types))
    down = -(-len(types) // across)
    figure = make_subplots(
        down, across, subplot_titles=[text(name, 30) for name in types], vertical_spacing=0.3 / down
    )
    for n, name in enumerate(types):
        own, where = (
            fleet[fleet["Container"] == name],
            {"row": n // across + 1, "col": n % across + 1},
        )
        places = list(range(len(own)))
        hover = [
            f"{text(period)}: {used:,} tied up, of {owned:,}"
            + (f" and {rented:,} rented" if rented else "")
            for _, period, used, owned, rented in own.itertuples(index=False)
        ]
        bars = {"marker_color": colours[name], "hovertext": hover, "hoverinfo": "text"}
        figure.add_bar(x=places, y=own["Tied up"].tolist(), showlegend=False, **bars, **where)
        figure.add_scatter(
            x=[t + side for t in places for side in (-0.5, 0.5)],
            y=own["Fleet"].repeat(2).tolist(),
            name="Fleet",
            mode="lines",
            line={"color": RED, "dash": "dash", "width": 2},
            legendgroup="fleet",
            showlegend=not n,
            hoverinfo="skip",
            **where,
        )
        if baseline is not None:
            before = own.merge(baseline, how="left", on=["Container", "Period"])["Tied up_y"]
            figure.add_scatter(
                x=places,
                y=before.tolist(),
                name="Baseline use",
                mode="markers",
                marker={
                    "color": GREY,
                    "symbol": "diamond",
                    "size": 9,
                    "line": {"width": 1, "color": "white"},
                },
                legendgroup="baseline",
                showlegend=not n,
                **where,
            )
        figure.update_xaxes(**period_axis(own["Period"], most=7), zeroline=False, **where)
    figure.update_yaxes(tickformat=",", rangemode="tozero").update_annotations(font_size=14)
    figure.update_yaxes(title="Containers tied up", col=1)
    legend = {"yref": "container", "y": 1, "yanchor": "top"}
    return finish(figure, height=70 + 250 * down, margin={"t": 65}, legend=legend, uirevision=None)
