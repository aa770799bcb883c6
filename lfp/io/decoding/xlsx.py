"""XLSX through calamine, with what calamine leaves out read from the XML.

It gives a formula error as a blank, knows nothing of number formats or of what is hidden, and
allocates a sheet's whole rectangle, however few of its cells are filled.

Regular expressions find those few cells, because a parser must visit them all. On a sheet of
300,000 cells, this module took 1.7 times calamine's own time. A bare pass of lxml's `iterparse`
beside calamine took 3.2 times, and openpyxl in read-only mode 15 times.
"""

import io
import posixpath
import re
import zipfile
from functools import lru_cache
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from lfp import limits
from lfp.errors import InputError
from lfp.io.decoding import number_formats
from lfp.io.decoding.grid import Budget, Grid, unread
from lfp.io.decoding.sheet import UNCALCULATED, Broken, Sheet, check_extent, letters

# These hold for XML as Excel writes it, which `_as_excel_writes` sees to.
_WIDE = re.compile(rb'<c r="([A-Z]{2,})\d+"[^>]*+(?<!/)>')
_DEEP = re.compile(rb'<c r="[A-Z]+(\d{4,})"[^>]*+(?<!/)>')
_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"([^>]*)>')
_UNUSUAL = re.compile(rb'<c(?! r="[A-Z]+\d+")[\s>/]')
_FORMULA = re.compile(rb"<f(?:\s[^<>]*+)?(?:(?<=/)>|/>|>[^<]*+</f>)\s*(?:<v[^<>/]*>([^<]*))?")
_VALUE = re.compile(rb"<v[^<>]*>([^<]+)<")
_TAG = re.compile(rb"<(row|c)(?=[\s>/])([^<>]*?)(/?)>")
_ATTRIBUTE = re.compile(rb"""([\w:]++)\s*=\s*["']([^"']*)["']""")
_CHUNK = 2**22
_BYTES_A_CELL = 150  # measured
_TRUE = (b"1", b"true")
_MANUAL = "The workbook calculates only on request, so its formulas' results may be out of date."


def read(archive: zipfile.ZipFile, data: bytes) -> list[Sheet]:
    if "xl/sharedStrings.xml" in archive.namelist():
        with archive.open("xl/sharedStrings.xml") as strings:
            for count in re.findall(rb"""[cC]ount=["'](\d+)""", strings.read(4096)):
                check_extent("", 0, 0, int(count))
    about = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    targets = {id: path for id, _, path in links(archive, "xl/workbook.xml")}
    paths = {
        sheet.get("name"): targets[next(v for key, v in sheet.items() if key.endswith("}id"))]
        for sheet in about.iterfind(".//{*}sheet")
    }
    calculation = next((one.attrib for one in about.iterfind("{*}calcPr")), {})
    codes, shown, hidden, sheets = _telling_styles(archive), Budget(), Budget(), []
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for one in book.sheets_metadata:
            if one.typ != SheetTypeEnum.WorkSheet:
                continue
            is_hidden = one.visible != SheetVisibleEnum.Visible
            try:
                grid = Grid(one.name, hidden if is_hidden else shown, is_hidden)
                xml = _as_excel_writes(archive.read(paths[one.name]))
                _fill(grid, book, xml)
                _restore_formulas(grid, xml, calculation)
                _restore_formats(grid, xml, codes)
                _restore_hidden(grid, xml)
                _restore_comments(grid, archive, paths[one.name])
                sheets.append(grid.sheet())
            except Exception as error:
                if not is_hidden or not isinstance(error, InputError | KeyError):
                    raise
                sheets.append(unread(one.name))
    return sheets


def links(archive: zipfile.ZipFile, part: str) -> list[tuple[str, str, str]]:
    """The id, kind and path of each part that this one refers to."""
    folder, name = posixpath.split(part)
    try:
        found = ElementTree.fromstring(archive.read(f"{folder}/_rels/{name}.rels"))
    except KeyError:
        return []

    def path(target: str) -> str:
        start = "" if target.startswith(("/", "xl/")) else folder
        return posixpath.normpath(posixpath.join(start, target.lstrip("/")))

    return [(a.get("Id", ""), a.get("Type", ""), path(a.get("Target", ""))) for a in found]


def comment_parts(archive: zipfile.ZipFile, sheet: str) -> list[bytes]:
    paths = (path for _, kind, path in links(archive, sheet) if kind.endswith("/comments"))
    return [archive.read(path) for path in paths if path in archive.namelist()]


@lru_cache(maxsize=4096)
def _column(name: bytes) -> int:
    return sum((letter - 64) * 26**n for n, letter in enumerate(reversed(name.upper()[:8]))) - 1


def _address(name: bytes) -> tuple[int, int]:
    column = name.rstrip(b"0123456789")
    return int(name[len(column) :]) - 1, _column(column)


def _as_excel_writes(xml: bytes) -> bytes:
    """Up to the last cell, with no prefix on a tag, and each cell's address first."""
    xml = xml[: xml.rfind(b"sheetData") + len(b"sheetData>")]  # drop-down lists have formulas too
    if b":sheetData" in xml:
        xml = re.sub(rb"(</?)\w+:", rb"\1", xml)
    if not _UNUSUAL.search(xml) and b"='" not in xml[-2000:]:
        return xml
    row = column = -1

    def rewrite(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        found = dict(_ATTRIBUTE.findall(tag[2]))
        given = found.pop(b"r", None)
        if tag[1] == b"row":
            row, column = int(given) - 1 if given else row + 1, -1
            place = b"%d" % (row + 1)
        else:
            r, column = _address(given) if given else (row, column + 1)
            place = b"%s%d" % (letters(column).encode(), r + 1)
        rest = b"".join(b' %s="%s"' % pair for pair in found.items())
        return b'<%s r="%s"%s%s>' % (tag[1], place, rest, tag[3])

    return _TAG.sub(rewrite, xml)


def _fill(grid: Grid, book: CalamineWorkbook, xml: bytes) -> None:
    rows, columns = 1000, 26
    for start in range(0, len(xml), _CHUNK):
        span = start, start + _CHUNK + 1000
        rows = max([rows, *map(int, set(_DEEP.findall(xml, *span)))])
        columns = max([columns, *(_column(c) + 1 for c in set(_WIDE.findall(xml, *span)))])
        check_extent(grid.name, rows, columns, rows * columns if columns > 26 else 0)
    bytes(_BYTES_A_CELL * xml.count(b"<c "))  # a MemoryError here, where calamine would abort
    found = book.get_sheet_by_name(grid.name)
    grid.budget.spend((found.total_height + 1) * (found.total_width + 1), grid.name)
    grid.rows = found.to_python(skip_empty_area=False)
    for (top, left), (bottom, right) in found.merged_cell_ranges or []:
        grid.merge(top, left, bottom + 1 - top, right + 1 - left)


def _restore_formulas(grid: Grid, xml: bytes, calculation: dict[str, str]) -> None:
    def mark(position: int, value: Broken) -> None:
        cell = _CELL.match(xml, max(0, xml.rfind(b"<c ", max(0, position - 9000), position)))
        if cell and not (value is UNCALCULATED and b'"str"' in cell[3] and not placeholders):
            grid.put(int(cell[2]) - 1, _column(cell[1]), value)

    results = {found.start(): found[1] or b"" for found in _FORMULA.finditer(xml)}
    # A library that cannot calculate saves 0 for every formula, and asks Excel to do it on opening.
    asks = {calculation.get("fullCalcOnLoad"), calculation.get("forceFullCalc")} & {"1", "true"}
    saved = set(results.values())
    placeholders = saved <= {b"", b"0.0", b"0"} and bool(asks or b"0.0" in saved)
    for position, result in results.items():
        if placeholders or not result:
            mark(position, UNCALCULATED)
    for found in re.finditer(rb' t="e"', xml):
        code = _VALUE.search(xml, found.end(), found.end() + 9000)
        mark(found.start(), Broken(code[1].decode()[: limits.TEXT] if code else "#ERROR"))
    if results and calculation.get("calcMode") == "manual" and not grid.hidden:
        grid.notes.append(_MANUAL)


def _restore_formats(grid: Grid, xml: bytes, codes: dict[bytes, str]) -> None:
    if not codes:
        return
    styled = rb'<c r="([A-Z]+)(\d+)"(?: t="n")? s="(%s)"(?! t="s")[^>]*+(?<!/)>' % b"|".join(codes)
    rows, formats = grid.rows, grid.formats
    pads = {style for style, code in codes.items() if not code.strip("0")}
    for found in re.finditer(styled, xml):
        column, row, style = found.groups()
        r, c = int(row) - 1, _column(column)
        if 0 <= r < len(rows) and c < len(rows[r]) and type(rows[r][c]) in (int, float):
            if style in pads:
                grid.put(r, c, rows[r][c], codes[style])
            else:
                formats[c][r] = codes[style]


def _restore_hidden(grid: Grid, xml: bytes) -> None:
    end = xml.find(b"<sheetData")
    for tag in re.findall(rb"<col\s[^<>]*", xml[: max(end, 0)]):
        found = dict(_ATTRIBUTE.findall(tag))
        if found.get(b"hidden") in _TRUE or found.get(b"width") == b"0":
            first = int(found[b"min"]) - 1
            grid.hide_columns(first, int(found[b"max"]) - first)
    if b" hidden=" in xml or b' ht="0"' in xml:
        for tag in re.findall(rb'<row\s[^<>]*?(?:hidden="[1t]|ht="0")[^<>]*', xml):
            found = dict(_ATTRIBUTE.findall(tag))
            if b"r" in found and (found.get(b"hidden") in _TRUE or found.get(b"ht") == b"0"):
                grid.hide_rows(int(found[b"r"]) - 1)


def _restore_comments(grid: Grid, archive: zipfile.ZipFile, sheet: str) -> None:
    for part in comment_parts(archive, sheet):
        for note in ElementTree.fromstring(part).iterfind(".//{*}comment"):
            words = "".join(run.text or "" for run in note.iterfind(".//{*}t"))
            grid.comments[_address(note.get("ref", "A1").partition(":")[0].encode())] = words


def _telling_styles(archive: zipfile.ZipFile) -> dict[bytes, str]:
    """The number format of each style whose format adds something to a number."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {str(id): code for id, code in number_formats.BUILT_IN.items()}
    for one in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[one.get("numFmtId", "")] = one.get("formatCode", "")
    used = (codes.get(xf.get("numFmtId", ""), "") for xf in styles.iterfind("{*}cellXfs/{*}xf"))
    return {b"%d" % n: code for n, code in enumerate(used) if number_formats.tells(code)}
