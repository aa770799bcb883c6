"""Bytes to text, in the encodings that people's programs save."""

import codecs
import re
import unicodedata
from dataclasses import dataclass

from lfp.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]")


@dataclass(frozen=True)
class Encoding:
    """One way to read the bytes."""

    name: str  # as a recipe has it: "cp1250"
    label: str  # "Central European (Windows-1250)"
    sample: str  # a few of the file's words, read this way


def decode(data: bytes) -> tuple[str, list[str]]:
    """The text, and a note if the encoding had to be assumed."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if encoding is None and max(even, odd) > len(data[:400]) / 4:
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    notes = []
    try:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            if encoding or error.reason == "unexpected end of data":
                raise
            if len(_UTF8_LETTER.findall(data)) > data.decode(errors="replace").count("\ufffd"):
                raise  # UTF-8 with a stray byte: as Windows-1252, all its accents would be wrong
            text = data.decode("cp1252")
            notes = ["Read as Windows-1252. If accents look wrong, save the file as UTF-8."]
    except UnicodeDecodeError as error:
        raise InputError(
            f"byte {error.start:,} is not text: the file is cut short, damaged or of another "
            "kind. Save it again as UTF-8."
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("this is not a text file. Use JSON, CSV, TSV, XLSX, XLS or ODS.")
    if not text.strip():
        raise InputError("the file is empty. Start from a template, on the Data page.")
    return text, notes


def fold(text: str) -> str:
    """Lower case, without accents."""
    if text.isascii():
        return text.lower()
    return "".join(
        letter
        for letter in unicodedata.normalize("NFKD", text).casefold()
        if not unicodedata.combining(letter)
    )
