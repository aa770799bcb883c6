"""`auto`, the checker and the reasons, on cases that can be followed by hand."""

import dataclasses
import json
import pickle
from fractions import Fraction
from math import ceil, floor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lfp
from instances import make
from lfp.analysis.fleet import demand_headroom
from lfp.assignment.model import Assignment, Core
from lfp.assignment.prices import relax
from lfp.decimals import Decimals
from lfp.generator import LOOK_ALIKES, look_alike
from lfp.solvers.highs import Highs
from lfp.tables.comparison import changed_parts, options
from lfp.tables.view import View
from tests.brute import random_plant
from tests.support import edited, task

numbers = st.floats(1e-9, 1e9) | st.decimals(Fraction(1, 100), 1000, places=2).map(float)


@given(st.lists(st.tuples(numbers, numbers, numbers), min_size=1, max_size=5))
def test_ceilings_are_taken_on_the_written_decimals(rows):
    a, b, c = (Decimals.of(column) for column in zip(*rows, strict=True))
    exact = [[Fraction(repr(number)) for number in row] for row in rows]
    assert (a * b).ceil_over(c).tolist() == [float(ceil(x * y / z)) for x, y, z in exact]
    assert (a - b).floor_over(c).tolist() == [float(floor((x - y) / z)) for x, y, z in exact]


def test_a_float_product_just_above_one_ties_up_one_container(tiny):
    plant = edited(tiny, demand=[100, 100], packaging={"Box": {"capacity": 7, "lead_time": 0.07}})
    assert task(plant).begin().problem.tied_up[0, 0].tolist() == [1, 1]
    assert (
        task(tiny, {"fleet": {"Box": 100}, "fleet_factor": 0.29}).begin().problem.fleet[0, 0] == 29
    )


def test_the_tiny_plant(tiny):
    result = lfp.solve(tiny)
    assert (result.status, result.cost, result.bound, result.gap) == ("optimal", 50, 50, 0)
    assert result.breakdown == {"trips": 48, "holding": 2, "rent": 0, "changeover": 0}
    assert [(r.container, r.deliveries) for r in result.plan] == [
        ("Pallet", (1, 0)),
        *[("Box", (2, 2))] * 2,
    ]
    assert lfp.Result.from_dict(json.loads(json.dumps(result.to_dict()))) == result


def test_instances_are_immutable_and_hash_by_content(tiny):
    with pytest.raises(ValueError, match="frozen"):
        tiny.items[0].holding_cost = 2
    with pytest.raises(TypeError):
        tiny.items[0].packaging["Box"] = None
    spelled_out = tiny.replace(containers=[k.replace(fleet=[k.fleet] * 2) for k in tiny.containers])
    assert spelled_out.digest == tiny.digest != edited(tiny, holding_cost=2).digest
    assert pickle.loads(pickle.dumps(tiny)) == tiny
    assert tiny.model_copy(update={"name": "Other"}).digest != tiny.digest


@pytest.mark.parametrize(
    ("rule", "row", "part", "scenario"),
    [
        ("demand", {"deliveries": (0, 1)}, {}, {}),
        ("deliveries", {"deliveries": (1.5, 0)}, {}, {}),
        ("deliveries", {"deliveries": (2, -1)}, {}, {}),
        ("fleet", {"container": "Box", "deliveries": (2, 2)}, {}, {}),
        ("safety_stock", {}, {"safety_stock": 1}, {}),
        ("max_stock", {}, {"max_stock": 19.9}, {}),
        (
            "packaging",
            {"deliveries": (20, 20)},
            {"packaging": {"Box": {"capacity": 1, "lead_time": 0}}},
            {},
        ),
        ("pin", {}, {}, {"pin": {"001": "Box"}}),
        ("ban", {}, {}, {"ban": {"001": ["Pallet"]}}),
        ("closed_periods", {}, {}, {"closed_periods": ["Tue"]}),
        ("max_trips", {}, {}, {"max_trips": 4}),
        ("max_changes", {}, {}, {"max_changes": 1}),
    ],
)
def test_the_checker_rejects_each_kind_of_spoiled_plan(tiny, rule, row, part, scenario):
    first, *rest = lfp.solve(tiny).plan
    assert lfp.check(tiny, [first, *rest]).ok
    report = lfp.check(edited(tiny, **part), [dataclasses.replace(first, **row), *rest], scenario)
    assert {violation.rule for violation in report.violations} == {rule}


def test_taking_any_delivery_from_an_optimal_plan_spoils_it():
    spoiled = 0
    for seed in range(60):
        plant = lfp.Instance.from_dict(random_plant(seed))
        plan = lfp.solve(plant).to_dict()["plan"] or []
        for row in plan:
            for t in np.flatnonzero(row["deliveries"]):
                row["deliveries"][t] -= 1
                assert {v.rule for v in lfp.check(plant, plan).violations} & {
                    "demand",
                    "safety_stock",
                }
                row["deliveries"][t] += 1
                spoiled += 1
    assert spoiled > 50


def test_a_plan_must_cover_every_part_once(tiny):
    plan = lfp.solve(tiny).plan
    with pytest.raises(lfp.InputError, match="no row for 003"):
        lfp.check(tiny, plan[:2])
    with pytest.raises(lfp.InputError, match="twice"):
        lfp.check(tiny, [*plan, plan[0]])


def test_a_short_fleet_is_explained_by_type_and_period(tiny):
    result = lfp.solve(tiny, {"fleet": {"Box": [2, 1]}, "pin": {"001": "Box", "002": "Box"}})
    assert (result.status, result.shortfall, result.cost) == ("infeasible", {"Box": 1}, None)
    assert "Box is 1 short" in result.reasons[0] and "short in Tue by 1." in result.reasons[0]


@pytest.mark.parametrize(
    ("scenario", "reason", "fix"),
    [
        (
            {"pin": {"001": "Box"}, "ban": {"001": ["Box"]}},
            "Box: a ban forbids it",
            "Lift the pin on 001",
        ),
        (
            {"closed_periods": ["Mon", "Tue"]},
            "cannot be met, however many containers there are: closing Mon",
            "Reopen Mon",
        ),
        (
            {"pin": {"001": "Pallet"}, "max_changes": 0},
            "the pin on 001 and the limit on changes",
            "Allow 1 more changes",
        ),
        ({"max_trips": 1}, "the limit on trips", "Allow 2 more trips"),
    ],
)
def test_conflicting_rules_are_named_with_the_smallest_fix(tiny, scenario, reason, fix):
    result = lfp.solve(tiny, scenario)
    assert (result.status, result.shortfall) == ("infeasible", {})
    assert reason in " ".join(result.reasons)
    assert result.details["fix"]["label"] == fix


def test_auto_needs_the_strong_model_only_when_the_trip_limit_binds(tiny):
    assert "model" not in lfp.solve(tiny, {"max_trips": 5}).details
    bound = lfp.solve(tiny, {"max_trips": [6, 3]})
    assert (bound.details["model"]["name"], bound.status, bound.cost) == ("strong", "optimal", 53)


@pytest.mark.parametrize("scenario", [{}, {"max_trips": [5, 4]}, {"max_trips": [6, 3]}])
def test_of_plans_that_tie_the_nearest_to_the_baseline_wins(tiny, scenario):
    twins = tiny.replace(items=[tiny.items[0].replace(id=name) for name in "abc"])
    for near in np.eye(3, dtype=int):
        result = dataclasses.replace(task(twins, scenario), near=near).run()
        assert result.status == "optimal"
        assert [row.container == "Pallet" for row in result.plan] == near.astype(bool).tolist()


@pytest.mark.parametrize("seed", range(3))
def test_the_tuned_path_equals_the_plain_model(seed):
    plant = lfp.generate(60, 4, 5, seed, fleet_level=0.92, trips_by_period=True)
    for scenario in ({}, {"rent": {"C1": 150, "C3": 40}, "fleet_factor": 0.8}):
        tuned, plain = lfp.solve(plant, scenario), lfp.solve(plant, scenario, model="assignment")
        assert (tuned.status, tuned.cost) == ("optimal", pytest.approx(plain.cost, rel=1e-7))


@pytest.mark.parametrize(
    "scenario",
    [{}, {"max_changes": 40, "fleet_factor": 3}, {"rent": {"C2": 90}}, {"fleet_factor": 0.5}],
)
def test_newton_prices_reach_the_bound_of_the_relaxation(scenario):
    plant = lfp.generate(600, 4, 10, seed=1)
    plant = plant.replace(items=[item.replace(current_container="C3") for item in plant.items])
    search = task(plant, scenario).begin()
    whole = Assignment.of(search.problem, search.reduction.cost)
    simplex = Highs(Core(whole, whole.usable).program).relax(60, lambda: False).objective
    assert simplex * (1 - 1e-4) <= relax(whole, search).bound <= simplex * (1 + 1e-9)


def test_a_gap_ends_the_search_and_is_not_called_optimal():
    result = lfp.solve(lfp.generate(2000, 6, 20, seed=1), gap=0.001, time_limit=100)
    assert result.status == "feasible" and 1e-6 < result.gap <= 0.001
    costs = [point.cost for point in result.trace if point.cost]
    bounds = [point.bound for point in result.trace if point.bound]
    assert costs == sorted(costs, reverse=True) and bounds == sorted(bounds)


def test_no_time_is_no_solution(line):
    result = lfp.solve(line, time_limit=1e-6)
    assert (result.status, result.plan, result.cost) == ("no_solution", None, None)


@pytest.mark.parametrize("scale", [1e-6, 1e7])
def test_the_unit_of_money_does_not_matter(demo, scale):
    result = lfp.solve(demo, {"trip_factor": scale, "holding_factor": scale})
    assert (result.status, result.cost) == ("optimal", pytest.approx(lfp.solve(demo).cost * scale))


def test_uncountable_containers_are_refused(tiny):
    plant = edited(tiny, demand=[1e9, 1e9], packaging={"Box": {"capacity": 1e-9, "lead_time": 1}})
    with pytest.raises(lfp.InputError, match="part '001' would need more than"):
        lfp.solve(plant)


def test_the_48_look_alikes_are_distinct_and_bind():
    plants = [look_alike(name) for name in LOOK_ALIKES]
    assert len({plant.replace(name="x").digest for plant in plants}) == 48
    assert all(p.shape == (191, 3, 7) and "generated" in p.name for p in plants)
    for plant in plants[::5]:
        result = lfp.solve(plant)
        assert result.status == "optimal"
        assert result.cost > lfp.solve(plant, {"enforce_fleet": False}).cost


@pytest.mark.parametrize("shape", [(1, 1, 1), (2, 5, 3), (30, 2, 1), (40, 8, 12)])
def test_generated_plants_of_any_size_have_a_plan(shape):
    plant = lfp.generate(*shape, seed=3)
    assert plant == lfp.generate(*shape, seed=3) != lfp.generate(*shape, seed=4)
    assert plant.shape == shape and lfp.solve(plant, gap=0.5).plan


def test_the_shipped_plants_are_what_their_command_makes(demo, tiny):
    assert (demo, tiny) == (make.demo(), lfp.Instance.from_dict(make.TINY))
    view = View.of(demo, lfp.Scenario(), lfp.solve(demo))
    assert len(demo.items) == 191 and view.today.report.ok
    assert (
        lfp.solve(demo, {"enforce_fleet": False}).cost < view.report.cost < view.today.report.cost
    )


def test_the_views_of_a_plan(tiny):
    view = View.of(tiny, lfp.Scenario(), lfp.solve(tiny))
    assert view.today.report.cost == 68 and view.parts["Cost"].tolist() == [10, 20, 20]
    assert view.bars([0, 1])[["Start", "End", "Containers"]].values.tolist() == [
        [0, 2, 1],
        [0, 1, 2],
        [1, 2, 2],
    ]
    assert view.dispatch()["Pieces"].tolist() == [40, 20, 20, 20, 20]
    assert changed_parts(view, view.today)[["Part", "From", "To"]].values.tolist() == [
        ["001", "Box", "Pallet"],
        ["003", "Pallet", "Box"],
    ]
    why = "Cheaper, but the fleet of Pallet would be 1 short in Mon, Tue."
    assert options(view, 1)["Why"].tolist() == ["Chosen.", why]


def test_demand_headroom_is_the_last_per_cent_with_a_plan(demo):
    percent, proven = demand_headroom(demo)
    statuses = [
        lfp.solve(demo, {"demand_factor": (100 + p) / 100}).status for p in (percent, percent + 1)
    ]
    assert proven and statuses == ["optimal", "infeasible"]


def test_the_least_of_one_type_leaves_the_others_alone(demo):
    (least,) = lfp.min_fleet(demo, "KLT-4315").fleet.values()
    statuses = [lfp.solve(demo, {"fleet": {"KLT-4315": n}}).status for n in (least, least - 1)]
    assert statuses == ["optimal", "infeasible"]
