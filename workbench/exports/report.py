"""One HTML file with the answer and its charts, which opens with no network."""

from html import escape

import pandas as pd

from lfp import Result
from lfp.solve import Task
from lfp.tables.view import View
from workbench import wording
from workbench.charts.convergence import convergence
from workbench.charts.fleet_use import fleet_use
from workbench.charts.gantt import gantt
from workbench.charts.style import CONFIG, colours
from workbench.exports.summary import summary

_PARTS = 300  # the dearest; the workbook has them all
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; max-width: 1100px; margin: 2em auto; padding: 0 1em;
       color: #1c2530; background: white }
table { border-collapse: collapse }
td, th { border-bottom: 1px solid #dde3ea; padding: .25em .8em; text-align: left }
"""


def html(view: View, task: Task, result: Result, more: list[list[str]]) -> bytes:
    instance, palette = view.instance, colours(view.instance)
    shown = view.parts.nlargest(_PARTS, "Cost").sort_values(["Station", "Part"])
    which = "" if len(shown) == len(view.parts) else f", the {_PARTS} dearest parts"
    lines = [
        [name, wording.money(v) if isinstance(v, float) else v]
        for name, v in summary(view, task, result) + more
    ]
    charts = {
        "Fleet use": fleet_use(view.fleet, palette),
        f"Feeding chart{which}": gantt(view.bars(shown.index), shown, instance.periods, palette),
        "Convergence": convergence({task.settings.label: result.trace}),
    }
    body = [f"<h1>{escape(instance.name)}</h1>", _table(pd.DataFrame(lines), header=False)]
    for n, (title, figure) in enumerate(charts.items()):
        figure.update_layout(template="plotly_white")
        chart = figure.to_html(full_html=False, include_plotlyjs=not n, config=CONFIG)
        body += [f"<h2>{title}</h2>", chart]
    table = view.table.loc[shown.index]
    table["Changed"] = table["Changed"].map({True: "yes", False: ""})
    body += [f"<h2>Plan{which}</h2>", _table(table, header=True)]
    head = f'<meta charset="utf-8"><title>{escape(instance.name)}</title><style>{_STYLE}</style>'
    page = f"<head>{head}</head><body>{''.join(body)}</body>"
    return f'<!doctype html><html lang="en">{page}</html>'.encode()


def _table(frame: pd.DataFrame, header: bool) -> str:
    return frame.to_html(
        index=False, header=header, border=0, escape=True, float_format=wording.money
    )
