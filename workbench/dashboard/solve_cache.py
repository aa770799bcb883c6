"""The answers that the dashboard already has, so that nothing is solved twice."""

import threading
import time
from collections import OrderedDict
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from lfp import Result, Scenario
from lfp.analysis.outlook import long_run_cost, long_run_holds
from lfp.analysis.repacking.today import Today
from lfp.decimals import Array
from lfp.parallel.workers import Pool
from lfp.plan import Plan
from lfp.scenario import LongRun
from lfp.settings import Settings
from lfp.solve import Task
from lfp.tables.view import View
from store import History
from store.records import ACTIVE, Filter, Run
from workbench.analyses import today_of
from workbench.jobs import Job

_KEPT_CELLS = 30_000_000  # pairs x periods, over all the answers kept
_KEPT = 300
_JUST_ASKED = 5.0  # seconds
_CLOSE = 0.001  # the gap from which decisions no longer wait
_LONG_ENOUGH = 10.0  # or the seconds


@dataclass(frozen=True, eq=False)
class Solution:
    """A result at one moment, with what it answers."""

    task: Task
    result: Result
    run: str | None = None  # its id in the history
    final: bool = True  # whether its solve is over

    @property
    def settled(self) -> bool:
        """Whether decisions may build on it. Such a plan stays until its solve is over."""
        result = self.result
        is_close = result.gap is not None and result.gap <= _CLOSE
        return self.final or (bool(result.plan) and (is_close or result.seconds >= _LONG_ENOUGH))

    @cached_property
    def choice(self) -> Array:
        return Plan.from_rows(self.task.instance, self.result.plan or ()).choice

    @cached_property
    def long_run_cost(self) -> float | None:
        """A horizon's mean cost with these containers: the source of every yearly figure."""
        if self.task.scenario.long_run:
            return self.result.cost
        return long_run_cost(self.task.instance, self.task.scenario, self.result)

    @cached_property
    def holds(self) -> float | None:
        """The share of fresh periods in which these containers keep every limit."""
        if measured := self.result.details.get("long_run"):
            return measured["holds"]
        return long_run_holds(self.task.instance, self.task.scenario, self.result)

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


_read_once = lru_cache(maxsize=12)(_read)


@dataclass
class Solving:
    """A task that is being solved, or has been."""

    job: Job | None
    known: Solution | None = None
    askers: set[object] = field(default_factory=set)
    began: float = field(default_factory=time.monotonic)

    @property
    def done(self) -> bool:
        return self.job is None or self.job.done

    @property
    def answer(self) -> Solution:
        job, known, done = self.job, self.known, self.done  # before the result, which comes first
        if job is None or (known and known.settled and not done):
            assert known
            return known
        result, earlier = job.result, job.task.earlier
        if not result.plan and earlier and earlier.cost is not None:
            result = earlier  # a proof that has yet to take up its plan
        if not known or known.result is not result or (known.run, known.final) != (job.id, done):
            known = self.known = Solution(job.task, result, job.id, done)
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
        scenario = task.scenario.replace(name="")
        # The long run stops short of a proof, so every page must get the one answer, whichever
        # containers the first of them started from.
        near = None if task.near is None or scenario.long_run else task.near.tobytes()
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

    def is_awaited(self) -> bool:
        """Whether anyone is waiting for an answer that was only just asked for."""
        with self._lock:
            asked = [self._questions.get(key) for key in self._latest.values()]
        since = time.monotonic() - _JUST_ASKED
        return any(one and not one.done and one.began > since for one in asked)

    def leave(self, asker: object) -> None:
        with self._lock:
            if (last := self._latest.pop(asker, ())) in self._questions:
                self._leave(last, asker)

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
        if not (job := question.job) or question.done or question.askers:
            return
        # A recorded solve runs to its end, unless it is a step in trying out the noise.
        run = job.task.scenario.long_run
        if not job.lease or (run and run.replace(as_today=False) != LongRun()):
            job.stop()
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
