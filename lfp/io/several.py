"""Several files as the sheets of one workbook."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from lfp import limits
from lfp.errors import InputError
from lfp.io.decoding import Decoded
from lfp.io.decoding.sheet import check_extent

_STAMP = re.compile(r"^[\W\d_]+|(?:[\W_](?:kw|cw|wk?|week))?[\W_]*\d[\W\d_]*$", re.IGNORECASE)


def undated(file_name: str) -> str:
    """ "build_2027-03-01.csv" is "build", as next week's file will be."""
    stem = _stem(file_name)
    return _STAMP.sub("", stem) or stem


def _stem(file_name: str) -> str:
    return "".join(filter(str.isprintable, PurePath(file_name).stem))[:100].strip() or "File"


def as_one(files: Sequence[tuple[str, Decoded]]) -> Decoded:
    """A file of one sheet gives it its own name, and a name that is taken gets the file's too."""
    for file_name, one in files:
        if one.json is not None:
            raise InputError("a JSON file holds a whole plant. Give it alone.", file_name)
    stems = Counter(undated(file_name).casefold() for file_name, _ in files)
    sheets, notes = [], []
    names = Counter(s.name for _, one in files for s in one.sheets if len(one.sheets) > 1)
    taken: set[str] = set()
    for n, (file_name, one) in enumerate(files):
        is_distinct = stems[undated(file_name).casefold()] == 1  # "Line 1" beside "Line 2" is not
        stem = undated(file_name) if is_distinct else _stem(file_name)
        for sheet in one.sheets:
            name = f"{stem} {sheet.name}" if names[sheet.name] > 1 else sheet.name
            name = stem if len(one.sheets) == 1 else name
            while name.casefold() in taken:
                name = f"{name} ({n + 1})"
            taken.add(name.casefold())
            sheets.append(replace(sheet, name=name, file=n))
        notes += [f"{file_name[: limits.TEXT]}: {note}" for note in one.notes]
    check_extent("", 0, 0, sum(sum(map(len, sheet.rows)) for sheet in sheets))
    doubt = next((one.encodings for _, one in files if one.encodings), ())
    return Decoded(sheets, tuple(notes), doubt)
