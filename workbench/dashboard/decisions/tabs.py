"""A page's tabs for its decisions. One with no view of its own gets fields and its finding."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from workbench.dashboard.decisions.case import Case, headline, small_print
from workbench.dashboard.widget_state import remembered
from workbench.decisions import DECISIONS, Decision, Option


def decision_tabs(
    page: str, case: Case, own: Mapping[str, Callable[[Case], object]]
) -> dict[str, Callable[[], object]]:
    """`own` has the views that were made for a decision, by its command."""
    return {
        one.title: partial(own.get(one.command, partial(default_tab, one)), case)
        for one in DECISIONS
        if one.page == page
    }


def default_tab(decision: Decision, case: Case) -> None:
    top = st.container()
    with st.container(horizontal=True):
        typed = {one: _field(decision, one) for one in decision.options}
    if any(one.required and value is None for one, value in typed.items()):
        top.info("Fill in the fields to see the answer.")
        return
    options = {one.name: value for one, value in typed.items() if value not in (None, "")}
    if found := case.work(decision.command, decision.analysis, **options):
        finding = case.note(decision.wording(case.plant, case.scenario, found))
        with top:
            headline(finding.sentence)
        case.rows(finding)
        small_print(finding)


def _field(decision: Decision, option: Option) -> Any:
    title = option.name.replace("_", " ").capitalize()
    about = {"help": option.help, **remembered(f"{decision.command} {option.name}")}
    if option.kind is bool:
        return st.toggle(title, **about)
    if option.kind is str:
        return st.text_input(title, width=210, **about)
    return st.number_input(title, option.kind(0), value=None, width=210, **about)
