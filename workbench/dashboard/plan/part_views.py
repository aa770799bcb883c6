"""A plan, part by part. No view sends every part to the browser."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from lfp.tables.comparison import held_back, options
from lfp.tables.view import View
from workbench import units, wording
from workbench.charts.gantt import gantt
from workbench.charts.stock_curve import stock_curve
from workbench.charts.style import colours
from workbench.dashboard.elements import chart, money_columns, plain, table
from workbench.dashboard.widget_state import page_of, remembered

Rule = Callable[[str, str, str], object]  # ("pin" or "ban", part, container)
_CHART_PARTS, _CHART_PERIODS, _TABLE_ROWS = 30, 12, 200
_ONLY: dict[str, Callable[[View], Any]] = {
    "Repacked parts": lambda view: view.parts["Changed"],
    "Held back by a limit": held_back,
    "Estimated capacities": lambda view: view.parts["Estimated"],
}
_HELP = {
    "Kanban": "The most containers that the part ties up in any period.",
    "Estimated": "The capacity was worked out from volumes: nobody has packed one.",
    "Changed": "It leaves today's container.",
}


def explained(view: View, prefix: str) -> dict[str, Any]:
    """The `column_config` that explains a table's terms, and heads its periods by name alone."""
    periods = view.instance.periods
    terms = {name: st.column_config.Column(help=words) for name, words in _HELP.items()}
    return terms | {
        f"{prefix} {period}": st.column_config.NumberColumn(short, format="%,d")
        for period, short in zip(periods, wording.short_periods(periods), strict=True)
    }


def _filtered(view: View) -> pd.DataFrame:
    parts, plant = view.parts, view.instance
    cells = st.columns(4, gap="xsmall")
    hidden: dict[str, Any] = {"label_visibility": "collapsed"}
    stations = cells[0].multiselect(
        "Station",
        sorted(parts["Station"].unique())[:2000],
        placeholder="All stations",
        **hidden | remembered(f"stations {plant.digest}"),
    )
    types = cells[1].multiselect(
        "Container",
        list(plant.type_index),
        placeholder="All types",
        **hidden | remembered(f"types {plant.digest}"),
    )
    only = cells[2].selectbox(
        "Show only",
        list(_ONLY),
        None,
        placeholder="All parts",
        **hidden | remembered(f"only {plant.digest}"),
    )
    words = cells[3].text_input(
        "Find a part", placeholder="Find a part", **hidden | remembered(f"find {plant.digest}")
    )
    if only:
        parts = parts[_ONLY[only](view)]
    if stations:
        parts = parts[parts["Station"].isin(stations)]
    if types:
        parts = parts[parts["Container"].isin(types)]
    if words := words.strip():
        parts = parts[
            (parts["Part"] + " " + parts["Name"]).str.contains(words, case=False, regex=False)
        ]
    if parts.empty:
        st.info("No part matches. Clear a filter.")
    return parts.sort_values("Station", kind="stable")


def _page(parts: pd.DataFrame, size: int, key: str, hint: str) -> pd.DataFrame:
    span = page_of(len(parts), size, key)
    last = min(span.stop, len(parts))
    st.caption(f"Parts {span.start + 1:,} to {last:,} of {len(parts):,}. {hint}")
    return parts.iloc[span]


def _window(view: View) -> range:
    """As many periods as leave room for the numbers in the bars."""
    periods = view.instance.periods
    size = -(-len(periods) // -(-len(periods) // _CHART_PERIODS))
    first = 0
    if size < len(periods):
        first = st.selectbox(
            "Periods",
            range(0, len(periods), size),
            format_func=lambda t: wording.span(periods[t : t + size]),
            label_visibility="collapsed",
            width=190,
            **remembered(f"periods {view.instance.digest}"),
        )
    return range(first, min(first + size, len(periods)))


def feeding_chart(view: View) -> None:
    if (parts := _filtered(view)).empty:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        hint = "A bar says how many containers arrive, and runs until they are used up."
        ranked = parts.sort_values(["Station", "Cost"], ascending=[True, False])
        window, shown = _window(view), _page(ranked, _CHART_PARTS, "chart page", hint)
    plant = view.instance
    figure = gantt(
        view.bars(shown.index), shown, plant.periods, colours(plant), window, units.quantity(plant)
    )
    chart(figure, "gantt", alt="Deliveries by part and period")


def plan_table(view: View, rule: Rule) -> None:
    if (parts := _filtered(view)).empty:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        shown = _page(parts, _TABLE_ROWS, "table page", "Tick a part to pin it, ban it or ask why.")
    rows = view.table.loc[shown.index]
    blank = [
        name for name in ("Name", "Today", "Changed", "Estimated") if not view.parts[name].any()
    ]
    picked = table(
        rows.drop(columns=blank),
        column_config=explained(view, "Deliver") | money_columns(view.instance, "Cost"),
        height=min(250, 35 * len(rows) + 40),
        on_select="rerun",
        selection_mode="single-row",
        key=f"plan table {hash(tuple(shown.index))}",
    )
    st.caption("Under each period stand the containers to deliver.")
    _part(view, shown.index[next(iter(picked.selection.rows), 0)], rule)


def _part(view: View, row: int, rule: Rule) -> None:
    part, container = view.parts.loc[row, ["Part", "Container"]]
    kanban = wording.count(view.parts.loc[row, "Kanban"], "container")
    st.subheader(f"Why {plain(container)} for {plain(part)}?", anchor=False)
    st.caption(f"Its kanban is {kanban}: the most that it ties up in any period.")
    choices, cash = options(view, row), wording.Money.of(view.instance)
    forms: dict[str, Callable[..., str]] = {
        "Cost": cash,
        "Against the plan": lambda more: cash(more, "+") if more else "–",
        "Estimated": lambda is_estimate: "yes" if is_estimate else "",
        "Container": str,
        "Why": str,
    }
    if not choices["Estimated"].any():
        del choices["Estimated"]
    for column in choices:
        form = forms.get(column, "{:,.10g}".format)
        choices[column] = [plain(form(v)) if pd.notna(v) else "–" for v in choices[column]]
    choices = choices.rename(columns={"Pieces": units.capacity(view.instance)})
    st.table(choices, hide_index=True, border="horizontal")
    with st.container(horizontal=True, vertical_alignment="center"):
        allowed = list(view.instance.items[row].packaging)
        target = st.selectbox(
            "Container to pin or ban",
            allowed,
            index=allowed.index(container),
            label_visibility="collapsed",
            width=220,
            key=f"target {view.instance.digest} {part}",
        )
        for kind, label, icon in (("pin", "Pin to it", "push_pin"), ("ban", "Ban it", "block")):
            if st.button(
                label, icon=f":material/{icon}:", help="See what that costs, as a what-if."
            ):
                rule(kind, part, target)
    figure = stock_curve(
        view.stock(row), colours(view.instance)[container], units.quantity(view.instance)
    )
    chart(figure, "stock", alt="The part's stock at the line")
