"""Several stored runs. Methods on one problem are compared by their convergence, and scenarios
by their plans."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from lfp.tables.comparison import changed_parts
from lfp.tables.view import View
from store.records import ACTIVE, Run
from workbench import exports, wording
from workbench.charts.gantt import gantt
from workbench.charts.side_by_side import feeding_pair, fleet_peaks, peaks
from workbench.charts.style import GREY, colours
from workbench.dashboard.elements import bullets, chart, download, plain, table
from workbench.dashboard.history import actions, likeness, many_runs, run_tables
from workbench.dashboard.history.likeness import Basis
from workbench.dashboard.methods import race
from workbench.dashboard.solve_cache import Solution, stored
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import page_of, remembered, tabs

_PERIODS, _PARTS, _TYPES = 7, 20, 12  # the most in one panel
_WARNINGS = 3  # of each run, the largest


def show(visit: Visit, runs: Sequence[Run]) -> None:
    answers, ids = [stored(visit.history, run) for run in runs], [run.id for run in runs]
    bases = [Basis.of(visit.history, run) for run in runs]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(f"Comparing {len(runs)} runs", anchor=False, width="content")
        st.caption(plain(" · ".join(dict.fromkeys(run.plant for run in runs))))
        actions.link(run=",".join(ids))
        actions.delete_button(visit, ids, wording.count(len(runs), "run"))

    def figures() -> None:
        inputs = [run_tables.changes(visit, run) for run in runs]
        unset = {key: "As given" for record in inputs for key in record}
        inputs = [
            unset | own | run_tables.method(run) for own, run in zip(inputs, runs, strict=True)
        ]
        results = [
            run_tables.results(run, one, run_tables.against_first(one, basis, answers[0], bases[0]))
            for run, one, basis in zip(runs, answers, bases, strict=True)
        ]
        for heading, records in (("Inputs", inputs), ("Results", results)):
            st.subheader(f"{heading} that differ", anchor=False)
            run_tables.tabulate(runs, records)

    if race.is_one_problem(runs):
        watch = partial(race.watch_runs, visit, runs)
        tabs("methods compared", {"Convergence": watch, "Figures": figures})
        return
    if any(run.state in ACTIVE for run in runs):
        st.info("Some of these runs are still at work. Reload the page for their latest plans.")
    if len(runs) == 2:
        _two(run_tables.names(runs), answers, bases, {"Figures": figures})
        return

    def two_of_them() -> None:
        pair, names = _pair(runs, answers), run_tables.names(runs)
        _two([names[n] for n in pair], [answers[n] for n in pair], [bases[n] for n in pair], {})

    costs = many_runs.CostTable(runs, answers, bases)
    st.header(plain(costs.headline()), anchor=False)
    in_one = partial(many_runs.show, costs)
    tabs("runs compared", {"All runs": in_one, "Two plans": two_of_them, "Figures": figures})


def _two(
    names: Sequence[str],
    answers: Sequence[Solution],
    bases: Sequence[Basis],
    more: dict[str, Callable[[], None]],
) -> None:
    left, right = answers
    heading = st.header if more else st.subheader
    heading(plain(sentence(answers, bases, names)), anchor=False)
    if bases[0].obstacle(bases[1]) != likeness.ANOTHER_PLANT and (
        data := likeness.other_data(left.task.instance, right.task.instance)
    ):
        st.info(f"The second has other data too: {plain(data)}", icon=":material/difference:")
    for name, one in zip(names, answers, strict=True):
        if warnings := one.result.warnings:
            st.warning(f"{plain(name)}\n{bullets(warnings[:_WARNINGS])}", icon=":material/warning:")
        if one.result.reasons:
            st.error(f"{plain(name)}\n{bullets(one.result.reasons)}", icon=":material/block:")
    if not (left.result.plan and right.result.plan) or (
        bases[0].obstacle(bases[1]) == likeness.ANOTHER_PLANT
    ):
        for draw in more.values():
            draw()
        return
    compares = not bases[0].obstacle(bases[1]) and len({b.plant.periods for b in bases}) == 1
    views: dict[str, Callable[[], None]] = {
        "Feeding charts": lambda: _feeding(left.view, right.view, names),
        "Fleet use": lambda: _fleet(left.view, right.view, names),
        "Changed parts": lambda: _changed(left.view, right.view, names, compares),
    }
    tabs("scenarios compared" if more else "plans compared", views | more)


def sentence(answers: Sequence[Solution], bases: Sequence[Basis], names: Sequence[str]) -> str:
    first, second = (f"“{name.partition('. ')[2]}”" for name in names)
    if first == second:
        first, second = (f"run {name.partition('.')[0]}" for name in names)
    left, right = answers
    before, after = left.result.cost, right.result.cost
    cash, other = (wording.Money.of(one.task.instance) for one in (right, left))
    obstacle = bases[1].obstacle(bases[0])
    if before is None or after is None or obstacle:
        said = [
            f"{name} has no plan" if cost is None else f"{name} costs {money(cost)}"
            for name, cost, money in ((second, after, cash), (first, before, other))
        ]
        words = f"{said[0]}, and {said[1]}."
        words += f" They do not compare: {obstacle}." if obstacle else ""
    else:
        moved = wording.count(len(changed_parts(right.view, left.view)), "part")
        was, now = (wording.count(one.plant.periods, "period") for one in bases)
        over, its = ("", "") if was == now else (f" over {now}", f" over {was}")
        words = (
            f"{second} costs {cash(after)}{over}, {bases[1].against(after, bases[0], before)} "
            f"{first}{its}, with {moved} in another container."
        )
    return words[0].upper() + words[1:]


def _pair(runs: Sequence[Run], answers: Sequence[Solution]) -> tuple[int, int]:
    """The two that stand side by side: at first, the oldest two that have a plan."""
    names, key = run_tables.names(runs), ",".join(run.id for run in runs)
    order = sorted(range(len(runs)), key=lambda n: not answers[n].result.plan)
    first, second = st.columns(2)
    left = first.selectbox(
        "On the left", order, format_func=names.__getitem__, **remembered(f"left {key}")
    )
    right = second.selectbox(
        "On the right",
        [n for n in order if n != left],
        format_func=names.__getitem__,
        **remembered(f"right {key}"),
    )
    return left, right


def _feeding(left: View, right: View, names: Sequence[str]) -> None:
    """Each part stands on one line across both charts."""
    both = left.parts.reset_index(names="Left").merge(
        right.parts[["Part", "Container"]].reset_index(names="Right"), on="Part"
    )
    if both.empty:
        st.info("These plants have no part in common. Open each run's plan by itself.")
        return
    moved = both["Container_x"] != both["Container_y"]
    differs = moved.copy()
    if len(left.instance.periods) == len(right.instance.periods):
        before, after = left.plan.deliveries[both["Left"]], right.plan.deliveries[both["Right"]]
        differs |= (before != after).any(axis=1)
    kinds = {"In another container": moved, "Fed differently": differs, "All": moved | True}
    counts = {kind: int(mask.sum()) for kind, mask in kinds.items() if mask.any()}
    with st.container(horizontal=True, vertical_alignment="center"):
        kind = st.selectbox(
            "Parts to show",
            list(counts),
            format_func=lambda one: f"{one}: {wording.count(counts[one], 'part')}",
            label_visibility="collapsed",
            width=270,
        )
        window = _window(max((left.instance.periods, right.instance.periods), key=len))
        span = page_of(counts[kind], _PARTS, "compared parts")
    shown = both[kinds[kind]].sort_values("Station", kind="stable").iloc[span]
    palette, figures = _palette(left, right), []
    for view, side, container in ((left, "Left", "Container_x"), (right, "Right", "Container_y")):
        parts = shown.set_index(side).rename(columns={container: "Container"})
        bars = view.bars(parts.index.to_numpy())
        figures.append(gantt(bars, parts, view.instance.periods, palette, window))
    moves = list(zip(shown["Container_x"], shown["Container_y"], strict=True))
    chart(feeding_pair(figures[0], figures[1], names, moves), "feeding compared")
    notes = ["A bar starts with the containers that arrive, and runs until they are used up."]
    if alone := len(left.parts) + len(right.parts) - 2 * len(both):
        notes.append(f"Not shown: {wording.count(alone, 'part')} that only one of the two has.")
    st.caption(" ".join(notes))


def _window(periods: Sequence[str]) -> range:
    windows = [range(len(periods))[t : t + _PERIODS] for t in range(0, len(periods), _PERIODS)]
    if len(windows) == 1:
        return windows[0]
    return st.selectbox(
        "Periods to show",
        windows,
        format_func=lambda one: wording.span(periods[one.start : one.stop]),
        label_visibility="collapsed",
        width=190,
    )


def _palette(left: View, right: View) -> dict[str, str]:
    """One colour for a type on both sides, and grey for a type that only the right side has."""
    palette = colours(left.instance)
    return palette | {name: GREY for name in right.instance.type_index if name not in palette}


def _fleet(left: View, right: View, names: Sequence[str]) -> None:
    frame = peaks(left.fleet, right.fleet)
    chart(fleet_peaks(frame.head(_TYPES), _palette(left, right), names), "fleet compared")
    st.caption("Containers tied up in each type's fullest period, the largest change first.")
    if len(frame) > _TYPES:
        with st.expander(f"All {len(frame):,} types"):
            sides = [name.partition(".")[0] for name in names]
            heads = [f"{what}, run {n}" for n in sides for what in ("Tied up", "Fleet")]
            table(frame.set_axis(["Container", *heads], axis=1))


def _changed(left: View, right: View, names: Sequence[str], compares: bool) -> None:
    if (changes := changed_parts(right, left)).empty:
        st.info("Every part has the same container in both.")
        return
    cost = wording.Money.of(right.instance).heading("Cost change")
    changes = changes.rename(columns={"From": names[0], "To": names[1], "Cost change": cost})
    changes = changes if compares else changes.drop(columns=cost)
    table(changes)
    download("Download as CSV", partial(exports.as_csv, changes), "changed parts", ".csv")
