"""XLSX through calamine, with what calamine leaves out read from the XML.

It gives a formula error as a blank, drops the leading zeros of a number format, and allocates a
sheet's whole rectangle, however few of its cells are filled.
"""

import io
import re
import zipfile
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from lfp import limits
from lfp.io.decoding.sheet import Broken, Sheet, check_extent, fill_merged

_FILLED = rb"""\sr=["']%s["'][^>]*+(?<!/)>"""
_WIDE = re.compile(_FILLED % rb"([A-Za-z]{2,})\d+")
_DEEP = re.compile(_FILLED % rb"[A-Za-z]*(\d{4,})")
_ERROR = re.compile(rb"""\st=["']e["']""")
_UNCALCULATED = re.compile(rb"</(?:\w+:)?f>\s*(?:<(?:\w+:)?v\s*(?:/>|></(?:\w+:)?v>))?\s*</")
_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+)(\d+)["']""")
_VALUE = re.compile(rb"v>([^<]+)<")
_CHUNK = 2**22


def read(archive: zipfile.ZipFile, data: bytes) -> list[Sheet]:
    if "xl/sharedStrings.xml" in archive.namelist():
        with archive.open("xl/sharedStrings.xml") as strings:
            for count in re.findall(rb"""[cC]ount=["'](\d+)""", strings.read(4096)):
                check_extent("", 0, 0, int(count))
    paths, padded = _sheet_paths(archive), _zero_padded_styles(archive)
    sheets, cells = [], 0
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
                continue
            xml = archive.read(paths[about.name])
            _check_reach(about.name, xml)
            found = book.get_sheet_by_name(about.name)
            cells += (found.total_height + 1) * (found.total_width + 1)
            check_extent(about.name, 0, 0, cells)
            rows: list[list[Any]] = found.to_python(skip_empty_area=False)
            _restore(rows, xml, padded)
            fill_merged(rows, found.merged_cell_ranges or [])
            sheets.append(Sheet(about.name, rows))
    return sheets


def _column(name: bytes) -> int:
    return sum((letter - 64) * 26**n for n, letter in enumerate(reversed(name.upper()[:8]))) - 1


def _check_reach(name: str, xml: bytes) -> None:
    rows, columns = 1000, 26
    for start in range(0, len(xml), _CHUNK):
        span = start, start + _CHUNK + 1000
        rows = max([rows, *map(int, set(_DEEP.findall(xml, *span)))])
        columns = max([columns, *(_column(c) + 1 for c in set(_WIDE.findall(xml, *span)))])
        check_extent(name, rows, columns, rows * columns if columns > 26 else 0)


def _restore(rows: list[list[Any]], xml: bytes, padded: dict[bytes, int]) -> None:
    def cell_around(position: int) -> tuple[list[Any], int, bytes] | None:
        """The row, the column and the opening tag of the cell that holds this position."""
        start = max(
            xml.rfind(tag, max(0, position - 9000), position + 1) for tag in (b"<c ", b":c ")
        )
        start = xml.rfind(b"<", 0, start + 1)
        if not (found := _CELL.match(xml, max(start, 0))):
            return None
        r, c = int(found[2]) - 1, _column(found[1])
        check_extent("", r, c)
        rows.extend([] for _ in range(r + 1 - len(rows)))
        rows[r].extend([""] * (c + 1 - len(rows[r])))
        return rows[r], c, xml[start : xml.find(b">", start)]

    for match in _ERROR.finditer(xml):
        if cell := cell_around(match.start()):
            code = _VALUE.search(xml, match.end(), match.end() + 9000)
            cell[0][cell[1]] = Broken(code[1].decode()[: limits.TEXT] if code else "#ERROR")
    for match in _UNCALCULATED.finditer(xml):
        if (cell := cell_around(match.start())) and b'"str"' not in cell[2]:
            cell[0][cell[1]] = Broken("a formula with no saved result")
    if padded:
        for match in re.finditer(rb'\ss="(%s)"[^>]*+(?<!/)>' % b"|".join(padded), xml):
            if cell := cell_around(match.start()):
                value = cell[0][cell[1]]
                if isinstance(value, int | float) and value >= 0 and value % 1 == 0:
                    cell[0][cell[1]] = str(int(value)).zfill(padded[match[1]])


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    paths = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = targets[next(v for key, v in sheet.attrib.items() if key.endswith("}id"))]
        paths[sheet.attrib["name"]] = "xl/" + target.removeprefix("/").removeprefix("xl/")
    return paths


def _zero_padded_styles(archive: zipfile.ZipFile) -> dict[bytes, int]:
    """The styles whose number format is like 000000, with the width of each."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    widths = {
        one.get("numFmtId"): len(code)
        for one in styles.iterfind(".//{*}numFmt")
        if re.fullmatch("00+", code := one.get("formatCode", ""))
    }
    formats = [style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf")]
    return {b"%d" % n: widths[one] for n, one in enumerate(formats) if one in widths}
