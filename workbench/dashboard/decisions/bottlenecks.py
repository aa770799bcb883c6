"""What each binding limit costs, and the ways out when the limits leave no plan."""

from collections.abc import Callable
from functools import partial
from typing import Literal

import streamlit as st

import lfp
from lfp import Scenario
from workbench.dashboard.decisions.case import Case, headline, small_print
from workbench.dashboard.elements import label, plain
from workbench.dashboard.solve_cache import Solution
from workbench.dashboard.visit import Visit
from workbench.findings import ways_out as about_ways
from workbench.findings.limit_costs import costs


def limit_costs(visit: Visit, answer: Solution) -> None:
    case = Case(visit, answer)
    button = "Price the limits that bind" if case.is_large else ""
    analysis = partial(lfp.limit_costs, base=case.result)
    if found := case.work("limit costs", analysis, button=button, patience=0.3, partial=True):
        finding = case.note(costs(case.plant, case.scenario, found))
        headline(finding.sentence, main=False)
        case.rows(finding)
        small_print(finding)


def ways_out(visit: Visit, answer: Solution, apply: Callable[[Scenario], object]) -> None:
    """The solve's own fix is offered at once, until the others are worked out."""
    case = Case(visit, answer)
    if case.result.status != "infeasible":
        return
    choices = st.container()
    found = case.work(
        "ways out", partial(lfp.ways_out, base=case.result), patience=0.3, partial=True
    )
    offers = []
    if found and found.ways:
        offers = [
            (way.label, about_ways.price(case.plant, way), way.scenario) for way in found.ways
        ]
        case.note(about_ways.ways_out(case.plant, case.scenario, found))
    elif fix := case.result.details.get("fix"):
        offers = [(fix["label"], "", Scenario.from_dict(fix["scenario"]))]
    with choices:
        if len(offers) > 1:
            st.markdown("**Ways out.** Each gives a plan by itself.")
        for n, (words, price, scenario) in enumerate(offers):
            button, note = st.columns([2, 3], vertical_alignment="center")
            note.caption(plain(price))
            kind: Literal["primary", "secondary"] = "secondary" if n else "primary"
            key = f"way out {words}"  # not its place, which changes as more are found
            if button.button(label(words), key, type=kind, width="stretch", wrap=True):
                apply(scenario)
                st.rerun()
