"""The shop floor's rules, on cases that can be followed by hand."""

import dataclasses

import pytest

import lfp
from lfp.tables.comparison import options
from lfp.tables.view import View
from tests.support import ROOT, edited


def view(plant, scenario):
    return View.of(plant, lfp.Scenario.from_dict(scenario), lfp.solve(plant, scenario))


@pytest.mark.parametrize(
    ("rule", "just_enough", "one_less"),
    [
        ("fleet", {"fleet_count": "all", "fleet": {"Box": 3}}, {"fleet": {"Box": 2}}),
        ("space", {"space": {"Door": 2.4}}, {"space": {"Door": 1.9}}),
        ("space", {"space": {"Door": 24}, "space_factor": 0.1}, {"space": {"Door": 23.9999}}),
        ("max_load", {"max_load": 8}, {"max_load": [7, 8]}),
        ("max_trips", {"max_trips": 6}, {"max_trips": [5, 6]}),
        ("max_weight", {"max_weight": {"Pallet": 50}}, {"max_weight": {"Pallet": 49.99}}),
    ],
)
def test_the_checker_rejects_a_plan_that_is_one_container_over(floor, rule, just_enough, one_less):
    bolt, hinge, motor = lfp.solve(floor).plan
    early = [bolt, dataclasses.replace(hinge, deliveries=(3, 1)), motor]
    assert lfp.check(floor, early, just_enough).ok
    assert [one.rule for one in lfp.check(floor, early, just_enough | one_less).violations] == [
        rule
    ]


def test_an_estimated_pair_can_be_ignored(tiny):
    packs = tiny.to_dict()["items"][0]["packaging"]
    plant = edited(tiny, packaging=packs | {"Pallet": packs["Pallet"] | {"estimated": True}})
    trusting, wary = view(plant, {}), view(plant, {"ignore": ["estimated"]})
    assert trusting.parts["Estimated"].tolist() == [True, False, False]
    assert not wary.parts["Estimated"].any() and wary.report.cost > trusting.report.cost
    report = lfp.check(plant, trusting.plan.rows(plant), {"ignore": ["estimated"]})
    assert [one.rule for one in report.violations] == ["estimated"]


def test_stock_beyond_the_fleet_warns_under_the_published_count():
    plant, closed = lfp.read(ROOT / "tests/data/demo-loop.json"), {"closed_periods": ["Wed"]}
    assert lfp.solve(plant).warnings == ()
    result = lfp.solve(plant, closed)
    assert result.status == "optimal" and result.to_dict()["warnings"] == list(result.warnings)
    assert (
        "KLT-4315 stand at the line than the fleet has in Tue: up to 615, of 270"
        in result.warnings[0]
    )


@pytest.mark.parametrize("scenario", [{}, {"closed_periods": ["Wed"], "fleet_factor": 3}])
def test_counting_all_no_more_stand_at_the_line_than_there_are(demo, scenario):
    plan = view(demo, scenario | {"ignore": ["space"]})
    standing = (
        plan.at_stations().groupby("Container").sum(numeric_only=True).filter(like="At the line")
    )
    assert (standing.max(axis=1) <= plan.fleet.groupby("Container")["Fleet"].min()).all()
    assert plan.report.warnings == ()


def test_use_against_each_limit(floor):
    scenario = {
        "fleet_count": "all",
        "fleet": {"Box": 3},
        "space": {"Door": 3},
        "max_trips": [6, 3],
    }
    plan = view(floor, scenario | {"max_changes": 2})
    assert plan.parts["Kanban"].tolist() == [1, 2, 1]
    assert plan.fleet[["Loop", "Waiting"]].values.tolist() == [[2, 1], [2, 0], [1, 0], [1, 0]]
    assert plan.space[["Used", "Limit"]].values.tolist() == [[2.4, 3], [1.9, 3]]
    assert plan.load["Used"].tolist() == [8, 3] and plan.load["Limit"].isna().all()
    assert plan.limits.groupby("Key")["Used"].max().to_dict() == {
        "fleet": 3, "space": 2.4, "max_changes": 2, "max_trips": 6,
    }  # fmt: skip
    assert plan.at_stations()["Most space"].tolist() == [0.9, 1, 0.5]


@pytest.mark.parametrize(
    ("scenario", "why"),
    [
        ({}, "Cheaper, but the fleet of Pallet would be 1 short in Mon, Tue."),
        (
            {"rent": {"Pallet": 9}},
            "Cheaper, but the fleet of Pallet would be 1 short in Mon, Tue, and renting them costs "
            "more than it saves.",
        ),
        (
            {"fleet_factor": 3, "space": {"Door": 2}},
            "Cheaper, but there is no room at station Door: 0.3 too little in Mon, Tue.",
        ),
        (
            {"fleet_factor": 3, "max_weight": {"Pallet": 45}},
            "Not possible: too heavy, at a weight of 50 when full where 45 is allowed.",
        ),
    ],
)
def test_why_a_part_is_not_in_a_cheaper_container(floor, scenario, why):
    assert options(view(floor, scenario), 1)["Why"].tolist() == ["Chosen.", why]
