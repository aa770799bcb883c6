"""What should we do, and what does it save?"""

import streamlit as st

from lfp import Scenario
from workbench import wording
from workbench.charts.convergence import convergence
from workbench.dashboard import decisions, result_status, shell
from workbench.dashboard.decisions.case import Case
from workbench.dashboard.decisions.tabs import decision_tabs
from workbench.dashboard.elements import chart, plain
from workbench.dashboard.plan import headline, limit_views, part_views
from workbench.dashboard.plan.source import choose_answer
from workbench.dashboard.plan.stations import stations
from workbench.dashboard.what_if.controls import with_rule
from workbench.dashboard.widget_state import tabs

visit = shell.enter("Plan", "What should we do, and what does it save?")


def apply(wanted: Scenario) -> None:
    shell.open_in_what_if(visit, plant.digest, wanted)


def rule(kind: str, part: str, container: str) -> None:
    apply(with_rule(scenario, kind, part, container))


def trace() -> None:
    title = wording.Money.of(plant).heading("Cost")
    figure = convergence({shown.task.settings.label: result.trace}, y_title=title)
    chart(figure, "trace", alt="Cost and bound over time")


bar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
with (notices := st.container()):
    shown = choose_answer(visit)
plant, scenario, result = shown.task.instance, shown.task.scenario, shown.result
bar.subheader(plain(plant.name), anchor=False, width="content")
if scenario.overrides():
    notices.caption(plain(f"What-if: {wording.describe(scenario)}"))
with notices:
    decisions.standing(visit, shown)
    result_status.warnings(shown, apply)
with bar:
    if result.plan:
        result_status.badge(result, shown.final)
    st.space("stretch")
    decisions.adopt_button(visit, shown)
    if result.plan or result.proven:
        result_status.downloads(visit, shown, f"{plant.name} {scenario.name}")
if not result.plan:
    result_status.no_plan(result, shown.final)
    decisions.ways_out(visit, shown, apply)
    st.stop()

view = shown.view
st.header(plain(headline.sentence(shown)), anchor=False)
cost, saving, risk = st.columns(3, gap="xsmall")
with cost:
    headline.cost_figure(view)
with saving:
    headline.saving_figure(shown)
with st.container(gap="xsmall"):
    headline.small_print(view)
    headline.rented(view)
    headline.estimates(view, apply)
views = {
    "Feeding chart": lambda: part_views.feeding_chart(view),
    **decision_tabs("Plan", Case(visit, shown), {"changes": decisions.first_changes}),
    "Limits": lambda: limit_views.limits(visit, shown),
    "Stations": lambda: stations(view),
    "Plan table": lambda: part_views.plan_table(view, rule),
    "One part": lambda: part_views.one_part(view, rule),
    "Convergence": trace,
}
tabs("plan tabs", views)
with risk:
    decisions.risk_figure(visit, shown)
