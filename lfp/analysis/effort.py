"""The clock, the progress and the stop that the solves of one analysis share."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from lfp.errors import InputError
from lfp.instance import Instance
from lfp.plan import PlanRow
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.search import Search
from lfp.settings import Settings
from lfp.solve import ScenarioLike, Task, as_scenario

Rows = tuple[PlanRow, ...]
ROUGH = 1e-3  # the gap at which a solve stops when it only steers a search


class Watch:
    """Follows an analysis from any thread. A stopped one returns the best that it has."""

    def __init__(self) -> None:
        self.share, self.doing, self.stopped = 0.0, "Starting", False
        self._search: Search | None = None

    def step(self, doing: str, share: float) -> None:
        self.doing, self.share = doing, max(self.share, min(share, 1.0))

    def stop(self) -> None:
        self.stopped = True
        if search := self._search:
            search.stop()

    @contextmanager
    def following(self, search: Search) -> Iterator[Search]:
        """A stop reaches this search, and its children."""
        self._search = search
        if self.stopped:
            search.stop()
        try:
            yield search
        finally:
            self._search = None


class Effort:
    """One plant under one scenario, and the time that is left to answer a question about it."""

    def __init__(
        self, instance: Instance, scenario: ScenarioLike, time_limit: float, watch: Watch | None
    ) -> None:
        if not isinstance(instance, Instance):
            raise InputError("The plant must be an Instance. Get one from lfp.read(path).")
        self.instance, self.scenario = instance, as_scenario(scenario)
        self.scenario.check_against(instance)
        self.watch = watch or Watch()
        self._end = time.monotonic() + Settings.from_dict({"time_limit": time_limit}).time_limit

    @property
    def left(self) -> float:
        return 0.0 if self.watch.stopped else max(0.0, self._end - time.monotonic())

    def solve(
        self,
        scenario: Scenario,
        share: float = 1.0,
        *,
        start: Rows | None = None,
        gap: float = 0.0,
        explain: bool = False,
    ) -> Result:
        """Solve on a share of the time left. A `start` that breaks a rule is passed over."""
        settings = Settings(time_limit=max(self.left * share, 1e-3), gap=gap)
        earlier = Result("feasible", plan=start) if start else None
        task = Task(self.instance, scenario, settings, earlier=earlier, explain=explain)
        with self.watch.following(task.begin()) as search:
            return task.finish(search)

    def search(self, share: float) -> AbstractContextManager[Search]:
        """Of the scenario, on a share of the time left, for `lfp.explain` to work under."""
        settings = Settings(time_limit=max(self.left * share, 1e-3))
        return self.watch.following(Task(self.instance, self.scenario, settings).begin())

    def base(self, known: Result | None, share: float, explain: bool = False) -> Result:
        """The scenario's own answer."""
        if known:
            return known
        self.watch.step("Solving the plant as it is", 0)
        return self.solve(self.scenario, share, explain=explain)

    def priced(self, scenario: Scenario, plan: Rows, bound: float | None = None) -> Result:
        """A known plan, checked and priced under a scenario, with no search."""
        earlier = Result("feasible", plan=plan, bound=bound)
        return Task(self.instance, scenario, Settings(), earlier=earlier).begin().result()
