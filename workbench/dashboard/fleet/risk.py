"""How often the plan holds, what gives way first, and two ways to a target."""

from functools import partial
from typing import Any

import streamlit as st

from lfp import reach_target
from lfp.analysis.risk.target import MOST_SURE, Target, Way
from workbench import wording
from workbench.dashboard import result_status
from workbench.dashboard.decisions import adoption, ways_out
from workbench.dashboard.decisions.case import Case, headline, small_print
from workbench.dashboard.decisions.risk import risk_of, todays_risk
from workbench.dashboard.elements import plain
from workbench.dashboard.fleet.assumptions import per_cent
from workbench.dashboard.shell import open_in_what_if
from workbench.dashboard.widget_state import remembered
from workbench.findings import phrases, risk
from workbench.findings.finding import Finding


def draw(case: Case) -> None:
    if not case.result.plan:
        result_status.no_plan(case.result, case.answer.final)
        ways_out(case.visit, case.answer, partial(open_in_what_if, case.visit, case.plant.digest))
        return
    top = st.container()
    with st.container(horizontal=True):
        hint = "One standard deviation of its demand in a period, {}."
        per_cent(case, "part_noise", "Each part varies by", hint.format("by itself"))
        per_cent(
            case, "plant_noise", "The whole plant varies by", hint.format("all parts together")
        )
        target = st.number_input(
            "It should hold in (%)",
            1.0,
            100 * MOST_SURE,
            None,
            1.0,
            "%g",
            help="Gives two ways to get there, each with its price.",
            placeholder="Such as 95",
            width=210,
            **remembered("target"),
        )
    if not (found := risk_of(case, case.result)):
        return
    finding = case.note(risk.risk(case.plant, case.scenario, found), of_this_plan=True)
    ways = st.container()
    case.rows(finding, most=6)
    small_print(finding, skip=bool(found.weak))
    with top:
        headline(finding.sentence)
        lines = list(finding.details[: bool(found.weak)])
        if today := todays_risk(case):
            lines.append(f"Today's containers hold in {risk.of_horizons(case.plant, today.holds)}.")
        st.markdown(plain(" ".join(lines)))
    if target is not None:
        with ways:
            options: dict[str, Any] = {"target": round(target / 100, 8), **case.assumed.noise}
            if reached := case.work("target", partial(reach_target, base=case.result), **options):
                _ways(case, reached)


def _ways(case: Case, found: Target) -> None:
    finding = case.note(risk.target(case.plant, case.scenario, found), of_this_plan=True)
    if risk.needs_nothing(found):
        st.success(plain(finding.sentence))
        return
    ways = {"reserve": found.reserve, "containers": found.containers}
    for column, (name, way) in zip(st.columns(2, border=True), ways.items(), strict=True):
        with column:
            st.markdown(f"**{risk.WAYS[name]}**")
            if way and way.reached:
                _price(case, way)
            st.markdown(plain(risk.way(case.plant, way, found.target)))
            if way and (way.moved or way.add):
                _take(case, name, way, finding)
    small_print(finding)
    if len(finding.rows) > 4:
        with st.expander("Type by type"):
            case.rows(finding)


def _price(case: Case, way: Way) -> None:
    plant, cash = case.plant, wording.Money.of(case.plant)
    with st.container(horizontal=True):
        if way.add and way.outlay is not None:
            st.metric("To buy, once", plain(phrases.money(plant, way.outlay)), width="content")
        elif way.add:
            st.metric("Containers to add", f"{sum(way.add.values()):,}", width="content")
        if way.moved or not way.add:
            yearly = cash.yearly(way.extra_cost, "+").removesuffix(" a year")
            title = f"To run, {'a year' if yearly else phrases.per_horizon(plant)}"
            st.metric(title, plain(yearly or cash(way.extra_cost, "+")), width="content")


def _take(case: Case, name: str, way: Way, finding: Finding) -> None:
    """A plan that counts on containers yet to be bought is not one to adopt today."""
    with st.container(horizontal=True):
        case.offer_what_if(way.scenario, finding, name)
        if name == "reserve":
            saving = adoption.saving_of(case, way.result)
            adoption.offer(case, way.result, "Adopt this plan", saving, way.risk, primary=False)
