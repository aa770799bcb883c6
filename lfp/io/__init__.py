"""Instances and scenarios, from files and to files. A file's content tells its kind."""

import io
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from lfp import limits
from lfp.errors import InputError, quote
from lfp.instance import Instance
from lfp.io import decoding, json_text
from lfp.io.decoding import workbooks
from lfp.io.decoding.sheet import Sheet
from lfp.io.decoding.text import decode
from lfp.scenario import Scenario

if TYPE_CHECKING:
    from lfp.io.tables import Reading

PathLike = str | os.PathLike[str]


def read(path: PathLike, *, decimal: str | None = None) -> Instance:
    """A plant from JSON, CSV, TSV, XLSX, XLS or ODS.

    `decimal`, "." or ",", settles a file whose numbers do not tell. Raises `InputError`.
    """
    return read_with_notes(path, decimal).instance


def read_with_notes(path: PathLike, decimal: str | None = None) -> "Reading":
    with naming(path):
        return from_bytes(_load(Path(path)), Path(path).name, decimal)


def from_bytes(data: bytes, file_name: str, decimal: str | None = None) -> "Reading":
    from lfp.io import layout, tables

    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark must be '.' or ',', not {quote(decimal)}.")
    content, notes = unpack(data, file_name)
    if isinstance(content, Instance):
        return tables.Reading(content, notes)
    answers = tables.Answers(decimal)
    reading = tables.to_instance(layout.find_tables(content), default_name(file_name), answers)
    return tables.Reading(reading.instance, notes + reading.notes)


def default_name(file_name: str) -> str:
    return "".join(filter(str.isprintable, Path(file_name).stem))[: limits.TEXT]


def unpack(data: bytes, file_name: str) -> tuple[Instance | list[Sheet], list[str]]:
    """A JSON file's instance or any other file's sheets, with notes on how it was read."""
    from lfp.io.columns import recognise

    _check_size(len(data))
    decoded = decoding.decode(data, file_name, known=lambda header: bool(recognise(header)[0]))
    notes = list(decoded.notes)
    if decoded.json is None:
        return [sheet for sheet in decoded.sheets if not sheet.hidden], notes
    found = json_text.parse(decoded.json)
    _check_kind(found, "lfp-instance/1")
    if isinstance(found, dict):
        found.setdefault("name", default_name(file_name))
    return Instance.from_dict(found), notes


def read_scenario(path: PathLike) -> Scenario:
    """A scenario from its JSON file. Raises `InputError`."""
    with naming(path):
        return scenario_from_bytes(_load(Path(path)))


def scenario_from_bytes(data: bytes) -> Scenario:
    """From JSON, or from the Scenario sheet of an exported workbook."""
    _check_size(len(data))
    if data.startswith(workbooks.ZIP):
        sheets = [sheet for sheet in workbooks.read(data) if sheet.name == "Scenario"]
        if not sheets:
            raise InputError("the workbook has no sheet named Scenario.")
        data = "".join(str(row[0]) for row in sheets[0].rows[1:] if row).encode()
    found = json_text.parse(decode(data)[0])
    _check_kind(found, "lfp-scenario/1")
    return Scenario.from_dict(found)


def write(instance: Instance, path: PathLike) -> None:
    """Save a plant as .json, .csv or .xlsx, so that it reads back equal."""
    with naming(path):
        save(to_bytes(instance, Path(path).suffix), Path(path))


def to_bytes(instance: Instance, suffix: str) -> bytes:
    from lfp.io import writing
    from lfp.io.decoding import delimited

    match suffix.lower():
        case ".json":
            return json_text.dump(instance.to_dict())
        case ".csv":
            return delimited.write(writing.one_table(instance))
        case ".xlsx":
            with writing.workbook(stream := io.BytesIO()) as book:
                for name, rows in writing.three_tables(instance).items():
                    book.add(name, rows)
            return stream.getvalue()
    raise InputError("a plant is saved as .json, .csv or .xlsx. Use one of these endings.")


def save(data: bytes, path: Path) -> None:
    """Write a whole file or nothing: a failure leaves what was there."""
    # In a temporary folder it would be private, and on Windows it would stay so when moved.
    new = path.parent / f"lfp-{secrets.token_hex(6)}.new"
    try:
        new.write_bytes(data)
        new.replace(path)
    finally:
        new.unlink(missing_ok=True)


@contextmanager
def naming(path: PathLike) -> Iterator[None]:
    """Put the file's name on whatever goes wrong with it."""
    try:
        yield
    except InputError as error:
        raise InputError(error.faults, error.source or str(path)) from None
    except OSError as error:
        raise InputError(f"{error.strerror or error}. Check the path.", str(path)) from None


def _load(path: Path) -> bytes:
    _check_size(path.stat().st_size)
    with path.open("rb") as file:
        return file.read(limits.FILE_BYTES + 1)  # a pipe has no size to check beforehand


def _check_size(size: int) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(f"the file is past the limit of {limits.FILE_BYTES >> 20} MB.")


def _check_kind(found: object, expected: str) -> None:
    given = found.get("format", expected) if isinstance(found, dict) else expected
    if given != expected:
        raise InputError(
            f"its format is {quote(given)}, where '{expected}' is needed. Choose the right file, "
            "or upgrade lfp if a newer release wrote it."
        )
