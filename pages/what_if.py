"""What if the fleet, the demand or a policy changes?"""

import streamlit as st

from lfp import Scenario
from workbench.dashboard import cases, decisions, result_status, shell
from workbench.dashboard.elements import plain
from workbench.dashboard.plan import headline, limit_views, part_views
from workbench.dashboard.plan.stations import stations
from workbench.dashboard.what_if import toolbar
from workbench.dashboard.what_if.baseline import answer_beside, choose_baseline
from workbench.dashboard.what_if.comparison import Comparison
from workbench.dashboard.what_if.controls import Controls, with_rule
from workbench.dashboard.widget_state import tabs

visit = shell.enter("What-if", "What if the fleet, the demand or a policy changes?")


def apply(wanted: Scenario) -> None:
    visit.adopt(wanted.replace(name=visit.scenario.name))
    st.rerun()


def rule(kind: str, part: str, container: str) -> None:
    apply(with_rule(visit.scenario, kind, part, container))


cases.choose(visit, optional=False)
saving = toolbar.draw(visit)
left, right = st.columns([1, 2], gap="small")
with left.container(height=760, border=False, gap="xsmall", key="controls"):
    Controls(visit).draw()

with right:
    bar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="verdict")
    with bar:
        against = choose_baseline(visit)
    with st.container(gap="xsmall", key="answer"):
        toolbar.refusal(visit)
        sentence = st.empty()
        shown, base, base_name = answer_beside(visit, against)
        compared = Comparison(visit, shown, base, base_name)
        if shown.result.plan:
            sentence.subheader(plain(compared.sentence()), anchor=False)
            if doubt := compared.doubt():
                st.caption(plain(doubt))
        else:
            result_status.no_plan(shown.result, shown.final)
    if saving:
        toolbar.save(visit, shown, base)
        st.rerun()
    with st.container(gap="xsmall"):
        toolbar.saved_note(visit)
        result_status.warnings(shown, apply)
    with bar:
        if shown.result.plan:
            result_status.badge(shown.result, shown.final)
            result_status.proof_button(visit, shown, *[base] * isinstance(against, str))
        if shown.result.plan or shown.result.proven:
            name = visit.scenario.name
            title = f"{visit.plant.name} {name}"
            result_status.downloads(visit, shown.named(name), title, compared.lead)
    if not shown.result.plan:
        decisions.ways_out(visit, shown, apply)
        st.stop()

    view = shown.view
    with compared.figures():
        with st.container(gap="xsmall"):
            compared.small_print()
            headline.rented(view)
            headline.estimates(view, apply)
        views = {
            "Changes": compared.changes,
            "Limits": lambda: limit_views.limits(visit, shown),
            "Feeding chart": lambda: part_views.feeding_chart(view),
            "Stations": lambda: stations(view),
            "Parts": lambda: part_views.plan_table(view, rule),
        }
        tabs("what-if tabs", views)
