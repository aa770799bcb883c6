"""A line of 191 parts: the 48 look-alikes, the command line, and GRASP."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import lfp
from benchmarks import rivals
from benchmarks.measure import table, timed
from benchmarks.plants import REFERENCE, plain
from lfp.generator import LOOK_ALIKES, look_alike


def tables() -> Iterator[str]:
    plants = [look_alike(name) for name in LOOK_ALIKES]
    lfp.solve(plants[0])
    ours = [lfp.solve(plant) for plant in plants]
    theirs = [rivals.highs(plain(plant), 0, 120) for plant in plants]
    for one, other in zip(ours, theirs, strict=True):
        assert one.cost and abs(one.cost - other.cost) <= 1e-6 * one.cost
    times, baseline = [one.seconds for one in ours], [one.seconds for one in theirs]
    proven = sum(one.status == "optimal" for one in ours)
    slower = sum(a > b for a, b in zip(times, baseline, strict=True))

    some = list(zip(plants, ours, strict=True))[::5]
    mod3 = [(lfp.solve(p, model="mod3", time_limit=100 * r.seconds).cost, r.cost) for p, r in some]
    excess = [100 * (cost / best - 1) for cost, best in mod3 if cost and best]
    overhead = _process_overhead(plants[0])
    rows = [
        (
            "48 look-alikes",
            f"{proven} proven; median {median(times):.3f} s, slowest {max(times):.2f} s",
        ),
        (
            "the same, against plain `assignment` on HiGHS",
            f"{sum(baseline) / sum(times):.1f} times faster in all; slower on {slower}",
        ),
        (
            f"`mod3` on {len(some)} of them, given 100 times as long",
            f"{min(excess):.1f} to {max(excess):.0f} % dearer; "
            f"no plan on {len(some) - len(excess)}",
        ),
        ("`lfp solve`'s time outside the solve", f"{overhead:.2f} s"),
    ]
    if REFERENCE.is_dir():
        lines = [lfp.read(REFERENCE / "plants" / f"line-{n}.json") for n in range(1, 5)]
        runs = [(lfp.solve(line, method="grasp"), lfp.solve(line).cost) for line in lines]
        worst = max(100 * ((run.cost or 0) / (best or 1) - 1) for run, best in runs)
        seconds = max(run.seconds for run, _ in runs)
        measured = f"at most {seconds:.1f} s and {worst:.3f} % above the optimum"
        rows.append(("500 GRASP iterations, 4 reference lines", measured))
    yield table(("work", "measured"), rows)


def _process_overhead(plant: lfp.Instance) -> float:
    with tempfile.TemporaryDirectory() as folder:
        lfp.write(plant, path := Path(folder, "plant.json"))
        command = [sys.executable, "-m", "workbench.cli", "solve", str(path), "--json"]
        environment = os.environ | {"LFP_HOME": folder}
        quiet = {"env": environment, "stderr": subprocess.DEVNULL}
        runs = [timed(subprocess.check_output, command, **quiet) for _ in range(7)]
    return median(seconds - json.loads(output)["seconds"] for seconds, output in runs)
