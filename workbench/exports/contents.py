"""What every export says of a run, whatever its medium. All of it is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from lfp import Result
from lfp.analysis.recommend import running_cost, weigh
from lfp.analysis.repacking.today import Today
from lfp.solve import Task
from lfp.tables.view import View
from workbench import wording
from workbench.analyses import today_of
from workbench.findings.brief import Brief
from workbench.findings.finding import Finding
from workbench.findings.recommendation import recommendation, what_if

Line = tuple[str, str]  # a label, and its sentence
_RUNNING = "Only the recommendation counts what the purchase costs. Other costs are for running."
_YEARLY = "Yearly figures are the long run's mean, if demand stays at this level."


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
    def case(self) -> str:
        """In sentences. A lead names its own what-if: the scenario may also hold its purchase."""
        scenario = self.task.scenario
        context = self.lead.context if self.lead else what_if(scenario)
        span = "the long run" if scenario.long_run else "this horizon alone"
        name = scenario.name and f"Scenario: {scenario.name}."
        return " ".join(filter(None, (f"Planned for {span}.", name, context)))

    @property
    def warnings(self) -> tuple[str, ...]:
        """From the plan itself, since a stored run may be older than a warning."""
        return self.view.report.warnings if self.view else ()

    @cached_property
    def today(self) -> Today | None:
        return today_of(self.task.instance, self.task.scenario)

    @property
    def lead(self) -> Brief | None:
        """What was on the screen."""
        return next((one for one in self.findings if isinstance(one, Brief)), None)

    @cached_property
    def brief(self) -> Brief:
        """The lead, or else this plan beside today's containers."""
        if self.lead:
            return self.lead
        plant, scenario = self.task.instance, self.task.scenario
        today = self.today if self.view else None
        return recommendation(plant, scenario, weigh(plant, scenario, self.result, today))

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
        return lines + [("Warning", warning) for warning in self.warnings]

    def figures(self) -> list[tuple[str, float | str]]:
        """A number is an amount of money: a horizon's, unless its label says a year."""
        bound = (
            [] if self.result.bound is None else [("No plan costs less than", self.result.bound)]
        )
        if not (view := self.view):
            return [*bound]
        report, today = view.report, self.today
        lines: list[tuple[str, float | str]] = [("Cost", report.cost)]
        lines += [(wording.COSTS[key], cost) for key, cost in report.breakdown.items() if cost]
        lines += bound
        if report.rented:
            rented = ", ".join(f"{name}: {count:,}" for name, count in report.rented.items())
            lines.append(("Rented containers", rented))
        if today and today.cost is not None:
            lines.append(("Cost with today's containers", today.cost))
            lines.append(("Saving", today.saving(self.result) or 0))
        elif today:
            why = wording.no_saving(today.fits).capitalize()
            is_noise = today.fits is False and self.task.scenario.long_run
            lines.append(
                ("Today's containers do not last" if is_noise else why, " ".join(today.broken))
            )
        if today:
            lines.append(("Parts that change container", f"{view.parts['Changed'].sum():,}"))
        return lines + self._yearly()

    def _yearly(self) -> list[tuple[str, float | str]]:
        plant, scenario = self.task.instance, self.task.scenario
        if not plant.periods_per_year:
            return []
        cost = round(running_cost(plant, scenario, self.result), 2)
        if not (self.today and self.today.result.plan):
            return [("Cost a year", cost)]
        before = round(running_cost(plant, scenario, self.today.result), 2)
        return [
            ("Cost a year", cost),
            ("Cost a year with today's containers", before),
            ("Saving a year", round(before - cost, 2)),
        ]

    def caveats(self) -> list[str]:
        if not self.view:
            return []
        applies = {
            _YEARLY: self.cash.horizons,
            wording.FLEET_CAVEAT: not self.view.problem.counts_all,
        }
        applies[_RUNNING] = bool(self.lead and self.lead.order)
        return [caveat for caveat, holds in applies.items() if holds]

    def details(self, finding: Finding) -> list[str]:
        """Without what is said once for the whole export."""
        said = {wording.YEARLY_CAVEAT, *self.caveats(), *self.warnings}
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
