"""Bad input, reported with its place and its fix."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from typing import Any

SHOWN = 50


@dataclass(frozen=True)
class Fault:
    """One thing to fix. In a table, `cell` is (sheet, row, column), counted from 0."""

    where: str
    message: str
    cell: tuple[str, int, int] | None = None

    def __str__(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message


class InputError(ValueError):
    """The input cannot be used. `faults` holds every problem that was found."""

    def __init__(self, faults: str | Iterable[Fault], source: str = "") -> None:
        self.faults = (Fault("", faults),) if isinstance(faults, str) else tuple(faults)
        self.source = source
        lines = [str(fault) for fault in self.faults[:SHOWN]]
        if len(self.faults) > SHOWN:
            lines.append(f"... and {len(self.faults) - SHOWN:,} more")
        if len(lines) > 1:
            lines.insert(0, f"{len(self.faults):,} problems")
        super().__init__((f"{source}: " if source else "") + "\n  ".join(lines))

    def __reduce__(self) -> tuple[Any, ...]:
        return InputError, (self.faults, self.source)


def quote(value: object) -> str:
    """A user's value, short enough for a message."""
    text = str(value)
    return f"'{text if len(text) <= 60 else text[:57] + '...'}'"


def suggest(word: str, known: Collection[str]) -> str:
    """The sentence that names the nearest known word."""
    folded = {name.casefold(): name for name in islice(known, 2000)}
    nearest = get_close_matches(word.casefold()[:100], folded, n=1, cutoff=0)
    return f"Did you mean {quote(folded[nearest[0]])}?" if nearest else "Remove it."


def listing(words: Iterable[str], most: int = 8) -> str:
    """Words joined by commas, with the rest counted."""
    words = list(words)
    rest = f" and {len(words) - most:,} more" if len(words) > most else ""
    return ", ".join(words[:most]) + rest
