from itertools import pairwise, product

import pytest

import lfp
from tests.lfp.analysis.plants import HORIZONS, least_cost, priced_floor, with_more, without

MOST = 3  # of each type, in the purchases that brute force tries


def priced(tiny, box=100, pallet=300):
    kinds = [k.replace(price=p) for k, p in zip(tiny.containers, (box, pallet), strict=True)]
    return tiny.replace(containers=kinds, periods_per_year=200)


@pytest.mark.slow
def test_the_purchase_is_the_best_of_all_purchases():
    bought = 0
    for seed in range(60, 90):
        data, plant, scenario = priced_floor(seed)
        scenario = without(scenario, "enforce_fleet") | {"fleet_factor": 0.6}
        price = {kind["id"]: kind["price"] for kind in data["containers"][:2]}
        wear, tried = (1 / 4 + 0.05) / HORIZONS, []
        for counts in product(range(MOST + 1), repeat=2):
            extra = dict(zip(price, counts, strict=True))
            if (cost := least_cost(data, with_more(data, scenario, extra))) is not None:
                tried.append((cost, sum(price[k] * n for k, n in extra.items())))
        for budget in (None, 35):  # which buys no more than MOST of either type
            found = lfp.buy(plant, scenario, life=4, loss=0.05, budget=budget)
            allowed = [c + wear * paid for c, paid in tried if budget is None or paid <= budget]
            assert found.proven, seed
            if found.buy is None:
                assert not (allowed and found.proven), seed
                continue
            assert (
                found.outlay == sum(price[k] * n for k, n in found.buy.items()) <= (budget or 1e9)
            )
            assert lfp.check(plant, found.result.plan, found.scenario).ok
            all_in, best = found.cost + wear * found.outlay, min(allowed, default=1e9)
            if found.proven:
                owned = with_more(data, scenario, found.buy)
                assert found.cost == pytest.approx(least_cost(data, owned)), seed
                assert all_in <= best + 1e-6, seed
            if max(found.buy.values(), default=0) <= MOST:
                assert all_in >= best - 1e-6, seed
            bought += bool(found.buy)
    assert bought >= 5


def test_the_figures_of_a_purchase_by_hand(tiny):
    """One more pallet takes the cost from 50 to 44, and frees a box. There are 100 horizons."""
    found = lfp.buy(priced(tiny), life=5, loss=0.1)
    assert (found.buy, found.cost_before, found.cost) == ({"Pallet": 1}, 50, 44)
    assert (found.outlay, found.saving, found.charge, found.net_saving) == (300, 600, 90, 510)
    assert found.payback == pytest.approx(300 / (600 - 30))
    assert (found.idle, found.result.status) == ({"Box": 1}, "optimal")


def test_nothing_is_bought_that_does_not_pay_or_has_no_price(tiny):
    assert lfp.buy(priced(tiny, pallet=2999), life=5).buy == {"Pallet": 1}
    assert lfp.buy(priced(tiny, pallet=3001), life=5).buy == {}
    found = lfp.buy(priced(tiny, pallet=None), life=5)
    assert (found.buy, found.payback) == ({}, None)
    assert "Pallet" in found.notes[0]


def test_a_plant_with_no_plan_buys_one_and_claims_no_saving(tiny):
    found = lfp.buy(priced(tiny), {"fleet_factor": 0}, life=5)
    assert (found.buy, found.cost, found.saving) == ({"Box": 1, "Pallet": 2}, 44, None)


def test_more_budget_never_saves_less(demo):
    curve = lfp.budget_curve(demo, life=5, steps=3, time_limit=900)
    assert (curve[0].outlay, curve[0].saving) == (0, 0)
    assert len(curve) == 4
    assert all(one.outlay <= one.budget for one in curve)
    assert all(a.net_saving < b.net_saving for a, b in pairwise(curve))


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ({"life": 0}, "life"),
        ({"life": 5, "loss": 3}, "loss"),
        ({"life": 5, "budget": -1}, "budget"),
    ],
)
def test_bad_terms_are_named(tiny, terms, words):
    with pytest.raises(lfp.InputError, match=words):
        lfp.buy(priced(tiny), **terms)


def test_all_that_is_missing_is_named_at_once(tiny):
    with pytest.raises(lfp.InputError, match=r"(?s)price.*periods_per_year"):
        lfp.buy(tiny, life=5)
