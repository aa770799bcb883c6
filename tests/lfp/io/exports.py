"""A small plant, and ways to save it as an export would."""

import csv
import io

import openpyxl

from lfp.io import from_bytes

HEAD = ["Part", "Container", "Capacity", "Lead time", "Holding cost", "Fleet", "Trip cost"]
PAIRS = [
    ["A100", "Tote", 30, 0.5, 0.2, 30, 12],
    ["A100", "Cage", 240, 0.5, 0.2, 4, 40],
    ["B200", "Tote", 12, 0.25, 1.5, 30, 12],
    ["C300", "Cage", 100, 1, 0.6, 4, 40],
]
DEMAND = {
    "A100": [90, 120, 30, 200, 10, 60, 150],
    "B200": [48, 36, 12, 60, 24, 0, 72],
    "C300": [15, 70, 35, 20, 55, 40, 25],
}
DAYS = ["Mon", "Tue", "Wed"]


def table(periods=DAYS, **renamed):
    """The header, then a row for each pair. `lead_time="Loop (h)"` renames a column."""
    head = [renamed.get(name.lower().replace(" ", "_"), name) for name in HEAD]
    return [[*head, *periods], *([*row, *DEMAND[row[0]][: len(periods)]] for row in PAIRS)]


def with_column(rows, header, cells, at=None):
    """`cells` are one for each row, or by part or container."""
    if isinstance(cells, dict):
        cells = [next(cells[cell] for cell in row if cell in cells) for row in rows[1:]]
    at = len(rows[0]) if at is None else at
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(rows, [header, *cells], strict=True)]


def changed(rows, header, change):
    c = rows[0].index(header)
    return [rows[0], *([*row[:c], change(row[c]), *row[c + 1 :]] for row in rows[1:])]


def without(rows, *headers):
    kept = [c for c, header in enumerate(rows[0]) if header not in headers]
    return [[row[c] for c in kept] for row in rows]


def long(dates, header="Date", quantity="Quantity"):
    """One row for each part, in its first container, and date."""
    first = {row[0]: row for row in PAIRS[::-1]}
    lines = [[*first[part], d, DEMAND[part][t]] for part in DEMAND for t, d in enumerate(dates)]
    return [[*HEAD, header, quantity], *lines]


def as_csv(rows, delimiter=","):
    csv.writer(stream := io.StringIO(), delimiter=delimiter).writerows(rows)
    return stream.getvalue().encode()


def as_xlsx(sheets, change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    change(book)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def read(content, recipe=None):
    """From rows, from sheets by name, or from bytes."""
    if not isinstance(content, bytes):
        content = as_xlsx(content) if isinstance(content, dict) else as_csv(content)
    return from_bytes(content, "plant.csv", recipe=recipe)


def answered(content, *choices, recipe=None):
    """The reading once each question in turn has had the answer with these words, or this value."""
    reading = read(content, recipe)
    for choice in choices:
        assert reading.questions, f"nothing was asked, where {choice!r} was to be the answer"
        question = reading.questions[0]
        if isinstance(choice, str):
            found = [answer.lines for answer in question.answers if choice in answer.label]
        else:
            found = [
                e.lines(choice) for e in question.prompts if bool(e.each) == (type(choice) is dict)
            ]
        assert found, question
        reading = read(content, reading.recipe.merged(found[0]))
    return reading


def figures(plant):
    """A plant less its names for itself and its periods."""
    periods = [str(t) for t in range(len(plant.periods))]
    return plant.replace(name="Plant", periods=periods, periods_per_year=None)


def plain(periods=3):
    return figures(read(table([f"demand D{t}" for t in range(periods)])).instance)


def demand(reading):
    return {item.id: list(item.demand) for item in reading.instance.items}


def told(reading):
    return " ".join(reading.notes)
