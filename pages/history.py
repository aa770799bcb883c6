"""What did we run, and how do these runs differ?"""

import datetime
from collections.abc import Sequence

import pandas as pd
import streamlit as st

from lfp.settings import METHODS
from store.records import ACTIVE, STATES, Filter, Group, Run
from workbench import exports, wording
from workbench.dashboard import shell
from workbench.dashboard.elements import download, plain, table
from workbench.dashboard.fleet.sweep_chart import sweep_chart
from workbench.dashboard.history import run_views
from workbench.dashboard.methods.study_tables import study_tables
from workbench.dashboard.widget_state import page_of, remembered, tabs

visit = shell.enter("History", "What did we run, and how do these runs differ?")
history = visit.history
AHEAD = -datetime.timedelta(minutes=st.context.timezone_offset or 0)  # the browser's time, of UTC
ROWS, MOST_COMPARED = 100, 8


def local(moment: datetime.datetime) -> str:
    return f"{moment + AHEAD:%Y-%m-%d %H:%M}"


def filters() -> Filter:
    words, plants, methods, states, dates = st.columns([3, 3, 2, 2, 3])
    names = sorted({plant.name for plant in history.plants()})
    text = words.text_input("Text", placeholder="Name, tag, note…", **remembered("history text"))
    chosen = {
        "plants": plants.multiselect(
            "Plant", names, placeholder="All", **remembered("history plants")
        ),
        "methods": methods.multiselect(
            "Method", METHODS, placeholder="All", **remembered("history methods")
        ),
        "states": states.multiselect(
            "State", STATES, placeholder="All", **remembered("history states")
        ),
    }
    days = dates.date_input("Dates", [], format="YYYY-MM-DD", **remembered("history dates"))
    midnights = [datetime.datetime.combine(day, datetime.time()) - AHEAD for day in days]
    return Filter(
        text=text,
        since=midnights[0] if days else None,
        before=midnights[-1] + datetime.timedelta(1) if days else None,
        with_points=st.session_state.get("history points", False),
        **{key: tuple(values) for key, values in chosen.items()},  # type: ignore[arg-type]
    )


def listed(runs: Sequence[Run]) -> pd.DataFrame:
    rows = [
        {
            "Started": local(run.created),
            "Run": run.title,
            "Plant": visit.titles.get(run.instance, run.plant),
            "State": run.state,
            "Result": run.status,
            "Cost": run.cost,
            "Gap %": None if run.gap is None else 100 * run.gap,
            "Seconds": run.seconds,
            "Method": run.settings.label,
            "Scenario": wording.describe(run.scenario),
            "Tags": ", ".join(run.tags),
            "Note": run.note,
            "By": run.started_by,
            "Id": run.id,
        }
        for run in runs
    ]
    return pd.DataFrame(rows).astype(dict.fromkeys(("Cost", "Gap %", "Seconds"), float))


def runs_tab() -> None:
    which = filters()
    total = history.count(which)
    with st.container(horizontal=True, vertical_alignment="center"):
        span = page_of(total, ROWS, "history page")
        st.toggle("Include the points of sweeps and studies", **remembered("history points"))
        st.caption(wording.count(total, "run"))
        download(
            "Export the list",
            lambda: exports.as_csv(listed(history.runs(which))),
            "runs",
            ".csv",
            disabled=not total,
        )
    if not (runs := history.runs(which, ROWS, span.start)):
        st.info("No run matches. Clear a filter, or solve a plant on the Plan page.")
        return
    ticked = table(
        listed(runs),
        on_select="rerun",
        selection_mode="multi-row",
        key=f"runs {hash(tuple(run.id for run in runs))}",
    )
    ids = [runs[n].id for n in sorted(ticked.selection.rows, reverse=True)]
    with st.container(horizontal=True, vertical_alignment="center"):
        label = f"Compare {len(ids)} runs" if len(ids) > 1 else "Open"
        st.button(
            label,
            type="primary",
            disabled=not 0 < len(ids) <= MOST_COMPARED,
            on_click=st.query_params.update,
            kwargs={"run": ",".join(ids)},
        )
        if ids:
            run_views.delete_button(visit, ids, wording.count(len(ids), "run"))
        st.caption(f"Tick one run to open it, or up to {MOST_COMPARED} to compare them.")


def groups_tab() -> None:
    if not (groups := history.groups()):
        st.info("Sweeps from the Fleet page, and races and studies from Methods, gather here.")
    for group in groups[page_of(len(groups), 15, "groups page")]:
        state = "" if group.state == "finished" else f" ({group.state})"
        label = plain(f"{local(group.created)}, {group.kind}: {group.name}{state}")
        st.button(
            label,
            key=group.id,
            type="tertiary",
            icon=":material/chevron_right:",
            on_click=st.query_params.update,
            kwargs={"group": group.id},
        )


def show_group(group: Group) -> None:
    runs = history.runs(Filter(group=group.id))[::-1]
    if group.kind == "race" and runs:
        run_views.show(visit, runs)
        return
    st.header(plain(group.name), anchor=False)
    with st.container(horizontal=True, vertical_alignment="center"):
        if group.state in ACTIVE:
            st.button("Stop", on_click=history.lease(group.id).ask_to_stop)
        run_views.delete_button(visit, [group.id], f"this {group.kind}")
        st.caption(
            f"{group.state.capitalize()}: {len(runs):,} of {len(group.spec or ()):,} solves."
        )
    st.code(shell.address("history", group=group.id), language=None, wrap_lines=True)
    if group.kind == "study":
        study_tables(group.spec, history.points(group.id))
    elif runs:
        sweep_chart(group.spec, {run.position or 0: run for run in runs})


ids = list(dict.fromkeys(filter(None, st.query_params.get("run", "").split(","))))[:MOST_COMPARED]
group_id = st.query_params.get("group", "")
if ids or group_id:
    st.button(
        "All runs", icon=":material/arrow_back:", type="tertiary", on_click=st.query_params.clear
    )
    found = {run.id: run for run in history.runs(Filter(ids=tuple(ids)))} if ids else {}
    groups = history.groups(id=group_id) if group_id else []
    if len(found) < len(ids) or not (found or groups):
        st.warning("This link names something that is not in this history. It may be deleted.")
    if found:
        run_views.show(visit, [found[id] for id in ids if id in found])
    elif groups:
        show_group(groups[0])
else:
    tabs("history tabs", {"Runs": runs_tab, "Races, sweeps and studies": groups_tab})
