"""Stored runs' inputs and results as tables: all of one run's, or where several differ."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from store.records import Run
from workbench import wording
from workbench.dashboard.elements import plain
from workbench.dashboard.history import axes, likeness, naming
from workbench.dashboard.history.likeness import Basis
from workbench.dashboard.methods.method_form import LABELS
from workbench.dashboard.solve_cache import Solution
from workbench.dashboard.visit import Visit

Record = dict[str, Any]


def changes(visit: Visit, run: Run) -> Record:
    long_run = run.scenario.long_run
    record = {
        "Plant": visit.titles.get(run.instance, run.plant),
        "Periods": visit.history.outline(run.instance).periods,
        "Planned for": "This horizon" if long_run is None else "The long run",
    }
    given = {(key, ""): value for key, value in likeness.what_ifs(run.scenario).items()}
    given |= {
        ("long_run", key): one for key, one in (long_run.to_dict() if long_run else {}).items()
    }
    return record | {axes.title(axis): axes.spoken(axis, value) for axis, value in given.items()}


def method(run: Run) -> Record:
    in_label = ("method", "model", "solver", "relax")
    settings = {"time_limit": run.settings.time_limit} | run.settings.to_dict()
    return {
        "Method": run.settings.title,
        **{LABELS[key]: value for key, value in settings.items() if key not in in_label},
        "Started by": run.started_by or None,
        "Versions": ", ".join(f"{name} {number}" for name, number in run.versions.items()),
    }


def results(run: Run, one: Solution, against: str = "") -> Record:
    result, cash = one.result, wording.Money.of(one.task.instance)
    share, is_cut_short = likeness.holds(result), run.error and result.status == "no_solution"
    record: Record = {
        "State": None if run.state == "finished" else run.state.capitalize(),
        "Result": run.error if is_cut_short else wording.verdict(result),
        "Cost": None if result.cost is None else cash(result.cost),
        "Against the first": against or None,
        "Holds": None if share is None else f"In {wording.percent(share)} of fresh periods",
    }
    record |= {wording.COSTS[k]: cash(v) for k, v in (result.breakdown or {}).items() if v}
    if result.plan:
        record["Deliveries"] = f"{sum(sum(row.deliveries) for row in result.plan):,}"
    return record | {"Rented": result.rented or None, "Short": result.shortfall or None}


def against_first(one: Solution, basis: Basis, first: Solution, firsts: Basis) -> str:
    cost, base = one.result.cost, first.result.cost
    if one is first or cost is None or base is None:
        return ""
    if obstacle := basis.obstacle(firsts):
        return f"Does not compare: {obstacle}"
    words = basis.against(cost, firsts, base).removesuffix(" than").removesuffix(" as")
    if basis.plant.periods != firsts.plant.periods:
        return words
    return f"{wording.Money.of(one.task.instance)(cost - base, '+')} ({words})"


def names(runs: Sequence[Run], most: int = 40) -> list[str]:
    return [f"{n}. {naming.short(naming.title(run), most)}" for n, run in enumerate(runs, 1)]


def tabulate(runs: Sequence[Run], records: Sequence[Record]) -> None:
    rows = {}
    for key in dict.fromkeys(key for record in records for key in record):
        values = [record.get(key) for record in records]
        if any(v != values[0] for v in values) or (len(runs) == 1 and values[0] is not None):
            rows[plain(key)] = ["–" if v is None else plain(wording.value(v)) for v in values]
    if not rows:
        st.caption("Nothing differs.")
        return
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=list(map(plain, names(runs))))
    st.table(frame, border="horizontal", hide_header=len(runs) == 1)
