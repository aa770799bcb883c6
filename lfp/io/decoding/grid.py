"""Builds a sheet cell by cell, within the size limits, for the decoders that meet cells singly."""

from collections import defaultdict
from typing import Any

from lfp import limits
from lfp.errors import quote
from lfp.io.decoding import number_formats
from lfp.io.decoding.sheet import Area, Sheet, check_extent


class Budget:
    """The cells of one file, over all its sheets. An empty row costs as much as a cell."""

    def __init__(self) -> None:
        self.spent = 0

    def spend(self, cells: int, sheet: str) -> None:
        self.spent += cells
        if self.spent > limits.TABLE_CELLS:
            check_extent(sheet, 0, 0, self.spent)


class Grid:
    def __init__(self, name: str, budget: Budget, hidden: bool = False) -> None:
        self.name, self.budget, self.hidden = name, budget, hidden
        self.rows: list[list[Any]] = []
        self.hidden_rows: set[int] = set()
        self.hidden_columns: set[int] = set()
        self.merged: list[Area] = []
        self.formats: defaultdict[int, dict[int, str]] = defaultdict(dict)
        self.comments: dict[tuple[int, int], str] = {}
        self.notes: list[str] = []
        budget.spend(100, name)

    def put(self, r: int, c: int, value: Any, code: str = "") -> None:
        """`code` is the cell's number format."""
        if value == "":
            return
        if r >= limits.ROWS or c >= limits.COLUMNS:
            check_extent(self.name, r + 1, c + 1, 0)
        if code and type(value) in (int, float) and number_formats.tells(code):
            if (digits := number_formats.padded(value, code)) is None:
                self.formats[c][r] = code
            else:
                value = digits
        if (lacking := r + 1 - len(self.rows)) > 0:
            self.budget.spend(lacking, self.name)
            self.rows.extend([] for _ in range(lacking))
        row = self.rows[r]
        if (lacking := c + 1 - len(row)) > 0:
            self.budget.spend(lacking, self.name)
            row += [""] * lacking
        row[c] = value

    def hide_rows(self, first: int, count: int = 1) -> None:
        rows = range(first, min(first + count, limits.ROWS))
        self.budget.spend(len(rows), self.name)
        self.hidden_rows.update(rows)

    def hide_columns(self, first: int, count: int = 1) -> None:
        columns = range(first, min(first + count, limits.COLUMNS))
        self.budget.spend(len(columns), self.name)
        self.hidden_columns.update(columns)

    def merge(self, top: int, left: int, height: int, width: int) -> None:
        if height > 0 and width > 0 and height * width > 1:
            self.merged.append(((top, left), (top + height - 1, left + width - 1)))

    def sheet(self) -> Sheet:
        self._fill_merged()
        width = max(map(len, self.rows), default=0)
        return Sheet(
            self.name,
            self.rows,
            hidden=self.hidden,
            hidden_rows=frozenset(r for r in self.hidden_rows if r < len(self.rows)),
            hidden_columns=frozenset(c for c in self.hidden_columns if c < width),
            merged=tuple(self.merged),
            formats=dict(self.formats),
            comments=self.comments,
            notes=tuple(self.notes),
        )

    def _fill_merged(self) -> None:
        for (top, left), (bottom, right) in self.merged:
            if top >= len(self.rows) or left >= len(self.rows[top]):
                continue
            value, right = self.rows[top][left], min(right, limits.COLUMNS - 1)
            code = self.formats.get(left, {}).get(top)
            for r in range(top, min(bottom + 1, len(self.rows))):
                row = self.rows[r]
                self.budget.spend(right + 1 - min(left, len(row)), self.name)
                row += [""] * (left - len(row))
                row[left : right + 1] = [value] * (right + 1 - left)
                for c in range(left, right + 1) if code else ():
                    self.formats[c][r] = str(code)


def unread(name: str) -> Sheet:
    """A hidden sheet that is too large: the visible ones may still hold the plant."""
    return Sheet(
        name, [], hidden=True, notes=(f"Hidden sheet {quote(name)} is too large to read.",)
    )
