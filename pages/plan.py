"""What should we do, and what does it save?"""

import streamlit as st

from lfp import Scenario
from store.records import Filter
from workbench import wording
from workbench.charts.convergence import convergence
from workbench.dashboard import result_status, shell
from workbench.dashboard.elements import chart, plain
from workbench.dashboard.plan import headline, limit_views, part_views
from workbench.dashboard.solve_cache import Answer, stored
from workbench.dashboard.what_if.controls import with_rule
from workbench.dashboard.widget_state import remembered, tabs

visit = shell.enter("Plan", "What should we do, and what does it save?")


def chosen() -> Answer:
    """The run that the link names, or else the current plant."""
    if wanted := st.query_params.get("run"):
        runs = visit.history.runs(Filter(ids=(wanted,)))
        with st.container(horizontal=True, vertical_alignment="center"):
            if runs:
                st.info(plain(f"A stored run: {runs[0].title} ({runs[0].state})."))
            else:
                st.warning("That run is not in this history. Here is the current plant.")
            st.button("Back to the current plant", on_click=st.query_params.clear)
        if runs:
            return stored(visit.history, runs[0])
    scenario = Scenario()
    if visit.scenario.overrides() and st.toggle(
        "Apply the what-if scenario", **remembered("plan what-if")
    ):
        scenario = visit.scenario
    return result_status.follow(visit.ask("plan", scenario))


def apply(wanted: Scenario) -> None:
    shell.open_in_what_if(visit, plant.digest, wanted)


def rule(kind: str, part: str, container: str) -> None:
    apply(with_rule(scenario, kind, part, container))


shown = chosen()
plant, scenario, result = shown.task.instance, shown.task.scenario, shown.result
with st.container(horizontal=True, vertical_alignment="center"):
    st.subheader(plain(plant.name), anchor=False, width="content")
    if result.plan:
        result_status.badge(result, shown.final)
        st.space("stretch")
        result_status.downloads(shown, f"{plant.name} {scenario.name}")
if scenario.overrides():
    st.caption(plain(f"What-if: {wording.describe(scenario)}"))
if not result.plan:
    result_status.no_plan(result, shown.final, apply)
    st.stop()

view = shown.view
result_status.warnings(shown, apply)
st.header(plain(headline.sentence(shown)), anchor=False)
cost, saving, risk = st.columns(3)
with cost:
    headline.cost_figure(view)
with saving:
    headline.saving_figure(view)
headline.small_print(view)
headline.rented(view)
headline.estimates(view, apply)
views = {
    "Feeding chart": lambda: part_views.feeding_chart(view),
    "Limits": lambda: limit_views.limits(view),
    "Plan table": lambda: part_views.plan_table(view, rule),
    "One part": lambda: part_views.one_part(view, rule),
    "Convergence": lambda: chart(convergence({shown.task.settings.label: result.trace}), "trace"),
}
tabs("plan tabs", views)
