"""A run as a file to hand on."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lfp import InputError, Result
from lfp.io import json_text
from lfp.solve import Task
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
    if suffix == ".json":
        return json_text.dump(result.to_dict())
    from lfp.tables.view import View

    view = View.of(task.instance, task.scenario, result)
    if suffix == ".csv":
        return as_csv(view.table.round({"Cost": 6}))
    from workbench.exports import report, workbook

    more = [[f.title, f.sentence] for f in findings] + [["Receipt", line] for line in receipt]
    return (workbook.dispatch if suffix == ".xlsx" else report.html)(view, task, result, more)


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
