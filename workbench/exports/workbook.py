"""One workbook for a run: the answer first, then the inputs, so that it imports again."""

import io
import json
import textwrap
from typing import Any

import numpy as np
import pandas as pd

from lfp.io import writing
from lfp.tables.view import View
from workbench import units, wording
from workbench.exports import rows_of
from workbench.exports.contents import Contents

_LINE, _LINE_HEIGHT, _TALLEST = 100, 15, 409  # characters, and points


def dispatch(contents: Contents) -> bytes:
    task = contents.task
    with writing.workbook(stream := io.BytesIO()) as book:
        _prose(book, "Summary", _summary(contents))
        if contents.view:
            _plan(book, contents.view)
        if len(contents.estimates):
            _list(book, "Estimates", contents.estimates)
        for finding in contents.findings:
            if finding.rows:
                _list(book, finding.title, pd.DataFrame(finding.rows[1:], columns=finding.rows[0]))
        if contents.receipt:
            lines = ("How the plant's file was read", *contents.receipt)
            _prose(book, "Receipt", [[line] for line in lines])
        for name, rows in writing.three_tables(task.instance).items():
            book.add(name, rows)
        scenario = json.dumps(task.scenario.to_dict(), indent=1).splitlines()
        book.add("Scenario", [[line] for line in ("Scenario, as JSON", *scenario)])
    return stream.getvalue()


def _summary(contents: Contents) -> list[list[Any]]:
    plant, currency, brief = contents.task.instance, contents.cash.currency, contents.brief
    others = [one for one in contents.findings if one is not brief]
    # A command's own answer leads, and the plan's advice would only compete with it.
    advice = [(brief.title, " ".join([brief.sentence, *brief.remarks]))]
    advice = advice if contents.view and (contents.lead or not others) else []
    lines: list[tuple[str, Any]] = [
        ("Summary", ""),
        ("Plant", plant.name),
        ("Periods", f"{len(plant.periods):,}, {wording.span(plant.periods)}"),
        ("Scenario", contents.scenario),
        ("Result", wording.verdict(contents.result)),
        *contents.cautions(),
        *advice,
        *((one.label, f"{one.value}, {one.note}") for one in brief.figures[-1:]),
        *((one.label, one.words) for one in brief.assumptions),
        *((f.title, f"{f.sentence} {f.context}".strip()) for f in others),
        *([("Currency", currency)] if currency else []),
        *contents.figures(),
        ("Method", contents.task.settings.label),
        *(("Note", caveat) for caveat in contents.caveats()),
    ]
    for finding in others:
        if details := contents.details(finding):
            lines.append((f"{finding.title}, in detail", " ".join(details)))
    return [list(line) for line in lines]


def _plan(book: writing.Workbook, view: View) -> None:
    table = view.table.round({"Cost": 6})
    _list(book, "Assignment", table, money=[table.columns.get_loc("Cost")])
    deliveries = view.dispatch().assign(Done="")
    deliveries = deliveries.rename(columns={"Pieces": units.quantity(view.instance)})
    starts = np.flatnonzero(deliveries["Period"] != deliveries["Period"].shift()) + 1
    sheet = _list(book, "Dispatch", deliveries, page_starts=starts[1:].tolist())
    sheet.set_portrait()
    sheet.hide_gridlines(0)  # printed too, to tick the lines off
    _list(book, "Fleet use", view.fleet)
    stock = view.by_period(view.report.stock.round(6), "End of")
    _list(book, "Stock", view.parts[["Part", "Name"]].join(stock))
    _list(book, "At the stations", view.at_stations())
    _list(book, "Limits", _fullest_first(view.limits))


def _fullest_first(limits: pd.DataFrame) -> pd.DataFrame:
    full = (100 * limits["Used"] / limits["Limit"]).round(1)
    frame = limits.drop(columns="Key").round({"Used": 6, "Limit": 6})
    frame["Full, %"] = full.replace(np.inf, np.nan)  # of a limit of nothing, there is no share
    return frame.loc[full.sort_values(ascending=False, kind="stable").index]


def _prose(book: writing.Workbook, name: str, rows: list[list[Any]]) -> None:
    """Not every spreadsheet makes a row as tall as its wrapped text."""
    sheet = book.add(name, rows, money=[1], prose=True)
    for r, (*_, last) in enumerate(rows):
        if (lines := len(textwrap.wrap(str(last), _LINE))) > 1:
            sheet.set_row(r, min(_LINE_HEIGHT * lines, _TALLEST))


def _list(book: writing.Workbook, name: str, frame: pd.DataFrame, **more: Any) -> Any:
    sheet = book.add(name, rows_of(frame), **more)
    sheet.autofilter(0, 0, len(frame), len(frame.columns) - 1)
    return sheet
