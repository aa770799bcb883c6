"""The shared reference cases, whose answers come from an independent model."""

import json

import pytest

import lfp
from benchmarks.plants import gap_plant
from lfp.settings import MODELS
from tests.support import REFERENCE


def listed(name):
    return json.loads((REFERENCE / name).read_text()) if REFERENCE.is_dir() else []


def cases(keep=lambda case: True):
    found = [c for c in listed("optima.json") if keep(c)]
    names = [f"{c['plant']}-{'-'.join(c.get('scenario', ''))}" for c in found]
    return pytest.mark.parametrize("case", found or [None], ids=names or None)


def solved(case, **settings):
    plant = lfp.read(REFERENCE / "plants" / f"{case['plant']}.json")
    return lfp.solve(plant, case.get("scenario"), time_limit=100, **settings)


def assert_listed(result, case):
    assert result.status == case["status"]
    assert result.cost == (case["cost"] and pytest.approx(case["cost"], rel=1e-6))
    if "shortfall_total" in case:
        assert sum(result.shortfall.values()) == (case["shortfall_total"] or 0)


def is_small(case):
    return not case["plant"].startswith("line") and "scenario" not in case


@cases()
def test_auto(reference, case):
    assert_listed(solved(case), case)


@pytest.mark.slow
@cases(lambda case: "scenario" in case)
def test_strong(reference, case):
    assert_listed(solved(case, model="strong"), case)


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["highs", "glpk"])
@cases(is_small)
def test_every_model_and_local_branching(reference, case, solver):
    for model in MODELS:
        assert_listed(solved(case, model=model, solver=solver), case)
    assert_listed(solved(case, method="lb", solver=solver), case)


@pytest.mark.slow
@cases(lambda case: "relaxation" in case)
def test_relaxations_and_grasp(reference, case):
    for model, bound in case["relaxation"].items():
        assert solved(case, model=model, relax=True).bound == pytest.approx(bound, rel=1e-6)
    assert solved(case, method="grasp", iterations=60).cost <= 1.01 * case["cost"]


@cases(lambda case: case["cost"] and "max_trips" not in case.get("scenario", {}))
def test_grasp_finds_a_plan(reference, case):
    assert solved(case, method="grasp", iterations=20).cost >= case["cost"] * (1 - 1e-6)


FLOOR = listed("floor.json") or {"cases": [None]}


@pytest.mark.slow
@pytest.mark.parametrize("case", FLOOR["cases"])
def test_the_shop_floor(reference, case):
    plant = lfp.Instance.from_dict(FLOOR["plants"][case["plant"]])
    assert_listed(lfp.solve(plant, case["scenario"], time_limit=100), case)
    if len(plant.items) < 20:
        assert_listed(lfp.solve(plant, case["scenario"], model="strong", solver="glpk"), case)


@pytest.mark.parametrize("name", list(listed("renault/expected.json")) or [None])
def test_renaults_plants(reference, name):
    expected = listed("renault/expected.json")[name]
    result = lfp.solve(lfp.read(reference / "renault" / f"{name}.json"), gap=1e-3, time_limit=100)
    assert expected["lower"] * (1 - 1e-9) <= result.cost <= 1.001 * expected["best"]
    assert result.bound <= expected["best"] * (1 + 1e-9)


@pytest.mark.parametrize("name", list(listed("files/expected.json")) or [None])
def test_files_as_people_save_them(reference, name):
    expected = listed("files/expected.json")[name]
    if "cost" in expected:
        plant = lfp.read(reference / "files" / name)
        assert list(plant.part_index) == expected["parts"]
        assert lfp.solve(plant).cost == pytest.approx(expected["cost"])
    else:
        with pytest.raises(lfp.InputError) as caught:
            lfp.read(reference / "files" / name)
        said = " ".join(map(str, caught.value.faults))
        assert all(word in said for word in expected["error_mentions"])


def test_public_assignment_instances_get_true_bounds(reference):
    for case in listed("gap.json"):
        result = lfp.solve(gap_plant(case), gap=0.03)
        assert result.bound <= case["best"] and result.cost >= case["lower"]
