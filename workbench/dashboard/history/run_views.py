"""Stored runs: one in full, or several with only their differences."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from lfp.tables.comparison import changed_parts
from store.records import ACTIVE, Run
from workbench import wording
from workbench.dashboard import result_status, shell
from workbench.dashboard.elements import plain, table
from workbench.dashboard.methods import race
from workbench.dashboard.solve_cache import Answer, stored
from workbench.dashboard.visit import POOL, SOLVES, Visit
from workbench.deployment import capped
from workbench.jobs import Job


def show(visit: Visit, runs: Sequence[Run]) -> None:
    answers = [stored(visit.history, run) for run in runs]
    title = plain(runs[0].title) if len(runs) == 1 else f"Comparing {len(runs)} runs"
    st.header(title, anchor=False)
    if len(runs) > 1:
        st.caption(plain(" · ".join(dict.fromkeys(run.plant for run in runs))))
    with st.container(horizontal=True):
        if len(runs) == 1:
            _actions(visit, runs[0], answers[0])
        delete_button(visit, [run.id for run in runs], wording.count(len(runs), "run"))
    st.code(
        shell.address("history", run=",".join(run.id for run in runs)),
        language=None,
        wrap_lines=True,
    )

    inputs = [_inputs(visit, run) for run in runs]
    results = [_results(run, one, answers[0]) for run, one in zip(runs, answers, strict=True)]
    for column, heading, records in zip(
        st.columns(2), ("Inputs", "Results"), (inputs, results), strict=True
    ):
        with column:
            st.subheader(heading if len(runs) == 1 else f"{heading} that differ", anchor=False)
            _differences(runs, records)
    if len(runs) == 1 and answers[0].result.reasons:
        result_status.no_plan(answers[0].result, done=True)
    if len(runs) == 2 and all(one.result.plan for one in answers):
        changes = changed_parts(answers[1].view, answers[0].view)
        with st.expander(f"{wording.count(len(changes), 'part')} in another container"):
            table(changes)
    st.subheader("Convergence", anchor=False)
    race.watch_runs(visit, runs)


def _inputs(visit: Visit, run: Run) -> dict[str, Any]:
    return {
        "Plant": visit.titles.get(run.instance, run.plant),
        **{key.replace("_", " ").capitalize(): v for key, v in run.scenario.overrides().items()},
        "Method": run.settings.label,
        "Time limit": run.settings.time_limit,
        **{
            key.replace("_", " ").capitalize(): value
            for key, value in run.settings.to_dict().items()
            if key not in ("method", "model", "solver", "relax", "time_limit")
        },
        "Started by": run.started_by or None,
        "Versions": run.versions,
    }


def _results(run: Run, one: Answer, first: Answer) -> dict[str, Any]:
    result, base = one.result, first.result.cost
    record: dict[str, Any] = {
        "State": run.state,
        "Result": wording.verdict(result),
        "Cost": wording.money(result.cost),
    }
    if one is not first and result.cost is not None and base:
        share = wording.percent(abs(result.cost / base - 1))
        record["Against the first"] = f"{wording.money(result.cost - base, '+')} ({share})"
    record |= {wording.COSTS[k]: wording.money(v) for k, v in (result.breakdown or {}).items() if v}
    if result.plan:
        peaks = one.view.fleet.groupby("Container", sort=False)["Tied up"].max()
        record |= {f"{name} tied up": f"{peak:,}" for name, peak in peaks.items()}
    return record | {"Rented": result.rented or None, "Short": result.shortfall or None}


def _differences(runs: Sequence[Run], records: Sequence[dict[str, Any]]) -> None:
    rows = {}
    for key in dict.fromkeys(key for record in records for key in record):
        values = [record.get(key) for record in records]
        if any(v != values[0] for v in values) or (len(runs) == 1 and values[0] is not None):
            rows[plain(key)] = ["–" if v is None else plain(wording.value(v)) for v in values]
    if not rows:
        st.caption("Nothing differs.")
        return
    names = [plain(f"{n}. {run.title[:40]}") for n, run in enumerate(runs, 1)]
    frame = pd.DataFrame.from_dict(rows, orient="index", columns=names)
    st.table(frame, border="horizontal", hide_header=len(runs) == 1)


def _actions(visit: Visit, run: Run, one: Answer) -> None:
    if st.button(
        "Open plan", type="primary", icon=":material/view_timeline:", disabled=not one.result.plan
    ):
        st.switch_page(shell.page("plan"), query_params={"run": run.id})
    if st.button("Run again", icon=":material/replay:"):
        task = one.task
        settings = task.settings.replace(time_limit=capped(task.settings.time_limit))
        job = Job(
            replace(task, settings=settings),
            POOL,
            visit.history,
            name=run.name,
            started_by=visit.user,
        )
        job.wait(1)
        st.query_params["run"] = f"{run.id},{job.id or ''}"
        st.rerun()
    if st.button("Change it in What-if", icon=":material/tune:"):
        shell.open_in_what_if(visit, run.instance, run.scenario)
    with (
        st.popover("Name, tags and note", icon=":material/edit:"),
        st.form(f"notes {run.id}", border=False),
    ):
        name = st.text_input("Name", run.name, 200)
        tags = st.text_input("Tags, with commas between", ", ".join(run.tags), 500)
        note = st.text_area("Note", run.note, max_chars=5000)
        if st.form_submit_button("Save"):
            visit.history.annotate(
                run.id, name.strip(), [t.strip() for t in tags.split(",") if t.strip()], note
            )
            st.rerun()
    if run.note:
        st.text(run.note, width="stretch")


def delete_button(visit: Visit, ids: list[str], what: str) -> None:
    @st.dialog(f"Delete {what}?")
    def confirm() -> None:
        st.write(f"This cannot be undone. Anything still {' or '.join(ACTIVE)} is kept.")
        if st.button("Yes, delete", type="primary"):
            visit.history.delete(ids)
            SOLVES.forget(set(ids))
            st.query_params.clear()
            st.rerun()

    if st.button("Delete", icon=":material/delete:", key=f"delete {ids}"):
        confirm()
