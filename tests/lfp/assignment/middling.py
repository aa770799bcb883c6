"""Seeded plants too large for brute force, under mixes of all the rules, with limits that bind."""

import numpy as np

import lfp
from benchmarks.variations import furnished, sparse
from lfp.tables.view import View


def middling(seed):
    rng = np.random.default_rng(seed)
    parts, periods = int(rng.integers(12, 40)), int(rng.integers(2, 6))
    if seed % 4:
        plant = lfp.generate(parts, 3, periods, seed, fleet_level=1.5, trips_by_period=seed % 2)
        plant = furnished(plant, int(rng.choice([2, 5, parts])))
    else:
        plant = sparse(2 * parts, 30, periods, seed)
    loose = {
        "fleet_count": "all",
        "holding_factor": 0.1,
        "closed_periods": [plant.periods[-1]],
        "changeover_cost": 7,
        "rent": {kind.id: int(rng.integers(5, 200)) for kind in plant.containers[:2]},
    }
    scenario = {key: value for key, value in loose.items() if rng.random() < 0.4}
    unlimited = scenario | {"enforce_fleet": False}
    free = View.of(plant, lfp.Scenario.from_dict(unlimited), lfp.solve(plant, unlimited))
    need, space = free.fleet.groupby("Container")["Tied up"], free.space.groupby("Station")["Used"]
    scenario["fleet"] = {k: int(n * rng.uniform(0.8, 1.2)) + 4 for k, n in need.max().items()}
    tight = {
        "space": {
            name: round(n * rng.uniform(0.85, 1.2), 1) + 1 for name, n in space.max().items()
        },
        "max_trips": int(free.plan.deliveries.sum(axis=0).max() * rng.uniform(0.8, 1)),
        "max_load": int(free.load["Used"].max() * rng.uniform(0.85, 1)),
        "rent_budget": 300,
        "max_changes": parts // 2,
    }
    odds = {"space": 0.8}
    return plant, scenario | {k: v for k, v in tight.items() if rng.random() < odds.get(k, 0.25)}
