"""The saved version of a plant that an upload follows: its files, and what was set on it since."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice

from lfp import InputError, Instance, io
from lfp.io.decoding.sheet import as_text
from lfp.io.source import File
from store import History, origins
from workbench.dashboard.data import edits

_ROWS = 5000  # that are searched for the plant's ids


def shapes_of(files: Sequence[File]) -> list[str]:
    return [io.Source.of([one]).shape for one in files]


class Earlier:
    """`origin` is None for a plant that a command stored, or a release that kept no files."""

    def __init__(self, history: History, digest: str) -> None:
        self._history = history
        self.plant = history.instance(digest)
        self.origin = origins.of(history, digest)

    @cached_property
    def source(self) -> io.Source:
        assert self.origin
        return io.Source.of(origins.files(self._history, self.origin))

    @cached_property
    def recipe(self) -> io.Recipe:
        return io.Recipe.from_dict(self.origin.recipe if self.origin else {})

    @cached_property
    def edits(self) -> list[edits.Edit]:
        """Without the adopted containers, which carry over by their own rules."""
        read = None
        with suppress(InputError):
            read = self.source.read(self.recipe).plant if self.origin else None
        if not read:
            return edits.never_in_an_export(self.plant)
        adoption = self._history.adoption(self.plant.digest)
        moved = (
            {("items", part, "current_container") for part in adoption.moves} if adoption else ()
        )
        return [edit for edit in edits.between(read, self.plant) if edit.path not in moved]

    def lacks(self, data: bytes) -> bool:
        """Whether this file is new to it."""
        return not self.origin or origins.file_id(data) not in self.origin.ids

    def recipe_for(self, source: io.Source) -> io.Recipe:
        """Cells typed over and rows left out hold for as long as their file stays."""
        kept = {s.name for s in source.sheets() if not self.lacks(source.files[s.file][1])}
        rows, cells = (
            {place: one for place, one in own.items() if place.rpartition("!")[0] in kept}
            for own in (self.recipe.rows, self.recipe.cells)
        )
        return self.recipe.replace(rows=rows, cells=cells)

    def speaks_of_the_same(self, source: io.Source) -> bool:
        """Whether the new files name most of the parts, products or types that they replace. A
        sister plant's files have the same headers."""
        plant = self.plant
        ids = {part.partition(" @ ")[0] for part in plant.part_index} | {*plant.product_index}
        for old, new in zip(self.source.files, source.files, strict=True):
            if old[1] != new[1]:
                was, now = _texts(old), _texts(new)
                named = was & ids or was & {*plant.type_index, *plant.station_index}
                if 2 * len(named & now) < len(named):
                    return False
        return True


def _texts(file: File) -> set[str]:
    rows = (row for sheet in io.Source.of([file]).sheets() for row in islice(sheet.rows, _ROWS))
    return {as_text(cell).strip() for row in rows for cell in row}


def completing(
    history: History, files: Sequence[File], shown: str = ""
) -> tuple[Earlier, io.Source] | None:
    """A plant of several files, with these in place of some of them. The one `shown` goes first."""
    found = [origin for origin in origins.newest(history) if len(origin.ids) > 1]
    wanted = Counter(shapes_of(files)) if found else Counter()
    names = {plant.digest: plant.name for plant in history.plants()}
    for origin in sorted(found, key=lambda origin: names[origin.instance] != shown):
        if wanted <= Counter(origin.shapes):
            earlier = Earlier(history, origin.instance)
            if (source := earlier.source.updated(files)) and earlier.speaks_of_the_same(source):
                return earlier, source
    return None


def last_version(history: History, plant: Instance, shapes: Sequence[str] | None) -> str | None:
    """The digest of the plant's last version. With `shapes`, those of its files, it is enough to
    share most parts with a plant that was read from such files."""
    outline = history.outline(plant)
    alike = {one.digest: history.outline(one.digest) for one in history.alike(outline)}
    same = [digest for digest, other in alike.items() if outline.is_same_plant(other)]
    for origin in origins.newest(history) if alike else ():
        if origin.instance in same or (origin.instance in alike and origin.shapes == shapes):
            return origin.instance
    return next(iter(same), None)
