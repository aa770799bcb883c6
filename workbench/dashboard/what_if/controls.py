"""A control for every scenario key. Each shows the visit's scenario, and changes only its key."""

from functools import partial
from typing import Any

import streamlit as st

from lfp import Scenario
from workbench import wording
from workbench.dashboard.what_if.fleet_controls import FleetControls
from workbench.dashboard.what_if.inputs import Inputs
from workbench.dashboard.what_if.ranking import ranking
from workbench.dashboard.widget_state import remembered, section
from workbench.wording import CHOICES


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


class Controls(Inputs):
    def draw(self) -> None:
        fleet = FleetControls(self.visit)
        section("Fleet", fleet.draw, is_open=True)
        section("Demand", self._demand, is_open=True)
        section("Costs and lead times", partial(self.keys, "costs"))
        section("Racks and weights", self._floor)
        section("Deliveries and stock", self._deliveries)
        section("Changing containers", self._changes)
        section("Renting, and fleets by period", fleet.renting)

    def _demand(self) -> None:
        self.keys("demand")
        for name in self.some("Product to change", list(self.plant.product_index)):
            now = round(100 * (self.visit.scenario.build_factor.get(name, 1) - 1))
            self.percent(f"Build of {name}", f"build {name}", now, partial(self._build, name))

    def _build(self, product: str, percent: int) -> dict[str, Any]:
        return self.entry("build_factor", product, (100 + percent) / 100 if percent else None)

    def _floor(self) -> None:
        plant = self.plant
        if plant.station_index and any(kind.footprint for kind in plant.containers):
            spaces = {station.id: station.space for station in plant.stations}
            self.keys("floor")
            for name in (stations := self.some("Station to change", ranking(self.visit).stations)):
                self.override(f"Space at {name}", "space", name, spaces.get(name))
            self.scaled_by("space_factor")
            self.lifts("space", lambda name, space: f"{name}: space of {space:g}", stations)
            self.heeds("Keep the plan within the racks", "space")
        else:
            st.caption("For rack space, give stations and footprints on the Data page.")
        if any(item.weight for item in plant.items) or any(k.tare for k in plant.containers):
            for name in (types := self.types("Container type to limit")):
                given = plant.containers[plant.type_index[name]].max_weight
                self.override(f"Most that a full {name} may weigh", "max_weight", name, given)
            self.lifts("max_weight", lambda name, most: f"{name}: weight up to {most:g}", types)
            self.heeds("Keep the plan within the weights", "max_weight")
        else:
            st.caption("For weight limits, give the parts' weights on the Data page.")

    def _deliveries(self) -> None:
        self.keys("deliveries")
        for rule in ("opening_stock", "safety_stock", "max_stock"):
            self.heeds(f"Heed {CHOICES['ignore'][rule].lower()}", rule)

        self.lifts("ease", lambda rule, more: wording.setting("ease", {rule: more}))

    def _changes(self) -> None:
        if self.plant.arrays.current.max() < 0:
            st.caption("No part has a current container, so nothing counts as a change.")
        self.keys("changes")
        if self.plant.arrays.estimated.any():
            hint = "Off, a part may use only containers that someone has packed it in."
            self.heeds("Use estimated capacities", "estimated", hint)
        self._pin_or_ban()

    def _pin_or_ban(self) -> None:
        part = st.text_input(
            "Part to pin or ban", placeholder="Its number", **remembered("rule part")
        ).strip()
        row = self.plant.part_index.get(part)
        names = self.plant.type_index if row is None else self.plant.items[row].packaging
        container = st.selectbox("Container", list(names), **remembered(self.name("rule type")))

        def add(kind: str) -> None:
            def changes() -> dict[str, Any]:
                wanted = with_rule(self.visit.scenario, kind, part, container)
                return {"pin": wanted.pin, "ban": wanted.ban}

            self.attempt(changes)

        with st.container(horizontal=True):
            for kind in ("pin", "ban"):
                st.button(kind.capitalize(), disabled=not part, on_click=add, args=[kind])
        self.lifts("pin", lambda part, name: f"{part} pinned to {name}")
        self.lifts("ban", lambda part, names: f"{part} banned from {wording.value(names)}")
