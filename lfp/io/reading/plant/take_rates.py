"""Take rates: the share of a product that has an option, or of all products that are one model."""

from collections.abc import Callable, Hashable, Sequence

import numpy as np

from lfp.decimals import Array
from lfp.errors import listing, quote
from lfp.io.reading.parsing.spelling import bare_id
from lfp.io.reading.report import Answer, Topic
from lfp.io.reading.tables import Column, Table


def shares(table: Table, column: Column) -> Array:
    """From 0 to 1, and NaN for a blank."""
    ledger, values = table.ledger, column.values.copy()
    is_percent = np.zeros(len(values), bool)
    for unit, rows in column.units.items():
        is_percent[rows] = unit.kind == "percent"
    given, bare = ledger.recipe.units.get(str(column.role)), values[~is_percent & (values > 0)]
    is_marked = "%" in column.header or column.says(("pct", "percent"))
    if given is None and is_marked and len(bare) and (bare <= 1).all():
        ledger.ask(
            (Topic.UNIT, str(column.role)),
            f"{column.name} speaks of per cent, and none of its figures is above 1. What is 0.5?",
            Answer("One half", {"units": {column.role: 1}}),
            Answer("Half of one per cent", {"units": {column.role: "%"}}),
        )
    if (bare > 1).any() if given is None else isinstance(given, str):
        ledger.converted.append(f"Read {column.name} in per cent.")
        is_percent[:] = True
    values *= np.where(is_percent, 0.01, 1 if isinstance(given, str | None) else given)
    if over := np.flatnonzero(values > 1 + 1e-9).tolist():
        faults = table.faults(over, column, "is above 100 %. Correct it.")
        text = f"Some figures of {column.name} are above 100 %."
        ledger.ask((Topic.BILL, "take rates"), text, table.without(over), faults=faults)
    return np.where(values >= 0, values, np.nan)


def listed(tables: Sequence[Table], key: str) -> dict[tuple[str, str], float]:
    """By option and product. Either is empty where its table has no such column."""
    found = {}
    for table in (table for table in tables if ("option" in table.roles) == (key == "option")):
        option, product = (
            [*map(bare_id, c.ids)] if (c := table.column(role)) else [""] * len(table.rows)
            for role in ("option", "product")
        )
        for column in table.all("take_rate"):
            for n, share in enumerate(shares(table, column).tolist()):
                if share == share or column.period:
                    name = bare_id(column.period or "") or product[n]
                    found[option[n], name] = share if share == share else 0.0
    return found


def of_lines(table: Table, tables: Sequence[Table]) -> Callable[[int, Hashable], float]:
    """The rate of a row of the bill under a parent. A line with none is always taken."""
    ledger, column, option = table.ledger, table.column("take_rate"), table.column("option")
    own = shares(table, column).tolist() if column else [np.nan] * len(table.rows)
    known = listed(tables, "option") if option else {}
    options = [*map(bare_id, option.ids)] if option else [""] * len(own)
    if column or known:
        ledger.converted.append("Multiplied the bill's quantities by their take rates.")
    named = {code for code, _ in known}
    unrated = [
        n for n, code in enumerate(options) if code and code not in named and own[n] != own[n]
    ]
    if option and unrated:
        some = listing(dict.fromkeys(quote(option.ids[n]) for n in unrated), 3)
        ledger.assumed.append(f"No take rate is given for {some}: every product takes those lines.")

    def rate(n: int, parent: Hashable) -> float:
        if own[n] == own[n] or options[n] not in named:
            return own[n] if own[n] == own[n] else 1.0
        found = known.get((options[n], str(parent)), known.get((options[n], "")))
        if found is None:
            text = "Some options have take rates for other products, and none for this one."
            faults = table.faults(
                [n], option or table.columns[0], "has no take rate here. Add one."
            )
            ledger.ask((Topic.BILL, "options"), text, table.without([n]), faults=faults)
        return found or 0.0

    return rate
