"""One analysis in the background, for a page or a command."""

import time
from collections.abc import Callable
from functools import lru_cache
from typing import Generic, TypeVar

from lfp import Instance, Scenario
from lfp.analysis.effort import Watch
from lfp.analysis.repacking.today import Today, todays_plan
from workbench.jobs import Background

Value = TypeVar("Value")
_TODAY_SECONDS = 10.0


def today_of(plant: Instance, scenario: Scenario) -> Today | None:
    """Worked out once, so that a page and its exports agree."""
    return _today(plant, scenario.replace(name="", max_changes=None))


@lru_cache(maxsize=16)
def _today(plant: Instance, scenario: Scenario) -> Today | None:
    return todays_plan(plant, scenario, time_limit=_TODAY_SECONDS)


class Analysis(Background, Generic[Value]):
    """`watch` tells what it is doing. Once stopped, it gives the best that it has."""

    def __init__(self, work: Callable[[Watch], Value], time_limit: float, gap: float = 0.0) -> None:
        super().__init__(None)
        self._began, self._time_limit = time.monotonic(), time_limit
        self.watch, self._analyse, self.state = Watch(gap), work, "running"
        self._start()

    @property
    def share(self) -> float:
        """Of its steps or of its time, whichever is further on: one solve can take it all."""
        spent = (time.monotonic() - self._began) / (self._time_limit or 1)
        return max(self.watch.share, min(spent, 0.99))

    def stop(self) -> None:
        super().stop()
        self.watch.stop()

    def value(self) -> Value:
        """Waits for it, and raises what it raised."""
        self.wait()
        if self.error:
            raise self.error
        return self._value

    def _work(self) -> bool:
        self._value = self._analyse(self.watch)
        return not self.watch.stopped
