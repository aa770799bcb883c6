"""A what-if's answer against its baseline."""

import streamlit as st

from lfp.tables.comparison import changed_parts
from workbench import wording
from workbench.dashboard.elements import money_columns, plain, table
from workbench.dashboard.plan import headline, limit_views
from workbench.dashboard.solve_cache import Answer
from workbench.wording import Money


def difference(shown: Answer, base: Answer) -> float | None:
    """None where the baseline has no plan, or counts its cost in another currency."""
    if not base.result.plan or base.task.instance.currency != shown.task.instance.currency:
        return None
    return round(shown.view.report.cost - base.view.report.cost, 6)


def sentence(shown: Answer, base: Answer, name: str) -> str:
    change, view = difference(shown, base), shown.view
    if shown is base:
        return "Move a control. The answer follows by itself."
    if change is None:
        return f"This costs {headline.in_time(view, view.report.cost)}."
    if not change:
        return f"This costs the same as {name}."
    verb = "costs an extra" if change > 0 else "saves"
    words = headline.in_time(view, abs(change))
    return f"This {verb} {words.removeprefix('about ')}, against {name}."


def cost_figure(shown: Answer, base: Answer) -> None:
    change, cash = difference(shown, base), Money.of(shown.task.instance)
    note = None if change is None else cash(change, "+") if change else "no change"
    if change and base.view.report.cost:
        note = f"{note} ({wording.percent(abs(change) / base.view.report.cost)})"
    st.metric(
        headline.cost_title(shown.view),
        plain(cash(shown.view.report.cost)),
        note and plain(note),
        "off" if not change else "red" if change > 0 else "green",
        **headline.CARD,
    )


def caveat(shown: Answer, base: Answer) -> None:
    if not base.result.plan:
        st.warning("The baseline has no plan, so there is nothing to compare with.")
    elif difference(shown, base) is None:
        st.warning("The baseline is in another currency, so the costs are not compared.")
    elif shown is not base and not (base.result.proven and shown.result.proven):
        st.caption("One of the two plans is not proven optimal, so a small change may be noise.")


def changes(shown: Answer, base: Answer) -> None:
    is_compared = base.result.plan and base is not shown
    limit_views.fleet_chart(shown.view, base.view if is_compared else None)
    if is_compared:
        moved = changed_parts(shown.view, base.view)
        st.markdown(f"**{wording.count(len(moved), 'part')} in another container**")
        if len(moved):
            table(moved, column_config=money_columns(shown.task.instance, "Cost change"))
