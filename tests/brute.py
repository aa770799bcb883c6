"""Tiny random plants, and a brute force in fractions that shares no code with the product."""

import random
from fractions import Fraction
from itertools import product
from math import ceil, floor


def random_plant(seed):
    rng = random.Random(seed)
    periods = [f"T{t}" for t in range(rng.randint(1, 3))]
    types = ["S", "M", "L"][: rng.randint(2, 3)]

    def series(draw):
        return [draw() for _ in periods] if rng.random() < 0.5 else draw()

    def item(n):
        allowed = rng.sample(types, rng.choice([1, 2, 2, len(types), len(types)]))
        record = {
            "id": f"P{n}",
            "holding_cost": rng.choice([0, 0.1, 0.35, 1, 2]),
            "demand": [rng.choice([0, 0.7, 2.1, 3, 4.2, 6]) for _ in periods],
            "packaging": {
                name: {
                    "capacity": rng.choice([2.1, 3, 4.2]) * (1 + types.index(name)),
                    "lead_time": rng.choice([0, 0.5, 0.7, 1, 2]),
                }
                for name in allowed
            },
        }
        optional = {
            "current_container": rng.choice(types),
            "opening_stock": rng.choice([1, 2.1, 9]),
            "safety_stock": rng.choice([0.7, 2]),
            "max_stock": rng.choice([3, 6.3, 12]),
        }
        return record | {key: value for key, value in optional.items() if rng.random() < 0.4}

    return {
        "periods": periods,
        "containers": [
            {
                "id": name,
                "fleet": series(lambda: rng.randint(0, 4)),
                "trip_cost": series(lambda: rng.choice([0, 1, 2.5, 7, 20])),
            }
            for name in types
        ],
        "items": [item(n) for n in range(rng.randint(2, 4))],
    }


def random_scenario(plant, seed):
    rng = random.Random(seed + 10**6)
    types, parts = [c["id"] for c in plant["containers"]], [i["id"] for i in plant["items"]]
    policies = {
        "fleet": {rng.choice(types): rng.randint(0, 5)},
        "fleet_factor": rng.choice([0.5, 0.7, 1.5]),
        "enforce_fleet": rng.random() < 0.6,
        "rent": {name: rng.choice([0, 1.5, 9]) for name in rng.sample(types, rng.randint(1, 2))},
        "demand_factor": rng.choice([0.5, 1.1]),
        "lead_time_factor": rng.choice([0.3, 1.5]),
        "holding_factor": rng.choice([0, 3]),
        "trip_factor": 0.25,
        "trip_policy": rng.choice(["flat", "proportional"]),
        "trip_by_period": False,
        "pin": {rng.choice(parts): rng.choice(types)},
        "ban": {rng.choice(parts): [rng.choice(types)]},
        "max_changes": rng.randint(0, 1),
        "changeover_cost": rng.choice([0.5, 6]),
        "closed_periods": [plant["periods"][-1]],
        "max_trips": rng.choice([3, 4, [rng.randint(2, 6) for _ in plant["periods"]]]),
        "ignore": rng.sample(["opening_stock", "safety_stock", "max_stock"], 2),
    }
    return {key: value for key, value in policies.items() if rng.random() < 0.25}


def exact(number):
    return Fraction(str(number))


def brute_force(plant, scenario):
    """The least cost, and the fewest extra containers; each is None where there is none."""
    s, horizon = scenario, range(len(plant["periods"]))

    def each(value):
        return [exact(v) for v in (value if isinstance(value, list) else [value] * len(horizon))]

    def factor(name):
        return exact(s.get(f"{name}_factor", 1))

    fleet, trip = {}, {}
    for kind in plant["containers"]:
        given = s.get("fleet", {}).get(kind["id"], kind["fleet"])
        fleet[kind["id"]] = [floor(n * factor("fleet")) for n in each(given)]
        trip[kind["id"]] = [cost * factor("trip") for cost in each(kind["trip_cost"])]
    if policy := s.get("trip_policy"):
        mean = [sum(costs[t] for costs in trip.values()) / len(trip) for t in horizon]
        packs = [item["packaging"] for item in plant["items"]]
        sizes = {k: [exact(p[k]["capacity"]) for p in packs if k in p] for k in trip}
        size = {k: sum(found) / len(found) for k, found in sizes.items() if found}
        for k in trip:
            weight = 1 if policy == "flat" else size.get(k, 0) * len(size) / sum(size.values())
            trip[k] = [cost * weight for cost in mean]
    if s.get("trip_by_period") is False:
        trip = {k: [sum(costs) / len(costs)] * len(costs) for k, costs in trip.items()}

    def ways(item):
        """(type, containers tied up, is a change, deliveries, cost) for all that is valid."""
        rules = {key: value for key, value in item.items() if key not in s.get("ignore", [])}
        opening, safety = (exact(rules.get(key, 0)) for key in ("opening_stock", "safety_stock"))
        demand = [exact(d) * factor("demand") for d in item["demand"]]
        for k, pack in item["packaging"].items():
            if s.get("pin", {}).get(item["id"], k) != k or k in s.get("ban", {}).get(
                item["id"], []
            ):
                continue
            q, lead = exact(pack["capacity"]), exact(pack["lead_time"]) * factor("lead_time")
            changed, found = item.get("current_container", k) != k, []
            most = ceil((sum(demand) + safety) / q) + 1
            for f in product(range(most + 1), repeat=len(horizon)):
                stock, cost = opening, exact(s.get("changeover_cost", 0)) * changed
                for t in horizon:
                    stock += q * f[t] - demand[t]
                    too_much = any(f[: t + 1]) and stock > exact(rules.get("max_stock", 10**9))
                    closed = f[t] and plant["periods"][t] in s.get("closed_periods", [])
                    if stock < safety or too_much or closed:
                        break
                    cost += (
                        trip[k][t] * f[t] + exact(item["holding_cost"]) * factor("holding") * stock
                    )
                else:
                    found.append((cost, f))
            kept = []  # one that costs more and delivers no less in any period never helps
            for cost, f in sorted(found)[: None if "max_trips" in s else 1]:
                if not any(all(a <= b for a, b in zip(other, f, strict=True)) for other in kept):
                    kept.append(f)
                    yield k, [ceil(d * lead / q) for d in demand], changed, f, cost

    costs, shortfalls, most_trips = [], [], each(s.get("max_trips", 10**9))
    for plan in product(*(list(ways(item)) for item in plant["items"])):
        if sum(way[2] for way in plan) > s.get("max_changes", 10**9):
            continue
        if any(sum(way[3][t] for way in plan) > most_trips[t] for t in horizon):
            continue
        cost, short = sum(way[4] for way in plan), 0
        for k in fleet if s.get("enforce_fleet", True) else ():
            over = max(0, *(sum(w[1][t] for w in plan if w[0] == k) - fleet[k][t] for t in horizon))
            if k in s.get("rent", {}):
                cost += over * exact(s["rent"][k])
            else:
                short += over
        shortfalls.append(short)
        costs += [] if short else [float(cost)]
    return min(costs, default=None), min(shortfalls, default=None)
