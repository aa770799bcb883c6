"""What all the charts share."""

from html import escape
from itertools import chain, repeat
from typing import Any

import numpy as np
import plotly.graph_objects as go

from lfp import Instance
from workbench.wording import short_periods

# Okabe and Ito's colours, then Paul Tol's: colour-blind readers can tell them apart.
PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442"),
    *("#882255", "#44AA99", "#999933", "#AA4499", "#88CCEE"),
)
GREY, RED = "#8A94A0", "#D55E00"  # both show on a light and on a dark page
SLATE = "#6F7FB8"  # for what is no container type
OTHERS = "Other types"  # what a legend calls the grey ones
# Plotly's own default has a button that uploads the chart, with its data, to Plotly's cloud.
CONFIG = {"displaylogo": False, "showSendToCloud": False}
_COLOURED = 6


def colours(instance: Instance) -> dict[str, str]:
    """A container type keeps its colour in every chart.

    With more types than colours, those that carry the most parts today get one, and come first.
    The rest are grey.
    """
    if len(instance.containers) <= len(PALETTE):
        return dict(zip(instance.type_index, PALETTE, strict=False))
    names, arrays = list(instance.type_index), instance.arrays
    carried = np.bincount(arrays.current[arrays.current >= 0], minlength=len(names))
    allowed = np.bincount(arrays.pairs.kind, minlength=len(names))
    ranked = [names[k] for k in np.lexsort((-allowed, -carried))]
    return dict(zip(ranked, chain(PALETTE[:_COLOURED], repeat(GREY)), strict=False))


def ink(colour: str) -> str:
    """Black or white, whichever reads better on this colour."""
    red, green, blue = ((byte / 255) ** 2.2 for byte in bytes.fromhex(colour[1:]))
    return "#000000" if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.18 else "#FFFFFF"


def text(words: object, most: int = 200) -> str:
    """A user's words, so that Plotly reads none of them as HTML, a template or LaTeX."""
    if len(plain := str(words)) > most:  # names that begin alike differ at their ends
        end = most // 3
        plain = f"{plain[: most - end - 1]}…{plain[len(plain) - end :]}"
    return escape(plain, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


_LAYOUT: dict[str, Any] = {
    "margin": {"l": 10, "r": 10, "t": 40, "b": 10},
    "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "title": None},
    "hoverlabel": {"align": "left", "namelength": -1},
}
# A legend in the figure's own corner, however wide the labels beside the plot are.
CORNER = {"xref": "container", "yref": "container", "x": 0, "y": 1, "yanchor": "top"}


def finish(figure: go.Figure, height: int = 380, **layout: Any) -> go.Figure:
    figure.update_layout(height=height, uirevision="keep", **_LAYOUT)
    figure.update_xaxes(automargin=True).update_yaxes(automargin=True)
    return figure.update_layout(**layout)


def figure_of(traces: list[dict[str, Any]], height: int, **layout: Any) -> go.Figure:
    """A figure in one step. Plotly's checks take longer than a solve, so the tests make them."""
    whole = _LAYOUT | layout | {"height": height}
    for key, own in layout.items():
        if key in _LAYOUT:
            whole[key] = _LAYOUT[key] | own
        elif key.startswith(("xaxis", "yaxis")):
            whole[key] = {"automargin": True} | own
    return go.Figure({"data": traces, "layout": whole}, _validate=False)


def period_axis(periods: Any, shift: float = 0, most: int = 12) -> dict[str, Any]:
    """Periods sit at 0, 1, 2..., so that Plotly never takes their names for dates or numbers."""
    places = range(0, len(periods), -(-len(periods) // most))
    names = short_periods(list(periods))
    return {
        "tickvals": [t + shift for t in places],
        "ticktext": [text(names[t], 14) for t in places],
    }
