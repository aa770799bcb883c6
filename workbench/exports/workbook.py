"""One workbook for a run: the answer first, then the inputs, so that it imports again."""

import io
import json

import numpy as np

from lfp import Result
from lfp.io import writing
from lfp.solve import Task
from lfp.tables.view import View
from workbench.exports import rows_of
from workbench.exports.summary import summary


def dispatch(view: View, task: Task, result: Result, more: list[list[str]]) -> bytes:
    with writing.workbook(stream := io.BytesIO()) as book:
        sheet = book.add(
            "Summary", [["Summary", ""], *summary(view, task, result), *more], money=[1]
        )
        sheet.set_column(1, 1, 110)

        table = view.table.round({"Cost": 6})
        sheet = book.add("Assignment", rows_of(table), money=[table.columns.get_loc("Cost")])
        sheet.autofilter(0, 0, len(table), len(table.columns) - 1)

        deliveries = view.dispatch().assign(Done="")
        starts = np.flatnonzero(deliveries["Period"] != deliveries["Period"].shift()) + 1
        sheet = book.add("Dispatch", rows_of(deliveries), page_starts=starts[1:].tolist())
        sheet.autofilter(0, 0, len(deliveries), len(deliveries.columns) - 1)
        sheet.set_portrait()
        sheet.hide_gridlines(0)  # printed too, to tick the lines off

        book.add("Fleet use", rows_of(view.fleet))
        stock = view.parts[["Part", "Name"]].join(
            view.by_period(view.report.stock.round(6), "End of")
        )
        book.add("Stock", rows_of(stock))
        for name, rows in writing.three_tables(view.instance).items():
            book.add(name, rows)
        lines = json.dumps(task.scenario.to_dict(), indent=1).splitlines()
        book.add("Scenario", [["Scenario, as JSON"], *([line] for line in lines)])
    return stream.getvalue()
