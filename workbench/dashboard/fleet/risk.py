"""How often the plan holds, which limit it passes first, and two ways to a target."""

from functools import partial
from typing import Any

import streamlit as st

from lfp import reach_target
from lfp.analysis.recommend import running_cost
from lfp.analysis.risk.target import MOST_SURE, Target, Way
from workbench.dashboard import result_status
from workbench.dashboard.decisions import adoption, ways_out
from workbench.dashboard.decisions.case import Case, headline, small_print
from workbench.dashboard.decisions.risk import noise_of, risk_of, shortage
from workbench.dashboard.elements import plain
from workbench.dashboard.shell import open_in_what_if
from workbench.dashboard.widget_state import remembered
from workbench.findings import brief, phrases, risk
from workbench.findings.finding import Finding


def draw(case: Case) -> None:
    if not case.result.plan:
        result_status.no_plan(case.result, case.answer.final)
        ways_out(case.visit, case.answer, partial(open_in_what_if, case.visit, case.plant.digest))
        return
    top = st.container()
    with st.container(horizontal=True):
        noise = _noise(case)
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
    if not (found := risk_of(case, **noise)):
        return
    finding = case.note(risk.risk(case.plant, case.scenario, found), of_this_plan=True)
    ways = st.container()
    case.rows(finding, most=6)
    small_print(finding, skip=bool(found.weak))
    with top:
        headline(finding.sentence)
        lines = list(finding.details[: bool(found.weak)])
        if noise == noise_of(case) and (short := shortage(case, case.result)):
            lines.insert(0, f"It is short on {short.value} ({short.note}).")
        st.markdown(plain(" ".join(lines)))
    if target is not None:
        with ways:
            options: dict[str, Any] = {"target": round(target / 100, 8), **noise}
            if reached := case.work("target", partial(reach_target, base=case.result), **options):
                _ways(case, reached)


def _noise(case: Case) -> dict[str, Any]:
    """The long run has its own controls. A horizon's plan can be tried under any noise."""
    noise = noise_of(case)
    if case.scenario.long_run:
        return noise
    titles = {
        "part_noise": "Each part varies by (%)",
        "plant_noise": "The whole plant varies by (%)",
    }
    for name, title in titles.items():
        hint, usual = "One standard deviation of demand in a period.", round(100 * noise[name], 2)
        kept = remembered(f"{name} {case.plant.digest}")
        typed = st.number_input(title, 0.0, 100.0, usual, 1.0, "%g", help=hint, width=210, **kept)
        noise[name] = round(typed / 100, 8)
    return noise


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
    plant = case.plant
    with st.container(horizontal=True):
        if way.add and way.outlay is not None:
            st.metric("To buy, once", plain(phrases.money(plant, way.outlay)), width="content")
        elif way.add:
            st.metric("Containers to add", f"{sum(way.add.values()):,}", width="content")
        if way.moved or not way.add:
            before = running_cost(plant, case.scenario, case.result)
            more = running_cost(plant, way.scenario, way.result) - before
            title = plain(f"To run, {brief.span(plant)}")
            st.metric(title, plain(brief.amount(plant, more, "+")), width="content")


def _take(case: Case, name: str, way: Way, finding: Finding) -> None:
    """A plan that counts on containers yet to be bought is not one to adopt today."""
    with st.container(horizontal=True):
        case.offer_what_if(way.scenario, finding, name)
        if name == "reserve":
            adoption.offer(case, way.result, "Adopt this plan")
