"""Columns and recipes in the plant's words, with their units."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from lfp.errors import Fault, listing, quote
from lfp.io.decoding import code_pages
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
    "prior_total": ("Running total so far", "pieces", ""),
    "demand_unit": ("Unit of the demand", "", ""),
    "product": ("Product", "", ""),
    "model": ("Product's model", "", ""),
    "option": ("Option", "", ""),
    "level": ("Level in the bill", "", ""),
    "build": ("Built", "", "How many of the product are built in the period."),
    "usage": ("Pieces in one", "", "Of the product. The part's demand already includes them."),
    "base_quantity": ("Products that a quantity is for", "", ""),
    "take_rate": ("Take rate", "", ""),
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
    "fleet_assumed": ("Fleet is assumed", "", ""),
    "periods_per_year": ("Periods in a year", "", ""),
    "ignore": (LEFT_OUT, "", ""),
}
_USE = {"use": "read", "ignore": "left out"}
_MARKS = {".": "point", ",": "comma"}
_TIMES = {"add": "added up", "once": "counted once"}
# By recipe key: what it settles, and the words for its values. With "{}", each of its entries is
# an answer by itself.
KEYS: dict[str, tuple[str, Mapping[str, str]]] = {
    "encoding": ("Encoding", code_pages.LABELS),
    "delimiter": ("Cells end at", _MARKS | {";": "semicolon", "\t": "tab", "|": "bar"}),
    "decimal": ("Decimal mark", _MARKS),
    "thousands": ("Mark of thousands, in numbers of pieces", _MARKS),
    "date_order": ("Dates", {"day_first": "day first", "month_first": "month first"}),
    "sheets": ("Sheet {}", _USE),
    "sheets_are": (
        "Sheets with the same parts",
        {"stations": "each is a station", "periods": "each is a period", "one_list": "one list"},
    ),
    "header_row": ("Header row", {}),
    "columns": ("Column {}", {}),
    "other_columns": ("Other columns", {"read": "read as usual", "ignore": "left out"}),
    "sums": ("{role}, as the sum of", {}),
    "period": ("Each period is one", {k: k for k in ("hour", "day", "week", "month")}),
    "periods": ("The periods", {}),
    "period_order": ("Order of the periods", {"file": "as in the file", "time": "by time"}),
    "empty_periods": ("Periods with no row", {"skip": "skipped", "keep": "planned too"}),
    "unequal_periods": (
        "Periods of unequal length",
        {k: f"turned into {k}s" for k in ("day", "week", "month")}
        | {"shortest": "only the shortest are planned", "as_written": "taken to be equal"},
    ),
    "leave_out": ("Rows left out, by {}", {}),
    "only": ("Rows kept, by {}", {}),
    "hidden_rows": ("Hidden rows", _USE),
    "blank_ids": ("Blank part numbers", {"above": "the same as above", "ignore": "left out"}),
    "blanks": ("Blanks in column {}", {"above": "the same as above"}),
    "blocks": ("Rows in each part's block, by {}", _USE),
    "headings": (
        "A heading gives the rows below it",
        {k: f"their {k}" for k in ("part", "container", "station", "period")},
    ),
    "ids": (
        "Part numbers",
        {"as_written": "as they are written", "same_number": "leading zeros do not count"},
    ),
    "repeated_rows": ("Demand that stands again", _TIMES),
    "parts_without_demand": ("Parts with no demand", {"zero": "kept", "ignore": "left out"}),
    "shared_figures": (
        "A figure that names none of its part's stations",
        {"each": "holds for each", "split": "is split between them"},
    ),
    "merged_figures": (
        "A quantity merged over several rows",
        {"once": "counts once", "split": "is split between them", "each": "counts for each"},
    ),
    "combine": (
        "{role}, where rows differ",
        {"max": "the largest", "min": "the smallest"}
        | {k: f"the {k}" for k in ("mean", "first", "sum")},
    ),
    "read_as": ("Cells that say {}", {"blank": "blank"}),
    "demand_is": (
        "The demand's figures",
        {"per_period": "each is one period's", "cumulative": "running totals"},
    ),
    "negatives": ("Negative figures", {"zero": "read as 0"}),
    "signs": (
        "Negative figures",
        {
            "negative": "they are the demand, and the positive ones are left out",
            "net": "changes, netted against the positive ones",
            "flipped": "they are the demand, less the positive ones",
        },
    ),
    "units": ("{role}, in the file", {}),
    "calendar": ("{words}", {}),
    "boxes_of": (
        "Limits in boxes count",
        {k: f"the part's {k} container" for k in ("first", "smallest", "largest")},
    ),
    "percent_of": (
        "A stock in per cent is of",
        {"period": "one period's demand", "horizon": "the demand of all periods"},
    ),
    "bill": (
        "Demand beside the bill of materials",
        {
            "adds": "adds to the bill's",
            "included": "includes the bill's",
            "ignore": "is all the demand: the bill is left out",
        },
    ),
    "bill_quantities": (
        "A quantity in the bill is for",
        {
            "per_parent": "one of its parent",
            "per_product": "one finished product",
            "per_order": "the whole order",
        },
    ),
    "blank_products": (
        "Lines of the bill with no product",
        {"above": "belong to the product above", "all": "belong to every product"},
    ),
    "repeated_lines": ("Lines that the bill repeats", _TIMES),
    "products_without_bill": ("Products that need no parts", {}),
    "build": ("Built in each period", {}),
    "fill": (
        "{role}",
        {"needed": "what today's containers need", **wording.CHOICES["fleet_count"]},
    ),
    "spare_fleet": ("Spare containers", {}),
    "trip_cost_per_volume": ("Trip cost for each unit of volume", {}),
    "alternatives": ("Alternatives estimated", {}),
    "rows": ("Rows, in this file only", _USE),
    "cells": ("Cells typed over, in this file only", {}),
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
    title, words = KEYS.get(key, (_spoken(key).capitalize(), {}))
    if key == "columns" and not inner:
        return "Columns", listing((f"{name}: {role(one)}" for name, one in given.items()), 12)
    if key == "columns":
        given = role(given)
    elif key == "alternatives":
        given = f"up to {given.get('most', 3)} for each part"
    elif key == "spare_fleet":
        given = f"{100 * given:g} %"
    elif key == "sums":
        given = " + ".join(given)
    name = inner or ""
    about = title.format(quote(name), role=role(name), words=_spoken(name).capitalize())
    return about, value(given, words)


def is_itemised(key: str) -> bool:
    return "{" in KEYS.get(key, ("", {}))[0]


def value(given: Any, words: Mapping[str, str] | None = None) -> str:
    if isinstance(given, Mapping):
        return listing((f"{name}: {value(one, words)}" for name, one in given.items()), 4)
    words = KEYS["fill"][1] if words is None else words
    return words.get(given, given) if isinstance(given, str) else wording.value(given)
