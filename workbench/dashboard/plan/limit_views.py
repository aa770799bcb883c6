"""A plan against its limits: the fleet, the racks, what can be moved in a period, and any other."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import streamlit as st

from lfp.rules import SPACE
from lfp.tables.view import View
from workbench import wording
from workbench.charts import limit_use
from workbench.charts.fleet_use import PANELS, fleet_use, peaks
from workbench.charts.style import colours
from workbench.dashboard import decisions
from workbench.dashboard.elements import chart, plain, table
from workbench.dashboard.solve_cache import Solution
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import remembered, section

NEARLY_FULL = 0.95
_DRAWN_APART = ("fleet", "space", "max_trips", "max_load")


def limits(visit: Visit, answer: Solution) -> None:
    """What the limits cost stands first, and is drawn last: it takes several solves."""
    costs, view = st.container(), answer.view
    if answer.task.scenario.long_run:
        st.caption("Rankings are at the worst of the long run. Bars by period are this horizon's.")
    _fleet(view)
    _racks(view)
    _deliveries(view)
    _others(view)
    with costs:
        decisions.limit_costs(visit, answer)


def fleet_chart(view: View, baseline: View | None = None) -> None:
    figure = fleet_use(view.fleet, colours(view.instance), baseline and baseline.fleet)
    chart(figure, "fleet use", alt="Containers tied up, against the fleet")
    if not view.problem.counts_all:
        st.caption(wording.FLEET_CAVEAT)


def _heading(title: str, note: str) -> None:
    st.markdown(f"**{plain(title)}** &nbsp; :gray[{plain(note)}]")


def _how_many_are_full(ranked: pd.DataFrame, noun: str) -> str:
    """A ranking shows only its first rows."""
    over, full = (int((ranked["Share"] > least).sum()) for least in (1, NEARLY_FULL - 1e-9))
    state = "Over the limit" if over else f"At least {100 * NEARLY_FULL:.0f} % full"
    return f"{state}: {over or full or 'none'} of {wording.count(len(ranked), noun)}"


def _fleet(view: View) -> None:
    ranked = peaks(view.fleet)
    _heading("Fleet", _how_many_are_full(ranked, "container type"))
    fleet_chart(view)

    def one(name: str) -> None:
        own = view.fleet[view.fleet["Container"] == name]
        chart(fleet_use(own, colours(view.instance)), "one fleet", alt="One type, by period")

    if len(ranked) > PANELS:
        section("Every type, and by period", lambda: _look_up(view, ranked, "Container", one))


def fullest_stations(view: View) -> pd.DataFrame:
    return limit_use.fullest(view.limits[view.limits["Key"] == SPACE.name])


def station_chart(view: View, name: str) -> None:
    if len(use := view.space[view.space["Station"] == name]):
        chart(limit_use.by_period(use, "Space"), "one station", alt="One station, by period")


def _racks(view: View) -> None:
    if (ranked := fullest_stations(view)).empty:
        return
    _heading("Rack space", _how_many_are_full(ranked, "station"))
    figure = limit_use.ranking(ranked, "Share of the space, in its fullest period")
    chart(figure, "space use", alt="Space taken at each station, fullest first")
    section(
        "Every station, and by period",
        lambda: _look_up(view, ranked, "Station", lambda name: station_chart(view, name)),
    )


def _look_up(view: View, ranked: pd.DataFrame, kind: str, by_period: Callable[[str], None]) -> None:
    """All of a ranking as a table to search, and the ticked row, or else the first, by period."""
    key, prompt = f"{kind} {view.instance.digest}", f"Find a {kind.lower()}"
    words = st.text_input(
        prompt, placeholder=prompt, label_visibility="collapsed", **remembered(f"find {key}")
    )
    found = ranked[ranked["Name"].str.contains(words.strip(), case=False, regex=False)]
    if found.empty:
        st.info("Nothing matches.")
        return
    rows = found[["Name", "Used", "Limit", "Share", "Period"]].replace(np.inf, np.nan)
    full = st.column_config.ProgressColumn(
        format="%.0f %%", min_value=0, max_value=100, color="blue"
    )
    headings = {"Name": kind, "Share": "Full", "Period": "Fullest in"}
    picked = table(
        rows.assign(Share=100 * rows["Share"]).rename(columns=headings),
        column_config={"Full": full},
        on_select="rerun",
        selection_mode="single-row",
        key=f"look up {key} {hash(tuple(found['Name']))}",
    )
    name = found["Name"].iloc[next(iter(picked.selection.rows), 0)]
    st.caption(f"{plain(name)}, by period. Tick another row to see it here.")
    by_period(name)


def _deliveries(view: View) -> None:
    """These two are shown even without a limit, so that a planner knows what limit to try."""
    scenario = view.problem.scenario
    trips = {
        "Period": view.instance.periods,
        "Used": view.plan.deliveries.sum(axis=0),
        "Limit": np.nan if scenario.max_trips is None else scenario.max_trips,
    }
    uses = {"Trips": pd.DataFrame(trips)}
    if scenario.max_load is not None or any(kind.load != 1 for kind in view.instance.containers):
        uses["Load"] = view.load
    for column, (title, use) in zip(st.columns(len(uses)), uses.items(), strict=True):
        peak = use.iloc[use["Used"].argmax()]
        with column:
            _heading(
                title,
                f"Peak: {limit_use.amount(peak['Used'])}, in {wording.span([peak['Period']])}",
            )
            figure = limit_use.by_period(use, title, labels=6 // len(uses))
            chart(figure, f"{title} use", alt=f"{title} by period")


def _others(view: View) -> None:
    """Whichever rule made them, so that a new one needs no chart of its own."""
    others = view.limits[~view.limits["Key"].isin(_DRAWN_APART)]
    for title, use in others.groupby("Rule", sort=False):
        ranked = limit_use.fullest(use)
        _heading(str(title), _how_many_are_full(ranked, "limit"))
        chart(limit_use.ranking(ranked, "Share of the limit"), f"{title} use", alt=str(title))
