"""Methods over instances, in the published kinds of table, with the true optimum beside them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from lfp.instance import Instance
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.search import PROVEN
from lfp.settings import Settings
from lfp.solve import Task


@dataclass(frozen=True)
class Trial:
    """What one solve of a study is for: the "optimum", a method's "run" or its "relaxation"."""

    instance: str
    method: str
    role: str


def study_tasks(
    instances: Sequence[Instance], methods: Sequence[Settings]
) -> tuple[list[Task], list[Trial]]:
    tasks, entries, names = [], [], [instance.name for instance in instances]
    for instance in instances:
        name = instance.name
        name += f" ({instance.digest[:6]})" if names.count(name) > 1 else ""
        wanted = [("", "optimum", Settings(time_limit=max(30, *(m.time_limit for m in methods))))]
        for settings in methods:
            wanted.append((settings.label, "run", settings))
            if settings.method in ("mip", "cuts") and not settings.relax:
                wanted.append((settings.label, "relaxation", settings.replace(relax=True)))
        for label, role, settings in wanted:
            tasks.append(Task(instance, Scenario(), settings, explain=False))
            entries.append(Trial(name, label, role))
    return tasks, entries


def runs_table(entries: Sequence[Trial], results: Mapping[int, Result]) -> pd.DataFrame:
    found = {entries[n]: results[n] for n in sorted(results)}
    rows, borrowed = [], []
    for entry, result in found.items():
        if entry.role != "run":
            continue
        reference = found.get(Trial(entry.instance, "", "optimum"))
        optimum = reference.cost if reference and reference.status == "optimal" else None
        relaxed = found.get(Trial(entry.instance, entry.method, "relaxation"))
        model = result.details.get("model", {})
        above = result.cost / optimum - 1 if optimum and result.cost is not None else None
        borrowed.append("start" in result.details)
        rows.append(
            {
                "Instance": entry.instance,
                "Method": entry.method,
                "Status": result.status,
                "Variables": model.get("variables"),
                "Rows": model.get("rows"),
                "Relaxation": relaxed and relaxed.bound,
                "Cost": result.cost,
                "Bound": result.bound,
                "Gap %": None if result.gap is None else 100 * result.gap,
                "Seconds": result.seconds,
                "Optimum": optimum,
                "Above optimum %": None if above is None else 100 * above,
            }
        )
    table = pd.DataFrame(rows)
    if rows:
        table = table.astype(dict.fromkeys(table.columns[3:], float))
        table["Start from auto"] = borrowed
        table["Win"] = table["Cost"] <= table.groupby("Instance")["Cost"].transform("min") * (
            1 + PROVEN
        )
    return table


def summary_table(runs: pd.DataFrame) -> pd.DataFrame:
    """Means by method. A tie for the cheapest plan is a win for each."""
    runs = runs.assign(share=100 * runs["Relaxation"] / runs["Optimum"])
    columns = {
        "Variables": ("Variables", "mean"),
        "Rows": ("Rows", "mean"),
        "Relaxation, % of optimum": ("share", "mean"),
        "Plans": ("Cost", "count"),
        "Starts from auto": ("Start from auto", "sum"),
        "Proven": ("Status", lambda status: int((status == "optimal").sum())),
        "Gap %": ("Gap %", "mean"),
        "Above optimum %": ("Above optimum %", "mean"),
        "Seconds": ("Seconds", "mean"),
        "Wins": ("Win", "sum"),
    }
    return runs.groupby("Method", sort=False).agg(**columns).reset_index()
