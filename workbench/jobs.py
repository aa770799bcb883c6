"""One solve in the background: its states, its progress, and its record in the history."""

import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from lfp.errors import InputError
from lfp.parallel.workers import GRACE, OutOfMemory, Pool, WorkerDied, cores
from lfp.result import Result
from lfp.solve import Task
from store import History, HistoryError
from store.live import Lease
from store.records import State

MOMENT = 2.0  # seconds that `auto` may take in this process, before it joins the queue
_FIRST_PLAN = 5  # moments that it may take while it has nothing to show
_SAVE_EVERY = 0.5
_quick_lane = threading.Semaphore(cores())


class Background:
    """Work on a thread of its own, which outlives the page that started it."""

    def __init__(self, history: History | None) -> None:
        self.history = history
        self.state: State = "queued"
        self.error: Exception | None = None
        self.warning = ""
        self.lease: Lease | None = None
        self._stop, self._done = threading.Event(), threading.Event()

    @property
    def id(self) -> str | None:
        """In the history, if it is recorded there."""
        return self.lease.id if self.lease and not self.warning else None

    @property
    def done(self) -> bool:
        return self._done.is_set()

    def wait(self, seconds: float | None = None) -> bool:
        return self._done.wait(seconds)

    def stop(self) -> None:
        self._stop.set()

    def _start(self) -> None:
        threading.Thread(target=self._run, daemon=True).start()
        if self.lease:
            threading.Thread(target=self._watch, args=[self.lease], daemon=True).start()

    def _watch(self, lease: Lease) -> None:
        """Any process can ask for a stop, through the history's folder."""
        while not self.wait(0.1):
            if lease.asked_to_stop:
                self.stop()

    def _run(self) -> None:
        try:
            state: State = "finished" if self._work() else "stopped"
        except Exception as error:
            state = "interrupted" if isinstance(error, WorkerDied) else "failed"
            self.error = self._explained(error)
        try:
            if self.history and self.lease:
                with self._recording():
                    self.history.finish(self.lease, state, self._outcome(), str(self.error or ""))
        finally:
            self.state = state
            self._done.set()

    def _explained(self, error: Exception) -> Exception:
        """A plant too large for its machine is refused like one past a limit: "no plan found"
        would be read as news about the plant. Where a plan was found, that is the answer."""
        if isinstance(error, MemoryError):
            error = OutOfMemory()  # a new one, whose traceback holds nothing
        outcome = self._outcome()
        if isinstance(error, OutOfMemory) and not (outcome and outcome.plan):
            return InputError(str(error))
        return error

    @contextmanager
    def _recording(self) -> Iterator[None]:
        """A history that cannot be written costs the user a warning, never the answer."""
        try:
            yield
        except HistoryError as error:
            self.warning = f"Not saved. {error}"

    def _work(self) -> bool:
        """Returns whether it ran to its end."""
        raise NotImplementedError

    def _outcome(self) -> Result | None:
        return None


class Job(Background):
    """`auto` starts at once in this process, so that it never waits behind long runs. Whatever
    needs more than a `moment` goes on from there in a worker."""

    def __init__(
        self, task: Task, pool: Pool, history: History | None, moment: float = MOMENT, **about: Any
    ) -> None:
        super().__init__(history)
        task.check()
        self.task, self._pool, self._moment = task, pool, moment
        self.result = Result("no_solution")
        self._next_save = 0.0
        if (task.settings.method, task.settings.solver) == ("auto", "highs"):
            self.state = "running"
        if history:
            with self._recording():
                self.lease = history.begin_run(task, self.state, **about)
        self._start()

    def _outcome(self) -> Result:
        return self.result

    def _work(self) -> bool:
        task = self.task
        if self.state == "running":
            with _quick_lane:
                if not self._stop.is_set() and self._solve_here():
                    return True
            if self._stop.is_set() or self.result.seconds >= task.settings.time_limit:
                return not self._stop.is_set()
            task = replace(task, earlier=self.result)
            self._enter("queued")
        with self._pool.lease(self._stop) as worker:
            if worker:
                self._enter("running")
                self.result = worker.solve(task, self._stop, self._progress)
        return not self._stop.is_set() or self.result.status == "optimal"

    def _solve_here(self) -> bool:
        """Returns whether the solve ended by itself."""
        search, future = self.task.begin(), Future[Result]()

        def solve() -> None:
            try:
                future.set_result(self.task.finish(search))
            except Exception as error:
                future.set_exception(error)

        threading.Thread(target=solve, daemon=True).start()
        while not wait([future], 0.1).done:
            self._progress(search.result())
            allowed = self._moment * (1 if search.best else _FIRST_PLAN)
            overdue = self.task.settings.time_limit + GRACE / 2
            if self._stop.is_set() or search.seconds > min(allowed, overdue):
                search.stop()
                wait([future], GRACE / 2)
                self.result = search.result()
                return self.result.status == "optimal"
        self.result = future.result()
        return True

    def _progress(self, result: Result) -> None:
        first_plan = result.plan and not self.result.plan
        self.result = result
        if self.lease and (first_plan or time.monotonic() > self._next_save):
            started = time.monotonic()
            self.lease.save(result)
            # A large plan is slow to write: never spend more than a tenth of the time on it.
            self._next_save = started + max(_SAVE_EVERY, 10 * (time.monotonic() - started))

    def _enter(self, state: State) -> None:
        self.state = state
        if self.history and self.lease:
            with self._recording():
                self.history.set_state(self.lease.id, state)
            self.warning = ""  # only the final write decides whether the run is saved
