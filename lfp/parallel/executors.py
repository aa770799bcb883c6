"""One interface for running many solves: on local processes, or on a Dask cluster."""

import threading
import zlib
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any, Protocol

from lfp.errors import InputError, quote
from lfp.instance import Instance, from_text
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
        for _ in range(_ATTEMPTS):
            with suppress(WorkerDied), self._pool.lease(self._stop) as worker:
                if worker is None:
                    return Result("no_solution")
                return worker.solve(task, self._stop, lambda progress: None)
        raise WorkerDied(f"A worker died {_ATTEMPTS} times on one solve. Is memory short?")

    def close(self) -> None:
        self._stop.set()
        self._threads.shutdown()
        if not self._is_shared:
            self._pool.close()


class Cluster:
    """An instance is itself a Dask task: it reaches each worker once, and is made again if the
    workers that hold it are lost. Dask runs a lost worker's solves again."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError('A cluster needs Dask: pip install ".[cluster]"') from None
        try:
            self._client = Client(address, timeout=5, set_as_default=False)
        except (OSError, ValueError, AssertionError):
            raise InputError(
                f"No Dask scheduler answers at {quote(address)}. Start one with `dask scheduler`."
            ) from None
        try:
            self._client.wait_for_workers(1, timeout=20)
        except TimeoutError:
            self._client.close()
            raise InputError("The cluster has no workers. Start some with `dask worker`.") from None
        self._instances: dict[str, Any] = {}
        self._running: set[Any] = set()
        self.slots = 2 * sum(self._client.nthreads().values())  # one solving, one on its way

    def submit(self, task: Task) -> Future[Result]:
        digest = task.instance.digest
        if digest not in self._instances:
            packed = zlib.compress(task.instance.text.encode())
            self._instances[digest] = self._client.submit(_unpack, packed, key=f"plant-{digest}")
        fields = {name: value for name, value in vars(task).items() if name != "instance"}
        remote = self._client.submit(_run, self._instances[digest], _Sealed(fields), pure=False)
        future: Future[Result] = Future()

        def arrived(remote: Any) -> None:
            try:
                future.set_result(remote.result())
            except InputError as error:
                future.set_exception(error)
            except BaseException as error:
                future.set_exception(RuntimeError(f"The cluster failed a solve: {error!r}"))
            self._running.discard(remote)

        self._running.add(remote)
        remote.add_done_callback(arrived)
        return future

    def close(self) -> None:
        self._client.close()


class _Sealed:
    """Keeps Dask from taking a task's fields apart in search of keys."""

    def __init__(self, fields: dict[str, Any]) -> None:
        self.fields = fields


def _unpack(packed: bytes) -> Instance:
    return from_text(zlib.decompress(packed).decode())


def _run(instance: Instance, sealed: _Sealed) -> Result:
    return Task(instance, **sealed.fields).run()
