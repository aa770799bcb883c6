"""Public generalised assignment instances, as one-period plants."""

from collections.abc import Iterator
from statistics import mean

import lfp
from benchmarks import rivals
from benchmarks.measure import table
from benchmarks.plants import gap_cases, gap_plant, plain

SECONDS = 6.0


def tables() -> Iterator[str]:
    runs: dict[str, list[tuple[float, float]]] = {"lfp": [], "plain HiGHS": []}
    for case in gap_cases():
        plant, best = gap_plant(case), case["best"]
        ours, theirs = lfp.solve(plant, time_limit=SECONDS), rivals.highs(plain(plant), 0, SECONDS)
        assert ours.cost is not None and ours.bound is not None and ours.bound <= best
        runs["lfp"].append((ours.cost / best - 1, 1 - ours.bound / best))
        runs["plain HiGHS"].append((theirs.cost / best - 1, 1 - theirs.bound / best))
    if runs["lfp"]:
        rows = [
            (
                name,
                *(f"{mean(side):.2%}, at worst {max(side):.2%}" for side in zip(*run, strict=True)),
            )
            for name, run in runs.items()
        ]
        yield table(("", "mean cost above the best published", "mean bound below it"), rows)
