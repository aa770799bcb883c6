"""One part's stock: it jumps with each delivery and runs down through the period."""

import pandas as pd
import plotly.graph_objects as go

from workbench.charts.style import GREY, RED, finish, period_axis, text


def stock_curve(flow: pd.DataFrame, colour: str, unit: str = "Pieces") -> go.Figure:
    start = flow["Stock"] + flow["Demand"]
    figure = go.Figure()
    figure.add_scatter(
        name="Stock at the line",
        x=[t + side for t in range(len(flow)) for side in (0, 1)],
        y=[level for pair in zip(start, flow["Stock"], strict=True) for level in pair],
        mode="lines",
        line={"color": colour},
        fill="tozeroy",
        hoverinfo="skip",
    )
    figure.add_scatter(
        name="End of period, which is charged",
        x=list(range(1, len(flow) + 1)),
        y=flow["Stock"].tolist(),
        mode="markers",
        marker={"color": colour, "size": 9},
        hovertext=[
            f"{text(row.Period)}: {row.Delivered:,.6g} in, {row.Demand:,.6g} used, "
            f"{row.Stock:,.6g} left"
            for row in flow.itertuples()
        ],
        hoverinfo="text",
    )
    for name, shade in (("Safety stock", GREY), ("Maximum stock", RED)):
        if level := flow[name].iloc[0]:
            line = {"color": shade, "dash": "dash"}
            figure.add_scatter(name=name, x=[0, len(flow)], y=[level] * 2, mode="lines", line=line)
    yaxis = {"title": unit, "tickformat": ",", "rangemode": "tozero"}
    return finish(figure, 320, xaxis=period_axis(flow["Period"], 0.5), yaxis=yaxis, uirevision=None)
