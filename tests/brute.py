"""Tiny random plants, and a brute force in fractions that shares no code with the product."""

import random
from collections import Counter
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


def random_floor(seed):
    """A plant and a scenario as above, with a mix of the shop floor's rules on top."""
    plant, rng = random_plant(seed), random.Random(seed + 2 * 10**6)
    scenario, stations = random_scenario(plant, seed), ["A", "B"]
    plant["fleet_count"] = rng.choice(["loop", "all", "all"])
    plant["stations"] = [
        {"id": name, "space": rng.choice([None, 1.3, 2.4, 5])} for name in stations
    ]
    for size, kind in enumerate(plant["containers"], 1):
        kind["fleet"] = rng.choice([kind["fleet"], rng.randint(2, 7)])
        kind["footprint"], kind["load"] = rng.choice([0, 0.3, 0.4]) * size, rng.choice([0.7, 1, 2])
        kind["footprint"] = round(kind["footprint"], 1)
        kind["tare"], kind["max_weight"] = 0.1 * 2**size, rng.choice([None, None, 6.5, 9.2])
    for item in plant["items"]:
        item["station"], item["weight"] = (
            rng.choice([*stations, None]),
            rng.choice([0, 0.7, 1, 1.5]),
        )
        for pack in item["packaging"].values():
            pack["estimated"] = rng.random() < 0.2
    ignorable = ["space", "max_weight", "estimated"]
    policies = {
        "fleet_count": rng.choice(["loop", "all"]),
        "space": {rng.choice(stations): rng.choice([0.9, 1.6, 3])},
        "space_factor": rng.choice([0.7, 1.1]),
        "max_weight": {"S": rng.choice([2.3, 4.4])},
        "max_load": rng.choice([2.8, 4, [rng.choice([2.1, 3.4, 6]) for _ in plant["periods"]]]),
        "ignore": [*scenario.get("ignore", []), rng.choice(ignorable)],
        "rent_budget": rng.choice([0, 1.5, 10]),
    }
    return plant, scenario | {key: value for key, value in policies.items() if rng.random() < 0.3}


def exact(number):
    return Fraction(str(number))


def in_the_loop(demand, t, lead):
    """The pieces used in the last `lead` periods, up to the end of period `t`."""
    return sum(demand(t - n) * min(1, lead - n) for n in range(ceil(lead)))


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

    kinds, ignored = {kind["id"]: kind for kind in plant["containers"]}, s.get("ignore", [])
    counts_all = s.get("fleet_count", plant.get("fleet_count")) == "all"
    space = {one["id"]: one.get("space") for one in plant.get("stations", [])} | s.get("space", {})
    limits = {("changes",): s.get("max_changes")}
    for t in horizon:
        for key in ("max_trips", "max_load"):
            limits[key, t] = each(s[key])[t] if key in s else None
        for name, size in space.items():
            is_limited = size is not None and "space" not in ignored
            limits["space", name, t] = exact(size) * factor("space") if is_limited else None
    limits = {row: most for row, most in limits.items() if most is not None}

    def is_allowed(item, k):
        kind, pack = kinds[k], item["packaging"][k]
        full = exact(kind.get("tare", 0)) + exact(pack["capacity"]) * exact(item.get("weight", 0))
        most = s.get("max_weight", {}).get(k, kind.get("max_weight"))
        return (
            s.get("pin", {}).get(item["id"], k) == k
            and k not in s.get("ban", {}).get(item["id"], [])
            and (most is None or "max_weight" in ignored or full <= exact(most))
            and not (pack.get("estimated") and "estimated" in ignored)
        )

    def schedules(item, k):
        """The cost of each valid one, and what it takes from the fleet and from each limit."""
        rules = {key: value for key, value in item.items() if key not in ignored}
        opening, safety = (exact(rules.get(key, 0)) for key in ("opening_stock", "safety_stock"))
        demand, pack = [exact(d) * factor("demand") for d in item["demand"]], item["packaging"][k]
        q, lead = exact(pack["capacity"]), exact(pack["lead_time"]) * factor("lead_time")
        changed = item.get("current_container", k) != k
        for f in product(range(ceil((sum(demand) + safety) / q) + 2), repeat=len(horizon)):
            stock, cost = opening, exact(s.get("changeover_cost", 0)) * changed
            takes = {("changes",): changed}
            for t in horizon:
                stock += q * f[t] - demand[t]
                too_much = any(f[: t + 1]) and stock > exact(rules.get("max_stock", 10**9))
                closed = f[t] and plant["periods"][t] in s.get("closed_periods", [])
                if stock < safety or too_much or closed:
                    break
                cost += trip[k][t] * f[t] + exact(item["holding_cost"]) * factor("holding") * stock
                waiting, in_use = stock // q, demand[t] > 0 or stock % q > 0
                loop = ceil(demand[t] * lead / q)
                laps, rest = divmod(lead, len(demand))
                left = in_the_loop(lambda n: demand[n % len(demand)], t, rest)
                away = ceil((laps * sum(demand) + left) / q)
                takes["fleet", k, t] = waiting + max(away, in_use) if counts_all else loop
                area = exact(kinds[k].get("footprint", 0)) * (waiting + in_use)
                takes["space", item.get("station"), t] = area
                takes["max_trips", t] = f[t]
                takes["max_load", t] = f[t] * exact(kinds[k].get("load", 1))
            else:
                yield cost, {row: n for row, n in takes.items() if row in limits or "fleet" in row}

    def ways(item):
        """One that costs more, and takes no less of anything, never helps."""
        for k in (k for k in item["packaging"] if is_allowed(item, k)):
            kept = []
            for cost, takes in sorted(schedules(item, k), key=lambda way: way[0]):
                if not any(all(other[row] <= n for row, n in takes.items()) for other in kept):
                    kept.append(takes)
                    yield cost, takes

    def plans(every, cost=0, taken=None):
        if not every:
            yield cost, taken
            return
        for more, takes in every[0]:
            total = Counter(taken)
            total.update(takes)
            if all(total[row] <= limits.get(row, total[row]) for row in takes):
                yield from plans(every[1:], cost + more, total)

    costs, shortfalls = [], []
    for cost, taken in plans([list(ways(item)) for item in plant["items"]]):
        short = {
            k: max(0, *(taken["fleet", k, t] - fleet[k][t] for t in horizon))
            for k in (fleet if s.get("enforce_fleet", True) else ())
        }
        for spent, left in rentals(short, s):
            shortfalls.append(left)
            costs += [] if left else [float(cost + spent)]
    return min(costs, default=None), min(shortfalls, default=None)


def rentals(short, scenario):
    """Each way to rent within the budget: what it costs, and the containers still lacking."""
    rent = scenario.get("rent", {})
    for counts in product(*(range(int(short.get(k, 0)) + 1) for k in rent)):
        spent = sum(n * exact(price) for n, price in zip(counts, rent.values(), strict=True))
        if spent <= exact(scenario.get("rent_budget", spent)):
            yield spent, sum(short.values()) - sum(counts)
