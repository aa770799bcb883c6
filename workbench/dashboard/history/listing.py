"""The list of runs: its filters, its rows, and what can be done with those that are ticked."""

import datetime
from collections.abc import Sequence

import pandas as pd
import streamlit as st

from lfp.settings import METHOD_NAMES, METHODS
from store.records import STATES, Filter, Run
from workbench import exports, wording
from workbench.dashboard.elements import download, table
from workbench.dashboard.history import naming
from workbench.dashboard.history.actions import delete_button
from workbench.dashboard.methods.standings import outcome
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import page_of, remembered

MOST_COMPARED = 10
_ROWS = 100
_SHOWN = (
    "Started",
    "Run",
    "Cost",
    "Cost of",
    "Result",
    "Plant",
    "Scenario",
    "Method",
    "Tags",
    "Note",
    "By",
)


def filters(visit: Visit) -> Filter:
    words = st.text_input(
        "Text",
        placeholder="Find a run by name, tag or note",
        label_visibility="collapsed",
        icon=":material/search:",
        width=300,
        **remembered("history text"),
    )
    with st.popover("Filter", icon=":material/filter_list:"):
        names = sorted({plant.name for plant in visit.history.plants()})
        plants = st.multiselect("Plant", names, placeholder="All", **remembered("history plants"))
        methods = st.multiselect(
            "Method",
            METHODS,
            format_func=lambda name: METHOD_NAMES.get(name, name),
            placeholder="All",
            **remembered("history methods"),
        )
        states = st.multiselect("State", STATES, placeholder="All", **remembered("history states"))
        days = st.date_input("Dates", [], format="YYYY-MM-DD", **remembered("history dates"))
        points = st.toggle(
            "Include the points of sweeps and studies", **remembered("history points")
        )
    chosen = {"plant": plants, "method": methods, "state": states, "date": days}
    if by := ", ".join(name for name, values in chosen.items() if values):
        st.badge(f"Filtered by {by}")
    midnights = [
        datetime.datetime.combine(day, datetime.time()) - naming.ahead_of_utc() for day in days
    ]
    return Filter(
        text=words,
        plants=tuple(plants),
        methods=tuple(methods),
        states=tuple(states),
        since=midnights[0] if days else None,
        before=midnights[-1] + datetime.timedelta(1) if days else None,
        with_points=points,
    )


def export_button(visit: Visit, which: Filter, total: int) -> None:
    ahead = naming.ahead_of_utc()  # a download is made apart from the page, and its browser

    def make() -> bytes:
        return exports.as_csv(_frame(visit, visit.history.runs(which), ahead))

    download("Export the list", make, "runs", ".csv", disabled=not total)


def rows(visit: Visit, which: Filter, newest: Sequence[Run], total: int) -> None:
    span = page_of(total, _ROWS, "history page")
    is_at_hand = min(span.stop, total) <= len(newest)
    runs = newest[span] if is_at_hand else visit.history.runs(which, _ROWS, span.start)
    if not runs:  # deleted since they were counted
        return
    frame = _frame(visit, runs, naming.ahead_of_utc())
    frame["Run"] = [naming.title(run) for run in runs]
    frame["Result"] = [outcome(run.state, run.status, run.warnings) for run in runs]
    frame.loc[[not (run.name or run.scenario.name) for run in runs], "Scenario"] = ""  # its title
    cost, spans = "Cost", [_span(visit, run) for run in runs]
    frame["Cost of"] = spans if len(set(spans)) > 1 else ""
    if all(run.instance == visit.plant.digest for run in runs):
        frame["Plant"], cost = "", wording.Money.of(visit.plant).heading("Cost")
    if all(run.settings.label == "auto" for run in runs):
        frame["Method"] = ""
    ticked = table(
        frame[[name for name in _SHOWN if (frame[name] != "").any()]].rename(
            columns={"Cost": cost}
        ),
        column_config={"Run": st.column_config.TextColumn(width=230)},
        on_select="rerun",
        selection_mode="multi-row",
        key=f"runs {hash(tuple(run.id for run in runs))}",
    )
    ids = [runs[n].id for n in sorted(ticked.selection.rows, reverse=True)]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            f"Compare {len(ids)} runs" if len(ids) > 1 else "Open",
            type="primary",
            disabled=not 0 < len(ids) <= MOST_COMPARED,
            on_click=st.query_params.update,
            kwargs={"run": ",".join(ids)},
        )
        if ids:
            delete_button(visit, ids, wording.count(len(ids), "run"))
        st.caption(f"Tick one run to open it, or up to {MOST_COMPARED} to compare them.")


def _span(visit: Visit, run: Run) -> str:
    periods = wording.count(visit.history.outline(run.instance).periods, "period")
    return periods if run.scenario.long_run is None else f"{periods}, long run"


def _frame(visit: Visit, runs: Sequence[Run], ahead: datetime.timedelta) -> pd.DataFrame:
    records = [
        {
            "Started": f"{run.created + ahead:%Y-%m-%d %H:%M}",
            "Run": run.title,
            "Plant": visit.titles.get(run.instance, run.plant),
            "State": run.state,
            "Result": run.status,
            "Cost": run.cost,
            "Gap %": None if run.gap is None else 100 * run.gap,
            "Seconds": run.seconds,
            "Method": run.settings.title,
            "Scenario": wording.describe(run.scenario),
            "Tags": ", ".join(run.tags),
            "Note": run.note,
            "By": run.started_by,
            "Id": run.id,
            "Warnings": " ".join(run.warnings),
        }
        for run in runs
    ]
    return pd.DataFrame(records).astype(dict.fromkeys(("Cost", "Gap %", "Seconds"), float))
