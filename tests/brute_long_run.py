"""Every choice of containers for a tiny plant, replayed through a short run in fractions.

It shares the run's drawn demand with the product, and nothing else.
"""

import random
from collections import Counter
from fractions import Fraction
from itertools import product
from math import ceil, floor

import lfp
from lfp.problem import build
from lfp.run import DemandRun
from tests.brute import exact, in_the_loop, random_floor, rentals


def random_long_run(seed):
    (plant, scenario), rng = random_floor(seed), random.Random(seed + 3 * 10**6)
    scenario = {k: v for k, v in scenario.items() if k not in ("trip_policy", "trip_by_period")}
    for kind in plant["containers"]:
        kind["fleet"] = rng.choice([kind["fleet"], rng.randint(3, 12)])
    for item in plant["items"]:
        if rng.random() < 0.4:
            item["demand"] = [round(d) for d in item["demand"]]
            for pack in item["packaging"].values():
                pack["capacity"] = round(pack["capacity"])
        if rng.random() < 0.6:
            item["current_container"] = rng.choice(list(item["packaging"]))
        for pack in item["packaging"].values():
            pack["lead_time"] = rng.choice([pack["lead_time"], pack["lead_time"], 1.4, 3.5])
    if rng.random() < 0.15:
        scenario["closed_periods"] = plant["periods"][:1]
        for item in plant["items"]:
            item["opening_stock"] = 9
    run = {"periods": rng.choice([1, 5, 8, 70]), "seed": seed, "as_today": rng.random() < 0.4}
    run |= rng.choice([{}, {"part_noise": 0.3}, {"part_noise": 0, "plant_noise": 0}])
    return plant, scenario | {"long_run": run}


class World:
    def __init__(self, plant, scenario):
        self.plant, self.s, self.horizon = plant, scenario, len(plant["periods"])
        self.kinds, self.ignored = (
            {k["id"]: k for k in plant["containers"]},
            scenario.get("ignore", []),
        )
        drawn = DemandRun(
            build(lfp.Instance.from_dict(plant), lfp.Scenario.from_dict(scenario))
        ).demand
        rows = [[Fraction(n, 10**drawn.places) for n in row] for row in drawn.units.tolist()]
        self.run = {item["id"]: row for item, row in zip(plant["items"], rows, strict=True)}

    def factor(self, name):
        return exact(self.s.get(f"{name}_factor", 1))

    def at(self, value, t):
        return exact(value[t % self.horizon] if isinstance(value, list) else value)

    def is_closed(self, t):
        return self.plant["periods"][t % self.horizon] in self.s.get("closed_periods", [])

    def stock(self, item, key, otherwise=0):
        return exact(otherwise if key in self.ignored else item.get(key, otherwise))

    def capacity(self, row):
        rule, name, _, t = row
        if rule == "fleet":
            given = self.s.get("fleet", {}).get(name, self.kinds[name]["fleet"])
            return (
                floor(self.at(given, t) * self.factor("fleet"))
                if self.s.get("enforce_fleet", True)
                else None
            )
        if rule == "space":
            given = {one["id"]: one["space"] for one in self.plant["stations"]}
            size = (given | self.s.get("space", {})).get(name)
            return (
                None
                if size is None or "space" in self.ignored
                else exact(size) * self.factor("space")
            )
        return self.at(self.s[rule], t) if rule in self.s else None

    def is_allowed(self, item, k):
        kind, pack = self.kinds[k], item["packaging"][k]
        full = exact(kind["tare"]) + exact(pack["capacity"]) * exact(item["weight"])
        most = self.s.get("max_weight", {}).get(k, kind["max_weight"])
        return (
            self.s.get("pin", {}).get(item["id"], k) == k
            and k not in self.s.get("ban", {}).get(item["id"], [])
            and (most is None or "max_weight" in self.ignored or full <= exact(most))
            and not (pack["estimated"] and "estimated" in self.ignored)
        )

    def replay(self, item, k):
        """What the part takes of each row, and whether it keeps its own rules."""
        kind, q = self.kinds[k], exact(item["packaging"][k]["capacity"])
        lead = exact(item["packaging"][k]["lead_time"]) * self.factor("lead_time")
        given = [exact(d) * self.factor("demand") for d in item["demand"]]
        counts_all = self.s.get("fleet_count", self.plant["fleet_count"]) == "all"
        takes, fine, safety = Counter(), self.is_allowed(item, k), self.stock(item, "safety_stock")
        for which, demand in enumerate([given, self.run[item["id"]]]):
            stock, has_come = self.stock(item, "opening_stock"), False
            for t, d in enumerate(demand):
                ahead = t + 1
                while ahead < len(demand) and self.is_closed(ahead):
                    ahead += 1
                f = (
                    0
                    if self.is_closed(t)
                    else max(0, ceil((sum(demand[t:ahead]) + safety - stock) / q))
                )
                stock, has_come = stock + f * q - d, has_come or f
                fine &= stock >= safety and not (
                    has_come and stock > self.stock(item, "max_stock", 10**9)
                )
                waiting, in_use = stock // q, d > 0 or stock % q > 0
                left = in_the_loop(
                    lambda n, by=demand: by[n if n >= 0 else n % self.horizon], t, lead
                )
                tied_up = (
                    waiting + max(ceil(left / q), in_use) if counts_all else ceil(d * lead / q)
                )
                takes["fleet", k, which, t] = tied_up
                takes["space", item["station"], which, t] = exact(kind["footprint"]) * (
                    waiting + in_use
                )
                takes["max_trips", None, which, t] = f
                takes["max_load", None, which, t] = f * exact(kind["load"])
        takes["max_changes", None, 0, 0] = item.get("current_container", k) != k
        return takes, fine

    def cost(self, item, k):
        q, c = (
            exact(item["packaging"][k]["capacity"]),
            exact(item["holding_cost"]) * self.factor("holding"),
        )
        numbers = [*item["demand"], *(pack["capacity"] for pack in item["packaging"].values())]
        is_whole = all(n == round(n) for n in numbers)
        cost = self.horizon * c * (self.stock(item, "safety_stock") + (q - is_whole) / 2)
        for t, d in enumerate(item["demand"]):
            e = next((n for n in range(self.horizon) if not self.is_closed(t - n)), 0)
            trip = self.at(self.kinds[k]["trip_cost"], t - e) * self.factor("trip")
            cost += exact(d) * self.factor("demand") * (trip / q + c * e)
        return cost + exact(self.s.get("changeover_cost", 0)) * (
            item.get("current_container", k) != k
        )

    def ways(self, item):
        found = {k: self.replay(item, k) for k in item["packaging"]}
        found = {k: takes for k, (takes, fine) in found.items() if fine}
        if not any(item["demand"]) and (current := item.get("current_container")) in found:
            found = {current: found[current]}
        return [(self.cost(item, k), takes) for k, takes in found.items()]

    def over(self, every):
        total = Counter()
        for takes in every:
            total.update(takes)
        rooms = {row: self.capacity(row) for row in total}
        return {row: n - rooms[row] for row, n in total.items() if rooms[row] is not None}


def brute_long_run(plant, scenario):
    """The least cost, and the fewest extra containers; each is None where there is none."""
    world, allowed = World(plant, scenario), {}
    if scenario["long_run"].get("as_today"):
        given = World(plant, {"long_run": scenario["long_run"]})
        known = [i for i in plant["items"] if i.get("current_container") in i["packaging"]]
        allowed = given.over(given.replay(i, i["current_container"])[0] for i in known)
    costs, shortfalls = [], []
    for plan in product(*map(world.ways, plant["items"])):
        over = world.over(takes for _, takes in plan)
        over = {row: n - max(0, allowed.get(row, 0)) for row, n in over.items()}
        if any(n > 0 for row, n in over.items() if row[0] != "fleet"):
            continue
        short = {
            k: max([0, *(n for row, n in over.items() if row[:2] == ("fleet", k))])
            for k in world.kinds
        }
        for spent, left in rentals(short, scenario):
            shortfalls.append(left)
            costs += [] if left else [float(sum(cost for cost, _ in plan) + spent)]
    return min(costs, default=None), min(shortfalls, default=None)
