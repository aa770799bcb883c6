"""Excel 97-2003 workbooks, through xlrd."""

import io

import xlrd

from lfp.errors import InputError
from lfp.io.decoding import number_formats
from lfp.io.decoding.grid import Budget, Grid, unread
from lfp.io.decoding.sheet import UNCALCULATED, Broken, Sheet, check_extent

# xlwt's signature. It calculates nothing, and saves empty text as each formula's result.
_XLWT = b"\x5c\x00\x70\x00None  "


def read(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    formats = [book.format_map.get(style.format_key) for style in book.xf_list]
    codes = [(one and one.format_str) or "" for one in formats]
    shown, hidden, sheets = Budget(), Budget(), []
    for sheet in book.sheets():
        try:
            budget = hidden if sheet.visibility else shown
            sheets.append(_sheet(sheet, codes, budget, _XLWT in data[:4096]))
        except InputError:
            if not sheet.visibility:
                raise
            sheets.append(unread(sheet.name))
    return sheets


def _sheet(
    sheet: "xlrd.sheet.Sheet", codes: list[str], budget: Budget, never_calculated: bool
) -> Sheet:
    check_extent(sheet.name, sheet.nrows, sheet.ncols)
    grid = Grid(sheet.name, budget, bool(sheet.visibility))
    budget.spend(sheet.nrows * sheet.ncols, sheet.name)
    telling = {n for n, code in enumerate(codes) if number_formats.tells(code)}
    for r in range(sheet.nrows):
        grid.rows.append(row := sheet.row_values(r))
        for c, kind in enumerate(sheet.row_types(r)):
            if kind == xlrd.XL_CELL_NUMBER:
                if telling and (style := sheet.cell_xf_index(r, c)) in telling:
                    grid.put(r, c, row[c], codes[style])
            elif kind == xlrd.XL_CELL_TEXT:
                if never_calculated and not row[c]:
                    row[c] = UNCALCULATED
            elif kind == xlrd.XL_CELL_DATE:
                code = codes[sheet.cell_xf_index(r, c)]
                row[c] = number_formats.moment(row[c], code, bool(sheet.book.datemode))
            elif kind == xlrd.XL_CELL_ERROR:
                row[c] = Broken(xlrd.error_text_from_code.get(row[c], "#ERROR"))
            elif kind == xlrd.XL_CELL_BOOLEAN:
                row[c] = bool(row[c])
    grid.hidden_rows.update(r for r, about in sheet.rowinfo_map.items() if about.hidden)
    grid.hidden_columns.update(c for c, about in sheet.colinfo_map.items() if about.hidden)
    grid.comments.update((cell, note.text) for cell, note in sheet.cell_note_map.items())
    for top, below, left, beyond in sheet.merged_cells:
        grid.merge(top, left, below - top, beyond - left)
    return grid.sheet()
