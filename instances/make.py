"""Writes the files in this folder: `python -m instances.make`. All of the data is generated."""

from pathlib import Path
from typing import Any

import numpy as np

import lfp
from instances.call_offs import call_offs
from lfp.problem import build
from lfp.reduction import Reduction
from lfp.tables.view import View

# Small enough to check by hand; docs/mathematics.md does.
TINY = {
    "name": "Tiny example",
    "periods": ["Mon", "Tue"],
    "containers": [
        {"id": "Box", "fleet": 2, "trip_cost": 5},
        {"id": "Pallet", "fleet": 1, "trip_cost": 8},
    ],
    "items": [
        {
            "id": number,
            "name": name,
            "station": "Door",
            "current_container": today,
            "holding_cost": holding,
            "demand": [20, 20],
            "packaging": {
                "Box": {"capacity": 10, "lead_time": 0.5},
                "Pallet": {"capacity": 40, "lead_time": 0.5},
            },
        }
        for number, name, today, holding in (
            ("001", "Bolt", "Box", 0.1),
            ("002", "Hinge", "Box", 0.3),
            ("003", "Motor", "Pallet", 1),
        )
    ],
}

# A cab trim line. By class: the pieces in a small box, pieces a cab, and a piece's value.
_CLASSES = {"small": (120, (2, 8), 0.06), "medium": (24, (1, 3), 0.5), "large": (6, (1, 2), 2.2)}
_PARTS = {
    "small": "Flange bolt, Hex nut, Trim clip, Cable tie, Grommet, Washer, Blind rivet, Spacer",
    "medium": "Bracket, Hinge, Relay, Switch, Sensor, Seal, Handle, Latch, Hose, Lamp",
    "large": "Wiring harness, Trim panel, Air duct, Motor, Cover, Insulation mat",
}
_STATIONS = (
    "Firewall, Wiring, Pedals, Heater, Dashboard, Steering, Headliner, Windscreen, Left door, "
    "Right door, Seats, Final trim"
)
_TYPES = {"KLT-4315": (1, 0.35, 6.0), "KLT-6429": (4, 0.5, 9.5), "Gitterbox": (20, 0.8, 24.0)}
# Square metres, tugger places, kilograms and euros. The two small types are lifted by hand.
_FLOOR = {
    "KLT-4315": {"footprint": 0.12, "load": 1, "tare": 1.3, "max_weight": 15, "price": 7},
    "KLT-6429": {"footprint": 0.24, "load": 2, "tare": 3, "max_weight": 20, "price": 16},
    "Gitterbox": {"footprint": 1.08, "load": 8, "tare": 70, "max_weight": 1000, "price": 140},
}
_BUILD = {
    "Day cab": np.array([45, 50, 51, 48, 46, 26]),
    "Sleeper cab": np.array([39, 43, 45, 42, 41, 22]),
    "Crew cab": np.array([28, 31, 32, 30, 29, 16]),
}
_CABS = sum(_BUILD.values(), np.zeros(6, int))
# The products that a part goes into, by their share of all cabs.
_TAKEN_BY = {1: list(_BUILD), 0.6: ["Sleeper cab", "Crew cab"], 0.35: ["Sleeper cab"]}


def demo() -> lfp.Instance:
    rng = np.random.default_rng(4)
    stations = _STATIONS.split(", ")
    items: list[dict[str, Any]] = []
    for n in range(191):
        size = str(rng.choice(list(_CLASSES), p=[0.3, 0.45, 0.25]))
        in_a_box, per_cab, value = _CLASSES[size]
        each, share = rng.integers(per_cab[0], per_cab[1] + 1), rng.choice([1, 1, 1, 0.6, 0.35])
        demand = np.rint(_CABS * (each * share) * rng.uniform(0.9, 1.1, len(_CABS))).astype(int)
        # The rest of the demand is for rework and spares, and does not follow the build.
        usage = np.floor(100 * min(demand / sum(_BUILD[name] for name in _TAKEN_BY[share]))) / 100
        box = max(2, round(in_a_box * rng.uniform(0.6, 1.6)))
        packaging = {
            name: {
                "capacity": round(box * volume * rng.uniform(0.85, 1.15)),
                "lead_time": round(trip + 0.02 * (n * len(stations) // 191), 2),
            }
            for name, (volume, trip, _) in _TYPES.items()
        }
        if size != "medium" and rng.random() < 0.4:  # too small for a cage, or too long for a box
            del packaging["Gitterbox" if size == "small" else "KLT-4315"]
        usual = {"small": [0.8, 0.2, 0], "medium": [0.4, 0.5, 0.1], "large": [0, 0.55, 0.45]}
        station = n * len(stations) // 191
        safety = round(demand.mean() * 0.1)
        items.append(
            {
                "id": f"{(station + 1) * 4}{n * 37 % 900 + 100}".zfill(6),
                "name": f"{rng.choice(_PARTS[size].split(', '))}, {stations[station].lower()}",
                "station": f"{(station + 1) * 10:03} {stations[station]}",
                "current_container": str(rng.choice(list(_TYPES), p=usual[size])),
                "holding_cost": round(value * rng.lognormal(0, 0.6), 2) or 0.01,
                "demand": demand.tolist(),
                "usage": dict.fromkeys(_TAKEN_BY[share], float(usage)),
                "packaging": packaging,
                "safety_stock": safety,
                "opening_stock": safety + int(rng.integers(0, box)),
                "max_stock": int(2.5 * demand.max())
                if size == "large" and demand.max() > 99
                else None,
            }
        )
    for item in items:
        item["weight"] = _weight(item, rng.lognormal(1.1, 0.45))
    plant = lfp.Instance.from_dict(
        {
            "name": "Cab trim line (generated demo)",
            "periods": ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat"],
            "fleet_count": "all",
            "currency": "EUR",
            "periods_per_year": 288,
            "containers": [
                {"id": name, "fleet": 0, "trip_cost": [cost] * 5 + [cost * 1.5], **_FLOOR[name]}
                for name, (_, _, cost) in _TYPES.items()
            ],
            "items": items,
            "products": [{"id": name, "build": build.tolist()} for name, build in _BUILD.items()],
        }
    )
    return _fitted(plant)


def _weight(item: dict[str, Any], in_a_small_box: float) -> float:
    """Of one piece, but no more than lets the part travel as it does today."""
    today, packs = item["current_container"], item["packaging"]
    drawn = in_a_small_box * _TYPES["KLT-6429"][0] / packs["KLT-6429"]["capacity"]
    most = (_FLOOR[today]["max_weight"] - _FLOOR[today]["tare"]) / packs[today]["capacity"]
    return float(f"{min(drawn, 0.9 * most):.2g}")


def _fitted(plant: lfp.Instance) -> lfp.Instance:
    """The plant has the containers and the racks that it needs today, and a little to spare."""
    problem = build(plant, lfp.Scenario())
    today = View(problem, Reduction(problem).plan(problem.current))
    fleet = np.ceil(today.report.need.max(axis=1) * 1.02).astype(int).tolist()
    space = today.space.groupby("Station")["Used"].max()
    return plant.replace(
        containers=[kind.replace(fleet=n) for kind, n in zip(plant.containers, fleet, strict=True)],
        stations=[{"id": name, "space": np.ceil(used * 1.1)} for name, used in space.items()],
    )


def template() -> lfp.Instance:
    return lfp.Instance.from_dict(TINY).replace(fleet_count="all")


def main() -> None:
    folder, tiny = Path(__file__).parent, lfp.Instance.from_dict(TINY)
    lfp.write(demo(), folder / "demo.json")
    lfp.write(tiny, folder / "tiny.json")
    (folder / "call-offs.csv").write_bytes(call_offs().encode())
    for name in ("template.csv", "template.xlsx"):
        lfp.write(template(), folder / name)


if __name__ == "__main__":
    main()
