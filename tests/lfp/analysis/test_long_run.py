"""The decisions answer for the long run with no code of their own, and so do yearly figures."""

import pytest

import lfp
from lfp.analysis.fleet.curve import fleet_curve
from lfp.analysis.fleet.headroom import demand_headroom
from workbench.findings import changes, fleet, limit_costs, purchases

RUNS = [{"periods": 60}, {"periods": 60, "as_today": True}]


@pytest.fixture
def plant(tiny):
    kinds = [k.replace(price=p) for k, p in zip(tiny.containers, (100, 300), strict=True)]
    return tiny.replace(containers=kinds, periods_per_year=200, fleet_count="all", currency="EUR")


def is_best(plant, scenario, result):
    again = lfp.solve(plant, scenario)
    return scenario.long_run and again.cost == pytest.approx(result.cost) and result.plan


@pytest.mark.parametrize("run", RUNS)
def test_what_is_bought_and_the_smallest_fleet_last(plant, run):
    found = lfp.buy(plant, scenario := {"long_run": run}, life=5)
    assert found.buy and found.proven and is_best(plant, found.scenario, found.result)
    assert found.yearly_saving == pytest.approx(found.saving)
    assert lfp.budget_curve(plant, scenario, life=5, steps=2)[-1].buy == found.buy

    least = lfp.min_fleet(plant, None, scenario)
    assert least.proven and is_best(plant, least.scenario, least.result)
    for name, count in least.fleet.items():
        fewer = scenario | {"fleet": least.fleet | {name: max(count - 1, 0)}}
        assert not count or lfp.solve(plant, fewer).status == "infeasible"


@pytest.mark.parametrize("run", RUNS)
def test_changes_limits_and_curves_are_the_long_runs(plant, run):
    scenario = {"long_run": run, "fleet": {"Box": 8, "Pallet": 2}}
    curve = lfp.change_curve(plant, scenario)
    lists = [
        *curve,
        lfp.first_changes(plant, scenario, count=1),
        lfp.fewest_changes(plant, scenario),
    ]
    assert all(is_best(plant, one.scenario, one.result) for one in lists)
    assert sum(one.saving for one in curve[-1].changes) == pytest.approx(curve[-1].saving)

    found = lfp.limit_costs(plant, scenario)
    free = lfp.solve(plant, scenario | {"enforce_fleet": False})
    assert found.rules["fleet"] == pytest.approx(found.result.cost - free.cost)
    assert fleet_curve(plant, scenario).points[100].cost == pytest.approx(found.result.cost, 1e-3)
    growth, _ = demand_headroom(plant, scenario)
    assert lfp.solve(plant, scenario | {"demand_factor": 1 + growth / 100}).plan


@pytest.mark.parametrize("run", RUNS)
def test_each_way_out_lasts(plant, run):
    found = lfp.ways_out(plant, {"long_run": run, "fleet": {"Box": 1}})
    assert found.ways and all(is_best(plant, way.scenario, way.result) for way in found.ways)


def test_a_yearly_figure_is_the_long_runs_and_not_the_horizon_repeated():
    """A pallet of 40 ends this horizon empty. In the long run, 19.5 pieces lie in it each night."""
    packaging = {
        "Box": {"capacity": 10, "lead_time": 1},
        "Pallet": {"capacity": 40, "lead_time": 1},
    }
    item = {"id": "Bolt", "holding_cost": 0.2, "demand": [40], "current_container": "Box"}
    kinds = [
        {"id": "Box", "fleet": 4, "trip_cost": 5},
        {"id": "Pallet", "fleet": 0, "trip_cost": 8},
    ]
    plant = lfp.Instance.from_dict(
        {
            "periods": ["Mon"],
            "periods_per_year": 100,
            "containers": [kind | {"price": 90} for kind in kinds],
            "items": [item | {"packaging": packaging}],
        }
    )
    given, roomy = lfp.Scenario(), lfp.Scenario(fleet={"Pallet": 1})
    bought = lfp.buy(plant, life=5)
    assert (bought.saving, bought.yearly_saving) == (1200, (2000 + 90) - (800 + 390))
    for finding in (
        purchases.purchase(plant, given, bought),
        limit_costs.costs(plant, given, lfp.limit_costs(plant)),
        changes.first(plant, roomy, lfp.first_changes(plant, roomy, count=1)),
        changes.curve(plant, roomy, lfp.change_curve(plant, roomy)),
    ):
        assert "900 a year" in finding.sentence
    assert "1,190 a year" in fleet.smallest(plant, given, lfp.min_fleet(plant)).sentence

    dear = plant.replace(items=[plant.items[0].replace(holding_cost=1)])
    sentence = purchases.purchase(dear, given, lfp.buy(dear, life=5)).sentence
    assert "nothing in the long run: it loses 300 a year" in sentence
