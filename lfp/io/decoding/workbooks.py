"""Binary workbooks: tells XLSX, XLSB, XLS and ODS apart, and guards against what they unpack to."""

import io
import re
import zipfile

from lfp import limits
from lfp.errors import InputError
from lfp.io.decoding.sheet import Sheet

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read(data: bytes) -> list[Sheet]:
    try:
        if data.startswith(OLE):
            from lfp.io.decoding import xls

            return xls.read(data)
        return _read_zipped(data)
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # each parser has its own errors, and Rust's are no Exception
        if re.search("out of memory|insufficient memory|pointer is null", str(error)[:200]):
            raise MemoryError from error  # as expat, zlib and calamine report it
        raise InputError(
            "the workbook cannot be opened: it is cut short, damaged or protected by a password. "
            "Open it in your spreadsheet program and save it again."
        ) from error


def _read_zipped(data: bytes, repacked: bool = False) -> list[Sheet]:
    from python_calamine import CalamineError

    from lfp.io.decoding import ods, xlsb, xlsx

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
            raise InputError(
                f"the workbook unpacks to more than the limit of {limits.UNPACKED_BYTES >> 20} MB. "
                "Remove the sheets that are not needed, or save it as CSV."
            )
        if archive.testzip():  # also catches a member that is larger than it claims
            raise zipfile.BadZipFile
        names = archive.namelist()
        if any(name != _path(name) for name in names):
            return _read_zipped(_repack(archive), True)
        if "content.xml" in names:
            return ods.read(archive)
        if "xl/workbook.bin" in names:
            return xlsb.read(archive)
        if not any(name.startswith("xl/") for name in names):
            raise InputError("this is an archive or a document, not a workbook. Unpack it first.")
        try:
            return xlsx.read(archive, data)
        except CalamineError:  # it refuses a member whose own header differs from the directory
            if repacked:
                raise
        return _read_zipped(_repack(archive), True)


def _path(member: str) -> str:
    return re.sub(r"^[./]*/", "", member.replace("\\", "/"))


def _repack(archive: zipfile.ZipFile) -> bytes:
    """The same members in a regular archive."""
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for path, name in {_path(name): name for name in archive.namelist()}.items():
            new.writestr(path or "_", archive.read(name))
    return stream.getvalue()
