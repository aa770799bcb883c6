import tracemalloc
from math import ceil
from statistics import NormalDist

import numpy as np
import pytest

import lfp
from lfp.decimals import Decimals
from lfp.replay import Violation
from lfp.rules import RULES, Rule
from lfp.rules.limit import Usage
from tests.brute import exact
from tests.lfp.analysis.plants import firm, one_type, priced_floor

PHI = NormalDist().cdf


def at_most(pieces, mean, deviation):
    """The chance for a demand that is drawn whole: floor(normal + uniform)."""
    return np.mean([PHI((pieces + u - mean) / deviation) for u in np.arange(0.0005, 1, 0.001)])


def both_at_most_10(z):
    """Two demands of 8 under the same plant's noise of 20 %, each with its own rounding."""
    return np.clip(11 - 8 * (1 + 0.2 * z), 0, 1) ** 2


@pytest.mark.parametrize(
    ("plant", "noise", "chance"),
    [
        # Eleven boxes carry 110 pieces, in each of two periods.
        (one_type([[100, 100]], 11), {"part_noise": 0.1}, at_most(110, 100, 10) ** 2),
        # A demand that is not whole is not rounded: 110 is one deviation above this one.
        (one_type([[80.5]], 11), {"part_noise": 29.5 / 80.5}, PHI(1)),
        # Two parts of 8 pieces have a box each, until one passes 10.
        (one_type([[8], [8]], 2), {"part_noise": 0.2}, at_most(10, 8, 1.6) ** 2),
        # With only the plant's noise, they pass it together.
        (
            one_type([[8], [8]], 2),
            {"part_noise": 0, "plant_noise": 0.2},
            np.mean([both_at_most_10(NormalDist().inv_cdf(p)) for p in np.arange(5e-5, 1, 1e-4)]),
        ),
    ],
    ids=["two periods", "not whole", "two parts", "two parts together"],
)
def test_the_share_is_the_known_probability(plant, noise, chance):
    found = lfp.risk(plant, draws=200_000, **noise)
    assert found.holds == pytest.approx(chance, abs=0.003)
    assert found.interval[0] < found.holds < found.interval[1]
    assert found.margin == pytest.approx(1.96 * (chance * (1 - chance) / 200_000) ** 0.5, rel=0.02)


def test_what_gives_way_is_named_with_its_period_and_amount():
    found = lfp.risk(one_type([[50, 100, 50]], 11), part_noise=0.1, draws=50_000)
    [weak] = found.weak
    assert (weak.rule, weak.name, weak.period) == ("fleet", "Box", "T1")
    assert weak.share == pytest.approx(1 - found.holds)
    boxes = sum(1 - PHI(n) for n in range(1, 8)) / (1 - PHI(1))  # one more for each deviation
    assert weak.by == pytest.approx(boxes, abs=0.02)


def test_a_station_gives_way_when_a_closed_period_needs_another_box():
    plant = one_type([[5, 4]], 9, stations=[{"id": "Door", "space": 1}])
    found = lfp.risk(plant, {"closed_periods": ["T1"]}, part_noise=0.1, draws=50_000)
    second = {n: at_most(n, 4, 0.4) - at_most(n - 1, 4, 0.4) for n in range(9)}
    one_box = sum(chance * at_most(10 - n, 5, 0.5) for n, chance in second.items())
    assert found.holds == pytest.approx(one_box, abs=0.004)
    assert [(w.rule, w.name, w.period, w.by) for w in found.weak] == [("space", "Door", "T0", 1)]


def latest(data, scenario, plan):
    """The plan's containers, each delivery in the last open period up to its due date."""
    closed, ignored = scenario.get("closed_periods", []), scenario.get("ignore", [])
    for item, row in zip(data["items"], plan, strict=True):
        given = {
            key: exact(item.get(key, 0)) * (key not in ignored)
            for key in ("safety_stock", "opening_stock")
        }
        need, capacity = (
            given["safety_stock"] - given["opening_stock"],
            item["packaging"][row.container]["capacity"],
        )
        deliveries, last_open = [0] * len(item["demand"]), 0
        for t, demand in enumerate(item["demand"]):
            need += exact(demand) * exact(scenario.get("demand_factor", 1))
            last_open = last_open if data["periods"][t] in closed else t
            deliveries[last_open] += max(0, ceil(need / exact(capacity)) - sum(deliveries))
        yield {"item": row.item, "container": row.container, "deliveries": deliveries}


@pytest.mark.slow
def test_with_no_noise_a_draw_holds_exactly_when_the_checker_passes_the_latest_schedule():
    verdicts = []
    for seed in range(120):
        data, plant, scenario = priced_floor(seed)
        if not (best := lfp.solve(plant, scenario := firm(scenario))).plan:
            continue
        for factor in (scenario.get("demand_factor", 1), 0.3, 1.5, 2):
            other = scenario | {"demand_factor": factor}
            passes = lfp.check(plant, latest(data, other, best.plan), other).ok
            found = lfp.risk(plant, other, base=best, part_noise=0, draws=2)
            assert (found.holds, found.calm) == (passes, passes), (seed, factor)
            verdicts.append(passes)
    assert min(verdicts.count(True), verdicts.count(False)) > 20


def test_the_demo_always_holds_with_no_noise_and_draws_are_seeded(demo):
    best = lfp.solve(demo)
    assert lfp.risk(demo, base=best, part_noise=0).holds == 1
    first, again, other = (lfp.risk(demo, base=best, seed=seed) for seed in (1, 1, 2))
    assert first.to_dict() == again.to_dict()
    assert first.weak != other.weak
    assert 0 < first.holds < 1


def test_memory_does_not_grow_with_the_draws():
    plant, peaks = one_type([[100] * 10] * 20, 220), []
    best = lfp.solve(plant)
    for draws in (1_000, 30_000):
        tracemalloc.start()
        lfp.risk(plant, base=best, draws=draws)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.1 * peaks[0]


def test_with_no_plan_there_is_no_share(tiny):
    found = lfp.risk(tiny, {"fleet_factor": 0})
    assert (found.holds, found.margin, found.result.status) == (None, None, "infeasible")
    assert lfp.reach_target(tiny, {"fleet_factor": 0}).reserve is None


@pytest.mark.parametrize(
    "bad", [{"part_noise": 5}, {"plant_noise": -1}, {"draws": 0}, {"target": 95}, {"target": 1}]
)
def test_bad_figures_are_named(tiny, bad):
    with pytest.raises(lfp.InputError, match=next(iter(bad))):
        lfp.reach_target(tiny, **bad)


def test_the_fewest_containers_that_reach_a_target_by_hand():
    """Twelve boxes hold in 97.7 %, and eleven in 84 %. No other plan can keep a reserve."""
    plant = one_type([[100]], 10)
    found = lfp.reach_target(plant, target=0.95, part_noise=0.1)
    assert (found.containers.reached, found.containers.add) == (True, {"Box": 2})
    assert found.containers.outlay is None
    assert not found.reserve.reached


@pytest.mark.slow
def test_both_ways_meet_the_target_on_draws_that_they_have_not_seen(demo):
    found = lfp.reach_target(demo, target=0.95, time_limit=900)
    assert found.now.holds < 0.9
    for way in (found.reserve, found.containers):
        assert way.reached
        assert lfp.check(demo, way.result.plan, way.scenario).ok
        assert 0.95 <= lfp.risk(demo, way.scenario, seed=12345, draws=10_000).holds < 0.995
    assert lfp.check(demo, found.reserve.result.plan).cost == pytest.approx(
        found.now.cost + found.reserve.extra_cost
    )
    assert found.reserve.extra_cost > 0
    prices = {kind.id: kind.price for kind in demo.containers}
    assert (
        found.containers.outlay == sum(prices[k] * n for k, n in found.containers.add.items()) > 0
    )


def test_a_type_that_can_keep_no_reserve_does_not_stop_the_others_from_keeping_theirs():
    """The cage gives way in 2 % of the draws, whatever the plan. Boxes can hand parts to bins."""
    packs = {"capacity": 10, "lead_time": 1}
    kinds = [
        {"id": "Cage", "fleet": 10, "trip_cost": 1},
        {"id": "Bin", "fleet": 999, "trip_cost": 2},
    ]
    items = [{"id": "Rigid", "holding_cost": 0, "demand": [90.7], "packaging": {"Cage": packs}}]
    for box in (f"Box {n}" for n in range(8)):
        kinds.append({"id": box, "fleet": 500, "trip_cost": 1})
        either = {"holding_cost": 0, "demand": [500], "packaging": {box: packs, "Bin": packs}}
        items += [{"id": f"{box}, part {n}", **either} for n in range(10)]
    plant = lfp.Instance.from_dict({"periods": ["T0"], "containers": kinds, "items": items})
    found = lfp.reach_target(plant, target=0.95)
    assert found.now.holds < 0.01
    assert found.reserve.reached
    assert found.reserve.risk.weak[0].name == "Cage"


def test_a_whole_demand_is_not_drawn_a_hair_above_itself():
    plant = one_type([[10]] * 50, 50)  # each fills its box exactly
    assert lfp.risk(plant, part_noise=0.0001).holds > 0.95


def test_the_cost_is_that_of_the_schedule_that_is_drawn():
    plant = one_type([[100, 100]], 20, fleet_count="all")
    plant = plant.replace(containers=[plant.containers[0].replace(trip_cost=[1, 10])])
    found = lfp.reach_target(plant)
    assert (found.now.result.cost, found.now.cost) == (21, 110)
    assert (found.containers.cost, found.containers.extra_cost) == (110, 0)


def test_the_draws_stop_at_the_time_limit(tiny):
    assert 0 < lfp.risk(tiny, base=lfp.solve(tiny), draws=10**9, time_limit=0.2).draws < 10**9


def test_under_the_long_run_the_noise_is_the_long_runs():
    plant, run = one_type([[90, 110, 100], [110, 90, 100]], 99), {"long_run": {"periods": 9}}
    found = lfp.risk(plant, run, draws=10)
    assert (found.part_noise, found.plant_noise) == (pytest.approx(0.1), 0.02)
    assert lfp.risk(plant, run, draws=10, part_noise=0.2).part_noise == 0.2


class Trips(Rule):
    name, title = "trips", "Trips"

    def __init__(self, most, counted):
        self.most, self.counted = most, counted

    def usage(self, replay):
        trips = self.counted(replay.plan.deliveries.sum(axis=0, keepdims=True))
        return Usage(["All"], Decimals.of(trips), Decimals.of(self.most), np.array([True]))


class Checked(Rule):
    name = "trips"

    def check(self, replay):
        if replay.plan.deliveries.max() > 11:
            yield Violation(self.name, "Too many trips.")


@pytest.mark.parametrize(
    "rule",
    [
        Trips([[11]], lambda trips: trips),
        Trips([[11, 11]], lambda trips: trips),
        Trips([[11]], lambda trips: trips.max(axis=1, keepdims=True)),
        Trips([[0, 0]], lambda trips: trips - np.array([11, 11])),
        Checked(),
    ],
    ids=["one capacity", "one horizon's", "the whole horizon", "its own arrays", "a check alone"],
)
def test_a_new_rule_holds_as_often_as_the_same_limit_built_in(rule):
    plant, noise = one_type([[100, 100]], 99), {"part_noise": 0.1, "draws": 200}
    built_in = lfp.risk(plant, {"max_trips": 11}, **noise)
    RULES.append(rule)
    try:
        found = lfp.risk(plant, base=built_in.result, **noise)
    finally:
        RULES.pop()
    assert 0.5 < found.holds == built_in.holds < 0.9
    assert found.weak[0].rule == "trips"


def test_under_the_long_run_a_way_need_not_last_the_whole_run():
    plant = one_type([[100]], 14)
    found = lfp.reach_target(plant, {"long_run": {"periods": 3}}, target=0.999, part_noise=0.2)
    assert found.containers.reached and found.containers.add["Box"] >= 2
    assert found.containers.extra_cost == 0
