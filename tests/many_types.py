"""A generated plant shaped like a real one: many types, of which a part can use four."""

from functools import cache

import numpy as np

import lfp

_FAMILIES = ("KLT", "SLI--", "Steel cage", "EPP_tray", "Pallet box, folding")
_NAMES = ("Bracket", "Wiring harness", "Door seal", "Trim panel", "Bolt M8", "Air duct")


@cache
def many_types(parts=600, types=150, periods=20, seed=1):
    """Today's containers work, counting all. Every tenth type has little to spare."""
    rng = np.random.default_rng(seed)
    names = [f"{_FAMILIES[k % 5]}-{1000 + 37 * k}" for k in range(types)]
    size = rng.lognormal(0, 0.6, types).round(2)
    popular = 1 / (3 + np.arange(types))
    stations = [f"{10 * (s + 1):03} {_NAMES[s % 6]} cell" for s in range(max(2, parts // 20))]
    need, space, items = np.zeros((types, periods)), np.zeros((len(stations), periods)), []
    for i in range(parts):
        allowed = rng.choice(types, 4, replace=False, p=popular / popular.sum())
        today = allowed[0] = i if i < types else allowed[0]
        usage, station = rng.lognormal(5, 0.8), i % len(stations)
        demand = np.rint(usage * rng.uniform(0.6, 1.4, periods)).clip(min=1)
        capacity = np.ceil(usage / rng.uniform(2, 8) * size)
        need[today] += np.ceil(demand / capacity[today])
        space[station] += size[today]
        packaging = {
            names[k]: {"capacity": int(capacity[k]), "lead_time": 1, "estimated": bool(n == 3)}
            for n, k in enumerate(dict.fromkeys(allowed))
        }
        items.append(
            {
                "id": f"{7700100000 + 913 * i}R",
                "name": _NAMES[i % 6],
                "station": stations[station],
                "current_container": names[today],
                "holding_cost": round(rng.uniform(20, 60) / usage, 3),
                "weight": round(rng.uniform(2, 6) / capacity[today] * size[today], 4),
                "demand": demand.tolist(),
                "packaging": packaging,
            }
        )
    fleet = need.max(axis=1) * np.where(np.arange(types) % 10, 4, 1.1)
    return lfp.Instance.from_dict(
        {
            "name": f"Assembly hall, {types} types (generated)",
            "periods": [str(np.datetime64("2026-03-02") + t) for t in range(periods)],
            "fleet_count": "all",
            "currency": "EUR",
            "periods_per_year": 240,
            "containers": [
                {
                    "id": name,
                    "fleet": int(fleet[k]) + (60 if k % 10 else 0),
                    "trip_cost": round(8 + 6 * size[k], 2),
                    "footprint": size[k],
                    "max_weight": round(7 * size[k], 2),
                    "price": round(40 * size[k]),
                }
                for k, name in enumerate(names)
            ],
            "stations": [
                {"id": name, "space": np.ceil(space[s].max() * (2 if s % 10 else 1.1))}
                for s, name in enumerate(stations)
            ],
            "items": items,
        }
    )
