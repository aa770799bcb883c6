"""Solves on a Dask cluster."""

import pickle
import threading
import time
import zlib
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from importlib import import_module
from typing import Any

from lfp.errors import InputError, quote
from lfp.instance import Instance, from_text
from lfp.result import Result
from lfp.solve import Task

PATIENCE = 20.0  # seconds without any worker, at the start or later, before giving up
_LOOK_EVERY = 0.25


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
        self._version = import_module("lfp").__version__
        self._call = _on_version(self._version)
        self._instances: dict[str, Any] = {}
        self._running: dict[Any, Future[Result]] = {}
        self._closed = threading.Event()
        self._threads = self._count_threads()
        threading.Thread(target=self._watch, daemon=True).start()

    @property
    def slots(self) -> int:
        return max(1, 2 * self._threads)  # one solving, one on its way

    def _count_threads(self) -> int:
        with suppress(Exception):  # a scheduler that is lost has no workers
            return sum(self._client.nthreads().values())
        return 0

    def _watch(self) -> None:
        """Follow the workers as they come and go. Dask itself would wait for one for ever."""
        last_seen = time.monotonic()
        while not self._closed.wait(_LOOK_EVERY):
            self._threads = self._count_threads()
            if self._threads:
                last_seen = time.monotonic()
            elif time.monotonic() > last_seen + PATIENCE:
                error = InputError("The cluster has no workers. Start some with `dask worker`.")
                for remote in list(self._running):
                    if future := self._running.pop(remote, None):
                        future.set_exception(error)

    def submit(self, task: Task) -> Future[Result]:
        digest = task.instance.digest
        if digest not in self._instances:
            packed = zlib.compress(task.instance.text.encode())
            key = f"plant-{self._version}-{digest}"
            self._instances[digest] = self._client.submit(self._call, "_unpack", packed, key=key)
        fields = {name: value for name, value in vars(task).items() if name != "instance"}
        plant, sealed = self._instances[digest], pickle.dumps(fields)
        remote = self._client.submit(self._call, "_solve", plant, sealed, pure=False)
        future = self._running[remote] = Future()
        remote.add_done_callback(self._arrived)
        return future

    def _arrived(self, remote: Any) -> None:
        try:
            outcome = remote.result()
        except InputError as error:
            outcome = error
        except BaseException as error:
            outcome = RuntimeError(f"The cluster failed a solve: {error!r}")
        if future := self._running.pop(remote, None):
            (future.set_result if isinstance(outcome, Result) else future.set_exception)(outcome)

    def close(self) -> None:
        self._closed.set()
        self._client.close()


def _on_version(version: str) -> Callable[..., Any]:
    """Calls a function of this module by its name, on a worker. Another release might give other
    answers, so it is refused. The check travels whole, as a closure: no release need have it."""

    def solve(function: str, *arguments: Any) -> Any:
        if (theirs := import_module("lfp").__version__) != version:
            raise InputError(
                f"The worker at {import_module('distributed').get_worker().address} has lfp "
                f"{theirs}, and this is lfp {version}. Install the same release there, or stop it."
            )
        return getattr(import_module("lfp.parallel.cluster"), function)(*arguments)

    return solve


def _unpack(packed: bytes) -> Instance:
    return from_text(zlib.decompress(packed).decode())


def _solve(instance: Instance, fields: bytes) -> Result:
    """On a worker. When the caller stops or dies, Dask only marks its tasks, and lets them run."""
    from distributed import get_worker

    worker, task = get_worker(), Task(instance, **pickle.loads(fields))
    mine, ended = worker.state.tasks[worker.get_current_task()], threading.Event()
    search = task.begin()

    def watch() -> None:
        while not ended.wait(_LOOK_EVERY):
            if mine.state == "cancelled":
                search.stop()

    threading.Thread(target=watch, daemon=True).start()
    try:
        return task.finish(search)
    finally:
        ended.set()
