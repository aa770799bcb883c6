"""ODS, read from its XML: calamine gives neither its merged cells nor its formula errors."""

import datetime
import re
import zipfile
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from lfp import limits
from lfp.io.decoding import number_formats
from lfp.io.decoding.grid import Budget, Grid
from lfp.io.decoding.sheet import UNCALCULATED, Broken, Sheet, check_extent

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
_ROW, _COLUMN, _SHEET = (f"{_TABLE}table{part}" for part in ("-row", "-column", ""))
_PARAGRAPH, _NOTE, _VALUE = f"{_TEXT}p", f"{_OFFICE}annotation", f"{_OFFICE}value"
_ERROR = re.compile(r"#[^\d\s#]|Err:\d")  # in any language: #N/A, #WERT!, #¡REF!
_DURATION = re.compile(r"PT(\d{1,7})H(\d\d?)M([\d.]{1,12})S")


def read(archive: zipfile.ZipFile) -> list[Sheet]:
    sheets: list[Sheet] = []
    budget, hiding, r, c = Budget(), set(), 0, 0
    grid = Grid("", budget)
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == _ROW:
                r += _row(grid, element, r)
                element.clear()
            elif element.tag == _COLUMN:
                repeats = _count(element, "number-columns-repeated")
                if _is_hidden(element):
                    grid.hide_columns(c, repeats)
                c += repeats
            elif element.tag == _SHEET:
                grid.name = element.get(f"{_TABLE}name", "")
                grid.hidden = element.get(f"{_TABLE}style-name") in hiding
                sheets.append(grid.sheet())
                grid, r, c = Grid("", budget), 0, 0
            elif element.tag == f"{_STYLE}style" and any(
                one.get(f"{_TABLE}display") == "false" for one in element
            ):
                hiding.add(element.get(f"{_STYLE}name", ""))
    return sheets


def _count(element: Element, attribute: str, space: str = _TABLE) -> int:
    return max(1, int(element.get(space + attribute, 1)))


def _is_hidden(element: Element) -> bool:
    return element.get(f"{_TABLE}visibility", "visible") != "visible"


def _row(grid: Grid, element: Element, top: int) -> int:
    """Returns how many rows it stands for. Blanks are repeated to the sheet's edge, at no cost."""
    repeats, c, cells = _count(element, "number-rows-repeated"), 0, []
    for cell in element:
        (value, code), width = _value(cell), _count(cell, "number-columns-repeated")
        if (note := cell.find(_NOTE)) is not None:
            grid.comments[top, c] = _shown(note)
        if value != "":
            check_extent("", 1, c + width)
            cells += [(column, value, code) for column in range(c, c + width)]
            spans = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
            grid.merge(top, c, *spans)
        c += width
    if cells:
        check_extent("", top + repeats, 0, repeats * (cells[-1][0] + 1))
        for r in range(top, top + repeats):
            for column, value, code in cells:
                grid.put(r, column, value, code)
        if _is_hidden(element):
            grid.hide_rows(top, repeats)
    return repeats


def _value(cell: Element) -> tuple[Any, str]:
    """The value, and a number format that would show it as the file does."""
    shown = _shown(cell)
    if any(kind == "error" and key.endswith("value-type") for key, kind in cell.items()):
        return Broken(shown or "#ERROR"), ""
    if (number := cell.get(_VALUE)) is not None:
        if _ERROR.match(shown):  # Excel saves it as the number 0
            return Broken(shown[: limits.TEXT]), ""
        if shown == number:
            return float(number), ""
        if re.fullmatch(r"0\d+", shown):
            return shown, ""
        return float(number), number_formats.inferred(float(number), shown)
    if date := cell.get(f"{_OFFICE}date-value"):
        return datetime.datetime.fromisoformat(date), ""
    if found := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
        days = (int(found[1]) * 3600 + int(found[2]) * 60 + float(found[3])) / 86_400
        return number_formats.moment(days, "[h]" if days >= 1 else "h"), ""
    if cell.get(f"{_TABLE}formula") and not cell.get(f"{_OFFICE}value-type") and not len(cell):
        return UNCALCULATED, ""
    return shown or cell.get(f"{_OFFICE}string-value", ""), ""


def _shown(element: Element) -> str:
    return "\n".join(_text(child) for child in element if child.tag == _PARAGRAPH)


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(_count(element, "c", _TEXT), limits.TEXT)
    if element.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
        return "\t" if element.tag.endswith("tab") else "\n"
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
