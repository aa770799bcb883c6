"""What the runs of one plant say together: a sentence, and a chart that leads to each run."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from store.records import ACTIVE, Run
from workbench import wording
from workbench.charts.run_costs import AS_GIVEN, OTHERWISE, WARNED, WHAT_IF, run_costs
from workbench.charts.style import text
from workbench.dashboard.elements import chart, plain
from workbench.dashboard.history import axes, naming
from workbench.dashboard.methods.standings import outcome
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import remembered

_TIME: axes.Axis = ("", "")


def against(cost: float, base: float) -> str:
    """`2.5 % more than`, to stand before what the base is."""
    if abs(cost - base) <= 1e-9 * base:
        return "the same as"
    share = f"{wording.percent(abs(cost / base - 1))} " if base else ""
    return f"{share}{'more' if cost > base else 'less'} than"


def headline(runs: Sequence[Run], cash: wording.Money) -> str:
    """The newest of one plant's runs, against the one that it is best compared with."""
    latest = runs[0]
    subject = f"The latest run, “{naming.short(naming.title(latest), 60)}”,"
    if latest.state in ACTIVE:
        return f"{subject} is still {latest.state}."
    if latest.cost is None:
        ending = {"infeasible": "proved that no plan exists", "relaxed": "gave only a bound"}
        return f"{subject} {ending.get(latest.status or '', 'ended with no plan')}."
    given = [run for run in runs[1:] if run.cost is not None and not run.scenario.overrides()]
    if latest.scenario.overrides():
        digest, base = latest.instance, "the plant as given"
    else:
        digest = next((run.instance for run in given if run.instance != latest.instance), "")
        base = "the version solved before it"
    costs = [run.cost for run in given if run.instance == digest and run.cost is not None]
    compared = f": {against(latest.cost, min(costs))} {base}" if costs else ""
    warned = " It has a warning." if latest.warnings else ""
    return f"{subject} costs {cash(latest.cost)}{compared}.{warned}"


def show(visit: Visit, matching: Sequence[Run], total: int) -> None:
    """The costs of two plants do not compare, so it shows one: the current one, if it can."""
    name = next((r.plant for r in matching if r.plant == visit.plant.name), matching[0].plant)
    runs = [run for run in matching if run.plant == name]
    is_current = runs[0].instance == visit.plant.digest
    cash = wording.Money.of(visit.plant if is_current else visit.instance(runs[0].instance))
    st.header(plain(headline(runs, cash)), anchor=False)
    answered = [run for run in runs if run.cost is not None or run.status == "infeasible"]
    if len(answered) < 2:
        st.caption(plain(f"{name}. Save a what-if, and its cost is charted here beside this one."))
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        axis = st.selectbox(
            "Cost against",
            [_TIME, *axes.offered(answered)],
            format_func=lambda one: "Cost over time" if one == _TIME else _against(one),
            label_visibility="collapsed",
            width=340,
            **remembered(f"history axis {name}"),
        )
        st.caption(plain(f"{name}. Click a point to open its run."))
    points = _points(visit, answered, axis, cash)
    placed = points[points["x"].notna()]
    x_title = "" if axis == _TIME else ", ".join(filter(None, (axes.title(axis), axes.unit(axis))))
    figure = run_costs(placed, x_title, cash.heading("Cost"))
    chart(figure, "run costs", on_select=_open_the_clicked, selection_mode="points")
    notes = {
        "A line joins runs that differ in nothing else.": axis != _TIME
        and placed["line"].dropna().duplicated().any(),
        f"Click “{OTHERWISE}” to show or hide those runs.": (placed["kind"] == OTHERWISE).any(),
        "A hollow point is not proven optimal.": (placed["status"] == "feasible").any(),
        "A triangle has a warning.": (placed["status"] == WARNED).any(),
        f"Not shown: {wording.count(len(points) - len(placed), 'run')} with no such figure.": (
            len(placed) < len(points)
        ),
        f"Drawn from the newest {len(matching):,} runs.": len(matching) < total,
    }
    if said := " ".join(note for note, applies in notes.items() if applies):
        st.caption(said)


def _against(axis: axes.Axis) -> str:
    words = axes.title(axis)
    return f"Cost against: {words[0].lower()}{words[1:]}"


def _points(
    visit: Visit, runs: Sequence[Run], axis: axes.Axis, cash: wording.Money
) -> pd.DataFrame:
    if axis == _TIME:
        times = pd.to_datetime([run.created for run in runs]) + naming.ahead_of_utc()
        is_baseline = [not r.scenario.overrides() and r.settings.method == "auto" for r in runs]
        places = pd.DataFrame({"x": times, "line": [one or None for one in is_baseline]})
    else:
        places = axes.along(axis, runs, visit.instance)

    def kind(run: Run) -> str:
        keys = set(axes.overrides(run.scenario))
        return AS_GIVEN if not keys else WHAT_IF if axis == _TIME or keys == {axis} else OTHERWISE

    def hover(run: Run) -> str:
        cost = "" if run.cost is None else f": {cash(run.cost)}"
        lines = (
            outcome(run.state, run.status, run.warnings) + cost,
            wording.describe(run.scenario),
            f"{visit.titles.get(run.instance, run.plant)}, {naming.local(run.created)}",
        )
        return "<br>".join([f"<b>{text(naming.title(run), 60)}</b>", *(text(n, 90) for n in lines)])

    return places.assign(
        id=[run.id for run in runs],
        cost=pd.Series([run.cost for run in runs], dtype=float),
        status=[WARNED if run.warnings else run.status for run in runs],
        kind=list(map(kind, runs)),
        hover=list(map(hover, runs)),
    )


def _open_the_clicked() -> None:
    for point in st.session_state["run costs"]["selection"]["points"][:1]:
        st.query_params["run"] = point["customdata"]
