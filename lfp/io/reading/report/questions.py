"""What a reading asks. Every answer is some lines of a recipe."""

import json
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import Any, Literal

from lfp.errors import Fault
from lfp.io.recipe import Lines, merge

_CELLS_NAMED = 5
_LONGEST = 4000  # characters of recipe lines that are still worth printing


class Topic(StrEnum):
    """What a question is about. With a subject, such as a column's name, it is its `Cause`."""

    ENCODING = auto()
    SHEET = auto()
    SHEETS = auto()
    COLUMN = auto()
    MISSING = "no"
    CELLS = auto()
    DAMAGED_IDS = auto()
    NAMES = auto()
    ZEROS = auto()
    BLANK = auto()
    TOTALS = auto()
    CUT_SHORT = auto()
    WIDE_ROWS = auto()
    HIDDEN_ROWS = auto()
    ROWS_BY = auto()
    DECIMAL = auto()
    UNIT = auto()
    MERGED_FIGURES = auto()
    RUNNING_TOTALS = auto()
    PARTS_WITHOUT_DEMAND = auto()
    PERIOD = auto()
    PERIODS = auto()
    PERIOD_NAMES = auto()
    PERIOD_ORDER = auto()
    UNEQUAL_PERIODS = auto()
    DATE_ORDER = auto()
    EMPTY_PERIODS = auto()
    CALENDAR = auto()
    REPEATED_ROWS = auto()
    SHARED_FIGURES = auto()
    DIFFERS = auto()
    VALUES = auto()
    BILL = "bill"
    CURRENCY = auto()
    ALTERNATIVES = auto()


Cause = Topic | tuple[Topic, str]


@dataclass(frozen=True)
class Answer:
    label: str
    lines: Lines
    is_likely: bool = True  # the others follow these: every further column that could be meant


@dataclass(frozen=True)
class Prompt:
    """An answer that the user types. With `each`, it is a figure for each of these containers."""

    label: str
    path: tuple[str, ...]  # where the value goes in the recipe
    kind: Literal["number", "whole", "text", "names"] = "number"
    each: tuple[str, ...] = ()
    default: Any = None
    also: Lines = field(default_factory=dict)

    def lines(self, value: Any) -> Lines:
        for key in reversed(self.path):
            value = {key: value}
        return merge(self.also, value)

    @property
    def example(self) -> Lines:
        blank = ["..."] if self.kind == "names" else "..."
        return self.lines(dict.fromkeys(self.each[:2], blank) if self.each else blank)


@dataclass(frozen=True)
class Question:
    """One cause, however many cells it touches."""

    cause: Cause
    text: str
    answers: tuple[Answer, ...] = ()
    prompts: tuple[Prompt, ...] = ()
    faults: tuple[Fault, ...] = ()

    @property
    def topic(self) -> Topic:
        return self.cause if isinstance(self.cause, Topic) else self.cause[0]

    @property
    def id(self) -> str:
        return " ".join(self.cause) if isinstance(self.cause, tuple) else self.cause

    def as_fault(self, in_full: bool = True) -> Fault:
        """For those who cannot click: the question, its first cells, and the lines to settle it."""
        first, *others = self.faults or [Fault("", self.text)]
        text = [first.message]
        if others or first.message != self.text:
            text += [*map(str, others[: _CELLS_NAMED - 1]), self.text]
        likely = [(one.label, one.lines) for one in self.answers if one.is_likely]
        likely += [(one.label, one.example) for one in self.prompts]
        shown, rest = (
            _listed(likely),
            _listed([(a.label, a.lines) for a in self.answers if not a.is_likely]),
        )
        shown, rest = (shown, rest) if shown else (rest, [])
        if shown:
            text += [
                f"In a recipe (--recipe), {'one of these' if shown[1:] else 'this'} settles it:",
                *shown,
            ]
        if rest:
            later = (
                f"{len(rest):,} less likely answers are listed once the question above is settled."
            )
            text += ["Or, less likely:", *rest] if in_full else [later]
        return Fault(first.where, "\n    ".join(text), first.cell)


def _listed(ways: list[tuple[str, Lines]]) -> list[str]:
    written = ((label, json.dumps(lines, ensure_ascii=False)) for label, lines in ways)
    return [
        f"  {' '.join(label.split())}: {text}" for label, text in written if len(text) <= _LONGEST
    ]
