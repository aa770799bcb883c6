"""What a what-if is compared with."""

from dataclasses import dataclass

import streamlit as st

from lfp import Scenario
from lfp.analysis.recommend import as_today
from store.records import Filter
from workbench import wording
from workbench.analyses import today_of
from workbench.dashboard import result_status
from workbench.dashboard.solve_cache import Solution, Solving, stored
from workbench.dashboard.visit import Visit, what_ifs
from workbench.dashboard.widget_state import remembered

GIVEN, TODAY, SAVED = "The plant as given", "Today's containers", "A saved run"


@dataclass
class Baselines:
    saved: Solution | None = None
    held: Solution | None = None


def choose_baseline(visit: Visit) -> str | Solution:
    """A kind of baseline, or a saved run."""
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
            return state.saved
    return TODAY if kind == TODAY else GIVEN


def answer_beside(visit: Visit, against: str | Solution) -> tuple[Solution, Solution, str]:
    """The what-if's answer, its baseline, and that one's name in a sentence."""
    scenario = visit.scenario.replace(name="")
    if against == GIVEN and not what_ifs(scenario):  # one question has one answer
        shown, _ = result_status.solve(visit, "what-if", scenario)
        return shown, shown, GIVEN.lower()
    if isinstance(against, Solution):
        base, name = against, "the saved run"
    else:
        wanted, name = visit.given if against == GIVEN else _unchanged(visit), against.lower()
        asked, lenient = result_status.ask_or_fall_back(visit, "baseline", wanted)
        base = _held(visit, lenient or asked)
    shown, strict = result_status.solve(visit, "what-if", scenario, base)
    if strict and against == GIVEN and (eased := as_today(visit.plant, base.task.scenario)):
        # Like with like: against a plan that lasts, a smaller fleet would seem to save.
        question, _ = result_status.ask_or_fall_back(visit, "baseline, as today", eased)
        base = _held(visit, question)
    return shown, base, name


def _unchanged(visit: Visit) -> Scenario:
    """Today's containers, in a scenario of which they are a plan."""
    if run := visit.scenario.long_run:
        return Scenario(name=TODAY, max_changes=0, long_run=run.replace(as_today=True))
    today = today_of(visit.plant, Scenario())
    assert today
    return today.scenario.replace(name=TODAY)


def _held(visit: Visit, question: Solving) -> Solution:
    """One plan stays the baseline while a long solve improves on it, or every answer would
    restart."""
    held, answer = visit.state(Baselines).held, question.answer
    if answer.final or not held or held.task is not answer.task or not held.result.plan:
        held = visit.state(Baselines).held = answer
    if not answer.final:
        result_status.rerun_on_news(question)
    return held
