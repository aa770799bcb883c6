import pytest

import lfp


def growing(later):
    """A pallet halves the trips. The one that there is will do up to a demand of 20."""
    packs = {"Box": {"capacity": 10, "lead_time": 1}, "Pallet": {"capacity": 20, "lead_time": 1}}
    part = {"id": "Bolt", "holding_cost": 0, "demand": [20] * 5 + later, "packaging": packs}
    return lfp.Instance.from_dict(
        {
            "periods": [f"D{t}" for t in range(5 + len(later))],
            "containers": [
                {"id": "Box", "fleet": 4, "trip_cost": 10},
                {"id": "Pallet", "fleet": 1, "trip_cost": 10},
            ],
            "items": [part | {"current_container": "Box"}],
        }
    )


def test_the_promise_is_made_on_the_first_half_and_judged_on_the_second():
    found = lfp.backtest(growing([20, 20, 30, 30, 50]))
    assert (found.holds, found.today_holds) == (0.4, 0.8)
    assert (found.promised, found.saving, found.moved) == (10, 15, 1)


def test_the_long_run_does_not_fill_the_only_pallet():
    found = lfp.backtest(growing([20, 20, 30, 30, 50]), {"long_run": {}})
    assert (found.holds, found.promised, found.moved) == (0.8, 0, 0)


def test_figures_by_period_are_cut_with_the_plant():
    scenario = {"max_trips": [9] * 9 + [0], "fleet": {"Box": [4] * 10}, "closed_periods": ["D7"]}
    assert lfp.backtest(growing([20] * 5), scenario).holds == 0.8


def test_with_no_plan_only_todays_containers_are_judged():
    found = lfp.backtest(growing([20] * 5), {"fleet_factor": 0})
    assert (found.holds, found.today_holds, found.result.status) == (None, 0, "infeasible")


def test_a_short_horizon_is_refused():
    with pytest.raises(lfp.InputError, match="10 periods or more, and the plant has 9"):
        lfp.backtest(growing([20] * 4))
