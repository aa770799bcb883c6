"""Every tab and control of Plan and What-if draws, for plants and plans at the edges."""

import pytest
from streamlit.testing.v1 import AppTest

import lfp
from tests.support import ROOT, nasty_plant
from workbench.dashboard.visit import Visit

SECTIONS = (
    *("Costs and lead times", "Racks and weights", "Deliveries and stock", "Changing containers"),
    *("Renting, and fleets by period", "Every type, and by period", "Every station, and by period"),
)


def plant(types=1, periods=("1",), kind=(), whole=(), **part):
    names = [f"Box {k}" for k in range(types)]
    packaging = {name: {"capacity": 5 + k, "lead_time": 1} for k, name in enumerate(names)}
    item = {"id": "P", "holding_cost": 1, "demand": [7] * len(periods), "packaging": packaging}
    containers = [{"id": name, "fleet": 9, "trip_cost": 2, **dict(kind)} for name in names]
    body = {"periods": periods, "containers": containers, "items": [item | part]}
    return lfp.Instance.from_dict({"name": "Odd", **body, **dict(whole)})


RACK = {"stations": [{"id": "S", "space": 0}], "currency": "$*", "periods_per_year": 52}
CASES = {
    "no demand, fleet or space": (
        plant(7, kind={"fleet": 0, "footprint": 1}, whole=RACK, demand=[0], station="S"),
        {"max_trips": 0, "max_load": 0, "max_changes": 0},
    ),
    "a rented fleet, and a station with no limit": (
        plant(2, ("Mon", "Tue"), {"fleet": 0, "footprint": 2}, station="S", weight=1),
        {"rent": {"Box 1": 3}, "fleet_count": "all"},
    ),
    "a fleet of none that is not enforced": (
        plant(7, kind={"fleet": 0}, current_container="Box 3"),
        {"enforce_fleet": False},
    ),
    "no plan at all": (plant(7, kind={"fleet": 0}, current_container="Box 3"), {}),
    "names that are markup": (nasty_plant(), {"max_changes": 1, "demand_factor": 0.5}),
}


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(("page", "tabs"), [("plan", "plan tabs"), ("what_if", "what-if tabs")])
def test_every_tab_draws(case, page, tabs, monkeypatch):
    monkeypatch.setattr("workbench.dashboard.what_if.comparison._REST", 0)
    visit, (instance, scenario) = Visit(), CASES[case]
    visit.add(instance)
    visit.change(**scenario)
    app = AppTest.from_file(str(ROOT / "pages" / f"{page}.py"), default_timeout=60)
    state = {"visit": visit, "admitted": True}
    for key, value in (state | {f"section {name} open": True for name in SECTIONS}).items():
        app.session_state[key] = value
    names = [tab.label for tab in app.run().tabs]
    assert not app.exception
    assert bool(names) == bool(lfp.solve(instance, scenario).plan) != bool(app.error)
    for widget in (*app.slider, *app.number_input, *app.toggle, *app.text_input):
        if str(widget.key).startswith("control"):  # what a browser shows if it missed the value
            assert widget.proto.default in (widget.value, [widget.value]), widget.label
    for name in names[1:]:
        app.session_state[tabs] = name
        assert not app.run().exception, name
        assert app.tabs[names.index(name)].children
