"""What the limits cost, and the ways out when they leave no plan."""

import re

import pytest

import lfp
from lfp.rules import RULES
from tests.lfp.analysis.plants import (
    as_data,
    least_cost,
    one_type,
    priced_floor,
    with_more,
    without,
)
from tests.support import ROOT
from workbench.findings import limit_costs
from workbench.findings.ways_out import ways_out
from workbench.wording import Money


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
            elif one.rule == "max_weight":
                most = scenario.get(one.rule, {})
                weights = (round(one.limit + n, 9) for n in (one.unit, 999))
                step, lifted = (scenario | {one.rule: most | {one.name: n}} for n in weights)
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
    assert rules >= {"fleet", "space", "max_weight"}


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
    ways = lfp.ways_out(demo, cut, time_limit=600).ways
    [own] = [way for way in ways if list(way.add) == ["KLT-6429"]]
    fewer = {"fleet": {"KLT-6429": 39 + own.add["KLT-6429"]}}
    assert lfp.solve(demo, fewer).status == "infeasible"
    all_in = [way.cost * Money.of(demo).horizons + way.outlay / 5 for way in ways if way.add]
    assert all_in == sorted(all_in)
    [cheapest] = [way for way in ways if "The cheapest purchase" in way.note]
    assert cheapest.outlay == min(way.outlay for way in ways if way.add)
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


def test_of_many_pins_only_those_in_the_way_are_lifted():
    plant = one_type([[10]] * 14, 99)
    pack = {name: {"capacity": 10, "lead_time": 1} for name in ("Box", "Bin")}
    kinds = [*plant.containers, plant.containers[0].replace(id="Bin", fleet=13)]
    plant = plant.replace(containers=kinds, items=[i.replace(packaging=pack) for i in plant.items])
    ways = lfp.ways_out(plant, {"pin": dict.fromkeys(plant.part_index, "Bin")}).ways
    [way] = [way for way in ways if way.rule == "pin"]
    assert len(way.scenario.pin) == 13


def test_a_way_out_says_what_it_rests_on():
    plant = one_type([[30]], 1, fleet_assumed=True)
    pack = {"Box": {"capacity": 10, "lead_time": 1, "estimated": True}}
    plant = plant.replace(items=[plant.items[0].replace(packaging=pack)])
    found = lfp.ways_out(plant)
    assert "estimated capacity for 1 part, and on a fleet that was assumed" in found.ways[0].note
    sentence = ways_out(plant, lfp.Scenario(), found).sentence
    assert "estimated" in sentence and "assumed" in sentence


@pytest.fixture
def few_parts():
    """The rule that the manual adds, as it stands there."""
    manual = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    exec(re.search(r"```python few_parts.py\n(.*?)```", manual, re.DOTALL)[1], names := {})
    before = list(RULES)
    yield lambda most: RULES.append(names["FewParts"](most))
    RULES[:] = before


def test_a_new_rule_is_priced(tiny, few_parts):
    few_parts([3, 1])
    found = lfp.limit_costs(tiny, roomy := lfp.Scenario(fleet_factor=3))
    assert [(x.rule, x.name, x.one_more, x.cost) for x in found.limits] == [
        ("few_parts", "Pallet", 6, 6)
    ]
    assert "for Pallet is the dearest" in limit_costs.costs(tiny, roomy, found).sentence


def test_a_new_rule_has_a_way_out_and_is_a_cause_for_todays_containers(tiny, few_parts):
    few_parts([1, 2])
    mend = lfp.fewest_changes(tiny, {"fleet_factor": 3})
    assert (len(mend.changes), mend.broken) == (1, ("Box is over its limit, by up to 1.",))
    few_parts([2, 0])
    del RULES[-2]
    [way] = lfp.ways_out(tiny, {"fleet_factor": 3}).ways
    assert way.rule == "few_parts" and "1 more" in way.label
    assert lfp.solve(tiny, way.scenario).cost == way.cost
