"""The inside of a worker process. Messages are pickles on its stdin and stdout."""

import os
import pickle
import queue
import signal
import sys
import threading
from dataclasses import replace
from typing import Any

from lfp.errors import InputError
from lfp.instance import Instance, from_text
from lfp.parallel.workers import NO_MEMORY
from lfp.search import Search
from lfp.solve import Task

_REPORT_EVERY = 0.2


class _Child:
    def __init__(self) -> None:
        self._out = os.fdopen(os.dup(1), "wb")
        os.dup2(2, 1)  # whatever a solver prints must not reach the pipe
        self._sending = threading.Lock()
        self._orders: queue.SimpleQueue[tuple[Any, threading.Event]] = queue.SimpleQueue()

    def serve(self) -> None:
        threading.Thread(target=self._listen, daemon=True).start()
        instance: Instance | None = None
        while True:
            (text, fields), stop = self._orders.get()
            try:
                instance = from_text(text) if text else instance
                self._solve(Task(instance=instance, **fields), stop)  # type: ignore[arg-type]
            except MemoryError:
                os._exit(NO_MEMORY)
            except InputError as error:
                self._send("error", error)
            except Exception as error:
                self._send("error", RuntimeError(f"{type(error).__name__}: {error}"))

    def _listen(self) -> None:
        stop = threading.Event()
        try:
            while True:
                if (order := pickle.load(sys.stdin.buffer)) == "stop":
                    stop.set()
                else:
                    self._orders.put((order, stop := threading.Event()))
        except MemoryError:
            os._exit(NO_MEMORY)
        finally:
            os._exit(0)  # the parent has gone

    def _solve(self, task: Task, stop: threading.Event) -> None:
        search, done = task.begin(), threading.Event()
        reporter = threading.Thread(target=self._report, args=(search, stop, done), daemon=True)
        reporter.start()
        try:
            result = task.finish(search)
        finally:
            done.set()
            reporter.join()
        self._send("done", result)

    def _report(self, search: Search, stop: threading.Event, done: threading.Event) -> None:
        sent = None
        while not done.wait(_REPORT_EVERY):
            if stop.is_set():
                search.stop()
            result = search.result()
            self._send("progress", replace(result, plan=None) if result.plan is sent else result)
            sent = result.plan

    def _send(self, kind: str, content: object) -> None:
        with self._sending:
            try:
                pickle.dump((kind, content), self._out)
                self._out.flush()
            except OSError:
                os._exit(0)


def _on_a_threads_error(failure: threading.ExceptHookArgs) -> None:
    if isinstance(failure.exc_value, MemoryError):
        os._exit(NO_MEMORY)
    threading.__excepthook__(failure)


def main() -> None:
    threading.excepthook = _on_a_threads_error
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to act on
    _Child().serve()
