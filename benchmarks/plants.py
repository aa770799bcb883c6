"""The plants that the benchmarks run on."""

import json
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

import lfp
from benchmarks.rivals import Plain
from lfp.problem import build
from lfp.reduction import Reduction
from lfp.rules.line_side import loop

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT.parent / "shared" / "reference"
DEMO = ROOT / "instances" / "demo.json"
SIZES = {191: (191, 3, 7), 2000: (2000, 6, 20), 20000: (20000, 8, 30)}
FLEETS = {"tight": 0.9, "loose": 1.2}
TRIPS = {"constant": False, "by period": True}
SEEDS = (1, 2, 3)
KINDS = list(product(FLEETS, TRIPS))


def generated(
    parts: int, fleet: str = "tight", trips: str = "constant", seed: int = 1
) -> lfp.Instance:
    return lfp.generate(
        *SIZES[parts], seed, fleet_level=FLEETS[fleet], trips_by_period=TRIPS[trips]
    )


def gap_cases() -> list[dict[str, Any]]:
    path = REFERENCE / "gap.json"
    return json.loads(path.read_text()) if path.exists() else []


def gap_plant(case: dict[str, Any]) -> lfp.Instance:
    """A generalised assignment instance as a one-period plant with the same optimum.

    One delivery leaves `cost` pieces at the line, and ties up `use` containers.
    """

    def packaging(job: int) -> dict[str, Any]:
        sizes = [costs[job] + 1 for costs in case["cost"]]
        return {
            f"A{k}": {"capacity": size, "lead_time": case["use"][k][job] * size}
            for k, size in enumerate(sizes)
        }

    return lfp.Instance.from_dict(
        {
            "name": case["name"],
            "periods": ["1"],
            "containers": [
                {"id": f"A{k}", "fleet": n, "trip_cost": 0} for k, n in enumerate(case["capacity"])
            ],
            "items": [
                {"id": f"J{job}", "holding_cost": 1, "demand": [1], "packaging": packaging(job)}
                for job in range(len(case["cost"][0]))
            ],
        }
    )


def plain(plant: lfp.Instance) -> Plain:
    problem = build(plant, lfp.Scenario())
    cost = Reduction(problem).pair_cost
    pairs = np.flatnonzero(np.isfinite(cost))
    part, kind = problem.pairs.part[pairs], problem.pairs.kind[pairs]
    return Plain(part, kind, cost[pairs], loop(problem)[pairs], problem.owned)
