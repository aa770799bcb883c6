"""What if the fleet, the demand or a policy changes?"""

import streamlit as st

from lfp import Scenario
from workbench import wording
from workbench.dashboard import cases, decisions, result_status, shell
from workbench.dashboard.elements import plain
from workbench.dashboard.plan import headline, limit_views, part_views
from workbench.dashboard.plan.stations import stations
from workbench.dashboard.what_if import comparison, toolbar
from workbench.dashboard.what_if.baseline import answer_beside, choose_baseline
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
        base, base_name = choose_baseline(visit)
    with st.container(gap="xsmall"):
        toolbar.refusal(visit)
        shown, base = answer_beside(visit, base)
        if saving:
            toolbar.save(visit, shown, base)
            st.rerun()
        toolbar.saved_note(visit)
        sentence, what = st.empty(), st.empty()
        if shown.result.plan:
            sentence.subheader(plain(comparison.sentence(shown, base, base_name)), anchor=False)
        if (scenario := visit.scenario).overrides():
            what.caption(plain(f"What-if: {wording.describe(scenario)}"))
        result_status.warnings(shown, apply)
    with bar:
        if shown.result.plan:
            result_status.badge(shown.result, shown.final)
        if shown.result.plan or shown.result.proven:
            title = f"{visit.plant.name} {scenario.name}"
            result_status.downloads(visit, shown.named(scenario.name), title)
    if not shown.result.plan:
        result_status.no_plan(shown.result, shown.final)
        decisions.ways_out(visit, shown, apply)
        st.stop()

    view = shown.view
    cost, risk = st.columns(2, gap="xsmall")
    with cost:
        comparison.cost_figure(shown, base)
    with st.container(gap="xsmall"):
        comparison.small_print(shown, base)
        headline.rented(view)
        headline.estimates(view, apply)
    views = {
        "Changes": lambda: comparison.changes(visit, shown, base),
        "Limits": lambda: limit_views.limits(visit, shown),
        "Feeding chart": lambda: part_views.feeding_chart(view),
        "Stations": lambda: stations(view),
        "Plan table": lambda: part_views.plan_table(view, rule),
        "One part": lambda: part_views.one_part(view, rule),
    }
    with comparison.risk_at_rest(visit, shown, risk):
        tabs("what-if tabs", views)
