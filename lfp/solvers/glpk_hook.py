"""GLPK's terminal hook, and the errors that would be lost inside it.

Some builds have one hook for the whole process, and others one for each thread. So every solve
sets the same hook, and leaves it there: it hands each line to the thread that printed it. Solves
can then take turns, with no lock. GLPK holds the GIL, so they change over only in a callback.
"""

import signal
import threading
from collections.abc import Callable
from typing import Any, Self

import swiglpk as glp

_this_thread = threading.local()


def _hook(line: str) -> None:
    if listener := getattr(_this_thread, "listener", None):
        listener(line)
    else:  # the program's own use of GLPK
        print(line, end="")


class Listening:
    """Sends GLPK's lines to `listener`, in place of stdout.

    An error in a callback would be printed and dropped, and so would Ctrl-C, which Python raises
    wherever it next runs. Both call `stop`, and are raised once GLPK has returned.
    """

    def __init__(
        self,
        listener: Callable[[str], None] = lambda line: None,
        stop: Callable[[], None] = lambda: None,
    ) -> None:
        self._stop, self._errors = stop, list[BaseException]()
        self._listener = self.callback(listener)
        is_main = threading.current_thread() is threading.main_thread()
        self._on_ctrl_c = signal.getsignal(signal.SIGINT) if is_main else None

    @property
    def has_failed(self) -> bool:
        return bool(self._errors)

    def callback(self, function: Callable[..., object]) -> Callable[..., None]:
        def call(*arguments: Any) -> None:
            try:
                function(*arguments)
            except BaseException as error:
                self._errors.append(error)
            if self._errors:
                self._stop()

        return call

    def __enter__(self) -> Self:
        if callable(self._on_ctrl_c):
            signal.signal(signal.SIGINT, self.callback(self._on_ctrl_c))
        self._outer = getattr(_this_thread, "listener", None)
        _this_thread.listener = self._listener
        glp.glp_term_hook(_hook)
        return self

    def __exit__(self, *_: object) -> None:
        _this_thread.listener = self._outer
        if callable(self._on_ctrl_c):
            signal.signal(signal.SIGINT, self._on_ctrl_c)
        if self._errors:
            raise self._errors[0]
