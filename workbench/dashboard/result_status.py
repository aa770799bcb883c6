"""Where an answer stands: its progress, its proof, its warnings, or why there is no plan."""

import time
from collections.abc import Callable, Sequence

import streamlit as st

from lfp import InputError, Result, Scenario
from lfp.analysis.recommend import as_today
from lfp.result import relative_gap
from workbench import exports, wording
from workbench.dashboard import decisions
from workbench.dashboard.data import versions
from workbench.dashboard.elements import bullets, download, plain
from workbench.dashboard.solve_cache import Solution, Solving
from workbench.dashboard.visit import LONG_RUN_GAP, Visit
from workbench.dashboard.widget_state import wait
from workbench.findings.finding import Finding
from workbench.jobs import Job

Apply = Callable[[Scenario], object]
# Seconds of a solve's own time. A page that is drawn twice costs more than a quick solve's end.
_GLANCE = 1.0  # before an unfinished plan is shown
_LONG_RUN_GLANCE = 0.2  # its end is seldom near
_PATIENCE = 2.0  # before the page goes on with no plan
_QUEUEING = 15.0  # the most seconds in all, where others' solves come first
_STEADY = 5.0  # the most seconds that a plan stays on the page before a better one takes its place
_LISTED = 3


def solve(
    visit: Visit,
    purpose: str,
    scenario: Scenario,
    baseline: Solution | None = None,
    *,
    note: bool = True,
) -> tuple[Solution, Solution | None]:
    """The answer so far. Where nothing lasts, it is the plan that is no worse than today, a
    `note` says so, and the second value is the long run's own answer, with its reasons."""
    with st.container(gap="xsmall"):
        asked, lenient = ask_or_fall_back(visit, purpose, scenario, baseline)
        shown = follow(lenient or asked)
        visit.shows(shown)
        strict = asked.answer if lenient else None
        if strict and note:
            _fallen_back(strict)
        if strict and not strict.final:
            rerun_on_news(asked)
    return shown, strict


def ask_or_fall_back(
    visit: Visit, purpose: str, scenario: Scenario, baseline: Solution | None = None
) -> tuple[Solving, Solving | None]:
    """The question; and that under `as_today`, if only that one has a plan."""
    asked, slot = visit.ask(purpose, scenario, baseline), st.empty()
    with slot:
        _await_plan(asked)
    is_answered = asked.answer.result.plan or (asked.job and asked.job.error)
    if is_answered or not (eased := as_today(visit.plant, scenario)):
        visit.leave(f"{purpose}, as today")
        return asked, None
    lenient = visit.ask(f"{purpose}, as today", eased, baseline)
    with slot:
        _await_plan(lenient)
    if lenient.answer.result.plan and not asked.answer.result.plan:
        return asked, lenient
    if not lenient.done:
        with slot.container():
            rerun_on_news(lenient)
    return asked, None


def _fallen_back(strict: Solution) -> None:
    if strict.result.status == "infeasible":
        why = "No choice of containers lasts."
    elif strict.final:
        why = "No containers that last were found, and none are ruled out."
    else:
        why = "Still looking for containers that last."
    reasons = bullets(map(wording.without_keys, strict.result.reasons[:1]))
    st.warning(
        f"**{why}** This plan is no worse than today: in the run, it passes a limit only where "
        f"today's containers do, and by no more.\n{reasons}",
        icon=":material/warning:",
    )


def rerun_on_news(question: Solving) -> None:
    """Run the page again when this solve has its first plan, or ends."""
    had_plan = bool(question.answer.result.plan)

    @st.fragment(run_every=1)
    def look() -> None:
        if question.done or bool(question.answer.result.plan) != had_plan:
            st.rerun()

    look()


def _await_plan(question: Solving) -> None:
    """Until there is something to show, or patience ends."""
    if not (job := question.job) or job.done:
        return
    glance = _LONG_RUN_GLANCE if job.task.scenario.long_run else _GLANCE

    def is_ready(seconds: float) -> bool:
        result = question.answer.result
        is_due = result.seconds >= (_PATIENCE if result.status == "no_solution" else glance)
        is_late = job.state == "queued" or time.monotonic() > question.began + _QUEUEING
        return is_due or is_late or job.wait(seconds)

    if not is_ready(0):
        with st.spinner("Solving"):
            wait(is_ready)


def follow(question: Solving) -> Solution:
    """The answer so far. While the solve goes on, a line shows its progress."""
    slot, job = st.empty(), question.job
    with slot:
        _await_plan(question)
    answer = question.answer
    if job and isinstance(job.error, InputError):
        raise job.error
    if job and answer.final and (job.error or job.warning):
        slot.warning(plain(job.error or job.warning))
    if job and not answer.final:
        with slot.container():
            _watch(question, job, answer)
    return answer


def _watch(question: Solving, job: Job, answer: Solution) -> None:
    """The page's only gap: that of the plan which it shows, against the latest bound."""
    drawn, shown = time.monotonic(), answer.result
    steady = min(_STEADY, drawn - question.began)  # the first plans improve fastest

    @st.fragment(run_every=0.5)
    def progress() -> None:
        now, latest = job.result, question.answer
        is_stale = latest.result.cost != shown.cost and time.monotonic() > drawn + steady
        has_news = latest.settled != answer.settled or latest.result.status != shown.status
        if job.done or is_stale or has_news:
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
    elif result.gap is not None and result.gap <= LONG_RUN_GAP:
        st.badge(wording.verdict(result), icon=":material/check:", color="blue")
    else:
        st.badge(wording.verdict(result), icon=":material/timelapse:", color="orange")


def proof_button(visit: Visit, *answers: Solution) -> None:
    """One click, where a solve has stopped short of a proof."""
    if unproven := tuple(one for one in answers if visit.can_prove(one)):
        hint = "Go on until no cheaper plan can exist. This plan stays on the page meanwhile."
        st.button(
            ":primary[Prove it]", on_click=visit.prove, args=unproven, type="tertiary", help=hint
        )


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
        span = " in the long run" * ("long_run" in result.details)
        st.error(f"**No plan exists{span}.**\n{reasons}", icon=":material/block:")
        if rest := [one for one in result.details.get("causes", ()) if one not in result.reasons]:
            with st.expander(wording.count(len(rest), "smaller cause")):
                st.markdown(bullets(map(wording.without_keys, rest)))
    elif done:
        st.warning("No plan was found, and none is ruled out. Give it longer, under Methods.")


def downloads(
    visit: Visit, answer: Solution, title: str, lead: Callable[[], Sequence[Finding]] = tuple
) -> None:
    """`lead` gives the findings that open the report. It is called on the click."""
    with st.popover("Download", icon=":material/download:"):
        for suffix, words in exports.FORMATS.items():

            def make(suffix: str = suffix) -> bytes:
                found = (*lead(), *decisions.findings(visit, answer))
                receipt = versions.receipt(visit, answer.task.instance)
                return exports.export(answer.task, answer.result, suffix, found, receipt)

            if answer.result.plan or suffix != ".csv":  # which holds nothing but the plan
                download(words, make, title, suffix, width="stretch")
