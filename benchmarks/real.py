"""Plants with real demand and many types: Renault's, variations of them, and generated ones."""

from collections.abc import Iterator
from statistics import median

import lfp
from benchmarks.measure import alone, peak_megabytes, table
from benchmarks.plants import REFERENCE, plain
from benchmarks.rivalry import fastest
from benchmarks.variations import RENAULT, VARIATIONS, renault, sparse, varied

GAP, CAP = 0.001, 30.0


def tables() -> Iterator[str]:
    if not REFERENCE.is_dir():
        return
    given = [renault(name) for name in RENAULT]
    others = [varied(plant, *how) for plant in given for how in VARIATIONS.values()]
    lfp.solve(given[0])
    rows = [
        _race(f"{name}, {goal}", plants, gap, cap)
        for name, plants, cap in (("6 plants", given, CAP), ("18 variations", others, CAP / 6))
        for goal, gap in (("to 0.1 %", GAP), ("to a proof", 0))
    ]
    yield table(("Renault's", "lfp, in all", "fastest rival", "times faster", "least ratio"), rows)

    short = lfp.solve(given[RENAULT.index("C_TR2")], {"demand_factor": 1.12})
    least = "not proven" if "not proven" in short.reasons[-1] else "proven"
    small, (large, memory) = alone(_sparse, 2_000)[0], alone(_sparse, 20_000)
    rows = [
        (
            "`C_TR2` with 12 % more demand: no plan, and the containers that give one",
            f"{short.seconds:.1f} s; {sum(short.shortfall.values())}, {least} the fewest",
        ),
        ("2,000 generated parts in 300 types, 40 periods, to 0.1 %", f"{small:.1f} s"),
        ("20,000 such parts", f"{large:.1f} s ({large / small:.1f} times), in {memory:,.0f} MB"),
    ]
    yield table(("work", "measured"), rows)


def _race(title: str, plants: list[lfp.Instance], gap: float, cap: float) -> tuple[str, ...]:
    """Plants that no rival finishes are left out of the sums."""
    theirs, pairs = fastest([plain(plant) for plant in plants], gap, [cap] * len(plants)), []
    for plant, (seconds, done) in zip(plants, theirs, strict=True):
        if done:
            runs = [lfp.solve(plant, gap=gap, time_limit=CAP) for _ in range(3 if gap else 1)]
            assert all(run.gap is not None and run.gap <= max(gap, 1e-6) for run in runs)
            pairs.append((median(run.seconds for run in runs), seconds))
    ours, rival = map(sum, zip(*pairs, strict=True))
    left_out = len(plants) - len(pairs)
    title += f" (without {left_out} that no rival finishes in {cap:.0f} s)" * bool(left_out)
    worst = min(other / own for own, other in pairs)
    return title, f"{ours:.2f} s", f"{rival:.2f} s", f"{rival / ours:.1f}", f"{worst:.1f}"


def _sparse(parts: int) -> tuple[float, float]:
    result = lfp.solve(sparse(parts), gap=GAP, time_limit=120)
    assert result.gap is not None and result.gap <= GAP
    return result.seconds, peak_megabytes()
