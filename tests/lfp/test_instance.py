"""The plant as data."""

import pickle

import pytest

import lfp
from tests.support import edited


def test_instances_are_immutable_and_hash_by_content(tiny):
    with pytest.raises(ValueError, match="frozen"):
        tiny.items[0].holding_cost = 2
    with pytest.raises(TypeError):
        tiny.items[0].packaging["Box"] = None
    spelled_out = tiny.replace(containers=[k.replace(fleet=[k.fleet] * 2) for k in tiny.containers])
    assert spelled_out.digest == tiny.digest != edited(tiny, holding_cost=2).digest
    assert pickle.loads(pickle.dumps(tiny)) == tiny
    assert tiny.model_copy(update={"name": "Other"}).digest != tiny.digest


def test_uncountable_containers_are_refused(tiny):
    plant = edited(tiny, demand=[1e9, 1e9], packaging={"Box": {"capacity": 1e-9, "lead_time": 1}})
    with pytest.raises(lfp.InputError, match="part '001' would need more than"):
        lfp.solve(plant)
