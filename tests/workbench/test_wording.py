from typing import get_args

import pytest

from lfp import Scenario
from lfp.scenario import Ignorable
from workbench import wording
from workbench.wording import Money


@pytest.mark.parametrize(
    ("currency", "amount", "sign", "words"),
    [
        (None, 1234.5, "", "1,234.50"),
        ("EUR", 78984.4, "", "€78,984"),
        ("eur", -12, "+", "-€12.00"),
        ("$", 12, "+", "+$12.00"),
        ("CHF", -12, "", "-12.00 CHF"),
        ("EUR", None, "", "–"),
    ],
)
def test_money_carries_its_currency(currency, amount, sign, words):
    assert Money(currency)(amount, sign) == words


def test_a_yearly_figure_repeats_the_horizon_and_claims_three_digits(tiny):
    cash = Money.of(tiny.replace(currency="EUR", periods_per_year=250))
    assert cash.yearly(1234.56) == "€154,000 a year"  # 125 horizons of two periods
    assert cash.yearly(-0.1, "+") == "-€12.50 a year"
    assert Money.of(tiny.replace(periods_per_year=None)).yearly(1234.56) == ""


def test_every_key_of_a_scenario_has_words():
    assert set(wording.KEYS) == set(Scenario.model_fields) - {"format", "name"}
    assert set(wording.CHOICES["ignore"]) == set(get_args(Ignorable))
    scenario = Scenario(demand_factor=1.1, enforce_fleet=False, ignore=["max_weight"])
    assert wording.describe(scenario) == "no fleet limits; demand +10 %; ignore weight limits"


def test_a_horizon_is_named_by_its_ends_only_where_they_tell_its_length():
    assert wording.horizon(["2026-03-02", "2026-03-06"]) == "from 2 Mar to 6 Mar"
    assert wording.horizon(["1", "2", "3"]) == "over 3 periods"


def test_a_page_leaves_out_the_keys_that_a_reason_names():
    reason = "Ease the limit on load (max_load) at Line (north)."
    assert wording.without_keys(reason) == "Ease the limit on load at Line (north)."
    assert wording.without_keys("max_load: too low.") == "Most load in a period: too low."


def test_a_small_gap_never_reads_as_none():
    assert [wording.percent(share) for share in (0, 2e-6)] == ["0.00 %", "0.001 %"]
