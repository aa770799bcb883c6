"""The decisions on Renault's C_TR2. Its prices are assumed."""

import pytest

import lfp
from lfp.analysis.fleet.curve import fleet_curve


@pytest.mark.slow
def test_every_answer_is_a_checked_plan(reference):
    plant = lfp.read(reference / "renault" / "C_TR2.json")
    kinds = [kind.replace(price=40) for kind in plant.containers]
    plant = plant.replace(containers=kinds, periods_per_year=240)
    best = lfp.solve(plant)

    purchase = lfp.buy(plant, life=5, base=best, time_limit=900)
    assert purchase.proven and purchase.net_saving > 0
    ten = lfp.first_changes(plant, count=10, time_limit=900)
    assert len(ten.changes) == 10 and best.cost < ten.cost
    mend = lfp.fewest_changes(plant, {"fleet": {"SLI---2112": 600}}, time_limit=900)
    assert mend.today_holds is False and mend.fewest and mend.changes
    for found in (purchase, ten, mend):
        report = lfp.check(plant, found.result.plan, found.scenario)
        assert (report.ok, report.cost) == (True, found.cost)

    way = lfp.reach_target(plant, target=0.8, base=best, time_limit=20).containers
    assert way.reached
    assert lfp.risk(plant, way.scenario, base=way.result, seed=7).holds >= 0.8


@pytest.mark.slow
def test_a_curve_is_true_where_the_fleet_moves_only_a_sliver_of_the_cost(reference):
    plant = lfp.read(reference / "renault" / "C_TR2.json")
    curve = fleet_curve(plant, time_limit=900)
    fall = curve.points[100].cost - curve.points[curve.enough].cost
    size = sorted(curve.points)[-2]
    exact = lfp.solve(plant, {"fleet_factor": size / 100}).cost
    assert curve.points[size].cost - exact < 0.05 * fall
