"""Whether a file's demand comes from a bill of materials and a build plan."""

from lfp import limits
from lfp.errors import quote
from lfp.io import roles
from lfp.io.reading.columns import assign, joins
from lfp.io.reading.columns.bills import has_own_demand, take_bill
from lfp.io.reading.columns.build_plans import (
    NO_BILL,
    from_the_recipe,
    gives_rates,
    take_plan,
    take_rates,
)
from lfp.io.reading.columns.joins import Bill, BuildPlan, Survey
from lfp.io.reading.parsing import headers, vocabulary
from lfp.io.reading.parsing.spelling import bare_id
from lfp.io.reading.report import Answer, Ledger, Reason, Topic
from lfp.io.reading.tables import Table, layout, turned
from lfp.io.recipe import split_role

_SPARES = {"spare", "spares", "service", "aftermarket", "extra", "independent", "ersatzteile"}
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
        if len(surveys) > 1 and (found := _with_a_turned_bill(tables, surveys, ledger)):
            return found
    for table in tables:
        assign.assign_roles(table)
    return tables


def is_used(table: Table) -> bool:
    """Whether it is a bill, a build plan or their take rates, or is asked about as one."""
    is_asked = "product" in table.roles and bool(table.ledger.questions)
    return table.builds or is_asked or not table.roles.isdisjoint(roles.BILL_FIGURES)


def _with_a_turned_bill(tables: list[Table], surveys: list[Survey], ledger: Ledger) -> list[Table]:
    """A row for each product or vehicle, and a column for each part. Dates make it the plan too."""
    heads = (c for one in surveys for c in one.table.columns)
    packed = joins.packed_parts(surveys) if any(not c.meaning.role for c in heads) else set()
    for one in surveys:
        table, key = one.table, next(iter(one.named("product") or one.keys), None)
        is_turned = sum(bare_id(column.header) in packed for column in table.columns) > 1
        if not key or not is_turned or len(table.rows) > limits.COLUMNS:
            continue
        key = one.keys[0] if one.dates else key
        parts = [c for c in table.columns if c.header and c is not key and c not in one.dates]
        parts = [
            c
            for c in parts
            if bare_id(c.header) in packed or (c in one.figures and not c.says(vocabulary.TOTALS))
        ]
        bill = turned.turn(table, key, parts)
        rest = [Survey(layout.only(table, [c for c in table.columns if c not in parts]))] * bool(
            one.dates
        )
        others = [*(other for other in surveys if other is not one), Survey(bill), *rest]
        if any(found.plans for found in joins.find(others)):
            kept = [*(t for t in tables if t is not table), bill, *(r.table for r in rest)]
            return _with_bills(kept, joins.find(others), others, ledger)
    return []


def _with_bills(
    tables: list[Table], bills: list[Bill], surveys: list[Survey], ledger: Ledger
) -> list[Table]:
    plans = list({plan.survey: plan for bill in bills for plan in bill.plans}.values())
    rates = [one for one in surveys if gives_rates(one, bills, plans)]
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
            added += take_bill(bill, bool(plans))
        for plan in plans:
            take_plan(plan)
        for one in rates:
            take_rates(one, plans)
        if not (plans or added or any("build" in table.roles for table in taken)):
            added = from_the_recipe(bills[0], [s for s in surveys if s.table in others], ledger)
    else:
        _leave_out(bills, plans)
    for table in taken:
        assign.assign_roles(table)
    return [*tables, *added]


def _is_wanted(
    bills: list[Bill], plans: list[BuildPlan], others: list[Table], ledger: Ledger
) -> bool:
    """A file that gives each part's demand needs no bill, and is asked nothing about one."""
    is_dated = any(plan.survey.is_dated for plan in plans)
    is_dated &= not ledger.recipe.periods
    direct = [t for t in others if "part" in t.roles and assign.has_demand(t)]
    direct = [t for t in direct if t.periods or t.is_long or not is_dated]
    has_own = any(has_own_demand(bill, is_dated) for bill in bills)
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
        ledger.ask(Topic.BILL, text, *_RELATIONS, NO_BILL)
    return True


def _leave_out(bills: list[Bill], plans: list[BuildPlan]) -> None:
    """So that none of their figures is taken for a part's demand."""
    found = [(plan.survey, column) for plan in plans for column in plan.survey.table.columns]
    for bill in bills:
        found += [(bill.survey, c) for c in (*bill.across, *bill.survey.named("usage"))]
    for survey, column in found:
        if column not in survey.told:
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
