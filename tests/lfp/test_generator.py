"""Generated plants."""

import pytest

import lfp
from lfp.generator import LOOK_ALIKES, look_alike


def test_the_48_look_alikes_are_distinct_and_bind():
    plants = [look_alike(name) for name in LOOK_ALIKES]
    assert len({plant.replace(name="x").digest for plant in plants}) == 48
    assert all(p.shape == (191, 3, 7) and "generated" in p.name for p in plants)
    for plant in plants[::5]:
        result = lfp.solve(plant)
        assert result.status == "optimal"
        assert result.cost > lfp.solve(plant, {"enforce_fleet": False}).cost


@pytest.mark.parametrize("shape", [(1, 1, 1), (2, 5, 3), (30, 2, 1), (40, 8, 12)])
def test_generated_plants_of_any_size_have_a_plan(shape):
    plant = lfp.generate(*shape, seed=3)
    assert plant == lfp.generate(*shape, seed=3) != lfp.generate(*shape, seed=4)
    assert plant.shape == shape and lfp.solve(plant, gap=0.5).plan
