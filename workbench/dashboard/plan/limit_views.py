"""A plan against its limits: the fleet, the racks, and what can be moved in a period."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import streamlit as st

from lfp.tables.view import View
from workbench import wording
from workbench.charts import limit_use
from workbench.charts.fleet_use import PANELS, fleet_use, peaks
from workbench.charts.style import colours
from workbench.dashboard.elements import chart, plain, table
from workbench.dashboard.widget_state import remembered, section

NEARLY_FULL = 0.95


def counts_all(view: View) -> bool:
    return (view.problem.scenario.fleet_count or view.instance.fleet_count) == "all"


def fleet_chart(view: View, baseline: View | None = None) -> None:
    chart(fleet_use(view.fleet, colours(view.instance), baseline and baseline.fleet), "fleet use")
    if not counts_all(view):
        st.caption(wording.FLEET_CAVEAT)


def limits(view: View) -> None:
    _fleet(view)
    _racks(view)
    _deliveries(view)


def _heading(title: str, ranked: pd.DataFrame, noun: str) -> None:
    """Says how many are full, since a ranking shows only the first."""
    over, full = (int((ranked["Share"] > least).sum()) for least in (1, NEARLY_FULL - 1e-9))
    state = f"{wording.percent(NEARLY_FULL).replace('.0', '')} full or more"
    found = f"{over:,} over the limit" if over else f"{full or 'none'} {state}"
    st.markdown(f"**{title}** &nbsp; :gray[{wording.count(len(ranked), noun)}, {found}]")


def _fleet(view: View) -> None:
    ranked = peaks(view.fleet)
    _heading("Fleet", ranked, "container type")
    fleet_chart(view)

    def one(name: str) -> None:
        own = view.fleet[view.fleet["Container"] == name]
        chart(fleet_use(own, colours(view.instance)), "one fleet")

    if len(ranked) > PANELS:
        section("Every type, and by period", lambda: _look_up(view, ranked, "Container", one))


def _racks(view: View) -> None:
    if not hasattr(view, "space"):
        return
    space = view.space[np.isfinite(view.space["Limit"].to_numpy(float))]
    if space.empty:
        return
    ranked = limit_use.fullest(space.rename(columns={"Station": "Name"}))
    _heading("Rack space", ranked, "station")
    chart(limit_use.ranking(ranked, "Share of the space, in its fullest period"), "space use")

    def one(name: str) -> None:
        chart(limit_use.by_period(space[space["Station"] == name], "Space"), "one station")

    section("Every station, and by period", lambda: _look_up(view, ranked, "Station", one))


def _look_up(view: View, ranked: pd.DataFrame, kind: str, by_period: Callable[[str], None]) -> None:
    """All of a ranking as a table to search, and the ticked row, or else the first, by period."""
    key = f"{kind} {view.instance.digest}"
    words = st.text_input(
        f"Find a {kind.lower()}",
        placeholder=f"Find a {kind.lower()}",
        label_visibility="collapsed",
        **remembered(f"find {key}"),
    )
    found = ranked[ranked["Name"].str.contains(words.strip(), case=False, regex=False)]
    if found.empty:
        st.info("Nothing matches.")
        return
    headings = {"Name": kind, "Share": "Full", "Period": "Fullest in"}
    rows = found[["Name", "Used", "Limit", "Share", "Period"]].replace(np.inf, np.nan)
    full = st.column_config.ProgressColumn(format="percent", min_value=0, max_value=1)
    picked = table(
        rows.rename(columns=headings),
        column_config={"Full": full},
        on_select="rerun",
        selection_mode="single-row",
        key=f"look up {key} {hash(tuple(found['Name']))}",
    )
    name = found["Name"].iloc[next(iter(picked.selection.rows), 0)]
    st.caption(f"{plain(name)}, by period. Tick another row to see it here.")
    by_period(name)


def _deliveries(view: View) -> None:
    most = view.problem.scenario.max_trips
    trips = {
        "Period": view.instance.periods,
        "Used": view.plan.deliveries.sum(axis=0),
        "Limit": np.inf if most is None else most,
    }
    uses = {"Trips": pd.DataFrame(trips)}
    is_weighted = any(kind.load != 1 for kind in view.instance.containers)
    if hasattr(view, "load") and (is_weighted or view.problem.scenario.max_load is not None):
        uses["Load"] = view.load
    for column, (title, use) in zip(st.columns(len(uses)), uses.items(), strict=True):
        peak = use.loc[use["Used"].idxmax()]
        words = f"at most {limit_use.amount(peak['Used'])}, in {plain(peak['Period'])}"
        with column:
            st.markdown(f"**{title}** &nbsp; :gray[{words}]")
            chart(limit_use.by_period(use, title), f"{title} use")


def stations(view: View) -> None:
    """What stands at each station: the sheet to hang on its rack."""
    standing = view.at_stations()
    chosen = st.multiselect(
        "Station",
        sorted(standing["Station"].unique())[:2000],
        placeholder="All stations",
        label_visibility="collapsed",
        **remembered(f"stations {view.instance.digest}"),
    )
    table(standing[standing["Station"].isin(chosen)] if chosen else standing)
