"""Lengths, widths and heights in metres, and the volumes that follow from them."""

from dataclasses import replace

import numpy as np

from lfp.decimals import Array
from lfp.io import roles, units
from lfp.io.reading.columns.hints import SIZE
from lfp.io.reading.plant import reconcile
from lfp.io.reading.plant.reconcile import Said
from lfp.io.reading.plant.subjects import Subjects, TableRows
from lfp.io.reading.report import Ledger
from lfp.io.reading.tables import Column
from lfp.io.units import SIZES, Unit


def gather(subjects: Subjects, ledger: Ledger) -> dict[str, Array]:
    """Where no unit is named, the largest container is taken to be between 0.2 and 20 metres."""
    sizes = (*roles.SIDES, *roles.PART_SIDES)
    said: dict[str, list[tuple[Said, Array]]] = {role: [] for role in sizes}
    for role, found in said.items():
        for rows, column in reconcile.columns(subjects, role):
            metres = _metres(column, ledger)[rows.row]
            found.append((Said(rows, column, column.values[rows.row]), metres))
    for rows, column in reconcile.columns(subjects, "dimensions"):
        sides, metres = _split(rows, column, ledger)
        for role, values in zip(roles.SIDES, sides, strict=True):
            said[role].append((Said(rows, column, values), metres))
    bare = [one.values[np.isnan(metres)] for found in said.values() for one, metres in found]
    largest = np.fmax.reduce(np.concatenate([*bare, [0]]))
    unit = "mm" if largest >= 300 else "cm" if largest >= 20 else "m"
    if largest:
        ledger.assumed.append(f"Took the sizes to be in {unit}.")
    known = {}
    for role, found in said.items():
        scaled = []
        for one, metres in found:
            values = one.values * np.nan_to_num(metres, nan=SIZES[unit])
            scaled.append(replace(one, values=np.where(one.values > 0, values, np.nan)))
        known[role] = reconcile.gather(role, scaled, subjects, ledger)
    return known


def _size(unit: Unit | None) -> float:
    return SIZES[unit.name] if unit and unit.kind == "length" else np.nan


def _metres(column: Column, ledger: Ledger) -> Array:
    """For each row, the metres in its unit; NaN where none is named."""
    given = ledger.recipe.units.get(str(column.role), ledger.recipe.units.get("length"))
    if given is not None:
        return np.full(
            len(column.cells), _size(units.parse(given)) if isinstance(given, str) else given
        )
    found = np.full(len(column.cells), _size(column.unit))
    for unit, rows in column.units.items():
        found[rows] = _size(unit)
    return found


def _split(rows: TableRows, column: Column, ledger: Ledger) -> tuple[Array, Array]:
    """ "600 x 400 x 280 mm"."""
    sides, metres = np.full((len(column.texts), 3), np.nan), _metres(column, ledger)
    for n, text in enumerate(column.texts):
        if found := SIZE.fullmatch(text):
            sides[n] = [float(side.replace(",", ".")) for side in found.groups()[:3]]
            metres[n] = _size(units.parse(found[4])) if found[4] else metres[n]
    return sides[rows.row].T, metres[rows.row]
