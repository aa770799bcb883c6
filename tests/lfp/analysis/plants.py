"""Tiny plants with prices, under mixes of all the rules, and what brute force makes of them."""

import json
import random
from math import floor

import lfp
from tests.brute import brute_force, exact, random_floor

HORIZONS = 10  # in a year


def priced_floor(seed):
    """The first two types have a price. Returns the plant as data and as read, and a scenario."""
    data, scenario = random_floor(seed)
    rng = random.Random(seed)
    for kind in data["containers"][:2]:
        kind["price"] = rng.choice([10, 35, 120])
    data["periods_per_year"] = HORIZONS * len(data["periods"])
    return data, lfp.Instance.from_dict(data), scenario


def without(scenario, *keys):
    return {key: value for key, value in scenario.items() if key not in keys}


def firm(scenario):
    return without(scenario, "rent", "rent_budget", "enforce_fleet")


def least_cost(data, scenario):
    return brute_force(data, scenario)[0]


def with_more(data, scenario, extra):
    fleet, factor = {}, exact(scenario.get("fleet_factor", 1))
    for kind in data["containers"]:
        given = scenario.get("fleet", {}).get(kind["id"], kind["fleet"])
        each = given if isinstance(given, list) else [given] * len(data["periods"])
        fleet[kind["id"]] = [floor(n * factor) + extra.get(kind["id"], 0) for n in each]
    return scenario | {"fleet": fleet, "fleet_factor": 1}


def one_type(demands, fleet, **more):
    """Every part takes ten pieces a box, and ties a box up for one period."""
    return lfp.Instance.from_dict(
        {
            "periods": [f"T{t}" for t in range(len(demands[0]))],
            "containers": [{"id": "Box", "fleet": fleet, "trip_cost": 1, "footprint": 1}],
            "items": [
                {
                    "id": f"P{n}",
                    "station": "Door",
                    "holding_cost": 0.01,
                    "demand": demand,
                    "packaging": {"Box": {"capacity": 10, "lead_time": 1}},
                }
                for n, demand in enumerate(demands)
            ],
            **more,
        }
    )


def as_data(scenario):
    return json.loads(json.dumps(scenario.overrides()))
