"""The columns of a bill of materials."""

from dataclasses import replace

import numpy as np

from lfp.errors import quote
from lfp.io import roles, units
from lfp.io.reading.columns.build_plans import NO_BILL, giving, row_of_volumes, use
from lfp.io.reading.columns.joins import Bill
from lfp.io.reading.report import Answer, Reason
from lfp.io.reading.tables import Table, determines, names


def take_bill(bill: Bill, has_plan: bool) -> list[Table]:
    """Returns the build plan that stands in its rows, if one does."""
    one, table = bill.survey, bill.survey.table
    use(bill.part, "part")
    if bill.product:
        use(bill.product, "product")
    for column, product in bill.across.items():
        use(column, "usage", product)
    if not bill.across:
        _take_quantity(bill)
    wanted = ["level", "take_rate", "option", "base_quantity", *["build"] * (not has_plan)]
    for role in wanted:
        for column in [c for c in one.named(role) if c.is_open and c.words][:1]:
            use(column, role)
    _ask_about_factors(bill)
    hints = [
        c for c in table.open() if c.meaning.hint == "station" and c.words and c not in one.told
    ]
    hints = [c for c in hints if not (c.is_numeric and c.says(["line"]))]
    if hints and not one.named("station"):
        use(station := min(hints, key=lambda column: column.meaning.rank), "station")
        table.ledger.assumed.append(f"Took {station.name} for the station.")
    keeps_demand = table.ledger.recipe.bill and has_own_demand(bill, has_plan)
    for column in (c for c in table.open() if c not in one.told):
        is_demand = one.role(column) == "demand" or column in (*one.periods, *one.dates)
        is_the_parents = column.meaning.role == "name" and not determines(
            bill.part.sample, column.sample
        )
        if (is_demand and not keeps_demand) or is_the_parents:
            column.leave(Reason.UNKNOWN)
        if not column.is_numeric and any(map(_is_a_measure, set(column.words))):
            text = f"Took each part's capacity to be in the bill's unit, from {column.name}."
            table.ledger.assumed += [text] * column.says(("unit", "uom", "einheit", "me", "um"))
        if column.says(("valid", "effective", "effectivity", "gultig")) and column.words:
            table.ledger.assumed.append(f"Took every line to hold, whatever {column.name} says.")
    return [] if has_plan or not (bill.volumes and bill.across) else [row_of_volumes(bill)]


def _is_a_measure(text: str) -> bool:
    return bool((unit := units.parse(text)) and unit.kind != "pieces")


def _ask_about_factors(bill: Bill) -> None:
    """A second quantity, or a column in per cent, may scale the lines."""
    table = bill.survey.table
    for column in (c for c in bill.survey.figures if c.is_open and c not in bill.survey.told):
        figures = {n for n in column.figures.tolist() if n == n}
        is_a_share = "%" in column.header + column.words[0] or column.says(("scrap", "ausschuss"))
        if is_a_share and not (figures <= {0} or figures <= {100}):
            ways = {"The share of products that take it": "take_rate", "Scrap, on top": "scrap"}
        elif column.meaning.hint == "demand" and column.index < bill.part.index and figures - {1}:
            ways = {"How many products the quantities are for": "base_quantity"}
        else:
            continue
        ways["Leave it out"] = roles.IGNORE
        answers = (giving(table, label, column, role) for label, role in ways.items())
        table.ask([column], f"What does {column.name} say of a line of the bill?", *answers)


def _take_quantity(bill: Bill) -> None:
    one, table = bill.survey, bill.survey.table
    figures = [c for c in one.figures if c.is_open and one.role(c) != "build"]
    named = one.named("usage") or [
        c for c in figures if c.meaning.hint == "demand" or c.header.lower() == "usage"
    ]
    if named and (len(named) == 1 or named[0] in one.told):
        use(named[0], "usage")
        return
    rivals = [*named, *(column for column in figures if column not in named)]
    text = (
        f"{quote(table.name)} seems to be a bill of materials. Which column gives the pieces in "
        f"one product: {names(rivals)}?"
    )
    ways = [giving(table, column.name, column, "usage") for column in rivals]
    table.ask(rivals or [bill.part], text, *ways, NO_BILL)


def has_own_demand(bill: Bill, is_dated: bool) -> bool:
    """Whether the table gives the demand too. One figure for all periods yields to a dated plan."""
    one = bill.survey
    flat = [c for c in one.named("demand") if c not in bill.across and c not in one.periods]
    hinted = [c for c in one.figures if c.meaning.hint == "demand" or one.role(c) == "build"]
    hinted *= bool(one.dates)
    return bool({*one.periods} - {*bill.across} or hinted or (flat and not is_dated))


def for_one_product(tables: list[Table]) -> list[Answer]:
    """Where no column gives the demand, a bill may have gone unrecognised."""
    spare = [(t, c) for t in tables for c in t.columns if c.is_numeric and not c.role]
    spare = [(t, c) for t, c in spare if "part" in t.roles and not t.ledger.recipe.bill]
    spare.sort(key=lambda found: np.nanmean(found[1].figures))
    return [
        replace(giving(t, f"None: {c.name} is for one product built", c, "usage"), is_likely=False)
        for t, c in spare[:4]
    ]
