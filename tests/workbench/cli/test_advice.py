"""Small cases whose right advice is known, from the reference folder."""

import json

import pytest

from tests.support import REFERENCE
from tests.workbench.cli.test_decisions import call, record

CASES = REFERENCE / "advice.json"
pytestmark = pytest.mark.skipif(not CASES.exists(), reason="needs ../shared/reference")


@pytest.fixture
def case(write):
    def files(name, **more):
        given = json.loads(CASES.read_text())[name]
        scenario = write(given["scenario"] | more, "scenario.json")
        return write(given["plant"], "plant.json"), "--scenario", scenario

    return files


@pytest.mark.parametrize(
    ("name", "today", "saving"),
    [("today_overstated", 13, 3), ("today_said_broken", 21, 12), ("today_partly_known", 16, 5)],
)
def test_todays_cost_is_that_of_the_best_plan_with_no_changes(case, name, today, saving, tmp_path):
    assert record("changes", *case(name), "--count", 0)["cost"] == today
    assert record("changes", *case(name), "--count", 9)["saving"] == saving
    call("solve", *case(name), "--no-save", "--out", out := tmp_path / "report.html")
    report = out.read_text(encoding="utf-8")
    assert f"€{saving:.2f}" in report and "do not fit" not in report


def test_what_the_budget_rents_need_not_be_bought(case):
    files = case("rent_budget")
    found = record("ways-out", *files)
    assert found["ways"][0]["add"] == {"Box": 1}
    assert record("solve", *files, "--no-save", status=1)["shortfall"] == {"Box": 1}
    bought = record("buy", *files, "--life", 5, "--budget", 100)
    assert (bought["buy"], bought["cost"], bought["proven"]) == ({"Box": 1}, 19, True)


def test_a_budget_that_is_too_small_is_named_as_the_cause(case):
    code, text = call("buy", *case("budget_too_small"), "--life", 5, "--budget", 200)
    assert code == 1
    assert "The budget is too small. The least that gives a plan is 300, for 3 Box." in text


def test_only_a_true_cause_is_given_for_todays_containers(case):
    [reason] = record("changes", *case("mend_wrong_reason"), "--mend")["broken"]
    assert "Motor" in reason and "heavy" in reason


def test_the_dearest_limit_may_be_a_weight(case):
    limits = record("limits", *case("dearest_limit"))["limits"]
    assert [(one["rule"], one["name"], one["cost"]) for one in limits] == [
        ("max_weight", "Pallet", 90),
        ("fleet", "Tote", 1),
    ]
    assert call("limits", *case("dearest_limit"))[1].startswith("The weight limit of Pallet is the")


def test_what_is_spare_today_is_told_from_what_is_spare_after_a_repack(case):
    command = "buy", *case("idle_needed_today"), "--life", 5
    found = record(*command)
    assert (found["spare_today"], found["idle"]) == ({"Pallet": 1}, {"Box": 10})
    text = call(*command)[1]
    assert "Spare only after repacking 1 part: 10 Box." in text
    assert "Spare today, and" not in text, "the plan needs that pallet"


def test_boxes_that_hold_stock_are_never_spare(case):
    found = record("buy", *case("idle_holds_stock"), "--life", 5)
    assert found["idle"] == found["spare_today"] == {}


def test_risk_gives_the_cost_of_the_schedule_that_holds(case):
    assert "€110" in call("risk", *case("risk_other_schedule"), "--target", 0.95)[1]


def test_a_repack_that_is_paid_once_does_not_stop_a_purchase(case):
    assert record("buy", *case("changeover_yearly"), "--life", 5)["buy"] == {}
    found = record("buy", *case("changeover_yearly", changeover_years=1), "--life", 5)
    assert (found["buy"], found["saving"]) == ({"Pallet": 1}, 2500 - 60)


@pytest.mark.parametrize(("name", "boxes"), [("lumpy_long_trip", 10), ("lumpy_undercount", 40)])
def test_the_smallest_fleet_counts_a_long_round_trip(case, name, boxes):
    assert record("min-fleet", *case(name))["fleet"] == {"Box": boxes}
