"""The tutorial's raw export, as an ERP might write it. All of it is generated."""

import datetime

import numpy as np

_HEADER = (
    "Material;Description;Supplier;Point of use;Packaging;Pack qty;Box volume (l);Box price;"
    "Holding cost;Currency;Due date;Quantity"
)
# Litres, and euros.
_BOXES = {"Bin S": (10, 14), "Bin M": (22, 26), "Bin L": (48, 45), "Crate": (110, 120)}
_PARTS = ("Bracket", "Hinge", "Latch", "Seal", "Cable", "Handle", "Switch", "Cover", "Rail", "Clip")
_STATIONS = ("Frame", "Glass", "Lock", "Wiring", "Speaker", "Trim")
_DOORS = (440, 480, 500, 470, 410)  # built on each day
_MONDAY = datetime.date(2026, 3, 2)


def call_offs() -> str:
    """A title, a row for each part and day, and a total. Only today's containers are named."""
    rng, rows, total = np.random.default_rng(3), [], 0
    for s, station in enumerate(_STATIONS):
        for p, part in enumerate(_PARTS):
            box = str(rng.choice(list(_BOXES)))
            (litres, price), usage = _BOXES[box], rng.choice([0.5, 1, 1, 2])
            pack = round(litres * rng.uniform(0.6, 1.6) * usage) + 4
            about = (
                f"{40_000 + 1000 * s + 37 * p:08};{part}, {station.lower()};"
                f"Supplier {'ABCD'[p % 4]};{10 * (s + 1):03} {station};{box};{pack};{litres};"
                f"{price};{rng.lognormal(-1.2, 0.9):.3f};EUR"
            )
            for day, doors in enumerate(_DOORS):
                total += (pieces := round(doors * usage * rng.uniform(0.9, 1.1)))
                rows.append(f"{about};{_MONDAY + datetime.timedelta(day)};{pieces}")
    title = "Call-offs of the door line, week 10 (generated)"
    return "\n".join([title, "", _HEADER, *rows, f"Total{';' * 11}{total}", ""])
