"""The lines that head a workbook and a report."""

from typing import Any

from lfp import Result
from lfp.solve import Task
from lfp.tables.view import View
from workbench import wording


def summary(view: View, task: Task, result: Result) -> list[list[Any]]:
    scenario, report, today = task.scenario, view.report, view.today
    lines: list[list[Any]] = [
        ["Plant", view.instance.name],
        ["Scenario", ": ".join(filter(None, (scenario.name, wording.describe(scenario))))],
        ["Result", wording.verdict(result)],
        ["Cost", report.cost],
        *([wording.COSTS[key], amount] for key, amount in report.breakdown.items() if amount),
    ]
    if result.bound is not None:
        lines.append(["No plan costs less than", result.bound])
    if report.rented:
        lines.append(["Rented containers", wording.value(report.rented)])
    if today and today.report.ok:
        lines.append(["Cost with today's containers", today.report.cost])
        lines.append(["Saving", today.report.cost - report.cost])
    elif today:
        lines.append(["Today's containers do not work", today.report.violations[0].message])
    if today:
        lines.append(["Parts that change container", f"{view.parts['Changed'].sum():,}"])
    return [*lines, ["Method", task.settings.label], ["Note", wording.FLEET_CAVEAT]]
