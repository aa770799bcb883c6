"""What surrounds every page: the gate, the navigation, the choice of plant, and errors."""

import logging
from typing import Any
from urllib.parse import urlencode, urljoin

import streamlit as st

from lfp import InputError, Scenario, __version__
from store import HistoryError
from workbench import access, gate, wording
from workbench.dashboard import address_bar
from workbench.dashboard.background import Computations
from workbench.dashboard.elements import plain
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import bound
from workbench.deployment import DEMO_SECONDS, OPTIONS, ROOT, is_loopback

PAGES = {
    "plan": ("Plan", "view_timeline"),
    "data": ("Data", "table"),
    "what_if": ("What-if", "tune"),
    "fleet": ("Fleet", "inventory_2"),
    "methods": ("Methods", "sports_score"),
    "history": ("History", "history"),
}


def page(name: str) -> Any:
    title, icon = PAGES[name]
    path = ROOT / "pages" / f"{name}.py"  # its address is its file's name, which Streamlit expects
    return st.Page(path, title=title, icon=f":material/{icon}:", default=name == "plan")


def address(name: str, **query: str) -> str:
    """A link that can be sent to a colleague."""
    path = "./" if name == "plan" else name
    base = f"/{st.get_option('server.baseUrlPath').strip('/')}/".replace("//", "/")
    return urljoin(urljoin(st.context.url or "", base), path) + "?" + urlencode(query, safe=",")


def open_in_what_if(visit: Visit, digest: str, scenario: Scenario) -> None:
    visit.choose(digest)
    visit.adopt(scenario)
    st.switch_page(page("what_if"))


def navigate() -> None:
    address_bar.note_arrival()
    st.set_page_config(page_icon=_ICON, layout="wide", initial_sidebar_state=230)
    st.html(_STYLE)
    refusal = _refusal()
    current = st.navigation(
        [page(name) for name in PAGES], position="hidden" if refusal else "sidebar"
    )
    st.set_page_config(f"{current.title} · lfp")
    if refusal:
        _door(refusal)
        return
    visit = st.session_state.get("visit") or st.session_state.setdefault("visit", Visit())
    visit.user = str(st.user.get("email", "")) if gate.secrets().get("auth") else ""
    st.session_state["admitted"] = True
    try:
        _sidebar(visit, current.title)
        visit.state(Computations).follow((visit.plant.digest, visit.scenario.replace(name="")))
        current.run()
        address_bar.write(visit)  # a page may have changed the case
    except Exception as error:
        show_error(error)


def enter(title: str, question: str) -> Visit:
    """Every page starts with this."""
    if not st.session_state.get("admitted"):
        # Until st.navigation has run once, Streamlit serves pages/ by itself, past app.py.
        navigate()
        st.stop()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(title, anchor=False, width="content")
        st.caption(question)
    return st.session_state["visit"]


def show_error(error: Exception) -> bool:
    if isinstance(error, InputError | HistoryError):
        st.error(plain(error), icon=":material/error:")
    else:
        logging.getLogger("lfp").error("A page failed", exc_info=error)
        st.error("Something went wrong on this page. The server's log has the details.")
    return True


# The theme has no settings for these: a narrow screen needs the margins, and whole figures.
_STYLE = """<style>
[data-testid=stMainBlockContainer] { padding-inline: 2rem }
[data-testid=stMetric] :is(p, div) { white-space: normal !important }
[data-testid=stLayoutWrapper]:has(> .st-key-scripts) { display: none }
[data-testid=stLayoutWrapper]:has(> .st-key-controls), .st-key-controls {
    height: max(26rem, 100vh - 16rem) !important; flex: none !important
}
.st-key-figures { align-items: stretch }
.st-key-figures > * { flex: 1 1 11rem !important; min-width: 11rem }
.st-key-figures [data-testid=stCaptionContainer] { margin-bottom: -0.5rem }
.st-key-controls [data-testid=stHorizontalBlock] { overflow: visible }
.st-key-verdict > :has([data-testid=stPopover]) { margin-left: auto }
/* Here Streamlit stacks its columns. The answer then stays under the controls' thumb. */
@media (max-width: 640px) {
    [data-testid=stMainBlockContainer] { padding-inline: 1rem }
    [data-testid=stMainBlockContainer]:has(.st-key-answer) { padding-bottom: 12rem }
    [data-testid=stLayoutWrapper]:has(> .st-key-controls), .st-key-controls {
        height: auto !important
    }
    .st-key-answer {
        position: fixed; inset: auto 0 0; z-index: 99; width: auto; max-height: 35vh;
        overflow-y: auto; padding: 0.25rem 1rem 0.5rem; background: Canvas;
        box-shadow: 0 -1px 6px #8A94A0
    }
    .st-key-answer h3 { font-size: 1.05rem }
}
</style>"""
# Streamlit's login always returns to the home page, so the tab keeps the link that it came by.
_KEEP_LINK = "<script>sessionStorage.lfpLink = location.search ? location.href : ''</script>"
_FOLLOW_LINK = """<script>{
    const link = sessionStorage.lfpLink;
    sessionStorage.lfpLink = "";
    if (link) location.replace(link);
}</script>"""
_BARS = (
    '<path d="M1 2h9v3H1z" fill="#0072B2"/><path d="M5 6.5h10v3H5z" fill="#E69F00"/>'
    '<path d="M2 11h10v3H2z" fill="#009E73"/>'
)
_ICON = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16">{_BARS}</svg>'
_LOGO = (
    f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 44 16" width="88" height="32">{_BARS}'
    '<text x="19" y="12.5" font-family="sans-serif" font-size="14" font-weight="700" '
    'fill="#2386C4">lfp</text></svg>'
)


def _refusal() -> str | None:
    if gate.is_bypassed():
        return "no gate"
    secrets = gate.secrets()
    if "auth" not in secrets:
        is_safe = is_loopback(st.get_option("server.address")) or OPTIONS.allow_anyone
        return None if is_safe else "open"
    if not st.user.get("is_logged_in"):
        return "unknown"
    if not access.is_allowed(st.user.to_dict(), access.allow_list(secrets)):
        return "not allowed"
    access.admit(st.context.cookies)
    return None


def _door(refusal: str) -> None:
    st.session_state["admitted"] = False
    st.title("lfp", anchor=False)
    if refusal == "open":
        st.error(gate.OPEN_TO_ALL)
    elif refusal == "no gate":
        st.error("Start the dashboard with `lfp app`, or `streamlit run app.py`.")
    elif advice := access.missing_for_login():
        st.error(plain(advice))
    elif refusal == "unknown":
        st.write("Log in to see your plants and their plans.")
        st.button("Log in", on_click=st.login, type="primary")
        st.html(_KEEP_LINK, unsafe_allow_javascript=True)
    else:
        st.error(f"{plain(st.user.get('email') or 'This account')} is not allowed on this server.")
        st.button("Log out", on_click=st.logout)


def _sidebar(visit: Visit, title: str) -> None:
    if visit.page != title:
        visit.refresh()
        visit.page = title
    address_bar.read(visit)
    address_bar.write(visit)

    def choose(digest: str) -> None:
        visit.choose(digest)
        st.query_params.clear()

    st.logo(_LOGO, size="large")
    with st.sidebar:
        titles = {visit.plant.digest: visit.plant.name} | visit.titles
        st.selectbox(
            "Plant",
            list(titles),
            list(titles).index(visit.plant.digest),
            format_func=titles.__getitem__,
            **bound("plant choice", visit.plant.digest, choose),
        )
        st.caption(wording.shape(visit.plant.shape))
        if OPTIONS.demo:
            st.info(f"Demo: nothing outlives this tab, and a solve stops at {DEMO_SECONDS:.0f} s.")
        if visit.user:
            st.caption(plain(visit.user))
            st.button("Log out", on_click=st.logout)
            st.html(_FOLLOW_LINK, unsafe_allow_javascript=True)
        st.caption(f"lfp {__version__}, the line feeding planner")
    with st.container(key="scripts"):
        address_bar.script()
    address_bar.notice(visit)
    if visit.trouble:
        st.warning(f"Nothing is being saved. {plain(visit.trouble)}", icon=":material/warning:")
