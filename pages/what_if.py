"""What if the fleet, the demand or a policy changes?"""

from dataclasses import replace

import streamlit as st

from lfp import Scenario
from lfp.tables.comparison import choice_in
from workbench import wording
from workbench.dashboard import result_status, shell
from workbench.dashboard.elements import plain
from workbench.dashboard.plan import headline, limit_views, part_views
from workbench.dashboard.what_if import comparison, toolbar
from workbench.dashboard.what_if.baseline import choose_baseline
from workbench.dashboard.what_if.controls import Controls, with_rule
from workbench.dashboard.widget_state import tabs

visit = shell.enter("What-if", "What if the fleet, the demand or a policy changes?")


def apply(wanted: Scenario) -> None:
    visit.adopt(wanted.replace(name=visit.scenario.name))
    st.rerun()


def rule(kind: str, part: str, container: str) -> None:
    apply(with_rule(visit.scenario, kind, part, container))


saving = toolbar.draw(visit)
left, right = st.columns([1, 2], gap="small")
with left, st.container(height=760, border=False, gap="xsmall", key="controls"):
    Controls(visit).draw()

with right:
    notices = st.container()
    if visit.refused:
        notices.error(plain(visit.refused), icon=":material/error:")
        visit.refused = ""
    with (bar := st.container(horizontal=True, vertical_alignment="center", gap="xsmall")):
        base, base_name = choose_baseline(visit)
    scenario = visit.scenario
    is_given = (
        not (scenario.overrides() or base.task.scenario.overrides())
        and base.task.instance.digest == visit.plant.digest
    )
    near = choice_in(visit.plant, base.view) if base.result.plan and not is_given else None
    shown = result_status.follow(visit.ask("what-if", scenario.replace(name=""), near))
    if is_given:  # one question, so one answer, however far its solve has got
        base = shown
    if saving:
        toolbar.save(visit, shown, base)
        st.rerun()
    with notices:
        toolbar.saved_note(visit)
    if shown.result.plan:
        st.subheader(plain(comparison.sentence(shown, base, base_name)), anchor=False)
    if scenario.overrides():
        st.caption(plain(f"What-if: {wording.describe(scenario)}"))
    if not shown.result.plan:
        result_status.no_plan(shown.result, shown.final, apply)
        st.stop()
    view = shown.view
    with bar:
        result_status.badge(shown.result, shown.final)
        st.space("stretch")
        named = replace(shown, task=replace(shown.task, scenario=scenario))
        result_status.downloads(named, f"{visit.plant.name} {scenario.name}")
    result_status.warnings(shown, apply)
    cost, risk = st.columns(2)
    with cost:
        comparison.cost_figure(shown, base)
    is_compared = comparison.difference(shown, base) is not None
    headline.small_print(view, base.view if is_compared else None)
    headline.rented(view)
    headline.estimates(view, apply)
    comparison.caveat(shown, base)
    views = {
        "Changes": lambda: comparison.changes(shown, base),
        "Limits": lambda: limit_views.limits(view),
        "Feeding chart": lambda: part_views.feeding_chart(view),
        "Plan table": lambda: part_views.plan_table(view, rule),
        "One part": lambda: part_views.one_part(view, rule),
    }
    tabs("what-if tabs", views)
