"""The smallest fleet that has a plan, and how far demand can grow on today's."""

import streamlit as st

from lfp import min_fleet
from lfp.analysis.fleet.headroom import MOST_GROWTH, demand_headroom
from lfp.analysis.objectives import prices
from workbench.dashboard.decisions.case import Case, headline, small_print
from workbench.dashboard.fleet.choices import container_choice
from workbench.dashboard.widget_state import remembered
from workbench.findings import fleet

_MEASURES = {"value": "By value", "count": "By count"}


def draw(case: Case) -> None:
    top, by = st.container(), "count"
    with st.container(horizontal=True, vertical_alignment="bottom"):
        only = container_choice(case, "Shrink", "All types together")
        if prices(case.plant) and not only:
            measure = remembered("smallest by")
            by = st.radio(
                "Smallest", _MEASURES, 0, _MEASURES.__getitem__, horizontal=True, **measure
            )
    if not (found := case.work("smallest fleet", min_fleet, alone=True, container=only, by=by)):
        return
    finding = case.note(fleet.smallest(case.plant, case.scenario, found, case.result))
    with top:
        headline(finding.sentence)
    left, right = st.columns([2, 1], gap="large")
    with left:
        case.rows(finding)
        small_print(finding)
        if found.fleet is not None:
            case.offer_what_if(found.scenario, finding)
    with right:
        _growth(case)


def _growth(case: Case) -> None:
    if not (found := case.work("growth", demand_headroom, alone=True, patience=0.3)):
        return
    percent, proven = found
    if percent is None:
        st.warning("No level of demand was found to have a plan.")
        return
    title = "Demand can grow by" if percent >= 0 else "Demand must shrink by"
    st.metric(title, f"{abs(percent)} %{' or more' * (percent == MOST_GROWTH)}", border=True)
    proof = "One per cent more has no plan: proven." if proven else "More may be possible."
    st.caption(f"On today's fleet, with parts repacked as needed. {proof}")
