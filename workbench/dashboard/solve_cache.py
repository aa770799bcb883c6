"""The answers that the dashboard already has, so that nothing is solved twice."""

import threading
from collections import OrderedDict
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from lfp import Result, Scenario
from lfp.analysis.repacking.today import Today
from lfp.parallel.workers import Pool
from lfp.settings import Settings
from lfp.solve import Task
from lfp.tables.view import View
from store import History
from store.records import ACTIVE, Filter, Run
from workbench.analyses import today_of
from workbench.jobs import Job

_KEPT_CELLS = 30_000_000  # pairs x periods, over all the answers kept
_KEPT = 300


@dataclass(frozen=True, eq=False)
class Solution:
    """A result at one moment, with what it answers."""

    task: Task
    result: Result
    run: str | None = None  # its id in the history
    final: bool = True  # whether its solve is over

    @cached_property
    def view(self) -> View:
        return View.of(self.task.instance, self.task.scenario, self.result)

    @cached_property
    def today(self) -> Today | None:
        return today_of(self.task.instance, self.task.scenario)

    @property
    def saving(self) -> float | None:
        """Against today's containers, where they are known and fit."""
        return self.today.saving(self.result) if self.today else None

    def named(self, name: str) -> "Solution":
        """A scenario's name is no part of its question, so it is put back for the downloads."""
        return replace(
            self, task=replace(self.task, scenario=self.task.scenario.replace(name=name))
        )


def stored(history: History, run: Run) -> Solution:
    """A run that is over never changes, so a page that runs again does not read it again."""
    read = _read if run.state in ACTIVE else _read_once
    return read(history, run.id, run.instance, run.scenario, run.settings)


def _read(
    history: History, id: str, digest: str, scenario: Scenario, settings: Settings
) -> Solution:
    task = Task(history.instance(digest), scenario, settings)
    answer = Solution(task, result := history.result(id) or Result("no_solution"), id)
    # Runs from before there were warnings get theirs from the plan.
    if result.plan and not result.warnings and (warnings := answer.view.report.warnings):
        return replace(answer, result=replace(result, warnings=warnings))
    return answer


_read_once = lru_cache(maxsize=8)(_read)


@dataclass
class Solving:
    """A task that is being solved, or has been."""

    job: Job | None
    known: Solution | None = None
    askers: set[object] = field(default_factory=set)

    @property
    def done(self) -> bool:
        return self.job is None or self.job.done

    @property
    def answer(self) -> Solution:
        job, known, done = self.job, self.known, self.done  # before the result, which comes first
        if job and (
            known is None
            or known.result is not job.result
            or (known.run, known.final) != (job.id, done)
        ):
            known = self.known = Solution(job.task, job.result, job.id, done)
        assert known
        return known


class SolveCache:
    def __init__(self, pool: Pool) -> None:
        self._pool, self._lock = pool, threading.Lock()
        self._questions: OrderedDict[tuple[object, ...], Solving] = OrderedDict()
        self._latest: dict[object, tuple[object, ...]] = {}

    def ask(
        self, task: Task, asker: object, history: History | None = None, by: str = ""
    ) -> Solving:
        """Start the task, unless it is known. With a `history`, it is one of its runs.

        An asker has one question at a time: its last is stopped, if nobody else is waiting for it.
        """
        near = None if task.near is None else task.near.tobytes()
        scenario = task.scenario.replace(name="")
        key = task.instance.digest, scenario, task.settings, near, history and history.home
        with self._lock:
            if (last := self._latest.get(asker, ())) != key and last in self._questions:
                self._leave(last, asker)
            question = self._questions.get(key)
            if question is None or (question.job and question.job.state == "interrupted"):
                question = self._questions[key] = self._start(task, history, by)
                capacity = self._capacity(task)
                while len(self._questions) > capacity:
                    self._questions.popitem(last=False)
            self._questions.move_to_end(key)
            if not question.done:
                question.askers.add(asker)
                self._latest[asker] = key
            else:
                self._latest.pop(asker, None)
            return question

    def forget(self, runs: set[str]) -> None:
        with self._lock:
            for key in [k for k, one in self._questions.items() if one.answer.run in runs]:
                del self._questions[key]

    @staticmethod
    def _capacity(task: Task) -> int:
        pairs = len(task.instance.arrays.pairs)
        return max(4, min(_KEPT, _KEPT_CELLS // (pairs * len(task.instance.periods))))

    def _leave(self, key: tuple[object, ...], asker: object) -> None:
        question = self._questions[key]
        question.askers.discard(asker)
        if question.job and not question.done and not question.askers and not question.job.lease:
            question.job.stop()
            del self._questions[key]

    def _start(self, task: Task, history: History | None, by: str) -> Solving:
        if history:
            same = Filter(
                instance=task.instance.digest,
                states=("finished",),
                methods=("auto",),
                with_points=False,
            )
            for run in history.runs(same, limit=200):
                if (run.scenario, run.settings) == (
                    task.scenario,
                    task.settings,
                ) and run.cost is not None:
                    return Solving(None, stored(history, run))
        return Solving(Job(task, self._pool, history, started_by=by))
