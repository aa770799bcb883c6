"""Columns and recipes in the plant's words, with their units."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lfp.errors import Fault, listing
from lfp.io.recipe import split_role
from lfp.io.roles import ROLES
from workbench import wording

LEFT_OUT = "(left out)"
# By role: its name, its unit, and what else a planner may need to know. "¤" is the currency.
_ROLES = {
    "part": ("Part", "", ""),
    "name": ("Name", "", ""),
    "station": ("Station", "", ""),
    "container": ("Container", "", ""),
    "current_container": ("Today's container", "", "Savings are measured against it."),
    "period": ("Date or period", "", ""),
    "demand": ("Demand", "pieces", ""),
    "backlog": ("Backlog", "pieces", ""),
    "holding_cost": ("Holding cost", "¤ a piece", "Of one piece at the line, for one period."),
    "opening_stock": ("Opening stock", "pieces", "At the line before the first period."),
    "safety_stock": ("Safety stock", "pieces", "The least at the line at a period's end."),
    "max_stock": ("Most stock", "pieces", "At the line at a period's end. Blank is no limit."),
    "weight": ("Weight of a piece", "", "In the unit of the containers' weights."),
    "capacity": ("Capacity", "pieces", "In one full container."),
    "lead_time": ("Lead time", "periods", "A container's round trip."),
    "estimated": ("Estimated", "", "The capacity comes from volumes: nobody has packed one."),
    "fleet": ("Fleet", "containers", ""),
    "trip_cost": ("Trip cost", "¤", "Of delivering one container."),
    "footprint": ("Footprint", "space", "What one takes at the line, in the stations' unit."),
    "load": ("Load", "per container", "Its share of the most that can be moved in a period."),
    "tare": ("Empty weight", "", "In the unit of the pieces' weights."),
    "max_weight": ("Weight limit", "full", "The most that a full one may weigh. Blank is none."),
    "price": ("Price", "¤", "To buy one. With no price, it cannot be bought."),
    "volume": ("Volume", "", "Inside, in any one unit."),
    "space": ("Space", "in the footprints' unit", "At the line. Blank is no limit."),
    "dimensions": ("Container's dimensions", "", ""),
    **{side: (f"Container's {side}", "", "") for side in ("length", "width", "height")},
    **{
        f"part_{what}": (f"{what.capitalize()} of a piece", "", "")
        for what in ("value", "volume", "length", "width", "height")
    },
    "plant_name": ("Plant name", "", ""),
    "fleet_count": (wording.KEYS["fleet_count"], "", ""),
    "periods_per_year": ("Periods in a year", "", ""),
    "ignore": (LEFT_OUT, "", ""),
}
_KEYS = {
    "decimal": "Decimal mark",
    "sheets_are": "The sheets are",
    "period": "Each period is one",
    "leave_out": "Rows left out",
    "only": "Rows kept",
    "blank_ids": "Blank part numbers",
    "ids": "Part numbers",
    "boxes_of": "Limits in boxes count the type that is",
    "trip_cost_per_volume": "Trip cost by volume",
    "alternatives": "Alternatives estimated",
}
_BY_ROLE = {"fill": "{}", "units": "{}, in the file", "combine": "{}, where rows differ"}
_VALUES = {
    "needed": "what today's containers need",
    "max": "the largest",
    "min": "the smallest",
    "ignore": "left out",
    ".": "point",
    ",": "comma",
    "\t": "tab",
    **wording.CHOICES["fleet_count"],
}
_ROLE_OR_QUOTE = re.compile(rf"((?<!\w)'.*?'(?!\w))|\b(?:{'|'.join(ROLES)})\b")


def _spoken(key: str) -> str:
    return key.replace("_", " ")


def role(name: str | None) -> str:
    name, period = split_role(name or "ignore")
    words = _ROLES[name][0] if name in _ROLES else _spoken(name).capitalize()
    return f"{words} {period}" if period else words


def heading(column: str, currency: str | None) -> str:
    unit = _ROLES.get(split_role(column)[0], ("", "", ""))[1]
    if not currency:
        unit = unit.replace("¤ a", "per").replace("¤", "")
    return f"{role(column)} ({unit.replace('¤', currency or '')})" if unit else role(column)


def meaning(column: str) -> str | None:
    return _ROLES.get(split_role(column)[0], ("", "", ""))[2] or None


def fault(found: Fault) -> Fault:
    """With words for the roles that it names. What it quotes of the user's stays as it is."""
    message = _ROLE_OR_QUOTE.sub(lambda m: m[0] if m[1] else _spoken(m[0]), found.message)
    return replace(found, message=message)


def recipe_line(key: str, inner: str | None, given: Any) -> tuple[str, str]:
    """What one line of a recipe settles, and how."""
    if key == "columns":
        return "Columns", listing((f"{name}: {role(one)}" for name, one in given.items()), 12)
    if key == "alternatives":
        return _KEYS[key], f"up to {given.get('most', 3)} for each part"
    if key == "calendar":
        given = {_spoken(name): one for name, one in given.items()}
    elif key == "spare_fleet":
        given = f"{100 * given:g} %"
    elif key in ("date_order", "sheets_are", "ids", "demand_is"):
        given = _spoken(given)
    if inner:
        return _BY_ROLE[key].format(role(inner)), value(given)
    return _KEYS.get(key, _spoken(key).capitalize()), value(given)


def is_by_role(key: str) -> bool:
    return key in _BY_ROLE


def value(given: Any) -> str:
    if isinstance(given, Mapping):
        return listing((f"{name}: {value(one)}" for name, one in given.items()), 4)
    return _VALUES.get(given, given) if isinstance(given, str) else wording.value(given)
