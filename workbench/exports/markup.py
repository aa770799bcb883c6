"""The report's HTML. Users' text is escaped here, and nowhere else."""

from collections.abc import Iterable, Sequence
from html import escape
from numbers import Real
from typing import Any

import plotly.graph_objects as go
import plotly.io as pio
from plotly.offline import get_plotlyjs

from workbench.charts.style import CONFIG

# The file may run its own scripts, and reach nothing outside itself.
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
    "img-src data: blob:; form-action 'none'"
)
# Charts do not redraw for a printer, so the page is printed as it stands, scaled to A4.
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 940px; margin: 2em auto; padding: 0 1em;
       color: #1c2530; background: white; overflow-wrap: anywhere }
h1 { font-size: 20px; margin: 0 }
h2 { font-size: 20px; margin: 1.8em 0 .4em; break-after: avoid }
h2 + .quiet, h3 + .quiet { break-after: avoid }
h3 { font-size: 16px; margin: 1.2em 0 .2em; break-after: avoid }
p { margin: .5em 0 }
.quiet { color: #566270; font-size: 13px }
.advice { font-size: 30px; line-height: 1.25; font-weight: 650; margin: .7em 0 .4em }
.caution { padding: .5em .8em; border-left: 4px solid #e69f00; background: #fdf3dd }
.good { color: #00694c }
.bad { color: #a84300 }
header { break-after: page }
.tiles { display: flex; gap: 12px; margin: 1em 0 }
.tiles div { flex: 1; border: 1px solid #dde3ea; border-radius: 6px; padding: .3em .9em }
.tiles p { margin: .2em 0 }
.figure { font-size: 26px; font-weight: 600 }
dl { display: grid; grid-template-columns: 10em 1fr; margin: 1em 0 }
dt, dd { margin: 0; padding: .3em .8em .3em 0; font-size: 14px; border-top: 1px solid #dde3ea }
dt { font-weight: 600 }
.table { overflow-x: auto }
table { border-collapse: collapse; font-size: 13px; overflow-wrap: normal; margin: .5em 0 }
td, th { border-bottom: 1px solid #dde3ea; padding: .2em .6em; text-align: left }
.number { text-align: right; font-variant-numeric: tabular-nums }
tr, .chart { break-inside: avoid }
@page { margin: 12mm }
@media print { body { zoom: .72; width: 940px; margin: 0 auto; print-color-adjust: exact }
               table { overflow-wrap: break-word; font-size: 12px } }
"""


class Markup(str):
    """Text that is HTML already."""


def tag(name: str, *children: str, kind: str = "") -> Markup:
    inside = "".join(one if isinstance(one, Markup) else escape(one) for one in children)
    opening = f'{name} class="{kind}"' if kind else name
    return Markup(f"<{opening}>{inside}</{name}>")


def quiet(words: str) -> Markup:
    return tag("p", words, kind="quiet") if words else Markup()


def bullets(lines: Iterable[str]) -> Markup:
    return tag("ul", *(tag("li", line) for line in lines))


def table(rows: Sequence[Sequence[Any]]) -> Markup:
    """The header comes first. A column of whole numbers has no decimals, and any other has two."""
    columns = []
    for heading, *cells in zip(*rows, strict=True):
        numbers = [cell for cell in cells if isinstance(cell, Real)]
        places = 2 if any(number % 1 for number in numbers) else 0
        words = [f"{c:,.{places}f}" if isinstance(c, Real) else c or "" for c in cells]
        kind = "number" if numbers else ""
        columns.append([tag("th", heading, kind=kind), *(tag("td", w, kind=kind) for w in words)])
    head, *body = (tag("tr", *cells) for cells in zip(*columns, strict=True))
    return tag("div", tag("table", tag("thead", head), tag("tbody", *body)), kind="table")


def chart(figure: go.Figure) -> Markup:
    data = figure.to_dict()
    data["layout"]["template"] = pio.templates["plotly_white"].to_plotly_json()
    drawn = pio.to_html(data, CONFIG, include_plotlyjs=False, full_html=False, validate=False)
    return tag("div", Markup(drawn), kind="chart")


def document(title: str, body: Sequence[Markup]) -> bytes:
    has_charts = any('class="plotly-graph-div"' in part for part in body)
    head = (
        '<meta charset="utf-8"><meta name="generator" content="lfp report">'
        '<meta name="viewport" content="width=device-width">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"{tag('title', title)}<style>{_STYLE}</style>"
        + (f"<script>{get_plotlyjs()}</script>" if has_charts else "")
    )
    return f'<!doctype html><html lang="en"><head>{head}</head>{tag("body", *body)}</html>'.encode()
