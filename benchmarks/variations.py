"""Plants with many types, and plants under the shop floor's rules."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import lfp
from benchmarks.plants import REFERENCE
from lfp.problem import build
from lfp.reduction import Reduction
from lfp.tables.view import View

RENAULT = ("C_CA", "C_VO", "X_TA", "C_TR2", "X_RM4", "C_CI2")
# A round trip in days, the spare fleet, and the share of the alternatives that are kept.
VARIATIONS = {"short trip": (1, 0.02, 1.0), "long trip": (3.5, 0.15, 1.0), "fewer": (2, 0.05, 0.6)}


def renault(name: str) -> lfp.Instance:
    return lfp.read(REFERENCE / "renault" / f"{name}.json")


def varied(plant: lfp.Instance, round_trip: float, spare: float, kept: float) -> lfp.Instance:
    rng, data = np.random.default_rng(1), plant.to_dict()
    for item in data["items"]:
        item["packaging"] = {
            name: pack | {"lead_time": round_trip}
            for name, pack in item["packaging"].items()
            if name == item["current_container"] or rng.random() < kept
        }
    return _with_todays_fleet(lfp.Instance.from_dict(data), spare)


def sparse(parts: int, types: int = 300, periods: int = 40, seed: int = 1) -> lfp.Instance:
    """A generated plant shaped like Renault's: a part can use 4 types of about its own size, a
    few types are common, and the fleet is today's peak need and 5 % more."""
    rng = np.random.default_rng(seed)
    volume = np.sort(rng.lognormal(0, 1.2, types))
    common = rng.permutation(1 / (5 + np.arange(types)))
    items = []
    for i, today in enumerate(rng.choice(types, parts, p=common / common.sum())):
        odds = common * np.exp(-8 * np.log(volume / volume[today]) ** 2) + 1e-12
        odds[today] = 0
        allowed = [today, *rng.choice(types, 3, replace=False, p=odds / odds.sum())]
        demand = rng.lognormal(5, 1) * rng.uniform(0.4, 1.6, periods) * (rng.random(periods) < 0.85)
        capacity = np.ceil(100 * volume[allowed] / volume[today]).tolist()
        items.append(
            {
                "id": f"P{i}",
                "current_container": f"C{today}",
                "holding_cost": round(rng.lognormal(-3, 1) * volume[today], 3),
                "demand": np.rint(demand).tolist(),
                "packaging": {
                    f"C{k}": {"capacity": q, "lead_time": 2}
                    for k, q in zip(allowed, capacity, strict=True)
                },
            }
        )
    trips = np.round(6 * volume**0.8, 2).tolist()
    data = {
        "periods": [f"D{t + 1}" for t in range(periods)],
        "containers": [{"id": f"C{k}", "fleet": 0, "trip_cost": b} for k, b in enumerate(trips)],
        "items": items,
    }
    return _with_todays_fleet(lfp.Instance.from_dict(data), 0.05)


def _with_todays_fleet(plant: lfp.Instance, spare: float) -> lfp.Instance:
    problem = build(plant, lfp.Scenario())
    need = View(problem, Reduction(problem).plan(problem.current)).report.need.max(axis=1)
    fleet = zip(plant.containers, np.ceil(need * (1 + spare)).astype(int).tolist(), strict=True)
    return plant.replace(containers=[kind.replace(fleet=n) for kind, n in fleet])


def furnished(plant: lfp.Instance, stations: int) -> lfp.Instance:
    """A generated plant with stations, footprints, loads and weights, and no limit on any."""
    rng, data = np.random.default_rng(1), plant.to_dict()
    for kind, size in zip(data["containers"], np.geomspace(1, 4, plant.shape[1]), strict=True):
        kind |= {"footprint": round(0.3 * size, 1), "load": round(size**1.5 * 2) / 2}
    for n, item in enumerate(data["items"]):
        item["station"] = f"S{n * stations // plant.shape[0]}"
        item["weight"] = round(rng.lognormal(1.5, 0.4) / item["packaging"]["C1"]["capacity"], 4)
    return lfp.Instance.from_dict(data)


def solved(plant: lfp.Instance, scenario: dict[str, Any]) -> View:
    result = lfp.solve(plant, scenario, gap=1e-3, time_limit=120)
    return View.of(plant, lfp.Scenario.from_dict(scenario), result)


def tight_space(view: View, share: float) -> dict[str, float]:
    """For each station, a share of what this plan takes at its fullest."""
    return (view.space.groupby("Station")["Used"].max() * share).round(1).to_dict()


def floor_scenarios(plant: lfp.Instance) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each rule by itself, and then all at once. A limit is 10 % below what the plan would take
    without it; that cut is halved until there is a plan."""
    roomy = {"fleet_factor": 1.5}  # the published fleets leave no room for any other rule
    counted, light = {"fleet_count": "all"}, {"max_weight": {"C2": 25, "C3": 80}}

    def cut(base: dict[str, Any], *keys: str) -> dict[str, Any]:
        free = solved(plant, base)
        for share in 1 - 0.1 / 2 ** np.arange(10):
            limits = {
                "space": tight_space(free, share),
                "max_load": int(share * free.load["Used"].max()),
                "max_trips": int(share * free.plan.deliveries.sum(axis=0).max()),
            }
            scenario = base | {key: limits[key] for key in keys}
            if lfp.solve(plant, scenario, gap=1, time_limit=3).plan:
                return scenario
        raise ValueError(f"{plant.name} has no room for a limit on {keys}")

    yield "count all", roomy | counted
    yield "weight", roomy | light
    for key in ("space", "max_load", "max_trips"):
        yield key.removeprefix("max_"), cut(roomy, key)
    yield "together", cut({"fleet_factor": 2} | counted | light, "space", "max_load", "max_trips")
