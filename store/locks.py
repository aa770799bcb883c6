"""File locks as seen by someone who may read the history's folder, but not write to it."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def shared(path: Path, wait: bool) -> Iterator[bool]:
    """Keeps a `FileLock` on this path from being taken. Gives False if someone holds it."""
    if sys.platform == "win32" or not path.exists():
        yield not path.exists()  # on Windows, the file goes with the lock
        return
    import fcntl

    with path.open("rb") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_SH | (0 if wait else fcntl.LOCK_NB))
            is_free = True
        except BlockingIOError:
            is_free = False
        yield is_free
