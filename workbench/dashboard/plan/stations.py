"""What stands at each station: the sheet to hang on its rack."""

import streamlit as st

from lfp.tables.view import View
from workbench import wording
from workbench.charts.limit_use import amount
from workbench.dashboard.elements import plain, table
from workbench.dashboard.plan.limit_views import fullest_stations, station_chart
from workbench.dashboard.plan.part_views import explained
from workbench.dashboard.widget_state import remembered


def stations(view: View) -> None:
    if not view.instance.station_index:
        st.info("Give each part a station on the Data page, to see what stands there.")
        return
    ranked = fullest_stations(view).set_index("Name")
    names = list(dict.fromkeys([*ranked.index, *sorted(view.parts["Station"].unique())]))
    with st.container(horizontal=True, vertical_alignment="center"):
        name = st.selectbox(
            "Station",
            names,
            width=240,
            label_visibility="collapsed",
            **remembered(f"station {view.instance.digest}"),
        )
        st.caption("The fullest come first." if len(ranked) else "No station has a limit.")
    standing = view.at_stations()
    standing = standing[standing["Station"] == name].drop(columns="Station")
    most = standing.filter(regex="^At the line ").sum().max()
    words = f"{name} holds {wording.count(len(standing), 'part')}"
    words += f" in up to {wording.count(most, 'container')}."
    if name in ranked.index:
        used, limit, period = ranked.loc[name, ["Used", "Limit", "Period"]]
        words += f" Space at its fullest, in {wording.span([period])}: "
        words += f"{amount(used)} of {amount(limit)}."
    st.markdown(f"**{plain(words)}**")
    blank = [column for column in ("Name", "Most space") if not standing[column].any()]
    standing = standing.sort_values(["Most space", "Most at the line"], ascending=False)
    table(standing.drop(columns=blank), column_config=explained(view, "At the line"))
    st.caption("Under each period stand the full containers at its end, and the one in use.")
    station_chart(view, name)
