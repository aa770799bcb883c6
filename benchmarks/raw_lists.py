"""Renault's raw lists, as the Data page sets them up: whole containers, and every one counted."""

import csv
import io
import json
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import median

import numpy as np

import lfp
from benchmarks.measure import table
from benchmarks.plants import REFERENCE
from benchmarks.rivalry import fastest
from benchmarks.rivals import Plain
from lfp.io import from_bytes
from lfp.kanban import needed_today
from lfp.problem import build
from lfp.reduction import Reduction

GAP, CAP = 0.001, 20.0
PATIENCE = 8  # times lfp's seconds, after which a rival is stopped on a variation
LISTS = ("C_CA", "C_CI2")
REBUILT = ("C_VO", "X_TA", "C_TR2", "X_RM4")


@dataclass(frozen=True)
class SetUp:
    """As `set_up.json` has it, for every `dock_step`-th dock and the first so many `days`."""

    spare: float = 0.05
    round_trip: float = 2
    alternatives: int = 3
    dock_step: int = 1
    days: int | None = None


VARIATIONS = {
    "no spare fleet": SetUp(spare=0),
    "20 % spare": SetUp(spare=0.2),
    "round trip of 1": SetUp(round_trip=1),
    "round trip of 4": SetUp(round_trip=4),
    "2 alternatives": SetUp(alternatives=2),
    "5 alternatives": SetUp(alternatives=5),
    "half the docks": SetUp(dock_step=2),
    "first 20 days": SetUp(days=20),
}


def tables() -> Iterator[str]:
    if not REFERENCE.is_dir():
        return
    lfp.solve(raw(LISTS[0], SetUp()), gap=GAP)
    groups = [(f"`{name}.csv`", [raw(name, SetUp())]) for name in LISTS]
    for name in LISTS:
        varied = [raw(name, set_up) for set_up in VARIATIONS.values()]
        groups.append((f"{len(varied)} variations of `{name}`", varied))
    groups.append((f"{len(REBUILT)} rebuilt lists", [rebuilt(name) for name in REBUILT]))
    plants = [plant for _, some in groups for plant in some]
    ours = [_seconds(plant) for plant in plants]
    caps = [CAP if n < len(LISTS) else PATIENCE * own for n, own in enumerate(ours)]
    races = list(zip(ours, fastest([plain(plant) for plant in plants], GAP, caps), strict=True))
    each = iter(races)
    rows = [_row(title, [next(each) for _ in some]) for title, some in groups]
    header = ("to 0.1 %", "lfp, in all", "fastest rival", "times faster", "least ratio")
    yield table(header, [*rows, _row(f"all {len(races)}", races)])


def _seconds(plant: lfp.Instance) -> float:
    """The median of three seeds."""
    runs = [lfp.solve(plant, gap=GAP, time_limit=CAP, seed=seed) for seed in range(3)]
    assert all(run.gap is not None and run.gap <= GAP for run in runs)
    return median(run.seconds for run in runs)


def _row(title: str, races: list[tuple[float, tuple[float, bool]]]) -> tuple[str, ...]:
    """A rival that was stopped counts with the time that it had."""
    ours, rival = sum(own for own, _ in races), sum(other for _, (other, _) in races)
    over = "over " * (not all(done for _, (_, done) in races))
    worst, is_exact = min((other / own, done) for own, (other, done) in races)
    ratios = f"{over}{rival / ours:.1f}", f"{'over ' * (not is_exact)}{worst:.1f}"
    return title, f"{ours:.2f} s", f"{over}{rival:.1f} s", *ratios


def raw(name: str, set_up: SetUp) -> lfp.Instance:
    folder = REFERENCE / "renault"
    recipe = json.loads((folder / "set_up.json").read_text())
    recipe["fill"]["lead_time"] = set_up.round_trip
    recipe["alternatives"]["most"] = set_up.alternatives
    header, *rows = csv.reader((folder / f"{name}.csv").read_text().splitlines(), delimiter=";")
    for column, width, some in (
        (header.index("Plant dock"), None, np.s_[:: set_up.dock_step]),
        (header.index("Latest arrival time"), len("yyyymmdd"), np.s_[: set_up.days]),
    ):
        kept = set(sorted({row[column][:width] for row in rows})[some])
        rows = [row for row in rows if row[column][:width] in kept]
    csv.writer(text := io.StringIO(), delimiter=";").writerows([header, *rows])
    plant = from_bytes(text.getvalue().encode(), f"{name}.csv", None, recipe).instance
    return _with_spare(plant, set_up.spare)


def rebuilt(name: str) -> lfp.Instance:
    """A prepared plant, with 100 pieces to a package, put back into whole packages."""
    data = lfp.read(REFERENCE / "renault" / f"{name}.json").to_dict()
    for kind in data["containers"]:
        kind["trip_cost"] = 12
    for item in data["items"]:
        item["demand"] = np.diff(np.ceil(np.cumsum(item["demand"]) / 100), prepend=0).tolist()
        item["holding_cost"] = round(item["holding_cost"] * 100, 2)
        for pack in item["packaging"].values():
            pack.update(capacity=pack["capacity"] / 100, lead_time=2)
    return _with_spare(lfp.Instance.from_dict(data | {"fleet_count": "all"}), SetUp.spare)


def _with_spare(plant: lfp.Instance, spare: float) -> lfp.Instance:
    fleets = np.ceil(np.round(needed_today(plant) * (1 + spare), 9)).astype(int).tolist()
    kinds = zip(plant.containers, fleets, strict=True)
    return plant.replace(containers=[kind.replace(fleet=n) for kind, n in kinds])


def plain(plant: lfp.Instance) -> Plain:
    """With one trip cost for all periods, the latest deliveries are the cheapest."""
    reduction = Reduction(problem := build(plant, lfp.Scenario()))
    pairs, (fleet,) = np.flatnonzero(reduction.usable), reduction.limits.values()
    part, kind = problem.pairs.part[pairs], problem.pairs.kind[pairs]
    use = fleet.use(pairs, reduction.deliveries[pairs])
    return Plain(part, kind, reduction.pair_cost[pairs], use, fleet.capacity)
