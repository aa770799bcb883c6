"""The tables of a web page, which many systems save under the name .xls.

lxml reports tags and text as it meets them and builds no tree, so the size limits stop a page
before it fills the memory.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from lxml import etree

from lfp import limits
from lfp.errors import InputError, quote
from lfp.io.decoding import number_formats
from lfp.io.decoding.grid import Budget, Grid
from lfp.io.decoding.sheet import Broken, Sheet

Attributes = Mapping[str, str]
_UNSEEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_BREAKS = frozenset(("br", "p", "div", "li", "h1", "h2", "h3", "h4", "h5", "h6"))
_UNPRINTED = frozenset(("style", "script", "title", "xml"))
_CHUNK = 2**20
_MOST_STEPS = 10**9  # the parser may search all the open tags for each end tag


def _span(attributes: Attributes, name: str) -> int:
    given = attributes.get(name, "")
    return max(1, int(given)) if given.isdecimal() and len(given) < 10 else 1


def _words(pieces: list[str]) -> str:
    return " ".join("".join(pieces).split())


@dataclass
class _Table:
    grid: Grid
    caption: str = ""
    titles: int = 0  # the rows of text that stood above it
    r: int = -1
    c: int = 0
    columns: int = 0  # declared by <col> so far
    in_row: bool = False
    taken_until: dict[int, int] = field(default_factory=dict)  # by column: a span's last row
    cell: Attributes | None = None  # the open cell's attributes
    pieces: list[str] = field(default_factory=list)

    def begin_row(self, hidden: bool) -> None:
        self.end_cell()
        self.r, self.c, self.in_row = self.r + 1, 0, True
        if hidden:
            self.grid.hide_rows(self.r)

    def begin_cell(self, attributes: Attributes, hidden: bool) -> None:
        self.end_cell()
        if not self.in_row:
            self.begin_row(False)
        while self.taken_until.get(self.c, -1) >= self.r:
            self.c += 1
        if hidden and self.r == self.titles:
            self.grid.hide_columns(self.c)
        self.cell, self.pieces = attributes, []

    def end_cell(self) -> None:
        if (cell := self.cell) is None:
            return
        self.cell, text, width = None, _words(self.pieces), 1
        if not cell:
            self.grid.put(self.r, self.c, text)
        else:
            self.grid.put(self.r, self.c, *_value(text, cell))
            width, height = min(_span(cell, "colspan"), limits.COLUMNS), _span(cell, "rowspan")
            if "colspan" not in cell.get("style", ""):  # mso-ignore:colspan is text that overflows
                self.grid.merge(self.r, self.c, height, width)
            if height > 1 and self.c < limits.COLUMNS:
                self.grid.budget.spend(width * min(height, 1000), "")
                last = self.r + height - 1
                self.taken_until.update(dict.fromkeys(range(self.c, self.c + width), last))
        self.c += width


def _value(text: str, cell: Attributes) -> tuple[object, str]:
    """Excel and LibreOffice keep the exact number beside its rounded text."""
    if "x:err" in cell:
        return Broken(cell["x:err"] or text), ""
    try:
        number = float(cell.get("x:num") or cell.get("sdval", ""))
    except ValueError:
        return text, ""
    if number_formats.thousands_hidden(number * 100 if "%" in text else number, text) is not None:
        return number, number_formats.inferred(number, text)
    is_fraction = abs(number) < 10_000 and re.fullmatch(r"-?[\d ]+/\d+", text)  # dates are larger
    if is_fraction or re.fullmatch(r"\W*|-?[\d.,]+E[-+]\d+", text):
        return number, ""
    return text, ""  # a date, a time or a word, which its text tells


def read(text: str) -> list[Sheet]:
    if sheets := tables(text, Budget()):
        return sheets
    if "<frameset" in text.lower():
        raise InputError(
            "this web page keeps its sheets in a folder beside it. Open it in your spreadsheet "
            "program and save it as XLSX."
        )
    raise InputError("this is a web page or XML with no table. Export the data as CSV or XLSX.")


def tables(text: str, budget: Budget) -> list[Sheet]:
    page = _Page(budget, deepest=max(250, _MOST_STEPS // (text.count("</") + 1)))
    parser = etree.HTMLParser(target=page, huge_tree=True)
    for start in range(0, len(text), _CHUNK):
        parser.feed(text[start : start + _CHUNK])
        if parser.feed_error_log.filter_types(etree.ErrorTypes.ERR_NO_MEMORY):
            raise MemoryError  # the parser would skip the rest in silence
    if page.opened and not re.search(r"</(?:body|html)", text[-500:], re.IGNORECASE):
        raise InputError("the page ends in the middle of a table. Is the file whole?")
    parser.close()
    sheets = _joined([table for table in page.done if len(table.grid.rows) > table.titles])
    if sheets and (footer := _words([" ".join(map("".join, page.outside))])):
        note = f"The text below the last table was not used: {quote(footer)}."
        sheets[-1] = replace(sheets[-1], notes=(note,))
    return sheets


@dataclass
class _Page:
    """The parser's target. Text before a table becomes its title rows, for it may name a unit."""

    budget: Budget
    deepest: int
    done: list[_Table] = field(default_factory=list)
    opened: list[_Table] = field(default_factory=list)
    outside: list[list[str]] = field(default_factory=lambda: [[]])
    unprinted: list[str] | None = None
    unseen_classes: set[str] = field(default_factory=set)
    depth: int = 0

    def data(self, text: str) -> None:
        if self.unprinted is not None:
            self.unprinted.append(text)
        else:
            (self.opened[-1].pieces if self.opened else self.outside[-1]).append(text)

    def start(self, tag: str, attributes: Attributes) -> None:
        self.depth += 1
        if self.depth > self.deepest or len(self.opened) > 4 * limits.NESTING:
            raise InputError("the page's tags are nested too deeply. Export it as CSV.")
        if tag == "tr" and self.done and not self.opened:  # a stray tag ended its table early
            self.opened.append(self.done.pop())
        table = self.opened[-1] if self.opened else None
        hidden = bool(attributes) and (
            "hidden" in attributes
            or bool(_UNSEEN.search(attributes.get("style", "")))
            or not self.unseen_classes.isdisjoint(attributes.get("class", "").split())
        )
        if table and tag in ("td", "th"):
            table.begin_cell(attributes, hidden)
        elif table and tag == "tr":
            table.begin_row(hidden)
        elif table and tag == "col":
            if hidden:
                table.grid.hide_columns(table.columns, _span(attributes, "span"))
            table.columns += _span(attributes, "span")
        elif tag == "table":
            if table and len(table.grid.rows) == table.titles:  # a frame: its titles are ours
                self.outside = [*table.grid.rows, table.pieces]
                table.grid.rows, table.titles, table.pieces = [], 0, []
            self.opened.append(table := _Table(Grid("", self.budget, hidden)))
            for title in filter(None, map(_words, self.outside)):
                table.grid.put(table.titles, 0, title)
                table.r, table.titles = table.titles, table.titles + 1
            self.outside = [[]]
        elif tag in _UNPRINTED:
            self.unprinted = []
        elif tag in _BREAKS:
            self.data(" ") if table else self.outside.append([])

    def end(self, tag: str) -> None:
        self.depth -= 1
        table = self.opened[-1] if self.opened else None
        if table and tag in ("td", "th", "tr", "table"):
            table.end_cell()
            table.in_row &= tag != "tr"
            if tag == "table":
                self.done.append(self.opened.pop())
        elif table and tag == "caption":
            table.caption = _words(table.pieces)[: limits.TEXT]
        elif tag in _UNPRINTED:
            for rule in "".join(self.unprinted or ()).split("}") if tag == "style" else ():
                if _UNSEEN.search(rule) and "@" not in rule:
                    names = re.findall(r"\.([\w-]+)\s*(?:,|$)", rule.split("{")[0])
                    self.unseen_classes.update(names)
            self.unprinted = None
        elif tag in _BREAKS:
            self.data(" ") if table else self.outside.append([])

    def close(self) -> None:
        while self.opened:
            self.end("table")


def _joined(found: list[_Table]) -> list[Sheet]:
    """A table that holds only a header goes on in the next one, if that is as wide."""
    kept: list[_Table] = []
    for table in found:
        last, grid = kept[-1] if kept else None, table.grid
        is_header = last and len(last.grid.rows) == last.titles + 1 and not table.titles
        if last and is_header and 1 < len(last.grid.rows[-1]) == max(map(len, grid.rows)):
            top, sheet = len(last.grid.rows), grid.sheet()
            last.grid.rows += sheet.rows
            last.grid.hidden_rows.update(top + r for r in sheet.hidden_rows)
            for c, codes in sheet.formats.items():
                last.grid.formats[c].update((top + r, code) for r, code in codes.items())
        else:
            kept.append(table)
    names: set[str] = set()
    for n, table in enumerate(kept, 1):
        is_new = table.caption and table.caption not in names
        table.grid.name = table.caption if is_new else f"Table {n}" if len(kept) > 1 else ""
        names.add(table.grid.name)
    return [table.grid.sheet() for table in kept]
