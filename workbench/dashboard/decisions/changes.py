"""What to change first: the saving against the parts changed, and the list for any number."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from lfp.analysis.recommend import as_today
from lfp.analysis.repacking import changes as analysis
from lfp.analysis.repacking.changes import Changes, change_curve
from workbench import wording
from workbench.charts.saving_curve import saving_curve
from workbench.dashboard.decisions import adoption
from workbench.dashboard.decisions.case import Case, headline, small_print
from workbench.dashboard.decisions.risk import shortage
from workbench.dashboard.elements import chart
from workbench.dashboard.widget_state import bound
from workbench.findings import brief, changes


@dataclass
class _Wanted:
    count: int = 10


def first_changes(case: Case) -> None:
    wanted = case.visit.state(_Wanted)
    if not case.answer.settled:
        st.caption("This follows once the solve ends.")
        return
    top = st.container()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        count = bound("changes count", wanted.count, partial(setattr, wanted, "count"))
        st.number_input("Parts that may change", 0, 1_000_000, wanted.count, width=190, **count)
        buttons = st.container()
    # A few changes seldom make containers last that do not today. They need only do no worse.
    scenario = as_today(case.plant, case.scenario) or case.scenario
    found = case.work(
        "first changes",
        analysis.first_changes,
        partial=True,
        alone=True,
        scenario=scenario,
        count=wanted.count,
    )
    if found is None:
        return
    above = st.container()
    finding = changes.first(case.plant, scenario, found, case.result)
    if found.result.plan and (short := shortage(case, found.result, "short with changes")):
        told = f"It is short on {short.value} ({short.note})."
        finding = replace(finding, details=(told, *finding.details))
    if "adopted" in case.notebook.read(case.plant, case.scenario, None):
        finding = replace(finding, title="What to change next")
    with top:
        headline(finding.sentence, main=False)
    with buttons:
        adoption.offer(case, found.result, "Adopt these changes")
    case.rows(case.note(finding))
    small_print(finding)
    with above:
        if curve := case.work(
            "change curve",
            partial(change_curve, base=case.result),
            patience=0.3,
            partial=True,
            scenario=scenario,
        ):
            case.note(changes.curve(case.plant, scenario, curve))
            _curve(case, (*curve, found), len(found.changes))


def _curve(case: Case, lists: Sequence[Changes], chosen: int) -> None:
    plant = case.plant
    amounts = ((one, one.yearly_saving if plant.periods_per_year else one.saving) for one in lists)
    saved = {len(one.changes): amount for one, amount in amounts if amount is not None}
    if len(saved) > 1:
        points = [
            (
                count,
                saving,
                f"{wording.count(count, 'part')}: {brief.amount(plant, saving)}",
            )
            for count, saving in saved.items()
        ]
        title = wording.Money.of(case.plant).heading(f"Saving {brief.span(plant)}")
        chart(saving_curve(points, "Parts changed", title, chosen, 240), "change curve")
