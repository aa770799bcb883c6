"""Which tables are a bill of materials and a build plan. Ids that they share are the evidence.

A plan lists ids that have no packaging. A bill names those, in a column or in its headers, beside
ids that do. Nothing here changes a table.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from math import isnan

from lfp.io import roles
from lfp.io.decoding.sheet import as_text
from lfp.io.reading.columns import keys, long
from lfp.io.reading.parsing import headers, labels, product_words, vocabulary
from lfp.io.reading.parsing.numbers import roughly
from lfp.io.reading.parsing.spelling import bare_id, is_bare_total
from lfp.io.reading.tables import Column, Table
from lfp.io.recipe import split_role

_NEAR = 40  # rows beside the header that may hold the volumes


class Survey:
    """A table, with what the recipe or else the header calls each column."""

    def __init__(self, table: Table) -> None:
        self.table, rules = table, table.ledger.recipe.columns
        self.told = {c: split_role(rule) for c in table.columns if (rule := table.rule(rules, c))}
        self.said = {
            c: self.told[c][0] if c in self.told else _said(c) for c in table.columns if c.header
        }
        self._ids: dict[Column, set[str]] = {}

    def named(self, *wanted: str) -> list[Column]:
        found = [c for c in self.table.columns if self.role(c) in wanted]
        return sorted(found, key=lambda column: column not in self.told)

    def role(self, column: Column) -> str | None:
        return self.told[column][0] if column in self.told else self.said.get(column)

    def ids(self, column: Column) -> set[str]:
        if column not in self._ids:
            self._ids[column] = set(map(bare_id, set(column.texts))) - {""}
        return self._ids[column]

    def is_about(self, parts: set[str]) -> bool:
        """Whether most of the ids in one of its columns are among these."""
        return any(2 * len(parts & self.ids(c)) > len(self.ids(c)) for c in self.keys)

    @cached_property
    def periods(self) -> list[Column]:
        return [
            c
            for c in self.table.columns
            if self.role(c) in (None, "demand", "build")
            and (c.is_numeric or not c.words)  # "VIN" is a Friday in Romanian
            and (c.meaning.period or self.told.get(c, ("", ""))[1])
            and (self.role(c) or labels.stamps(c.meaning.period or ""))
        ]

    @cached_property
    def dates(self) -> list[Column]:
        free = (c for c in self.table.columns if not self.role(c) and c not in self.periods)
        found = self.named("period") or [column for column in free if long.holds_periods(column)]
        # An id such as 900114 can be read as a date.
        sure = [c for c in found if c.says(vocabulary.DATE_WORDS) or not c.is_numeric]
        return sure if sure or len(self.periods) > 1 else found

    @property
    def is_dated(self) -> bool:
        return bool(self.periods or self.dates)

    @cached_property
    def keys(self) -> list[Column]:
        """The columns that could name a part or a product."""
        return [
            c
            for c in self.table.columns
            if self.role(c) in ("part", "product", "model", "name")
            or (not (self.role(c) or c.meaning.hint or c in self.periods) and _holds_ids(c))
            if c.words and c not in self.dates
        ]

    @cached_property
    def figures(self) -> list[Column]:
        """The columns that could be a quantity, those named like one first."""
        found = [
            c
            for c in self.table.columns
            if self.role(c) in (None, "demand", "usage", "build")
            and c not in self.periods
            and c not in self.dates
            and c.is_numeric
            and (self.role(c) or c.meaning.hint == "demand" or not _numbers_the_rows(c))
        ]
        return sorted(found, key=lambda c: not (self.role(c) or c.meaning.hint == "demand"))

    @cached_property
    def part(self) -> Column | None:
        """By its header. "Component" is the part beside "Material", and "Product" only alone."""

        def rank(c: Column) -> tuple[bool, bool, bool, int]:
            is_component = product_words.role(c.header) == "part"
            return c not in self.told, not is_component, keys.counts(c), c.meaning.rank

        vague = [
            c for c in self.named("product") if c.meaning.role == "part" and c not in self.told
        ]
        return min(self.named("part") or vague, key=rank, default=None)


def _said(column: Column) -> str | None:
    role = product_words.role(column.header)
    if role in ("usage", "build", "take_rate", "base_quantity") and not column.is_numeric:
        role = role if not column.words else None
    if role == "product" and column.is_numeric and min(map(len, column.words)) < 4:
        role = None if not column.meaning.role and column.index else role  # "Car" over quantities
    if not role and column.meaning.stem and product_words.role(column.meaning.stem) == "build":
        role = "build"
    return role or column.meaning.role


def _numbers_the_rows(column: Column) -> bool:
    return keys.counts(column) and len(set(column.words)) == len(column.words) > 3


def _holds_ids(column: Column) -> bool:
    is_long = all(len(text) > 2 and "." not in text for text in column.words)
    return not column.is_numeric or column.index == 0 or is_long


@dataclass
class BuildPlan:
    """Its products stand in the column `key`, or each has a column in `across`."""

    survey: Survey
    key: Column | None = None
    across: list[Column] = field(default_factory=list)

    @cached_property
    def products(self) -> set[str]:
        if self.key:
            return {name for name in self.survey.ids(self.key) if not is_bare_total(name)}
        named = (c for c in self.across if not (c.meaning.hint or c.meaning.role))  # "Quantity"
        return {bare_id(product_words.product_of(c.header)[0]) for c in named}

    @property
    def is_named(self) -> bool:
        """Whether a header or a label says that it is a plan."""
        own = self.survey
        is_labelled = self.key and product_words.role(self.key.words[0]) == "build"
        return bool(
            own.named("build") or is_labelled or (self.key and own.role(self.key) == "product")
        )


@dataclass
class Bill:
    """Its products stand in the column `product`, or each has a column in `across`.

    With neither, its levels or headings name them, or every product takes every line.
    """

    survey: Survey
    part: Column
    product: Column | None = None
    across: dict[Column, str] = field(default_factory=dict)
    plans: list[BuildPlan] = field(default_factory=list)
    volumes: list[int] = field(default_factory=list)  # the sheet's rows that say what is built

    @property
    def is_named(self) -> bool:
        own = self.survey
        return bool(own.named("usage")) or any(
            product_words.product_of(column.header)[1] for column in self.across
        )


def packed_parts(surveys: Sequence[Survey]) -> set[str]:
    found = (
        one.ids(one.part) for one in surveys if one.part and one.named("container", "capacity")
    )
    return set().union(*found)


def find(surveys: Sequence[Survey]) -> list[Bill]:
    if len(surveys) == 1 and not _may_be_a_bill_alone(surveys[0]):
        return []
    packed = packed_parts(surveys)
    plans = [plan for one in surveys for plan in _plans(one, packed)]
    found = [bill for one in surveys if (bill := _bill(one, plans, packed))]
    planned = {plan.survey for bill in found for plan in bill.plans}
    return [bill for bill in found if bill.survey not in planned]


def _may_be_a_bill_alone(one: Survey) -> bool:
    is_named = any(product_words.product_of(column.header)[1] for column in one.table.columns)
    return is_named or bool(one.named("usage", "build") or _volumes(one))


def _plans(one: Survey, packed: set[str]) -> list[BuildPlan]:
    """Each way in which a table could be a plan."""
    if one.named("container", "capacity", "usage", "level"):
        return []
    is_named = one.named("build") or (one.named("product") and not one.part)
    if one.is_about(packed) and not is_named:
        return []
    if not (one.is_dated or (one.figures and not one.named("take_rate"))):
        return []
    chosen = [column for column in one.named("product") if column in one.told]
    found = [BuildPlan(one, column) for column in chosen or one.keys]
    across = [c for c in one.table.columns if c.is_numeric and c.header and c not in one.dates]
    across = [c for c in across if one.role(c) in (None, "build", "demand") and not _is_summary(c)]
    rows = list(zip(*(column.sample for column in one.dates), strict=True))
    if one.dates and not chosen and across and len(set(rows)) == len(rows):
        found.append(BuildPlan(one, across=[c for c in across if c in one.told] or across))
    return found


def _is_summary(column: Column) -> bool:
    is_a_date = column.says(vocabulary.DATE_WORDS) and product_words.role(column.header) != "build"
    return is_a_date or column.says({*vocabulary.TOTALS, "year"})


def _bill(one: Survey, plans: list[BuildPlan], packed: set[str]) -> Bill | None:
    plans = [plan for plan in plans if plan.survey is not one]
    if not (part := _part(one, packed)):
        return None
    bill, is_named = Bill(one, part), bool(one.named("usage"))
    bill.volumes = _volumes(one)
    if not (one.named("level") or _begins_with_a_heading(bill)):
        plans = [plan for plan in plans if not plan.survey.is_about(one.ids(part))]
    bill.across = _across(bill, {name for plan in plans for name in plan.products})
    if bill.across:
        bill.plans = _best(plans, set(map(bare_id, bill.across.values())))
    elif not is_named and (one.is_dated or not one.figures):
        return None
    else:
        chosen = [column for column in one.named("product") if column in one.told]
        rivals = chosen or [column for column in one.keys if column is not part]
        rivals = [c for c in rivals if c in chosen or _best(plans, one.ids(c))]
        bill.product = max(
            rivals or [c for c in one.named("product") if c is not part],
            key=lambda c: (len(one.ids(c) & one.ids(part)) > 0, len(one.ids(c))),
            default=None,
        )
        bill.plans = _best(plans, one.ids(bill.product) if bill.product else one.ids(part) - packed)
    bill.volumes *= bool(bill.across)
    if not bill.plans and not bill.volumes and (bill.is_named or one.named("level")):
        is_alone = len({plan.survey for plan in plans}) == 1
        named = [plan for plan in plans if plan.is_named or (is_alone and plan.survey.is_dated)]
        named.sort(key=lambda p: (not p.key or p.survey.role(p.key) != "product", not p.across))
        bill.plans = named[:1]
    is_sure = bill.is_named or bool(bill.volumes) or any(plan.is_named for plan in bill.plans)
    is_joined = bool(bill.plans) and not packed.isdisjoint(one.ids(part))
    return bill if is_sure or is_joined else None


def _begins_with_a_heading(bill: Bill) -> bool:
    figures = [column for column in bill.survey.figures if column is not bill.part]
    return bool(figures) and not any(column.texts[0] for column in figures)


def _part(one: Survey, packed: set[str]) -> Column | None:
    if one.part and (one.part in one.told or one.named("container", "capacity")):
        return one.part
    shared = {column: len(packed & one.ids(column)) for column in one.keys}
    best = max(shared, key=lambda column: (shared[column], column is one.part), default=None)
    is_named = one.part and product_words.role(one.part.header) == "part"
    return best if best and shared[best] and not is_named else one.part


def _best(plans: Iterable[BuildPlan], products: set[str]) -> list[BuildPlan]:
    """For each table, the way that shares the most products. Each line may have a plan."""
    found: dict[Survey, tuple[int, BuildPlan]] = {}
    for plan in plans:
        shared = len(plan.products & products)
        is_counted = plan.key and plan.key.is_numeric and plan.survey.role(plan.key) is None
        needed = 0.8 if is_counted else 0 if plan.is_named else 0.3  # numbers may match by chance
        if shared > found.get(plan.survey, (0,))[0] and shared >= needed * len(plan.products):
            found[plan.survey] = shared, plan
    best = [plan for _, plan in found.values()]
    return [plan for plan in best if plan.survey.is_dated] or best  # a price list is no plan


def _across(bill: Bill, products: set[str]) -> dict[Column, str]:
    """The columns that each give the pieces in one product."""
    one, found = bill.survey, dict[Column, str]()
    for column in one.table.columns:
        name, is_named = product_words.product_of(column.header)
        first, _, last = column.header.partition(" ")
        if column in one.told:
            role, name = one.told[column][0], one.told[column][1] or name
            is_several = [r for r, _ in one.told.values()].count("usage") > 1
            found |= (
                {column: name} if role == "usage" and (one.told[column][1] or is_several) else {}
            )
        elif (
            column is bill.part
            or one.role(column) in (*roles.KEYS, "usage", "capacity")
            or column.meaning.hint
            or headers.is_name(column.header)
        ):
            continue
        elif bare_id(column.header) in products:
            found[column] = column.header
        elif bare_id(last) in products and product_words.role(first) == "product":
            found[column] = last  # "Model A"
        elif (
            bare_id(name) in products
            or (is_named and _is_a_name(name))
            or (column.header and not one.role(column) and _has_a_volume(bill, column))
        ):
            found[column] = name
    return found


def _is_a_name(text: str) -> bool:
    return not (headers.is_harmless(text) and len(headers.words(text)) == 1)


def _has_a_volume(bill: Bill, column: Column) -> bool:
    sheet = bill.survey.table.sheet
    is_filled = any(sheet.cell(r, column.index) != "" for r in bill.volumes)
    is_a_period = len(bill.survey.periods) > 1 and column in bill.survey.periods
    return is_filled and not is_a_period and not _is_summary(column)


def _volumes(one: Survey) -> list[int]:
    """The row that is labelled like "Vehicles per day": above the header, or first or last.

    Over columns that are named like "Qty/Veh Van", there may be a row for each period.
    """
    table = one.table
    above = range(max(table.header_row - _NEAR, 0), table.header_row if table.is_first else 0)
    if any(product_words.product_of(column.header)[1] for column in table.columns):
        dated = [r for r in above if headers.meaning(label_of(table, r)).period]
        if len(dated) > 1:
            return dated
    near = (*above, *table.rows[:2], *table.rows[-2:])
    return [r for r in near if product_words.role(label_of(table, r)) == "build"][:1]


def label_of(table: Table, r: int) -> str:
    """The text that stands before a row's first figure."""
    texts = [as_text(cell) for cell in table.sheet.rows[r] if cell != ""]
    return next((label for label, text in pairwise(texts) if not isnan(roughly(text))), "")
