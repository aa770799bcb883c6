"""Which answer the Plan page shows."""

import streamlit as st

from lfp import Scenario
from store.records import Filter
from workbench.dashboard import result_status
from workbench.dashboard.elements import plain
from workbench.dashboard.solve_cache import Solution, stored
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import remembered


def choose_answer(visit: Visit) -> Solution:
    """The run that the link names, or else the current plant."""
    if wanted := st.query_params.get("run"):
        runs = visit.history.runs(Filter(ids=(wanted,)))
        with st.container(horizontal=True, vertical_alignment="center"):
            if runs:
                st.info(plain(f"A stored run: {runs[0].title} ({runs[0].state})."))
            else:
                st.warning("That run is not in this history. Here is the current plant.")
            st.button("Back to the current plant", on_click=st.query_params.clear)
        if runs:
            return stored(visit.history, runs[0])
    scenario = Scenario()
    if visit.scenario.overrides() and st.toggle(
        "Apply the what-if scenario", **remembered("plan what-if")
    ):
        scenario = visit.scenario
    return result_status.follow(visit.ask("plan", scenario))
