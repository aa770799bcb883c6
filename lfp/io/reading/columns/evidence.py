"""What the names and figures of a wide table say about its run of periods."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from itertools import permutations, product

import numpy as np

from lfp.decimals import Array
from lfp.io.reading.parsing import headers, labels, vocabulary
from lfp.io.reading.report import Answer, Reason
from lfp.io.reading.tables import Column, Table

CYCLIC = {"weekday", "initial", "shift", "hour"}
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_AGAIN = r"(?:[._]\d| \(\d\))"
_SMALL_NUMBER = re.compile(r"(?<!\d)\d\d?(?!\d)")


def label_of(column: Column) -> str:
    return column.meaning.period or column.header or column.key


def kinds_of(column: Column) -> set[str]:
    return set(labels.kinds(label_of(column)))


def is_named_like(column: Column, taken: Sequence[Column]) -> bool:
    """ "26-52" is like "27-01". So is "Apr.1" like "Apr": that is how pandas names a second one."""

    def is_like(one: str, other: str) -> bool:
        is_again = any(
            re.fullmatch(rf"{re.escape(a)}{_AGAIN}", b) for a, b in permutations((one, other))
        )
        return is_again or _SMALL_NUMBER.sub("#", one) == _SMALL_NUMBER.sub("#", other)

    return any(is_like(label_of(column), label_of(other)) for other in taken)


def is_unbroken(found: Sequence[Column]) -> bool:
    return found[-1].index - found[0].index < len(found) + len(found) // 4


def periods_of(table: Table) -> list[Column]:
    return [column for column in table.all("demand") if column.period]


def answers_on(table: Table, found: Sequence[Column], likely: bool = True) -> list[Answer]:
    they, are = ("it", "It is a period") if len(found) == 1 else ("them", "They are periods")
    both = [table.giving(are, found, "demand"), table.giving(f"Leave {they} out", found, "ignore")]
    return both if likely else both[::-1]


def touches(table: Table, found: Sequence[Column], taken: Sequence[Column]) -> bool:
    """Whether these stand inside the run of periods, or next to it."""
    low, high = taken[0].index, taken[-1].index
    between = table.columns[high + 1 : found[0].index] + table.columns[found[-1].index + 1 : low]
    return not any(column.words and column.reason is not Reason.SUMMARY for column in between)


def speaks_of_time(header: str) -> bool:
    words = headers.words(header)
    pieces = [
        piece for piece in re.split(r"[\s()+/&-]+", header) if len(piece) > 2 or piece[1:].isdigit()
    ]
    pieces = [] if headers.is_other_matter(header) else pieces  # "car" is a Turkish Wednesday
    return (
        not vocabulary.STRETCHES.isdisjoint(words)
        or any(map(labels.is_plain, pieces))
        or any(len(word) > 4 and get_close_matches(word, _WEEKDAYS, 1, 0.75) for word in words)
    )


def block_of(found: Sequence[Column]) -> Array:
    return np.nan_to_num(np.array([column.figures for column in found]), posinf=0, neginf=0)


def is_summary(table: Table, column: Column, taken: Sequence[Column]) -> bool:
    """Whether it is the sum, mean, largest or least of the periods, or of those beside it."""
    filled = np.isfinite(column.figures)
    own = column.figures[filled]
    if not own.any():
        return False
    spans, places = [list(taken)], {one.index: one for one in taken}
    for step in (-1, 1):
        run, n = [], column.index + step
        while n in places:
            run.append(places[n])
            n += step
        spans += [run[:size] for size in {len(run), 2, 3, 4, 5, 6, 7} if size <= len(run)]
    for span in (span for span in spans if len(span) > 1):
        block = block_of(span)[:, filled]
        ways = [block.sum(axis=0)]
        if (block != block[0]).any() and (len(own) > 1 or span == spans[0]):
            ways += [block.mean(axis=0), block.max(axis=0), block.min(axis=0)]
        if any(np.allclose(own, way, 1e-4, 0.51 * (way > 10) + 0.006) for way in ways):
            return True
    return False


def looks_like_demand(column: Column, taken: Sequence[Column]) -> bool:
    filled = np.isfinite(column.figures) & (column.figures != 0)
    own, block = column.figures[filled], block_of(taken)[:, filled]
    near = (own >= block.mean(axis=0) / 8) & (own <= 8 * block.max(axis=0, initial=0))
    return bool(near.sum() >= 0.6 * len(own))


def qualified(table: Table) -> list[Column]:
    """ "Part demand" and "Usage per": the words beside the demand's name are no period."""
    named = [c for c in table.open() if c.meaning.period]
    if any(
        labels.is_plain(label_of(c)) and label_of(c).lower() not in vocabulary.QUALIFIERS
        for c in named
    ):
        return []
    named = [c for c in named if c.meaning.role == "demand"]
    found = [c for c in named if vocabulary.QUALIFIERS.issuperset(headers.words(label_of(c)))]
    is_lone = (
        len(named) == 1 and not kinds_of(named[0]) and not named[0].header.startswith("demand ")
    )
    return named if is_lone else found


def product_among(table: Table, rivals: Sequence[Column]) -> tuple[Column, Column, Column] | None:
    """A part's demand is its product's, times the pieces in one: those three columns."""
    factors = [
        c
        for c in table.columns
        if c not in rivals and not c.role and c.is_numeric and (c.figures > 1).any()
    ]
    for (own, other), factor in product(permutations(rivals[:4], 2), factors):
        is_each = factor.says(("per", "pro", "je", "qty", "usage", "veh"))
        if (
            is_each
            and len(set(own.words)) > 1
            and np.allclose(own.figures, other.figures * factor.figures)
        ):
            return own, other, factor
    return None
