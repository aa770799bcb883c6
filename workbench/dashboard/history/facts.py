"""Stored runs' inputs and results as tables: all of one run's, or where several differ."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from store.records import Run
from workbench import wording
from workbench.dashboard.elements import plain
from workbench.dashboard.history import axes, naming
from workbench.dashboard.methods.method_form import LABELS
from workbench.dashboard.solve_cache import Answer
from workbench.dashboard.visit import Visit

Record = dict[str, Any]


def changes(visit: Visit, run: Run) -> Record:
    record = {"Plant": visit.titles.get(run.instance, run.plant)}
    return record | {
        wording.KEYS[key]: axes.spoken((key, ""), value)
        for key, value in run.scenario.overrides().items()
    }


def method(run: Run) -> Record:
    in_label = ("method", "model", "solver", "relax")
    settings = {"time_limit": run.settings.time_limit} | run.settings.to_dict()
    return {
        "Method": run.settings.label,
        **{LABELS[key]: value for key, value in settings.items() if key not in in_label},
        "Started by": run.started_by or None,
        "Versions": ", ".join(f"{name} {number}" for name, number in run.versions.items()),
    }


def results(run: Run, one: Answer, first: Answer) -> Record:
    result, base, cash = one.result, first.result.cost, wording.Money.of(one.task.instance)
    record: Record = {
        "State": None if run.state == "finished" else run.state.capitalize(),
        "Result": wording.verdict(result),
        "Cost": None if result.cost is None else cash(result.cost),
    }
    if one is not first and result.cost is not None and base and in_one_currency(one, first):
        share = wording.percent(abs(result.cost / base - 1))
        record["Against the first"] = f"{cash(result.cost - base, '+')} ({share})"
    record |= {wording.COSTS[k]: cash(v) for k, v in (result.breakdown or {}).items() if v}
    if result.plan:
        record["Deliveries"] = f"{sum(sum(row.deliveries) for row in result.plan):,}"
    return record | {"Rented": result.rented or None, "Short": result.shortfall or None}


def in_one_currency(one: Answer, other: Answer) -> bool:
    return len({one.task.instance.currency, other.task.instance.currency} - {None}) <= 1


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
