"""Each decision's figures, and each claim of a least or a cause, against the list of all plans."""

import json
import random
import re
from collections import Counter
from functools import cache
from itertools import product

import pytest

import lfp
from lfp.analysis.repacking.today import todays_plan
from tests.lfp.analysis.plants import (
    HORIZONS,
    as_data,
    least_cost,
    priced_floor,
    with_more,
    without,
)
from workbench.findings import limit_costs, phrases

pytestmark = pytest.mark.slow


class Small:
    """A plant that rents within a budget half of the time. Its costs are brute force's."""

    def __init__(self, seed, **more):
        self.data, self.plant, scenario = priced_floor(seed)
        rng, self.names = random.Random(seed), list(self.plant.type_index)
        if seed % 2:
            rent = {name: rng.choice([1, 4, 9]) for name in rng.sample(self.names, 2)}
            scenario |= {"rent": rent, "rent_budget": rng.choice([1, 4, 9])}
        self.scenario = without(scenario, "enforce_fleet") | more
        self.price = {k["id"]: k["price"] for k in self.data["containers"] if "price" in k}
        self._cost = cache(lambda text: least_cost(self.data, json.loads(text)))

    def cost(self, scenario):
        return self._cost(json.dumps(scenario, sort_keys=True))

    def having(self, extra):
        return self.cost(with_more(self.data, self.scenario, extra))

    def outlay(self, extra):
        return sum(self.price[name] * count for name, count in extra.items())

    def purchases(self, below):
        """All that cost less than this. No plan of these plants needs more than 15 of a type."""
        counts = (range(min(int(below // price), 15) + 1) for price in self.price.values())
        every = (dict(zip(self.price, one, strict=True)) for one in product(*counts))
        return [extra for extra in every if self.outlay(extra) < below]

    def none_works(self, extras):
        """More containers never hurt, so only the largest need be tried."""
        largest = [
            one
            for one in extras
            if not any(one | {name: n + 1} in extras for name, n in one.items())
        ]
        return all(self.having(extra) is None for extra in largest)


def lifted(scenario, rule):
    if rule in ("space", "max_weight", "max_stock"):
        return scenario | {"ignore": [*scenario.get("ignore", []), rule]}
    if rule == "estimated":
        return scenario | {"ignore": [key for key in scenario["ignore"] if key != rule]}
    return scenario | {"enforce_fleet": False} if rule == "fleet" else without(scenario, rule)


def test_each_way_out_is_as_little_as_it_says_and_they_are_ranked():
    seen = Counter()
    for seed in range(40):
        small = Small(seed, fleet_factor=0.5)
        found = lfp.ways_out(small.plant, small.scenario)
        assert bool(found.result.plan) == (small.cost(small.scenario) is not None), seed
        for way in found.ways:
            about, scenario = (seed, way.label), as_data(way.scenario)
            assert way.cost == pytest.approx(small.cost(scenario)), about
            assert "Less may do" not in way.note, about
            seen[way.rule] += 1
            for name, count in way.add.items() if way.rule == "fleet" else ():
                assert small.having(way.add | {name: count - 1}) is None, about
            if "The cheapest purchase" in way.note:
                assert small.none_works(small.purchases(way.outlay)), about
                seen["cheapest, beside rent"] += "rent_budget" in scenario
            if "The fewest" in way.note:
                fewer = sum(way.add.values()) - 1
                splits = product(range(fewer + 1), repeat=len(small.names))
                extras = [dict(zip(small.names, x, strict=True)) for x in splits if sum(x) == fewer]
                assert small.none_works(extras), about
                seen["fewest"] += 1
            if way.rule == "rent_budget":
                less = scenario | {"rent_budget": scenario["rent_budget"] - 0.01}
                assert small.cost(less) is None, about
            if way.rule == "lead_time_factor":
                cut = int(re.search(r"(\d+) %", way.label)[1]) - 1
                factor = round(small.scenario.get(way.rule, 1) * (100 - cut) / 100, 9)
                assert small.cost(scenario | {way.rule: factor}) is None, about
        bought = [way for way in found.ways if way.rule == "fleet" and way.outlay is not None]
        all_in = [way.cost + way.outlay / 5 / HORIZONS for way in bought]
        assert all_in == sorted(all_in), seed
    assert all(seen[k] for k in ("cheapest, beside rent", "fewest", "rent_budget")), seen


def test_a_purchase_beside_rent_is_the_best_or_its_cause_is_true():
    seen = Counter()
    for seed in range(1, 60, 2):
        small = Small(seed, fleet_factor=0.5)
        found = lfp.buy(small.plant, small.scenario, life=5, budget=35)
        costs = ((small.having(x), small.outlay(x)) for x in small.purchases(35.5))
        all_in = [cost + outlay / 5 / HORIZONS for cost, outlay in costs if cost is not None]
        assert found.proven, seed
        assert (found.buy is not None) == bool(all_in), seed
        if all_in:
            assert found.cost + found.charge / HORIZONS == pytest.approx(min(all_in)), seed
            assert found.cost == pytest.approx(small.having(found.buy)), seed
            seen["both"] += bool(found.buy and found.result.rented)
        elif least := re.search(r"budget is too small.* is ([\d,]+), for", found.result.reasons[0]):
            outlay = float(least[1].replace(",", ""))
            assert small.none_works(small.purchases(outlay)), seed
            assert not small.none_works(small.purchases(outlay + 0.5)), seed
            seen["budget"] += 1
        else:
            assert small.having(dict.fromkeys(small.price, 99)) is None, seed
    assert seen["both"] and seen["budget"], seen


def test_every_rule_is_priced_and_the_dearest_limit_is_the_dearest():
    seen = set()
    for seed in range(70):
        small = Small(seed)
        if (cost := small.cost(scenario := small.scenario)) is None:
            continue
        found = lfp.limit_costs(small.plant, scenario)
        for rule, saved in found.rules.items():
            assert saved == pytest.approx(cost - small.cost(lifted(scenario, rule))), (seed, rule)
        alone = {("fleet", name): small.having({name: 99}) for name in small.names}
        for name in small.names:
            heavy = {"max_weight": scenario.get("max_weight", {}) | {name: 10**6}}
            alone["max_weight", name] = small.cost(scenario | heavy)
        alone["max_stock", None] = small.cost(lifted(scenario, "max_stock"))
        sentence = limit_costs.costs(small.plant, lfp.Scenario(**scenario), found).sentence
        said = re.search(r"dearest limit: .* would save ([\d.]+)", sentence)
        for (rule, name), less in alone.items():
            assert cost - less <= (float(said[1]) if said else 0) + 0.006, (seed, rule, name)
            if sentence.startswith(f"{phrases.limit(rule, name)} is the dearest"):
                assert cost - less == pytest.approx(float(said[1]), abs=0.006), seed
                seen.add(rule)
    assert seen >= {"fleet", "max_weight"}


def test_todays_cost_is_the_best_with_no_changes_and_each_cause_is_one():
    words = {"fleet": r"\w+ is short in", "space": "short of space", "max_trips": "too many trips"}
    words |= {"max_weight": "too heavy", "max_load": "load is too great"}
    seen = Counter()
    for seed in range(70):
        small = Small(seed, max_changes=0)
        if not (today := todays_plan(small.plant, small.scenario)):
            continue
        assert today.cost == pytest.approx(small.cost(small.scenario)), seed
        assert today.fits != bool(today.broken), seed
        for rule, pattern in words.items():
            if any(re.search(pattern, reason) for reason in today.broken):
                # It is a cause if putting it back, and it alone, leaves no plan.
                freed = as_data(today.scenario)
                back = freed | {"ignore": [key for key in freed.get("ignore", []) if key != rule]}
                back |= {"enforce_fleet": True} if rule == "fleet" else {}
                back |= {rule: small.scenario[rule]} if rule in small.scenario else {}
                assert small.cost(freed) is not None and small.cost(back) is None, (seed, rule)
                seen[rule] += 1
    assert len(seen) >= 3, seen
