"""What the runs of one plant say together: a sentence, and a chart that leads to each run."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from store import History
from store.records import ACTIVE, Run
from workbench import wording
from workbench.charts.run_costs import AS_GIVEN, OTHERWISE, WARNED, WHAT_IF, run_costs
from workbench.charts.style import text
from workbench.dashboard.elements import chart, plain
from workbench.dashboard.history import axes, likeness, naming
from workbench.dashboard.history.likeness import Basis
from workbench.dashboard.methods.standings import outcome
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import remembered

_TIME: axes.Axis = ("", "")


def headline(history: History, runs: Sequence[Run], cash: wording.Money) -> str:
    """The newest of these runs, against the one that it is best compared with."""
    latest = runs[0]
    subject = f"The latest run, “{naming.short(naming.title(latest), 60)}”,"
    if latest.state in ACTIVE:
        return f"{subject} is still {latest.state}."
    if latest.cost is None:
        ending = {"infeasible": "proved that no plan exists", "relaxed": "gave only a bound"}
        return f"{subject} {ending.get(latest.status or '', 'ended with no plan')}."
    basis = Basis.of(history, latest)
    given = [
        run
        for run in comparable(history, runs)[1:]
        if run.scenario.long_run == latest.scenario.long_run and not likeness.what_ifs(run.scenario)
    ]
    costs = [(run.instance, run.cost) for run in given if run.cost is not None]
    if likeness.what_ifs(latest.scenario):
        digest, base = latest.instance, "the plant as given"
    else:
        digest = next((other for other, _ in costs if other != latest.instance), "")
        base = "the version solved before it"
    compared = ""
    if own := [cost for other, cost in costs if other == digest]:
        other = Basis(history.outline(digest), basis.is_long_run)
        compared = f": {basis.against(latest.cost, other, min(own))} {base}"
        if other.plant.periods != basis.plant.periods:
            had = wording.count(other.plant.periods, "period")
            compared += f", which had {had} to its {basis.plant.periods:,}"
    warned = " It has a warning." if latest.warnings else ""
    return f"{subject} costs {cash(latest.cost)}{compared}.{warned}"


def comparable(history: History, runs: Sequence[Run]) -> list[Run]:
    """The first, and those whose costs compare with its."""
    bases = [Basis.of(history, run) for run in runs]
    alike = {basis for basis in set(bases) if not basis.obstacle(bases[0])}
    return [run for run, basis in zip(runs, bases, strict=True) if basis in alike]


def show(visit: Visit, matching: Sequence[Run], total: int) -> None:
    """The costs of two plants do not compare, so it shows one: the current one, if it can."""
    name = next((r.plant for r in matching if r.plant == visit.plant.name), matching[0].plant)
    named = [run for run in matching if run.plant == name]
    runs = comparable(visit.history, named)
    is_current = runs[0].instance == visit.plant.digest
    cash = wording.Money.of(visit.plant if is_current else visit.instance(runs[0].instance))
    st.header(plain(headline(visit.history, runs, cash)), anchor=False)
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
    lengths = placed["periods"]
    if is_by_period := lengths.nunique() > 1:
        placed = placed.assign(cost=placed["cost"] / lengths)
    y_title = "Cost per period" if is_by_period else "Cost"
    y_title += ", long run" * (runs[0].scenario.long_run is not None)
    figure = run_costs(placed, x_title, cash.heading(y_title))
    basis = Basis.of(visit.history, runs[0])
    others = {Basis.of(visit.history, run) for run in named}
    obstacles = "; ".join(sorted({basis.obstacle(other) for other in others} - {""}))
    left_out = wording.count(len(named) - len(runs), "run")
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
        f"Left out, as not comparable: {left_out} ({obstacles}).": bool(obstacles),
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
        is_baseline = [
            not likeness.what_ifs(r.scenario) and r.settings.method == "auto" for r in runs
        ]
        places = pd.DataFrame({"x": times, "line": [one or None for one in is_baseline]})
    else:
        places = axes.along(axis, runs, visit.instance)

    def kind(run: Run) -> str:
        keys = {key for key in axes.overrides(run.scenario) if key[0] != "long_run" or key == axis}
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
        periods=[visit.history.outline(run.instance).periods for run in runs],
        status=[WARNED if run.warnings else run.status for run in runs],
        kind=list(map(kind, runs)),
        hover=list(map(hover, runs)),
    )


def _open_the_clicked() -> None:
    for point in st.session_state["run costs"]["selection"]["points"][:1]:
        st.query_params["run"] = point["customdata"]
