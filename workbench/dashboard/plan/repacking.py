"""What the recommendation buys and repacks, and a shorter list to start with."""

import streamlit as st

from workbench.dashboard.decisions.case import Case
from workbench.dashboard.decisions.changes import first_changes
from workbench.dashboard.elements import plain
from workbench.dashboard.plan.advice import Advice
from workbench.dashboard.widget_state import section


def draw(case: Case, advice: Advice | None) -> None:
    if not advice:
        st.caption("The list follows in a moment.")
        return
    if order := advice.brief.order:
        st.markdown(plain(order.sentence))
        case.rows(order, most=6)
    if not (changes := advice.found.changes):
        st.info("No part changes its container.")
        return
    notes = ["The list is a plan as a whole. A part's saving is on its trips and its stock."]
    if any((one.saving or 0) < 0 for one in changes):
        notes.append("A change that costs money makes room for another, or is forced by a rule.")
    st.caption(" ".join(notes))
    case.rows(advice.brief, most=8)
    section("Start with a few, and buy nothing", lambda: first_changes(case))
