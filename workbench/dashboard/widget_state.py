"""Widgets that keep their values, and pages that stay responsive."""

import math
import time
from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st


def remembered(key: str) -> dict[str, Any]:
    """The arguments that make a widget remember its value between pages."""
    return {"key": key, "persist_state": "session"}


def bound(key: str, value: Any, on_change: Callable[[Any], object]) -> dict[str, Any]:
    """The arguments that make a widget show a value held elsewhere, and report changes to it.

    When the value changes elsewhere, a new widget takes the old one's place. Were it only
    updated, a browser that has yet to hear of it would send the old value back as the user's.

    Make the value the widget's default too. Streamlit sends a value only once, and a busy browser
    that misses that run shows the default, and sends it back in the same way.
    """
    if shown_value(key, value) != value:
        st.session_state[f"{key} edition"] = st.session_state.get(f"{key} edition", 0) + 1
    widget = _edition(key)
    st.session_state.setdefault(widget, value)

    def report() -> None:
        if widget == _edition(key):
            on_change(st.session_state[widget])

    return {"key": widget, "on_change": report}


def shown_value(key: str, otherwise: Any = None) -> Any:
    """What a bound widget shows now."""
    return st.session_state.get(_edition(key), otherwise)


def _edition(key: str) -> str:
    return f"{key} {st.session_state.get(f'{key} edition', 0)}"


def wait(is_done: Callable[[float], object], seconds: float = math.inf) -> None:
    """Wait, but give way to the user's next click. `is_done` may block for the time it is given."""
    deadline = time.monotonic() + seconds
    while not is_done(0.05) and time.monotonic() < deadline:
        st.session_state.get("visit")  # Streamlit interrupts a script only inside its own calls


def tabs(key: str, views: Mapping[str, Callable[[], object]]) -> None:
    """Tabs that remember which is open, and draw only that one."""

    def remember() -> None:
        st.session_state[f"{key} open"] = st.session_state[key]

    if key not in st.session_state and st.session_state.get(f"{key} open") in views:
        st.session_state[key] = st.session_state[f"{key} open"]
    for tab, draw in zip(
        st.tabs(list(views), key=key, on_change=remember), views.values(), strict=True
    ):
        if tab.open:
            with tab:
                draw()


def section(title: str, draw: Callable[[], object], is_open: bool = False, key: str = "") -> None:
    """An expander that remembers whether it is open, and is drawn only then."""
    key = f"section {key or title}"

    def remember() -> None:
        st.session_state[f"{key} open"] = st.session_state[key]

    if key not in st.session_state:
        st.session_state[key] = st.session_state.get(f"{key} open", is_open)
    with (box := st.expander(title, is_open, key=key, on_change=remember)):
        if box.open:
            draw()


def page_of(count: int, size: int, key: str) -> slice:
    """A pager, if one is needed, and the slice that it shows."""
    pages = -(-count // size)
    page = (
        st.pagination(pages, width=min(400, 90 + 45 * pages), **remembered(f"{key} {pages}"))
        if pages > 1
        else 1
    )
    return slice((page - 1) * size, page * size)
