"""Sweeps on local workers, and what a point costs on a cluster."""

import logging
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import lfp
from benchmarks.measure import table, timed
from benchmarks.plants import ROOT
from lfp.analysis.batches import grid
from lfp.analysis.batches.sweep import solve_all, sweep_tasks
from lfp.parallel.cluster import Cluster
from lfp.parallel.executors import Local
from lfp.parallel.workers import Pool
from lfp.settings import Settings
from store import History

LINE = ROOT / "tests" / "data" / "demo-loop.json"


def tables() -> Iterator[str]:
    demo, rows = lfp.read(LINE), []
    lfp.solve(demo)
    with closing(Pool()) as pool:
        for low, high in ((0.6, 2.6), (0.5, 1.5)):
            vary = {"fleet_factor": grid.spaced(low, high, 41, 4)}
            rounds = [_race(demo, vary, pool) for _ in range(5)]
            single, warm, cold, reused = map(median, zip(*rounds, strict=True))
            rows.append(
                (
                    f"{low} to {high}",
                    f"{single:.2f} s",
                    f"{warm:.2f} s, {single / warm:.2f} times faster",
                    f"{cold:.2f} s, {single / cold:.1f} times",
                    reused,
                )
            )
    heads = ("41 fleet factors", "one by one", "sweep on running workers")
    yield table((*heads, "sweep that starts its workers", "points reused"), rows)
    yield _cluster()


def _race(demo: lfp.Instance, vary: dict[str, list[float]], pool: Pool) -> tuple[float, ...]:
    points = grid.points(vary)
    single, expected = timed(lambda: [lfp.solve(demo, values).cost for values in points])
    with closing(Local(pool)) as executor:
        warm, results = timed(
            lambda: dict(solve_all(sweep_tasks(demo, None, points, Settings()), executor))
        )
    cold, swept = timed(lfp.sweep, demo, vary)
    assert (
        expected == [results[n].cost for n in range(len(points))] == [p.result.cost for p in swept]
    )
    return single, warm, cold, sum("reused" in result.details for result in results.values())


def _cluster() -> str:
    """Points that take no time to solve leave only the overhead."""
    from distributed import LocalCluster

    points = grid.points({"trip_factor": grid.spaced(1, 2, 300, 6)})
    tasks = sweep_tasks(lfp.read(LINE), {"enforce_fleet": False}, points, Settings())
    alone, _ = timed(lambda: [task.run() for task in tasks])
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": logging.ERROR}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as dask,
        closing(Cluster(dask.scheduler_address)) as cluster,
    ):
        dict(solve_all(tasks[:8], cluster))
        before = time.process_time()
        wall, results = timed(lambda: dict(solve_all(tasks, cluster)))
        central = time.process_time() - before
    with TemporaryDirectory() as folder:
        saving, _ = timed(
            History(Path(folder)).add_points,
            "x",
            [(n, tasks[n], r) for n, r in results.items()],
            "",
        )
    each = [f"{1000 * seconds / len(tasks):.1f} ms" for seconds in (alone, wall, central, saving)]
    heads = (
        "a trivial 191-part point, in process",
        "on two Dask workers",
        "CPU of caller and scheduler",
    )
    return table((*heads, "writing it to the history"), [each])
