"""A what-if's answer against its baseline."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lfp.tables.comparison import changed_parts
from workbench import wording
from workbench.dashboard import decisions
from workbench.dashboard.elements import money_columns, plain, table
from workbench.dashboard.plan import headline, limit_views
from workbench.dashboard.solve_cache import Solution
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import wait
from workbench.wording import Money

_REST = 0.6  # seconds


@dataclass
class Seen:
    answer: Solution | None = None  # the last one that had its risk shown


def difference(shown: Solution, base: Solution) -> float | None:
    """None where the baseline has no plan, or counts its cost in another currency."""
    if not base.result.plan or base.task.instance.currency != shown.task.instance.currency:
        return None
    return round(shown.view.report.cost - base.view.report.cost, 6)


def sentence(shown: Solution, base: Solution, name: str) -> str:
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


def cost_figure(shown: Solution, base: Solution) -> None:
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


@contextmanager
def risk_at_rest(visit: Visit, shown: Solution, place: DeltaGenerator) -> Iterator[None]:
    """The draws cost as much as the solve. So a new answer's wait for the rest of the page, which
    is drawn in this block, and for the hand to leave the control."""
    seen = visit.state(Seen)
    if seen.answer is shown or not shown.final:
        with place:
            decisions.risk_figure(visit, shown)
        yield
        return
    slot = place.empty()
    slot.metric("Holds in", "…", **headline.QUIET)
    yield
    wait(time.sleep, _REST if seen.answer else 0)
    seen.answer = shown
    with slot.container():
        decisions.risk_figure(visit, shown)


def small_print(shown: Solution, base: Solution) -> None:
    is_compared = difference(shown, base) is not None
    headline.small_print(shown.view, base.view if is_compared else None)
    slot = st.empty()
    if not base.result.plan:
        slot.warning("The baseline has no plan, so there is nothing to compare with.")
    elif not is_compared:
        slot.warning("The baseline is in another currency, so the costs are not compared.")
    elif shown is not base and not (base.result.proven and shown.result.proven):
        slot.caption("One of the two plans is not proven optimal, so a small change may be noise.")


def changes(visit: Visit, shown: Solution, base: Solution) -> None:
    is_compared = base.result.plan and base is not shown
    limit_views.fleet_chart(shown.view, base.view if is_compared else None)
    if not is_compared:
        return
    moved = changed_parts(shown.view, base.view)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{wording.count(len(moved), 'part')} in another container**")
        decisions.adopt_button(visit, shown)
    if len(moved):
        named = ["Name"] if moved["Name"].any() else []
        table(
            moved,
            column_order=["Part", "From", "To", "Cost change", *named, "Station"],
            column_config=money_columns(shown.task.instance, "Cost change"),
        )
