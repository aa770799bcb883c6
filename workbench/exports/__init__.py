"""A run as a file to hand on."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lfp import InputError, Result
from lfp.io import json_text
from lfp.solve import Task
from workbench.decisions import topics
from workbench.findings.finding import Finding

if TYPE_CHECKING:
    import pandas as pd

FORMATS = {
    ".xlsx": "Dispatch workbook",
    ".html": "Report with charts",
    ".csv": "Plan as CSV",
    ".json": "Result as JSON",
}


def export(
    task: Task,
    result: Result,
    suffix: str,
    findings: Sequence[Finding] = (),
    receipt: Sequence[str] = (),
) -> bytes:
    """A `Brief` among the findings leads, and of two on one topic the first counts.

    `receipt` is the lines that tell how the plant's file was read. Only CSV needs a plan.
    """
    from workbench.exports.contents import Contents
    from workbench.findings.brief import Brief

    places = {topic: n for n, topic in enumerate(topics())}
    first: dict[str, Finding] = {}
    for finding in findings:
        first.setdefault(finding.topic, finding)
        if isinstance(finding, Brief) and finding.order:
            first[finding.order.topic] = finding.order
    in_order = sorted(first.values(), key=lambda finding: places.get(finding.topic, 0))
    contents = Contents(task, result, in_order, receipt)
    if suffix == ".json":
        return json_text.dump(contents.to_dict())
    if suffix == ".xlsx":
        from workbench.exports import workbook

        return workbook.dispatch(contents)
    if suffix == ".html":
        from workbench.exports import report

        return report.html(contents)
    if not contents.view:
        raise InputError("there is no plan to write as CSV. Use .xlsx, .html or .json.")
    table = contents.view.table.round({"Cost": 6})
    if contents.warnings:
        table["Warning"] = [" ".join(contents.warnings), *[""] * (len(table) - 1)]
    return as_csv(table)


def rows_of(frame: "pd.DataFrame") -> list[list[Any]]:
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    words = {True: "yes", False: ""}
    return [
        list(frame.columns),
        *([words[c] if isinstance(c, bool) else c for c in row] for row in cells),
    ]


def as_csv(frame: "pd.DataFrame") -> bytes:
    from lfp.io.decoding import delimited

    return delimited.write(rows_of(frame))


def model_file(task: Task, suffix: str) -> bytes:
    """The task's Pyomo model, as .lp or .mps."""
    from lfp.assignment.presolve import presolve
    from lfp.models import catalog

    search = task.begin()
    if presolve(search.reduction) is None:
        raise InputError("the rules leave no plan, so there is no model. Solve it to learn why.")
    variables = catalog.build(str(task.settings.model), search.reduction)
    if task.settings.relax:
        catalog.relax(variables)
    with tempfile.TemporaryDirectory() as folder:
        catalog.export(variables, path := Path(folder, f"model{suffix.lower()}"))
        return path.read_bytes()


def file_name(title: str, suffix: str) -> str:
    """A name that is safe on any system, whatever the title holds."""
    return (re.sub(r"\W+", "-", title).strip("-")[:80] or "lfp") + suffix
