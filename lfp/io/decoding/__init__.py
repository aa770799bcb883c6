"""A file's bytes as sheets of cells. The content tells the kind, and nothing is interpreted."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from lfp import limits
from lfp.errors import InputError, listing, quote
from lfp.io.decoding import delimited, lists, text, workbooks
from lfp.io.decoding.code_pages import Encoding
from lfp.io.decoding.sheet import Sheet, letters

SUFFIXES = (
    *("csv", "tsv", "txt", "json", "xlsx", "xlsm", "xlsb", "xls", "ods"),
    *("xml", "htm", "html", "mht", "mhtml"),
)
_MIME = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*(?:[\w-]+:.*\n(?:[ \t].*\n)*+)*?content-type:\s*(?:multipart|text)/",
    re.I,
)
_MARKUP = re.compile(
    r"\s*<(?:[?!]|(?:html|head|body|meta|table|style|title|div|h\d|p|br|link|script|center|font"
    r"|form|span|b|(?:\w+:)?workbook)[\s>/])",
    re.IGNORECASE,
)
_EDI = {  # by how a message begins
    "EDIFACT": r"(?:UNA\W.{5}\s*)?UN(?:B\W(?:UNO|IAT|KEC)[A-Z]\W\d|H\+[^+\s]+\+[A-Z]{6}:)",
    "X12": r"ISA(\W)\d\d\1|GS\*[A-Z]{2}\*|ST\*\d{3}\*",
    "VDA": r"([5-8]\d)10\d[^,;\t|\r\n]{20,123}\s*\1[2-9]0\d",
    "IDoc": r"EDI_DC40",
}
_WORKBOOK = re.compile(r"<(?:\w+:)?Workbook[\s>]")


@dataclass(frozen=True)
class Decoded:
    """A file's sheets, hidden ones too; or, for JSON, none and its text in `json`.

    `encodings` is empty unless the bytes make sense in several. It then lists them, likeliest
    first; the sheets are in the first, and the user must be asked.
    """

    sheets: list[Sheet]
    notes: tuple[str, ...] = ()
    encodings: tuple[Encoding, ...] = ()
    json: str | None = None


@limits.memory_for("reading the file")
def decode(
    data: bytes,
    file_name: str = "",
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    known: Callable[[str], bool] = lambda header: False,
) -> Decoded:
    """Raises `InputError`, and nothing else, whatever the bytes.

    `encoding` and `delimiter` are the user's choices. `known` tells whether a text is a column's
    name, which is the best evidence for a delimiter.
    """
    if data.startswith((workbooks.ZIP, workbooks.OLE)):
        found = Decoded(workbooks.read(data))
    elif _MIME.match(data[:4000]):
        from lfp.io.decoding import mhtml

        sheets, read = mhtml.read(data, encoding)
        found = Decoded(sheets, read.notes, read.doubt)
    else:
        read = text.read(data, encoding)
        if file_name.lower().endswith(".json") or read.content.lstrip().startswith("{"):
            return Decoded([], read.notes, read.doubt, json=read.content)
        found = Decoded(_from_text(read.content, delimiter, known), read.notes, read.doubt)
    remarks = [note for sheet in found.sheets for note in (*sheet.notes, *_on_comments(sheet))]
    return replace(found, notes=tuple(dict.fromkeys([*found.notes, *remarks])))


def _from_text(content: str, delimiter: str | None, known: Callable[[str], bool]) -> list[Sheet]:
    for standard, opening in _EDI.items():
        if re.match(opening, content[:1000].lstrip()):
            raise InputError(
                f"this is a raw EDI message ({standard}), which lfp does not read. Export the "
                "call-offs from the system that receives it, as CSV or XLSX with a row for each "
                "part, date and quantity."
            )
    if _MARKUP.match(content):
        from lfp.io.decoding import html_tables, xml2003

        start = content[:5000]
        if _WORKBOOK.search(start) and "<html" not in start.lower():
            return xml2003.read(content)
        return html_tables.read(content)
    listed = None if delimiter not in (None, "|") else lists.read(content, known)
    return [listed or delimited.read(content, delimiter, known)]


def _on_comments(sheet: Sheet) -> list[str]:
    if sheet.hidden or not sheet.comments:
        return []
    notes = (f"{letters(c)}{r + 1} {quote(words)}" for (r, c), words in sheet.comments.items())
    return [f"Notes on cells of {sheet.place() or 'the table'} were not used: {listing(notes, 3)}."]
