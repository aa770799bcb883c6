"""One stored run in full."""

from functools import partial

import streamlit as st

from lfp.analysis.yearly import yearly_cost
from store.records import ACTIVE, Run
from workbench import wording
from workbench.dashboard import result_status, shell
from workbench.dashboard.elements import bullets, plain
from workbench.dashboard.history import actions, naming, run_tables
from workbench.dashboard.methods import race
from workbench.dashboard.solve_cache import stored
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import tabs


def show(visit: Visit, run: Run) -> None:
    answer = stored(visit.history, run)
    result, cash = answer.result, wording.Money.of(answer.task.instance)
    cost = "" if result.cost is None else f": {cash(result.cost)}"
    with st.container(horizontal=True, vertical_alignment="center"):
        title = naming.short(naming.title(run), 80)
        st.header(plain(title + cost), anchor=False, width="content")
        if result.plan:
            result_status.badge(result)
    yearly = cash.a_year(yearly_cost(answer.task.instance, run.scenario, result))
    about = (naming.local(run.created), yearly and f"{yearly} in the long run", *run.tags)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(plain(" · ".join(filter(None, about))))
        actions.link(run=run.id)
        actions.delete_button(visit, [run.id], "1 run")
    with st.container(horizontal=True):
        actions.of_one(visit, run, answer)
    if run.note:
        st.text(run.note, width="stretch")
    if run.error:
        st.error(plain(run.error), icon=":material/error:")
    result_status.warnings(answer, partial(shell.open_in_what_if, visit, run.instance))
    if result.reasons:
        result_status.no_plan(result, done=True)

    def figures() -> None:
        records = {
            "Inputs": run_tables.changes(visit, run),
            "Results": run_tables.results(run, answer),
        }
        for column, (heading, record) in zip(st.columns(2), records.items(), strict=True):
            with column:
                st.subheader(heading, anchor=False)
                run_tables.tabulate([run], [record])

    def solving() -> None:
        race.watch_runs(visit, [run])
        run_tables.tabulate([run], [run_tables.method(run)])

    def reading() -> None:
        if lines := visit.history.receipt(run.id):
            st.markdown(f"{plain(lines[0])}\n\n{bullets(lines[1:])}")
        else:
            st.caption("No receipt was kept: its plant is built in, or was stored without one.")

    views = {"Figures": figures, "Receipt": reading, "How it was solved": solving}
    if run.state in ACTIVE:  # its progress and its Stop button come first
        views = dict(reversed(views.items()))
    tabs(f"run tabs {run.id}", views)
