"""One HTML file, which opens with no network: the screen's answer on one sheet, then the detail."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby
from typing import Any

from lfp.tables.view import View
from workbench import units, wording
from workbench.charts import limit_use
from workbench.charts.convergence import convergence
from workbench.charts.fleet_use import fleet_use
from workbench.charts.gantt import gantt
from workbench.charts.outlooks import outlooks
from workbench.charts.style import colours
from workbench.exports.contents import Contents
from workbench.exports.markup import Markup, bullets, chart, document, quiet, table, tag
from workbench.findings.brief import Figure

# How much is shown. The workbook has it all.
_CAUTIONS, _ROWS, _PERIODS = 3, 30, 12
_CHART_PARTS = 24  # with their stations' headings, they fit a printed page


def html(contents: Contents) -> bytes:
    body = [tag("header", *_first_page(contents)), *_details(contents)]
    if view := contents.view:
        body += [*_limits(view), *_feeding(view)]
    if contents.task.settings.method != "auto" and contents.result.trace:
        traces = {contents.task.settings.title: contents.result.trace}
        figure = convergence(traces, y_title=contents.cash.heading("Cost"))
        body += [tag("h2", "Convergence"), chart(figure)]
    if len(contents.receipt) > 1:
        body += [tag("h2", "How the plant's file was read"), bullets(contents.receipt)]
    return document(contents.task.instance.name, [*body, *_tables(contents)])


def _first_page(contents: Contents) -> Iterator[Markup]:
    """The brief. The answer of a command that has none takes the place of its advice and chart."""
    plant, brief = contents.task.instance, contents.brief
    answers = [] if contents.lead else contents.findings
    yield tag("h1", plant.name)
    yield quiet(f"{wording.shape(plant.shape)}. {contents.case}")
    if contents.view and not answers:
        yield tag("p", brief.sentence, kind="advice")
        yield from (tag("p", remark) for remark in brief.remarks)
    if not contents.view:
        yield tag("p", f"{wording.verdict(contents.result)}.", kind="advice")
    yield _terms((one.title, one.sentence, one.context) for one in answers)
    yield tag("div", *map(_tile, brief.figures), kind="tiles")
    for label, lines in groupby(contents.cautions(), key=lambda line: line[0]):
        sentences = [sentence for _, sentence in lines]
        rest = len(sentences) - _CAUTIONS
        more = [f"And {rest:,} more, below."] if rest > 0 else []
        words = " ".join([*sentences[:_CAUTIONS], *more])
        yield tag("p", tag("b", f"{label}. "), words, kind="caution")
    if brief.bars and not answers:
        yield chart(outlooks(brief.bars, brief.axis))
    for tested in contents.findings if contents.lead else ():
        if tested.topic == "backtest":
            yield tag("p", tag("b", f"{tested.title}. "), tested.sentence)
    if assumed := [one for one in brief.assumptions if one.is_weak or not answers]:
        yield tag("h3", "What it assumes")
        yield _terms((one.label, one.words, "") for one in assumed)
    proof = [f"{wording.verdict(contents.result)}."] if contents.view else []
    yield quiet(" ".join([*proof, *contents.receipt[:1], *contents.caveats(), "Made by lfp."]))


def _terms(entries: Iterable[tuple[str, str, str]]) -> Markup:
    cells = [
        (tag("dt", term), tag("dd", f"{words} ", tag("span", note, kind="quiet")))
        for term, words, note in entries
    ]
    return tag("dl", *chain(*cells)) if cells else Markup()


def _tile(figure: Figure) -> Markup:
    note = tag("p", figure.note, kind=f"quiet {figure.tone}")
    return tag("div", quiet(figure.label), tag("p", figure.value, kind="figure"), note)


def _details(contents: Contents) -> Iterator[Markup]:
    for label, lines in groupby(contents.cautions(), key=lambda line: line[0]):
        if len(sentences := [sentence for _, sentence in lines]) > _CAUTIONS:
            yield from (tag("h2", label), bullets(sentences))
    for finding in contents.findings:
        if finding is not contents.lead:
            yield from (tag("h2", finding.title), tag("p", finding.sentence))
            yield quiet(finding.context)
            yield bullets(contents.details(finding))
    if figures := contents.figures():
        cash, periods = contents.cash, contents.task.instance.periods
        rows = [(name, one if isinstance(one, str) else cash(one)) for name, one in figures]
        yield tag("h2", "The figures")
        yield quiet(f"Running costs {wording.horizon(periods)}, unless they say a year.")
        yield table([("Method", contents.task.settings.title), *rows])


def _tables(contents: Contents) -> Iterator[Markup]:
    """They come last, and only their first rows."""
    listed = contents.findings or ([contents.brief] if contents.view else [])
    for finding in listed:
        if finding.rows:
            yield tag("h2", f"{finding.title}: the list")
            yield from _some(finding.rows)


def _some(rows: Sequence[Sequence[Any]]) -> Iterator[Markup]:
    if len(rows) > 1:
        columns = zip(*rows[: _ROWS + 1], strict=True)
        filled = [column for column in columns if any(cell is not None for cell in column[1:])]
        yield table(list(zip(*filled, strict=True)))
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


def _feeding(view: View) -> Iterator[Markup]:
    plant, periods = view.instance, view.instance.periods
    window = range(min(len(periods), _PERIODS))
    parts = view.parts.nlargest(_CHART_PARTS, "Cost").sort_values(["Station", "Part"])
    notes = ["A bar starts with the number of containers that arrive."]
    if len(window) < len(periods):
        notes.append(f"The first {len(window)} periods.")
    if len(parts) < len(view.parts):
        notes.append(f"The {len(parts)} dearest parts of {len(view.parts):,}.")
    yield tag("h2", "Feeding chart")
    yield quiet(" ".join([*notes, "The workbook has every part and delivery."]))
    yield chart(
        gantt(view.bars(parts.index), parts, periods, colours(plant), window, units.quantity(plant))
    )
