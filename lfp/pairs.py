"""The (part, type) pairs that exist, as one list. A real part can use few of its plant's types."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lfp.decimals import Array


@dataclass(frozen=True, eq=False)
class ByPart:
    """A list in which each part has a run of one or more entries, in the order of the parts."""

    part: Array

    def __len__(self) -> int:
        return len(self.part)

    @cached_property
    def first(self) -> Array:
        """Where each part's run begins."""
        return np.flatnonzero(np.diff(self.part, prepend=-1))

    @cached_property
    def sizes(self) -> Array:
        return np.diff(self.first, append=len(self))

    def of(self, part: int) -> range:
        return range(self.first[part], self.first[part] + self.sizes[part])

    def least(self, values: Array) -> Array:
        return np.minimum.reduceat(values, self.first)

    def most(self, values: Array) -> Array:
        return np.maximum.reduceat(values, self.first)

    def total(self, values: Array) -> Array:
        return np.add.reduceat(values, self.first)

    def argmin(self, values: Array) -> Array:
        """Each part's entry with the least value; of equals, the first."""
        lowest = np.flatnonzero(values <= self.least(values)[self.part])
        return lowest[np.searchsorted(lowest, self.first)]


@dataclass(frozen=True, eq=False)
class Pairs(ByPart):
    """Within a part's run, `kind` rises."""

    kind: Array
    types: int

    @cached_property
    def _keys(self) -> Array:
        return self.part * self.types + self.kind

    def find(self, part: Array | int, kind: Array | int) -> Array:
        """The pair of each part and type, or -1 where there is none."""
        wanted = np.asarray(part) * self.types + kind
        place = np.searchsorted(self._keys, wanted).clip(max=len(self) - 1)
        return np.where((self._keys[place] == wanted) & (np.asarray(kind) >= 0), place, -1)

    def chosen(self, choice: Array) -> Array:
        """The pairs of a type for each part."""
        return self.find(np.arange(len(choice)), choice)

    def table(self, values: Array, missing: float) -> Array:
        """A figure for each pair, laid out by part and type."""
        table = np.full((len(self.first), self.types), missing, dtype=values.dtype)
        table[self.part, self.kind] = values
        return table


def ranks(group: Array) -> Array:
    """How many entries of its own group stand before each."""
    order = np.argsort(group, kind="stable")
    rank = np.empty(len(group), dtype=int)
    rank[order] = np.arange(len(group)) - np.searchsorted(group[order], group[order])
    return rank
