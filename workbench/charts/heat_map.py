"""Cost over two swept values."""

import pandas as pd
import plotly.graph_objects as go

from workbench.charts.style import RED, finish, text


def heat_map(points: pd.DataFrame, x_title: str, y_title: str, title: str = "Cost") -> go.Figure:
    """`points` has x and y (as labels, in order), cost and status."""
    across, down = (points[axis].unique().tolist() for axis in ("x", "y"))
    points = points.assign(x=points["x"].map(across.index), y=points["y"].map(down.index))
    costs = points.pivot_table("cost", "y", "x", dropna=False).reindex(
        index=range(len(down)), columns=range(len(across))
    )
    figure = go.Figure()
    figure.add_heatmap(
        z=costs.astype(object).where(costs.notna(), None).to_numpy().tolist(),
        colorscale="Blues",
        colorbar={"title": text(title), "tickformat": ","},
        xgap=2,
        ygap=2,
        hoverongaps=False,
        hovertemplate="%{z:,.2f}<extra></extra>",
        texttemplate="%{z:,.0f}" if len(across) <= 9 else "",
    )
    none = points[points["status"] == "infeasible"]
    marker = {"symbol": "x", "color": RED, "size": 10}
    figure.add_scatter(
        x=none["x"].tolist(),
        y=none["y"].tolist(),
        mode="markers",
        marker=marker,
        name="No plan",
        hoverinfo="name",
    )

    def axis(title: str, labels: list[str]) -> dict[str, object]:
        ticks = {"tickvals": list(range(len(labels))), "ticktext": [text(one) for one in labels]}
        return {"title": text(title), "showgrid": False, "zeroline": False, **ticks}

    return finish(
        figure,
        440,
        xaxis=axis(x_title, across),
        yaxis=axis(y_title, down),
        showlegend=True,
        uirevision=None,
    )
