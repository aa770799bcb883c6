"""What should we do, and what does it save?"""

from typing import Any

import streamlit as st

from lfp import Scenario
from lfp.tables.view import View
from store.records import Filter
from workbench import wording
from workbench.charts.convergence import convergence
from workbench.dashboard import result_status, shell
from workbench.dashboard.elements import bullets, chart, plain
from workbench.dashboard.plan import plan_views
from workbench.dashboard.shell import open_in_what_if
from workbench.dashboard.solve_cache import Answer, stored
from workbench.dashboard.what_if.controls import with_rule
from workbench.dashboard.widget_state import remembered, tabs

visit = shell.enter("Plan", "What should we do, and what does it save?")


def chosen() -> tuple[Answer, bool]:
    """The run that the link names, or else the current plant; and whether it is final."""
    if wanted := st.query_params.get("run"):
        runs = visit.history.runs(Filter(ids=(wanted,)))
        with st.container(horizontal=True, vertical_alignment="center"):
            if runs:
                st.info(plain(f"A stored run: {runs[0].title} ({runs[0].state})."))
            else:
                st.warning("That run is not in this history. Here is the current plant.")
            st.button("Back to the current plant", on_click=st.query_params.clear)
        if runs:
            return stored(visit.history, runs[0]), True
    scenario = Scenario()
    if visit.scenario.overrides() and st.toggle(
        "Apply the what-if scenario", **remembered("plan what-if")
    ):
        scenario = visit.scenario
    question = visit.ask("plan", scenario)
    done = question.done
    return result_status.follow(question), done or question.done


def figures(view: View) -> None:
    report, today = view.report, view.today
    amounts = {
        wording.COSTS[k]: v for k, v in report.breakdown.items() if v or k in ("trips", "holding")
    }
    total, *split, saving = st.columns([1] * (len(amounts) + 1) + [1.3])
    notes: dict[str, Any] = {"delta_color": "off", "delta_arrow": "off", "border": True}
    total.metric(
        "Total cost",
        wording.money(report.cost),
        f"over {wording.count(len(view.instance.periods), 'period')}",
        **notes,
    )
    for column, (label, amount) in zip(split, amounts.items(), strict=True):
        column.metric(
            label,
            wording.money(amount),
            f"{wording.percent(amount / (report.cost or 1))} of the cost",
            **notes,
        )
    if today and today.report.ok:
        saved = today.report.cost - report.cost
        moved = wording.count(view.parts["Changed"].sum(), "part")
        note = f"{wording.percent(saved / (today.report.cost or 1))}, changing {moved}"
        saving.metric(
            "Saving against today",
            wording.money(saved),
            note,
            "green" if saved > 0 else "off",
            delta_arrow="off",
            border=True,
            help=f"Today's containers cost at best {wording.money(today.report.cost)}.",
        )
        return
    note = "today's containers do not work" if today else "today's containers are not known"
    saving.metric(
        "Saving against today",
        "–",
        note,
        **notes,
        help="Give each part a current container, among its packaging, on the Data page.",
    )
    if today:
        broken = sorted(today.report.violations, key=lambda one: one.rule != "fleet")
        what = "exceed the fleet" if broken[0].rule == "fleet" else "break the rules"
        st.warning(f"**Today's containers {what}.**\n{bullets(one.message for one in broken[:5])}")


shown, is_final = chosen()
plant, scenario, result = shown.task.instance, shown.task.scenario, shown.result
with st.container(horizontal=True, vertical_alignment="center"):
    st.header(plain(plant.name), anchor=False, width="content")
    if result.plan:
        result_status.badge(result)
        st.caption(f"in {result.seconds:.2f} s")
        result_status.downloads(shown, f"{plant.name} {scenario.name}")
if scenario.overrides():
    st.caption(plain(f"What-if: {wording.describe(scenario)}"))
if not result.plan:
    result_status.no_plan(
        result, is_final, lambda fixed: open_in_what_if(visit, plant.digest, fixed)
    )
    st.stop()


def rule(kind: str, part: str, container: str) -> None:
    open_in_what_if(visit, plant.digest, with_rule(scenario, kind, part, container))


figures(shown.view)
views = {
    "Feeding chart": lambda: plan_views.feeding_chart(shown.view),
    "Fleet use": lambda: plan_views.fleet_chart(shown.view),
    "Plan table": lambda: plan_views.plan_table(shown.view, rule),
    "One part": lambda: plan_views.one_part(shown.view, rule),
    "Convergence": lambda: chart(convergence({shown.task.settings.label: result.trace}), "trace"),
}
tabs("plan tabs", views)
