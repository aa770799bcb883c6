"""How often a plan holds, as a figure beside its cost."""

from functools import partial

import streamlit as st

import lfp
from lfp import Result
from lfp.analysis.risk.holds import Risk
from workbench.dashboard.decisions.case import Case
from workbench.dashboard.elements import plain
from workbench.dashboard.solve_cache import Solution
from workbench.dashboard.visit import Visit
from workbench.findings import risk

_SURE = 0.9  # a share below this is worth a manager's eye


def risk_of(case: Case, result: Result, name: str = "risk") -> Risk | None:
    """Of any plan for this case, under the noise that the visit assumes."""
    chosen = hash(tuple(row.container for row in result.plan or ()))
    noise, patience = case.assumed.noise, 0.2 if case.is_large else 1.0
    analysis = partial(lfp.risk, base=result)
    return case.work(name, analysis, about=chosen, button="", patience=patience, **noise)


def todays_risk(case: Case) -> Risk | None:
    """Of today's containers, if they hold and are not the plan's."""
    today = case.answer.today
    if not (today and today.fits and case.answer.view.parts["Changed"].any()):
        return None
    return risk_of(case, today.result, "risk today")


def risk_figure(visit: Visit, answer: Solution) -> None:
    case, slot = Case(visit, answer), st.empty()
    with slot.container():
        found = risk_of(case, answer.result)
        if not answer.final:
            st.metric("Holds in", "–", "once the solve ends", "off", delta_arrow="off", border=True)
        if found is None or found.holds is None:
            return
        finding = case.note(risk.risk(case.plant, case.scenario, found), of_this_plan=True)
        st.metric(
            "Holds in",
            risk.of_horizons(case.plant, found.holds),
            risk.briefly(found),
            "orange" if found.holds < _SURE else "off",
            delta_arrow="off",
            border=True,
            help=plain(" ".join([finding.sentence, *finding.details, "The Fleet page has more."])),
        )
