"""Where an answer stands: its progress, its proof, its warnings, or why there is no plan."""

import time
from collections.abc import Callable

import streamlit as st

from lfp import InputError, Result, Scenario
from lfp.result import relative_gap
from workbench import exports, wording
from workbench.dashboard import decisions
from workbench.dashboard.data import versions
from workbench.dashboard.elements import bullets, download, plain
from workbench.dashboard.solve_cache import Solution, Solving
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import wait
from workbench.jobs import Job

Apply = Callable[[Scenario], object]
_PATIENCE = 1.0  # seconds to wait before showing an unfinished answer
_STEADY = 5.0  # seconds that a plan stays on the page before a better one takes its place
_LISTED = 3


def follow(question: Solving) -> Solution:
    """The answer so far. While the solve goes on, a line shows its progress."""
    slot, job = st.empty(), question.job
    if job and not job.done and job.result.seconds < _PATIENCE:
        with slot, st.spinner("Solving"):
            wait(job.wait, _PATIENCE - job.result.seconds)
    answer = question.answer
    if job and isinstance(job.error, InputError):
        raise job.error
    if job and answer.final and (job.error or job.warning):
        slot.warning(plain(job.error or job.warning))
    if job and not answer.final:
        with slot.container():
            _watch(job, answer.result)
    return answer


def _watch(job: Job, shown: Result) -> None:
    """The page's only gap: that of the plan which it shows, against the latest bound."""
    drawn = time.monotonic()

    @st.fragment(run_every=0.5)
    def progress() -> None:
        now = job.result
        is_stale = now.cost != shown.cost and time.monotonic() > drawn + _STEADY
        if job.done or is_stale or (now.status == "no_solution") != (shown.status == "no_solution"):
            st.rerun()
        words = "Waiting for a free core" if job.state == "queued" else "Still solving"
        words += f", after {now.seconds:.0f} s."
        if (gap := relative_gap(shown.cost, now.bound)) is not None:
            words += f" This plan is within {wording.percent(gap)} of the optimum."
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(words, icon="spinner")
            hint = "Keep the best plan so far."
            st.button("Stop", on_click=job.stop, key=f"stop {id(job)}", help=hint)

    progress()


def badge(result: Result, final: bool = True) -> None:
    """Green only for a proof with no warning."""
    if not final:
        st.badge("Best plan so far", icon=":material/timelapse:", color="orange")
    elif result.warnings:
        st.badge(f"{wording.verdict(result)}, on paper", icon=":material/warning:", color="orange")
    elif result.status == "optimal":
        st.badge(wording.verdict(result), icon=":material/verified:", color="green")
    else:
        st.badge(wording.verdict(result), icon=":material/timelapse:", color="orange")


def warnings(answer: Solution, apply: Apply) -> None:
    """What the floor could not carry out, and one click to plan with every container counted."""
    slot = st.empty()
    if not (found := answer.result.warnings):
        return
    advice = ". " + found[0].rpartition(". ")[2]  # each ends on it, and the button stands for it
    lines = [wording.without_keys(one.replace(advice, ".")) for one in found[:_LISTED]]
    lines += [f"And {len(found) - _LISTED:,} more."] if len(found) > _LISTED else []
    with slot.container(gap="xsmall"):
        title = (
            "**The floor cannot carry this plan out.** It counts only the containers in the loop."
        )
        st.warning(f"{title}\n{bullets(lines)}", icon=":material/warning:")
        hint = "Plan again, with the containers that wait at the line held to the fleet too."
        if st.button("Count them all", type="primary", help=hint):
            given = answer.task.instance.fleet_count
            apply(answer.task.scenario.replace(fleet_count=None if given == "all" else "all"))


def no_plan(result: Result, done: bool) -> None:
    """Why there is no plan: the largest causes, and the rest on request."""
    if result.status == "relaxed":
        st.info(f"A relaxation gives no plan. None costs under {wording.money(result.bound)}.")
    elif result.status == "infeasible":
        reasons = bullets(map(wording.without_keys, result.reasons))
        st.error(f"**No plan exists.**\n{reasons}", icon=":material/block:")
        if rest := [one for one in result.details.get("causes", ()) if one not in result.reasons]:
            with st.expander(wording.count(len(rest), "smaller cause")):
                st.markdown(bullets(map(wording.without_keys, rest)))
    elif done:
        st.warning("No plan was found, and none is ruled out. Give it longer, under Methods.")


def downloads(visit: Visit, answer: Solution, title: str) -> None:
    with st.popover("Download", icon=":material/download:"):
        for suffix, words in exports.FORMATS.items():

            def make(suffix: str = suffix) -> bytes:
                found = decisions.findings(visit, answer)
                receipt = versions.receipt(visit, answer.task.instance)
                return exports.export(answer.task, answer.result, suffix, found, receipt)

            if answer.result.plan or suffix != ".csv":  # which holds nothing but the plan
                download(words, make, title, suffix, width="stretch")
