"""The ways to look at a plan. None of them sends every part to the browser."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from lfp.tables.comparison import options
from lfp.tables.view import View
from workbench import wording
from workbench.charts.fleet_use import fleet_use
from workbench.charts.gantt import gantt
from workbench.charts.stock_curve import stock_curve
from workbench.charts.style import colours
from workbench.dashboard.elements import chart, plain, table
from workbench.dashboard.widget_state import page_of, remembered

Rule = Callable[[str, str, str], object]  # ("pin" or "ban", part, container)
_CHART_BARS, _TABLE_ROWS = 1500, 200


def _filtered(view: View) -> pd.DataFrame:
    parts, plant = view.parts, view.instance.digest
    left, middle, right = st.columns(3)
    stations = left.multiselect(
        "Station",
        sorted(parts["Station"].unique())[:2000],
        placeholder="All stations",
        label_visibility="collapsed",
        **remembered(f"stations {plant}"),
    )
    types = middle.multiselect(
        "Container",
        list(view.instance.type_index),
        placeholder="All containers",
        label_visibility="collapsed",
        **remembered(f"types {plant}"),
    )
    words = right.text_input(
        "Find a part",
        placeholder="Find a part by number or name",
        label_visibility="collapsed",
        **remembered(f"find {plant}"),
    ).strip()
    if stations:
        parts = parts[parts["Station"].isin(stations)]
    if types:
        parts = parts[parts["Container"].isin(types)]
    if words:
        parts = parts[
            (parts["Part"] + " " + parts["Name"]).str.contains(words, case=False, regex=False)
        ]
    if parts.empty:
        st.info("No part matches. Clear a filter.")
    return parts.sort_values("Station", kind="stable")


def _page(parts: pd.DataFrame, size: int, key: str, hint: str) -> pd.DataFrame:
    with st.container(horizontal=True, vertical_alignment="center"):
        span = page_of(len(parts), size, key)
        st.caption(
            f"Parts {span.start + 1:,} to {min(span.stop, len(parts)):,} of {len(parts):,}. {hint}"
        )
    return parts.iloc[span]


def feeding_chart(view: View) -> None:
    if not (parts := _filtered(view)).empty:
        size = max(5, min(48, _CHART_BARS // len(view.instance.periods)))
        shown = _page(parts, size, "chart page", "A bar runs from a delivery until it is used up.")
        figure = gantt(view.bars(shown.index), shown, view.instance.periods, colours(view.instance))
        chart(figure, "gantt")


def fleet_chart(view: View, baseline: View | None = None) -> None:
    chart(fleet_use(view.fleet, colours(view.instance), baseline and baseline.fleet), "fleet use")
    st.caption(wording.FLEET_CAVEAT)


def plan_table(view: View, rule: Rule) -> None:
    if (parts := _filtered(view)).empty:
        return
    shown = _page(parts, _TABLE_ROWS, "table page", "Tick a part to pin it, ban it or ask why.")
    key = f"plan table {hash(tuple(shown.index))}"
    picked = table(
        view.table.loc[shown.index], on_select="rerun", selection_mode="single-row", key=key
    )
    if picked.selection.rows:
        _part(view, shown.index[picked.selection.rows[0]], rule)


def one_part(view: View, rule: Rule) -> None:
    if not (parts := _filtered(view).head(_TABLE_ROWS)).empty:
        names = dict(zip(parts.index, parts["Part"] + "  " + parts["Name"], strict=True))
        row = st.selectbox(
            "Part",
            list(names),
            format_func=names.__getitem__,
            help=f"The first {_TABLE_ROWS} that match the filters.",
            **remembered(f"part {view.instance.digest}"),
        )
        _part(view, row, rule)


def _part(view: View, row: int, rule: Rule) -> None:
    part, container = view.parts.loc[row, ["Part", "Container"]]
    st.subheader(f"Why {plain(container)} for {plain(part)}?", anchor=False)
    choices = options(view, row)
    choices["Why"] = choices["Why"].map(plain)
    choices["Container"] = choices["Container"].map(plain)
    for column in ("Cost", "Against the plan", "Pieces", "Ties up"):
        form = "{:,.10g}" if column in ("Pieces", "Ties up") else "{:,.2f}"
        choices[column] = [form.format(v) if pd.notna(v) else "–" for v in choices[column]]
    st.table(choices, hide_index=True, border="horizontal")
    with st.container(horizontal=True, vertical_alignment="center"):
        allowed = [
            name for name in view.instance.type_index if name in view.instance.items[row].packaging
        ]
        target = st.selectbox(
            "Container to pin or ban",
            allowed,
            index=allowed.index(container),
            label_visibility="collapsed",
            width=220,
            key=f"target {part}",
        )
        for kind, label, icon in (("pin", "Pin to it", "push_pin"), ("ban", "Ban it", "block")):
            if st.button(
                label, icon=f":material/{icon}:", help="See what that costs, as a what-if."
            ):
                rule(kind, part, target)
    chart(stock_curve(view.stock(row), colours(view.instance)[container]), "stock")
