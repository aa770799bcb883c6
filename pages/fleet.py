"""How many containers do we need, what should we buy, and how often will it be enough?"""

from functools import partial

import streamlit as st

from lfp import Scenario
from workbench import wording
from workbench.dashboard import result_status, shell
from workbench.dashboard.decisions.case import Case
from workbench.dashboard.decisions.tabs import decision_tabs
from workbench.dashboard.elements import plain
from workbench.dashboard.fleet import purchase, risk, size, smallest, sweeps
from workbench.dashboard.widget_state import remembered, tabs

visit = shell.enter("Fleet", "How many containers, what to buy, and how often is it enough?")
scenario = Scenario()
with (bar := st.container(horizontal=True, vertical_alignment="center")):
    st.subheader(plain(visit.plant.name), anchor=False, width="content")
    if visit.scenario.overrides() and st.toggle(
        "Apply the what-if scenario", True, **remembered("fleet what-if")
    ):
        scenario = visit.scenario
if scenario.overrides():
    st.caption(plain(f"What-if: {wording.describe(scenario)}"))
answer = result_status.follow(visit.ask("fleet", scenario))
if answer.result.plan:
    with bar:
        st.space("stretch")
        result_status.downloads(visit, answer, f"{visit.plant.name} {scenario.name}")
if not answer.final:
    st.caption("The answers follow when this solve ends. Stop it to go on with the plan so far.")

case = Case(visit, answer)
own = {"buy": purchase.draw, "risk": risk.draw, "min-fleet": smallest.draw}
decided = decision_tabs("Fleet", case, own)
tabs(
    "fleet tabs",
    {"How many": partial(size.draw, case), **decided, "Sweeps": partial(sweeps.draw, case)},
)
