"""Runs side by side: their convergence, their states, and a way to stop or open each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import pandas as pd
import streamlit as st

from lfp import Result
from lfp.settings import Settings
from store.records import ACTIVE, Filter, Run
from workbench import wording
from workbench.charts.convergence import convergence
from workbench.dashboard import shell
from workbench.dashboard.elements import chart, plain, table
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import wait
from workbench.jobs import Job

_WIDTHS = (2.3, 1.9, 1.6, 1.6, 1.5, 1.6, 1.2, 2.4)


@dataclass(frozen=True)
class Racer:
    title: str
    state: str
    result: Result
    error: str
    run: str | None
    stop: Callable[[], None]


@dataclass
class Races:
    line_up: list[Settings] = field(default_factory=list)
    latest: str | list[Job] = ""  # its group in the history, or its jobs if it has none
    finished: dict[str, Result | None] = field(default_factory=dict)  # by run


def of_runs(visit: Visit, runs: Sequence[Run]) -> list[Racer]:
    racers, finished = [], visit.state(Races).finished
    for run in runs:
        result = finished.get(run.id) or visit.history.result(run.id)
        if run.state not in ACTIVE:
            finished[run.id] = result
        stop = visit.history.lease(run.id).ask_to_stop
        racers.append(
            Racer(run.title, run.state, result or Result("no_solution"), run.error, run.id, stop)
        )
    return racers


def of_jobs(jobs: Sequence[Job]) -> list[Racer]:
    """For runs that the history could not take."""
    return [
        Racer(j.task.settings.label, j.state, j.result, str(j.error or ""), None, j.stop)
        for j in jobs
    ]


def watch_runs(visit: Visit, runs: Sequence[Run]) -> None:
    ids, first = tuple(run.id for run in runs), runs[0]
    is_one_problem = all(
        (r.instance, r.scenario.overrides()) == (first.instance, first.scenario.overrides())
        for r in runs
    )
    reference = None
    if is_one_problem and (len(runs) > 1 or first.status != "optimal"):
        reference = visit.ask("optimum", first.scenario, plant=visit.instance(first.instance))

    def racers() -> list[Racer]:
        found = {run.id: run for run in visit.history.runs(Filter(ids=ids))}
        return of_runs(visit, [found[id] for id in ids if id in found])

    if reference and reference.job:
        wait(reference.job.wait, 0.5)
    watch(racers, lambda: reference.answer.result if reference else None)


def watch(racers: Callable[[], list[Racer]], reference: Callable[[], Result | None]) -> None:
    was_live = any(racer.state in ACTIVE for racer in racers())

    @st.fragment(run_every=0.7 if was_live else None)
    def live() -> None:
        now, exact = racers(), reference()
        if was_live and not any(racer.state in ACTIVE for racer in now):
            st.rerun()
        optimum = exact.cost if exact and exact.status == "optimal" else None
        _standings(now, optimum)
        titles = [racer.title for racer in now]
        names = [f"{n + 1}. {t}" if titles.count(t) > 1 else t for n, t in enumerate(titles)]
        chart(
            convergence(dict(zip(names, (r.result.trace for r in now), strict=True)), optimum),
            "race",
        )
        if not was_live:
            for name, racer in zip(names, now, strict=True):
                _details(name, racer.result)

    live()


def _standings(racers: Sequence[Racer], optimum: float | None) -> None:
    heads = ("Run", "State", "Cost", "Bound", "Gap", "Above optimum", "Time", "")
    for column, head in zip(st.columns(_WIDTHS, vertical_alignment="bottom"), heads, strict=True):
        column.caption(head)
    for n, racer in enumerate(racers):
        result = racer.result
        above = result.cost / optimum - 1 if optimum and result.cost is not None else None
        cells = (
            racer.title,
            result.status.replace("_", " ") if racer.state == "finished" else racer.state,
            wording.money(result.cost),
            wording.money(result.bound),
            *("–" if share is None else wording.percent(share) for share in (result.gap, above)),
            f"{result.seconds:.1f} s",
        )
        *columns, last = st.columns(_WIDTHS, vertical_alignment="center")
        for column, cell in zip(columns, cells, strict=True):
            column.text(cell)
        if racer.state in ACTIVE:
            last.button(
                "Stop", key=f"stop {n} {racer.run}", on_click=racer.stop, icon=":material/stop:"
            )
        elif racer.run and (result.plan or result.reasons):
            label = "Open plan" if result.plan else "See why"
            last.page_link(
                shell.page("plan"), label=f":primary[{label}]", query_params={"run": racer.run}
            )
        if racer.error:
            st.caption(f"{plain(racer.title)}: {plain(racer.error)}")


def _details(name: str, result: Result) -> None:
    details = result.details
    nodes = [
        {"seconds": p.seconds, "cost": p.cost, **p.event}
        for p in result.trace
        if "outcome" in p.event
    ]
    tables = {
        "Rounds of cuts": details.get("rounds"),
        "Elite set": details.get("elite"),
        "Nodes": nodes,
    }
    if not (details.get("model") or any(tables.values())):
        return
    with st.expander(f"Inside {plain(name)}"):
        if model := details.get("model"):
            st.text(
                "{name}: {variables:,} variables ({continuous:,} continuous), {rows:,} rows".format(
                    **model
                )
            )
        for key, words in (("iterations", "GRASP iterations"), ("node_cuts", "cuts at tree nodes")):
            if key in details:
                st.text(f"{details[key]:,} {words}")
        for title, rows in tables.items():
            if rows:
                st.caption(title)
                table(pd.DataFrame(rows))
