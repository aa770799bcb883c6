"""Why there is no plan, and the way out."""

import pytest

import lfp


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
