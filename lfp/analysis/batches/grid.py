"""The points of a sweep: from `KEY=FROM:TO:STEP` to scenarios."""

import json
import math
from collections.abc import Mapping, Sequence
from decimal import Decimal, DecimalException
from itertools import product
from typing import Any

from lfp import limits
from lfp.errors import InputError, quote, suggest
from lfp.instance import Instance
from lfp.problem import with_extra
from lfp.scenario import Scenario

Values = dict[str, Any]
# extra.ID adds to the fleet, after its factor
_BY_NAME = ("fleet", "rent", "pin", "ban", "space", "max_weight", "extra")
_LISTS = ("closed_periods", "ignore", "ban")
_TEXT = (*_LISTS, "pin", "trip_policy", "fleet_count", "name")


def parse(specs: Sequence[str]) -> dict[str, list[Any]]:
    vary: dict[str, list[Any]] = {}
    for spec in specs:
        key, _, text = (word.strip() for word in spec.rpartition("="))
        if not key or not text or key in vary:
            raise InputError(
                f"--vary {quote(spec)}: write KEY=FROM:TO:STEP or KEY=A,B,C, once for each key."
            )
        words = [word.strip() for word in text.split(",")]
        if key.partition(".")[0] in _TEXT:
            vary[key] = words
        else:
            vary[key] = _range(spec, text) if ":" in text else [literal(word) for word in words]
    return vary


def literal(word: str) -> Any:
    """A number, true, false or null where the word is one; otherwise the word."""
    for parser in (int, float):
        try:
            return parser(word)
        except ValueError:
            continue
    return json.loads(word.lower()) if word.lower() in ("true", "false", "null") else word


def _range(spec: str, text: str) -> list[Any]:
    try:
        first, last, step = map(Decimal, text.split(":"))
        steps = (last - first) / step
        if steps < 0 or not all(number.is_finite() for number in (first, last, step)):
            raise ValueError
    except (ValueError, DecimalException):
        raise InputError(
            f"--vary {quote(spec)}: a range is three numbers, FROM:TO:STEP, and the step must "
            "lead from the first to the second."
        ) from None
    _check_count(float(steps) + 1)
    values = [float(first + n * step) for n in range(int(steps) + 1)]
    return [int(value) if value.is_integer() else value for value in values]


def spaced(low: float, high: float, count: int, places: int, power: float = 1) -> list[Any]:
    """Up to `count` distinct rounded values; a `power` above 1 crowds them towards `low`."""
    values = (low + (high - low) * (n / (count - 1)) ** power for n in range(count))
    return sorted({round(value, places or None) for value in values})


def _check_count(count: float) -> None:
    if count >= limits.SWEEP_POINTS + 1:
        raise InputError(
            f"The sweep has more than the limit of {limits.SWEEP_POINTS:,} points. "
            "Use larger steps."
        )


def points(vary: Mapping[str, Sequence[Any]]) -> list[Values]:
    if not vary or not all(len(values) for values in vary.values()):
        raise InputError("A sweep needs a key to vary, and values for it.")
    _check_count(math.prod(len(values) for values in vary.values()))
    plain = [[v.item() if hasattr(v, "item") else v for v in values] for values in vary.values()]
    return [dict(zip(vary, values, strict=True)) for values in product(*plain)]


def apply(instance: Instance, base: Scenario, values: Values) -> Scenario:
    data, extra = base.to_dict(), {}
    for dotted, value in values.items():
        key, _, name = dotted.partition(".")
        if key in _LISTS and isinstance(value, str):
            value = [value] if value else []
        if not name or key not in _BY_NAME:
            data[dotted] = value
        elif key != "extra":
            data[key] = data.get(key, {}) | {name: value}
        elif name not in instance.type_index:
            raise InputError(f"{dotted}: no such container. {suggest(name, instance.type_index)}")
        elif not isinstance(value, int) or abs(value) > limits.LARGEST:
            raise InputError(f"{dotted}: {quote(value)} is not a whole number of containers.")
        else:
            extra[name] = value
    scenario = Scenario.from_dict(data)
    scenario.check_against(instance)
    return with_extra(instance, scenario, extra) if extra else scenario
