"""The clock, the progress and the stop that the solves of one analysis share."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from time import monotonic
from typing import Any, TypeVar

import numpy as np

from lfp.analysis.objectives import costless
from lfp.errors import InputError
from lfp.instance import Instance
from lfp.plan import Plan, PlanRow
from lfp.problem import Problem, build
from lfp.result import Result
from lfp.rules import Rule, in_force
from lfp.scenario import Scenario
from lfp.search import Search
from lfp.settings import Settings
from lfp.solve import ScenarioLike, Task, as_scenario
from lfp.sourcing import Supplier
from lfp.validation import FrozenDict

Found = TypeVar("Found")
Rows = tuple[PlanRow, ...]
ROUGH = 1e-3  # the gap at which a solve stops when it only steers a search
_USED_UP = 0.5  # of its time: a solve that gives up sooner would do no better with more


@dataclass(frozen=True)
class Offer:
    """Containers that a solve may buy, at these prices and within this budget."""

    prices: Mapping[str, float]
    budget: float = math.inf

    def source(self, instance: Instance) -> Supplier:
        prices = [self.prices.get(name, math.inf) for name in instance.type_index]
        return Supplier(np.array(prices, dtype=float), self.budget)


class Watch:
    """Follows an analysis from any thread. A stopped one returns the best that it has.

    `found` is its answer so far, of the type that it will return, or None. With a `gap`, its
    solves for the least cost stop there, and its answer is then not called proven.
    """

    def __init__(self, gap: float = 0.0) -> None:
        self.gap = gap
        self.found: Any = None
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
        self._end = monotonic() + Settings.from_dict({"time_limit": time_limit}).time_limit
        self._known: dict[object, Result] = {}
        self._cut_short: set[object] = set()  # solves of this round that used up their share
        self._resumable: set[object] = set()  # those of the round before
        self._calls = self._calls_before = 0

    @property
    def left(self) -> float:
        return 0.0 if self.watch.stopped else max(0.0, self._end - monotonic())

    @property
    def goes_on(self) -> bool:
        """Whether to take another step: there is time, or an earlier round has taken it."""
        return self.goes_until(0.0)

    def goes_until(self, left: float) -> bool:
        """As `goes_on`, for steps that must leave this much time to those after them."""
        if self.left > left or self._calls < self._calls_before:
            return True
        self._cut_short.add(None)  # if those leave some over, there is more to do
        return False

    def thoroughly(self, answer: Callable[[], Found]) -> Found:
        """Work an answer out in rounds, until no solve is cut short or the time has run out.

        Each solve has only a share of the time. So what the quick ones leave goes to the others,
        in a next round that takes the finished ones from memory.
        """
        while True:
            found = self.watch.found = answer()
            if not (self._cut_short and self.left):
                return found
            self._resumable, self._cut_short = self._cut_short - {None}, set()
            self._calls_before, self._calls = self._calls, 0

    def report(self, so_far: object) -> None:
        """A later round begins again with nothing, so only the first one reports its steps."""
        if not self._calls_before:
            self.watch.found = so_far

    def solve(
        self,
        scenario: Scenario,
        share: float = 1.0,
        *,
        start: Rows | None = None,
        gap: float | None = None,
        explain: bool = False,
        offer: Offer | None = None,
        free_rent: bool = False,
    ) -> Result:
        """Solve on a share of the time left. A `start` that breaks a rule is passed over.

        What the plan buys of an `offer` is in its `details["bought"]`.
        """
        gap = self.watch.gap if gap is None else gap
        known = self._known.get(key := (scenario, gap, explain, offer, free_rent))
        self._calls += 1
        if known and not (key in self._resumable and self.left):
            return known
        if known:
            share = max(share, 1 / len(self._resumable))
            self._resumable.remove(key)
        settings = Settings(time_limit=max(self.left * share, 1e-3), gap=gap)
        earlier = replace(known, seconds=0, trace=()) if known else None
        purchase = offer.source(self.instance) if offer else None
        task = Task(self.instance, scenario, settings, None, earlier, explain, purchase, free_rent)
        with self.watch.following(task.begin()) as search:
            if start:
                search.start_from(Plan.from_rows(self.instance, start))
            result = self._known[key] = task.finish(search)
        is_open = result.gap is None or result.gap > gap
        if not result.proven and is_open and result.seconds > _USED_UP * settings.time_limit:
            self._cut_short.add(key)
        return result

    def any_plan(self, scenario: Scenario, share: float, start: Rows | None = None) -> Result:
        return self.solve(costless(scenario), share, start=start, gap=1, free_rent=True)

    def fewest(
        self,
        scenario: Scenario,
        weights: Mapping[str, float],
        share: float,
        start: Rows | None = None,
        gap: float = 0.0,
    ) -> tuple[dict[str, int], Result]:
        """The containers to add, of these types, whose weights come to the least.

        What the scenario rents comes free, within its budget.
        """
        offer = Offer(FrozenDict(weights))
        found = self.solve(
            costless(scenario), share, start=start, gap=gap, offer=offer, free_rent=True
        )
        return found.details.get("bought", {}), found

    def problem(self, scenario: Scenario | None = None) -> Problem:
        return build(self.instance, scenario or self.scenario)

    def rules(self) -> list[Rule]:
        """Those that restrict this plant under its scenario."""
        problem = self.problem()
        return [rule for rule in in_force(self.scenario) if rule.applies(problem)]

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
