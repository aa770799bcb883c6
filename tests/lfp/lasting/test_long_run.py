import random
from itertools import product

import numpy as np
import pytest

import lfp
from lfp import run
from lfp.analysis.outlook import long_run_cost, long_run_holds
from lfp.decimals import Decimals
from lfp.kanban import Kanban
from lfp.noise import Noise, draws, measured
from lfp.plan import Plan
from lfp.problem import build
from lfp.rules import RULES, Rule
from lfp.rules.limit import Limit, Usage
from lfp.solve import as_scenario
from lfp.sourcing import Supplier, cost_of, rounded_within_budget
from tests.brute_long_run import brute_long_run, random_long_run
from tests.lfp.analysis.plants import one_type

LONG = {"long_run": {}}


@pytest.mark.parametrize("block", [0, pytest.param(1, marks=pytest.mark.slow)])
def test_the_long_run_equals_brute_force(block, monkeypatch):
    monkeypatch.setattr(run, "_STRETCH_CELLS", 1)  # so that stock is carried between stretches
    outcomes = set()
    for seed in range(50 * block, 50 + 150 * block):
        data, scenario = random_long_run(seed)
        plant, (cost, shortfall) = lfp.Instance.from_dict(data), brute_long_run(data, scenario)
        result = lfp.solve(plant, scenario)
        assert result.status == ("infeasible" if cost is None else "optimal"), seed
        assert result.cost == (cost and pytest.approx(cost)), seed
        assert all(p.bound is None or cost is None or p.bound <= cost + 1e-6 for p in result.trace)
        assert sum(result.shortfall.values()) == (shortfall or 0), seed
        assert bool(result.reasons) == (cost is None)
        if shortfall:
            assert lfp.solve(plant, result.details["fix"]["scenario"]).plan, seed
        outcomes.add((result.status, bool(shortfall)))
    assert len(outcomes) == 3


@pytest.mark.parametrize("closed", [[], ["Wed", "Sat"]])
def test_the_closed_form_is_the_mean_of_a_long_replay(demo, closed):
    scenario = as_scenario({"closed_periods": closed, "long_run": {"periods": 6000}})
    problem = build(demo, scenario)
    kanban, spent = Kanban(problem, problem.current), 0.0
    for _, replay in kanban.through(run.DemandRun(problem)):
        trips = replay.instance.arrays.trip_cost[problem.current] * replay.plan.deliveries
        spent += trips.sum() + problem.holding @ replay.stock.floats().sum(axis=1)
    today = lfp.Result("feasible", plan=kanban.replay(problem).plan.rows(demo))
    assert long_run_cost(demo, scenario, today) == pytest.approx(spent / 1000, rel=0.002)


@pytest.mark.slow
def test_the_demos_containers_last_where_the_horizons_do_not(demo):
    lasting, fitted, given = lfp.solve(demo, LONG, gap=0.01), lfp.solve(demo), lfp.Scenario()
    about = lasting.details["long_run"]
    assert about["holds"] >= 0.98 and long_run_holds(demo, given, fitted) < 0.8
    assert (round(about["part_noise"], 2), about["plant_noise"]) == (0.06, 0.02)
    assert "measured" in about["noise"]
    assert lasting.cost == pytest.approx(sum(lasting.breakdown.values()))
    assert 1 < lasting.cost / long_run_cost(demo, given, fitted) < 1.04
    assert lfp.check(demo, lasting.plan).ok and not lfp.check(demo, fitted.plan, LONG).ok


def test_under_as_today_the_first_plan_is_todays_even_with_too_small_a_fleet(demo):
    short = demo.replace(containers=[kind.replace(fleet=40) for kind in demo.containers])
    result = lfp.solve(short, {"long_run": {"as_today": True, "periods": 60}}, gap=1)
    assert [row.container for row in result.plan] == [i.current_container for i in demo.items]
    assert result.details["long_run"]["holds"] == 0  # the allowance flatters no figure


@pytest.mark.parametrize(
    "how", [{"method": "grasp"}, {"method": "lb"}, {"model": "assignment"}, {"relax": True}]
)
def test_other_methods_refuse_the_long_run(tiny, how):
    with pytest.raises(lfp.InputError, match="cannot honour long_run"):
        lfp.solve(tiny, LONG, **how)


def test_a_run_may_be_longer_than_a_plant():
    result = lfp.solve(one_type([[100, 100]], 20), {"long_run": {"periods": 20_000}})
    assert (result.status, result.details["long_run"]["periods"]) == ("optimal", 20_000)


@pytest.mark.parametrize(
    ("demand", "noise", "basis"),
    [
        ([[90, 110, 100, 0], [110, 90, 100, 0], [0, 0, 0, 0]], 0.1, "measured"),
        ([[50, 100, 200], [5, 10, 20]], 0.05, "least"),
        ([[1, 0, 0], [0, 1, 1]], 0.3, "most"),
        ([[1, 90, 0], [90, 1, 0]], 0.05, "few_periods"),
    ],
)
def test_the_noise_is_measured_on_the_plant(demand, noise, basis):
    assert measured(one_type(demand, 9)) == (pytest.approx(noise), basis)


@pytest.mark.parametrize(
    ("totals", "as_today", "noise"),
    [
        ([95, 100, 105] * 4, True, 0.074),
        ([95, 100, 105] * 4, False, 0.02),
        ([95, 100, 105] * 3, True, 0.02),
        ([100, 100, 100, 100, 100, 50] * 2, True, 0.02),
        (list(range(10, 130, 10)), True, 0.15),
    ],
)
def test_as_today_guards_against_the_swings_of_a_long_horizon(totals, as_today, noise):
    run = as_scenario({"long_run": {"as_today": as_today}}).long_run
    assert Noise.of(one_type([totals], 9), run).plant == pytest.approx(noise)


@pytest.mark.slow
def test_a_real_plant_gets_a_saving_that_no_single_move_has(reference):
    plant, run = lfp.read(reference / "renault" / "C_TR2.json"), {"plant_noise": 0.02}
    found = lfp.solve(plant, {"long_run": run | {"as_today": True}}, gap=0.005, time_limit=900)
    today = next(point.cost for point in found.trace if point.cost)
    assert found.cost < 0.97 * today


def test_whole_demands_are_drawn_whole_and_keep_their_mean():
    problem = build(one_type([[1, 3], [1, 2.5]], 9), lfp.Scenario())
    [drawn] = draws(problem, Noise(0.2, 0.02), 20_000, 20_000, stream=0)
    assert drawn.is_whole().all(axis=1).tolist() == [True, False]
    means = drawn.floats().reshape(2, -1, 2).mean(axis=1)
    assert means == pytest.approx(np.array([[1, 3], [1, 2.5]]), rel=0.01)


def lumpy(*parts):
    items = [
        {"id": f"P{n}", "holding_cost": 1, "demand": demand, "current_container": "Box"}
        | {"packaging": {"Box": {"capacity": 10, "lead_time": trip}}}
        for n, (demand, trip) in enumerate(parts)
    ]
    kinds = [{"id": "Box", "fleet": 99, "trip_cost": 5}]
    periods = [f"T{t}" for t in range(len(parts[0][0]))]
    data = {"periods": periods, "containers": kinds, "items": items, "fleet_count": "all"}
    return lfp.Instance.from_dict(data)


@pytest.mark.parametrize(
    ("parts", "counted", "published"),
    [
        ([([100, 0, 0, 0, 0], 3)], 10, 30),
        ([([100, 0, 0], 3), ([0, 300, 0], 1)], 40, 30),
        ([([100, 0, 40], 1.5)], 12, 15),
        ([([100, 0, 40], 301.5)], 1412, 3015),
    ],
)
def test_a_long_round_trip_ties_up_the_demand_of_its_periods(parts, counted, published):
    plant = lumpy(*parts)
    assert lfp.min_fleet(plant).fleet == {"Box": counted}
    assert lfp.min_fleet(plant, scenario={"fleet_count": "loop"}).fleet == {"Box": published}


def test_a_one_off_repack_is_spread_over_its_years(tiny):
    plant, roomy = tiny.replace(periods_per_year=240), {"fleet_factor": 3, "changeover_cost": 60}
    moved = Plan.from_rows(plant, lfp.solve(plant, {"fleet_factor": 3}).plan).choice
    changes = (moved != plant.arrays.current).sum()
    assert lfp.solve(plant, roomy).breakdown["changeover"] == 0 < changes
    spread = lfp.solve(plant, roomy | {"changeover_years": 2}).breakdown["changeover"]
    assert spread == pytest.approx(changes * 60 * len(plant.periods) / 480)
    with pytest.raises(lfp.InputError, match=r"changeover_years.*periods_per_year"):
        lfp.solve(plant.replace(periods_per_year=None), {"changeover_years": 2})


def test_building_more_of_a_product_scales_its_share_of_demand():
    plant = one_type([[100, 60]], 99)
    plant = plant.replace(
        products=[{"id": "Van", "build": [20, 10]}],
        items=[plant.items[0].replace(usage={"Van": 2})],
    )
    scenario = as_scenario({"build_factor": {"Van": 1.2}, "demand_factor": 2})
    assert build(plant, scenario).demand.floats().tolist() == [[216, 128]]


@pytest.mark.parametrize(
    ("budget", "counts"), [(np.inf, [3, 1, 1, 0]), (80, [2, 1, 1, 0]), (45, [3, 0, 0, 0])]
)
def test_a_relaxations_purchase_is_rounded_to_one_within_the_budget(budget, counts):
    source = Supplier(np.array([10.0, 30, 30, 5]), budget)
    assert rounded_within_budget(np.array([2.2, 0.3, 0.4, 0.01]), [source]).tolist() == counts


def test_the_cheapest_mix_of_two_sources_is_that_of_a_full_list():
    rng, outcomes = random.Random(1), set()
    for _ in range(300):
        wanted = np.array([rng.randint(0, 5) for _ in range(3)], dtype=float)
        first, second = (
            Supplier(
                np.array([rng.choice([0, 1, 2.5, 4, 7, np.inf]) for _ in wanted]),
                rng.choice([3, 11, 20, np.inf]),
                rng.choice([0, 1]),
            )
            for _ in range(2)
        )
        mixes = map(np.array, product(*(range(int(n) + 1) for n in wanted)))
        costs = [
            first.rate * first.spent(mix) + second.rate * second.spent(wanted - mix)
            for mix in mixes
            if first.allows(mix) and second.allows(wanted - mix)
        ]
        assert cost_of(wanted, [first, second]) == min(costs, default=np.inf)
        outcomes.add(bool(costs))
    assert outcomes == {True, False}


class FewTrips(Rule):
    """Its capacities are those of one horizon."""

    name, title, most = "few_trips", "Trips", np.array([[11.0, 13.0]])

    def limit(self, problem):
        pairs = len(problem.pairs)
        return Limit(np.zeros(pairs, dtype=int), self.most, per_delivery=np.ones(pairs))

    def usage(self, replay):
        trips = Decimals.of(replay.plan.deliveries.sum(axis=0, keepdims=True))
        return Usage(["All"], trips, Decimals.of(self.most), np.array([True]))


def test_a_new_rule_holds_in_the_long_run_as_the_same_limit_built_in():
    plant = one_type([[100, 100]], 99)
    packs = {"Box": {"capacity": 10, "lead_time": 1}, "Bin": {"capacity": 20, "lead_time": 1}}
    kinds = [*plant.containers, {"id": "Bin", "fleet": 99, "trip_cost": 9}]
    plant = plant.replace(containers=kinds, items=[plant.items[0].replace(packaging=packs)])
    built_in = lfp.solve(plant, LONG | {"max_trips": [11, 13]})
    RULES.append(FewTrips())
    try:
        fitted, lasting = lfp.solve(plant), lfp.solve(plant, LONG)
        eased = lfp.solve(plant, LONG | {"ease": {"few_trips": {"All": 3}}})
    finally:
        RULES.pop()
    assert [one.plan[0].container for one in (fitted, lasting, eased)] == ["Box", "Bin", "Box"]
    assert (lasting.status, lasting.cost) == ("optimal", built_in.cost)
