"""One HTML file, which opens with no network: every answer on its first page, then the detail."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import pandas as pd

from lfp.tables.view import View
from workbench import wording
from workbench.charts import limit_use
from workbench.charts.convergence import convergence
from workbench.charts.fleet_use import fleet_use
from workbench.charts.gantt import gantt
from workbench.charts.style import colours
from workbench.exports import rows_of
from workbench.exports.contents import Contents
from workbench.exports.markup import Markup, bullets, chart, document, quiet, table, tag

# How much is shown. The workbook has it all.
_CAUTIONS, _ROWS, _PARTS, _BARS, _PERIODS = 3, 200, 300, 2400, 20
_CHART_PARTS = 24  # with their stations' headings, they fit a printed page


def html(contents: Contents) -> bytes:
    body = [tag("header", *_first_page(contents)), *_details(contents)]
    if view := contents.view:
        body += [*_limits(view), *_feeding(view), *_by_station(view, contents.cash)]
    if len(contents.estimates):
        body.append(tag("h2", "Choices that rest on an estimated capacity"))
        body += _some(rows_of(contents.estimates))
    if len(contents.receipt) > 1:
        body += [tag("h2", "How the plant's file was read"), bullets(contents.receipt)]
    if contents.task.settings.method != "auto" and contents.result.trace:
        traces = {contents.task.settings.label: contents.result.trace}
        figure = convergence(traces, y_title=contents.cash.heading("Cost"))
        body += [tag("h2", "Convergence"), chart(figure)]
    return document(contents.task.instance.name, body)


def _first_page(contents: Contents) -> Iterator[Markup]:
    plant, result = contents.task.instance, contents.result
    yield tag("h1", plant.name)
    yield quiet(f"{wording.shape(plant.shape)}. Scenario: {contents.scenario}.")
    is_sound = result.status == "optimal" and not contents.warnings
    verdict = wording.verdict(result) + (", but see the warning." if contents.warnings else ".")
    yield tag("p", tag("b", verdict), kind="good" if is_sound else "caution")
    if contents.view:
        yield tag("div", *_tiles(contents, contents.view), kind="tiles")
    for label, lines in groupby(contents.cautions(), key=lambda line: line[0]):
        sentences = [sentence for _, sentence in lines]
        rest = len(sentences) - _CAUTIONS
        more = [f"And {rest:,} more, below."] if rest > 0 else []
        words = " ".join([*sentences[:_CAUTIONS], *more])
        yield tag("p", tag("b", f"{label}. "), words, kind="caution")
    answers = []
    for finding in contents.findings:
        answers += [tag("dt", finding.title), tag("dd", finding.sentence, quiet(finding.context))]
    yield tag("dl", *answers)
    read = list(contents.receipt[:1])
    if notes := contents.receipt[1:]:
        read.append(f"The last section has {wording.count(len(notes), 'note')} on that reading.")
    yield quiet(" ".join([*read, *contents.caveats(), "Made by lfp."]))


def _tiles(contents: Contents, view: View) -> Iterator[Markup]:
    cash, cost, saving = contents.cash, view.report.cost, contents.saving
    tiles = [(f"Cost, {wording.span(view.instance.periods)}", cash(cost), cash.yearly(cost))]
    if saving is not None:
        tiles.append(("Saving against today", cash(saving), cash.yearly(saving)))
    elif contents.today:
        tiles.append(("Saving against today", "–", wording.no_saving(contents.today.fits)))
    if contents.today:
        changed = f"{view.parts['Changed'].sum():,}"
        tiles.append(("Parts that change container", changed, f"of {len(view.parts):,}"))
    for label, figure, note in tiles:
        yield tag("div", quiet(label), tag("p", figure, kind="figure"), quiet(note))


def _details(contents: Contents) -> Iterator[Markup]:
    for label, lines in groupby(contents.cautions(), key=lambda line: line[0]):
        if len(sentences := [sentence for _, sentence in lines]) > _CAUTIONS:
            yield from (tag("h2", label), bullets(sentences))
    if figures := contents.figures(yearly=False):
        cash = contents.cash
        rows = [(name, one if isinstance(one, str) else cash(one)) for name, one in figures]
        yield tag("h2", "The figures")
        yield table([("Method", contents.task.settings.label), *rows])
    for finding in contents.findings:
        if finding.details or finding.rows:
            yield from (tag("h2", finding.title), tag("p", finding.sentence))
            yield bullets(contents.details(finding))
            yield from _some(finding.rows)


def _some(rows: Sequence[Sequence[Any]]) -> Iterator[Markup]:
    if rows:
        yield table(rows[: _ROWS + 1])
    if len(rows) - 1 > _ROWS:
        yield quiet(f"The first {_ROWS} of {len(rows) - 1:,}. The workbook has them all.")


def _limits(view: View) -> Iterator[Markup]:
    yield tag("h2", "Use against the limits")
    yield tag("h3", "Fleet")
    yield _ranked(len(view.instance.containers))
    yield chart(fleet_use(view.fleet, colours(view.instance)))
    for (key, title), use in view.limits.groupby(["Key", "Rule"], sort=False):
        if key == "fleet":
            continue
        yield tag("h3", title)
        if (use["Name"] != title).any():  # one for each station, say
            peaks = limit_use.fullest(use)
            yield _ranked(len(peaks))
            yield chart(limit_use.ranking(peaks, "Share of the limit, in its fullest period"))
        elif len(use) > 1:
            yield chart(limit_use.by_period(use, title))
        else:
            used, limit = (limit_use.amount(use[name].iloc[0]) for name in ("Used", "Limit"))
            yield tag("p", f"{used} of {limit}.")


def _ranked(count: int) -> Markup:
    words = f"The {limit_use.SHOWN} fullest of {count:,}. The workbook has them all."
    return quiet(words if count > limit_use.SHOWN else "")


def _dearest(view: View, count: int) -> tuple[pd.DataFrame, str]:
    parts = view.parts.nlargest(count, "Cost").sort_values(["Station", "Part"])
    words = f"The {count:,} dearest parts of {len(view.parts):,}. The workbook has them all."
    return parts, words if count < len(view.parts) else ""


def _feeding(view: View) -> Iterator[Markup]:
    periods, palette = view.instance.periods, colours(view.instance)
    window = range(min(len(periods), _PERIODS))
    parts, which = _dearest(view, min(_PARTS, _BARS // len(window)))
    when = f"The first {len(window)} periods. " if len(window) < len(periods) else ""
    yield tag("h2", "Feeding chart")
    yield quiet(f"A bar starts with the number of containers that arrive. {when}{which}")
    for start in range(0, len(parts), _CHART_PARTS):
        some = parts.iloc[start : start + _CHART_PARTS]
        yield chart(gantt(view.bars(some.index), some, periods, palette, window))


def _by_station(view: View, cash: wording.Money) -> Iterator[Markup]:
    parts, which = _dearest(view, _PARTS)
    frame = parts.join(view.at_stations().set_index("Part")["Most at the line"], on="Part")
    frame["Today"] = frame["Today"].where(frame["Changed"], "")
    frame = frame.rename(columns={"Today": "Changed from", "Cost": cash.heading("Cost")})
    unused = [name for name in ("Name", "Changed from", "Estimated") if not any(frame[name])]
    columns = frame.columns.drop(["Station", "Changed", *unused])
    yield tag("h2", "The plan, by station")
    yield quiet(f"Kanban is the most containers that a part ties up in any period. {which}")
    yield table(rows_of(frame[["Station", *columns]]))
