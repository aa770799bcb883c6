"""Cost against one swept value, with the range that has no plan."""

import pandas as pd
import plotly.graph_objects as go

from workbench.charts.style import GREY, PALETTE, RED, finish, text


def levels_off(points: pd.DataFrame) -> float | None:
    """The least x from which the cost no longer falls, if the sweep shows one."""
    known = points[points["status"] == "optimal"].sort_values("x")
    flat = known[known["cost"] <= known["cost"].min() * (1 + 1e-9)]
    is_tail = len(flat) > 1 and flat["x"].max() == points["x"].max()
    return float(flat["x"].min()) if is_tail else None


def cost_curve(
    points: pd.DataFrame,
    x_title: str,
    y_title: str = "Cost",
    now: float | None = None,
    colour: str = PALETTE[0],
) -> go.Figure:
    """`points` has x, cost, status and y: the cost, or a saving."""
    points = points.sort_values("x")
    planned = points[points["cost"].notna()]
    figure = go.Figure()
    figure.add_scatter(
        x=planned["x"].tolist(),
        y=planned["y"].tolist(),
        mode="lines+markers",
        line={"color": colour},
        marker={
            "symbol": ["circle" if s == "optimal" else "circle-open" for s in planned["status"]]
        },
        hovertext=planned["status"].tolist(),
        hovertemplate="%{x:,}: %{y:,.2f}, %{hovertext}<extra></extra>",
    )
    xaxis: dict[str, object] = {"title": text(x_title)}
    if points["x"].dtype.kind in "if":
        pad = (points["x"].max() - points["x"].min()) / 50 or 1
        xaxis |= {"tickformat": ",", "range": [points["x"].min() - pad, points["x"].max() + pad]}
        none = points["status"] == "infeasible"
        for _, stretch in points[none].groupby((~none).cumsum()):
            edges = stretch["x"].min() - pad / 2, stretch["x"].max() + pad / 2
            figure.add_vrect(
                *edges,
                fillcolor=RED,
                opacity=0.15,
                line_width=0,
                annotation_text="No plan",
                annotation_position="top left",
            )
        for x, words, corner in (
            (levels_off(points), "More stops paying", "top right"),
            (now, "Now", "top left"),
        ):
            if x is not None:
                line = {"color": GREY, "dash": "dash", "width": 1.5}
                figure.add_vline(x, line=line, annotation_text=words, annotation_position=corner)
    return finish(figure, xaxis=xaxis, yaxis={"title": y_title, "tickformat": ","}, uirevision=None)
