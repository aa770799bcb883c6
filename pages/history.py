"""What did we run, and how do these runs differ?"""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from store.records import ACTIVE, Filter, Group, Run
from workbench import wording
from workbench.dashboard import shell
from workbench.dashboard.elements import plain
from workbench.dashboard.fleet.sweep_chart import sweep_chart
from workbench.dashboard.history import (
    actions,
    comparison,
    listing,
    naming,
    one_run,
    overview,
    week_by_week,
)
from workbench.dashboard.methods.study_tables import study_tables
from workbench.dashboard.widget_state import page_of, tabs

visit = shell.enter("History", "What did we run, and how do these runs differ?")
history = visit.history
CHARTED = 1000  # the newest runs


def runs_tab() -> None:
    answer = st.container()
    with st.container(horizontal=True, vertical_alignment="center"):
        which = listing.filters(visit)
        newest = history.runs(which, CHARTED)
        total = len(newest) if len(newest) < CHARTED else history.count(which)
        st.caption(wording.count(total, "run"))
        listing.export_button(visit, which, total)
    if not newest:
        is_filtered = which != Filter(with_points=which.with_points)
        st.info(
            "No run matches. Clear the search or a filter."
            if is_filtered
            else "Nothing has been run yet. Open Plan to solve a plant, or save a what-if."
        )
        return
    history.read_outlines(run.instance for run in newest)
    with answer:
        overview.show(visit, newest, total)
    listing.rows(visit, which, newest, total)


def show_runs(runs: Sequence[Run]) -> None:
    if len(runs) == 1:
        one_run.show(visit, runs[0])
    else:
        comparison.show(visit, runs)


def groups_tab() -> None:
    if not (groups := history.groups()):
        st.info("Sweeps from the Fleet page, and races and studies from Methods, gather here.")
    for group in groups[page_of(len(groups), 15, "groups page")]:
        state = "" if group.state == "finished" else f" ({group.state})"
        label = plain(
            f"{naming.local(group.created)}, {group.kind}: {naming.group_title(group)}{state}"
        )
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
        show_runs(runs)
        return
    st.header(plain(naming.group_title(group)), anchor=False)
    with st.container(horizontal=True, vertical_alignment="center"):
        if group.state in ACTIVE:
            st.button("Stop", on_click=history.lease(group.id).ask_to_stop)
        actions.link(group=group.id)
        actions.delete_button(visit, [group.id], f"this {group.kind}")
        st.caption(
            f"{group.state.capitalize()}: {len(runs):,} of {len(group.spec or ()):,} solves."
        )
    if group.kind == "study":
        study_tables(group.spec, history.points(group.id))
    elif runs:
        sweep_chart(group.spec, {run.position or 0: run for run in runs})


ids = list(dict.fromkeys(filter(None, st.query_params.get("run", "").split(","))))
if len(ids) > listing.MOST_COMPARED:
    st.warning(f"This link names {len(ids):,} runs. These are its first {listing.MOST_COMPARED}.")
    ids = ids[: listing.MOST_COMPARED]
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
        show_runs([found[id] for id in ids if id in found])
    elif groups:
        show_group(groups[0])
else:
    tabs(
        "history tabs",
        {
            "Runs": runs_tab,
            "Week by week": partial(week_by_week.show, visit),
            "Races, sweeps and studies": groups_tab,
        },
    )
