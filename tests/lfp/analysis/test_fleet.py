from itertools import pairwise

import pytest

import lfp
from lfp.analysis.effort import Watch
from lfp.analysis.fleet.curve import FleetCurve, fleet_curve
from lfp.analysis.fleet.headroom import demand_headroom
from tests.lfp.analysis.plants import as_data, firm, least_cost, one_type, priced_floor
from workbench.findings.fleet import fleet_size

FREE = {"trip_factor": 0, "holding_factor": 0, "changeover_cost": 0}


@pytest.mark.slow
@pytest.mark.parametrize("by", ["count", "value"])
def test_the_smallest_fleet_agrees_with_brute_force(by):
    found_some = 0
    for seed in range(30):
        data, plant, scenario = priced_floor(seed)
        weights = {k["id"]: 1 if by == "count" else k.get("price") for k in data["containers"]}
        weights = {name: weight for name, weight in weights.items() if weight}
        none = {"fleet": scenario.get("fleet", {}) | dict.fromkeys(weights, 0)}
        least = least_cost(data, firm(scenario) | FREE | none | {"rent": weights})
        found = lfp.min_fleet(plant, None, scenario, by=by)
        assert found.proven, seed
        if least is None:
            assert found.fleet is None, seed
            continue
        assert sum(weights[name] * n for name, n in found.fleet.items()) == least, seed
        assert found.cost == pytest.approx(least_cost(data, as_data(found.scenario))), seed
        found_some += 1
    assert found_some > 12


@pytest.mark.slow
def test_by_value_the_demo_buys_fewer_cages_and_runs_cheaper_than_by_count(demo):
    count, value = (lfp.min_fleet(demo, by=by, time_limit=900) for by in ("count", "value"))
    assert sum(count.fleet.values()) < sum(value.fleet.values())
    assert value.value < count.value
    assert value.fleet["Gitterbox"] < count.fleet["Gitterbox"]


def test_by_value_needs_prices(tiny):
    with pytest.raises(lfp.InputError, match="price"):
        lfp.min_fleet(tiny, by="value")


@pytest.mark.parametrize(("count", "fewest", "growth"), [("loop", 2, 100), ("all", 4, 0)])
def test_the_fleet_and_the_room_for_demand_follow_the_count(count, fewest, growth):
    """Two boxes are in the loop. With the second day closed, two more wait overnight."""
    plant, closed = one_type([[20, 20]], 4, fleet_count=count), {"closed_periods": ["T1"]}
    assert lfp.min_fleet(plant, None, closed).fleet == {"Box": fewest}
    assert demand_headroom(plant, closed) == (growth, True)
    curve = fleet_curve(plant, closed, container="Box")
    assert (curve.least, curve.points[fewest - 1].status) == (fewest, "infeasible")


@pytest.mark.slow
def test_the_curve_covers_the_range_in_which_cost_changes(demo):
    curve = fleet_curve(demo, time_limit=900)  # so that no share of it runs out on a busy machine
    costs = [one.cost for one in curve.points.values() if one.plan]
    assert curve.least < 100 < curve.enough == max(curve.points)
    assert curve.points[curve.least - 1].status == "infeasible"
    assert curve.points[100].cost == pytest.approx(lfp.solve(demo).cost)
    assert all(a >= b for a, b in pairwise(costs))
    free = lfp.solve(demo, {"enforce_fleet": False}).cost
    assert costs[-1] - free <= 0.011 * (costs[0] - free)


def test_a_curve_cut_short_names_the_smallest_fleet_that_has_its_saving():
    costs = {10: 50.0, 12: 44.0, 15: 44.0}
    points = {size: lfp.Result("feasible", cost=cost) for size, cost in costs.items()}
    said = fleet_size(one_type([[10]], 10), FleetCurve("Box", 10, 10, None, points, lfp.Scenario()))
    assert said.startswith("Growing to 12 Box saves 6.00") and "next to nothing" not in said


def test_a_stopped_analysis_claims_no_proof(demo):
    watch = Watch()
    watch.stop()
    assert not lfp.min_fleet(demo, watch=watch).proven
    assert not lfp.buy(demo, life=5, watch=watch).proven
    assert not lfp.first_changes(demo, count=10, watch=watch).proven
    assert not lfp.limit_costs(demo, watch=watch).proven
    assert not demand_headroom(demo, watch=watch)[1]
    assert not lfp.reach_target(demo, watch=watch).reserve
