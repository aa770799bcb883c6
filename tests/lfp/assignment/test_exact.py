"""The tuned path, against the plain models."""

import pytest

import lfp
from lfp.assignment.options import Options
from lfp.assignment.presolve import presolve
from lfp.assignment.relaxation import relax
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
