"""Who is still working on a run, and how far they have got.

The owner of an unfinished run holds a file lock, which the system releases when the owner dies.
That tells a dead run from a slow one at once, with no heartbeat to time out. Progress goes to a
small file beside the lock, so that it never waits for the database.
"""

import json
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout

from lfp.result import Result
from store import locks


class Lease:
    def __init__(self, folder: Path, id: str) -> None:
        name = id if id.isalnum() else id.encode().hex()  # ids from a backup are not ours to trust
        self.id, self._stem = id, folder / name
        self._lock = FileLock(self._stem.with_suffix(".lock"), thread_local=False)

    def acquire(self) -> bool:
        """Take it, unless its owner is alive."""
        self._stem.parent.mkdir(parents=True, exist_ok=True)
        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            return False
        return True

    @property
    def is_held(self) -> bool:
        """Writes nothing."""
        with locks.shared(self._stem.with_suffix(".lock"), wait=False) as is_free:
            return not is_free

    def release(self, keep_progress: bool = False) -> None:
        self._lock.release()
        for suffix in (".lock", ".stop", ".new", *(() if keep_progress else (".json",))):
            with suppress(OSError):
                self._stem.with_suffix(suffix).unlink()

    def save(self, progress: Result) -> None:
        with suppress(OSError):  # the next one may succeed
            self._stem.with_suffix(".new").write_text(json.dumps(progress.to_dict()))
            self._stem.with_suffix(".new").replace(self._stem.with_suffix(".json"))

    def progress(self) -> Result | None:
        try:
            return Result.from_dict(json.loads(self._stem.with_suffix(".json").read_text()))
        except (OSError, ValueError):
            return None

    def ask_to_stop(self) -> None:
        with suppress(OSError):
            self._stem.with_suffix(".stop").touch()

    @property
    def asked_to_stop(self) -> bool:
        return self._stem.with_suffix(".stop").exists()
