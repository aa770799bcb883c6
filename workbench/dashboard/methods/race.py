"""Runs side by side: their convergence, their states, and a way to stop or open each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import pandas as pd
import streamlit as st

from lfp import Result
from store.records import ACTIVE, Filter, Run
from workbench import wording
from workbench.charts.convergence import convergence
from workbench.dashboard.elements import chart, plain, table
from workbench.dashboard.methods.standings import Racer, headline, standings
from workbench.dashboard.solve_cache import Solving
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import wait
from workbench.jobs import Job


@dataclass
class Finished:
    results: dict[str, Result | None] = field(default_factory=dict)  # by run


def of_runs(visit: Visit, runs: Sequence[Run]) -> list[Racer]:
    racers, finished = [], visit.state(Finished).results
    for run in runs:
        result = finished.get(run.id) or visit.history.result(run.id)
        if run.state not in ACTIVE:
            finished[run.id] = result
        stop = visit.history.lease(run.id).ask_to_stop
        title = run.name or run.settings.title  # their scenario is the same
        racers.append(
            Racer(title, run.state, result or Result("no_solution"), run.error, run.id, stop)
        )
    return racers


def of_jobs(jobs: Sequence[Job]) -> list[Racer]:
    """For runs that the history could not take."""
    return [
        Racer(j.task.settings.title, j.state, j.result, str(j.error or ""), None, j.stop)
        for j in jobs
    ]


def is_one_problem(runs: Sequence[Run]) -> bool:
    first = runs[0].instance, runs[0].scenario.overrides()
    return all((run.instance, run.scenario.overrides()) == first for run in runs)


def watch_runs(visit: Visit, runs: Sequence[Run]) -> None:
    """Runs of one problem."""
    ids, first = tuple(run.id for run in runs), runs[0]
    plant, reference = visit.instance(first.instance), None
    proven = next((run for run in runs if run.status == "optimal"), None)
    if not proven:
        reference = visit.ask("optimum", first.scenario, plant=plant)

    def racers() -> list[Racer]:
        found = {run.id: run for run in visit.history.runs(Filter(ids=ids))}
        return of_runs(visit, [found[id] for id in ids if id in found])

    if reference and reference.job:
        wait(reference.job.wait, 0.5)
    watch(racers, reference, wording.Money.of(plant))


def watch(
    racers: Callable[[], list[Racer]], reference: Solving | None, cash: wording.Money
) -> None:
    """`reference` is the solve that may prove the optimum."""

    def is_live(now: list[Racer]) -> bool:
        return any(racer.state in ACTIVE for racer in now) or bool(reference and not reference.done)

    was_live = is_live(racers())

    @st.fragment(run_every=0.7 if was_live else None)
    def live() -> None:
        now = racers()
        if was_live and not is_live(now):
            st.rerun()
        titles = [racer.title for racer in now]
        now = [
            replace(racer, title=f"{n}. {racer.title}") if titles.count(racer.title) > 1 else racer
            for n, racer in enumerate(now, 1)
        ]
        known = filter(
            None, [*(racer.result for racer in now), reference.answer.result if reference else None]
        )
        optimum = next((result.cost for result in known if result.status == "optimal"), None)
        st.header(plain(headline(now, optimum, cash)), anchor=False)
        standings(now, optimum, cash)
        traces = {racer.title: racer.result.trace for racer in now}
        chart(convergence(traces, optimum, cash.heading("Cost")), "race")
        if not any(racer.state in ACTIVE for racer in now):
            for racer in now:
                _details(racer.title, racer.result)

    live()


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
                table(pd.DataFrame(rows).rename(columns=lambda n: n.replace("_", " ").capitalize()))
