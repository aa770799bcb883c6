"""A recipe: the user's answers on how to read one plant's export."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import ConfigDict, Field, TypeAdapter, ValidationError, model_validator

from lfp import limits
from lfp.errors import Fault, InputError, quote, suggest
from lfp.instance import FleetCount
from lfp.io import roles, units
from lfp.io.decoding.sheet import Sheet, letters
from lfp.validation import Amount, Count, Frozen, Name, Positive, Share, Text

Lines = dict[str, Any]  # some keys of a recipe, as plain data
Use = Literal["use", "ignore"]
_Key = Annotated[str, Field(strict=True, max_length=1200)]
_Row = Annotated[Count, Field(ge=1)]

TIMES = ("second", "minute", "hour", "shift", "day", "week", "month", "quarter", "year", "period")
CELL = re.compile(r"(?:(.*)!)?([A-Z]{1,3})([1-9]\d{0,6})", re.DOTALL)
ROW = re.compile(r"(?:(.*)!)?([1-9]\d{0,6})", re.DOTALL)
_FILLS: dict[str, tuple[Any, str]] = {
    **dict.fromkeys(roles.NUMERIC, (Amount, "a number, 0 or more")),
    **dict.fromkeys(("capacity", "volume", "periods_per_year"), (Positive, "a number above 0")),
    **dict.fromkeys((*roles.KEYS, "plant_name", "currency"), (Name, "text")),
    "fleet": (Count | Literal["needed"], 'a whole number, or "needed"'),
    "fleet_assumed": (Literal["yes", "no"], '"yes" or "no"'),
    "fleet_count": (FleetCount, '"loop" or "all"'),
}


class Alternatives(Frozen):
    """Which other container types to estimate for each part, by their volume against today's."""

    model_config = ConfigDict(defer_build=True)

    most: Annotated[Count, Field(ge=1)] = 3
    smallest: Positive = 0.4
    largest: Positive = 2.5
    fill_rate: Annotated[Share, Field(gt=0)] = 1.0


class Recipe(Frozen):
    """Every key is optional. docs/reading.md says what each one settles."""

    model_config = ConfigDict(defer_build=True)

    format: Literal["lfp-recipe/1"] = "lfp-recipe/1"
    name: Text = ""
    shape: Text | None = None

    encoding: Name | None = None
    delimiter: Annotated[str, Field(strict=True, min_length=1, max_length=1)] | None = None
    decimal: Literal[".", ","] | None = None
    thousands: Literal[".", ","] | None = None
    date_order: Literal["day_first", "month_first"] | None = None

    sheets: dict[_Key, Use] = Field(default_factory=dict)
    sheets_are: Literal["stations", "periods", "one_list"] | None = None
    header_row: _Row | dict[_Key, _Row] | None = None
    columns: dict[_Key, _Key] = Field(default_factory=dict)
    sums: dict[_Key, tuple[_Key, ...]] = Field(default_factory=dict)
    other_columns: Literal["read", "ignore"] | None = None

    period: Literal["hour", "day", "week", "month"] | None = None
    periods: tuple[Name, ...] = ()
    period_order: Literal["file", "time"] | None = None
    unequal_periods: Literal["day", "week", "month", "shortest", "as_written"] | None = None
    empty_periods: Literal["skip", "keep"] = "skip"

    leave_out: dict[_Key, tuple[Text, ...]] = Field(default_factory=dict)
    only: dict[_Key, tuple[Text, ...]] = Field(default_factory=dict)
    hidden_rows: Use | None = None
    blanks: dict[_Key, Literal["above"]] = Field(default_factory=dict)
    blocks: dict[_Key, dict[_Key, Use]] = Field(default_factory=dict)
    headings: Literal["part", "container", "station", "period"] | None = None
    blank_ids: Literal["above", "ignore"] | None = None
    ids: Literal["as_written", "same_number"] | None = None
    repeated_rows: Literal["add", "once"] | None = None
    parts_without_demand: Literal["zero", "ignore"] | None = None
    shared_figures: Literal["each", "split"] | None = None
    combine: dict[_Key, Literal["max", "min", "mean", "first", "sum"]] = Field(default_factory=dict)

    read_as: dict[_Key, Amount | Literal["blank"]] = Field(default_factory=dict)
    demand_is: Literal["per_period", "cumulative"] | None = None
    signs: Literal["negative", "net", "flipped"] | None = None
    merged_figures: Literal["once", "split", "each"] | None = None
    negatives: Literal["zero"] | None = None
    units: dict[_Key, Any] = Field(default_factory=dict)
    calendar: dict[_Key, Positive] = Field(default_factory=dict)
    boxes_of: Literal["first", "smallest", "largest"] | None = None
    percent_of: Literal["period", "horizon"] | None = None

    bill: Literal["adds", "included", "ignore"] | None = None
    bill_quantities: Literal["per_parent", "per_product", "per_order"] | None = None
    repeated_lines: Literal["add", "once"] | None = None
    blank_products: Literal["above", "all"] | None = None
    products_without_bill: tuple[Name, ...] = ()
    build: Amount | dict[Name, Amount] | None = None

    fill: dict[_Key, Any] = Field(default_factory=dict)
    spare_fleet: Amount = 0.0
    trip_cost_per_volume: Amount | None = None
    alternatives: Alternatives | None = None

    rows: dict[_Key, Use] = Field(default_factory=dict)  # these two hold for one file alone
    cells: dict[_Key, Text] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _hold_together(self) -> Self:
        if faults := [*self._role_faults(), *self._value_faults(), *self._place_faults()]:
            raise InputError(faults)
        return self

    def _role_faults(self) -> Iterator[Fault]:
        known = (*roles.ROLES, roles.IGNORE)
        for header, role in self.columns.items():
            if split_role(role)[0] not in known:
                message = f"{quote(role)} is no role. {suggest(role, known)}"
                yield Fault(f"columns.{header[:60]}", message)
        for key, allowed in (
            ("combine", (*roles.NUMERIC, "name", "current_container", "currency")),
            ("units", roles.NUMERIC),
            ("sums", roles.NUMERIC),
            ("fill", tuple(_FILLS)),
        ):
            for role in getattr(self, key):
                if role not in allowed:
                    yield Fault(f"{key}.{role[:60]}", f"unknown role. {suggest(role, allowed)}")

    def _value_faults(self) -> Iterator[Fault]:
        for role, given in self.fill.items():
            kind, words = _FILLS.get(role, (Any, ""))
            is_each = isinstance(given, dict) and roles.owner(role) not in ("part", "plant")
            for value in given.values() if is_each else [given]:
                if not _fits(value, kind):
                    yield Fault(f"fill.{role}", f"{quote(value)} must be {words}.")
        for role, unit in self.units.items():
            if not (units.parse(unit) if isinstance(unit, str) else _fits(unit, Positive)):
                message = f'{quote(unit)} must be a unit, such as "days", or a factor above 0.'
                yield Fault(f"units.{role[:60]}", message)
        if len(set(self.periods)) < len(self.periods):
            yield Fault("periods", "names a period twice. Give each its own name.")
        for key in self.calendar:
            small, _, large = key.partition("s_per_")
            if small == large or not {small, large} <= set(TIMES):
                message = "unknown key. Write it like 'hours_per_day' or 'days_per_period'."
                yield Fault(f"calendar.{key[:60]}", message)

    def _place_faults(self) -> Iterator[Fault]:
        for key, form, example in (("rows", ROW, "7"), ("cells", CELL, "C7")):
            for place in getattr(self, key):
                if not form.fullmatch(place):
                    message = f"is no place. Write it like '{example}' or 'Sheet!{example}'."
                    yield Fault(f"{key}.{place[:60]}", message)

    @classmethod
    def _keys_at(cls, path: tuple[str | int, ...]) -> list[str]:
        return list((Alternatives if path else cls).model_fields)

    @property
    def lists_all_columns(self) -> bool:
        """Whether a column that `columns` does not name is left out."""
        return self.other_columns == "ignore" or (bool(self.columns) and not self.other_columns)

    @property
    def is_empty(self) -> bool:
        return not self.to_dict().keys() - {"format", "name", "shape"}

    @property
    def needs_volumes(self) -> bool:
        return self.alternatives is not None or self.trip_cost_per_volume is not None

    def merged(self, lines: Mapping[str, Any]) -> Self:
        """With an answer applied. None removes a key, and lists of rows to leave out grow."""
        data = merge(self.to_dict(), lines)
        for header, values in (lines.get("leave_out") or {}).items():
            if values:
                data["leave_out"][header] = [
                    *dict.fromkeys([*self.leave_out.get(header, ()), *values])
                ]
        return self.from_dict(data)

    def with_cells(self, cells: Mapping[tuple[str, int, int], str]) -> Self:
        """With some cells typed over: (sheet, row, column), counted from 0."""
        typed = {
            place(sheet, f"{letters(c)}{r + 1}"): text for (sheet, r, c), text in cells.items()
        }
        return self.merged({"cells": typed})

    def lasting(self, shape: str) -> Self:
        """What holds for next week's file too, marked with the shape of the files that it fits."""
        return self.replace(shape=shape, rows={}, cells={})


def typed_cells(recipe: Recipe, sheets: Sequence[Sheet]) -> dict[tuple[str, int, int], str]:
    """By (sheet, row, column), counted from 0."""
    heights, found = {sheet.name: len(sheet.rows) for sheet in sheets}, {}
    for key, text in recipe.cells.items():
        name, _, cell = key.rpartition("!")
        column = cell.rstrip("0123456789")
        row = cell[len(column) :]
        index = sum((ord(letter) - 64) * 26**n for n, letter in enumerate(column[::-1])) - 1
        if int(row) > heights.get(name, 0) or index >= limits.COLUMNS:
            raise InputError([Fault(f"cells.{key[:60]}", "the file has no such cell. Remove it.")])
        found[name, int(row) - 1, index] = text
    return found


def place(sheet: str, within: object) -> str:
    return f"{sheet}!{within}" if sheet else str(within)


def split_role(role: str) -> tuple[str, str | None]:
    """ "demand Mon" is the role and its period."""
    name, _, period = role.partition(" ")
    return (name, period.strip() or None) if name in roles.LABELLED else (role, None)


def _fits(value: Any, kind: Any) -> bool:
    try:
        _adapter(kind).validate_python(value)
    except ValidationError:
        return False
    return True


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def merge(old: Mapping[str, Any], new: Mapping[str, Any]) -> Lines:
    merged = dict(old)
    for key, value in new.items():
        if value is None:
            merged.pop(key, None)
        elif isinstance(value, Mapping):
            merged[key] = merge(old[key] if isinstance(old.get(key), Mapping) else {}, value)
        else:
            merged[key] = value
    return merged
