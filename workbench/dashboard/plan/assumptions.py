"""What the recommendation assumes, each with the control that changes it."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from lfp import limits
from lfp.analysis.fleet.buy import missing_for_purchases
from workbench import wording
from workbench.dashboard import cases
from workbench.dashboard.decisions.case import Case
from workbench.dashboard.elements import label, plain
from workbench.dashboard.fleet import counts, prices, terms
from workbench.dashboard.widget_state import bound
from workbench.findings.brief import Assumption

_YEARS = 2.0  # over which a repack is spread, until that is set


def draw(case: Case, assumed: Sequence[Assumption], changeable: bool) -> None:
    st.markdown("**What it assumes**")
    for one in assumed:
        with st.container(
            horizontal=True, vertical_alignment="center", gap="xsmall", key=f"assumes {one.key}"
        ):
            name = f":orange[**{one.label}.**]" if one.is_weak else f"**{one.label}.**"
            st.container().markdown(f":small[{name} {plain(one.words)}]")
            if changeable:
                box = st.popover(
                    "Change", type="tertiary", key=f"change {one.key}", on_change="rerun"
                )
                if box.open:
                    with box:
                        _CONTROLS[one.key](case)


def _set(case: Case, **overrides: object) -> None:
    """On the case that is shown, which may have the what-if set aside."""
    case.visit.adopt(case.visit.case.replace(**overrides))


def _estimates(case: Case) -> None:
    others = [name for name in case.scenario.ignore if name != "estimated"]
    is_used = "estimated" not in case.scenario.ignore

    def change(use: bool) -> None:
        _set(case, ignore=others if use else [*others, "estimated"])

    st.toggle("Use estimated capacities", is_used, **bound("use estimates", is_used, change))
    st.caption("They were worked out from volumes. Type those that you have packed on Data.")


def _noise(case: Case) -> None:
    if case.scenario.long_run:
        cases.run_controls(case.visit)
        return
    st.caption("A plan for this horizon takes no notice of the noise. One for the long run does.")
    st.button("Plan for the long run", on_click=partial(case.visit.plan_for, long_run=True))


def _repack(case: Case) -> None:
    cost, has_year = case.scenario.changeover_cost, bool(case.plant.periods_per_year)
    years = case.scenario.changeover_years

    def price(new: float) -> None:
        once = has_year and new and (years or not cost)
        _set(case, changeover_cost=new, changeover_years=(years or _YEARS) if once else None)

    title = label(wording.Money.of(case.plant).heading("Cost of repacking a part"))
    most = float(limits.LARGEST)
    st.number_input(title, 0.0, most, float(cost), 100.0, "%g", **bound("repack", cost, price))
    if has_year and cost:
        spread = bound("repack years", years, lambda new: _set(case, changeover_years=new))
        st.number_input("Years to earn it back in", 0.1, 100.0, years, 1.0, "%g", **spread)


def _purchase(case: Case) -> None:
    if missing_for_purchases(case.plant):
        prices.form(case)
    else:
        terms.draw(case)


_CONTROLS: dict[str, Callable[[Case], None]] = {
    "estimates": _estimates,
    "fleet": counts.form,
    "noise": _noise,
    "repack": _repack,
    "purchase": _purchase,
}
