"""A plant's tables while they are edited. They go back through the same reader as a file."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from lfp import InputError, Instance, io
from lfp.errors import Fault, quote
from lfp.io import writing
from lfp.io.decoding.sheet import Sheet
from lfp.io.recipe import Lines
from workbench.dashboard.data import labels

PAGE = 600
_PLANT_KEYS = ("name", "fleet_count", "currency", "periods_per_year", "fleet_assumed")


@dataclass
class Excerpt:
    """Some rows of one table, on screen. The editor lays its edits over the frame that it was
    first given, so that one must not change while it is shown."""

    table: str
    view: object  # what chose these rows
    positions: list[int]
    frame: pd.DataFrame
    edited: pd.DataFrame | None = None


class Draft:
    def __init__(self, plant: Instance) -> None:
        self.plant = plant
        self.settings = {key: getattr(plant, key) for key in _PLANT_KEYS}
        self.headers: dict[str, list[str]] = {}
        self.rows: dict[str, list[list[Any]]] = {}
        for name, (header, *rows) in writing.three_tables(plant).items():
            kept = [c for c, column in enumerate(header) if column not in writing.PLANT_COLUMNS]
            self.headers[name] = [header[c] for c in kept]
            self.rows[name] = [[row[c] for c in kept] for row in rows]
        self._listed = {station.id for station in plant.stations}
        self.rows["Stations"] += (
            [one, ""] for one in plant.station_index if one not in self._listed
        )
        self.window: Excerpt | None = None
        self.windows = 0

    def find(self, table: str, text: str) -> list[int]:
        """The rows whose names hold every word."""
        named = [c for c, name in enumerate(self.headers[table]) if name in writing.TEXT_COLUMNS]
        wanted, rows = text.casefold().split(), self.rows[table]
        if not wanted:
            return list(range(len(rows)))
        lines = (" ".join(str(row[c]) for c in named).casefold() for row in rows)
        return [n for n, line in enumerate(lines) if all(word in line for word in wanted)]

    def open(self, table: str, view: object, positions: list[int]) -> Excerpt:
        header = self.headers[table]
        frame = pd.DataFrame([self.rows[table][n] for n in positions], columns=header)
        for name in header:
            if name == "estimated":
                frame[name] = frame[name].astype(bool)
            elif name in writing.TEXT_COLUMNS:
                frame[name] = frame[name].astype(str)
            else:
                frame[name] = pd.to_numeric(frame[name], errors="coerce").astype(float)
        self.window, self.windows = Excerpt(table, view, positions, frame), self.windows + 1
        return self.window

    def close(self) -> None:
        """Take the window's edits into the table."""
        window, self.window = self.window, None
        if not window or window.edited is None:
            return
        frame = window.edited.astype(object).where(window.edited.notna(), "")
        if "estimated" in frame:
            frame["estimated"] = ["yes" if ticked else "" for ticked in frame["estimated"]]
        edited = dict(zip(frame.index, frame.to_numpy().tolist(), strict=True))
        rows: list[Any] = self.rows[window.table]
        for n, position in enumerate(window.positions):
            rows[position] = edited.pop(n, None)
        self.rows[window.table] = list(filter(None, [*rows, *edited.values()]))

    def instance(self, recipe: Lines | None = None) -> Instance:
        self.close()
        sheets = [Sheet(name, [self.headers[name], *rows]) for name, rows in self.rows.items()]
        header, *rows = sheets[0].rows  # every name is meant as it is typed
        sheets[0] = Sheet(sheets[0].name, [[*header, "verbatim"], *([*r, "yes"] for r in rows)])
        reading = io.from_sheets(sheets, "Plant", recipe)
        if not reading.plant:
            faults = (f for one in reading.questions for f in one.faults or [Fault("", one.text)])
            raise InputError(map(self._in_words, faults))
        stations = [
            s for s in reading.plant.stations if s.id in self._listed or s.space is not None
        ]
        fleets = {kind.id: kind.fleet for kind in self.plant.containers}
        is_typed = any(fleets.get(k.id, k.fleet) != k.fleet for k in reading.plant.containers)
        assumed = self.settings["fleet_assumed"] and not is_typed
        return reading.plant.replace(
            **self.settings | {"fleet_assumed": assumed}, stations=stations
        )

    def _in_words(self, fault: Fault) -> Fault:
        fault = labels.fault(fault)
        if not fault.cell:
            return fault
        table, r, c = fault.cell
        if not r or c >= len(self.headers[table]):
            return Fault(table, fault.message)
        name = self.rows[table][r - 1][0]
        row = quote(name) if name else f"row {r:,}"
        return Fault(f"{table}, {row}, {labels.role(self.headers[table][c])}", fault.message)
