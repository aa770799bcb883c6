"""A status or a bound is true, however far apart the plant's numbers are."""

import random
from functools import cache

import pytest

import lfp
from lfp.generator import generate
from lfp.settings import MODELS, SOLVERS
from lfp.solvers.base import SolverError
from lfp.solvers.highs import Highs
from tests.brute import brute_force, random_floor, random_plant, random_scenario

WAYS = [*({"model": m} for m in MODELS), *({"method": m} for m in ("auto", "cuts", "lb"))]
QUICK = [{"model": "strong"}, {"method": "auto"}]
EVERY_WAY = [pytest.param(how, marks=[pytest.mark.slow] * (how not in QUICK)) for how in WAYS]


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
            "weight": moved(item.get("weight", 0), -power),
            "packaging": {
                name: pack | {"capacity": moved(pack["capacity"])}
                for name, pack in item["packaging"].items()
            },
            **{key: moved(item[key]) for key in stocks if key in item},
        }

    return plant | {"items": [convert(item) for item in plant["items"]]}


def with_wild_sizes(plant, scenario, rng):
    """What a container takes of its fleet, a rack or a tugger moves, and the limits with it."""
    power = {key: rng.choice([-8, -4, 0, 4, 8]) for key in ("footprint", "load")}
    times = {kind["id"]: rng.choice([1, 10**3, 10**7]) for kind in plant["containers"]}

    def moved(number, key):
        if isinstance(number, list):
            return [moved(one, key) for one in number]
        return number and float(f"{number}e{power[key]}")

    def container(kind):
        sizes = {key: moved(kind.get(key, 1), key) for key in power}
        sizes |= {key: rng.choice([1e-9, 1e9]) for key in power if rng.random() < 0.2}
        return kind | sizes | {"fleet": rng.randint(1, 6) * times[kind["id"]] + rng.randint(-1, 1)}

    def item(record):
        packs = record["packaging"].items()
        slow = {
            k: pack | {"lead_time": round(pack["lead_time"] * times[k], 1)} for k, pack in packs
        }
        return record | {"packaging": slow}

    racks = [one | {"space": moved(one["space"], "footprint")} for one in plant.get("stations", [])]
    plant = plant | {"containers": list(map(container, plant["containers"])), "stations": racks}
    scenario = {key: value for key, value in scenario.items() if key not in ("fleet", "space")}
    if "max_load" in scenario:
        scenario["max_load"] = moved(scenario["max_load"], "load")
    return plant | {"items": list(map(item, plant["items"]))}, scenario


@cache
def wild(seed):
    """A plant with numbers far apart, its scenario, and its optimum by brute force."""
    rng, (plant, scenario) = random.Random(seed), small(seed)
    if seed % 3 == 0:
        optimum = brute_force(plant, scenario)[0]
        return in_other_units(plant, rng), scenario, optimum
    if seed % 3 == 1:
        plant, scenario = with_wild_sizes(plant, scenario, rng)
    if seed % 3 == 2 or rng.random() < 0.5:
        plant, scenario = with_wild_prices(plant, scenario, rng)
    return plant, scenario, brute_force(plant, scenario)[0]


def small(seed):
    plant = random_plant(seed)
    plant, scenario = random_floor(seed) if seed % 5 < 3 else (plant, random_scenario(plant, seed))
    # A trip policy would spread the price of "never" over the other types.
    return plant, {key: value for key, value in scenario.items() if key != "trip_policy"}


def is_proven(plant, scenario, optimum, **how):
    """Fails on any false claim. Says whether the true one was reached; None if not tried."""
    try:
        result = lfp.solve(lfp.Instance.from_dict(plant), scenario, time_limit=5, **how)
    except lfp.InputError as error:
        assert how.get("model") == "assignment" and "cannot honour" in str(error)
        return None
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
    return generate(items=30, types=3, periods=5, seed=0).to_dict(), 17_903.17


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("capacity", [1, 0.001])
@pytest.mark.parametrize("how", [{"model": "assignment"}, {"model": "strong"}, {}], ids=str)
def test_a_price_that_means_never_still_lets_the_optimum_be_proven(thirty, how, capacity, solver):
    plant, optimum = thirty
    assert is_proven(with_never(plant, capacity), {}, optimum, solver=solver, **how)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("how", EVERY_WAY, ids=str)
def test_a_type_that_nobody_would_use_changes_no_optimum_and_lifts_no_bound(how, solver):
    proofs = []
    for seed in range(36):
        plant, scenario = small(seed)
        if (optimum := brute_force(plant, scenario)[0]) is not None:
            plant = with_never(plant, capacity=[1, 1e-3, 1e-7, 1e9][seed % 4])
            proofs.append(is_proven(plant, scenario, optimum, solver=solver, **how))
            if how.get("method") != "lb":
                is_proven(plant, scenario, optimum, solver=solver, relax=True, **how)
    assert proofs.count(True) >= 8 and False not in proofs


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("how", EVERY_WAY, ids=str)
def test_no_claim_is_false_with_prices_and_units_far_apart(how, solver):
    proofs = [is_proven(*wild(seed), solver=solver, **how) for seed in range(100, 130)]
    assert proofs.count(False) <= 4 and sum(filter(None, proofs)) >= 16  # silence is true, too


@pytest.mark.parametrize("scenario", [{}, {"max_trips": 806}, {"long_run": {"periods": 12}}])
def test_a_simplex_that_gives_up_costs_only_its_prices(demo, scenario, monkeypatch):
    """HiGHS now and then ends a badly scaled relaxation with 'Unknown'."""
    sound, failures = lfp.solve(demo, scenario, gap=0.001), []

    def give_up(*_):
        failures.append(SolverError("HiGHS ended with 'Unknown'."))
        raise failures[-1]

    monkeypatch.setattr(Highs, "relax", give_up)
    found = lfp.solve(demo, scenario, gap=0.001, time_limit=600)
    assert failures and found.cost == pytest.approx(sound.cost, rel=0.002)
    assert found.bound <= sound.cost
