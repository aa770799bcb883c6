"""What the limits cost, and the ways out when they leave no plan."""

import pytest

import lfp
from tests.lfp.analysis.plants import (
    as_data,
    least_cost,
    one_type,
    priced_floor,
    with_more,
    without,
)


@pytest.mark.slow
def test_what_a_limit_costs_agrees_with_brute_force():
    rules = set()
    for seed in range(90):
        data, plant, scenario = priced_floor(seed)
        found = lfp.limit_costs(plant, scenario)
        for one in found.limits:
            if one.rule == "fleet":
                step, lifted = (with_more(data, scenario, {one.name: n}) for n in (1, 99))
            elif one.rule == "space":
                factor, space = scenario.get("space_factor", 1), scenario.get("space", {})
                sizes = (round((one.limit + n) / factor + 1e-9, 10) for n in (one.unit, 99))
                step, lifted = (scenario | {"space": space | {one.name: n}} for n in sizes)
            else:
                most, lifted = scenario[one.rule], without(scenario, one.rule)
                more = (
                    [round(n + one.unit, 9) for n in most]
                    if isinstance(most, list)
                    else round(most + one.unit, 9)
                )
                step = scenario | {one.rule: more}
            saved = [found.result.cost - least_cost(data, other) for other in (step, lifted)]
            assert [one.one_more, one.cost] == pytest.approx(saved, abs=1e-6), (seed, one)
            assert one.one_more <= one.ten_more <= one.cost <= found.rules[one.rule]
            rules.add(one.rule)
        listed = {one.name for one in found.limits if one.rule == "fleet"}
        for name in plant.type_index.keys() - listed if found.result.plan else ():
            cost = least_cost(data, with_more(data, scenario, {name: 99}))
            assert cost == pytest.approx(found.result.cost), (seed, name)
    assert rules >= {"fleet", "space"}


@pytest.mark.slow
def test_every_way_out_is_a_plan_at_its_stated_price():
    rules, stuck = set(), 0
    for seed in range(45, 100):
        data, plant, scenario = priced_floor(seed)
        found = lfp.ways_out(plant, scenario)
        assert bool(found.ways) <= (least_cost(data, scenario) is None), seed
        stuck += bool(not found.result.plan and not found.ways)
        for way in found.ways:
            assert lfp.check(plant, way.result.plan, way.scenario).ok, (seed, way.label)
            expected = least_cost(data, as_data(way.scenario))
            assert way.cost == pytest.approx(expected, rel=2e-4), (seed, way.label)
            rules.add(way.rule)
    assert rules >= {"fleet", "space", "max_weight", "max_load", "pin", "max_changes"}
    assert stuck <= 1


@pytest.mark.slow
def test_the_type_that_was_just_cut_is_among_the_ways_out(demo):
    cut = {"fleet": {"KLT-6429": 40}}
    ways = lfp.ways_out(demo, cut).ways
    [own] = [way for way in ways if list(way.add) == ["KLT-6429"]]
    fewer = {"fleet": {"KLT-6429": 39 + own.add["KLT-6429"]}}
    assert lfp.solve(demo, fewer).status == "infeasible"
    assert ways[0].outlay == min(way.outlay for way in ways if way.add)
    assert len({way.label for way in ways}) == len(ways) > 1


def test_a_way_out_is_in_the_rules_own_unit():
    plant = one_type([[20, 20]], 9, stations=[{"id": "Door", "space": 1.5}])
    ways = lfp.ways_out(plant, {"closed_periods": ["T1"]}).ways
    assert [way.label for way in ways] == ["Add 1.5 of space at Door", "Reopen T1"]


def test_where_space_alone_is_not_enough_the_containers_come_with_it():
    stations = [{"id": "Door", "space": 1.5}]
    plant = one_type([[20, 20]], 3, stations=stations, fleet_count="all")
    both, _ = lfp.ways_out(plant, {"closed_periods": ["T1"]}).ways
    assert (both.label, both.add) == ("Add 1.5 of space at Door, and add 1 Box", {"Box": 1})


def test_space_that_no_container_takes_is_no_way_out():
    plant = one_type([[30, 30]], 1, stations=[{"id": "Door", "space": 1}])
    flat = plant.replace(containers=[plant.containers[0].replace(footprint=0)])
    assert [way.label for way in lfp.ways_out(flat).ways] == ["Add 2 Box"]
