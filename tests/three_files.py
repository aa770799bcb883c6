"""A generated plant, as three of its systems would export it."""

import datetime

_PARTS = {  # pieces in a van and in a truck; the first container is today's
    "Mirror": (2, 2, {"Tote": 10, "Crate": 24}),
    "Hinge": (8, 4, {"Tote": 40, "Crate": 100}),
    "Seat": (2, 3, {"Cage": 8, "Crate": 3}),
    "Step": (0, 2, {"Crate": 12, "Cage": 30}),
    "Rail": (2, 0, {"Crate": 20, "Cage": 48}),
}


def build_plan(week=0, vans=60, products=("Van", "Truck")):
    monday = datetime.date(2027, 3, 1) + datetime.timedelta(7 * week)
    lines = ["Product,Date,Build quantity"]
    for day in range(5):
        for product, built in zip(products, (vans + 4 * day, 30 - 2 * day), strict=True):
            lines.append(f"{product},{monday + datetime.timedelta(day)},{built}")
    return f"build plan {monday}.csv", _bytes(lines)


def bill():
    lines = ["Product,Component,Quantity per"]
    for part, (*pieces, _) in _PARTS.items():
        lines += [f"{p},{part},{n}" for p, n in zip(("Van", "Truck"), pieces, strict=True) if n]
    return "bill.csv", _bytes(lines)


def packaging(**columns):
    """Round trips, trip costs and fleets are missing. `columns` are more, the same for all."""
    head = ["Part,Container,Pieces per container,Current container,Holding cost", *columns]
    lines = [",".join(head)]
    for part, (*_, kinds) in _PARTS.items():
        for kind, capacity in kinds.items():
            cells = part, kind, capacity, next(iter(kinds)), 0.02, *columns.values()
            lines.append(",".join(map(str, cells)))
    return "packaging.csv", _bytes(lines)


def _bytes(lines):
    return "\n".join([*lines, ""]).encode()
