"""Editing a plant in place. The edited tables go through the same reader as a file."""

from dataclasses import dataclass, field
from functools import partial

import pandas as pd
import streamlit as st

from lfp import InputError, Instance
from lfp.io import tables, writing
from lfp.io.decoding.sheet import Sheet
from lfp.io.layout import PART_TEXT, find_tables
from workbench.dashboard.elements import bullets
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import page_of, remembered, tabs

_ROWS = 600
_TEXT = ("part", "container", "plant_name", "verbatim", *PART_TEXT)
_HIDDEN = {"plant_name": None, "verbatim": None}


class Draft:
    """A plant's three tables, and the pages of them that have been edited."""

    def __init__(self, plant: Instance) -> None:
        self.plant, self.rows = plant, writing.three_tables(plant)
        self.pages: dict[tuple[str, int], pd.DataFrame] = {}
        self.shown: dict[str, pd.DataFrame] = {}

    def page(self, name: str, start: int) -> pd.DataFrame:
        if (name, start) in self.pages:
            return self.pages[name, start]
        header, *rows = self.rows[name]
        frame = pd.DataFrame(rows[start : start + _ROWS], columns=header)
        numbers = [column for column in header if column not in _TEXT]
        frame[numbers] = frame[numbers].apply(pd.to_numeric, errors="coerce").astype(float)
        return frame

    def instance(self, name: str) -> Instance:
        sheets = []
        for title, (header, *rows) in self.rows.items():
            lines = [header]
            for start in range(0, len(rows), _ROWS):
                if (edited := self.pages.get((title, start))) is None:
                    lines += rows[start : start + _ROWS]
                else:
                    lines += edited.astype(object).where(edited.notna(), "").to_numpy().tolist()
            sheets.append(Sheet(title, lines))
        return tables.to_instance(find_tables(sheets), name).instance.replace(name=name)


@dataclass
class Edits:
    drafts: dict[str, Draft] = field(default_factory=dict)  # by the plant's digest
    note: str = ""  # to show once


def editor(visit: Visit) -> None:
    plant = visit.plant
    edits = visit.state(Edits)
    draft = edits.drafts.get(plant.digest) or edits.drafts.setdefault(plant.digest, Draft(plant))
    tabs("editor", {name: partial(_sheet, draft, name) for name in draft.rows})
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(
            "Plant name", plant.name, 500, width=360, **remembered(f"name {plant.digest}")
        )
        saving = st.button("Save as a new version", type="primary", icon=":material/save:")
        if st.button("Discard edits", icon=":material/undo:"):
            del edits.drafts[plant.digest]
            st.rerun()
    if not saving:
        return
    try:
        edited = draft.instance(name)
    except InputError as error:
        st.error(f"**Not saved yet. Your edits are still here.**\n{bullets(error.faults[:25])}")
        return
    if edited == plant:
        st.info("Nothing has changed.")
        return
    del edits.drafts[plant.digest]
    visit.add(edited)
    edits.note = "Saved as a new version. Earlier runs keep the data they ran on."
    st.rerun()


def _sheet(draft: Draft, name: str) -> None:
    count, digest = len(draft.rows[name]) - 1, draft.plant.digest
    with st.container(horizontal=True, vertical_alignment="center"):
        start = page_of(count, _ROWS, f"editor page {name}").start
        if count > _ROWS:
            part = st.text_input(
                "Go to part",
                placeholder="Go to a part number",
                label_visibility="collapsed",
                width=240,
                **remembered(f"go to {digest}"),
            ).strip()
            row = next((n for n, row in enumerate(draft.rows[name][1:]) if row[0] == part), start)
            start = row - row % _ROWS
            st.caption(f"Rows {start + 1:,} to {min(start + _ROWS, count):,} of {count:,}")
    # The editor lays its edits over the frame that it was first given, so that one must not change.
    key = f"editor {id(draft)} {name} {start}"
    if key not in st.session_state or key not in draft.shown:
        draft.shown[key] = draft.page(name, start)
    draft.pages[name, start] = st.data_editor(
        draft.shown[key],
        num_rows="dynamic",
        hide_index=True,
        column_config=_HIDDEN,
        placeholder="",
        key=key,
    )
