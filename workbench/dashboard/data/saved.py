"""What the history keeps about reading: the plant's receipt, and the recipes."""

import json
from functools import partial

import streamlit as st

from workbench import wording
from workbench.dashboard.data import versions
from workbench.dashboard.elements import bullets, download, plain
from workbench.dashboard.visit import Visit

_LISTED = 30


def receipt(visit: Visit) -> None:
    if lines := versions.receipt(visit):
        st.expander("How it was read", icon=":material/receipt_long:").markdown(
            bullets(lines[:500])
        )


def recipes(visit: Visit) -> None:
    if not (found := visit.history.recipes() if visit.writable else []):
        return
    with st.expander(wording.count(len(found), "saved recipe"), icon=":material/bookmark:"):
        st.caption("Each applies by itself to a file with the same columns.")
        for one in found[:_LISTED]:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(f"{plain(one.plant)}, {one.saved:%Y-%m-%d}", width="stretch")
                text = json.dumps(one.body, ensure_ascii=False, indent=1)
                name = f"{one.plant} recipe"
                download("Download", partial(str.encode, text), name, ".json", key=f"get {one.id}")
                forget = partial(visit.history.delete_recipe, one.id)
                st.button("Forget", f"forget {one.id}", on_click=forget, icon=":material/delete:")
