"""The published study again, with short and equal time limits."""

from collections.abc import Iterator
from contextlib import closing

import pandas as pd

from benchmarks.measure import table
from lfp.analysis.batches import study
from lfp.analysis.batches.sweep import solve_all
from lfp.generator import look_alike
from lfp.parallel.executors import Local
from lfp.settings import MODELS, Settings

INSTANCES = ("test191_111", "test191b_223", "vartest191_122", "vartest191b_211")
SECONDS = 10


def tables() -> Iterator[str]:
    how = [{"model": model} for model in MODELS[:5]] + [{"model": "mod3", "solver": "glpk"}]
    how += [{"method": method} for method in ("cuts", "lb", "lb-fix", "grasp", "lb-grasp")]
    how += [{"method": "lb", "solver": "glpk"}, {"model": "strong"}, {"method": "auto"}]
    methods = [Settings.from_dict(one | {"time_limit": SECONDS}) for one in how]
    tasks, entries = study.study_tasks([look_alike(name) for name in INSTANCES], methods)
    with closing(Local()) as executor:
        results = dict(solve_all(tasks, executor))
    runs = study.runs_table(entries, results)
    summary = study.summary_table(runs).drop(columns=["Rows", "Variables", "Seconds", "Wins"])
    cost = runs.pivot(index="Instance", columns="Method", values="Cost").fillna(float("inf"))
    summary["Beats mod3"] = [(cost[method] < cost["mod3"]).sum() for method in summary["Method"]]

    def cell(value: object, decimals: bool) -> str:
        if isinstance(value, str):
            return value
        return "–" if pd.isna(value) else f"{value:,.{2 * decimals}f}"

    rows = [[cell(v, "%" in k) for k, v in row.items()] for row in summary.to_dict("records")]
    yield table(list(summary.columns), rows)
    rounds = [
        found
        for n, entry in enumerate(entries)
        if entry.role == "relaxation" and (found := results[n].details.get("rounds"))
    ]
    cuts = sorted(sum(one["cuts"] for one in found) for found in rounds)
    lift = max(found[-1]["bound"] / found[0]["bound"] - 1 for found in rounds)
    yield f"`cuts` adds {cuts[0]:,} to {cuts[-1]:,} cuts, which lift the bound by {abs(lift):.2%}."
