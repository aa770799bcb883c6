"""JSON, read strictly and within limits."""

import json
import re
from collections import Counter
from typing import Any

import numpy as np

from lfp import limits
from lfp.errors import Fault, InputError, quote

_NOT_A_BRACKET = re.compile(r'(?:"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++)++')


@limits.memory_for("reading the file")
def parse(text: str, kind: str | None = None) -> Any:
    """`kind` is the format that the text must have, if it names one."""
    found = _parse(text)
    given = found.get("format", kind) if isinstance(found, dict) and kind else kind
    if given != kind:
        raise InputError(
            f"its format is {quote(given)}, where '{kind}' is needed. Choose the right file, "
            "or upgrade lfp if a newer release wrote it."
        )
    return found


def _parse(text: str) -> Any:
    if text.count("{") + text.count("[") > limits.JSON_RECORDS:
        raise InputError(f"the file has more than {limits.JSON_RECORDS:,} objects and lists.")
    if text.count(",") > limits.TABLE_CELLS:
        raise InputError(f"the file has more than {limits.TABLE_CELLS:,} values.")
    brackets = np.frombuffer(_NOT_A_BRACKET.sub("", text).encode(), dtype=np.uint8)
    if np.where(np.isin(brackets, list(b"[{")), 1, -1).cumsum().max(initial=0) > limits.NESTING:
        raise InputError(f"the file is nested more than {limits.NESTING} levels deep.")
    try:
        return json.loads(text, object_pairs_hook=_no_repeats)
    except json.JSONDecodeError as error:
        cut_short = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        fix = "The file seems cut short." if cut_short else "Fix the JSON there."
        where = f"line {error.lineno}, column {error.colno}"
        raise InputError([Fault(where, f"{error.msg.removesuffix(' at')}. {fix}")]) from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"a number is far past the limit of {limits.LARGEST:,}.") from None


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        where = f"the record {quote(record['id'])}" if "id" in record else "an object"
        raise InputError([Fault(where, f"the key {quote(key)} stands twice. Keep one.")])
    return record


def dump(data: dict[str, Any]) -> bytes:
    """One line for each key, and for each record in a list, so that files compare well."""

    def line(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(line, value)) + "\n ]"
        return json.dumps(value, ensure_ascii=False, allow_nan=False)

    body = ",\n".join(f" {json.dumps(key)}: {line(value)}" for key, value in data.items())
    return f"{{\n{body}\n}}\n".encode()
