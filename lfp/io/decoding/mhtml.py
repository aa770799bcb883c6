"""A web page in one file, as SAP and Excel save it: a MIME message with a page for each sheet."""

import email
import html
import re
from dataclasses import replace

from lfp.errors import InputError
from lfp.io.decoding import html_tables, text
from lfp.io.decoding.grid import Budget
from lfp.io.decoding.sheet import Sheet

_NAME = re.compile(r"<x:Name>([^<]*)<")
_SOURCE = re.compile(r"""<x:WorksheetSource\s+HRef=["']?([^"'>]*)""", re.IGNORECASE)


def read(data: bytes, encoding: str | None) -> tuple[list[Sheet], text.Text]:
    """The sheets, and how their text was decoded."""
    pages: dict[str, text.Text] = {}
    try:
        message = email.message_from_bytes(data.removeprefix(b"\xef\xbb\xbf").lstrip())
        parts = [
            (str(part.get("Content-Location", n)), part.get_content_charset(), body)
            for n, part in enumerate(message.walk())
            if part.get_content_type() == "text/html"
            and isinstance(body := part.get_payload(decode=True), bytes)
            and body.strip()
        ]
    except (ValueError, LookupError, RecursionError):
        raise InputError("the web archive is damaged. Export it again.") from None
    if any("CloseBoundary" in type(defect).__name__ for defect in message.defects):
        closed = parts and b"</html>" in parts[-1][2][-500:].lower()
        if not closed:
            raise InputError("the web archive is cut short. Export it again.")
    for place, charset, body in parts:
        pages[_file_name(place)] = text.read(body, encoding, charset)
    listed = {}  # the first page gives the name of each sheet's page
    for page in pages.values():
        for entry in page.content.split("<x:ExcelWorksheet>")[1:]:
            if (title := _NAME.search(entry)) and (source := _SOURCE.search(entry)):
                listed[_file_name(source[1])] = html.unescape(title[1][:200])
    if lacking := listed.keys() - pages.keys():
        raise InputError(f"the web archive lacks {len(lacking)} of its sheets. Export it again.")
    budget, sheets = Budget(), list[Sheet]()
    for place, page in pages.items():
        if listed and place not in listed:  # the frame, and the strip of tabs
            continue
        hidden = bool(re.search(r"<x:Visible>Sheet(?:Very)?Hidden", page.content))
        for sheet in html_tables.tables(page.content, budget):
            name = listed.get(place, sheet.name)
            if any(name == other.name for other in sheets):
                name = f"{name or 'Table'} {len(sheets) + 1}"
            sheets.append(replace(sheet, name=name, hidden=hidden or sheet.hidden))
    if not sheets:
        raise InputError("this web archive holds no table. Export the data as CSV or XLSX.")
    return sheets, max(pages.values(), key=lambda page: (len(page.doubt), len(page.notes)))


def _file_name(address: str) -> str:
    return re.split(r"[/\\]", address.strip())[-1]
