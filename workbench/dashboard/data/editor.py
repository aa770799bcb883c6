"""Editing a plant in place."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from lfp import InputError, limits
from lfp.io import writing
from workbench import wording
from workbench.dashboard.data import labels, versions
from workbench.dashboard.data.draft import PAGE, Draft
from workbench.dashboard.data.review import estimate_button
from workbench.dashboard.elements import bullets
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import bound, page_of, remembered, tabs

_SEARCHED_FROM = 15  # rows


@dataclass
class Edits:
    drafts: dict[str, Draft] = field(default_factory=dict)  # by the plant's digest
    note: str = ""  # to show once
    refused: str = ""  # likewise


def editor(visit: Visit) -> None:
    plant, edits = visit.plant, visit.state(Edits)
    draft = edits.drafts.get(plant.digest) or edits.drafts.setdefault(plant.digest, Draft(plant))
    views = {name: partial(_table, draft, name) for name in draft.rows}
    tabs("editor", views | {"Plant": partial(_plant, draft)})
    with st.container(horizontal=True):
        saving = st.button("Save as a new version", type="primary", icon=":material/save:")
        if st.button("Discard edits", icon=":material/undo:"):
            del edits.drafts[plant.digest]
            st.rerun()
        sizes = sum(kind.volume is not None for kind in plant.containers)
        lone = sizes > 1 and 2 * sum(len(i.packaging) == 1 for i in plant.items) > len(plant.items)
        estimate = estimate_button(plant.digest) if lone else None
    if edits.refused:
        st.error(edits.refused, icon=":material/error:")
    if edits.note:
        st.success(edits.note, icon=":material/check:")
    edits.note = edits.refused = ""
    if not saving and not estimate:
        return
    try:
        edited = draft.instance({"alternatives": estimate} if estimate else None)
    except InputError as error:
        edits.refused = (
            f"**Not saved yet. Your edits are still here.**\n{bullets(error.faults[:25])}"
        )
    else:
        if edited == plant:
            edits.note = "Nothing has changed."
        else:
            del edits.drafts[plant.digest]
            versions.edit(visit, edited)
            edits.note = "Saved as a new version. Earlier runs keep the data they ran on."
    st.rerun()


def _plant(draft: Draft) -> None:
    def setting(key: str, blank: Any = None) -> dict[str, Any]:
        def change(value: Any) -> None:
            draft.settings[key] = value or blank

        now = draft.settings[key] or blank
        return bound(f"plant {id(draft)} {key}", now, change) | {"value": now}

    with st.container(horizontal=True):
        st.text_input("Plant name", max_chars=limits.TEXT, width=320, **setting("name", ""))
        st.text_input("Currency", max_chars=limits.TEXT, width=140, **setting("currency", ""))
        st.number_input(
            labels.role("periods_per_year"),
            min_value=0.0,
            max_value=float(limits.LARGEST),
            step=1.0,
            format="%g",
            help="For yearly figures and purchases: 250 for working days, 50 for weeks.",
            width=200,
            **setting("periods_per_year"),
        )
    if draft.plant.fleet_assumed:
        st.checkbox(
            "The fleet is assumed: nobody has counted it", **setting("fleet_assumed", False)
        )
    counts = wording.CHOICES["fleet_count"]
    counting = setting("fleet_count")
    st.radio(
        labels.role("fleet_count"),
        counts,
        list(counts).index(counting.pop("value")),
        format_func=counts.__getitem__,
        captions=[
            "Those on their round trip. A plan may then need more containers than exist.",
            "Also those that were delivered early, and wait at the line.",
        ],
        **counting,
    )


def _table(draft: Draft, name: str) -> None:
    text, digest = "", draft.plant.digest
    if name == "Products":
        st.caption(
            "These figures only tell What-if each product's share. A part's demand stays as it is "
            "under Parts: to change it, upload a new build plan, or try another mix on What-if."
        )
    elif name == "Containers" and draft.plant.fleet_assumed:
        st.caption("The fleets are assumed. Once you type one, they all count as your own figures.")
    with st.container(horizontal=True, vertical_alignment="center"):
        if len(draft.rows[name]) >= _SEARCHED_FROM:
            text = st.text_input(
                "Find",
                placeholder="Find a part, container or station",
                label_visibility="collapsed",
                icon=":material/search:",
                width=320,
                **remembered(f"find {digest} {name}"),
            )
        count = len(draft.find(name, text))
        page = page_of(count, PAGE, f"editor page {name} {text}")
        if text or count > PAGE:
            shown = f"Rows {page.start + 1:,} to {min(page.stop, count):,} of {count:,}"
            st.caption(shown if count else "No row has these words.")
    view, window = (name, text, page.start), draft.window
    if not window or window.view != view or _key(draft) not in st.session_state:
        draft.close()
        window = draft.open(name, view, draft.find(name, text)[page])
    window.edited = st.data_editor(
        window.frame,
        num_rows="dynamic",
        hide_index=True,
        column_config={one: _column(draft, name, one) for one in window.frame},
        placeholder="",
        width=520 if name == "Stations" else "stretch",
        key=_key(draft),
    )


def _key(draft: Draft) -> str:
    return f"editor {id(draft)} {draft.windows}"


def _column(draft: Draft, table: str, name: str) -> Any:
    kinds, title = st.column_config, labels.heading(name, draft.settings["currency"])
    about: dict[str, Any] = {"help": labels.meaning(name)}
    if name == "estimated":
        return kinds.CheckboxColumn(title, default=False, **about)
    if name in writing.TEXT_COLUMNS:
        return kinds.TextColumn(title, pinned=name == draft.headers[table][0], **about)
    return kinds.NumberColumn(title, min_value=0, format="%,.10g", **about)
