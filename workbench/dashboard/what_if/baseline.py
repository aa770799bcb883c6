"""What a what-if is compared with."""

from dataclasses import dataclass

import streamlit as st

from lfp import Scenario
from store.records import Filter
from workbench import wording
from workbench.dashboard import result_status
from workbench.dashboard.solve_cache import Solution, stored
from workbench.dashboard.visit import Visit, what_ifs
from workbench.dashboard.widget_state import remembered, wait

GIVEN, TODAY, SAVED = "The plant as given", "Today's containers", "A saved run"
UNCHANGED = Scenario.from_dict({"name": TODAY, "max_changes": 0, "enforce_fleet": False})


@dataclass
class Baselines:
    saved: Solution | None = None
    held: Solution | None = None


def choose_baseline(visit: Visit) -> tuple[Solution, str]:
    """The baseline's answer, and its name in a sentence."""
    state = visit.state(Baselines)
    kinds = [GIVEN, TODAY, SAVED] if visit.plant.arrays.current.max() >= 0 else [GIVEN, SAVED]
    kind = st.selectbox(
        "Against",
        kinds,
        width=210,
        label_visibility="collapsed",
        format_func=lambda one: f"Against {one[0].lower()}{one[1:]}",
        **remembered("baseline"),
    )
    if kind == SAVED:
        found = visit.history.runs(Filter(with_points=False), limit=300) if visit.writable else []
        runs = {run.id: run for run in found if run.cost is not None}
        currencies = {visit.plant.name: visit.plant.currency}
        titles = {
            id: f"{run.title}, {wording.money(run.cost, '', currencies.get(run.plant))}, "
            f"{run.plant} ({id[:4]})"
            for id, run in runs.items()
        }
        if id := st.selectbox(
            "Saved run",
            list(runs),
            format_func=titles.__getitem__,
            label_visibility="collapsed",
            placeholder="No run has a plan yet",
            **remembered("baseline run"),
        ):
            if state.saved is None or state.saved.run != id:
                state.saved = stored(visit.history, runs[id])
            return state.saved, "the saved run"
    question = visit.ask("baseline", UNCHANGED if kind == TODAY else visit.given)
    if question.job and not question.answer.result.plan:
        wait(question.job.wait, 3)
    # One plan stays the baseline while a long solve improves on it, or every answer would restart.
    held = state.held
    if question.done or not held or held.task is not question.answer.task or not held.result.plan:
        held = state.held = question.answer
    return held, kind.lower()


def answer_beside(visit: Visit, base: Solution) -> tuple[Solution, Solution]:
    """The what-if's answer, and its baseline. Of plans that tie, it is the baseline's nearest."""
    scenario, is_same_plant = visit.scenario, base.task.instance.digest == visit.plant.digest
    is_given = is_same_plant and not (what_ifs(scenario) or what_ifs(base.task.scenario))
    near = None if is_given else base
    shown = result_status.follow(visit.ask("what-if", scenario.replace(name=""), near))
    return shown, shown if is_given else base  # one question has one answer, even while it solves
