"""The fleet's controls. Of many types, the nearly full ones lead, and a table has the rest."""

import math
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from lfp import Scenario, limits
from lfp.instance import compact
from lfp.problem import owned_fleet, with_extra
from workbench import wording
from workbench.dashboard.elements import label
from workbench.dashboard.what_if.inputs import FEW, Inputs
from workbench.dashboard.what_if.ranking import ranking
from workbench.dashboard.widget_state import remembered, shown_value

_LEADING = 4


class FleetControls(Inputs):
    def draw(self) -> None:
        is_few = len(self.plant.containers) <= FEW
        self.keys("fleet")
        self._sliders(
            list(self.plant.type_index) if is_few else ranking(self.visit).types[:_LEADING]
        )
        if not is_few:
            self._the_rest()
        given = self.plant.fleet_count

        def count(is_all: bool) -> dict[str, Any]:
            wanted = "all" if is_all else "loop"
            return {"fleet_count": None if wanted == given else wanted}

        st.toggle(
            "Count those at the line",
            help="Off, only the containers in the loop count, and not those that wait at the line.",
            **self.tie("fleet_count", (self.visit.scenario.fleet_count or given) == "all", count),
        )

    def renting(self) -> None:
        scenario, cash = self.visit.scenario, wording.Money.of(self.plant)
        chosen = self.types("Container type to rent or vary")
        for name in chosen:
            words, changes = (
                f"Rent of one {name}, for the horizon",
                partial(self.entry, "rent", name),
            )
            self.amount(words, f"rent {name}", scenario.rent.get(name), changes, "Not for rent")
        self.lifts("rent", lambda name, price: f"{name} for rent at {cash(price)}", chosen)
        self.keys("rent")
        for name in chosen:
            changes = partial(self.entry, "fleet", name)
            self.by_period(
                f"{name} fleet by period", f"fleet {name}", scenario.fleet.get(name), changes
            )
        self.scaled_by("fleet_factor")

    def _counts(self) -> Any:
        """By type and period, before the factor on all fleets."""
        return owned_fleet(self.plant, Scenario(fleet=self.visit.scenario.fleet))

    def _set(self, name: str, counts: Any) -> dict[str, Any]:
        is_given = np.array_equal(counts, self.plant.arrays.fleet[self.plant.type_index[name]])
        return self.entry("fleet", name, None if is_given else compact([int(n) for n in counts]))

    def _in_use(self) -> Any:
        """By type: the largest fleet that the plan may use, with the factor on all fleets."""
        return owned_fleet(self.plant, self.visit.scenario).max(axis=1)

    def _shift(self, name: str, peak: int) -> dict[str, Any]:
        """So that the plan has `peak` of them. A fleet by period keeps its differences."""
        scenario, k = self.visit.scenario, self.plant.type_index[name]
        counts, factor = self._counts()[k], scenario.fleet_factor
        before = math.ceil(round(peak / factor, 9)) if factor else 0
        change = self._set(name, (counts + before - counts.max()).clip(min=0))
        if owned_fleet(self.plant, scenario.replace(**change))[k].max() == peak:
            return change
        # No count comes to this one under the factor, so the factor moves into the counts.
        counts, fleet = (
            owned_fleet(self.plant, scenario)[k],
            with_extra(self.plant, scenario, {}).fleet,
        )
        own = compact([max(0, int(n + peak - counts.max())) for n in counts])
        return {"fleet": {**fleet, name: own}, "fleet_factor": 1}

    def _sliders(self, names: list[str]) -> None:
        counts, in_use = self._counts(), self._in_use()
        for name in names:
            k = self.plant.type_index[name]
            self._slider(name, self.plant.arrays.fleet[k].astype(int), counts[k], int(in_use[k]))

    def _slider(self, name: str, given: Any, counts: Any, in_use: int) -> None:
        def scaled(percent: int) -> Any:
            return given * (100 + percent) // 100

        percent = shown_value(self.name(f"percent {name}"))
        if percent is None or not np.array_equal(scaled(percent), counts):
            percent = round(100 * (counts.max() / given.max() - 1)) if given.max() else 0
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            self.percent(
                name, f"percent {name}", percent, lambda new: self._set(name, scaled(new)), span=100
            )
            st.number_input(
                label(f"{name} containers"),
                0,
                limits.LARGEST,
                label_visibility="collapsed",
                width=68,
                **self.tie(f"count {name}", in_use, partial(self._shift, name)),
            )

    def _the_rest(self) -> None:
        names = ranking(self.visit).types
        another = st.selectbox(
            "Another container type",
            sorted(names[_LEADING:]),
            None,
            placeholder="Another type",
            label_visibility="collapsed",
            **remembered(self.name("another type")),
        )
        self._sliders([another] if another else [])
        title = f"All {len(names):,} types"
        with (box := st.popover(title, width="stretch", key="all types", on_change="rerun")):
            if box.open:
                with st.container(width=520):
                    self._table()

    def _table(self) -> None:
        words = st.text_input(
            "Find a type", placeholder="Find a type", label_visibility="collapsed"
        )
        ranked, counts, rent = ranking(self.visit), self._in_use(), self.visit.scenario.rent
        names = [name for name in ranked.types if words.strip().lower() in name.lower()]
        rows = pd.DataFrame(
            {
                "Container": names,
                "Used": pd.array([ranked.used.get(name) for name in names], "Int64"),
                "Fleet": [int(counts[self.plant.type_index[name]]) for name in names],
                "Rent": np.array([rent.get(name, np.nan) for name in names], float),
            }
        )
        # An editor keeps its edits by row number, so other rows or figures get another editor.
        key = self.name(f"types {hash((tuple(names), self.visit.scenario))}")

        def apply() -> None:
            for row, cells in st.session_state[key]["edited_rows"].items():
                name = names[int(row)]
                if "Rent" in cells:
                    self.attempt(partial(self.entry, "rent", name, cells["Rent"]))
                if cells.get("Fleet") is not None:
                    self.attempt(partial(self._shift, name, cells["Fleet"]))

        number = partial(st.column_config.NumberColumn, min_value=0, max_value=limits.LARGEST)
        st.data_editor(
            rows,
            height=290 if len(rows) > 7 else "content",
            hide_index=True,
            disabled=["Container", "Used"],
            column_config={
                "Used": number("Used as given", format="%,d", help="At the plan's peak."),
                "Fleet": number(format="%,d", step=1, required=True),
                "Rent": number(wording.Money.of(self.plant).heading("Rent of one"), format="%,.2f"),
            },
            placeholder="–",
            key=key,
            on_change=apply,
        )
