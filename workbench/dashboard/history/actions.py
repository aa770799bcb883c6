"""What can be done with stored runs: open, repeat, change, name and delete them."""

from dataclasses import replace

import streamlit as st

from store.records import ACTIVE, Run
from workbench.dashboard import shell
from workbench.dashboard.solve_cache import Solution
from workbench.dashboard.visit import POOL, SOLVES, Visit
from workbench.deployment import capped
from workbench.jobs import Job


def of_one(visit: Visit, run: Run, one: Solution) -> None:
    if st.button(
        "Open plan", type="primary", icon=":material/view_timeline:", disabled=not one.result.plan
    ):
        st.switch_page(shell.page("plan"), query_params={"run": run.id})
    if st.button("Run again", icon=":material/replay:"):
        task = one.task
        settings = task.settings.replace(time_limit=capped(task.settings.time_limit))
        job = Job(
            replace(task, settings=settings),
            POOL,
            visit.history,
            name=run.name,
            started_by=visit.user,
        )
        job.wait(1)
        st.query_params["run"] = f"{run.id},{job.id or ''}"
        st.rerun()
    if st.button("Change it in What-if", icon=":material/tune:"):
        shell.open_in_what_if(visit, run.instance, run.scenario)
    with (
        st.popover("Name, tags and note", icon=":material/edit:"),
        st.form(f"notes {run.id}", border=False),
    ):
        name = st.text_input("Name", run.name, 200)
        tags = st.text_input("Tags, with commas between", ", ".join(run.tags), 500)
        note = st.text_area("Note", run.note, max_chars=5000)
        if st.form_submit_button("Save"):
            visit.history.annotate(
                run.id, name.strip(), [t.strip() for t in tags.split(",") if t.strip()], note
            )
            st.rerun()


def delete_button(visit: Visit, ids: list[str], what: str) -> None:
    @st.dialog(f"Delete {what}?")
    def confirm() -> None:
        st.write(f"This cannot be undone. Anything still {' or '.join(ACTIVE)} is kept.")
        if st.button("Yes, delete", type="primary"):
            visit.history.delete(ids)
            SOLVES.forget(set(ids))
            st.query_params.clear()
            st.rerun()

    if st.button("Delete", icon=":material/delete:", key=f"delete {ids}"):
        confirm()


def link(**query: str) -> None:
    """The address of what is shown, to send to a colleague."""
    with st.popover("Link", icon=":material/link:"):
        st.code(shell.address("history", **query), language=None, wrap_lines=True)
