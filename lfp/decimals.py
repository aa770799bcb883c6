"""Arrays of exact decimals, for the ceilings and floors that floats get wrong.

A float stands for its shortest decimal form, which is what the user wrote. It is held as an
integer count of 10**-places: in int64 while that cannot overflow, in Python integers beyond.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
_BLOCK = 2**16  # cells that are added up in one go, to stay in the cache


def _largest(units: Array) -> int:
    return int(max(units.max(initial=1), -units.min(initial=0)))


def _wide_enough(units: Array, magnitude: int) -> Array:
    return units.astype(object) if magnitude >= 2**62 else units


def _times(a: Array, b: Array) -> Array:
    return _wide_enough(a, _largest(a) * _largest(b)) * b


def _divides_exactly(a: Array, b: Array) -> bool:
    """Whether a float division, which is much quicker, cannot round onto a whole number."""
    return a.dtype == b.dtype == np.int64 and max(_largest(a), _largest(b)) < 2**52


def add_by(group: Array, values: Array, groups: int) -> Array:
    """Add up the rows of `values` under their groups."""
    width = values.shape[1]
    sums, block = np.zeros(groups * width), max(_BLOCK // max(width, 1), groups)
    for first in range(0, len(group), block):
        slots = group[first : first + block, None] * width + np.arange(width)
        sums += np.bincount(slots.ravel(), values[first : first + block].ravel(), len(sums))
    return sums.reshape(groups, width)


@dataclass(frozen=True, eq=False)
class Decimals:
    units: Array
    places: int = 0

    @classmethod
    def of(cls, values: ArrayLike) -> Decimals:
        if isinstance(values, np.ndarray) and values.ndim and values.dtype.kind in "bi":
            return cls(values.astype(np.int64, copy=False))
        floats = np.atleast_1d(np.asarray(values, dtype=float))
        for places in range(16):
            units = np.rint(floats * 10.0**places if places else floats)
            if max(units.max(initial=0), -units.min(initial=0)) >= 1e15:
                break
            if ((units / 10.0**places if places else units) == floats).all():
                return cls(units.astype(np.int64), places)
        distinct, index = np.unique(floats, return_inverse=True)
        written = [Decimal(repr(value)) for value in distinct.tolist()]
        places = max(0, *(-int(number.as_tuple().exponent) for number in written))
        whole = np.array([int(number.scaleb(places)) for number in written], dtype=object)
        return cls(whole[index].reshape(floats.shape), places)

    @classmethod
    def side_by_side(cls, blocks: Sequence[Decimals]) -> Decimals:
        finest = max(blocks, key=lambda block: block.places)
        return cls(np.hstack([block._aligned(finest)[0] for block in blocks]), finest.places)

    def _aligned(self, other: Decimals) -> tuple[Array, Array]:
        def at_least(number: Decimals, places: int) -> Array:
            if number.places >= places:
                return number.units
            scale = 10 ** (places - number.places)
            return _wide_enough(number.units, _largest(number.units) * scale) * scale

        return at_least(self, other.places), at_least(other, self.places)

    def __getitem__(self, index: Any) -> Decimals:
        return Decimals(self.units[index], self.places)

    def __mul__(self, other: Decimals) -> Decimals:
        return Decimals(_times(self.units, other.units), self.places + other.places)

    def __add__(self, other: Decimals) -> Decimals:
        a, b = self._aligned(other)
        total = _wide_enough(a, _largest(a) + _largest(b)) + b
        return Decimals(total, max(self.places, other.places))

    def __sub__(self, other: Decimals) -> Decimals:
        a, b = self._aligned(other)
        rest = _wide_enough(a, _largest(a) + _largest(b)) - b
        return Decimals(rest, max(self.places, other.places))

    def or_more(self, other: Decimals) -> Decimals:
        """The larger of each two."""
        return Decimals(np.maximum(*self._aligned(other)), max(self.places, other.places))

    def rounded_down(self, places: int) -> Decimals:
        a, b = self._aligned(Decimals(np.ones(1, dtype=np.int64), places))
        return Decimals(a // b, places)

    def is_whole(self) -> Array:
        a, one = self._aligned(Decimals.of(1))
        return np.asarray(a % one == 0, dtype=bool)

    def reshape(self, *shape: int) -> Decimals:
        return Decimals(self.units.reshape(shape), self.places)

    def __lt__(self, other: Decimals) -> Array:
        a, b = self._aligned(other)
        return np.asarray(a < b, dtype=bool)

    def __gt__(self, other: Decimals) -> Array:
        return other < self

    def cumsum(self) -> Decimals:
        """Running totals along the last axis."""
        units = _wide_enough(self.units, _largest(self.units) * self.units.shape[-1])
        return Decimals(units.cumsum(axis=-1), self.places)

    def add_by(self, group: Array, groups: int) -> Decimals:
        """Add up the rows under their groups."""
        if _largest(self.units) * len(group) < 2**53:
            sums = add_by(group, self.units.astype(float), groups).astype(np.int64)
        else:
            sums = np.zeros((groups, self.units.shape[1]), dtype=object)
            np.add.at(sums, group, self.units.astype(object))
        return Decimals(sums, self.places)

    def floor_over(self, divisor: Decimals) -> Array:
        """floor(self / divisor), as whole floats."""
        a, b = self._aligned(divisor)
        if _divides_exactly(a, b):
            return np.floor(quotient := a / b, out=quotient)
        return (a // b).astype(float)

    def ceil_over(self, divisor: Decimals) -> Array:
        """ceil(self / divisor), as whole floats."""
        a, b = self._aligned(divisor)
        if _divides_exactly(a, b):
            return np.add(np.ceil(quotient := a / b, out=quotient), 0.0, out=quotient)  # not -0.0
        quotient = a // -b
        return np.negative(quotient, out=quotient).astype(float)

    def floats(self) -> Array:
        return np.asarray(self.units / 10.0**self.places, dtype=float)
