"""A control for every scenario key. Each shows the visit's scenario, and changes only its key."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from lfp import InputError, Scenario, limits
from lfp.analysis.grid import literal
from lfp.instance import compact
from lfp.problem import owned_fleet
from workbench import wording
from workbench.dashboard.elements import plain
from workbench.dashboard.visit import Visit
from workbench.dashboard.widget_state import bound, remembered, shown_value

FACTORS = {
    "demand_factor": "Demand",
    "lead_time_factor": "Lead times",
    "trip_factor": "Trip costs",
    "holding_factor": "Holding costs",
    "fleet_factor": "All fleets",
}
_TRIP_POLICIES = {
    "as_given": "As given",
    "flat": "The same for every type",
    "proportional": "In proportion to size",
}
_RULES_SHOWN = 30


def with_rule(scenario: Scenario, kind: str, part: str, container: str) -> Scenario:
    """Pin or ban a pair. The newer wish replaces one that contradicts it."""
    banned = set(scenario.ban.get(part, ()))
    pins = {p: k for p, k in scenario.pin.items() if (p, k) != (part, container)}
    if kind == "pin":
        pins[part] = container
    bans = scenario.ban | {
        part: tuple(banned - {container} if kind == "pin" else banned | {container})
    }
    return scenario.replace(pin=pins, ban={p: names for p, names in bans.items() if names})


class Controls:
    def __init__(self, visit: Visit) -> None:
        self.visit, self.plant = visit, visit.plant

    def draw(self) -> None:
        sections = (
            ("Fleet", self._fleet, True),
            ("Demand and costs", self._demand_and_costs, True),
            ("Deliveries and stock", self._deliveries, False),
            ("Changing containers", self._changes, False),
            ("Renting, and fleets by period", self._renting, False),
        )
        for title, draw, is_open in sections:
            with st.expander(title, expanded=is_open):
                draw()

    def _tie(self, name: str, value: Any, changes: Callable[[Any], dict[str, Any]]) -> Any:
        def on_change(new: Any) -> None:
            try:
                self.visit.change(**changes(new))
            except InputError as error:
                self.visit.refused = str(error)

        return bound(f"control {name} {self.plant.digest}", value, on_change)

    def _key(self, key: str, shown: Callable[[Any], Any] = lambda value: value) -> Any:
        return self._tie(key, shown(getattr(self.visit.scenario, key)), lambda new: {key: new})

    def _entry(self, key: str, name: str, value: Any) -> dict[str, Any]:
        """The change that sets, or with None removes, one name in a mapping."""
        others = {k: v for k, v in getattr(self.visit.scenario, key).items() if k != name}
        return {key: others if value is None else others | {name: value}}

    def _percent(self, label: str, name: str, percent: int, changes: Any, span: int = 50) -> None:
        low, high = -span if percent >= -span else -100, max(span, -(-percent // 50) * 50)
        st.slider(label, low, high, format="%+d %%", **self._tie(name, percent, changes))

    def _factor(self, key: str) -> None:
        percent = round(100 * (getattr(self.visit.scenario, key) - 1))
        self._percent(FACTORS[key], key, percent, lambda new: {key: (100 + new) / 100})

    def _set_fleet(self, name: str, counts: Any) -> dict[str, Any]:
        is_given = np.array_equal(counts, self.plant.arrays.fleet[self.plant.type_index[name]])
        return self._entry("fleet", name, None if is_given else compact([int(n) for n in counts]))

    def _fleet(self) -> None:
        before_factor = owned_fleet(self.plant, self.visit.scenario.replace(fleet_factor=1))
        for name, k in self.plant.type_index.items():
            self._one_fleet(name, self.plant.arrays.fleet[k].astype(int), before_factor[k])
        self._factor("fleet_factor")
        st.toggle("Hold the plan to the fleet", **self._key("enforce_fleet"))

    def _one_fleet(self, name: str, given: Any, counts: Any) -> None:
        def scaled(percent: int) -> Any:
            return given * (100 + percent) // 100

        percent = shown_value(f"control percent {name} {self.plant.digest}")
        if percent is None or not np.array_equal(scaled(percent), counts):
            percent = round(100 * (counts.max() / given.max() - 1)) if given.max() else 0
        left, right = st.columns([5, 2], vertical_alignment="center")
        with left:
            self._percent(
                plain(name),
                f"percent {name}",
                percent,
                lambda new: self._set_fleet(name, scaled(new)),
                span=100,
            )
        shift = self._tie(
            f"count {name}",
            int(counts.max()),
            lambda new: self._set_fleet(name, (counts + new - counts.max()).clip(min=0)),
        )
        right.number_input(
            f"{plain(name)} containers", 0, limits.LARGEST, label_visibility="collapsed", **shift
        )

    def _demand_and_costs(self) -> None:
        for key in list(FACTORS)[:-1]:
            self._factor(key)
        st.selectbox(
            "Trip cost by type",
            list(_TRIP_POLICIES),
            format_func=_TRIP_POLICIES.__getitem__,
            **self._key("trip_policy"),
        )
        st.toggle("Trip costs differ by period", **self._key("trip_by_period"))

    def _by_period(self, label: str, name: str, value: Any, changes: Callable[[Any], Any]) -> None:
        def parse(text: str) -> Any:
            numbers = [literal(word) for word in text.replace(",", " ").replace(";", " ").split()]
            return changes(numbers if len(numbers) > 1 else next(iter(numbers), None))

        shown = "" if value is None else " ".join(map(str, np.atleast_1d(value)))
        hint = f"One number, or {len(self.plant.periods)} with spaces between"
        st.text_input(label, placeholder=hint, **self._tie(name, shown, parse))

    def _deliveries(self) -> None:
        periods = self.plant.periods
        in_order = self._key("closed_periods", lambda closed: [p for p in periods if p in closed])
        st.multiselect("No deliveries in", periods, placeholder="Every period is open", **in_order)
        self._by_period(
            "Most trips in a period",
            "max_trips",
            self.visit.scenario.max_trips,
            lambda new: {"max_trips": new},
        )
        st.multiselect(
            "Ignore",
            ("max_stock", "opening_stock", "safety_stock"),
            format_func=lambda rule: rule.replace("max_", "maximum_").replace("_", " "),
            placeholder="Every stock rule holds",
            **self._key("ignore", list),
        )

    def _changes(self) -> None:
        if self.plant.arrays.current.max() < 0:
            st.caption("No part has a current container, so nothing counts as a change.")
        st.number_input(
            "Most parts that may change",
            0,
            limits.LARGEST,
            value=None,
            placeholder="No limit",
            **self._key("max_changes"),
        )
        st.number_input(
            "Cost of each change",
            0.0,
            float(limits.LARGEST),
            step=10.0,
            **self._key("changeover_cost"),
        )

        part = st.text_input(
            "Part to pin or ban", placeholder="Its number", **remembered("rule part")
        ).strip()
        container = st.selectbox(
            "Container", list(self.plant.type_index), **remembered(f"rule type {self.plant.digest}")
        )
        with st.container(horizontal=True):
            for kind in ("pin", "ban"):
                st.button(
                    kind.capitalize(),
                    disabled=not part,
                    on_click=self._add_rule,
                    args=(kind, part, container),
                )
        scenario = self.visit.scenario
        rules = [
            (key, part, names)
            for key in ("pin", "ban")
            for part, names in getattr(scenario, key).items()
        ]
        for key, part, names in rules[:_RULES_SHOWN]:
            label = plain(
                f"{part} {'pinned to' if key == 'pin' else 'banned from'} {wording.value(names)}"
            )
            lift = partial(self.visit.change, **self._entry(key, part, None))
            st.button(
                label,
                icon=":material/close:",
                key=f"lift {key} {part}",
                on_click=lift,
                type="tertiary",
                help="Lift this rule.",
            )
        if len(rules) > _RULES_SHOWN:
            st.caption(f"And {len(rules) - _RULES_SHOWN:,} more.")

    def _add_rule(self, kind: str, part: str, container: str) -> None:
        try:
            self.visit.adopt(with_rule(self.visit.scenario, kind, part, container))
        except InputError as error:
            self.visit.refused = str(error)

    def _renting(self) -> None:
        scenario = self.visit.scenario
        for name in self.plant.type_index:
            price = self._tie(
                f"rent {name}", scenario.rent.get(name), partial(self._entry, "rent", name)
            )
            st.number_input(
                f"Rent of one {plain(name)}, for the horizon",
                0.0,
                float(limits.LARGEST),
                value=None,
                step=5.0,
                placeholder="Not for rent",
                **price,
            )
        for name in self.plant.type_index:
            label = f"{plain(name)} fleet by period"
            self._by_period(
                label,
                f"fleet {name}",
                scenario.fleet.get(name),
                partial(self._entry, "fleet", name),
            )
