"""Cost and bound against time, for one run or several."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import plotly.graph_objects as go

from lfp.result import TracePoint
from workbench.charts.style import GREY, PALETTE, finish, text

_MARKS = {"soft": "triangle-up", "strong": "star", "release": "square"}


def convergence(
    traces: Mapping[str, Sequence[TracePoint]], optimum: float | None = None, y_title: str = "Cost"
) -> go.Figure:
    figure, costs, bounds = go.Figure(), list[float](), list[float]()
    for (name, trace), colour in zip(traces.items(), cycle(PALETTE)):
        for what, dash, seen in (("cost", "solid", costs), ("bound", "dot", bounds)):
            points = [(p.seconds, getattr(p, what)) for p in trace if getattr(p, what) is not None]
            seen += [points[-1][1]] if points else []
            figure.add_scatter(
                name=f"{text(name, 40)}: {what}",
                x=[seconds for seconds, _ in points],
                y=[value for _, value in points],
                mode="lines+markers" if len(points) < 4 else "lines",
                line={
                    "color": colour,
                    "dash": dash,
                    "shape": "hv",
                    "width": 2.5 if what == "cost" else 2,
                },
                legendgroup=text(name),
                hovertemplate="%{y:,.2f} after %{x:.2f} s",
            )
        if events := [point for point in trace if point.event]:
            figure.add_scatter(
                name=f"{text(name, 40)}: events",
                x=[point.seconds for point in events],
                y=[point.bound if point.cost is None else point.cost for point in events],
                mode="markers",
                marker={
                    "color": colour,
                    "size": 9,
                    "symbol": [
                        _MARKS.get(p.event.get("diversification", ""), "circle-open")
                        for p in events
                    ],
                },
                legendgroup=text(name),
                showlegend=False,
                hovertext=[
                    "<br>".join(f"{k}: {v}" for k, v in p.event.items() if v is not None)
                    for p in events
                ],
                hoverinfo="text",
            )
    if optimum is not None:
        line = {"color": GREY, "dash": "dash", "width": 1.5}
        figure.add_hline(optimum, line=line, name="Proven optimum", showlegend=True)
    yaxis = {"title": text(y_title, 40), "tickformat": ","}
    if costs:  # a wild first plan must not flatten the rest
        ends = [*costs, *bounds, *([] if optimum is None else [optimum])]
        span = max(max(ends) - min(ends), 0.01 * max(ends), 1e-9)
        yaxis |= {"autorangeoptions": {"clipmin": min(ends) - span, "clipmax": max(ends) + span}}  # type: ignore[dict-item]
    xaxis = {"title": "Seconds", "rangemode": "tozero"}
    return finish(figure, 420, xaxis=xaxis, yaxis=yaxis, legend={"tracegroupgap": 0})
