"""The long run: to a proven 0.1 %, how soon real plants get their saving, and large plants."""

from collections.abc import Iterator
from statistics import median

import lfp
from benchmarks.backtests import PLANTS
from benchmarks.measure import alone, peak_megabytes, table, timed
from benchmarks.plants import DEMO, REFERENCE, ROOT, generated
from benchmarks.row_generation import row_generation

_GAP, _PAGES_GAP, _SEEDS, _CUT_OFF, _PATIENT = 1e-3, 5e-3, range(4), 15, 60
_AS_TODAY = {"long_run": {"as_today": True}}
_TUTORIAL = {
    "fill": {"lead_time": 0.5, "trip_cost": 2, "fleet": "needed", "fleet_count": "all"},
    "spare_fleet": 0.05,
    "alternatives": {},
}


def proofs() -> str:
    tutorial = lfp.read(ROOT / "instances/call-offs.csv", recipe=lfp.Recipe.from_dict(_TUTORIAL))
    rows = []
    for name, plant in (("the demo", lfp.read(DEMO)), ("the tutorial's", tutorial)):
        runs = [{"long_run": {"seed": seed}} for seed in _SEEDS]
        ours = [lfp.solve(plant, run, gap=_GAP, time_limit=_CUT_OFF) for run in runs]
        plain = [row_generation(plant, run, _GAP, _CUT_OFF) for run in runs]
        times = [", ".join(f"{one.seconds:.1f}" for one in side) for side in (ours, plain)]
        ratio = sum(one.seconds for one in plain) / sum(one.seconds for one in ours)
        holds = min(one.details["long_run"]["holds"] for one in ours if one.plan)
        rows.append([name, *times, f"{ratio:.1f}", f"{100 * holds:.1f} %"])
    return table(["plant", "lfp (s)", "plain HiGHS (s)", "times faster", "holds, at least"], rows)


def savings() -> str:
    rows = []
    for name in PLANTS:
        plant = lfp.read(REFERENCE / "renault" / f"{name}.json")
        horizon = median(timed(lfp.solve, plant, gap=_GAP)[0] for _ in range(3))
        allowed, found = max(2, 30 * horizon), lfp.solve(plant, _AS_TODAY, time_limit=_PATIENT)
        points = [(point.seconds, point.cost) for point in found.trace if point.cost]
        today, best = points[0][1], points[0][1] - points[-1][1]
        early = today - min(cost for seconds, cost in points if seconds <= allowed)
        shares = (early / best if best else 1, best / (today - (found.bound or 0)))
        rows.append([name, f"{allowed:.1f}", *(f"{100 * share:.0f} %" for share in shares)])
    header = ["plant", "early (s)", "saved early / in a minute", "in a minute / most possible"]
    return table(header, rows)


def _large(parts: int) -> tuple[float, float | None, float]:
    plant = generated(parts, "loose")
    seconds, found = timed(lfp.solve, plant, {"long_run": {}}, gap=_PAGES_GAP, time_limit=120)
    return seconds, found.gap, peak_megabytes()


def scale() -> str:
    found = {parts: alone(_large, parts) for parts in (2000, 20000)}
    rows = [
        [f"{parts:,}", f"{seconds:.1f}", "no plan" if gap is None else f"{gap:.2%}", f"{peak:,.0f}"]
        for parts, (seconds, gap, peak) in found.items()
    ]
    return table(["generated parts", "seconds", "gap", "peak (MB)"], rows)


def tables() -> Iterator[str]:
    yield proofs()
    if REFERENCE.is_dir():
        yield savings()
    yield scale()
