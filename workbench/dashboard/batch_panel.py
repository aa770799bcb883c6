"""Starting, watching and stopping a sweep or a study from a page."""

from collections import OrderedDict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from lfp import Result
from lfp.solve import Task
from workbench.batch_job import Batch, fingerprint
from workbench.dashboard.elements import plain
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import bound
from workbench.deployment import OPTIONS

_RECENT: OrderedDict[tuple[object, str], Batch] = OrderedDict()  # outlives a reload
_KEPT = 30


def batch_panel(
    visit: Visit,
    tasks: Sequence[Task],
    draw: Callable[[Mapping[int, Result]], None],
    *,
    button: str,
    kind: str,
    name: str,
    spec: Any,
) -> None:
    """A button that starts the tasks, then their results as they arrive."""
    key = visit.history.home, fingerprint(tasks)
    batch = _RECENT.get(key)
    if batch is None or (batch.done and batch.state != "finished"):
        label = f"Resume ({len(batch.results):,} of {len(tasks):,} done)" if batch else button
        if st.button(label, type="primary", icon=":material/play_arrow:", key=f"start {name}"):
            about = {"kind": kind, "name": name, "spec": spec, "started_by": visit.user}
            _RECENT[key] = Batch(tasks, visit.executor, visit.writable, **about)
            for old in [k for k, one in _RECENT.items() if one.done][:-_KEPT]:
                del _RECENT[old]
            st.rerun()
    if batch is None:
        st.caption("The results fill in here as they arrive, and you can stop at any time.")
        return
    was_done = batch.done

    @st.fragment(run_every=None if was_done else 0.5)
    def live() -> None:
        if batch.done and not was_done:
            st.rerun()
        results = dict(batch.results)
        if not was_done:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.progress(len(results) / len(tasks), f"{len(results):,} of {len(tasks):,} solved")
                st.button("Stop", on_click=batch.stop, key=f"stop {name}")
        if batch.error or batch.warning:
            st.warning(plain(batch.error or batch.warning))
        if results:
            draw(results)
        if batch.state == "finished":
            reused = sum("reused" in result.details for result in results.values())
            spared = f", {reused:,} of them settled by a neighbour's proof" if reused else ""
            st.caption(
                f"{len(results):,} solves{spared}." + (" Kept in the History." if batch.id else "")
            )

    live()


def cluster_setting(visit: Visit) -> None:
    """Whoever names a scheduler makes this server run its code, so only a sole user may."""
    is_shared = bool(visit.user) or OPTIONS.demo or OPTIONS.allow_anyone

    def choose(address: str) -> None:
        if not is_shared:
            visit.dask = address.strip() or None

    with st.popover("Advanced", icon=":material/settings:"):
        st.text_input(
            "Dask scheduler",
            visit.dask or "",
            placeholder="Empty: this machine's cores",
            disabled=is_shared,
            help="Such as tcp://127.0.0.1:8786. A shared server takes it from `lfp app --dask`.",
            **bound("dask", visit.dask or "", choose),
        )
