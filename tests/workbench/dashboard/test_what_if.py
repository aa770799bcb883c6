"""What-if's answers and controls, on plants small enough to work out by hand."""

import pytest
from streamlit.testing.v1 import AppTest

import lfp
from lfp.analysis.outlook import long_run_cost, long_run_holds
from lfp.problem import owned_fleet
from tests.support import ROOT, until
from workbench.dashboard.visit import LONG_RUN_GAP, Visit
from workbench.dashboard.what_if.fleet_controls import FleetControls
from workbench.findings import brief


def plant(boxes=40, pallets=10, name="Small"):
    """Pallets are the cheaper. Today's boxes tie up 10 or 11 each, and more on a busy day."""
    packaging = {
        "Box": {"capacity": 10, "lead_time": 1},
        "Pallet": {"capacity": 45, "lead_time": 1},
    }
    part = {"holding_cost": 0.01, "packaging": packaging, "current_container": "Box"}
    kinds = [("Box", boxes), ("Pallet", pallets)]
    return lfp.Instance.from_dict(
        {
            "name": name,
            "periods": ["Mon", "Tue"],
            "periods_per_year": 240,
            "containers": [{"id": id, "fleet": n, "trip_cost": 2} for id, n in kinds],
            "items": [part | {"id": id, "demand": [100, 100]} for id in "AB"],
        }
    )


@pytest.fixture(autouse=True)
def no_rest(monkeypatch):
    monkeypatch.setattr("workbench.dashboard.what_if.comparison._REST", 0)


def visiting(instance, **scenario):
    (visit := Visit()).add(instance)
    visit.change(**scenario)
    return visit


def words(app):
    return "\n".join(one.value for one in (*app.subheader, *app.caption, *app.warning, *app.info))


def answered(visit):
    app = AppTest.from_file(str(ROOT / "pages" / "what_if.py"), default_timeout=60)
    app.session_state["visit"], app.session_state["admitted"] = visit, True
    until(lambda: app.run().exception or not any(s in words(app) for s in ("…", "Still", "So far")))
    assert not app.exception
    return app


@pytest.mark.parametrize("is_long_run", [True, False])
def test_each_figure_has_the_baseline_and_today_beside_it_from_the_long_run(is_long_run):
    visit = visiting(small := plant(boxes=23), fleet={"Pallet": 4})
    visit.plan_for(long_run=is_long_run)
    app, scenario = answered(visit), visit.scenario
    today = lfp.solve(small, {"max_changes": 0})
    yearly = [
        brief.amount(small, 120 * long_run_cost(small, case, result))
        for case, result in (
            (scenario, lfp.solve(small, scenario)),
            (visit.given, lfp.solve(small, visit.given)),
            (scenario, today),
        )
    ]
    assert len(set(yearly)) == 3
    assert {one.label: one.value for one in app.metric}["Cost a year"] == yearly[0]
    assert f"Baseline {yearly[1]}  \nToday's containers {yearly[2]}" in words(app)
    short = 1 - long_run_holds(small, scenario, today)
    assert short > 0 and f"Today's containers {brief.short(small, short)}" in words(app)


def test_where_nothing_lasts_the_plan_is_no_worse_than_today_and_says_so():
    visit = visiting(plant(boxes=21, pallets=0))
    assert "No choice of containers lasts" in words(app := answered(visit)) and app.metric
    visit.change(fleet={"Box": 40})
    said = words(answered(visit))
    assert "No choice" not in said and "The baseline is only no worse than today" in said


def test_the_long_run_stops_short_until_a_proof_is_asked_for(demo):
    visit = visiting(demo, long_run={"periods": 12})
    asked = visit.ask("plan", visit.scenario)
    until(lambda: asked.done, 120)
    first = asked.answer
    assert 0 < first.result.gap <= LONG_RUN_GAP and visit.can_prove(first)
    visit.prove(first)
    proof = visit.ask("plan", visit.scenario)
    assert proof.answer.result.cost <= first.result.cost, "the plan stays on the page"
    until(lambda: proof.done, 300)
    assert proof.answer.result.status == "optimal"


def test_a_solve_starts_from_the_last_answer_and_every_page_gets_the_same(history):
    visit = visiting(plant(name="Another"))
    given = visit.ask("baseline", visit.given)
    until(lambda: given.done)
    visit.shows(given.answer)
    visit.change(demand_factor=1.1)
    asked = visit.ask("what-if", visit.scenario, given.answer)
    assert (asked.job.task.near == given.answer.choice).all()
    assert visit.ask("plan", visit.case) is asked
    assert [run.scenario for run in history.runs()] == [visit.given], "the long run is recorded"


@pytest.mark.parametrize("factor", [0, 0.96, 1, 1.5])
def test_a_types_box_says_what_the_plan_uses(factor):
    visit = visiting(small := plant(), fleet_factor=factor, long_run=None)
    boxes = owned_fleet(small, visit.scenario)[0]
    for typed in range(8, 14):
        visit.change(**FleetControls(visit)._shift("Pallet", typed))
        assert owned_fleet(small, visit.scenario).tolist() == [boxes.tolist(), [typed] * 2]


def test_the_box_follows_all_fleets():
    app = answered(visiting(plant(), fleet_factor=0.96))
    assert [one.value for one in app.number_input] == [38, 9]


def test_a_what_if_that_falls_back_is_set_beside_a_baseline_that_does_too():
    """As given, today's boxes are short, and a lasting plan needs a dear pallet."""
    small = plant(boxes=21, pallets=4, name="Dear pallets")
    box, pallet = small.containers
    small = small.replace(containers=[box, pallet.replace(trip_cost=50)])
    lasting, lenient = (lfp.solve(small, {"long_run": {"as_today": one}}) for one in (False, True))
    assert lasting.cost > lenient.cost
    said = words(answered(visiting(small, fleet={"Pallet": 0})))
    assert "No choice of containers lasts" in said and "This costs the same" in said


def test_todays_containers_are_a_baseline_in_the_long_run_though_they_do_not_last():
    app = answered(visiting(plant(boxes=21), demand_factor=1.01))
    app.selectbox(key="baseline").select("Today's containers")
    until(lambda: app.run().exception or "against today's containers" in words(app))
    assert not app.exception


def test_a_repack_is_charged_once_over_its_years():
    visit = visiting(plant(), changeover_cost=300)
    app = answered(visit)
    assert "This costs an extra" in words(app)
    every_week = app.metric[1].value
    app.session_state["section Changing containers"] = True
    (years,) = [one for one in app.run().text_input if one.label.startswith("Years")]
    years.input("2").run()
    assert visit.scenario.changeover_years == 2
    app = answered(visit)
    assert "This costs an extra 300 a year" in words(app)
    assert app.metric[1].value != every_week
