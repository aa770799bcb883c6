"""A file that is being read: decoded once, then read with one recipe after another."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from lfp import limits
from lfp.errors import InputError, quote
from lfp.instance import Instance
from lfp.io import decoding, json_text
from lfp.io.decoding.sheet import Sheet
from lfp.io.reading.report import Answer, Ledger, Topic
from lfp.io.reading.report.ledger import Reading
from lfp.io.reading.report.receipt import Receipt
from lfp.io.recipe import Recipe, typed_cells

_A_RESULT = "this is a plan that lfp wrote, without its plant. Use the plan's workbook."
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


class Source:
    """A file that cannot be decoded raises `InputError`. All else about it is a question."""

    def __init__(self, data: bytes, file_name: str) -> None:
        self.file_name, self._data = file_name, data
        self._last: tuple[tuple[str | None, str | None], decoding.Decoded] | None = None

    def _decoded(self, recipe: Recipe) -> decoding.Decoded:
        check_size(len(self._data))
        choices = recipe.encoding, recipe.delimiter
        if not self._last or self._last[0] != choices:
            named = {header.casefold() for header in recipe.columns}

            def known(header: str) -> bool:
                from lfp.io.reading.parsing import headers

                return headers.is_known(header) or header.strip().casefold() in named

            found = decoding.decode(
                self._data, self.file_name, encoding=choices[0], delimiter=choices[1], known=known
            )
            self._last = choices, found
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

    def read(self, recipe: RecipeLike = None) -> Reading:
        recipe = as_recipe(recipe)
        decoded, name = self._decoded(recipe), default_name(self.file_name)
        ledger = Ledger(recipe, assumed=list(decoded.notes))
        if decoded.encodings:
            ways = [
                Answer(f"{quote(one.sample)}: {one.label}", {"encoding": one.name})
                for one in decoded.encodings
            ]
            text = "The file does not name its encoding. Which reads rightly?"
            ledger.ask(Topic.ENCODING, text, *ways)
            return Reading(None, Receipt(), recipe, tuple(ledger.questions.values()))
        if _is_a_result(self._data, decoded.sheets):
            raise InputError(_A_RESULT)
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
