"""How many containers do we need, and what is one more worth?"""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from lfp import Result, Scenario, min_fleet
from lfp.analysis import grid
from lfp.analysis.fleet import MOST_GROWTH, demand_headroom
from lfp.analysis.sweep import sweep_tasks
from lfp.problem import owned_fleet, with_extra
from lfp.settings import Settings
from workbench import wording
from workbench.charts.cost_curve import cost_curve
from workbench.charts.style import GREY, colours
from workbench.dashboard import shell
from workbench.dashboard.background import in_background
from workbench.dashboard.batch_panel import batch_panel, cluster_setting
from workbench.dashboard.elements import bullets, chart, plain, table
from workbench.dashboard.fleet.sweep_chart import frame_of, sweep_chart
from workbench.dashboard.shell import open_in_what_if
from workbench.dashboard.what_if.controls import FACTORS
from workbench.dashboard.widget_state import remembered, tabs
from workbench.deployment import capped

visit = shell.enter("Fleet", "How many containers do we need, and what is one more worth?")
plant, base = visit.plant, Scenario()
with st.container(horizontal=True, vertical_alignment="center"):
    cluster_setting(visit)
    if visit.scenario.overrides() and st.toggle(
        "Start from the what-if scenario", **remembered("fleet what-if")
    ):
        base = with_extra(plant, visit.scenario, {}).replace(name="", enforce_fleet=True)
        st.caption(plain(wording.describe(base)))
owned = dict(
    zip(plant.type_index, owned_fleet(plant, base).max(axis=1).astype(int).tolist(), strict=True)
)
KEYS = {"fleet_factor": "All fleets"} | {f"fleet.{name}": f"Fleet of {name}" for name in owned}
IS_LARGE = len(plant.items) > 1000  # no proof is in reach, so each point stops at a small gap


def values(key: str, low: int, high: int, count: int) -> list[Any]:
    """Values of a key, from `low` to `high` per cent of what it is now."""
    if key in FACTORS:
        return grid.spaced(
            getattr(base, key) * low / 100, getattr(base, key) * high / 100, count, 4
        )
    now = owned[key.removeprefix("fleet.")] or 100
    return grid.spaced(now * low / 100, now * high / 100, count, 0)


def run(points: list[grid.Values], name: str, draw: Callable[[Mapping[int, Result]], None]) -> None:
    settings = Settings(time_limit=capped(30), gap=0.001 * IS_LARGE)
    tasks = sweep_tasks(plant, base, points, settings)
    button = f"Solve {len(points)} cases"
    batch_panel(
        visit, tasks, draw, button=button, kind="sweep", name=f"{plant.name}: {name}", spec=points
    )


def curve() -> None:
    left, right = st.columns([1, 2], gap="medium")
    key = left.selectbox(
        "Vary", list(KEYS), format_func=KEYS.__getitem__, **remembered(f"vary {plant.digest}")
    )
    low, high = right.slider(
        "From and to, of today's fleet", 0, 400, (60, 260), 5, "%d %%", **remembered("fleet range")
    )
    points, name = grid.points({key: values(key, low, high, 41)}), key.removeprefix("fleet.")
    marks = {"now": owned.get(name, 1), "colour": colours(plant).get(name, GREY)}
    run(points, KEYS[key], lambda results: sweep_chart(points, results, **marks))


def worth() -> None:
    st.caption("Each is a full re-solve. Buy where the saving beats their cost over the horizon.")
    points: list[grid.Values] = [
        {},
        *({f"extra.{name}": more} for name in owned for more in (1, 10)),
    ]

    def draw(results: Mapping[int, Result]) -> None:
        costs = frame_of(points, results)["cost"]
        if 0 in results and results[0].cost is None:
            st.warning("Today's fleet has no plan to save on. See the smallest fleet.")
            return
        saved = (costs[0] - costs[1:]).to_numpy().reshape(-1, 2)
        columns = {"One more saves": saved[:, 0], "Ten more save": saved[:, 1]}
        table(pd.DataFrame({"Container": list(owned), "Fleet": list(owned.values()), **columns}))
        if gap := max(result.gap or 0 for result in results.values()):
            st.caption(
                f"Not all proven: each cost is within {wording.percent(gap)} of its optimum."
            )

    run(points, "one and ten more", draw)


def smallest() -> None:
    left, right = st.columns([3, 2], gap="large")
    with right:
        st.subheader("Room for growth", anchor=False)
        if found := in_background(
            visit,
            "growth",
            (plant.digest, base),
            lambda _: demand_headroom(plant, base, capped(30)),
            start=not IS_LARGE,
        ):
            percent, proven = found
            if percent is None:
                st.warning("No level of demand was found to have a plan.")
            else:
                label = "Demand can grow by" if percent >= 0 else "Demand must shrink by"
                st.metric(
                    label, f"{abs(percent)} %{' or more' * (percent == MOST_GROWTH)}", border=True
                )
                st.caption(
                    "One per cent more has no plan: proven." if proven else "More may be possible."
                )
    with left:
        st.subheader("The smallest workable fleet", anchor=False)
        only = st.selectbox(
            "Shrink",
            [None, *owned],
            format_func=lambda name: f"Only {name}" if name else "All types together",
            label_visibility="collapsed",
            placeholder="All types together",
            **remembered(f"shrink {plant.digest}"),
        )
        least = in_background(
            visit,
            "smallest fleet",
            (plant.digest, base, only),
            lambda _: min_fleet(plant, only, base, time_limit=capped(20)),
            start=not IS_LARGE,
        )
        if least and least.fleet is None:
            st.error(f"**{wording.verdict(least.result)}.**\n{bullets(least.result.reasons)}")
        elif least and least.fleet is not None:
            fleet = owned | least.fleet
            table(
                pd.DataFrame(
                    {
                        "Container": [*owned, "In all"],
                        "Today": [*owned.values(), sum(owned.values())],
                        "Smallest": [*fleet.values(), sum(fleet.values())],
                    }
                )
            )
            proof = (
                "No smaller fleet works." if least.proven else "Time ran out, so fewer may work."
            )
            st.write(f"{proof} Feeding the line with it costs **{wording.money(least.cost)}**.")
            if not only:
                st.caption("Every container counts as one here, which favours the large types.")
            if st.button("Open it in What-if", icon=":material/tune:"):
                open_in_what_if(visit, plant.digest, least.scenario)


def two_at_once() -> None:
    keys, vary = KEYS | FACTORS, {}
    for column, axis, first in zip(
        st.columns(2, gap="large"), ("Across", "Up"), ("fleet_factor", "demand_factor"), strict=True
    ):
        key = column.selectbox(
            axis,
            list(keys),
            list(keys).index(first),
            keys.__getitem__,
            **remembered(f"{axis} {plant.digest}"),
        )
        span = column.slider(
            f"{axis}: from and to, of today",
            0,
            300,
            (70, 130),
            5,
            "%d %%",
            **remembered(f"{axis} range"),
        )
        vary[key] = values(key, *span, 7)
    if len(vary) < 2:
        st.info("Pick two different things to vary.")
        return
    points = grid.points(vary)
    run(
        points,
        " and ".join(keys[key] for key in vary),
        lambda results: sweep_chart(points, results),
    )


def parts_changed() -> None:
    if plant.arrays.current.max() < 0:
        st.info("Give the parts their current containers, on the Data page, to see this.")
        return
    st.caption("How much of the saving do a few changes already bring?")
    points = grid.points({"max_changes": grid.spaced(0, len(plant.items), 21, 0, power=2)})

    def draw(results: Mapping[int, Result]) -> None:
        frame = frame_of(points, results)
        start = "today" if pd.notna(frame["cost"][0]) else "the dearest plan shown"
        frame = frame.assign(x=frame["max_changes"], y=frame["cost"].max() - frame["cost"])
        chart(
            cost_curve(frame, "Parts that may change container", f"Saving against {start}"),
            "saving",
        )

    run(points, "parts changed", draw)


views = {
    "Cost against fleet": curve,
    "One more, ten more": worth,
    "Smallest fleet and growth": smallest,
    "Two at once": two_at_once,
    "Parts changed": parts_changed,
}
tabs("fleet tabs", views)
