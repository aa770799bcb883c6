"""Columns whose header does not say whose they are: "Weight", "Price", "Length"."""

import re

from lfp.io import roles
from lfp.io.decoding.sheet import as_text
from lfp.io.decoding.text import fold
from lfp.io.reading.parsing import headers
from lfp.io.reading.parsing.vocabulary import NO, YES
from lfp.io.reading.report import Reason
from lfp.io.reading.tables import Column, Table, determines

SIZE = re.compile(
    r"(\d+(?:[.,]\d+)?)\s*[x×*]\s*(\d+(?:[.,]\d+)?)\s*[x×*]\s*(\d+(?:[.,]\d+)?)\s*(\w*)", re.I
)
_LETTER = re.compile(r"[A-Za-z] ?([(\[]\w+[)\]])?")
_SIZES = (*roles.SIDES, "dimensions", *roles.PART_SIDES)
_MEANINGS = {
    "weight": "the weight of one piece",
    "tare": "the weight of an empty container",
    "max_weight": "the most that a full container may weigh",
    "price": "the price of one container",
    "volume": "a container's inside volume",
    "load": "a container's share of a period's load",
    "space": "the space at the station",
    "safety_stock": "the least stock at the line",
    "max_stock": "the most stock at the line",
    "opening_stock": "the stock at the line before the first period",
}
_COMPANY = {"weight": {"tare", "max_weight"}, "space": {"footprint"}}


def name_sides(table: Table) -> None:
    """L, W and H side by side are a size, though W alone may be a week."""
    letters = "".join(c.header[0] if _LETTER.fullmatch(c.header) else " " for c in table.columns)
    if found := re.search("L[WB]H", letters.upper()):
        for column, side in zip(table.columns[found.start() :], roles.SIDES, strict=False):
            column.meaning = headers.Meaning(hint=side, unit=column.meaning.unit)


def follow(tables: list[Table]) -> None:
    given = {role for table in tables for role in table.roles}
    given |= {role for table in tables[:1] for role in table.ledger.recipe.fill}
    is_a_rate = any(
        (column.unit and column.unit.kind == "percent")
        or (column.words[:1] and (column.words[0].endswith("%") or "%" in _format(table, column)))
        for table in tables
        for column in table.all("holding_cost")
    )
    for table in tables:
        unlisted = [
            c for c in table.columns if c.reason is Reason.UNLISTED and c.meaning.hint in _SIZES
        ]
        for column in (*table.open(), *unlisted):
            role = column.meaning.hint
            if not role or role in table.roles:
                continue
            if not column.words and column.header == role == "space":
                column.use(role)  # it tells that a row with a station alone is no remark
            elif not column.words:
                column.leave(Reason.EMPTY)
            elif role in _SIZES:
                _settle_size(table, column, role)
            elif is_a_rate and role in ("part_value", "price") and _fits(table, column, "part"):
                _take(table, column, "part_value", "a piece's value")
            elif role == "estimated" and {fold(text) for text in column.words} <= YES | NO:
                column.use(role)
            elif role in _MEANINGS and column.is_numeric and role not in given - {*roles.EXTRA}:
                _settle_figure(table, column, role, given)


def _format(table: Table, column: Column) -> str:
    return table.sheet.format(table.rows[0], column.index)


def _fits(table: Table, column: Column, owner: str) -> bool:
    key = table.column(owner)
    return bool(key and determines(key.texts, column.cells))


def _take(table: Table, column: Column, role: str, meaning: str) -> None:
    column.use(role)
    column.lenient = not (column.header == role and table.is_canonical)
    if column.lenient:
        table.ledger.assumed.append(f"Took {column.name} for {meaning}.")


def _settle_figure(table: Table, column: Column, role: str, given: set[str]) -> None:
    if role == "weight" and "part" not in table.roles:
        role = "tare"
    owner = roles.owner(role)
    if owner not in table.roles:
        return
    if role in roles.EXTRA and role == column.meaning.hint and _is_certain(table, column, given):
        _take(table, column, role, _MEANINGS[role])
        return
    column.leave(Reason.UNCERTAIN)
    if _fits(table, column, owner) or column.header == role:
        table.offer(column, _MEANINGS[role], role)


def _is_certain(table: Table, column: Column, given: set[str]) -> bool:
    role = str(column.meaning.hint)
    owner, is_exact = roles.owner(role), column.header == role and table.is_canonical
    rival = "container" if owner == "part" else "part"
    if role == "max_weight":  # a payload leaves out the container's own weight
        return "tare" not in given and rival not in table.roles
    if rival not in table.roles:
        return is_exact or _fits(table, column, owner)
    if not _fits(table, column, owner) or (table.is_long and not is_exact):
        return False
    if is_exact or not given.isdisjoint(_COMPANY.get(role, ())):
        return True
    # The same for every part in a container, and not the same for a part in every container.
    owners = [text for text in table.all(owner)[0].texts if text]
    is_borne_out = len(set(owners)) < len(owners) and not _fits(table, column, rival)
    return role in ("price", "volume") and is_borne_out


def _settle_size(table: Table, column: Column, role: str) -> None:
    """A size serves only to work out volumes, and is read once the recipe needs those."""
    if role == "dimensions":
        is_sound = any(SIZE.fullmatch(as_text(cell)) for cell in column.sample)
    else:
        is_sound = column.is_numeric
    if role in roles.SIDES and ("container" not in table.roles or _is_the_parts(table, column)):
        role = f"part_{role}"
    if not is_sound or roles.owner(role) not in table.roles:
        return
    if table.ledger.recipe.needs_volumes:
        whose = roles.owner(role)
        _take(table, column, role, f"the {whose}'s {role.removeprefix('part_')}")
    else:
        column.leave(
            Reason.CONTAINER_SIZE if roles.owner(role) == "container" else Reason.PART_SIZE
        )


def _is_the_parts(table: Table, column: Column) -> bool:
    """Whether a bare "Length" differs between the parts in one container, more often than not."""
    if "part" not in table.roles or len(headers.words(column.header)) > 1 + bool(
        column.meaning.unit
    ):
        return False
    parts, containers = (table.all(role)[0].sample for role in ("part", "container"))
    seen = dict(zip(zip(parts, containers, strict=True), column.sample, strict=True))
    sizes = {(container, size) for (_, container), size in seen.items()}
    spare = len(seen) - len(set(containers))
    if not spare:  # each container holds one part, so nothing tells
        return determines(parts, column.sample) and len(set(parts)) < len(seen)
    return len(sizes) - len(set(containers)) > spare / 2


def has_sizes(tables: list[Table]) -> bool:
    """Whether the containers' volumes can be worked out."""
    for table in tables:
        found = {
            c.role or c.meaning.hint
            for c in table.columns
            if c.role or c.reason is Reason.CONTAINER_SIZE
        }
        if found & {"volume", "dimensions"} or found >= {*roles.SIDES}:
            return True
    return False
