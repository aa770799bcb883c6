"""The button that deletes the visit's plant, after saying what will go."""

import streamlit as st

from lfp import InputError
from store import HistoryError, deletion
from workbench import deleting
from workbench.dashboard.elements import bullets, plain
from workbench.dashboard.visit import SOLVES, Visit, built_in

_DELETED = "deleted plant"


def button(visit: Visit) -> None:
    """Draws nothing for a plant that the history does not hold."""
    name = visit.plant.name
    is_stored = visit.writable and any(plant.name == name for plant in visit.history.plants())
    if is_stored and st.button("Delete", key="delete plant", icon=":material/delete:"):
        _confirm(visit, name)


def outcome() -> None:
    """Once, after a deletion: what is gone, and where it can still be found."""
    if done := st.session_state.pop(_DELETED, None):
        names = plain(", ".join(done.names))
        st.success(f"Deleted {names}.\n{bullets(deleting.what_stays(done))}")


@st.dialog("Delete this plant?", width="medium")
def _confirm(visit: Visit, name: str) -> None:
    try:  # a dialog runs by itself, past the page's handling of errors
        doomed, words = deletion.preview(visit.history, [name]), st.container()
        if doomed.alike:
            hint = "They have mostly the same parts, and may be other weeks of this plant."
            if more := st.multiselect("Delete these too", doomed.alike, help=hint):
                doomed = deletion.preview(visit.history, [name, *more])
        words.warning(bullets([*deleting.what_goes(doomed), "This cannot be undone."]))
        stays = deleting.what_stays(doomed)
        if any(plant.name in doomed.names for plant in built_in().values()):
            stays.insert(0, "The example that comes with lfp stays on offer, as it came.")
        st.markdown(bullets(stays))
        if not st.button("Yes, delete for good", type="primary"):
            return
        with st.spinner("Deleting"):
            st.session_state[_DELETED] = done = deletion.delete(visit.history, doomed.names)
    except (HistoryError, InputError) as error:
        st.error(plain(error), icon=":material/error:")
        return
    SOLVES.forget(set(done.runs))
    del st.session_state["visit"]  # with all that it remembers of the plant
    st.session_state["linked plant"] = ""
    st.query_params.clear()
    st.rerun()
