"""What if the fleet, the demand or a policy changes?"""

from dataclasses import replace

import streamlit as st

from lfp import Scenario
from lfp.tables.comparison import changed_parts, choice_in
from store.records import Filter
from workbench import wording
from workbench.answers import Answer, stored
from workbench.widgets import answer, plan_views, scenarios, shell
from workbench.widgets.controls import Controls, with_rule
from workbench.widgets.state import kept, tabs, wait
from workbench.widgets.text import plain, table

visit = shell.enter("What-if", "What if the fleet, the demand or a policy changes?")
GIVEN, TODAY, SAVED = "The plant as given", "Today's containers", "A saved run"
UNCHANGED = Scenario.from_dict({"name": TODAY, "max_changes": 0, "enforce_fleet": False})


def baseline() -> Answer:
    kinds = [GIVEN, TODAY, SAVED] if visit.plant.arrays.current.max() >= 0 else [GIVEN, SAVED]
    kind = st.selectbox(
        "Against",
        kinds,
        width=210,
        label_visibility="collapsed",
        format_func=lambda one: f"Against {one[0].lower()}{one[1:]}",
        **kept("baseline"),
    )
    if kind == SAVED:
        found = visit.history.runs(Filter(with_points=False), limit=300) if visit.writable else []
        runs = {run.id: run for run in found if run.cost is not None}
        titles = {
            id: f"{run.title}, {wording.money(run.cost)}, {run.plant} ({id[:4]})"
            for id, run in runs.items()
        }
        if id := st.selectbox(
            "Saved run",
            list(runs),
            format_func=titles.__getitem__,
            label_visibility="collapsed",
            placeholder="No run has a plan yet",
            **kept("baseline run"),
        ):
            if visit.memory.get("baseline", (None,))[0] != id:
                visit.memory["baseline"] = id, stored(visit.history, runs[id])
            return visit.memory["baseline"][1]
    question = visit.ask("baseline", UNCHANGED if kind == TODAY else Scenario())
    if question.job and not question.answer.result.plan:
        wait(question.job.wait, 3)
    # One plan stays the baseline while a long solve improves on it, or every answer would restart.
    held = visit.memory.get("held")
    if question.done or not held or held.task is not question.answer.task or not held.result.plan:
        held = visit.memory["held"] = question.answer
    return held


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


saving = scenarios.toolbar(visit)
left, right = st.columns([1, 2], gap="medium")
with left, st.container(height=720, border=False):
    Controls(visit).draw()

with right:
    notices = st.container()
    if refused := visit.memory.pop("refused", None):
        notices.error(plain(refused), icon=":material/error:")
    with (bar := st.container(horizontal=True, vertical_alignment="center")):
        base = baseline()
    scenario = visit.scenario
    is_given = (
        not (scenario.overrides() or base.task.scenario.overrides())
        and base.task.instance is visit.plant
    )
    near = choice_in(visit.plant, base.view) if base.result.plan and not is_given else None
    question = visit.ask("what-if", scenario.replace(name=""), near)
    was_done = question.done
    shown = answer.follow(question)
    if is_given:  # one question, so one answer, however far its solve has got
        base = shown
    if saving:
        scenarios.save(visit, shown, question.done, base)
        st.rerun()
    with notices:
        scenarios.saved_note(visit)
    st.caption(
        plain(f"What-if: {wording.describe(scenario)}")
        if scenario.overrides()
        else "Move a control. The answer follows by itself."
    )
    if not shown.result.plan:
        answer.no_plan(
            shown.result,
            was_done or question.done,
            lambda fixed: visit.adopt(fixed.replace(name=scenario.name)),
        )
        st.stop()
    with bar:
        answer.badge(shown.result)
        st.space("stretch")
        answer.downloads(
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
