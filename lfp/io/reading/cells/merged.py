"""A figure of demand in a merged cell stands in each of its rows and columns, and may mean one."""

from bisect import bisect_left, bisect_right

from lfp.io.reading.report import Answer, Topic, count
from lfp.io.reading.tables import Table


def check(table: Table) -> None:
    if table.sheet.merged:
        _mention_periods(table)
        _check_rows(table)


def _check_rows(table: Table) -> None:
    """A part's rows for its several containers do share one demand, where each has all periods."""
    ledger, way = table.ledger, table.ledger.recipe.merged_figures
    demand = {column.index: column for column in table.all("demand", "backlog")}
    names = [column.ids for column in table.all("part", "station")]
    faults = []
    for (top, left), (bottom, right) in table.sheet.merged:
        rows = range(bisect_left(table.rows, top), bisect_right(table.rows, bottom))
        if len(rows) < 2 or not (
            table.is_long or any(own[n] != own[rows[0]] for own in names for n in rows)
        ):
            continue
        for column in (
            c for n, c in demand.items() if left <= n <= right and c.values[rows[0]] > 0
        ):
            faults.append(table.fault(rows[0], column, f"is merged over {len(rows)} rows."))
            if way == "once":
                column.values[rows[1] : rows.stop] = 0
            elif way == "split":
                column.values[rows[0] : rows.stop] /= len(rows)
    ways = {
        "once": "Once, in the first row",
        "split": "Split evenly between the rows",
        "each": "In full for each row",
    }
    if faults and way:
        ledger.assumed.append(
            f"Counted {count(len(faults), 'merged figure')}: {ways[way].lower()}."
        )
    elif faults and not (table.is_long and ledger.recipe.repeated_rows):
        answers = (Answer(label, {"merged_figures": key}) for key, label in ways.items())
        text = "Some quantities are merged over several rows. How does each count?"
        ledger.ask(Topic.MERGED_FIGURES, text, *answers, faults=faults)


def _mention_periods(table: Table) -> None:
    demand, rows = {column.index for column in table.all("demand")}, set(table.rows)
    across = [
        top
        for (top, left), (_, right) in table.sheet.merged
        if top in rows and left < right and {left, right} <= demand and table.sheet.cell(top, left)
    ]
    if across:
        what = f"{count(len(across), 'merged figure')}, from {table.sheet.place(min(across))} on,"
        table.ledger.assumed.append(f"Took {what} to hold in each of the periods spanned.")
