"""Bytes to text, in the encodings that people's programs save."""

import codecs
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass

from lfp.errors import InputError, quote
from lfp.io.decoding import code_pages
from lfp.io.decoding.code_pages import Encoding

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]")
_DECLARED = re.compile(
    rb"""<(?:\?xml|meta)\s[^<>]*?(?:encoding|charset)=["']?([\w-]{1,40})""", re.I
)
_MEANT = {  # programs declare the first and write the second, which holds more
    "iso8859-1": "cp1252",
    "shift_jis": "cp932",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "euc_kr": "cp949",
    "big5": "cp950",
}
_NOT_FOR_FILES = ("idna", "punycode", "undefined", "unicode-escape", "raw-unicode-escape", "utf-7")
_NOT_TEXT = "this is not a text file. Use JSON, CSV, TSV or a workbook (XLSX, XLS, XLSB or ODS)."


@dataclass(frozen=True)
class Text:
    content: str
    notes: tuple[str, ...] = ()
    doubt: tuple[Encoding, ...] = ()  # the encodings to choose from; `content` is in the first


def decode(data: bytes) -> tuple[str, list[str]]:
    """The text, and a note if the encoding had to be assumed."""
    found = read(data)
    return found.content, list(found.notes)


def read(data: bytes, chosen: str | None = None, declared: str | None = None) -> Text:
    """A byte-order mark decides; then valid UTF-8; the user's choice; the file's word; spelling.

    UTF-8 goes before a choice because a recipe outlives its file: next week's may be saved better.
    """
    if chosen and not _codec(chosen):
        raise InputError(f"{quote(chosen)} is no encoding. Use a name such as utf-8 or cp1250.")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if marked is None and max(even, odd) > len(data[:400]) / 4:
        marked = "utf-16-be" if even > odd else "utf-16-le"
    if chosen and not marked and _codec(chosen).startswith(("utf-16", "utf-32", "iso2022")):
        marked = _codec(chosen)  # their bytes can pass for UTF-8
    try:
        try:
            found = Text(data.decode(marked or "utf-8"))
        except UnicodeDecodeError as error:
            if marked or (not chosen and _is_damaged_utf8(data, error)):
                raise
            found = _legacy(data, chosen, declared, error)
    except UnicodeError as error:
        raise InputError(
            f"byte {getattr(error, 'start', 0):,} is not text{f' in {chosen}' if chosen else ''}: "
            "the file is cut short, damaged or of another kind. Save it again as UTF-8."
        ) from None
    content = found.content.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in content:
        raise InputError(_NOT_TEXT)
    if not content or content.isspace():
        raise InputError("the file is empty. Start from a template, on the Data page.")
    return Text(content, found.notes, found.doubt)


def _legacy(data: bytes, chosen: str | None, declared: str | None, error: Exception) -> Text:
    if chosen:
        return Text(data.decode(_codec(chosen)))
    if b"\x00" in data.rstrip(b"\x00"):
        raise InputError(_NOT_TEXT)
    if not declared and (tag := _DECLARED.search(data, 0, 4000)):
        declared = tag[1].decode()
    if declared and (name := _codec(declared)) and not name.startswith("utf"):
        with suppress(UnicodeError):
            return Text(data.decode(name))
    if not (likely := code_pages.likely(data)):
        raise error
    first = likely[0]
    if len(likely) > 1:
        return Text(data.decode(first.name), doubt=likely)
    note = (
        f"Read as {first.label}, which gives {quote(first.sample)}. "
        "If that looks wrong, save the file as UTF-8."
    )
    return Text(data.decode(first.name), (note,))


def _codec(name: str) -> str:
    """Python's name for an encoding of text files, or nothing."""
    try:
        found = codecs.lookup(name).name
        "a".encode(found)  # refuses the codecs that are not for text, such as zlib
    except (LookupError, ValueError):
        return ""
    return "" if found in _NOT_FOR_FILES else _MEANT.get(found, found)


def _is_damaged_utf8(data: bytes, error: UnicodeDecodeError) -> bool:
    """In a code page, all the accents of such a file would be wrong."""
    if error.reason == "unexpected end of data":
        return True
    text = data.decode(errors="replace")
    stray = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - stray
    return len(_UTF8_LETTER.findall(data)) > stray or sound > 4 * stray + 4


def fold(text: str) -> str:
    """Lower case, without accents."""
    if text.isascii():
        return text.lower()
    return "".join(
        letter
        for letter in unicodedata.normalize("NFKD", text).casefold()
        if not unicodedata.combining(letter)
    )
