"""Seeded comparisons with a brute force that does not use the reduction."""

from functools import cache

import numpy as np
import pytest

import lfp
from lfp.methods.cuts import separate
from lfp.models.compiled import Compiled
from lfp.plan import Plan
from lfp.settings import MODELS
from tests.brute import brute_force, random_floor, random_plant, random_scenario
from tests.support import task


@cache
def case(seed, policies=True):
    """With policies, two seeds in three also have the shop floor's rules."""
    plant, scenario = random_plant(seed), {}
    if policies:
        plant, scenario = random_floor(seed) if seed % 3 else (plant, random_scenario(plant, seed))
    return lfp.Instance.from_dict(plant), scenario, *brute_force(plant, scenario)


def counts_deliveries(scenario):
    return " or ".join(key for key in ("max_load", "max_trips") if key in scenario)


def assert_exact(result, cost):
    assert result.status == ("infeasible" if cost is None else "optimal")
    assert result.cost == (None if cost is None else pytest.approx(cost, rel=1e-7, abs=1e-9))
    assert all(p.bound is None or cost is None or p.bound <= cost + 1e-6 for p in result.trace)


@pytest.mark.parametrize("policies", [False, True])
@pytest.mark.parametrize("block", range(4))
def test_auto_equals_brute_force(block, policies):
    outcomes = set()
    for seed in range(60 * block, 60 * block + 60):
        plant, scenario, cost, shortfall = case(seed, policies)
        result = lfp.solve(plant, scenario)
        assert_exact(result, cost)
        assert sum(result.shortfall.values()) == (shortfall or 0), seed
        assert bool(result.reasons) == (cost is None)
        outcomes.add(result.status)
    assert outcomes == {"optimal", "infeasible"}


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["highs", "glpk"])
@pytest.mark.parametrize(
    "how",
    [*({"model": m} for m in MODELS), *({"method": m} for m in ("auto", "cuts", "lb"))],
    ids=str,
)
def test_exact_methods_honour_every_policy(how, solver):
    for seed in range(300, 340):
        plant, scenario, cost, _ = case(seed)
        if (keys := counts_deliveries(scenario)) and how.get("model") == "assignment":
            with pytest.raises(lfp.InputError, match=f"assignment.*{keys}.*auto"):
                lfp.solve(plant, scenario, solver=solver, **how)
        else:
            assert_exact(lfp.solve(plant, scenario, solver=solver, **how), cost)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["grasp", "lb-fix", "lb-grasp"])
def test_heuristics_give_valid_plans_and_true_bounds(method):
    for seed in range(400, 460):
        plant, scenario, cost, _ = case(seed)
        if (keys := counts_deliveries(scenario)) and "grasp" in method:
            with pytest.raises(lfp.InputError, match=f"{method} cannot honour {keys}"):
                lfp.solve(plant, scenario, method)
            continue
        result = lfp.solve(plant, scenario, method, iterations=10, diversifications=2)
        assert (result.plan is None) == (cost is None), seed
        if result.plan:
            assert lfp.check(plant, result.plan, scenario).ok
            assert result.bound - 1e-6 <= cost <= result.cost + 1e-6


@pytest.mark.slow
def test_more_fleet_never_costs_more():
    compared = 0
    for seed in range(60):
        plant, scenario, _, _ = case(seed)
        costs = [lfp.solve(plant, scenario | {"fleet_factor": f}).cost for f in (0.5, 1, 2, 9)]
        costs = [np.inf if cost is None else round(cost, 6) for cost in costs]
        assert costs == sorted(costs, reverse=True)
        compared += len(set(costs)) > 1
    assert compared > 10


@pytest.mark.slow
def test_the_offered_fix_leads_to_a_plan():
    kinds = set()
    for seed in range(500, 620):
        plant, scenario, cost, shortfall = case(seed)
        if cost is None:
            fixed = lfp.solve(plant, lfp.solve(plant, scenario).details["fix"]["scenario"])
            assert fixed.plan, seed
            kinds.add(shortfall is None)
    assert kinds == {True, False}


def test_min_fleet_equals_brute_force():
    for seed in range(40):
        data = random_plant(seed)
        nothing = {"fleet": {kind["id"]: 0 for kind in data["containers"]}}
        found = lfp.min_fleet(lfp.Instance.from_dict(data))
        total = None if found.fleet is None else sum(found.fleet.values())
        assert (total, found.proven) == (brute_force(data, nothing)[1], True)
        if found.fleet:
            assert found.cost == pytest.approx(brute_force(data, {"fleet": found.fleet})[0])


@pytest.mark.slow
def test_no_cut_removes_an_optimal_plan():
    cuts = 0
    for seed in range(80):
        plant, scenario, cost, _ = case(seed)
        if cost is None:
            continue
        model = Compiled("mod4", task(plant, scenario).begin())
        optimum = model.values(Plan.from_rows(plant, lfp.solve(plant, scenario).plan))
        rng = np.random.default_rng(seed)
        for point in (model.relax().values, *(rng.random(len(optimum)) / n for n in (2, 5, 20))):
            for cut in separate(model, point):
                assert cut.values @ point[cut.columns] < cut.lower
                assert cut.values @ optimum[cut.columns] >= cut.lower - 1e-9
                cuts += 1
    assert cuts > 100
