"""A visit's upload, and those that outlive their visit: a reload starts a new one."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from lfp import InputError, io
from lfp.io.source import File
from store import History
from workbench.dashboard.data.upload import Upload

_HOURS = 12
_MOST = 6  # of one user: each holds its files, and their cells


@dataclass(frozen=True)
class _Entry:
    upload: Upload
    user: str
    seen: float


class Shelf:
    """In memory only, so that nothing of a file is on disk before its user has saved it."""

    def __init__(self) -> None:
        self._entries: dict[str, _Entry] = {}
        self._lock = threading.Lock()

    def put(self, upload: Upload, user: str) -> None:
        with self._lock:
            self._entries.pop(upload.id, None)
            self._entries[upload.id] = _Entry(upload, user, time.time())
        self.drop(*self.of(user)[_MOST:])

    def of(self, user: str) -> list[Upload]:
        """The last one first."""
        with self._lock:
            since = time.time() - 3600 * _HOURS
            self._entries = {id: one for id, one in self._entries.items() if one.seen > since}
            return [one.upload for one in reversed(self._entries.values()) if one.user == user]

    def drop(self, *uploads: Upload) -> None:
        with self._lock:
            for upload in uploads:
                self._entries.pop(upload.id, None)

    def forget_the_deleted(self, history: History) -> list[Upload]:
        """Drops and returns those that hold data of a plant which has since been deleted."""
        with self._lock:
            uploads = [one.upload for one in self._entries.values() if one.upload.earlier]
        stored = {plant.digest for plant in history.plants()} if uploads else set()
        gone = [one for one in uploads if one.earlier and one.earlier.plant.digest not in stored]
        self.drop(*gone)
        return gone


SHELF = Shelf()


@dataclass
class Uploads:
    under_review: Upload | None = None
    waiting: list[File] = field(default_factory=list)  # chosen while another was under review
    unreadable: str = ""  # why the last file could not be opened
    count: int = 0  # a new uploader for each choice, so that the same file can be given again

    def receive(self, files: Sequence[File], history: History, shown: str = "") -> None:
        """A file of the same name is a corrected one. Of any other, the user must say."""
        self.count += 1
        if not (upload := self.under_review):
            self.start(files, history, shown)
        elif dict(files).keys() <= dict(upload.source.files).keys():
            newer = [(name, dict(files).get(name, data)) for name, data in upload.source.files]
            self._open(lambda: upload.with_source(io.Source.of(newer), files), files)
        else:
            self.waiting, self.unreadable = list(files), ""

    def start(self, files: Sequence[File], history: History, shown: str = "") -> None:
        self._open(lambda: Upload.of(files, history, shown), files)

    def reopen(self, history: History, digest: str) -> None:
        self._open(lambda: Upload.again(history, digest))

    def add_waiting(self) -> None:
        if upload := self.under_review:
            files = self.waiting
            every = list((dict(upload.source.files) | dict(files)).items())
            self._open(lambda: upload.with_source(io.Source.of(every), files), files)

    def remove(self, n: int) -> None:
        if upload := self.under_review:
            rest = [file for at, file in enumerate(upload.source.files) if at != n]
            self._open(lambda: upload.with_source(io.Source.of(rest)))

    def read_alone(self) -> None:
        """Without the files and answers of the plant that it was taken to belong to."""
        if upload := self.under_review:
            self._open(lambda: Upload(io.Source.of(upload.given), upload.history), upload.given)

    def close(self) -> None:
        if self.under_review:
            SHELF.drop(self.under_review)
        self.under_review, self.waiting, self.unreadable = None, [], ""

    def _open(self, make: Callable[[], Upload], files: Sequence[File] = ()) -> None:
        """What cannot be opened leaves the last upload as it was."""
        try:
            upload = make()
        except InputError as error:
            name = error.source or ", ".join(name for name, _ in files)
            self.waiting, self.unreadable = [], str(InputError(error.faults, name))
        else:
            self.close()
            self.under_review = upload
