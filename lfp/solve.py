"""From an instance and a scenario to a result."""

import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lfp import checker, methods, problem, solvers
from lfp.decimals import Array
from lfp.errors import InputError
from lfp.explain.reasons import explain
from lfp.instance import Instance
from lfp.plan import Plan, PlanRow
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.search import OutOfTime, Search
from lfp.settings import Settings
from lfp.sourcing import Supplier

ScenarioLike = Scenario | Mapping[str, Any] | None


@dataclass(frozen=True, eq=False)
class Task:
    """All that a solve needs, in a form that can be sent to another process."""

    instance: Instance
    scenario: Scenario
    settings: Settings
    near: Array | None = None  # of plans that tie, prefer the nearest to these types
    earlier: Result | None = None  # an unfinished result of this same task, to go on from
    explain: bool = True  # whether an infeasible plant gets its shortfall and reasons
    purchase: Supplier | None = None  # for `auto` alone, as is the next: see `Problem`
    free_rent: bool = False

    def check(self) -> None:
        """Refuse what cannot be solved as asked, before anything starts."""
        self.scenario.check_against(self.instance)
        self.settings.check_against(self.scenario)

    def begin(self) -> Search:
        methods.method(self.settings.method)  # the imports come before the clock starts
        solvers.backend(self.settings)
        started = time.perf_counter()
        self.settings.check_against(self.scenario)
        applied = problem.build(self.instance, self.scenario)
        applied = replace(applied, purchase=self.purchase, free_rent=self.free_rent)
        search = Search(applied, self.settings, self.near, started)
        if self.earlier:
            search.resume(self.earlier)
        return search

    def finish(self, search: Search) -> Result:
        if search.reduction.stranded.any():
            search.prove(np.inf)
        with suppress(OutOfTime):
            if not search.infeasible:
                methods.method(self.settings.method)(search)
        if search.infeasible and self.explain:
            explain(search)
        elif search.infeasible:
            search.reasons = ["No plan meets all the rules. Solve this case alone to learn why."]
        return search.result()

    def run(self) -> Result:
        return self.finish(self.begin())


def as_scenario(scenario: ScenarioLike) -> Scenario:
    if isinstance(scenario, Scenario):
        return scenario
    return Scenario.from_dict({} if scenario is None else scenario)


def solve(
    instance: Instance, scenario: ScenarioLike = None, method: str = "auto", **settings: Any
) -> Result:
    """Solve a plant. `settings` are the fields of `Settings`, such as `time_limit` or `solver`.

    A plant with no plan is a result, with its reasons. Bad input raises `InputError`.
    """
    if not isinstance(instance, Instance):
        raise InputError("solve takes an Instance. Get one from lfp.read(path).")
    chosen = Settings.from_dict({"method": method, **settings})
    return Task(instance, as_scenario(scenario), chosen).run()


def check(
    instance: Instance,
    plan: Iterable[PlanRow | Mapping[str, Any]],
    scenario: ScenarioLike = None,
) -> checker.Report:
    """Price a plan and list the rules that it breaks, with no solver."""
    applied = problem.build(instance, as_scenario(scenario))
    return checker.check(applied, Plan.from_rows(instance, plan))
