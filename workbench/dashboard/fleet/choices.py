"""Choosing one container type among many."""

import streamlit as st

from lfp.problem import owned_fleet
from workbench.dashboard.decisions.case import Case
from workbench.dashboard.widget_state import remembered


def fullest_first(case: Case) -> list[str]:
    index = case.plant.type_index
    if not case.result.plan or not case.answer.settled:
        return list(index)
    owned = owned_fleet(case.plant, case.scenario)
    full = (case.answer.view.report.need / owned.clip(min=1)).max(axis=1)
    return sorted(index, key=lambda name: (-full[index[name]].round(2), -owned[index[name]].max()))


def container_choice(case: Case, title: str, otherwise: str) -> str | None:
    """None stands for all of them."""
    return st.selectbox(
        title,
        fullest_first(case),
        None,
        lambda name: f"Only {name}",
        placeholder=otherwise,
        width=320,
        **remembered(f"{title} {case.plant.digest}"),
    )
