"""The tuned path, against the plain models."""

from dataclasses import replace

import numpy as np
import pytest

import lfp
from benchmarks.variations import furnished, solved, sparse, tight_space
from lfp.assignment import exact
from lfp.assignment.components import components
from lfp.assignment.options import Options
from lfp.assignment.presolve import presolve
from lfp.assignment.relaxation import relax
from lfp.solvers.base import Rows
from tests.lfp.assignment.middling import middling
from tests.support import task


def test_a_limit_on_trips_stays_on_the_tuned_path(tiny):
    bound = lfp.solve(tiny, {"max_trips": [6, 3]})
    assert (bound.status, bound.cost) == ("optimal", 53) and "model" not in bound.details


@pytest.mark.parametrize("seed", range(3))
def test_the_tuned_path_equals_the_plain_model(seed):
    plant = lfp.generate(60, 4, 5, seed, fleet_level=0.92, trips_by_period=True)
    for scenario in ({}, {"rent": {"C1": 150, "C3": 40}, "fleet_factor": 0.8}):
        tuned, plain = lfp.solve(plant, scenario), lfp.solve(plant, scenario, model="assignment")
        assert (tuned.status, tuned.cost) == ("optimal", pytest.approx(plain.cost, rel=1e-7))


@pytest.mark.parametrize(
    "scenario",
    [{}, {"max_changes": 40, "fleet_factor": 3}, {"rent": {"C2": 90}}, {"fleet_factor": 0.5}],
)
def test_newton_prices_reach_the_bound_of_the_relaxation(scenario):
    plant = lfp.generate(600, 4, 10, seed=1)
    plant = plant.replace(items=[item.replace(current_container="C3") for item in plant.items])
    search = task(plant, scenario).begin()
    model = presolve(search.reduction, beaten=False)
    relaxation = relax(Options.cheapest(model), search)
    simplex = lfp.solve(plant, scenario, model="assignment", relax=True)
    assert relaxation.has_no_plan == (simplex.status == "infeasible")
    if simplex.bound:  # presolve has dropped the pairs that cannot fit, which may lift the bound
        best = lfp.solve(plant, scenario, gap=0.01).cost
        assert simplex.bound * (1 - 1e-4) <= relaxation.prices.bound <= best


@pytest.mark.slow
@pytest.mark.parametrize("block", range(3))
def test_every_stage_equals_the_strong_model_under_mixes_of_the_rules(block, monkeypatch):
    """The thresholds are lowered, so that these small plants pass through every stage."""
    statuses = set()
    for seed in range(16 * block, 16 * block + 16):
        plant, scenario = middling(seed)
        monkeypatch.setattr(exact, "_FIRST_CORE", [60, 2, 1][seed % 3])
        monkeypatch.setattr(exact, "_TIE_BREAK_COLUMNS", [100, 0][seed // 3 % 2])
        monkeypatch.setattr(exact, "_LAST_SCATTERED_CORE", [240, 2][seed // 8 % 2])
        monkeypatch.setattr("lfp.assignment.relaxation._FLEXIBLE", [1500, 1500, 0][seed // 5 % 3])
        tuned, plain = (
            replace(task(plant, scenario, **how), explain=False).run()
            for how in ({}, {"model": "strong"})
        )
        assert (tuned.status, tuned.cost) == (
            plain.status,
            plain.cost and pytest.approx(plain.cost),
        )
        assert all(
            point.bound <= plain.cost * (1 + 1e-9)
            for point in tuned.trace
            if point.cost and point.bound
        )
        statuses.add(tuned.status)
    assert statuses == {"optimal", "infeasible"}


def test_stations_that_share_no_limit_are_proven_one_by_one(monkeypatch):
    plant = furnished(lfp.generate(400, 3, 5, seed=1), stations=20)
    scenario = {"enforce_fleet": False}
    scenario["space"] = tight_space(solved(plant, scenario), 0.9)
    monkeypatch.setattr(exact.Exact, "_solve_cores", lambda self: None)
    result = lfp.solve(plant, scenario)
    assert result.status == "optimal"
    assert result.cost > lfp.solve(plant, scenario, relax=True).bound * (1 + 1e-4)


def test_todays_containers_are_the_first_plan():
    plant = sparse(300, 60, 10)
    result, today = lfp.solve(plant, gap=0.01), lfp.solve(plant, {"max_changes": 0})
    assert next(point.cost for point in result.trace if point.cost) == today.cost


def test_presolve_drops_what_cannot_matter(tiny):
    def left(scenario):
        model = presolve(task(tiny, scenario).begin().reduction)
        return model and (len(model.pairs), len(model.room) - 1)

    assert left({"fleet_factor": 3}) == (3, 0), "no row can bind, so each part's cheapest wins"
    assert left({}) == (6, 2), "Tuesday's rows repeat Monday's"
    assert left({"fleet": {"Box": 3, "Pallet": 0}}) == (3, 0), "no pallet fits"
    assert left({"fleet": {"Box": 2, "Pallet": 0}}) is None


def test_unconnected_columns_fall_into_components():
    ones = np.ones(3)
    rows = Rows.from_entries(
        np.repeat([0, 1, 2], 2), np.array([0, 4, 4, 2, 1, 5]), np.ones(6), ones, ones
    )
    assert components(rows, 6).tolist() == [0, 1, 0, 3, 0, 1]
