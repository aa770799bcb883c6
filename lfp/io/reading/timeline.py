"""The plant's periods, from all of its tables."""

from dataclasses import replace

from lfp import limits
from lfp.errors import Fault, listing, quote, suggest
from lfp.io import roles
from lfp.io.reading import horizon, long
from lfp.io.reading.account import Ledger
from lfp.io.reading.horizon import Horizon
from lfp.io.reading.questions import Answer, Entry
from lfp.io.reading.table import Table
from lfp.validation import CONTROL

_WEEK = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def date_rows(tables: list[Table], ledger: Ledger) -> str | None:
    """Gives each row of a long table its period. Returns a period's length, if that tells it."""
    lengths = [long.date_rows(table, ledger) for table in tables if table.is_long]
    return next(filter(None, lengths), None)


def settle(demand: list[Table], length: str | None, ledger: Ledger) -> Horizon | None:
    lists = [
        list(filter(None, dict.fromkeys(table.all("period")[0].texts)))
        if table.is_long
        else table.periods
        for table in demand
    ]
    if not any(lists):
        return _from_the_recipe(demand[0], ledger)
    distinct = list(dict.fromkeys(label for labels in lists for label in labels))
    if unfit := [name for name in distinct if len(name) > limits.TEXT or CONTROL.search(name)]:
        text = f"The period {quote(unfit[0])} is too long, or holds a control character."
        faults = [
            table.header_fault(column, text)
            for table in demand
            for column in table.all("demand")
            if column.period in unfit
        ]
        faults += [
            table.fault(n, column, text)
            for table in demand
            for column in table.all("period")
            for n, name in enumerate(column.texts)
            if name == unfit[0]
        ]
        ledger.ask("period names", f"{text} Type it again.", faults=faults)
        return None
    is_long = any(table.is_long for table in demand)
    if is_long and len(distinct) > limits.PERIODS and length not in ("week", "month"):
        text = f"The rows have {len(distinct):,} dates, past the limit of {limits.PERIODS} periods."
        ledger.ask(
            "period", text, [Answer(f"A period is a {w}", {"period": w}) for w in ("week", "month")]
        )
        return None
    limits.check_size(1, 1, len(distinct))
    if any(table.is_verbatim for table in demand):
        return Horizon(tuple(distinct), horizon.arrange([distinct], Ledger(ledger.recipe)).length)
    found = horizon.arrange(lists, ledger, is_ordered=not is_long)
    found = replace(found, length=length or found.length)
    if all(table.is_long for table in demand):
        found = replace(
            found, names=tuple(long.with_empty_periods(found.names, found.length, ledger))
        )
        limits.check_size(1, 1, len(found.names))
    return found


def _from_the_recipe(table: Table, ledger: Ledger) -> Horizon | None:
    """One figure of demand holds in each of the periods that the user names."""
    column = table.all("demand")[0]
    rate = column.unit.each if column.unit else ""
    if names := ledger.recipe.periods:
        limits.check_size(1, 1, len(names))
        length = horizon.arrange([names], Ledger(ledger.recipe)).length
        ledger.assumed.append(f"Took {column.name} to hold in each period: {listing(names)}.")
        return Horizon(names, length or rate or None)
    choices = [(f"Mon to {_WEEK[n - 1]}", _WEEK[:n]) for n in (5, 6, 7)]
    choices.insert(0 if rate in ("week", "month") else 3, ("Four weeks", ["W1", "W2", "W3", "W4"]))
    choices.append(("One period", ["Period 1"]))
    text = f"{column.name} is one figure, so the demand has no periods. Which are to be planned?"
    ledger.ask(
        "periods",
        text,
        [Answer(label, {"periods": names}) for label, names in choices],
        [Entry("These periods", ("periods",), "names")],
        [Fault(table.sheet.place(table.header_row), text)],
    )
    return None


def match_columns(tables: list[Table], found: Horizon) -> None:
    """Spells each column's period as the horizon does. A fleet needs a period that has demand."""
    for table in tables:
        for column in table.all(*roles.BY_PERIOD):
            if not column.period:
                continue
            if (index := found.index(column.period)) is not None:
                column.period = found.names[index]
            elif any(not other.period for other in table.all(str(column.role))):
                column.leave("no demand column has this period")
            else:
                role, hint = str(column.role), suggest(column.period, found.names)
                text = f"no demand column has this period, {quote(column.period)}. {hint}"
                always = table.ledger.roles("It holds in every period", {column.key: role})
                ways = [table.giving("Leave it out", [column], roles.IGNORE), always]
                table.ask([column], text, *ways)
