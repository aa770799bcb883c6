"""An answer's headline: its progress, its figures, or why there is no plan."""

from collections.abc import Callable

import streamlit as st

from lfp import InputError, Result, Scenario
from workbench import exports, wording
from workbench.dashboard.elements import bullets, download, plain
from workbench.dashboard.solve_cache import Answer, Question
from workbench.dashboard.widget_state import wait

_PATIENCE = 1.0  # seconds to wait before showing an unfinished answer


def follow(question: Question) -> Answer:
    """The answer so far. While the solve goes on, a line shows its progress."""
    slot, job = st.empty(), question.job
    if job and not job.done and job.result.seconds < _PATIENCE:
        with slot, st.spinner("Solving"):
            wait(job.wait, _PATIENCE - job.result.seconds)
    was_done, answer = question.done, question.answer
    if job and isinstance(job.error, InputError):
        raise job.error
    if job and was_done and (job.error or job.warning):
        slot.warning(plain(job.error or job.warning))
    if job and not was_done:

        @st.fragment(run_every=0.5)
        def progress() -> None:
            now = job.result
            if job.done or (now.status == "no_solution") != (answer.result.status == "no_solution"):
                st.rerun()
            with st.container(horizontal=True, vertical_alignment="center"):
                doing = "Waiting for a free core" if job.state == "queued" else "Still solving"
                st.info(f"{doing}. {wording.progress(now)}", icon="spinner")
                st.button(
                    "Stop",
                    on_click=job.stop,
                    key=f"stop {id(job)}",
                    help="Keep the best plan so far.",
                )

        with slot.container():
            progress()
    return answer


def badge(result: Result) -> None:
    if result.status == "optimal":
        st.badge(wording.verdict(result), icon=":material/verified:", color="green")
    else:
        st.badge(wording.verdict(result), icon=":material/timelapse:", color="orange")


def no_plan(result: Result, done: bool, apply: Callable[[Scenario], object] | None = None) -> None:
    """Why there is no plan, and a button for the fix."""
    if result.status == "relaxed":
        st.info(f"A relaxation gives no plan. None costs under {wording.money(result.bound)}.")
    elif result.status == "infeasible":
        st.error(f"**No plan exists.**\n{bullets(result.reasons)}", icon=":material/block:")
        fix = result.details.get("fix")
        if (
            fix
            and apply
            and st.button(plain(fix["label"]), type="primary", icon=":material/build:")
        ):
            apply(Scenario.from_dict(fix["scenario"]))
            st.rerun()
    elif done:
        st.warning("No plan was found, and none is ruled out. Give `auto` longer, under Methods.")


def downloads(answer: Answer, title: str) -> None:
    with st.popover("Download", icon=":material/download:"):
        for suffix, label in exports.FORMATS.items():

            def make(suffix: str = suffix) -> bytes:
                return exports.export(answer.task, answer.result, suffix)

            download(label, make, title, suffix, width="stretch")
