"""Keeping the browser's address and the visit in step."""

from dataclasses import dataclass, field

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from lfp import InputError
from workbench import wording
from workbench.dashboard import links
from workbench.dashboard.elements import plain
from workbench.dashboard.visit import Visit

_ARRIVAL = "address on arrival"
# A click on a page's link drops the query, and the server then puts it back. That must be one
# step in the browser's history, or Back would seem to do nothing.
_ONE_STEP = """<script>if (!window.lfpPush) {
    window.lfpPush = history.pushState.bind(history);
    history.pushState = (state, title, url) => {
        const isBare = !new URLSearchParams(location.search).has("plant");
        if (isBare && new URL(url, location.href).pathname === location.pathname)
            history.replaceState(state, title, url);
        else window.lfpPush(state, title, url);
    };
}</script>"""


@dataclass
class _Bar:
    written: dict[str, str] = field(default_factory=dict)
    fault: str = ""  # of the address last followed. It is said until the visit moves on.


def note_arrival() -> None:
    """Before any link is drawn: a click on one ends this run, and drops the address's query."""
    st.session_state.setdefault(_ARRIVAL, _shown())


def read(visit: Visit) -> None:
    """On arrival, Back and Forward, the address leads. On any other run it may lag behind."""
    bar, context = visit.state(_Bar), get_script_run_ctx()
    found = st.session_state[_ARRIVAL]
    if getattr(context, "is_history_navigation", False) and _shown() != bar.written:
        found = _shown()
    if found:
        try:
            bar.fault = ""
            links.follow(visit, found)
        except InputError as error:
            bar.fault = wording.without_keys(str(error))
        bar.written = links.query(visit)
    st.session_state[_ARRIVAL] = {}


def write(visit: Visit) -> None:
    bar, wanted = visit.state(_Bar), links.query(visit)
    if wanted != bar.written:
        bar.written, bar.fault = wanted, ""
    if wanted != _shown():
        others = {key: value for key, value in st.query_params.items() if key not in links.KEYS}
        st.query_params.from_dict(wanted | others)


def script() -> None:
    st.html(_ONE_STEP, unsafe_allow_javascript=True)


def notice(visit: Visit) -> None:
    bar, slot = visit.state(_Bar), st.empty()
    if bar.fault:
        slot.error(plain(bar.fault), icon=":material/link_off:")
    elif bar.written.get("case") == links.TOO_LONG:
        slot.warning(
            "This what-if is too long for the address, so a reload or a copied link would lose "
            "it. Save it on What-if.",
            icon=":material/link_off:",
        )


def _shown() -> dict[str, str]:
    return {key: value for key in links.KEYS if (value := st.query_params.get(key))}
