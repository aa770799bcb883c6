"""A status or a bound is true, however far apart the plant's numbers are."""

import random

import pytest

import lfp
from lfp.generator import generate
from lfp.settings import MODELS, SOLVERS
from tests.brute import brute_force, random_plant, random_scenario

WAYS = [*({"model": m} for m in MODELS), *({"method": m} for m in ("auto", "cuts", "lb"))]


def with_never(plant, capacity, trip_cost=1e9):
    """One more type, for every part that needs a delivery, at a price that means "never"."""
    pack = {"never": {"capacity": capacity, "lead_time": 0}}
    items = [
        item | {"packaging": item["packaging"] | pack}
        if sum(item["demand"]) and not item.get("opening_stock")
        else item
        for item in plant["items"]
    ]
    never = {"id": "never", "fleet": 10**6, "trip_cost": trip_cost}
    return plant | {"containers": [*plant["containers"], never], "items": items}


def with_wild_prices(plant, scenario, rng):
    """Each price stays, or moves anywhere in the range that is accepted."""

    def wild(price):
        if isinstance(price, list):
            return [wild(one) for one in price]
        return rng.choice([1e-9, 1e-6, 1e-3, 1e4, 1e7, 1e9]) if rng.random() < 0.3 else price

    containers = [kind | {"trip_cost": wild(kind["trip_cost"])} for kind in plant["containers"]]
    items = [item | {"holding_cost": wild(item["holding_cost"])} for item in plant["items"]]
    rent = {kind["id"]: wild(5) for kind in containers if rng.random() < 0.5}
    prices = {"rent": rent, "changeover_cost": wild(0)}
    return plant | {"containers": containers, "items": items}, scenario | prices


def in_other_units(plant, rng):
    """Each part is counted in a unit of its own, which changes no plan and no cost."""

    def convert(item):
        power = rng.choice([-7, -4, 0, 4, 7])

        def moved(number, by=power):
            return float(f"{number}e{by}")

        stocks = ("opening_stock", "safety_stock", "max_stock")
        return item | {
            "demand": [moved(pieces) for pieces in item["demand"]],
            "holding_cost": moved(item["holding_cost"], -power),
            "packaging": {
                name: pack | {"capacity": moved(pack["capacity"])}
                for name, pack in item["packaging"].items()
            },
            **{key: moved(item[key]) for key in stocks if key in item},
        }

    return plant | {"items": [convert(item) for item in plant["items"]]}


def small(seed):
    plant = random_plant(seed)
    scenario = random_scenario(plant, seed)
    # A trip policy would spread the price of "never" over the other types.
    return plant, {k: v for k, v in scenario.items() if k not in ("trip_policy", "max_trips")}


def is_proven(plant, scenario, optimum, **how):
    """Fails on any false claim. Says whether the true one was reached."""
    result = lfp.solve(lfp.Instance.from_dict(plant), scenario, time_limit=5, **how)
    if optimum is None:
        assert result.plan is None
        return result.status == "infeasible"
    assert result.status != "infeasible"
    for point in result.trace:
        assert point.bound is None or point.bound <= optimum * (1 + 1e-7)
    if result.status == "optimal":
        assert result.cost == pytest.approx(optimum, rel=1e-6, abs=0)
    return result.status == "optimal"


@pytest.fixture(scope="module")
def thirty():
    plant = generate(items=30, types=3, periods=5, seed=0)
    return plant.to_dict(), lfp.solve(plant).cost


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("capacity", [1, 0.001])
@pytest.mark.parametrize("how", [{"model": "assignment"}, {"model": "strong"}, {}], ids=str)
def test_a_price_that_means_never_still_lets_the_optimum_be_proven(thirty, how, capacity, solver):
    plant, optimum = thirty
    assert is_proven(with_never(plant, capacity), {}, optimum, solver=solver, **how)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("how", WAYS, ids=str)
def test_a_type_that_nobody_would_use_changes_no_optimum_and_lifts_no_bound(how, solver):
    proofs = []
    for seed in range(24):
        plant, scenario = small(seed)
        if (optimum := brute_force(plant, scenario)[0]) is not None:
            plant = with_never(plant, capacity=[1, 1e-3, 1e-7, 1e9][seed % 4])
            proofs.append(is_proven(plant, scenario, optimum, solver=solver, **how))
            if how.get("method") != "lb":
                is_proven(plant, scenario, optimum, solver=solver, relax=True, **how)
    assert len(proofs) >= 8 and all(proofs)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("how", WAYS, ids=str)
def test_no_claim_is_false_with_prices_and_units_far_apart(how, solver):
    proofs = []
    for seed in range(100, 112):
        rng = random.Random(seed)
        plant, scenario = small(seed)
        if seed % 2:
            plant, scenario = with_wild_prices(plant, scenario, rng)
        optimum = brute_force(plant, scenario)[0]
        plant = plant if seed % 2 else in_other_units(plant, rng)
        proofs.append(is_proven(plant, scenario, optimum, solver=solver, **how))
    assert sum(proofs) >= 9  # claiming nothing would be true, too
