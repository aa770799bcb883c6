"""The checker, on plans that are spoiled on purpose."""

import dataclasses

import numpy as np
import pytest

import lfp
from tests.brute import random_plant
from tests.support import edited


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
