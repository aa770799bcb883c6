"""Whole plants: 2,000 and 20,000 parts."""

from collections.abc import Iterator
from itertools import product
from statistics import median

import lfp
from benchmarks import rivals
from benchmarks.measure import alone, peak_megabytes, table, timed
from benchmarks.plants import KINDS, SEEDS, SIZES, generated, plain
from benchmarks.rivalry import fastest

GAP, CAP = 0.001, 8.0


def _ours(parts: int, fleet: str, trips: str, seed: int) -> tuple[float, float]:
    result = lfp.solve(generated(parts, fleet, trips, seed), gap=GAP, time_limit=120)
    assert result.gap is not None and result.gap <= GAP
    return result.seconds, peak_megabytes()


def tables() -> Iterator[str]:
    rows = []
    for fleet, trips in KINDS:
        small, large = ([alone(_ours, n, fleet, trips, s) for s in SEEDS] for n in (2000, 20000))
        models = [plain(generated(2000, fleet, trips, seed)) for seed in SEEDS]
        others = fastest(models, GAP, [CAP] * len(models))
        faster, done = min((o[0] / ours[0], o[1]) for o, ours in zip(others, small, strict=True))
        rows.append(
            (
                f"{fleet}, {trips}",
                f"{median(seconds for seconds, _ in small):.2f} s",
                f"{'' if done else 'over '}{faster:.0f}",
                f"{median(seconds for seconds, _ in large):.1f} s",
                f"{max(megabytes for _, megabytes in large):,.0f} MB",
            )
        )
    yield table(
        ("fleet, trip cost", "2,000x6x20", "times faster", "20,000x8x30", "its memory"), rows
    )
    heads = ("size", "first checked plan", "worst ratio to HiGHS's time for the relaxation")
    yield table((*heads, "longest past a time limit"), map(_first_plan, SIZES))


def _first_against_relaxation(plant: lfp.Instance) -> tuple[float, float]:
    plant.arrays  # noqa: B018  (neither side is charged for reading the plant)
    first = next(point.seconds for point in lfp.solve(plant, gap=0.5).trace if point.cost)
    building, model = timed(plain, plant)
    return first, building + rivals.highs(model, 0, CAP, relax=True).seconds


def _first_plan(parts: int) -> tuple[str, ...]:
    repeats = 5 if parts == 191 else 1  # one reading of a few milliseconds is mostly noise
    firsts, relaxations = [], []
    for (fleet, trips), seed in product(KINDS, SEEDS if parts < 20000 else SEEDS[:1]):
        plant = generated(parts, fleet, trips, seed)
        tries = [_first_against_relaxation(plant) for _ in range(repeats)]
        first, relaxation = map(median, zip(*tries, strict=True))
        firsts.append(first)
        relaxations.append(relaxation)
    ratio = max(a / b for a, b in zip(firsts, relaxations, strict=True))
    plant = generated(parts)
    over = max(timed(lfp.solve, plant, time_limit=limit)[0] - limit for limit in (0.5, 2, 5))
    return (
        "{:,}x{}x{}".format(*SIZES[parts]),
        f"{median(firsts):.3f} s",
        f"{ratio:.2f}",
        f"{max(0, over):.2f} s",
    )
