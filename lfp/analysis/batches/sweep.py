"""Many scenarios of one plant, solving only those that no other point has settled."""

import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any

import numpy as np

from lfp.analysis.batches import grid
from lfp.checker import check
from lfp.instance import Instance
from lfp.parallel import executors
from lfp.plan import Plan
from lfp.problem import build, owned_fleet
from lfp.result import Result
from lfp.search import Search
from lfp.settings import Settings
from lfp.solve import ScenarioLike, Task, as_scenario


@dataclass(frozen=True)
class Point:
    values: grid.Values
    result: Result


def sweep(
    instance: Instance,
    vary: Mapping[str, Sequence[Any]],
    scenario: ScenarioLike = None,
    *,
    workers: int | None = None,
    dask: str | None = None,
    **settings: Any,
) -> list[Point]:
    """Solve every combination of the values in `vary`, on all cores or on a Dask cluster."""
    points = grid.points(vary)
    tasks = sweep_tasks(instance, scenario, points, Settings.from_dict(settings))
    with closing(executors.executor(workers, dask)) as executor:
        results = dict(solve_all(tasks, executor))
    return [Point(values, results[n]) for n, values in enumerate(points)]


def sweep_tasks(
    instance: Instance, scenario: ScenarioLike, points: Sequence[grid.Values], settings: Settings
) -> list[Task]:
    base = as_scenario(scenario)
    tasks = [Task(instance, grid.apply(instance, base, v), settings, explain=False) for v in points]
    for task in tasks:
        task.check()
    return tasks


def solve_all(
    tasks: Sequence[Task],
    executor: executors.Executor,
    known: Mapping[int, Result] | None = None,
    stop: threading.Event | None = None,
) -> Iterator[tuple[int, Result]]:
    """Each task's number and result, as they arrive, but for those already `known`."""
    known = known or {}
    ledger = _Ledger(tasks, known)
    for n, result in known.items():
        yield from ledger.settle(n, result)
    for n, result in executors.as_completed(executor, ledger.take, stop or threading.Event()):
        yield n, result
        yield from ledger.settle(n, result)


class _Ledger:
    """Tasks that differ only in their fleet and their limit on changes are one family.

    Within a family, smaller limits leave a subset of the plans. So no plan with larger limits
    means none with smaller, and an optimum of larger limits that fits smaller is optimal there.
    The largest limits go first, to settle the most. The rest follow by bisection, so that a curve
    takes shape early, and the slow points beside the infeasible range are not left till last.
    """

    def __init__(self, tasks: Sequence[Task], known: Mapping[int, Result]) -> None:
        self.tasks, self.families = tasks, dict[object, list[int]]()
        for n, task in enumerate(tasks):
            self.families.setdefault(self._family(task), []).append(n)
        self.limits = {
            family: np.array([self._limits(tasks[n]) for n in members])
            for family, members in self.families.items()
        }
        size = {
            n: float(limits.sum())
            for family, members in self.families.items()
            for n, limits in zip(members, self.limits[family], strict=True)
        }
        largest_first = sorted(size.keys() - known.keys(), key=lambda n: (-size[n], n))
        turn = {n: f"{rank:032b}"[::-1] for rank, n in enumerate(largest_first)}  # bits reversed
        self.waiting = dict.fromkeys(sorted(turn, key=turn.__getitem__, reverse=True))

    @staticmethod
    def _family(task: Task) -> object:
        rest = task.scenario.replace(name="", fleet={}, fleet_factor=1, max_changes=None)
        return task.instance.digest, task.settings, rest

    @staticmethod
    def _limits(task: Task) -> Any:
        most, parts = task.scenario.max_changes, len(task.instance.items)
        fleet = owned_fleet(task.instance, task.scenario) * task.scenario.enforce_fleet
        return np.append(fleet, parts if most is None else min(most, parts))

    def take(self) -> tuple[int, Task] | None:
        if not self.waiting:
            return None
        n, _ = self.waiting.popitem()
        return n, self.tasks[n]

    def settle(self, donor: int, result: Result) -> Iterator[tuple[int, Result]]:
        task = self.tasks[donor]
        family = self._family(task)
        members, limits = self.families[family], self.limits[family]
        if not result.proven or not self.waiting or len(members) == 1:
            return
        own = self._limits(task)
        implied, plan = (limits <= own).all(axis=1), None
        if result.plan:
            problem, plan = (
                build(task.instance, task.scenario),
                Plan.from_rows(task.instance, result.plan),
            )
            report = check(problem, plan)
            used = np.append(report.need, report.replay.changed.sum())
            implied &= (np.minimum(used, own) <= limits).all(axis=1)
        for n in (members[m] for m in np.flatnonzero(implied) if members[m] in self.waiting):
            other = self.tasks[n]
            search = Search(build(other.instance, other.scenario), other.settings)
            search.details["reused"], search.reasons = True, list(result.reasons)
            if plan:
                search.offer(plan)
            search.prove(np.inf if result.bound is None else result.bound)
            if (settled := search.result()).status == result.status:
                del self.waiting[n]
                yield n, settled
