"""Gives each column its role: from the recipe, or from its header where the cells agree."""

from collections import defaultdict

import numpy as np

from lfp.errors import quote
from lfp.io import roles, units
from lfp.io.decoding.text import fold
from lfp.io.reading.columns import hints, keys, long, row_kinds, wide
from lfp.io.reading.parsing import headers, vocabulary
from lfp.io.reading.parsing.headers import RARE
from lfp.io.reading.report import Reason
from lfp.io.reading.tables import Column, Table, names, nesting
from lfp.io.recipe import split_role
from lfp.io.units import Unit


def sheet_kind(table: Table) -> str | None:
    name = fold(table.sheet.name).strip()
    return next((kind for kind, known in vocabulary.SHEETS.items() if name in known), None)


def has_demand(table: Table) -> bool:
    return "demand" in table.roles or any(c.asked and not c.meaning.hint for c in table.columns)


def assign_roles(table: Table) -> None:
    recipe = table.ledger.recipe
    _obey_the_recipe(table)
    for column in table.open() if table.is_ours else ():
        role, period = split_role(column.header)
        is_a_period = period and column.key == column.header and not _is_an_addition(period)
        is_plain = is_a_period or (table.is_verbatim and role in roles.ROLES)
        if is_plain and role not in roles.OF_BILL:
            column.use(role, period)
            column.unit, column.chosen, column.meaning = None, True, headers.Meaning(role)
    for column in table.open():
        is_period = column.meaning.period or not column.header
        is_filtered = table.rule(recipe.only, column)
        if recipe.lists_all_columns and (table.is_long or not is_period):
            column.leave(Reason.UNLISTED)
        elif (not column.header or is_filtered) and not any(column.texts):
            column.leave(Reason.EMPTY)
    wide.claim_periods(table)
    hints.name_sides(table)
    keys.choose_keys(table, sheet_kind(table))
    _name_the_one_part(table)
    long.find_dates(table)
    _figures(table)
    wide.find_periods(table, sheet_kind(table))
    keys.settle_station(table)
    _columns_of_units(table)
    row_kinds.ask_which_count(table)


def _is_an_addition(period: str) -> bool:
    """Of "demand X" in a file of lfp's: whether X is a total or names a unit, as a user may add."""
    words = headers.words(period.replace("peak ", ""))  # "peak season" is a period
    has_unit = period.endswith((")", "]")) and bool(headers.meaning(f"demand {period}").unit)
    return has_unit or not {*vocabulary.SUMMARIES, *units.RATES, "per"}.isdisjoint(words)


def _obey_the_recipe(table: Table) -> None:
    recipe = table.ledger.recipe
    told = {key: role for role, summed in recipe.sums.items() for key in summed}
    told |= {nesting.HEADINGS: recipe.headings} if recipe.headings else {}
    for column in table.columns:
        given = table.rule(told, column) or table.rule(recipe.columns, column)
        if given == roles.IGNORE:
            column.leave(Reason.AS_TOLD)
        elif given and not column.chosen:
            role, period = split_role(given)
            column.use(role, period)
            column.chosen = True
            if role in roles.NUMERIC and not (
                column.unit or column.meaning.role or column.meaning.period
            ):
                column.unit = _unit_within(column.header, role)
    for role in (*roles.KEYS, "period", "name", "current_container"):
        for column in table.all(role)[1:]:
            column.leave(Reason.RIVAL_IN_RECIPE, roles.spoken(role))


def _unit_within(header: str, role: str) -> Unit | None:
    """In a header that is not known. Of the demand only a rate is believed: "Weekly need"."""
    unit = units.within(header)
    if role != "demand":
        return unit
    return Unit(each=unit.each, text=unit.text) if unit and unit.each else None


def _name_the_one_part(table: Table) -> None:
    """A list for one material, unless it is about containers or stations alone."""
    name, found = table.ledger.recipe.fill.get("part"), table.columns
    said = {
        c.role or c.meaning.role or ("demand" if c.meaning.period else c.meaning.hint)
        for c in found
    }
    is_of_others = table.all("container", "station") and said.isdisjoint(
        ("demand", "period", *roles.OF_PAIR)
    )
    if name and not (table.all("part") or is_of_others or any(c.asked for c in found)):
        is_data = (len({*table.sheet.rows[r]} - {""}) > 1 for r in table.rows)
        column = table.add_column("part", [name * one for one in is_data])
        column.sample = [name] * len(found[0].sample)
        column.use("part")
        table.ledger.assumed.append(f"Took {quote(name)} for the part.")


def _figures(table: Table) -> None:
    """The columns of one figure each. Of several for one role, the plainest is taken."""
    found = defaultdict(list)
    for column in table.open():
        role = column.meaning.role
        if role == "fleet_count" and column.is_numeric:
            role = "fleet"
        is_doubtful = column.meaning.rank >= RARE and column.words and not column.is_numeric
        if role and not column.meaning.period and role != "demand":
            if role in roles.NUMERIC and is_doubtful and not column.meaning.unit:
                column.leave(Reason.NO_FIGURES)
            else:
                found[role].append(column)
    for role, rivals in found.items():
        taken = [column for column in table.all(role) if not column.period]
        best = taken or [c for c in rivals if _tier(c) == min(map(_tier, rivals))]
        if role == "lead_time" and not taken:
            best += [c for c in rivals if c not in best and _completes(best[0], c)]
        for column in rivals:
            if column in best:
                column.use(role)
                if role in roles.NUMERIC and not column.unit:
                    column.unit = units.within(column.meaning.remark)
                is_ours = column.header == role and table.is_canonical
                column.lenient = role in roles.EXTRA and not is_ours
                column.lenient |= role == "currency"
            else:
                column.leave(Reason.RIVAL, best[0].name, roles.spoken(role))
        if not taken and not all(_agree(best[0], other) for other in best[1:]):
            choose(table, best, role)


def _tier(column: Column) -> tuple[bool, bool]:
    unit, role = column.meaning.unit, column.meaning.role
    counts_pieces = role in ("capacity", *roles.STOCKS)
    is_foreign = bool(unit and counts_pieces and unit.kind not in ("", "pieces"))
    return is_foreign, column.meaning.rank >= RARE or role == "fleet_count"


def _completes(days: Column, hours: Column) -> bool:
    """Whether a time in another unit is the rest of the first, and not the same time again."""
    one, other = days.meaning.unit, hours.meaning.unit
    if not (one and other and one.kind == other.kind == "time" and one.name != other.name):
        return False
    both = np.nan_to_num([days.figures, hours.figures])
    if not both.any(axis=1).all():
        return bool(hours.words) and not hours.is_numeric
    shares = both / np.abs(both).sum(axis=1, keepdims=True)
    return not np.allclose(shares[0], shares[1], 0.15)


def _agree(one: Column, other: Column) -> bool:
    pairs = zip(one.texts, other.texts, strict=True)
    return one.meaning.unit == other.meaning.unit and all(a == b or not (a and b) for a, b in pairs)


def choose(table: Table, rivals: list[Column], role: str) -> None:
    if all(column.lenient for column in rivals):
        for column in rivals:
            column.leave(Reason.RIVALS, roles.spoken(role))
            table.offer(column, f"the {roles.spoken(role)}", role)
        return
    text = f"Which column gives the {roles.spoken(role)}: {names(rivals)}?"
    table.ask(rivals, text, *(table.giving(column.name, [column], role) for column in rivals))


def _columns_of_units(table: Table) -> None:
    """ "Lead time unit", or "Unit" after the lead time, holding "h" or "days" in each row."""
    for column in table.all("demand_unit"):
        for target in table.all("demand"):
            target.units_from = column
    for column in table.columns:
        words = headers.words(column.header)
        if (
            column.role
            or column.reason in (Reason.UNLISTED, Reason.AS_TOLD)
            or vocabulary.UNIT_WORDS.isdisjoint(words)
        ):
            continue
        found = [unit for text in set(column.words) if (unit := units.parse(text))]
        if not found or column.is_numeric:
            continue
        role = headers.meaning(" ".join(w for w in words if w not in vocabulary.UNIT_WORDS)).role
        kinds, before = {unit.kind for unit in found}, table.columns[max(column.index - 1, 0)]
        targets = table.all(role) if role in roles.NUMERIC else []
        if not targets and "time" in kinds:
            targets = [before] if before.role in roles.STOCKS else table.all("lead_time")
        elif not targets and before.role in ("weight", "tare", "max_weight"):
            targets = [before] if kinds == {"weight"} else []
        elif not targets and "demand" in table.roles and not role:
            if "boxes" in kinds or any(unit.scale != 1 for unit in found):
                table.ask(
                    [column],
                    f"{column.name} has units such as boxes or thousands. Whose units are they?",
                    table.giving("The demand; capacities are in pieces", [column], "demand_unit"),
                    table.giving("Demand and capacity alike, or neither", [column], roles.IGNORE),
                )
            elif kinds - {"pieces"}:
                column.leave(Reason.SAME_UNIT)
        for target in targets:
            target.units_from = column
            column.leave(Reason.GIVES_UNIT, names(targets, 2))
