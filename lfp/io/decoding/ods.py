"""ODS, read from its XML: calamine gives neither its merged cells nor its formula errors."""

import datetime
import re
import zipfile
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from lfp import limits
from lfp.io.decoding.sheet import Area, Broken, Sheet, check_extent, fill_merged

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)


def read(archive: zipfile.ZipFile) -> list[Sheet]:
    sheets: list[Sheet] = []
    rows: list[list[Any]] = []
    merged: list[Area] = []
    blank_rows = cells = 0
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                row = _row(element, len(rows) + blank_rows, merged)
                repeats = _count(element, "number-rows-repeated")
                if row:  # blanks are repeated to the sheet's edge, so only those before data count
                    cells += repeats * len(row)
                    check_extent("", len(rows) + blank_rows + repeats, len(row), cells)
                    rows += [[] for _ in range(blank_rows)] + [list(row) for _ in range(repeats)]
                blank_rows = 0 if row else blank_rows + repeats
                element.clear()
            elif element.tag == f"{_TABLE}table":
                fill_merged(rows, merged)
                sheets.append(Sheet(element.get(f"{_TABLE}name", ""), rows))
                rows, merged, blank_rows = [], [], 0
    return sheets


def _count(element: Element, attribute: str, space: str = _TABLE) -> int:
    return max(1, int(element.get(space + attribute, 1)))


def _row(element: Element, top: int, merged: list[Area]) -> list[Any]:
    row: list[Any] = []
    blanks = 0
    for cell in element:
        value, repeats = _value(cell), _count(cell, "number-columns-repeated")
        if value == "":
            blanks += repeats
            continue
        left = len(row) + blanks
        check_extent("", 1, left + repeats)
        row += [""] * blanks + [value] * repeats
        blanks = 0
        height, width = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
        if height * width > 1:
            merged.append(((top, left), (top + height - 1, left + width - 1)))
    return row


def _value(cell: Element) -> Any:
    shown = "\n".join(_text(paragraph) for paragraph in cell.iterfind(f"{_TEXT}p"))
    if any(key.endswith("value-type") and kind == "error" for key, kind in cell.attrib.items()):
        return Broken(shown or "#ERROR")
    if (number := cell.get(f"{_OFFICE}value")) is not None:
        return shown if re.fullmatch(r"0\d+", shown) else float(number)
    if date := cell.get(f"{_OFFICE}date-value"):
        return datetime.datetime.fromisoformat(date)
    if cell.get(f"{_TABLE}formula") and not cell.get(f"{_OFFICE}value-type") and not len(cell):
        return Broken("a formula with no saved result")
    return shown or cell.get(f"{_OFFICE}string-value", "")


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(_count(element, "c", _TEXT), limits.TEXT)
    if element.tag in (f"{_TEXT}tab", f"{_TEXT}line-break"):
        return "\t" if element.tag.endswith("tab") else "\n"
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
