"""The recommendation, against figures worked out by hand.

In the tiny plant each part uses 40 pieces a horizon, and ties up one container. A horizon of the
long run costs its trips, and two nights of an open container that is half full:

    part   in a Box              on a Pallet            today
    001    20 + 0.1 * 9 = 20.9   8 + 0.1 * 39 = 11.9    Box
    002    20 + 0.3 * 9 = 22.7   8 + 0.3 * 39 = 19.7    Box
    003    20 + 1.0 * 9 = 29.0   8 + 1.0 * 39 = 47.0    Pallet

There are 2 Box and 1 Pallet, and here a year has 100 horizons.
"""

import json

import pytest
from pytest import approx

import lfp
from lfp.analysis.recommend import carried_out, recommend
from tests.support import task
from workbench.findings.difference import difference
from workbench.findings.recommendation import recommendation

CALM = {"long_run": {"part_noise": 0, "plant_noise": 0, "periods": 20}}
NOISY = {"long_run": {"part_noise": 0.1, "plant_noise": 0, "periods": 100}}


def priced(tiny, box=1000, pallet=300):
    kinds = [k.replace(price=p) for k, p in zip(tiny.containers, (box, pallet), strict=True)]
    return tiny.replace(containers=kinds, periods_per_year=200, currency="EUR")


def worded(plant, scenario, **terms):
    found = recommend(plant, scenario, **terms)
    return found, recommendation(plant, lfp.Scenario.from_dict(scenario), found)


def test_it_repacks_buys_and_saves_after_paying_for_the_purchase(tiny):
    found, said = worded(priced(tiny), CALM)
    assert [(c.part, c.after, c.saving) for c in found.changes] == [
        ("003", "Box", approx(1800)),
        ("001", "Pallet", approx(900)),
        ("002", "Pallet", approx(300)),
    ]
    assert (found.buy, found.outlay) == ({"Pallet": 1}, 300)
    costs = found.today.cost, found.unbought.cost, found.plan.cost
    assert costs == approx((9060, 6360, 6060 + 300 / 5))
    assert (found.plan.trips, found.plan.stock) == approx((3600, 2460))
    assert (found.plan.short, found.today.short) == (0, 0)
    assert lfp.check(priced(tiny), found.result.plan, found.scenario).ok
    assert json.loads(json.dumps(found.to_dict()))["saving"] == approx(2940)
    assert said.order.rows[1:] == (("Pallet", 1, 1, 300, 300, None),)
    assert carried_out(priced(tiny), found).arrays.fleet[:, 0].tolist() == [2, 2]
    assert said.sentence == "Repack 3 parts and buy 1 Pallet, to save about €2,940 a year."
    assert said.remarks == (
        "The containers cost €300, once. Without them, repacking saves €2,700 a year.",
    )


@pytest.mark.parametrize(
    ("terms", "pallet"),
    [({}, 1501), ({"life": 0.9}, 300), ({"budget": 299}, 300), ({"budget": 0}, 1)],
)
def test_nothing_is_bought_that_does_not_pay_or_is_past_the_budget(tiny, terms, pallet):
    found, said = worded(priced(tiny, pallet=pallet), CALM, **terms)
    assert (found.buy, found.saving) == ({}, approx(2700))
    assert said.sentence == "Repack 2 parts, to save about €2,700 a year."


@pytest.mark.parametrize(
    ("cost", "parts", "saving"), [(400, 3, 2340), (500, 2, 2200), (3000, 1, 100), (4000, 0, 0)]
)
def test_a_repack_is_paid_for_once(tiny, cost, parts, saving):
    """Two bring 2,700 and the third 300 less 60. Alone, 003 brings 1,800 less 200 for a Box."""
    found, said = worded(priced(tiny), CALM | {"changeover_cost": cost, "changeover_years": 2})
    assert (len(found.changes), found.saving) == (parts, approx(saving))
    assert "once, spread over 2 years" in " ".join(said.details)
    assert said.sentence.startswith("Keep today's containers") == (not parts)


def test_where_nothing_lasts_it_is_no_worse_than_today_and_names_what_to_buy(tiny):
    """A Box holds exactly a part's loop, so any busier period takes a second one."""
    found, said = worded(priced(tiny, box=90_000, pallet=90_000), NOISY)
    assert found.scenario.long_run.as_today and not found.lasts_as_owned and not found.buy
    assert found.plan.short == found.today.short > 0.3
    assert found.to_last_outlay == 90_000 * sum(found.to_last.values()) > 0
    owned = {k.id: k.fleet + found.to_last.get(k.id, 0) for k in tiny.containers}
    assert lfp.solve(tiny, NOISY | {"fleet": owned}).plan
    assert "For a plan that lasts, buy" in said.remarks[0]


def test_a_purchase_that_pays_and_makes_a_plan_last_comes_first(tiny):
    found, said = worded(priced(tiny, box=10), NOISY)
    assert (found.buy, found.to_last, found.scenario.long_run.as_today) == (
        {"Pallet": 1},
        {},
        False,
    )
    assert found.plan.short < 0.02 < found.today.short and found.saving == approx(2940)
    assert said.remarks[-1].endswith("With the purchase, this plan does.")
    assert said.figures[-1].note.startswith("today ") and said.figures[-1].note.endswith("of days")


def test_with_no_plan_as_owned_it_buys_one(tiny):
    found, said = worded(priced(tiny), CALM | {"fleet": {"Pallet": 0}})
    assert (found.buy, found.unbought, found.saving) == ({"Pallet": 2}, None, approx(2880))
    assert said.remarks == ("The containers cost €600, once. Without them, no plan was found.",)


def test_a_horizon_s_plan_is_promised_only_what_it_saves_in_the_long_run(tiny):
    """The horizon alone saves 68 less 50, which would be 1,800 a year."""
    assert recommend(priced(tiny), CALM, horizon=True, budget=0).saving == approx(2700)
    with_no_year = recommend(tiny, horizon=True)
    assert (with_no_year.today.cost, with_no_year.plan.cost, with_no_year.yearly) == (68, 50, False)
    assert sum(change.saving for change in with_no_year.changes) == approx(18)


def test_estimates_and_an_assumed_fleet_are_among_the_assumptions(tiny):
    def weak(plant):
        return [one.key for one in worded(plant, CALM)[1].assumptions if one.is_weak]

    bolt = tiny.items[0]
    guess = bolt.packaging["Pallet"].replace(estimated=True)
    items = [bolt.replace(packaging={**bolt.packaging, "Pallet": guess}), *tiny.items[1:]]
    assert weak(priced(tiny)) == []
    assert weak(priced(tiny).replace(items=items, fleet_assumed=True)) == ["estimates", "fleet"]


def test_a_what_if_is_told_as_its_difference_from_the_baseline(tiny):
    base, more = task(priced(tiny), CALM), task(priced(tiny), CALM | {"fleet": {"Pallet": 2}})
    said = difference(more, more.run(), base, base.run(), "the plant as given")
    assert said.sentence == "This saves €300 a year, against the plant as given."
    assert said.rows[1:] == (("002", "Hinge", "Door", "Box", "Pallet"),)
    assert [(one.value, one.note) for one in said.figures[:2]] == [
        ("€6,060", "baseline €6,360"),
        ("1", "than the baseline"),
    ]
