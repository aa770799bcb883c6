"""Excel's binary workbook, from its records ([MS-XLSB]).

calamine reads the values too, but neither errors, formats nor what is hidden, and it allocates a
sheet's whole rectangle before we could check its size. Those need this pass anyway.
"""

import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from struct import pack, unpack, unpack_from
from typing import Any

from lfp.errors import InputError
from lfp.io.decoding import number_formats
from lfp.io.decoding.grid import Budget, Grid, unread
from lfp.io.decoding.sheet import Broken, Sheet, check_extent
from lfp.io.decoding.xlsx import comment_parts, links

_ROW, _BLANK, _RK, _ERROR, _BOOL, _REAL, _TEXT, _SHARED = range(8)
_FORMULAS = {8: _TEXT, 9: _REAL, 10: _BOOL, 11: _ERROR}  # each begins with its saved result
_SHORT = range(12, 19)  # as _BLANK to _SHARED, in the next column
_STRING, _FORMAT, _STYLE, _COLUMNS, _RICH_TEXT = 19, 44, 47, 60, 62
_END_OF_SHEET, _PROPERTIES, _SHEET, _MERGE = 130, 153, 156, 176
_CELL_STYLES, _END_OF_CELL_STYLES = 617, 618
_COMMENT, _COMMENT_TEXT = 635, 637
_ERRORS = {
    0: "#NULL!",
    7: "#DIV/0!",
    15: "#VALUE!",
    23: "#REF!",
    29: "#NAME?",
    36: "#NUM!",
    42: "#N/A",
}


@dataclass
class _Book:
    strings: list[str] = field(default_factory=list)
    codes: list[str] = field(default_factory=list)  # the number format of each style
    from_1904: bool = False


def read(archive: zipfile.ZipFile) -> list[Sheet]:
    parts = links(archive, "xl/workbook.bin")
    book = _Book()
    for _, kind, path in parts:
        if kind.endswith("/sharedStrings") and path in archive.namelist():
            records = _records(archive.read(path))
            book.strings = [_string(body, 1)[0] for record, body in records if record == _STRING]
        elif kind.endswith("/styles"):
            book.codes = _codes(archive.read(path))
    paths = {id: path for id, kind, path in parts if kind.endswith("/worksheet")}
    shown, hidden, sheets = Budget(), Budget(), []
    for record, body in _records(archive.read("xl/workbook.bin")):
        if record == _PROPERTIES:
            book.from_1904 = bool(body[0] & 1)
        elif record == _SHEET:
            id, end = _string(body, 8)
            name, is_hidden = _string(body, end)[0], bool(body[0])
            if id not in paths:  # a chart
                continue
            try:
                grid = Grid(name, hidden if is_hidden else shown, is_hidden)
                for part in comment_parts(archive, paths[id]):
                    grid.comments.update(_comments(part))
                sheets.append(_sheet(grid, archive.read(paths.pop(id)), book))
            except InputError:
                if not is_hidden:
                    raise
                sheets.append(unread(name))
    return sheets


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Each has a kind and a size, both written seven bits to a byte, and then its body."""
    at = count = 0
    while at < len(data):
        kind, at = data[at], at + 1
        if kind > 127:
            kind, at = kind & 127 | data[at] << 7, at + 1
        size = shift = 0
        while data[at] > 127 and shift < 21:
            size, shift, at = size | (data[at] & 127) << shift, shift + 7, at + 1
        size, at = size | data[at] << shift, at + 1
        if at + size > len(data):
            raise EOFError
        yield kind, data[at : at + size]
        at, count = at + size, count + 1
        if not count & 0xFFFF:
            check_extent("", 0, 0, count // 2)


def _string(body: bytes, at: int) -> tuple[str, int]:
    """The text, and where it ends."""
    (length,) = unpack_from("<i", body, at)
    end = at + 4 + 2 * max(length, 0)
    if end > len(body):
        raise EOFError
    return body[at + 4 : end].decode("utf-16-le"), end


def _codes(styles: bytes) -> list[str]:
    formats, codes, of_cells = dict(number_formats.BUILT_IN), [], False
    for record, body in _records(styles):
        if record == _FORMAT:
            formats[unpack_from("<H", body)[0]] = _string(body, 2)[0]
        elif record in (_CELL_STYLES, _END_OF_CELL_STYLES):
            of_cells = record == _CELL_STYLES
        elif record == _STYLE and of_cells:
            codes.append(formats.get(unpack_from("<H", body, 2)[0], ""))
    return codes


def _comments(data: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    row = column = 0
    for record, body in _records(data):
        if record == _COMMENT:
            _, row, _, column = unpack_from("<4I", body)  # its author, then its range
        elif record == _COMMENT_TEXT:
            yield (row, column), _string(body, 1)[0]


def _sheet(grid: Grid, data: bytes, book: _Book) -> Sheet:
    r, c = 0, -1
    for record, body in _records(data):
        if record == _ROW:
            (r,), c = unpack_from("<I", body), -1
            if body[11] & 0x10:
                grid.hide_rows(r)
        elif record < _STRING or record == _RICH_TEXT:
            if record in _SHORT:
                record, c, body = record - 11, c + 1, bytes(4) + body
            else:
                (c,) = unpack_from("<I", body)
            value = _value(_FORMULAS.get(record, record), body, book.strings)
            style = int.from_bytes(body[4:7], "little")
            code = book.codes[style] if style < len(book.codes) else ""
            if code and type(value) is float and number_formats.is_date(code):
                value = number_formats.moment(value, code, book.from_1904)
            grid.put(r, c, value, code)
        elif record == _COLUMNS:
            first, last = unpack_from("<II", body)
            if body[16] & 1:
                grid.hide_columns(first, last + 1 - first)
        elif record == _MERGE:
            top, bottom, left, right = unpack_from("<4I", body)
            grid.merge(top, left, bottom + 1 - top, right + 1 - left)
        elif record == _END_OF_SHEET:
            return grid.sheet()
    raise EOFError


def _value(kind: int, body: bytes, strings: list[str]) -> Any:
    if kind == _RK:  # 30 bits of an integer or of a double, perhaps times 100
        (bits,) = unpack_from("<i", body, 8)
        number = float(bits >> 2) if bits & 2 else unpack("<d", pack("<ii", 0, bits & ~3))[0]
        return number / 100 if bits & 1 else number
    if kind == _SHARED:
        return strings[unpack_from("<I", body, 8)[0]]
    if kind == _REAL:
        return unpack_from("<d", body, 8)[0]
    if kind in (_TEXT, _RICH_TEXT):
        return _string(body, 8 + (kind == _RICH_TEXT))[0]
    if kind == _ERROR:
        return Broken(_ERRORS.get(body[8], "#ERROR"))
    return bool(body[8]) if kind == _BOOL else ""
