"""The shop floor's rules, beside the direct model."""

from collections.abc import Iterator
from statistics import median
from typing import Any

import lfp
from benchmarks.direct import direct
from benchmarks.measure import table
from benchmarks.plants import generated
from benchmarks.study import INSTANCES
from benchmarks.variations import floor_scenarios, furnished, solved, tight_space
from lfp.generator import look_alike

GAP, CAP = 0.001, 10.0


def tables() -> Iterator[str]:
    cases: dict[str, list[tuple[lfp.Instance, dict[str, Any]]]] = {}
    for name in INSTANCES:
        plant = furnished(look_alike(name), stations=12)
        for rule, scenario in floor_scenarios(plant):
            cases.setdefault(rule, []).append((plant, scenario))
    rows = [(rule, *_race(some, GAP), *_race(some, 0)) for rule, some in cases.items()]
    yield table(("191x3x7", "to 0.1 %", "times faster", "to a proof", "times faster"), rows)
    heads = ("2,000x6x20", "trips cut to 97 %", "to 85 %", "100 full stations")
    yield table(heads, [_large("loose", "constant"), _large("tight", "by period")])


def _race(cases: list[tuple[lfp.Instance, dict[str, Any]]], gap: float) -> tuple[str, str]:
    ours = [lfp.solve(plant, scenario, gap=gap) for plant, scenario in cases]
    theirs = [direct(plant, scenario, gap, CAP) for plant, scenario in cases]
    for one, other in zip(ours, theirs, strict=True):
        assert one.cost and one.bound and one.cost - one.bound <= max(gap, 1e-6) * one.cost
        assert max(one.bound, other.bound) <= min(one.cost, other.cost) * (1 + 1e-6)
    times, baseline = [one.seconds for one in ours], [one.seconds for one in theirs]
    worst = min(other / own for own, other in zip(times, baseline, strict=True))
    floor = "over " * (not all(one.done for one in theirs))
    return (
        f"{median(times):.2f} s",
        f"{floor}{sum(baseline) / sum(times):.0f}; at worst {worst:.1f}",
    )


def _large(fleet: str, trips: str) -> tuple[str, ...]:
    plant = furnished(generated(2000, fleet, trips), stations=100)
    peak = solved(plant, {}).plan.deliveries.sum(axis=0).max()
    counted = {"fleet_count": "all", "fleet_factor": 1.1 if fleet == "loose" else 1.5}
    limits: list[tuple[dict[str, Any], dict[str, Any]]]
    limits = [({}, {"max_trips": int(share * peak)}) for share in (0.97, 0.85)]
    limits += [(counted, {"space": tight_space(solved(plant, counted), 0.9)})]
    cells = []
    for base, limit in limits:
        free, held = (lfp.solve(plant, one, gap=GAP, time_limit=60) for one in (base, base | limit))
        assert held.gap is not None and held.gap <= GAP, (trips, list(limit), held.status)
        cells.append(f"{held.seconds:.1f} s, {held.seconds / free.seconds:.0f} times")
    return f"{fleet}, {trips}", *cells
