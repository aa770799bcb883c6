"""Whole plants: 2,000 and 20,000 parts."""

from collections.abc import Iterator
from itertools import product
from statistics import median

import lfp
from benchmarks import rivals
from benchmarks.measure import alone, met, peak_megabytes, table, timed
from benchmarks.plants import KINDS, SEEDS, SIZES, generated, plain

GAP, CAP = 0.001, 12.0
_RIVALS = {"HiGHS": rivals.highs, "SCIP": rivals.scip, "CP-SAT": rivals.cp_sat}


def _ours(parts: int, fleet: str, trips: str, seed: int) -> tuple[float, float]:
    result = lfp.solve(generated(parts, fleet, trips, seed), gap=GAP, time_limit=120)
    assert result.gap is not None and result.gap <= GAP
    return result.seconds, peak_megabytes()


def _fastest_rival(model: rivals.Plain) -> tuple[float, str]:
    """Each gets only the time of the best so far, which is all that it needs to lose."""
    best = CAP, "none"
    for name, rival in _RIVALS.items():
        reached = alone(rival, model, GAP, best[0])
        best = min(best, (reached.seconds, name)) if reached.done else best
    return best


def tables() -> Iterator[str]:
    rows = []
    for fleet, trips in KINDS:
        small, large = ([alone(_ours, n, fleet, trips, s) for s in SEEDS] for n in (2000, 20000))
        others = [_fastest_rival(plain(generated(2000, fleet, trips, seed))) for seed in SEEDS]
        faster = min(other[0] / ours[0] for other, ours in zip(others, small, strict=True))
        growth = max(big[0] / ours[0] for big, ours in zip(large, small, strict=True))
        memory = max(megabytes for _, megabytes in large)
        rows.append(
            (
                f"{fleet}, {trips}",
                f"{median(seconds for seconds, _ in small):.2f} s",
                ", ".join(
                    f"over {CAP:.0f} s" if who == "none" else f"{t:.1f} s ({who})"
                    for t, who in others
                ),
                f"{faster:.0f} times: {met(faster >= 5)}",
                f"{median(seconds for seconds, _ in large):.1f} s",
                f"{growth:.0f} times: {met(growth <= 30)}",
                f"{memory:,.0f} MB: {met(memory < 2000)}",
            )
        )
    heads = ("fleet, trip cost", "2,000x6x20", "fastest rival, by seed", "faster by (target 5)")
    yield table((*heads, "20,000x8x30", "of our 2,000 (target 30)", "peak (target 2 GB)"), rows)
    heads = ("size", "first checked plan", "relaxation on HiGHS", "worst ratio (target 2)")
    yield table((*heads, "most overrun of a 0.5, 2 or 5 s limit"), map(_first_plan, SIZES))


def _first_against_relaxation(plant: lfp.Instance) -> tuple[float, float]:
    plant.arrays  # noqa: B018  (neither side is charged for reading the plant)
    first = next(point.seconds for point in lfp.solve(plant, gap=0.5).trace if point.cost)
    building, model = timed(plain, plant)
    return first, building + rivals.highs(model, 0, CAP, relax=True).seconds


def _first_plan(parts: int) -> tuple[str, ...]:
    repeats = 5 if parts == 191 else 1  # one reading of a few milliseconds is mostly noise
    firsts, relaxations = [], []
    for kind, seed in product(KINDS, SEEDS):
        plant = generated(parts, *kind, seed)
        tries = [_first_against_relaxation(plant) for _ in range(repeats)]
        first, relaxation = map(median, zip(*tries, strict=True))
        firsts.append(first)
        relaxations.append(relaxation)
    capped = median(relaxations) >= CAP
    ratio = max(a / b for a, b in zip(firsts, relaxations, strict=True))
    plant = generated(parts)
    over = max(timed(lfp.solve, plant, time_limit=limit)[0] - limit for limit in (0.5, 2, 5))
    return (
        "{:,}x{}x{}".format(*SIZES[parts]),
        f"{median(firsts):.3f} s",
        f"{'over ' * capped}{median(relaxations):.3f} s",
        f"{ratio:.2f}: {met(ratio <= 2)}",
        f"{max(0, over):.2f} s: {met(over <= 1)}",
    )
