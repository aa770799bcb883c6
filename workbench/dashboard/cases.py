"""Which case a page shows: the long run or this horizon, as given or under the what-if."""

from functools import partial
from typing import Any

import streamlit as st

from lfp import Scenario
from lfp.analysis.repacking.today import has_current_containers
from lfp.noise import Noise
from lfp.scenario import LongRun
from workbench import wording
from workbench.dashboard.elements import plain
from workbench.dashboard.visit import Visit, what_ifs
from workbench.dashboard.widget_state import bound

LONG_RUN, HORIZON = "Long run", "This horizon"
_RUNS = (100, 250, 500, 1_000, 2_500, 5_000, 10_000)


def choose(visit: Visit, *, optional: bool = True, noise: bool = True) -> Scenario:
    """Draw the switch and the line that names the case. Returns the scenario to solve.

    Where the what-if is `optional`, it can be set aside: on all such pages at once. Without
    `noise`, the page draws `run_controls` itself.
    """
    with st.container(gap="xxsmall", key="case"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            _switch(visit)
            if noise and visit.scenario.long_run:
                box = st.popover(
                    "Noise", icon=":material/ssid_chart:", key="noise", on_change="rerun"
                )
                if box.open:
                    with box:
                        run_controls(visit)
            if optional and what_ifs(visit.scenario):
                is_on = visit.applies_what_if
                change = partial(setattr, visit, "applies_what_if")
                st.toggle("Apply the what-if", is_on, **bound("apply what-if", is_on, change))
            st.caption(_difference(visit), width="content")
        scenario = visit.case if optional else visit.scenario
        st.markdown(f"**Showing** {plain(named(scenario))}.")
    return scenario


def named(scenario: Scenario) -> str:
    """`the what-if (demand +10 %), in the long run`."""
    changed = wording.describe(scenario.replace(long_run=None))
    case = f"the what-if ({changed})" if what_ifs(scenario) else "the plant as given"
    if not scenario.long_run:
        return f"{case}, for this horizon alone"
    return f"{case}, in the long run" + ", no worse than today" * scenario.long_run.as_today


def _switch(visit: Visit) -> None:
    now = LONG_RUN if visit.scenario.long_run else HORIZON
    st.segmented_control(
        "Plan for",
        [LONG_RUN, HORIZON],
        default=now,
        required=True,
        label_visibility="collapsed",
        **bound("plan for", now, lambda new: visit.plan_for(long_run=new == LONG_RUN)),
    )


def _difference(visit: Visit) -> str:
    horizon = wording.count(len(visit.plant.periods), "period")
    return (
        f"Long run: containers that last for {visit.run.periods:,} periods of varying demand. "
        f"This horizon: the cheapest that fit its {horizon}."
    )


def run_controls(visit: Visit) -> None:
    """The noise and the length of the run. A page may draw them only once."""
    run, noise = visit.run, Noise.of(visit.plant, visit.run)
    usual = Noise.of(visit.plant, LongRun()) if noise.basis == "set" else noise

    def tie(key: str, value: Any, convert: Any = lambda new: new) -> dict[str, Any]:
        def change(new: Any) -> None:
            visit.change_run(**{key: convert(new)})

        return {"value": value, **bound(f"run {key}", value, change)}

    for key, words, share, default in (
        ("part_noise", "Noise in each part's demand (%)", noise.part, usual.part),
        ("plant_noise", "Noise in the whole plant's demand (%)", noise.plant, None),
    ):
        tied = tie(key, float(f"{100 * share:.3g}"), lambda new: round(new / 100, 8))
        hint = "The standard deviation in one period."
        hint += f" Unless set, {100 * default:.3g} %." if default else ""
        st.number_input(words, 0.0, 100.0, step=1.0, format="%g", help=hint, **tied)
    st.select_slider(
        "Periods in the run",
        sorted({*_RUNS, run.periods}),
        format_func="{:,}".format,
        help="A longer run gives containers that are short less often, and takes longer to plan.",
        **tie("periods", run.periods),
    )
    if run.as_today or has_current_containers(visit.plant):
        hint = "A limit may be passed on a day by as much as today's containers pass it then."
        st.toggle("Only no worse than today", help=hint, **tie("as_today", run.as_today))
    st.caption(noise.why)
    if run != LongRun():
        st.button("Back to the defaults", on_click=partial(visit.change, long_run={}))
