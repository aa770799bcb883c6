"""How values are written into rows."""

import datetime
import json
import secrets
from typing import Any


def new_id() -> str:
    return secrets.token_hex(6)


def now() -> datetime.datetime:
    return datetime.datetime.now(datetime.UTC).replace(tzinfo=None)


def as_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
