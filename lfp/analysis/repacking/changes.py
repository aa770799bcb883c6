"""Which parts to repack first, and the fewest changes that give a plan."""

from dataclasses import dataclass, replace
from functools import cached_property

from lfp.analysis.effort import Effort, Rows, Watch
from lfp.analysis.objectives import costless, less, total
from lfp.analysis.records import Record
from lfp.analysis.repacking.today import find_today, has_current_containers
from lfp.analysis.yearly import yearly_cost
from lfp.errors import InputError
from lfp.instance import Instance
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike, check
from lfp.validation import Count, Frozen

_ROUND_NUMBERS = [digit * 10**power for power in range(6) for digit in (1, 2, 5)]
_POINTS = 8


class _Count(Frozen):
    count: Count


@dataclass(frozen=True)
class Change(Record):
    """`saving` is this part's own, over the horizon. It is negative where the part makes room."""

    part: str
    name: str | None
    station: str | None
    before: str
    after: str
    saving: float | None
    estimated: bool


@dataclass(frozen=True)
class Changes(Record):
    """The best plan that repacks at most `count` parts, the largest saving first.

    `saving` is against today's containers; where they do not fit, against what they would cost
    if they did. `changes` is empty, and `result` has no plan, if so few changes give none.
    `broken` says which rules today's containers break, and `fewest` that no shorter list works.
    `yearly_saving` is the long run's.
    """

    derived = ("cost",)

    count: int | None
    changes: tuple[Change, ...]
    saving: float | None
    today_holds: bool | None
    proven: bool
    scenario: Scenario
    result: Result
    broken: tuple[str, ...] = ()
    fewest: bool = False
    yearly_saving: float | None = None

    @property
    def cost(self) -> float | None:
        return self.result.cost


def first_changes(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    count: int,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> Changes:
    """The changes of container, at most `count`, that save the most and are a plan as they are."""
    count = _Count.from_dict({"count": count}).count
    effort = Effort(instance, scenario, time_limit, watch)

    def answer() -> Changes:
        repacker = _Repacker(effort)
        effort.watch.step(f"Choosing the best {count:,} changes", 0.2)
        return repacker.allowing(count, 1.0, repacker.today.result.plan, explain=True)

    return effort.thoroughly(answer)


def fewest_changes(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> Changes:
    """None, if today's containers fit. Otherwise the fewest that give a plan, at least cost."""
    effort = Effort(instance, scenario, time_limit, watch)
    return effort.thoroughly(lambda: _Repacker(effort).fewest(1.0))


def change_curve(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    base: Result | None = None,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> tuple[Changes, ...]:
    """The saving against the parts changed: from the fewest that give a plan, to the best plan.

    With no plan at all, its one point says why.
    """
    effort = Effort(instance, scenario, time_limit, watch)
    return effort.thoroughly(lambda: _curve(effort, base))


def _curve(effort: Effort, base: Result | None) -> tuple[Changes, ...]:
    repacker = _Repacker(effort)
    best = effort.base(base, 0.25, explain=True)
    last = repacker.listed(effort.scenario, best)
    if not best.plan:
        return (last,)
    curve = [first] if (first := repacker.fewest(0.25)).result.plan else []
    fewest, most = len(first.changes), len(last.changes)
    counts = [fewest + more for more in _ROUND_NUMBERS if fewest + more < most][-_POINTS:]

    def whole() -> tuple[Changes, ...]:
        return (*(one for one in curve if (one.count or 0) < most), replace(last, count=most))

    for n, count in enumerate(counts):
        effort.report(whole())
        if not effort.goes_on:
            break
        effort.watch.step(f"Choosing the best {count:,} changes", (n + 1) / (len(counts) + 1))
        start = curve[-1].result.plan if curve else None
        if (point := repacker.allowing(count, 1 / (len(counts) - n), start)).result.plan:
            curve.append(point)
    return whole()


class _Repacker:
    """Today's containers with their best deliveries, and other plans as changes to them."""

    def __init__(self, effort: Effort) -> None:
        if not has_current_containers(effort.instance):
            raise InputError(
                "No part has a current_container, so there is nothing to change from. "
                "Give the parts their current containers."
            )
        effort.watch.step("Checking today's containers", 0)
        self.effort, self.today = effort, find_today(effort, 0.2)

    def allowing(
        self, count: int, share: float, start: Rows | None, explain: bool = False
    ) -> Changes:
        given = self.effort.scenario
        if given.max_changes is not None:
            count = min(count, given.max_changes)
        limited = given.replace(max_changes=count)
        return self.listed(limited, self.effort.solve(limited, share, start=start, explain=explain))

    def fewest(self, share: float) -> Changes:
        effort = self.effort
        if self.today.fits:
            return self.listed(self.today.scenario, self.today.result)
        effort.watch.step("Finding the fewest changes that give a plan", 0.2 * share)
        counted = costless(effort.scenario).replace(changeover_cost=1)
        fewest = effort.solve(counted, share / 2, gap=0, free_rent=True)
        if not fewest.plan:
            why = effort.solve(effort.scenario, share, explain=True) if fewest.proven else fewest
            return self.listed(effort.scenario, why)
        assert fewest.breakdown
        # With no change to spare, the cheapest of these plans is slow to prove, and matters less.
        found = self.allowing(round(fewest.breakdown["changeover"]), share / 5, fewest.plan)
        proven = found.proven and fewest.proven
        return replace(found, proven=proven, broken=self.today.broken, fewest=fewest.proven)

    def listed(self, scenario: Scenario, result: Result) -> Changes:
        changes, saving = [], None
        if result.plan and result.cost is not None:
            costs, before = self._part_costs(scenario, result), self._before
            for n, (item, row) in enumerate(
                zip(self.effort.instance.items, result.plan, strict=True)
            ):
                if item.current_container and item.current_container != row.container:
                    saved = total([before[1][n], -costs[n]]) if before else None
                    moved = item.current_container, row.container
                    estimated = item.packaging[row.container].estimated
                    changes.append(
                        Change(item.id, item.name, item.station, *moved, saved, estimated)
                    )
            saving = total([before[0], -result.cost]) if before else None
        changes.sort(key=lambda change: -(change.saving or 0))
        proven = result.proven and self.today.proven
        yearly = less(self.today.yearly, yearly_cost(self.effort.instance, scenario, result))
        found = scenario.max_changes, tuple(changes), saving, self.today.fits, proven
        return Changes(*found, scenario, result, yearly_saving=yearly)

    @cached_property
    def _before(self) -> tuple[float, list[float]] | None:
        """What today's containers cost, in all and for each part."""
        scenario, result = self.today.scenario, self.today.result
        return None if result.cost is None else (result.cost, self._part_costs(scenario, result))

    def _part_costs(self, scenario: Scenario, result: Result) -> list[float]:
        return list(check(self.effort.instance, result.plan or (), scenario).part_costs.tolist())
