"""Worker processes that report progress and can be stopped, and the queue that hands them out.

A worker is a freshly spawned interpreter on every system. `multiprocessing` would do that too,
but would run the caller's main script again in it, and under Streamlit that is the dashboard.
"""

import math
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from lfp.result import Result
from lfp.solve import Task

GRACE = 1.0  # seconds that a solver gets to notice a stop, or its time limit, before it is killed
NO_MEMORY = 12  # a worker's exit status: it may have none left to send a message with
_NICER = 5  # a third of the share of a process that it competes with
_START = "import sys; sys.path.append(sys.argv[1]); from lfp.parallel.child import main; main()"


class WorkerDied(RuntimeError):
    """The process ended in the middle of a solve."""


class OutOfMemory(WorkerDied):
    """It found no more memory, or was killed in the way that the system kills for it."""

    def __init__(self, what: str = "Memory ran out while solving.") -> None:
        super().__init__(
            f"{what} Close other programs, use a machine with more memory, or split the plant."
        )


def _death(status: int | None) -> WorkerDied:
    if status == NO_MEMORY:
        return OutOfMemory()
    if sys.platform != "win32" and status == -signal.SIGKILL:
        return OutOfMemory("The worker process was killed, most likely because memory ran out.")
    return WorkerDied(
        f"The worker process ended unexpectedly, with status {status}. Is memory short?"
    )


def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


class Worker:
    def __init__(self, gives_way: bool = False) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[2])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
            start_new_session=True,
            creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0) * gives_way,
        )
        if gives_way and sys.platform != "win32":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self.process.pid, os.nice(0) + _NICER)
        self._messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        self._digest = ""
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self.process.poll() is None

    def solve(
        self, task: Task, stop: threading.Event, on_progress: Callable[[Result], object]
    ) -> Result:
        """The result; or the best so far, if the solver overstays and has to be killed."""
        fields = {name: value for name, value in vars(task).items() if name != "instance"}
        self._send((None if task.instance.digest == self._digest else task.instance.text, fields))
        self._digest = task.instance.digest
        latest, deadline, told = task.earlier or Result("no_solution"), math.inf, False
        while time.monotonic() < deadline:
            if stop.is_set() and not told:
                self._send("stop")
                deadline, told = min(deadline, time.monotonic() + GRACE), True
            try:
                kind, content = self._messages.get(timeout=0.05)
            except queue.Empty:
                continue
            if kind == "done":
                return content
            if kind == "error":
                raise content
            unchanged = content.cost is not None and content.plan is None
            latest = replace(content, plan=latest.plan) if unchanged else content
            left = task.settings.time_limit - latest.seconds
            deadline = min(deadline, time.monotonic() + left + GRACE * 0.8)
            on_progress(latest)
        self.close()
        return latest

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            self.process.stdin.close()  # type: ignore[union-attr]

    def _send(self, order: object) -> None:
        assert self.process.stdin
        with suppress(OSError, ValueError):  # a dead worker is reported by the listener
            pickle.dump(order, self.process.stdin)
            self.process.stdin.flush()

    def _listen(self) -> None:
        assert self.process.stdout
        try:
            with self.process.stdout as pipe:
                while True:
                    self._messages.put(pickle.load(pipe))
        except MemoryError:
            self._messages.put(("error", OutOfMemory()))
        except (EOFError, OSError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(GRACE * 10)
            self._messages.put(("error", _death(self.process.poll())))


class Pool:
    """At most `size` workers, handed out in the order of asking and kept warm between solves."""

    def __init__(self, size: int | None = None, gives_way: bool = False) -> None:
        """`gives_way` lowers the workers' priority, so that a server's pages come first."""
        self.size, self._gives_way = size or cores(), gives_way
        self._idle: list[Worker] = []
        self._busy = 0
        self._line: deque[object] = deque()
        self._changed = threading.Condition()

    @contextmanager
    def lease(self, stop: threading.Event) -> Iterator[Worker | None]:
        """Wait for a worker. Gives None if `stop` is set first."""
        with self._changed:
            self._line.append(ticket := object())
            while not stop.is_set() and (self._line[0] is not ticket or self._busy >= self.size):
                self._changed.wait(0.1)
            self._line.remove(ticket)
            self._changed.notify_all()
            worker = None
            if not stop.is_set():
                self._idle = [idle for idle in self._idle if idle.alive]
                worker = self._idle.pop() if self._idle else Worker(self._gives_way)
                self._busy += 1
        try:
            yield worker
        except WorkerDied:
            worker.close()  # type: ignore[union-attr]
            raise
        finally:
            if worker:
                with self._changed:
                    self._busy -= 1
                    self._idle.append(worker)
                    self._changed.notify_all()

    def close(self) -> None:
        with self._changed:
            while self._idle:
                self._idle.pop().close()
