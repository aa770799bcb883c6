"""What every export says of a run, whatever its medium. All of it is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from lfp import Result
from lfp.analysis.repacking.today import Today
from lfp.solve import Task
from lfp.tables.view import View
from workbench import wording
from workbench.analyses import today_of
from workbench.findings.finding import Finding

Line = tuple[str, str]  # a label, and its sentence


@dataclass(frozen=True, eq=False)
class Contents:
    task: Task
    result: Result
    findings: Sequence[Finding]
    receipt: Sequence[str]

    @cached_property
    def view(self) -> View | None:
        task = self.task
        return View.of(task.instance, task.scenario, self.result) if self.result.plan else None

    @property
    def cash(self) -> wording.Money:
        return wording.Money.of(self.task.instance)

    @property
    def scenario(self) -> str:
        scenario = self.task.scenario
        return ": ".join(filter(None, (scenario.name, wording.describe(scenario))))

    @property
    def warnings(self) -> tuple[str, ...]:
        """From the plan itself, since a stored run may be older than a warning."""
        return self.view.report.warnings if self.view else ()

    @cached_property
    def today(self) -> Today | None:
        return today_of(self.task.instance, self.task.scenario)

    @property
    def saving(self) -> float | None:
        """Against today's containers, where they are known and fit."""
        return self.today.saving(self.result) if self.today else None

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """The choices that rest on a capacity that nobody has packed."""
        if not self.view:
            return pd.DataFrame()
        parts = self.view.parts.assign(**{"Estimated capacity": self.view.capacity})
        columns = ["Part", "Name", "Station", "Today", "Container", "Estimated capacity"]
        return parts.loc[parts["Estimated"], columns]

    def cautions(self) -> list[Line]:
        """What to know before acting on the result, the gravest first."""
        lines = [("Why there is no plan", reason) for reason in self.result.reasons]
        lines += [("Warning", warning) for warning in self.warnings]
        if count := len(self.estimates):
            words = f"The capacity is an estimate for {wording.count(count, 'part')}."
            lines.append(("Estimates", f"{words} Pack one of each before the change."))
        return lines

    def figures(self, *, yearly: bool) -> list[tuple[str, float | str]]:
        """A number is an amount of money."""
        bound = (
            [] if self.result.bound is None else [("No plan costs less than", self.result.bound)]
        )
        if not (view := self.view):
            return [*bound]
        report, today, horizons = view.report, self.today, yearly and self.cash.horizons

        def with_year(label: str, amount: float) -> list[tuple[str, float]]:
            year = [(f"{label} a year", amount * horizons)] if horizons else []
            return [(label, amount), *year]

        lines: list[tuple[str, float | str]] = [*with_year("Cost", report.cost)]
        lines += [(wording.COSTS[key], cost) for key, cost in report.breakdown.items() if cost]
        lines += bound
        if report.rented:
            rented = ", ".join(f"{name}: {count:,}" for name, count in report.rented.items())
            lines.append(("Rented containers", rented))
        if today and today.cost is not None and self.saving is not None:
            lines.append(("Cost with today's containers", today.cost))
            lines += with_year("Saving", self.saving)
        elif today:
            lines.append((wording.no_saving(today.fits).capitalize(), " ".join(today.broken)))
        if today:
            lines.append(("Parts that change container", f"{view.parts['Changed'].sum():,}"))
        return lines

    def caveats(self) -> list[str]:
        if not self.view:
            return []
        applies = {
            wording.YEARLY_CAVEAT: self.cash.horizons,
            wording.FLEET_CAVEAT: not self.view.problem.counts_all,
        }
        return [caveat for caveat, holds in applies.items() if holds]

    def details(self, finding: Finding) -> list[str]:
        """Without what is said once for the whole export."""
        said = {*self.caveats(), *self.warnings}
        return [detail for detail in finding.details if detail not in said]

    def to_dict(self) -> dict[str, Any]:
        """The result's JSON, with what only an export adds."""
        data = self.result.to_dict() | {"currency": self.cash.currency}
        if self.view:
            parts = self.view.parts
            data["warnings"] = list(self.warnings)
            data["kanban"] = dict(zip(parts["Part"], parts["Kanban"].tolist(), strict=True))
            data["estimated"] = self.estimates["Part"].tolist()
        more = {"receipt": list(self.receipt), "decisions": [f.to_dict() for f in self.findings]}
        return data | {key: value for key, value in more.items() if value}
