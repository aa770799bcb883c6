"""The columns of a build plan, and of a table of take rates.

A plan that lists its products is read as a table of demand, with the products for its parts. So it
has every form of periods, totals and units that such a table has.
"""

from collections.abc import Sequence
from dataclasses import replace

from lfp.errors import quote
from lfp.io import roles
from lfp.io.reading.columns import joins, long
from lfp.io.reading.columns.joins import Bill, BuildPlan, Survey
from lfp.io.reading.parsing import headers, product_words, vocabulary
from lfp.io.reading.parsing.spelling import bare_id
from lfp.io.reading.report import Answer, Ledger, Prompt, Reason, Topic
from lfp.io.reading.tables import Column, Table, determines, names
from lfp.io.recipe import place

NO_BILL = Answer("Leave the bill and the build plan out", {"bill": "ignore"})


def use(column: Column, role: str, label: str | None = None) -> None:
    column.use(role, label)
    column.chosen = True


def giving(table: Table, label: str, column: Column, role: str) -> Answer:
    """For this sheet alone: the bill and the plan may both have a column "Quantity"."""
    return table.ledger.roles(label, {place(table.sheet.name, column.key): role})


def take_plan(plan: BuildPlan) -> None:
    one, table = plan.survey, plan.survey.table
    table.builds = True
    if plan.key:
        use(plan.key, "part")
    for column in plan.across:
        use(column, "build", one.told.get(column, ("", ""))[1] or _product(column))
    is_wide = bool(plan.key) and (len(one.periods) > 1 or (bool(one.periods) and not one.dates))
    for column in one.periods if is_wide else ():
        if one.role(column) == "build" and column in one.told:
            use(column, "demand", one.told[column][1] or column.meaning.period)
        elif one.role(column) == "build":
            column.meaning = replace(column.meaning, role="demand")
    models = [c for c in one.named("model", "product") if c.is_open]
    for column in models[:1]:
        if (
            plan.key
            and determines(plan.key.sample, column.sample)
            and len(one.ids(column)) < len(plan.products)
        ):
            use(column, "model")
    if not is_wide:
        if one.named("period"):
            use(one.dates[0], "period")
        elif one.dates:
            long.choose_the_date(table, one.dates)
        if plan.key:
            _take_build(one)
    for column in (c for c in table.open() if c not in one.told):
        is_wide_demand = is_wide and column.meaning.role in (None, "demand")
        may_sort_rows = not (column.is_numeric or column.meaning.role or column in one.dates)
        may_sort_rows |= column.says(vocabulary.VERSIONS) or column.meaning.role == "station"
        if not (is_wide_demand or may_sort_rows or column.meaning.hint == "station"):
            column.leave(Reason.UNKNOWN)


def _product(column: Column) -> str:
    return product_words.product_of(column.header)[0]


def _take_build(one: Survey) -> None:
    """With no column of quantities, each dated row is one vehicle."""
    table = one.table
    figures = [column for column in one.figures if column.is_open]
    named = one.named("build") or [c for c in figures if one.role(c) or c.meaning.hint == "demand"]
    figures = [
        c
        for c in figures
        if c in named or not c.says(vocabulary.ID_WORDS | {"seq", "sequence", "vin"})
    ]
    if named and (len(named) == 1 or named[0] in one.told):
        use(named[0], "demand")
        named[0].unit = named[0].unit or product_words.rate(named[0].header)
    elif figures:
        text = f"Which column of {quote(table.name)} says how many are built: {names(figures)}?"
        ways = [giving(table, column.name, column, "build") for column in figures]
        none = {place(table.sheet.name, column.key): roles.IGNORE for column in figures}
        each = [table.ledger.roles("None: each row is one vehicle", none)] if one.dates else []
        table.ask(figures, text, *ways, *each, NO_BILL)


def row_of_volumes(bill: Bill) -> Table:
    table, rows = bill.survey.table, bill.volumes
    table.drop([n for n, row in enumerate(table.rows) if row in rows], None)
    table.ledger.rows[:] = [fate for fate in table.ledger.rows if fate.row not in rows]
    labels = [joins.label_of(table, r) for r in rows]
    columns = [
        _made(c, "build", [table.sheet.cell(r, c.index) for r in rows], product)
        for c, product in bill.across.items()
    ]
    if len(rows) > 1:
        columns.append(_made(bill.part, "period", [headers.meaning(x).period for x in labels]))
    return _plan_of(table, rows, columns, labels[0] if len(rows) == 1 else "")


def from_the_recipe(bill: Bill, others: list[Survey], ledger: Ledger) -> list[Table]:
    table = bill.survey.table
    if given := ledger.recipe.build:
        each = given if isinstance(given, dict) else {"Products built": given}
        columns = [_made(bill.part, "build", [figure], name) for name, figure in each.items()]
        return [_plan_of(table, [table.header_row], columns, "The recipe's build")]
    parents = filter(None, dict.fromkeys(bill.product.texts)) if bill.product else ()
    parts = bill.survey.ids(bill.part)
    products = [*bill.across.values(), *(name for name in parents if bare_id(name) not in parts)]
    ledger.ask(
        (Topic.MISSING, "build"),
        f"{quote(table.name)} is a bill of materials, and no table says how many products are "
        "built. Add the build plan, as a sheet or a second file, or type the numbers.",
        *(
            giving(one.table, f"{c.name} of {quote(one.table.name)} names them", c, "product")
            for one in others
            if not one.named("container", "capacity") and (one.is_dated or one.figures)
            for c in one.keys[:5]
        ),
        Answer("It is no bill of materials", NO_BILL.lines),
        Prompt("Built in each period", ("build",), each=tuple(products[:200])),
    )
    return []


def _made(like: Column, role: str, cells: Sequence[object], product: str | None = None) -> Column:
    return Column(like.index, "", like.key, headers.Meaning(), cells, role=role, period=product)


def _plan_of(table: Table, rows: list[int], columns: list[Column], caption: str) -> Table:
    sheet, ledger = replace(table.sheet, delimiter=""), Ledger(table.ledger.recipe)
    return Table(sheet, table.header_row, rows, columns, ledger, builds=True, caption=caption)


def gives_rates(one: Survey, bills: list[Bill], plans: list[BuildPlan]) -> bool:
    """Whether it lists the options of a bill, or the shares of its products."""
    if any(one is other.survey for other in bills) or any(one is plan.survey for plan in plans):
        return False
    has_options = bool(one.named("option")) and any(b.survey.named("option") for b in bills)
    is_a_mix = bool(one.named("product") and one.named("take_rate")) and not one.named("part")
    return (has_options and bool(one.figures or one.named("take_rate"))) or is_a_mix


def take_rates(one: Survey, plans: list[BuildPlan]) -> None:
    for role in ("option", "product", "take_rate"):
        for column in one.named(role)[:1]:
            use(column, role)
    for column in one.table.open():
        if any(bare_id(column.header) in plan.products for plan in plans):
            use(column, "take_rate", column.header)
        elif column not in one.told:
            column.leave(Reason.UNKNOWN)
