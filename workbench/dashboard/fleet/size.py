"""The cost against the fleet, and what one more container is worth."""

import pandas as pd
import streamlit as st

from lfp.analysis.fleet.curve import FleetCurve, fleet_curve
from workbench import exports, wording
from workbench.charts.fleet_curve import fleet_curve_chart
from workbench.charts.style import PALETTE, colours
from workbench.dashboard import decisions
from workbench.dashboard.decisions.case import Case, headline
from workbench.dashboard.elements import chart, download, plain
from workbench.dashboard.fleet.choices import container_choice
from workbench.findings import fleet, phrases


def draw(case: Case) -> None:
    top = st.container()
    container = container_choice(case, "Vary", "All fleets together")
    found = case.work("fleet curve", fleet_curve, partial=True, alone=True, container=container)
    if found is None:
        return
    with top:
        headline(fleet.fleet_size(case.plant, found))
    if found.points:
        _curve(case, found)
    if case.result.plan:
        decisions.limit_costs(case.visit, case.answer)


def _curve(case: Case, found: FleetCurve) -> None:
    plant, name = case.plant, found.container
    rows = [(size, one.status, one.cost, one.bound) for size, one in found.points.items()]
    x_title = f"{name} containers" if name else "Every fleet, in per cent of today's"
    y_title = wording.Money.of(plant).heading(f"Cost {phrases.per_horizon(plant)}")
    colour = colours(plant)[name] if name else PALETTE[0]
    chart(fleet_curve_chart(found, x_title, y_title, colour), "fleet curve")

    notes = ["Each point is a checked plan."]
    if gap := max(one.gap or 0 for one in found.points.values()):
        notes = [f"Each point is a checked plan, within {wording.percent(gap)} of its optimum."]
    if case.scenario.rent or not case.scenario.enforce_fleet:
        notes.append("Here the plan is held to the fleet, and nothing is rented.")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(plain(" ".join([*notes, *phrases.yearly_caveat(plant)])))
        frame = pd.DataFrame(rows, columns=[x_title, "Status", "Cost", "Bound"])
        title = f"{plant.name} cost against fleet"
        download("Points as CSV", lambda: exports.as_csv(frame), title, ".csv", type="tertiary")
