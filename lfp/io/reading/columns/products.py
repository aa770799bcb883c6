"""Gives the columns of a bill of materials and of a build plan their roles.

A plan that lists its products is read as a table of demand, with the products for its parts. So it
has every form of periods, totals and units that such a table has.
"""

from collections.abc import Sequence
from dataclasses import replace

from lfp.errors import quote
from lfp.io import roles
from lfp.io.decoding.sheet import as_text
from lfp.io.reading.columns import assign, joins, long
from lfp.io.reading.columns.joins import Bill, Plan, Survey
from lfp.io.reading.parsing import headers, product_words, vocabulary
from lfp.io.reading.parsing.spelling import bare_id
from lfp.io.reading.report import Answer, Ledger, Prompt, Reason, Topic
from lfp.io.reading.tables import Column, Table, determines, layout, names
from lfp.io.recipe import place, split_role

_SPARES = {"spare", "spares", "service", "aftermarket", "extra", "independent", "ersatzteile"}
_IGNORE = Answer("Leave the bill and the build plan out", {"bill": "ignore"})
_RELATIONS = (
    Answer("It adds to the bill's demand, as spare parts do", {"bill": "adds"}),
    Answer("It includes the bill's demand", {"bill": "included"}),
)


def assign_roles(tables: list[Table], ledger: Ledger) -> list[Table]:
    """To every table. A table that holds a build plan beside its parts becomes two."""
    recipe = ledger.recipe
    is_told = any(split_role(role)[0] in roles.OF_BILL for role in recipe.columns.values())
    has_usage = any(c.header.startswith("usage ") for table in tables for c in table.columns)
    if has_usage and any(map(_has_our_products, tables)):
        tables = _as_we_write(tables)
    elif recipe.bill != "ignore" and (is_told or not recipe.lists_all_columns):
        surveys = [Survey(table) for table in tables if table.rows and not table.is_verbatim]
        if bills := joins.find(surveys):
            return _with_bills(tables, bills, surveys, ledger)
    for table in tables:
        assign.assign_roles(table)
    return tables


def is_used(table: Table) -> bool:
    """Whether it is a bill, a build plan or their take rates, or is asked about as one."""
    is_asked = "product" in table.roles and bool(table.ledger.questions)
    return table.builds or is_asked or not table.roles.isdisjoint(roles.BILL_FIGURES)


def _with_bills(
    tables: list[Table], bills: list[Bill], surveys: list[Survey], ledger: Ledger
) -> list[Table]:
    plans = list({plan.survey: plan for bill in bills for plan in bill.plans}.values())
    rates = [one for one in surveys if _gives_rates(one, bills, plans)]
    taken = [
        *(b.survey.table for b in bills),
        *(p.survey.table for p in plans),
        *(r.table for r in rates),
    ]
    others = [table for table in tables if table not in taken]
    for table in others:
        assign.assign_roles(table)
    added: list[Table] = []
    if _is_wanted(bills, plans, others, ledger):
        for bill in bills:
            added += _take_bill(bill, bool(plans))
        for plan in plans:
            _take_plan(plan)
        for one in rates:
            _take_rates(one, plans)
        if not (plans or added or any("build" in table.roles for table in taken)):
            added = _from_the_recipe(bills[0], [s for s in surveys if s.table in others], ledger)
    else:
        _leave_out(bills, plans)
    for table in taken:
        assign.assign_roles(table)
    return [*tables, *added]


def _is_wanted(bills: list[Bill], plans: list[Plan], others: list[Table], ledger: Ledger) -> bool:
    """A file that gives each part's demand needs no bill, and is asked nothing about one."""
    is_dated = any(plan.survey.periods or plan.survey.dates for plan in plans)
    is_dated &= not ledger.recipe.periods
    direct = [t for t in others if "part" in t.roles and assign.has_demand(t)]
    direct = [t for t in direct if t.periods or t.is_long or not is_dated]
    has_own = any(_has_own_demand(bill, is_dated) for bill in bills)
    has_build = bool(plans) or any(bill.volumes or bill.survey.named("build") for bill in bills)
    is_told = any("usage" in dict(bill.survey.told.values()) for bill in bills)
    if ledger.recipe.bill or ledger.recipe.build or not (direct or has_own):
        return True
    given = {bare_id(part) for table in direct for (part,) in table.keys("part")}
    packed = {bare_id(p) for t in others if "container" in t.roles for (p,) in t.keys("part")}
    parts = {part for bill in bills for part in bill.survey.ids(bill.part)}
    parts = parts & packed or parts
    is_spare = any(not _SPARES.isdisjoint(headers.words(table.name)) for table in direct)
    bill = quote(bills[0].survey.table.name)
    if not is_told and (has_own or not has_build or (parts <= given and not is_spare)):
        if has_build:
            text = f"The parts' demand is given, so the bill in {bill} was not used."
            ledger.left_out.append(text)
            ledger.offer(Topic.BILL, f"{text} Is it a part of that demand?", *_RELATIONS[::-1])
        return False
    if shared := sorted(parts & given):
        text = (
            f"{quote(direct[0].name)} gives demand for parts that the bill in {bill} has too, such "
            f"as {quote(shared[0].upper())}. How does that demand count?"
        )
        ledger.ask(Topic.BILL, text, *_RELATIONS, _IGNORE)
    return True


def _leave_out(bills: list[Bill], plans: list[Plan]) -> None:
    """So that none of their figures is taken for a part's demand."""
    found = [(plan.survey, column) for plan in plans for column in plan.survey.table.columns]
    for bill in bills:
        found += [(bill.survey, c) for c in (*bill.across, *bill.survey.named("usage"))]
    for survey, column in found:
        if column not in survey.told:
            column.leave(Reason.UNKNOWN)


def _has_own_demand(bill: Bill, is_dated: bool) -> bool:
    """Whether the table gives the demand too. One figure for all periods yields to a dated plan."""
    one = bill.survey
    flat = [c for c in one.named("demand") if c not in bill.across and c not in one.periods]
    hinted = [c for c in one.figures if c.meaning.hint == "demand"] if one.dates else []
    return bool({*one.periods} - {*bill.across} or hinted or (flat and not is_dated))


def _use(column: Column, role: str, label: str | None = None) -> None:
    column.use(role, label)
    column.chosen = True


def _giving(table: Table, label: str, column: Column, role: str) -> Answer:
    """For this sheet alone: the bill and the plan may both have a column "Quantity"."""
    return table.ledger.roles(label, {place(table.sheet.name, column.key): role})


def _take_bill(bill: Bill, has_plan: bool) -> list[Table]:
    """Returns the build plan that stands in its rows, if one does."""
    one, table = bill.survey, bill.survey.table
    _use(bill.part, "part")
    if bill.product:
        _use(bill.product, "product")
    for column, product in bill.across.items():
        _use(column, "usage", product)
    if not bill.across:
        _take_quantity(bill)
    wanted = ["level", "take_rate", "option", "base_quantity", *["build"] * (not has_plan)]
    for role in wanted:
        for column in [c for c in one.named(role) if c.is_open and c.words][:1]:
            _use(column, role)
    hints = [
        c for c in table.open() if c.meaning.hint == "station" and c.words and c not in one.told
    ]
    hints = [c for c in hints if not (c.is_numeric and c.says(["line"]))]
    if hints and not one.named("station"):
        _use(station := min(hints, key=lambda column: column.meaning.rank), "station")
        table.ledger.assumed.append(f"Took {station.name} for the station.")
    keeps_demand = table.ledger.recipe.bill and _has_own_demand(bill, has_plan)
    for column in (c for c in table.open() if c not in one.told):
        is_demand = one.role(column) == "demand" or column in (*one.periods, *one.dates)
        is_the_parents = column.meaning.role == "name" and not determines(
            bill.part.sample, column.sample
        )
        if (is_demand and not keeps_demand) or is_the_parents:
            column.leave(Reason.UNKNOWN)
        if column.says(("valid", "effective", "effectivity", "gultig")) and column.words:
            table.ledger.assumed.append(f"Took every line to hold, whatever {column.name} says.")
    return [] if has_plan or not (bill.volumes and bill.across) else [_row_of_volumes(bill)]


def _take_quantity(bill: Bill) -> None:
    one, table = bill.survey, bill.survey.table
    figures = [c for c in one.figures if c.is_open and one.role(c) != "build"]
    named = one.named("usage") or [
        c for c in figures if c.meaning.hint == "demand" or c.header.lower() == "usage"
    ]
    if named and (len(named) == 1 or named[0] in one.told):
        _use(named[0], "usage")
        return
    rivals = [*named, *(column for column in figures if column not in named)]
    text = (
        f"{quote(table.name)} seems to be a bill of materials. Which column gives the pieces in "
        f"one product: {names(rivals)}?"
    )
    ways = [_giving(table, column.name, column, "usage") for column in rivals]
    table.ask(rivals or [bill.part], text, *ways, _IGNORE)


def _row_of_volumes(bill: Bill) -> Table:
    table, (r,) = bill.survey.table, bill.volumes
    table.drop([n for n, row in enumerate(table.rows) if row == r], None)
    table.ledger.rows[:] = [fate for fate in table.ledger.rows if fate.row != r]
    label = next(filter(product_words.role, map(as_text, table.sheet.rows[r])))
    cells = {c: table.sheet.cell(r, c.index) for c in bill.across}
    return _one_row(table, r, label, [(c, bill.across[c], cell) for c, cell in cells.items()])


def _from_the_recipe(bill: Bill, others: list[Survey], ledger: Ledger) -> list[Table]:
    table = bill.survey.table
    if given := ledger.recipe.build:
        each = given if isinstance(given, dict) else {"Products built": given}
        cells = [(bill.part, name, figure) for name, figure in each.items()]
        return [_one_row(table, table.header_row, "The recipe's build", cells)]
    parents = filter(None, dict.fromkeys(bill.product.texts)) if bill.product else ()
    parts = bill.survey.ids(bill.part)
    products = [*bill.across.values(), *(name for name in parents if bare_id(name) not in parts)]
    ledger.ask(
        (Topic.MISSING, "build"),
        f"{quote(table.name)} is a bill of materials, and no table says how many products are "
        "built. Add the build plan, as a sheet or a second file, or type the numbers.",
        *(
            _giving(one.table, f"{c.name} of {quote(one.table.name)} names them", c, "product")
            for one in others
            if not one.named("container", "capacity") and (one.periods or one.dates or one.figures)
            for c in one.keys[:5]
        ),
        Answer("It is no bill of materials", _IGNORE.lines),
        Prompt("Built in each period", ("build",), each=tuple(products[:200])),
    )
    return []


def _one_row(
    table: Table, r: int, label: str, cells: Sequence[tuple[Column, str, object]]
) -> Table:
    columns = [
        Column(c.index, "", c.key, headers.Meaning(), [cell], role="build", period=product)
        for c, product, cell in cells
    ]
    sheet, ledger = replace(table.sheet, delimiter=""), Ledger(table.ledger.recipe)
    return Table(sheet, table.header_row, [r], columns, ledger, builds=True, caption=label)


def _take_plan(plan: Plan) -> None:
    one, table = plan.survey, plan.survey.table
    table.builds = True
    if plan.key:
        _use(plan.key, "part")
    for column in plan.across:
        _use(column, "build", one.told.get(column, ("", ""))[1] or _product(column))
    is_wide = bool(plan.key) and (len(one.periods) > 1 or (bool(one.periods) and not one.dates))
    for column in one.periods if is_wide else ():
        if one.role(column) == "build" and column in one.told:
            _use(column, "demand", one.told[column][1] or column.meaning.period)
        elif one.role(column) == "build":
            column.meaning = replace(column.meaning, role="demand")
    models = [c for c in one.named("model", "product") if c.is_open]
    for column in models[:1]:
        if (
            plan.key
            and determines(plan.key.sample, column.sample)
            and len(one.ids(column)) < len(plan.products)
        ):
            _use(column, "model")
    if not is_wide:
        if one.named("period"):
            _use(one.dates[0], "period")
        elif one.dates:
            long.choose_the_date(table, one.dates)
        if plan.key:
            _take_build(one)
    for column in (c for c in table.open() if c not in one.told):
        is_kept = (
            column.meaning.role in (None, "demand") if is_wide else column.meaning.hint == "station"
        )
        if not is_kept and column.meaning.role != "station":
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
        _use(named[0], "demand")
        named[0].unit = named[0].unit or product_words.rate(named[0].header)
    elif figures:
        text = f"Which column of {quote(table.name)} says how many are built: {names(figures)}?"
        ways = [_giving(table, column.name, column, "build") for column in figures]
        none = {place(table.sheet.name, column.key): roles.IGNORE for column in figures}
        each = [table.ledger.roles("None: each row is one vehicle", none)] if one.dates else []
        table.ask(figures, text, *ways, *each, _IGNORE)


def _gives_rates(one: Survey, bills: list[Bill], plans: list[Plan]) -> bool:
    """Whether it lists the options of a bill, or the shares of its products."""
    if any(one is other.survey for other in bills) or any(one is plan.survey for plan in plans):
        return False
    has_options = bool(one.named("option")) and any(b.survey.named("option") for b in bills)
    is_a_mix = bool(one.named("product") and one.named("take_rate")) and not one.named("part")
    return (has_options and bool(one.figures or one.named("take_rate"))) or is_a_mix


def _take_rates(one: Survey, plans: list[Plan]) -> None:
    for role in ("option", "product", "take_rate"):
        for column in one.named(role)[:1]:
            _use(column, role)
    for column in one.table.open():
        if any(bare_id(column.header) in plan.products for plan in plans):
            _use(column, "take_rate", column.header)
        elif column not in one.told:
            column.leave(Reason.UNKNOWN)


def _has_our_products(table: Table) -> bool:
    found = [column.header for column in table.columns]
    return "product" in found and any(header.startswith("build ") for header in found)


def _as_we_write(tables: list[Table]) -> list[Table]:
    """Rows of `product` and `build PERIOD`, and a column `usage PRODUCT` beside the parts."""
    found = []
    for table in tables:
        if not _has_our_products(table):
            found.append(table)
            continue
        own = [c for c in table.columns if c.header == "product" or c.header.startswith("build ")]
        if any(column.header == "part" for column in table.columns):
            found.append(layout.only(table, [c for c in table.columns if c not in own]))
            table = layout.only(table, own)
        table.builds = True
        for column in (table.columns[c.index] for c in own):
            role, period = split_role(column.header)
            column.use(roles.IN_A_PLAN[role], period)
            column.unit, column.chosen, column.meaning = None, True, headers.Meaning(column.role)
        found.append(table)
    for column in (c for table in found for c in table.columns if c.header.startswith("usage ")):
        column.use(*split_role(column.header))
        column.unit, column.chosen, column.meaning = None, True, headers.Meaning("usage")
    return found
