"""How many containers do we need, what should we buy, and how often will it be enough?"""

from collections.abc import Callable
from functools import partial

import streamlit as st

from workbench.dashboard import cases, decisions, result_status, shell
from workbench.dashboard.decisions.case import Case
from workbench.dashboard.decisions.tabs import decision_tabs
from workbench.dashboard.elements import plain
from workbench.dashboard.fleet import purchase, risk, size, smallest, sweeps
from workbench.dashboard.widget_state import tabs

visit = shell.enter("Fleet", "How many containers, what to buy, and how often is it enough?")
with (bar := st.container(horizontal=True, vertical_alignment="center", gap="xsmall")):
    st.subheader(plain(visit.plant.name), anchor=False, width="content")
scenario = cases.choose(visit)
answer, strict = result_status.solve(visit, "fleet", scenario)
if answer.result.plan:
    with bar:
        lead = partial(decisions.findings, visit, strict or answer)
        result_status.badge(answer.result, answer.final)
        result_status.proof_button(visit, answer)
        st.space("stretch")
        result_status.downloads(visit, answer, f"{visit.plant.name} {scenario.name}", lead)
if not answer.settled:
    st.caption("The answers follow in a moment. Stop the solve to go on with the plan so far.")

case = Case(visit, answer)
own: dict[str, Callable[[Case], object]] = {"risk": risk.draw, "min-fleet": smallest.draw}
# Where nothing lasts, the purchase is Plan's: one with which something does.
own["buy"] = lambda _: purchase.draw(Case(visit, strict or answer))
decided = decision_tabs("Fleet", case, own)
tabs(
    "fleet tabs",
    {"How many": partial(size.draw, case), **decided, "Sweeps": partial(sweeps.draw, case)},
)
