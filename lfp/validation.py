"""The field types of instances, scenarios and settings, and their errors in plain words."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, NoReturn, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    Tag,
    ValidationError,
)

from lfp import limits
from lfp.errors import Fault, InputError, quote, suggest

T = TypeVar("T")
CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ufffe\uffff]")
_SPACES = str.maketrans({"\xa0": " ", "\u202f": " ", "\u200b": None, "\ufeff": None})


def tidy(text: str) -> str:
    """Text without the spaces that nobody can see."""
    if not text.isascii():
        text = text.translate(_SPACES)
    return text.strip().replace("\r\n", "\n").replace("\r", "\n")


def _text(text: str) -> str:
    text = tidy(text)
    if CONTROL.search(text):
        raise ValueError("holds a control character. Remove it")
    return text


def _name(text: str) -> str:
    if not text:
        raise ValueError("is empty. Give it a name")
    return text


def _not_tiny(number: float) -> float:
    if 0 < number < limits.SMALLEST:
        raise ValueError(f"is too small. Use 0, or at least {limits.SMALLEST:g}")
    return number + 0.0  # -0.0 is 0.0


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


class FrozenDict(dict[str, Any]):
    """A dict that cannot be changed."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError("this mapping is immutable")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


Text = Annotated[str, Field(strict=True, max_length=limits.TEXT), AfterValidator(_text)]
Name = Annotated[Text, AfterValidator(_name)]
_Number = Annotated[float, Field(strict=True, allow_inf_nan=False, le=limits.LARGEST)]
Amount = Annotated[_Number, Field(ge=0), AfterValidator(_not_tiny)]
Positive = Annotated[_Number, Field(gt=0), AfterValidator(_not_tiny)]
Share = Annotated[Amount, Field(le=1)]
Count = Annotated[int, Field(strict=True, ge=0, le=limits.LARGEST), BeforeValidator(_whole)]
Flag = Annotated[bool, Field(strict=True)]
ByName = Annotated[
    dict[Name, T], AfterValidator(lambda mapping: FrozenDict(sorted(mapping.items())))
]
ByPeriod = Annotated[
    Annotated[T, Tag("<one>")] | Annotated[tuple[T, ...], Tag("<each>")],
    Discriminator(lambda value: "<each>" if isinstance(value, list | tuple) else "<one>"),
]

_WORDING = {
    "greater_than_equal": "must be {ge} or more",
    "greater_than": "must be above {gt}",
    "less_than_equal": "is past the limit of {le:,}",
    "float_type": "is not a number. Write one, without quotes",
    "finite_number": "is not a finite number",
    "int_type": "is not a whole number",
    "bool_type": "must be true or false",
    "string_type": "is not text. Put it in quotes",
    "string_too_long": "is longer than {max_length} characters",
    "tuple_type": "must be a list, in square brackets",
    "dict_type": "must be an object, in curly brackets",
    "model_type": "must be an object, in curly brackets",
    "too_short": "is empty. Give at least one",
    "literal_error": "must be {expected}",
    "value_error": "{error}",
}


class Frozen(BaseModel):
    """A validated, immutable record that knows no unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """Validate plain data, raising `InputError` with every problem found."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            found = error.errors(include_url=False)[: limits.FAULTS]
            raise InputError(f for one in found for f in cls._faults(one, data)) from None

    @classmethod
    def _keys_at(cls, path: tuple[str | int, ...]) -> list[str]:
        return list(cls.model_fields)

    @classmethod
    def _faults(cls, error: Any, data: Any) -> tuple[Fault, ...]:
        context = error.get("ctx", {})
        if isinstance(context.get("error"), InputError):
            return context["error"].faults
        path = tuple(step for step in error["loc"] if step not in ("<one>", "<each>", "[key]"))
        if error["type"] == "extra_forbidden":
            message = f"unknown key. {suggest(str(path[-1]), cls._keys_at(path[:-1]))}"
        elif error["type"] == "missing":
            message = "is missing. Add it."
        elif error["type"] in _WORDING:
            message = f"{quote(error['input'])} {_WORDING[error['type']].format(**context)}."
        else:
            message = f"{quote(error['input'])}: {error['msg']}."
        return (Fault(_place(path, data), message),)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as in the JSON file, without the keys that have their default."""
        data = self.model_dump(mode="json", exclude_defaults=True)
        return {"format": vars(self)["format"], **data} if "format" in vars(self) else data

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some keys changed."""
        return self.from_dict({key: vars(self)[key] for key in type(self).model_fields} | changes)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        # Pydantic's own copy would skip validation and carry stale cached properties along.
        return self.replace(**(update or {}))


def _place(path: tuple[str | int, ...], data: Any) -> str:
    """`items[3] ('0417').demand[2]`: the path, with the id of each record on the way."""
    place = ""
    for step in path:
        try:
            data = data[step]
        except (LookupError, TypeError):
            data = None
        place += f"[{step}]" if isinstance(step, int) else f".{step[:60]}"
        if isinstance(step, int) and isinstance(data, dict) and "id" in data:
            place += f" ({quote(data['id'])})"
    return place.removeprefix(".")


def length_faults(where: str, value: object, periods: int) -> list[Fault]:
    if isinstance(value, tuple) and len(value) != periods:
        return [Fault(where, f"has {len(value)} values for {periods} periods. Give one for each.")]
    return []
