"""What the commands that answer a question share: progress, Ctrl-C, printing and `--out`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from json import dumps
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import typer

from lfp import Instance, Result, Scenario, adopt, io
from lfp.analysis.records import Record
from lfp.settings import Settings
from lfp.solve import Task
from workbench import exports
from workbench.analyses import Analysis
from workbench.cli import console
from workbench.decisions import Decision
from workbench.findings.finding import Cell, Finding

Value = TypeVar("Value")
_ROWS = 25


@dataclass(frozen=True)
class Inquiry:
    """One command's plant, scenario and clock, and where its answer goes."""

    decision: Decision
    plant: Instance
    scenario: Scenario
    receipt: Sequence[str]
    settings: Settings
    json: bool
    out: Path | None

    def work(self, analysis: Callable[..., Value], **options: Any) -> Value:
        """Run one of `lfp.analysis`. Ctrl-C stops it, and keeps the best so far."""
        seconds = self.settings.time_limit
        given = {"scenario": self.scenario, "time_limit": seconds, **options}
        running = Analysis(
            lambda watch: analysis(self.plant, watch=watch, **given), seconds, self.settings.gap
        )
        console.follow(running, lambda: f"{100 * running.share:.0f} %: {running.watch.doing}")
        return running.value()

    def adopt(self, result: Result, path: Path, save: bool) -> Instance:
        """Write the plant's new version. The history carries it over to the next export."""
        from store import History, HistoryError

        io.write(new := adopt(self.plant, result.plan), path)
        try:
            if save and new.digest != self.plant.digest:
                History().adopt(self.plant, new)
        except HistoryError as error:
            console.say(f"Warning: {path} is written, but the history does not know. {error}")
        return new

    def worded(self, found: Record) -> Finding:
        finding: Finding = self.decision.wording(self.plant, self.scenario, found)
        return finding

    def answer(
        self, found: Any, findings: Sequence[Finding], record: dict[str, Any] | None = None
    ) -> NoReturn:
        """Save it, print it and exit. `record` is its JSON, if that is not just what was found."""
        record = record or found.to_dict()
        try:  # first, since a closed pipe ends the printing
            if self.out:
                with io.naming(self.out):
                    io.save(self._file(self.out.suffix.lower(), found, findings, record), self.out)
        finally:
            print(dumps(record) if self.json else as_text(findings))
        raise typer.Exit(0 if found.answered else 1)

    def _file(
        self, suffix: str, found: Any, findings: Sequence[Finding], record: dict[str, Any]
    ) -> bytes:
        from lfp.io import json_text
        from lfp.io.decoding import delimited

        if suffix == ".json":
            return json_text.dump(record)
        if suffix == ".csv":
            return delimited.write(
                [list(row) for row in findings[0].rows or [[findings[0].sentence]]]
            )
        task = Task(self.plant, getattr(found, "scenario", self.scenario), Settings())
        return exports.export(task, found.result, suffix, findings, self.receipt)


def as_text(findings: Sequence[Finding]) -> str:
    """The small print that several share stands once, under the last of them."""
    blocks = []
    for n, finding in enumerate(findings, 1):
        later = {line for other in findings[n:] for line in (*other.details, other.context)}
        notes = [line for line in (*finding.details, finding.context) if line and line not in later]
        blocks.append("\n".join([finding.sentence, *_table(finding), *notes]))
    return "\n\n".join(blocks)


def _table(finding: Finding) -> list[str]:
    lines = []
    if finding.rows:
        columns = [
            one
            for one in zip(*finding.rows[: _ROWS + 1], strict=True)
            if any(c is not None for c in one[1:])
        ]
        lines += ["  ".join(row).rstrip() for row in zip(*map(_aligned, columns), strict=True)]
        if (rest := len(finding.rows) - 1 - _ROWS) > 0:
            lines.append(f"And {rest:,} more: add --out FILE or --json for all.")
    return lines


def _aligned(column: Sequence[Cell]) -> list[str]:
    numbers = [cell for cell in column if isinstance(cell, int | float)]
    places = 2 if any(number % 1 for number in numbers) else 0
    texts = [f"{c:,.{places}f}" if isinstance(c, int | float) else c or "" for c in column]
    width = max(map(len, texts))
    return [text.rjust(width) if numbers else text.ljust(width) for text in texts]
