"""A stored run on the Plan page."""

import streamlit as st

from store.records import Filter
from workbench.dashboard.elements import plain
from workbench.dashboard.solve_cache import Solution, stored
from workbench.dashboard.visit import Visit


def linked_run(visit: Visit) -> Solution | None:
    """The stored run that the address names, if it does."""
    if not (wanted := st.query_params.get("run")):
        return None
    runs = visit.history.runs(Filter(ids=(wanted,)))
    with st.container(horizontal=True, vertical_alignment="center"):
        if runs:
            st.info(plain(f"A stored run: {runs[0].title} ({runs[0].state})."))
        else:
            st.warning("That run is not in this history. Here is the current plant.")
        st.button("Back to the current plant", on_click=st.query_params.clear)
    return stored(visit.history, runs[0]) if runs else None
