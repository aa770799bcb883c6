"""Excel's "XML Spreadsheet 2003", which many systems save under the name .xls."""

import datetime
import io
import re
from typing import Any
from xml.etree.ElementTree import Element, ParseError, iterparse

from lfp.errors import InputError
from lfp.io.decoding import number_formats
from lfp.io.decoding.grid import Budget, Grid
from lfp.io.decoding.sheet import UNCALCULATED, Broken, Sheet

_SPACE = "{urn:schemas-microsoft-com:office:spreadsheet}"
_NAMED = {"Percent": "0.00%", "Fixed": "0.00", "Euro Currency": '0.00"€"'}
_BARE_AMPERSAND = re.compile(r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!(?:amp|lt|gt|quot|apos|#\w+);)", re.S)
_DAY_ZERO = datetime.datetime(1899, 12, 31)


def read(text: str) -> list[Sheet]:
    if "<!DOCTYPE" in text or "<!ENTITY" in text:
        raise InputError("the XML defines entities, as no spreadsheet does. Save it as XLSX.")
    if "&" in text:  # exports that are printed, not built, leave "Nuts & bolts" as it is
        text = _BARE_AMPERSAND.sub(lambda found: "&amp;" if found[0] == "&" else found[0], text)
    try:
        return _sheets(text.lstrip())
    except InputError:
        raise
    except (ParseError, ValueError, OverflowError, RecursionError) as error:
        raise InputError(
            f"the XML workbook is cut short or damaged ({str(error)[:80]}). Export it again, or "
            "open it in your spreadsheet program and save it as XLSX."
        ) from None


def _sheets(text: str) -> list[Sheet]:
    sheets: list[Sheet] = []
    budget, codes, r, c = Budget(), dict[str, str](), 0, 0
    grid, column_styles = Grid("", budget), dict[int, str]()
    for _, element in iterparse(io.StringIO(text)):
        tag = element.tag.rpartition("}")[2]
        if tag == "Row":
            r, count = _place(element, r)
            if _get(element, "Hidden") == "1":
                grid.hide_rows(r, count)
            _row(grid, element, r, codes, column_styles)
            r += count
            element.clear()
        elif tag == "Column":
            c, count = _place(element, c)
            if _get(element, "Hidden") == "1":
                grid.hide_columns(c, count)
            if (style := _get(element, "StyleID")) and c < 256:
                column_styles.update(dict.fromkeys(range(c, min(c + count, 256)), style))
            c += count
        elif tag == "Style":
            given = [_get(one, "Format") for one in element.iterfind("{*}NumberFormat")]
            code = given[0] if given else codes.get(_get(element, "Parent"), "")
            is_named = re.fullmatch(r"(?:[A-Z][a-z]+[ /]?)+", code[:40])
            codes[_get(element, "ID")] = _NAMED.get(code, "") if is_named else code
        elif tag == "Visible":
            grid.hidden = "Hidden" in (element.text or "")
        elif tag == "Worksheet":
            grid.name = _get(element, "Name")
            sheets.append(grid.sheet())
            grid, column_styles, r, c = Grid("", budget), {}, 0, 0
    return sheets


def _get(element: Element, name: str) -> str:
    return element.get(_SPACE + name) or element.get(name, "")


def _place(element: Element, following: int) -> tuple[int, int]:
    """Where a row, a column or a cell stands, and for how many."""
    index, span = _get(element, "Index"), _get(element, "Span")
    place = int(index) - 1 if index else following
    if place < following or (span and int(span) < 0):
        raise ValueError("its rows or cells are out of order")
    return place, 1 + int(span or 0)


def _row(grid: Grid, row: Element, r: int, codes: dict[str, str], styles: dict[int, str]) -> None:
    c, row_style = 0, _get(row, "StyleID")
    for cell in row:
        width, style, value = 1, row_style, ""
        if cell.attrib:
            c, width = _place(cell, c)[0], 1 + max(0, int(_get(cell, "MergeAcross") or 0))
            grid.merge(r, c, 1 + int(_get(cell, "MergeDown") or 0), width)
            style = _get(cell, "StyleID") or style
        code, has_data = codes.get(style or styles.get(c, ""), ""), False
        for child in cell:
            if child.tag.endswith("Data"):
                value = _value(child, code)
                has_data = value != "" or _get(child, "Type") == "String"
            elif child.tag.endswith("Comment"):
                grid.comments[r, c] = "".join(child.itertext()).strip()
        grid.put(r, c, UNCALCULATED if not has_data and _get(cell, "Formula") else value, code)
        c += width


def _value(data: Element, code: str) -> Any:
    text, kind = "".join(data.itertext()) if len(data) else data.text or "", _get(data, "Type")
    try:
        if kind == "Number" and not re.match(r"0\d", text):
            number = float(text)
            return number_formats.moment(number, code) if number_formats.is_date(code) else number
        if kind == "DateTime":
            moment = datetime.datetime.fromisoformat(text).replace(tzinfo=None)
            if moment.year > 1900:
                return moment
            return number_formats.moment((moment - _DAY_ZERO).total_seconds() / 86_400, code)
    except ValueError:  # exports call any text a number
        return text
    if kind == "Error":
        return Broken(text or "#ERROR")
    return text == "1" if kind == "Boolean" else text
