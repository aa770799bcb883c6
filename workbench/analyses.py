"""One analysis in the background, for a page or a command."""

from collections.abc import Callable
from typing import Generic, TypeVar

from lfp.analysis.effort import Watch
from workbench.jobs import Background

Value = TypeVar("Value")


class Analysis(Background, Generic[Value]):
    """`watch` tells how far it has got. Once stopped, it gives the best that it has."""

    def __init__(self, work: Callable[[Watch], Value]) -> None:
        super().__init__(None)
        self.watch, self._analyse, self.state = Watch(), work, "running"
        self._start()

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
