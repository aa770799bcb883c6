"""Slow work for a page: on a thread of its own, with progress, a stop, and another try."""

import logging
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import streamlit as st

from lfp import InputError
from workbench.dashboard.elements import plain
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import wait
from workbench.jobs import Background

Value = TypeVar("Value")
_KEPT = 40
_STEADY = 1.0  # seconds between two runs of a page for partial results


@dataclass
class Progress:
    """What the work and its page share. The work should return soon after `stop` is set."""

    stop: threading.Event
    share: float | None = None
    words: str = ""
    found: Any = None  # what the work has so far: a new object whenever there is more

    def report(self, share: float | None = None, words: str = "") -> None:
        self.share, self.words = share, words


class Computation(Background, Generic[Value]):
    def __init__(self, work: Callable[[Progress], Value]) -> None:
        super().__init__(None)
        self.progress, self._compute = Progress(self._stop), work
        self.value: Value | None = None
        self.state = "running"
        self._start()

    def _work(self) -> bool:
        self.value = self._compute(self.progress)
        return not self._stop.is_set()


@dataclass
class Computations:
    """A visit's computations, by name and inputs."""

    known: OrderedDict[tuple[str, Hashable], Computation[Any]] = field(default_factory=OrderedDict)
    subject: Hashable = None  # the plant and the what-if that the visit is at

    def follow(self, subject: Hashable) -> None:
        """Work that is left over from another subject would only slow the answers to this one."""
        if subject != self.subject:
            self.subject = subject
            for key in [key for key, one in self.known.items() if not one.done]:
                self.known.pop(key).stop()

    def find(self, name: str, inputs: Hashable) -> Computation[Any] | None:
        """Work of this name on other inputs is no longer wanted, so it is stopped."""
        for key, other in list(self.known.items()):
            if key[0] == name and key[1] != inputs and not other.done:
                self.known.pop(key).stop()
        if found := self.known.get((name, inputs)):
            self.known.move_to_end((name, inputs))
        return found

    def start(
        self, name: str, inputs: Hashable, work: Callable[[Progress], Value]
    ) -> Computation[Value]:
        started = self.known[name, inputs] = Computation(work)
        while len(self.known) > _KEPT:
            self.known.popitem(last=False)[1].stop()
        return started


def in_background(
    visit: Visit,
    name: str,
    inputs: Hashable,
    work: Callable[[Progress], Value],
    *,
    start: bool = True,
    button: str = "Work it out",
    doing: str = "Solving",
    patience: float = 1.0,
    partial: bool = False,
) -> Value | None:
    """What `work` returns, worked out once for these `inputs`; None until then.

    Without `start`, it waits for a click on `button`. The page waits `patience` seconds for it,
    then goes on, and runs again when it is done. `work` must not call Streamlit. With `partial`,
    the page gets `Progress.found` meanwhile, and runs again whenever there is more.
    """
    computations, slot = visit.state(Computations), st.empty()

    def begin() -> None:
        computations.start(name, inputs, work)

    running = computations.find(name, inputs)
    if running is None and not start:
        slot.button(button, key=f"start {name}", on_click=begin, icon=":material/play_arrow:")
        return None
    if running is None:
        running = computations.start(name, inputs, work)
        wait(running.wait, patience)
    if not running.done:
        found = running.progress.found if partial else None
        with slot.container():
            _watch(running, name, doing, lambda: partial and running.progress.found is not found)
        return found
    if running.state != "finished":
        with slot.container(horizontal=True, vertical_alignment="center"):
            if running.error:
                del computations.known[name, inputs]  # a failure is shown once, and never kept
                st.error(_explain(running.error), icon=":material/error:")
            else:
                st.caption("Stopped before the end.")
            st.button("Try again", key=f"retry {name}", on_click=begin, icon=":material/replay:")
    return running.value


def _explain(error: Exception) -> str:
    if isinstance(error, InputError):
        return plain(error)
    logging.getLogger("lfp").error("Work for a page failed", exc_info=error)
    return "This could not be worked out. The server's log has the details."


def _watch(running: Computation[Any], name: str, doing: str, has_more: Callable[[], bool]) -> None:
    drawn = time.monotonic()

    @st.fragment(run_every=0.5)
    def live() -> None:
        if running.done or (has_more() and time.monotonic() > drawn + _STEADY):
            st.rerun()
        progress = running.progress
        words = "Stopping" if progress.stop.is_set() else plain(progress.words or doing)
        with st.container(horizontal=True, vertical_alignment="center"):
            if progress.share is None:
                st.info(words, icon="spinner")
            else:
                st.progress(min(max(progress.share, 0.0), 1.0), words)
            st.button("Stop", key=f"stop {name}", on_click=running.stop)

    live()
