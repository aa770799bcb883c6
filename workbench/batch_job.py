"""A sweep or a study in the background, stored as one group. Only this process writes it."""

import hashlib
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from typing import Any

from lfp.analysis.batches.sweep import solve_all
from lfp.parallel.executors import Executor
from lfp.result import Result
from lfp.solve import Task
from store import History
from workbench.jobs import Background

_SAVE_EVERY = 1.0


class Batch(Background):
    """Starting the same tasks again after a stop resumes their group."""

    def __init__(
        self,
        tasks: Sequence[Task],
        executor: Callable[[], Executor],
        history: History | None,
        *,
        kind: str,
        name: str,
        spec: Any,
        started_by: str = "",
    ) -> None:
        super().__init__(history)
        self.tasks, self.spec, self._executor, self._by = tasks, spec, executor, started_by
        self.results: dict[int, Result] = {}
        self._unsaved: list[int] = []
        if history:
            with self._recording():
                self.lease = history.begin_group(kind, name, fingerprint(tasks), spec)
                self.results = history.points(self.lease.id)
        self.resumed, self.state = len(self.results), "running"
        self._start()

    def _work(self) -> bool:
        saved_at = time.monotonic()
        try:
            with closing(self._executor()) as executor:
                for n, result in solve_all(self.tasks, executor, dict(self.results), self._stop):
                    self.results[n] = result
                    self._unsaved.append(n)
                    # Quick points are saved together; one that took long is worth a write.
                    if time.monotonic() - saved_at + result.seconds > _SAVE_EVERY:
                        self._save()
                        saved_at = time.monotonic()
        finally:
            self._save()
        return len(self.results) == len(self.tasks)

    def _save(self) -> None:
        if self.history and self.lease and self._unsaved:
            with self._recording():
                points = [(n, self.tasks[n], self.results[n]) for n in self._unsaved]
                self.history.add_points(self.lease.id, points, self._by)
                self._unsaved, self.warning = [], ""


def fingerprint(tasks: Sequence[Task]) -> str:
    digest = hashlib.sha256()
    for task in tasks:
        digest.update(task.instance.digest.encode())
        digest.update((task.scenario.model_dump_json() + task.settings.model_dump_json()).encode())
    return digest.hexdigest()
