"""Files that are being read: decoded once, then read with one recipe after another."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from lfp import limits
from lfp.errors import InputError, quote
from lfp.instance import Instance
from lfp.io import decoding, json_text, several
from lfp.io.decoding.sheet import Sheet
from lfp.io.reading.report import Answer, Ledger, Topic
from lfp.io.reading.report.ledger import Reading
from lfp.io.reading.report.receipt import Receipt
from lfp.io.recipe import Recipe, typed_cells

_A_RESULT = "this is a plan that lfp wrote, without its plant. Use the plan's workbook."
File = tuple[str, bytes]  # its name and its content
RecipeLike = Recipe | Mapping[str, Any] | None


def as_recipe(recipe: RecipeLike) -> Recipe:
    if isinstance(recipe, Recipe):
        return recipe
    if recipe is None:
        return Recipe()
    return Recipe.from_dict(dict(recipe) if isinstance(recipe, Mapping) else recipe)


def default_name(file_name: str) -> str:
    return "".join(filter(str.isprintable, Path(file_name).stem))[: limits.TEXT]


def check_size(size: int) -> None:
    if size > limits.FILE_BYTES:
        raise InputError(f"the file is past the limit of {limits.FILE_BYTES >> 20} MB.")


def from_sheets(sheets: Sequence[Sheet], name: str, recipe: RecipeLike = None) -> Reading:
    from lfp.io.reading import reader

    return reader.read(sheets, name, Ledger(as_recipe(recipe)))


def _is_a_result(data: bytes, sheets: Sequence[Sheet]) -> bool:
    header = sheets[0].rows[0] if len(sheets) == 1 and sheets[0].rows else []
    is_a_plan = {"Part", "Container", "Trips", "Cost"} <= {*header} and any(
        str(cell).startswith("Deliver ") for cell in header
    )
    return is_a_plan or b'<meta name="generator" content="lfp report">' in data[:2000]


def _decode(data: bytes, file_name: str, recipe: Recipe) -> decoding.Decoded:
    named = {header.casefold() for header in recipe.columns}

    def known(header: str) -> bool:
        from lfp.io.reading.parsing import headers

        return headers.is_known(header) or header.strip().casefold() in named

    found = decoding.decode(
        data, file_name, encoding=recipe.encoding, delimiter=recipe.delimiter, known=known
    )
    if _is_a_result(data, found.sheets):
        raise InputError(_A_RESULT)
    return found


class Source:
    """One file, or several as the sheets of one workbook.

    A file that cannot be decoded raises `InputError`. All else about it is a question.
    """

    def __init__(self, data: bytes, file_name: str, *more: File) -> None:
        self.files: list[File] = [(file_name, data), *more]
        self.file_name = ", ".join(name for name, _ in self.files)
        self._last: tuple[tuple[str | None, str | None], decoding.Decoded] | None = None

    @classmethod
    def of(cls, files: Sequence[File]) -> Self:
        if not files:
            raise InputError("no file was given. Name at least one.")
        (name, data), *more = files
        return cls(data, name, *more)

    def updated(self, files: Sequence[File]) -> Self | None:
        """With each of these in place of the file that has its headers, or else None."""
        kept = list(self.files)
        shapes = {n: Source.of([one]).shape for n, one in enumerate(kept)}
        for name, data in files:
            shape = Source(data, name).shape
            alike = [n for n in shapes if shapes[n] == shape != ""]
            named = [n for n in alike if several.undated(kept[n][0]) == several.undated(name)]
            found = [n for n in alike if kept[n][0] == name] or named or alike
            if len(found) != 1:
                return None
            del shapes[n := found[0]]
            kept[n] = name if named else kept[n][0], data  # the recipe knows its sheet by that name
        return self.of(kept)

    def _decoded(self, recipe: Recipe) -> decoding.Decoded:
        check_size(sum(len(data) for _, data in self.files))
        choices = recipe.encoding, recipe.delimiter
        if not self._last or self._last[0] != choices:
            is_one, found = len(self.files) == 1, []
            for name, data in self.files:
                try:
                    found.append((name, _decode(data, name, recipe)))
                except InputError as error:
                    raise error if is_one else InputError(error.faults, name) from None
            self._last = choices, found[0][1] if is_one else several.as_one(found)
        return self._last[1]

    @cached_property
    def shape(self) -> str:
        """The same for next week's file, with its new dates. Empty for JSON."""
        from lfp.io.reading import reader

        sheets = self._decoded(Recipe()).sheets
        return reader.shape(sheets) if sheets else ""

    def sheets(self, recipe: RecipeLike = None) -> list[Sheet]:
        """The cells, with those that the recipe types over."""
        recipe = as_recipe(recipe)
        sheets = self._decoded(recipe).sheets
        typed = typed_cells(recipe, sheets)
        return [sheet.with_cells(typed) for sheet in sheets] if typed else sheets

    @limits.memory_for("reading the file")
    def read(self, recipe: RecipeLike = None) -> Reading:
        recipe = as_recipe(recipe)
        decoded, name = self._decoded(recipe), default_name(self.files[0][0])
        ledger = Ledger(recipe, assumed=list(decoded.notes))
        if decoded.encodings:
            ways = [
                Answer(f"{quote(one.sample)}: {one.label}", {"encoding": one.name})
                for one in decoded.encodings
            ]
            text = "The file does not name its encoding. Which reads rightly?"
            ledger.ask(Topic.ENCODING, text, *ways)
            return Reading(None, Receipt(), recipe, tuple(ledger.questions.values()))
        if decoded.json is not None:
            found = json_text.parse(decoded.json, "lfp-instance/1")
            if isinstance(found, dict) and found.keys() >= {"status", "plan"}:
                raise InputError(_A_RESULT)
            plant = Instance.from_dict({"name": name} | found if isinstance(found, dict) else found)
            return Reading(
                plant, replace(Receipt.of(plant), assumed=decoded.notes), recipe, is_ours=True
            )
        from lfp.io.reading import reader

        if recipe.cells:
            ledger.converted.append(f"Typed over the cells {', '.join(list(recipe.cells)[:20])}.")
        return reader.read(self.sheets(recipe), name, ledger)
