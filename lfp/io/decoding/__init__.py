"""A file's bytes as sheets of cells. The content tells the kind, and nothing is interpreted."""

from collections.abc import Callable
from dataclasses import dataclass

from lfp.io.decoding import delimited, text, workbooks
from lfp.io.decoding.sheet import Sheet
from lfp.io.decoding.text import Encoding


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
        return Decoded(workbooks.read(data))
    content, notes = text.decode(data)
    if file_name.lower().endswith(".json") or content.lstrip().startswith("{"):
        return Decoded([], tuple(notes), json=content)
    return Decoded([delimited.read(content, delimiter, known)], tuple(notes))
