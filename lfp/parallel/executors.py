"""One interface for running many solves: on local processes, or on a Dask cluster."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Protocol

from lfp.errors import InputError
from lfp.parallel.cluster import Cluster
from lfp.parallel.workers import Pool, WorkerDied
from lfp.result import Result
from lfp.solve import Task

_ATTEMPTS = 3


class Executor(Protocol):
    @property
    def slots(self) -> int:
        """How many solves to keep in flight."""

    def submit(self, task: Task) -> Future[Result]: ...

    def close(self) -> None:
        """Abandon what is still running."""


def executor(workers: int | Pool | None = None, dask: str | None = None) -> Executor:
    if dask and isinstance(workers, int):
        raise InputError("Give a number of local workers or a Dask address, not both.")
    if isinstance(workers, int) and not 1 <= workers <= 1024:
        raise InputError("The number of workers must be from 1 to 1,024.")
    return Cluster(dask) if dask else Local(workers)


def as_completed(
    executor: Executor, next_task: Callable[[], tuple[int, Task] | None], stop: threading.Event
) -> Iterator[tuple[int, Result]]:
    """Ask for a task only when a slot is free, so that earlier results can spare it."""
    running: dict[Future[Result], int] = {}
    while not stop.is_set():
        while len(running) < executor.slots and (numbered := next_task()):
            running[executor.submit(numbered[1])] = numbered[0]
        if not running:
            return
        for future in wait(running, 0.1, FIRST_COMPLETED).done:
            yield running.pop(future), future.result()


class Local:
    def __init__(self, workers: int | Pool | None = None) -> None:
        self._is_shared = isinstance(workers, Pool)
        self._pool = workers if isinstance(workers, Pool) else Pool(workers)
        self.slots = self._pool.size
        self._threads, self._stop = ThreadPoolExecutor(self.slots), threading.Event()

    def submit(self, task: Task) -> Future[Result]:
        return self._threads.submit(self._solve, task)

    def _solve(self, task: Task) -> Result:
        for _ in range(_ATTEMPTS - 1):
            with suppress(WorkerDied):
                return self._attempt(task)
        return self._attempt(task)

    def _attempt(self, task: Task) -> Result:
        with self._pool.lease(self._stop) as worker:
            if worker is None:
                return Result("no_solution")
            return worker.solve(task, self._stop, lambda progress: None)

    def close(self) -> None:
        self._stop.set()
        self._threads.shutdown()
        if not self._is_shared:
            self._pool.close()
