"""The tables of a web page, which many systems save under the name .xls.

The tags are found by one expression: `html.parser` is several times slower, and takes quadratic
time on broken pages in the Pythons that we support.
"""

import html
import re
from dataclasses import dataclass, field, replace
from functools import lru_cache

from lfp import limits
from lfp.errors import InputError, quote
from lfp.io.decoding import number_formats
from lfp.io.decoding.grid import Budget, Grid
from lfp.io.decoding.sheet import Broken, Sheet

_TOKEN = re.compile(
    r"<!--.*?(?:-->|\Z)"
    r"|<(style|script|title|xml)\b[^<>]*+>(.*?)(?:</\1\s*>|\Z)"
    r"""|<(/?)([a-z][\w:.-]*+)((?:[^<>=]++|="[^"<]*"|='[^'<]*'|=)*+)>"""
    r"|<[!?][^<>]*+>",
    re.IGNORECASE | re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""([\w:-]++)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?""")
_UNSEEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_BREAKS = frozenset(("br", "p", "div", "li", "h1", "h2", "h3", "h4", "h5", "h6"))


@lru_cache(maxsize=4096)
def _attributes(text: str) -> dict[str, str]:
    return {name.lower(): a or b or c for name, a, b, c in _ATTRIBUTE.findall(text)}


def _span(attributes: dict[str, str], name: str) -> int:
    given = attributes.get(name, "")
    return max(1, int(given)) if given.isdecimal() and len(given) < 10 else 1


def _words(pieces: list[str]) -> str:
    text = "".join(pieces)
    try:
        return " ".join((html.unescape(text) if "&" in text else text).split())
    except ValueError:  # a character's number with thousands of digits
        return text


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
    cell: dict[str, str] | None = None  # the open cell's attributes
    pieces: list[str] = field(default_factory=list)

    def begin_row(self, hidden: bool) -> None:
        self.end_cell()
        self.r, self.c, self.in_row = self.r + 1, 0, True
        if hidden:
            self.grid.hide_rows(self.r)

    def begin_cell(self, attributes: dict[str, str], hidden: bool) -> None:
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


def _value(text: str, cell: dict[str, str]) -> tuple[object, str]:
    """Excel and LibreOffice keep the exact number beside its rounded text."""
    if "x:err" in cell:
        return Broken(cell["x:err"] or text), ""
    try:
        number = float(cell.get("x:num") or cell.get("sdval", ""))
    except ValueError:
        return text, ""
    digits = re.sub(r"\D", "", text)
    scaled = number * 100 if "%" in text else number
    forms = (f"{abs(scaled):.{places}f}".replace(".", "") for places in range(12))
    if digits and any(digits.lstrip("0") == form.lstrip("0") for form in forms):
        return number, number_formats.inferred(number, text)
    return number if not text.strip("#") else text, ""  # otherwise a date, which its text tells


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
    """Text before a table becomes its title rows, for it may name a unit."""
    done: list[_Table] = []
    opened: list[_Table] = []
    outside: list[list[str]] = [[]]
    unseen_classes: set[str] = set()
    at = 0

    def is_hidden(attributes: dict[str, str]) -> bool:
        return bool(attributes) and (
            "hidden" in attributes
            or bool(_UNSEEN.search(attributes.get("style", "")))
            or not unseen_classes.isdisjoint(attributes.get("class", "").split())
        )

    for token in _TOKEN.finditer(text):
        table = opened[-1] if opened else None
        pieces = table.pieces if table else outside[-1]
        if token.start() > at:
            pieces.append(text[at : token.start()])
        at = token.end()
        block, body, closing, tag, rest = token.groups()
        if not tag:
            for rule in body.split("}") if block and block.lower() == "style" else ():
                if _UNSEEN.search(rule) and "@" not in rule:
                    unseen_classes.update(re.findall(r"\.([\w-]+)\s*(?:,|$)", rule.split("{")[0]))
            continue
        tag, attributes = tag.lower(), _attributes(rest)
        if tag == "table" and not closing:
            if len(opened) > 4 * limits.NESTING:
                raise InputError("the page's tables are nested too deeply. Export it as CSV.")
            if table and len(table.grid.rows) == table.titles:  # a frame: its titles are ours
                outside = [*table.grid.rows, table.pieces]
                table.grid.rows, table.titles, table.pieces = [], 0, []
            opened.append(table := _Table(Grid("", budget, is_hidden(attributes))))
            for title in filter(None, map(_words, outside)):
                table.grid.put(table.titles, 0, title)
                table.r, table.titles = table.titles, table.titles + 1
            outside = [[]]
        elif tag in _BREAKS:
            pieces.append(" ") if table else outside.append([])
        elif not table:
            continue
        elif tag in ("td", "th"):
            table.end_cell() if closing else table.begin_cell(attributes, is_hidden(attributes))
        elif tag == "tr":
            table.end_cell() if closing else table.begin_row(is_hidden(attributes))
            table.in_row = not closing
        elif tag == "col" and not closing:
            if is_hidden(attributes):
                table.grid.hide_columns(table.columns, _span(attributes, "span"))
            table.columns += _span(attributes, "span")
        elif tag == "caption":
            table.caption, table.pieces = _words(table.pieces)[: limits.TEXT] if closing else "", []
        elif tag == "table":
            table.end_cell()
            done.append(opened.pop())
    if opened and not re.search(r"</(?:body|html)", text[-500:], re.IGNORECASE):
        raise InputError("the page ends in the middle of a table. Is the file whole?")
    for table in reversed(opened):
        table.end_cell()
        done.append(table)
    sheets = _joined([table for table in done if len(table.grid.rows) > table.titles])
    if sheets and (footer := _words([" ".join(map("".join, outside)), " ", text[at:]])):
        note = f"The text below the last table was not used: {quote(footer)}."
        sheets[-1] = replace(sheets[-1], notes=(note,))
    return sheets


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
