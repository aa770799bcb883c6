"""Widgets that keep their values."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st


def kept(key: str) -> dict[str, Any]:
    """The arguments that make a widget remember its value between pages."""
    return {"key": key, "persist_state": "session"}


def tied(key: str, value: Any, on_change: Callable[[Any], object]) -> dict[str, Any]:
    """The arguments that make a widget show a value held elsewhere, and report changes to it."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: on_change(st.session_state[key])}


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


def page_of(count: int, size: int, key: str) -> slice:
    """A pager, if one is needed, and the slice that it shows."""
    pages = -(-count // size)
    page = (
        st.pagination(pages, width=min(400, 90 + 45 * pages), **kept(f"{key} {pages}"))
        if pages > 1
        else 1
    )
    return slice((page - 1) * size, page * size)
