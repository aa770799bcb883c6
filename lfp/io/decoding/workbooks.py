"""XLSX, XLS and ODS files as sheets."""

import io
import zipfile

from lfp import limits
from lfp.errors import InputError
from lfp.io.decoding.sheet import Broken, Sheet, check_extent, fill_merged

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read(data: bytes) -> list[Sheet]:
    try:
        return _read_xls(data) if data.startswith(OLE) else _read_zipped(data)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # each parser has its own errors, and Rust's are no Exception
        raise InputError(
            "the workbook cannot be opened: it is cut short, damaged or protected by a password. "
            "Open it in your spreadsheet program and save it again."
        ) from error


def _read_zipped(data: bytes) -> list[Sheet]:
    from lfp.io.decoding import ods, xlsx

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
            raise InputError(
                f"the workbook unpacks to more than the limit of {limits.UNPACKED_BYTES >> 20} MB. "
                "Remove the sheets that are not needed, or save it as CSV."
            )
        if archive.testzip():  # also catches a member that is larger than it claims
            raise zipfile.BadZipFile
        if "content.xml" in archive.namelist():
            return ods.read(archive)
        return xlsx.read(archive, data)


def _read_xls(data: bytes) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )

    def value(cell: "xlrd.sheet.Cell") -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Broken(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_NUMBER and cell.value.is_integer():
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            if style and len(style.format_str) > 1 and not style.format_str.strip("0"):
                return str(int(cell.value)).zfill(len(style.format_str))
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    sheets = []
    for sheet in book.sheets():
        if not sheet.visibility:
            check_extent(sheet.name, sheet.nrows, sheet.ncols)
            rows = [[value(cell) for cell in row] for row in sheet.get_rows()]
            fill_merged(rows, [((a, c), (b - 1, d - 1)) for a, b, c, d in sheet.merged_cells])
            sheets.append(Sheet(sheet.name, rows))
    return sheets
