"""A long call into a library, made on a thread of its own so that its caller stays in charge."""

import threading
import time
from collections.abc import Callable
from typing import Any

_LOOK_EVERY = 0.05
_PATIENCE = 0.25  # seconds that a call gets to notice a stop, before it is left behind


class Aside:
    """One call. Ctrl-C reaches the caller at once, and a call that overstays is left to end alone.

    Its thread is no daemon, since Python cannot shut down under a library that calls back.
    """

    def __init__(self, should_stop: Callable[[], bool]) -> None:
        self._should_stop = should_stop
        self._in_callback, self._ended = threading.Lock(), threading.Event()
        self._errors: list[BaseException] = []
        self._is_left = False

    @property
    def must_stop(self) -> bool:
        return self._is_left or bool(self._errors)

    def callback(self, function: Callable[..., object]) -> Callable[..., None]:
        """Its errors go to the caller, not through the library. It is mute once the caller left."""

        def call(*arguments: Any) -> None:
            with self._in_callback:
                if not self.must_stop:
                    self._attempt(function, *arguments)

        return call

    def run(self, function: Callable[[], object]) -> bool:
        """Returns whether the call has ended."""

        def work() -> None:
            self._attempt(function)
            self._ended.set()

        try:
            threading.Thread(target=work, daemon=False).start()
            wanted = time.monotonic()
            while not self._ended.wait(_LOOK_EVERY) and time.monotonic() < wanted + _PATIENCE:
                with self._in_callback:
                    if not self._should_stop():
                        wanted = time.monotonic() + _LOOK_EVERY
        finally:
            self._is_left = True
            with self._in_callback:
                pass
        if self._errors:
            raise self._errors[0]
        return self._ended.is_set()

    def wait(self) -> None:
        while not self._ended.wait(_LOOK_EVERY):
            pass

    def _attempt(self, function: Callable[..., object], *arguments: Any) -> None:
        try:
            function(*arguments)
        except BaseException as error:
            self._errors.append(error)
