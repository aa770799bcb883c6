"""The plant's periods, from all of its tables."""

from dataclasses import replace

from lfp import limits
from lfp.errors import Fault, listing, quote, suggest
from lfp.io import roles
from lfp.io.reading.periods import horizon, order_lines, unequal
from lfp.io.reading.periods.horizon import Horizon
from lfp.io.reading.report import Answer, Ledger, Prompt, Reason, Topic
from lfp.io.reading.tables import Table
from lfp.validation import CONTROL

_WEEK = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def find_horizon(demand: list[Table], length: str | None, ledger: Ledger) -> Horizon | None:
    lists = [
        [*filter(None, dict.fromkeys(table.dates))] if table.is_long else table.periods
        for table in demand
    ]
    if not any(lists):
        return _from_the_recipe(demand[0], ledger)
    distinct = list(dict.fromkeys(label for labels in lists for label in labels))
    if unfit := [name for name in distinct if len(name) > limits.TEXT or CONTROL.search(name)]:
        text = f"The period {quote(unfit[0])} is too long, or holds a control character."
        faults = [t.header_fault(c, text) for t in demand for c in t.columns if c.due in unfit]
        for table in (table for table in demand if table.is_long):
            rows = (n for n, name in enumerate(table.dates) if name == unfit[0])
            faults += table.faults(rows, table.all("period")[0], text)
        ledger.ask(Topic.PERIOD_NAMES, f"{text} Type it again.", faults=faults)
        return None
    is_long = any(table.is_long for table in demand)
    if is_long and len(distinct) > limits.PERIODS and length not in ("week", "month"):
        text = f"The rows have {len(distinct):,} dates, past the limit of {limits.PERIODS} periods."
        ledger.ask(
            Topic.PERIOD,
            text,
            *[Answer(f"A period is a {w}", {"period": w}) for w in ("week", "month")],
        )
        return None
    limits.check_size(1, 1, len(distinct))
    if any(table.is_verbatim for table in demand):
        return Horizon(tuple(distinct), horizon.arrange([distinct], Ledger(ledger.recipe)).length)
    found = horizon.arrange(lists, ledger, is_ordered=not is_long)
    found = replace(found, length=length or found.length)
    if not any(table.is_ours for table in demand):
        found = unequal.even_out(found, demand, ledger)
    if all(table.is_long for table in demand) and not found.planned:
        found = replace(
            found, names=tuple(order_lines.with_empty_periods(found.names, found.length, ledger))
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
        Topic.PERIODS,
        text,
        *[Answer(label, {"periods": names}) for label, names in choices],
        Prompt("These periods", ("periods",), "names"),
        faults=[Fault(table.sheet.place(table.header_row), text)],
    )
    return None


def match_columns(table: Table, found: Horizon) -> None:
    """Spells each column's period as the horizon does. A fleet needs a period that has demand."""
    for column in table.all(*roles.BY_PERIOD):
        if not column.due:
            continue
        if (index := found.index(column.due)) is not None:
            column.due = found.names[index]
        elif any(not other.due for other in table.all(str(column.role))):
            column.note = Reason.OFF_HORIZON.value
        else:
            hint = suggest(column.due, found.names)
            text = f"{Reason.OFF_HORIZON.value}, {quote(column.due)}. {hint}"
            column.asked = True
            always = table.ledger.roles("It holds in every period", {column.key: str(column.role)})
            ways = table.giving("Leave it out", [column], roles.IGNORE), always
            table.ledger.ask(
                (Topic.COLUMN, column.key), text, *ways, faults=[table.header_fault(column, text)]
            )
