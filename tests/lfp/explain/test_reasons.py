"""Why there is no plan, and the way out."""

import pytest

import lfp
from benchmarks.variations import sparse
from lfp.explain import shortfall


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
            "Allow 2 more changes",
        ),
        ({"max_trips": 1}, "the limit on trips", "Allow 4 more trips"),
    ],
)
def test_conflicting_rules_are_named_with_the_smallest_fix(tiny, scenario, reason, fix):
    result = lfp.solve(tiny, scenario)
    assert (result.status, result.shortfall) == ("infeasible", {})
    assert reason in " ".join(result.reasons)
    assert result.details["fix"]["label"] == fix
    assert lfp.solve(tiny, result.details["fix"]["scenario"]).plan


@pytest.mark.parametrize(
    ("scenario", "reason", "fix"),
    [
        (
            {"space": {"Door": 1.2}},
            "Station Door is 0.7 short of space",
            "Add 0.7 of space at Door",
        ),
        ({"space": {"Door": 4}, "space_factor": 0.3}, "Door", "Add 0.7 of space at Door"),
        ({"max_load": [7, 1]}, "The limit on load is", "Allow 2 more load"),
        (
            {"max_weight": {"Box": 5, "Pallet": 500}, "pin": {"003": "Box"}},
            "Part 003 has no container left. Box: too heavy, at a weight of 11 when full where 5",
            None,
        ),
        (
            {"max_weight": {"Box": 5, "Pallet": 20}},
            "the weight limit of Box (max_weight) and the weight limit of Pallet",
            "Let a full Pallet weigh 50, and add 2 Pallet",
        ),
    ],
)
def test_the_floors_rules_are_explained_in_their_own_units(floor, scenario, reason, fix):
    result = lfp.solve(floor, scenario)
    assert result.status == "infeasible" and reason in " ".join(result.reasons)
    assert fix in (None, result.details["fix"]["label"])
    assert lfp.solve(floor, result.details["fix"]["scenario"]).plan


def test_of_many_causes_the_three_largest_are_given_and_the_rest_kept():
    plant = sparse(14, 12, 2)
    result = lfp.solve(plant, {"fleet_factor": 0.5})
    largest = sorted(result.shortfall.values(), reverse=True)
    assert len(result.details["causes"]) == len(largest) > 4
    assert all(
        f"is {n:,} short" in cause
        for n, cause in zip(largest, result.details["causes"], strict=True)
    )
    rest = (
        f"{len(largest) - 3} more types are short. In all, {sum(largest)} containers are missing."
    )
    assert list(result.reasons) == [*result.details["causes"][:3], rest]


def test_a_shortfall_that_is_not_proven_the_least_says_so_and_works(monkeypatch):
    monkeypatch.setattr(shortfall, "_LEAST_PATIENCE", 0)
    monkeypatch.setattr(shortfall, "_PATIENCE", 0)
    plant = sparse(60, 12, 4)
    result = lfp.solve(plant, {"demand_factor": 2})
    assert "not proven to be the fewest" in result.reasons[-1]
    assert lfp.solve(plant, result.details["fix"]["scenario"], gap=1).plan
