"""Asking for the real fleet, where it was assumed."""

import pandas as pd
import streamlit as st

from lfp import limits
from workbench.dashboard.decisions.case import Case
from workbench.dashboard.fleet.choices import fullest_first


def form(case: Case) -> None:
    """Saving makes a new version of the plant."""
    plant, names = case.plant, fullest_first(case)
    owned = {name: int(plant.arrays.fleet[k].max()) for name, k in plant.type_index.items()}
    number = st.column_config.NumberColumn(
        min_value=0, max_value=limits.LARGEST, step=1, required=True
    )
    with st.form(f"counts {plant.digest}", border=False):
        edited = st.data_editor(
            pd.DataFrame({"Container": names, "Owned": [owned[name] for name in names]}),
            hide_index=True,
            disabled=["Container"],
            column_config={"Container": "Container, fullest first", "Owned": number},
            height=min(260, 35 * len(names) + 40),
            width=360,
        )
        st.caption("This makes a new version of the plant, whose fleet is no longer an assumption.")
        if not st.form_submit_button("These are counted", type="primary"):
            return
    typed = dict(zip(names, edited["Owned"].tolist(), strict=True))
    kinds = [
        kind if typed[kind.id] == owned[kind.id] else kind.replace(fleet=int(typed[kind.id]))
        for kind in plant.containers
    ]
    case.renew(plant.replace(containers=kinds, fleet_assumed=False), adopted=False)
    st.rerun()
