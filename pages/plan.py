"""What should we do, what does it save, and will it hold?"""

from collections.abc import Callable
from functools import partial

import streamlit as st

from lfp import Scenario
from lfp.analysis.repacking.today import has_current_containers
from workbench.dashboard import cases, decisions, result_status, shell
from workbench.dashboard.decisions import adoption
from workbench.dashboard.decisions.case import Case
from workbench.dashboard.decisions.tabs import decision_tabs
from workbench.dashboard.elements import plain
from workbench.dashboard.plan import advice, assumptions, limit_views, part_views, repacking
from workbench.dashboard.plan.source import linked_run
from workbench.dashboard.plan.stations import stations
from workbench.dashboard.what_if.controls import with_rule
from workbench.dashboard.widget_state import tabs
from workbench.findings.finding import Finding

visit = shell.enter("Plan", "What should we do, what does it save, and will it hold?")


def apply(wanted: Scenario) -> None:
    shell.open_in_what_if(visit, case.plant.digest, wanted)


def rule(kind: str, part: str, container: str) -> None:
    apply(with_rule(case.scenario, kind, part, container))


def on_screen() -> list[Finding]:
    """What leads the downloads, and what else is known of the plant."""
    others = case.notebook.read(case.plant, case.scenario, None).values()
    return [advised.brief, *others] if advised else []


bar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
with (notices := st.container(gap="xsmall")):
    if stored := linked_run(visit):
        solved, strict = stored, None
        st.markdown(f"**Showing** {plain(cases.named(stored.task.scenario))}.")
    else:
        solved, strict = result_status.solve(
            visit, "plan", cases.choose(visit, noise=False), note=False
        )
    case = Case(visit, solved)
    bar.subheader(plain(case.plant.name), anchor=False, width="content")
    advised = advice.advise(case, strict, shop=not stored)
    shown = advised.solution if advised and advised.found.buy else solved
    result_status.warnings(shown, apply)
with bar:
    if shown.result.plan:
        result_status.badge(shown.result, solved.final)
    if not stored:
        result_status.proof_button(visit, solved)
    st.space("stretch")
    if advised:
        adoption.offer_all(case, advised.found)
    if shown.result.plan or shown.result.proven:
        title = f"{case.plant.name} {solved.task.scenario.name}"
        result_status.downloads(visit, shown, title, lead=on_screen)
if not shown.result.plan:
    result_status.no_plan(solved.result, solved.final)
    decisions.ways_out(visit, solved, apply)
    st.stop()

with st.container():
    if advised:
        advice.say(advised.brief)
        answer, assumed = st.columns([5, 3], gap="small")
        with answer:
            advice.figures(advised.brief.figures)
            advice.bars(advised.brief)
        with assumed.container(border=True, gap="xxsmall"):
            assumptions.draw(case, advised.brief.assumptions, changeable=not stored)
with st.container(gap="xsmall"):
    advice.look_back(case)
    adoption.standing(case)

view = shown.view
views: dict[str, Callable[[], object]] = {
    "What to do": partial(repacking.draw, case, advised),
    "Feeding chart": lambda: part_views.feeding_chart(view),
    "Limits": lambda: limit_views.limits(visit, shown),
    "Stations": lambda: stations(view),
    "Parts": lambda: part_views.plan_table(view, rule),
    **decision_tabs("Plan", case, {}),
}
if not (has_current_containers(case.plant) or (advised and advised.brief.order)):
    del views["What to do"]
tabs("plan tabs", views)
