"""Public generalised assignment instances, as one-period plants."""

from collections.abc import Iterator

import lfp
from benchmarks import rivals
from benchmarks.measure import met, table
from benchmarks.plants import gap_cases, gap_plant, plain

SECONDS = 6.0


def tables() -> Iterator[str]:
    rows = []
    for case in gap_cases():
        plant, best = gap_plant(case), case["best"]
        ours, theirs = lfp.solve(plant, time_limit=SECONDS), rivals.highs(plain(plant), 0, SECONDS)
        assert ours.cost is not None and ours.bound is not None
        cells = [
            cell
            for one in (ours, theirs)
            for cell in (
                f"{one.cost:,.0f} ({100 * ((one.cost or 0) / best - 1):+.2f} %)",
                f"{one.bound:,.0f}",
                f"{one.seconds:.1f}",
            )
        ]
        rows.append(
            (
                case["name"],
                f"{best:,}",
                *cells,
                met(ours.cost <= 1.005 * best and ours.bound <= best),
            )
        )
    if rows:
        heads = ("instance", "best published", "our cost", "bound", "s")
        yield table((*heads, "plain HiGHS", "bound", "s", ""), rows)
