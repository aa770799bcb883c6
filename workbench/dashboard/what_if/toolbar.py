"""Naming, saving, copying and exchanging the what-if scenario."""

from dataclasses import dataclass, field

import streamlit as st

from lfp import InputError, Scenario, io
from lfp.io import json_text
from store.records import State
from workbench import wording
from workbench.dashboard import shell
from workbench.dashboard.elements import download, label, plain
from workbench.dashboard.solve_cache import Solution
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import bound


@dataclass
class Saves:
    baselines: dict[Solution, str] = field(default_factory=dict)  # their ids in the history
    scenario: Scenario | None = None  # the one last saved
    runs: str = ""  # its baseline's id and its own


def draw(visit: Visit) -> bool:
    """Returns whether Save was pressed."""
    scenario = visit.scenario
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        name = bound(
            f"scenario name {visit.plant.digest}", scenario.name, lambda new: visit.change(name=new)
        )
        st.text_input(
            "Scenario name",
            scenario.name,
            placeholder="Name this scenario",
            max_chars=200,
            label_visibility="collapsed",
            **name,
        )
        saving = st.button(
            "Save",
            type="primary",
            icon=":material/save:",
            help="Keep it, with its answer, in the history.",
        )
        st.button(
            "Copy",
            icon=":material/content_copy:",
            on_click=lambda: visit.change(name=f"{scenario.name or 'Scenario'} (copy)"[-200:]),
            help="Go on under a new name.",
        )
        st.button("Reset", icon=":material/restart_alt:", on_click=visit.adopt, args=[visit.given])
        with st.popover(
            "Saved and files",
            icon=":material/folder_open:",
            key="saved scenarios",
            on_change="rerun",
        ):
            if st.session_state.get("saved scenarios"):
                _saved(visit)
                _files(visit)
    return saving


def _files(visit: Visit) -> None:
    scenario = visit.scenario
    download(
        "Download this scenario",
        lambda: json_text.dump(scenario.to_dict()),
        scenario.name or "scenario",
        ".json",
    )
    st.file_uploader(
        "Upload a scenario", ["json", "xlsx"], key="scenario file", on_change=_upload, args=[visit]
    )


def _saved(visit: Visit) -> None:
    saved = visit.history.scenarios(visit.plant.name) if visit.writable else []
    if not saved:
        st.caption("This plant has no saved scenarios yet.")
    for one in saved:
        with st.container(horizontal=True, wrap=False):
            st.button(
                label(one.name),
                key=f"open {one.name}",
                on_click=visit.adopt,
                args=[one],
                width="stretch",
            )
            with st.popover("Delete", icon=":material/delete:", key=f"bin {one.name}"):
                st.button(
                    "Delete this scenario",
                    key=f"delete {one.name}",
                    on_click=visit.history.delete_scenario,
                    args=(visit.plant.name, one.name),
                )


def _upload(visit: Visit) -> None:
    if file := st.session_state["scenario file"]:
        try:
            with io.naming(file.name):
                visit.adopt(io.scenario_from_bytes(file.getvalue()))
        except InputError as error:
            visit.refused = str(error)


def save(visit: Visit, answer: Solution, baseline: Solution) -> None:
    """Record the scenario, its answer and its baseline. Nothing else on the page is recorded."""
    history, by = visit.history, visit.user
    visit.change(name=visit.scenario.name or wording.describe(visit.scenario)[:200])
    history.save_scenario(visit.plant.name, visit.scenario)
    saves = visit.state(Saves, per_plant=True)
    runs = saves.baselines
    if not (first := baseline.run or runs.get(baseline)):
        first = runs[baseline] = history.add_run(baseline.task, baseline.result, started_by=by)
    task = answer.named(visit.scenario.name).task
    state: State = "finished" if answer.final else "stopped"
    second = history.add_run(task, answer.result, state, started_by=by)
    saves.scenario, saves.runs = visit.scenario, f"{first},{second}"


def refusal(visit: Visit) -> None:
    """Why the last change was not made. It is said once."""
    slot = st.empty()
    if visit.refused:
        slot.error(plain(visit.refused), icon=":material/error:")
        visit.refused = ""


def saved_note(visit: Visit) -> None:
    saves, slot = visit.state(Saves, per_plant=True), st.empty()
    if (runs := saves.runs) and saves.scenario == visit.scenario:
        with slot.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(
                    ":green[:material/check:] Saved. This link opens it beside its baseline."
                )
                st.page_link(
                    shell.page("history"),
                    label="Compare with the baseline",
                    icon=":material/compare_arrows:",
                    query_params={"run": runs},
                )
            st.code(shell.address("history", run=runs), language=None, wrap_lines=True)
