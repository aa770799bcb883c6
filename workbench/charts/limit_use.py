"""Use against a limit, whichever rule set it: the fullest first, or one by period."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from workbench.charts.style import CORNER, GREY, RED, SLATE, figure_of, period_axis, text

SHOWN = 12  # bars in a ranking
LIMIT_LINE = {"color": RED, "dash": "dash", "width": 2}
HATCHED = {"shape": "/", "fillmode": "replace", "solidity": 0.45, "size": 6}
_FULL = {"type": "line", "x0": 1, "x1": 1, "yref": "paper", "y0": 0, "y1": 1, "line": LIMIT_LINE}
_LONGEST = 3.0  # times the limit: a longer bar would squash all the others


def fullest(use: pd.DataFrame) -> pd.DataFrame:
    """From rows of Name, Period, Used and Limit: each name in its fullest period, with that Share.

    The fullest come first, and of two that are as full, the larger.
    """
    used, limit = use["Used"].to_numpy(float), use["Limit"].to_numpy(float)
    share = np.divide(used, limit, out=np.where(used > 0, np.inf, 0), where=limit > 0).round(9)
    ranked = use.assign(Share=share).iloc[np.lexsort((-used, -share))]
    return ranked.drop_duplicates("Name").reset_index(drop=True)


def amount(number: float) -> str:
    return f"{round(number, 2):,.10g}"


def ranking(peaks: pd.DataFrame, title: str, colours: Mapping[str, str] | None = None) -> go.Figure:
    """The first rows of `fullest` as shares of their limits. A column Waiting is drawn hatched,
    at the end of what is Used; one called Before, a share, as a mark."""
    peaks = peaks.head(SHOWN)
    share, places = peaks["Share"].clip(upper=_LONGEST).to_numpy(), list(range(len(peaks)))
    shades = [colours[name] if colours else SLATE for name in peaks["Name"]]
    figures = [f"{amount(one.Used)} of {amount(one.Limit)}" for one in peaks.itertuples()]
    hover = [
        f"<b>{text(name)}</b><br>{text(period)}: {words}"
        for name, period, words in zip(peaks["Name"], peaks["Period"], figures, strict=True)
    ]
    bar = {"type": "bar", "orientation": "h", "y": places, "showlegend": False}
    bar |= {"hovertext": hover, "hoverinfo": "text"}
    waiting = share * (peaks.get("Waiting", 0) / peaks["Used"]).fillna(0).to_numpy()
    traces = [bar | {"x": share - waiting, "marker": {"color": shades}}]
    if waiting.any():
        traces.append(bar | {"x": waiting, "marker": {"color": shades, "pattern": HATCHED}})
        traces += loop_and_waiting()
    longest = max(1, share.max(initial=0))
    if "Before" in peaks:
        before = peaks["Before"].clip(upper=_LONGEST)
        traces.append(baseline_marks(before.tolist(), places))
        longest = max(longest, before.max())
    down = {"tickvals": places, "range": [len(peaks) - 0.4, -0.6], "fixedrange": True}
    down |= {"showgrid": False, "zeroline": False}
    beside = {"overlaying": "y", "side": "right", "ticktext": figures}
    traces.append({"type": "bar", "yaxis": "y2", "x": [0], "y": [0], "showlegend": False})
    top = 35 if waiting.any() or "Before" in peaks else 5
    return figure_of(
        traces,
        top + 65 + 26 * len(peaks),
        barmode="stack",
        shapes=[_FULL],
        margin={"t": top},
        legend=CORNER | {"traceorder": "normal"},
        xaxis={"title": {"text": text(title)}, "tickformat": ".0%", "range": [0, 1.03 * longest]},
        yaxis=down | {"ticktext": [text(name, 26) for name in peaks["Name"]]},
        yaxis2=down | beside,
    )


def by_period(use: pd.DataFrame, title: str, labels: int = 6) -> go.Figure:
    """One limit: rows of Period, Used and Limit. A missing limit is not drawn."""
    limited = np.isfinite(limits := use["Limit"].to_numpy(float))
    hover = [
        f"{text(period)}: {amount(used)}" + (f" of {amount(limit)}" if np.isfinite(limit) else "")
        for period, used, limit in zip(use["Period"], use["Used"], limits, strict=True)
    ]
    bars = {"type": "bar", "y": use["Used"].tolist(), "marker": {"color": SLATE}}
    traces = [bars | {"hovertext": hover, "hoverinfo": "text", "showlegend": False}]
    if limited.any():
        traces.append(limit_line(np.where(limited, limits, np.nan), "Limit"))
    return figure_of(
        traces,
        260,
        showlegend=True,
        xaxis=period_axis(use["Period"], most=labels) | {"zeroline": False},
        yaxis={"title": {"text": text(title)}, "tickformat": ",", "rangemode": "tozero"},
    )


def limit_line(limits: Any, name: str) -> dict[str, Any]:
    return {
        "type": "scatter",
        "name": name,
        "x": [t + side for t in range(len(limits)) for side in (-0.5, 0.5)],
        "y": np.repeat(limits, 2).tolist(),
        "mode": "lines",
        "line": LIMIT_LINE,
        "legendgroup": "limit",
        "hoverinfo": "skip",
    }


def baseline_marks(x: list[Any], y: list[Any]) -> dict[str, Any]:
    outline = {"width": 1, "color": "white"}
    return {
        "type": "scatter",
        "name": "Baseline",
        "x": x,
        "y": y,
        "mode": "markers",
        "marker": {"color": "#4A5560", "symbol": "diamond", "size": 8, "line": outline},
        "legendgroup": "baseline",
    }


def loop_and_waiting() -> list[dict[str, Any]]:
    """Entries for a legend, in no type's colour."""
    marks = {"In the loop": {}, "Waiting at the line": {"pattern": HATCHED}}
    return [
        {"type": "bar", "name": name, "x": [None], "y": [None], "marker": {"color": GREY} | mark}
        for name, mark in marks.items()
    ]
