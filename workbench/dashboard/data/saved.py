"""What the history keeps about reading: the plant's files and receipt, and the recipes."""

import json
from functools import partial

import streamlit as st

from lfp.io import Recipe
from store import origins
from workbench import differences, wording
from workbench.dashboard.data import gains, versions
from workbench.dashboard.elements import bullets, download, plain
from workbench.dashboard.visit import Visit

_LISTED = 30


def has_files(visit: Visit) -> bool:
    """Of tables: JSON has no shape, and no answer to change."""
    origin = origins.of(visit.history, visit.plant.digest) if visit.writable else None
    return bool(origin and any(origin.shapes))


def flaws(visit: Visit) -> None:
    """An edit, such as estimating alternatives, can leave nothing to gain too."""
    if visit.writable and (origin := origins.of(visit.history, visit.plant.digest)):
        recipe = Recipe.from_dict(origin.recipe)
        for flaw in gains.flaws(visit.plant, recipe):
            if flaw.answers:
                st.warning(plain(flaw.text), icon=":material/lightbulb:")


def changes(visit: Visit) -> None:
    """Against the version before it."""
    plant, stored = visit.plant, visit.history.plants() if visit.writable else []
    own = [one.digest for one in stored if one.name == plant.name]
    if plant.digest in own[:-1]:
        before = visit.instance(own[own.index(plant.digest) + 1])
        st.caption(plain(f"Since the version before: {differences.sentence(before, plant)}"))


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
