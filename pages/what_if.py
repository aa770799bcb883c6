"""What if the fleet, the demand or a policy changes?"""

from dataclasses import replace

import streamlit as st

from lfp.tables.comparison import changed_parts, choice_in
from workbench import wording
from workbench.dashboard import result_status, shell
from workbench.dashboard.elements import plain, table
from workbench.dashboard.plan import plan_views
from workbench.dashboard.solve_cache import Answer
from workbench.dashboard.what_if import toolbar
from workbench.dashboard.what_if.baseline import choose_baseline
from workbench.dashboard.what_if.controls import Controls, with_rule
from workbench.dashboard.widget_state import tabs

visit = shell.enter("What-if", "What if the fleet, the demand or a policy changes?")


def against(shown: Answer, base: Answer) -> None:
    now = {"Total cost": shown.view.report.cost} | {
        wording.COSTS[k]: v for k, v in shown.view.report.breakdown.items()
    }
    then = (
        dict(zip(now, [base.view.report.cost, *base.view.report.breakdown.values()], strict=True))
        if base.result.plan
        else {}
    )
    labels = [label for n, label in enumerate(now) if n < 3 or now[label] or then.get(label)]
    with st.container(horizontal=True):
        for label in labels:
            change = round(now[label] - then[label], 6) if then else None
            note = None if change is None else wording.money(change, "+") if change else "no change"
            if change and label == "Total cost" and then[label]:
                note = f"{note} ({wording.percent(abs(change) / then[label])})"
            st.metric(
                label,
                wording.money(now[label]),
                note,
                "inverse" if change else "off",
                delta_arrow="auto" if change else "off",
                border=True,
            )
    if shown.result.rented:
        st.info(plain(f"Rent these: {wording.value(shown.result.rented)}."))
    if not then:
        st.warning("The baseline has no plan, so there is nothing to compare with.")
    elif base.result.status != "optimal" or shown.result.status != "optimal":
        st.caption(
            f"The baseline: {wording.verdict(base.result).lower()}. Small changes may be noise."
        )


def changes(shown: Answer, base: Answer) -> None:
    plan_views.fleet_chart(shown.view, base.view if base.result.plan else None)
    if base.result.plan:
        moved = changed_parts(shown.view, base.view)
        st.subheader(f"{wording.count(len(moved), 'part')} in another container", anchor=False)
        if len(moved):
            table(moved)


def rule(kind: str, part: str, container: str) -> None:
    visit.adopt(with_rule(visit.scenario, kind, part, container))
    st.rerun()


saving = toolbar.draw(visit)
left, right = st.columns([1, 2], gap="medium")
with left, st.container(height=720, border=False):
    Controls(visit).draw()

with right:
    notices = st.container()
    if visit.refused:
        notices.error(plain(visit.refused), icon=":material/error:")
        visit.refused = ""
    with (bar := st.container(horizontal=True, vertical_alignment="center")):
        base = choose_baseline(visit)
    scenario = visit.scenario
    is_given = (
        not (scenario.overrides() or base.task.scenario.overrides())
        and base.task.instance is visit.plant
    )
    near = choice_in(visit.plant, base.view) if base.result.plan and not is_given else None
    question = visit.ask("what-if", scenario.replace(name=""), near)
    was_done = question.done
    shown = result_status.follow(question)
    if is_given:  # one question, so one answer, however far its solve has got
        base = shown
    if saving:
        toolbar.save(visit, shown, question.done, base)
        st.rerun()
    with notices:
        toolbar.saved_note(visit)
    st.caption(
        plain(f"What-if: {wording.describe(scenario)}")
        if scenario.overrides()
        else "Move a control. The answer follows by itself."
    )
    if not shown.result.plan:
        result_status.no_plan(
            shown.result,
            was_done or question.done,
            lambda fixed: visit.adopt(fixed.replace(name=scenario.name)),
        )
        st.stop()
    with bar:
        result_status.badge(shown.result)
        st.space("stretch")
        result_status.downloads(
            Answer(replace(shown.task, scenario=scenario), shown.result),
            f"{visit.plant.name} {scenario.name}",
        )
    against(shown, base)
    views = {
        "Changes": lambda: changes(shown, base),
        "Plan table": lambda: plan_views.plan_table(shown.view, rule),
        "Why this container?": lambda: plan_views.one_part(shown.view, rule),
        "Feeding chart": lambda: plan_views.feeding_chart(shown.view),
    }
    tabs("what-if tabs", views)
