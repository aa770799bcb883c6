"""GLPK's terminal hook, and the errors that would be lost inside it.

GLPK keeps its state for each thread, the hook included, so solves need not wait for each other.
"""

import signal
import threading
from collections.abc import Callable
from typing import Any, Self

import swiglpk as glp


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
        self._hook = self.callback(listener)  # GLPK holds no reference to it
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
        glp.glp_term_hook(self._hook)
        return self

    def __exit__(self, *_: object) -> None:
        glp.glp_term_hook(None)
        if callable(self._on_ctrl_c):
            signal.signal(signal.SIGINT, self._on_ctrl_c)
        if self._errors:
            raise self._errors[0]
