"""The fastest of the rival solvers."""

from benchmarks import rivals
from benchmarks.measure import alone

_RIVALS = {"HiGHS": rivals.highs, "SCIP": rivals.scip, "CP-SAT": rivals.cp_sat}


def _each(name: str, jobs: list[tuple[rivals.Plain, float]], gap: float) -> list[rivals.Reached]:
    return [_RIVALS[name](model, gap, seconds) for model, seconds in jobs]


def fastest(models: list[rivals.Plain], gap: float, caps: list[float]) -> list[tuple[float, bool]]:
    """For each model, the least seconds to the gap and whether any rival reached it by its cap.
    Each gets only the time of the best so far, which is all that it needs to lose."""
    best = [(cap, False) for cap in caps]
    for name in _RIVALS:
        jobs = [(model, seconds) for model, (seconds, _) in zip(models, best, strict=True)]
        for n, reached in enumerate(alone(_each, name, jobs, gap)):
            if reached.done and reached.seconds < best[n][0]:
                best[n] = reached.seconds, True
    return best
