"""Instances and scenarios, from files and to files. A file's content tells its kind."""

import io
import os
import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from lfp import limits
from lfp.errors import InputError, quote
from lfp.instance import Instance
from lfp.io import json_text
from lfp.io.decoding import workbooks
from lfp.io.decoding.text import decode
from lfp.io.reading.report.ledger import Reading
from lfp.io.reading.report.receipt import Receipt
from lfp.io.recipe import Recipe
from lfp.io.source import RecipeLike, Source, as_recipe, check_size, default_name, from_sheets
from lfp.scenario import Scenario

__all__ = ["Reading", "Receipt", "Recipe", "Source", "default_name", "from_sheets"]
PathLike = str | os.PathLike[str]
Paths = PathLike | Sequence[PathLike]


def read(
    path: Paths, *, decimal: str | None = None, recipe: RecipeLike | PathLike = None
) -> Instance:
    """A plant from JSON, a table or a workbook; or from a list of files, as one workbook.

    `recipe`, a file or its keys, says how to read an export. `decimal`, "." or ",", settles a file
    whose numbers do not tell. Raises `InputError`, with the recipe lines that would settle it.
    """
    reading = read_with_notes(path, decimal, recipe)
    with naming(path):
        return reading.instance


def read_with_notes(
    path: Paths, decimal: str | None = None, recipe: RecipeLike | PathLike = None
) -> Reading:
    """The plant with its receipt, or the questions that stand in its way."""
    given = read_recipe(recipe) if isinstance(recipe, str | os.PathLike) else as_recipe(recipe)
    with naming(path):
        return _read(open_source(path), decimal, given)


def from_bytes(
    data: bytes, file_name: str, decimal: str | None = None, recipe: RecipeLike = None
) -> Reading:
    return _read(Source(data, file_name), decimal, recipe)


def _read(source: Source, decimal: str | None, recipe: RecipeLike) -> Reading:
    if decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark must be '.' or ',', not {quote(decimal)}.")
    given = as_recipe(recipe)
    return source.read(given.replace(decimal=decimal) if decimal else given)


def open_source(path: Paths) -> Source:
    files = []
    for one in _each(path):
        with naming(one):
            files.append((Path(one).name, _load(Path(one))))
            check_size(sum(len(data) for _, data in files))
    return Source.of(files)


def _each(path: Paths) -> Sequence[PathLike]:
    return [path] if isinstance(path, str | os.PathLike) else path


def read_recipe(path: PathLike) -> Recipe:
    with naming(path):
        return recipe_from_bytes(_load(Path(path)))


def recipe_from_bytes(data: bytes) -> Recipe:
    check_size(len(data))
    return Recipe.from_dict(json_text.parse(decode(data)[0], "lfp-recipe/1"))


def recipe_to_bytes(recipe: Recipe) -> bytes:
    return json_text.dump(recipe.to_dict())


def read_scenario(path: PathLike) -> Scenario:
    """A scenario from its JSON file. Raises `InputError`."""
    with naming(path):
        return scenario_from_bytes(_load(Path(path)))


def scenario_from_bytes(data: bytes) -> Scenario:
    """From JSON, or from the Scenario sheet of an exported workbook."""
    check_size(len(data))
    if data.startswith(workbooks.ZIP):
        sheets = [sheet for sheet in workbooks.read(data) if sheet.name == "Scenario"]
        if not sheets:
            raise InputError("the workbook has no sheet named Scenario.")
        data = "".join(str(row[0]) for row in sheets[0].rows[1:] if row).encode()
    return Scenario.from_dict(json_text.parse(decode(data)[0], "lfp-scenario/1"))


def write(instance: Instance, path: PathLike) -> None:
    """Save a plant as .json, .csv or .xlsx, so that it reads back equal."""
    with naming(path):
        save(to_bytes(instance, Path(path).suffix), Path(path))


def to_bytes(instance: Instance, suffix: str) -> bytes:
    from lfp.io import writing
    from lfp.io.decoding import delimited

    match suffix.lower():
        case ".json":
            return json_text.dump(
                {"format": instance.format, "name": instance.name} | instance.to_dict()
            )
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
def naming(path: Paths) -> Iterator[None]:
    """Put the file's name on whatever goes wrong with it."""
    name = ", ".join(map(str, _each(path)))
    try:
        yield
    except InputError as error:
        raise InputError(error.faults, error.source or name) from None
    except OSError as error:
        raise InputError(f"{error.strerror or error}. Check the path.", name) from None


def _load(path: Path) -> bytes:
    check_size(path.stat().st_size)
    with path.open("rb") as file:
        return file.read(limits.FILE_BYTES + 1)  # a pipe has no size to check beforehand
