from itertools import pairwise

import pytest

import lfp
from tests.lfp.analysis.plants import least_cost, priced_floor
from tests.support import edited


def with_current_containers(seeds):
    for seed in seeds:
        data, plant, scenario = priced_floor(seed)
        is_known = any("current_container" in item for item in data["items"])
        if is_known and (seed < 10 or lfp.solve(plant, scenario).plan):
            yield seed, data, plant, scenario


@pytest.mark.slow
def test_each_list_is_the_best_plan_with_that_many_changes():
    listed = 0
    for seed, data, plant, scenario in with_current_containers(range(80)):
        for count in (0, 1, 2):
            most = min(count, scenario.get("max_changes", count))
            found = lfp.first_changes(plant, scenario, count=count)
            expected = least_cost(data, scenario | {"max_changes": most})
            assert found.cost == pytest.approx(expected), (seed, count)
            assert len(found.changes) <= most
            listed += bool(found.changes)
    assert listed > 10


@pytest.mark.slow
def test_the_mend_has_the_fewest_changes_and_then_the_least_cost():
    mended = 0
    for seed, data, plant, scenario in with_current_containers(range(120)):
        counts = range(scenario.get("max_changes", 4) + 1)
        costs = ((n, least_cost(data, scenario | {"max_changes": n})) for n in counts)
        fewest, cost = next(((n, cost) for n, cost in costs if cost is not None), (0, None))
        found = lfp.fewest_changes(plant, scenario)
        assert (len(found.changes), found.cost) == (fewest, pytest.approx(cost)), seed
        assert found.today_holds == (cost is not None and not fewest), seed
        assert bool(found.broken) == found.fewest == bool(fewest), seed
        mended += bool(fewest)
    assert mended > 6


def test_a_list_names_each_change_and_its_savings_add_up(demo):
    found = lfp.first_changes(demo, count=10, time_limit=900)
    assert (len(found.changes), found.today_holds, found.proven) == (10, True, True)
    assert sum(one.saving for one in found.changes) == pytest.approx(found.saving)
    assert found.saving == pytest.approx(lfp.solve(demo, {"max_changes": 0}).cost - found.cost)
    for one in found.changes:
        item = demo.items[demo.part_index[one.part]]
        assert (one.station, one.before) == (item.station, item.current_container)

    adopted = lfp.adopt(demo, found.result.plan)
    assert adopted.digest != demo.digest
    again = lfp.fewest_changes(adopted)
    assert (again.today_holds, again.changes, again.cost) == (True, (), pytest.approx(found.cost))


def test_a_change_to_an_estimated_capacity_says_so(tiny):
    plant = tiny
    for n, item in enumerate(tiny.items):
        packs = {k: pack.replace(estimated=k == "Pallet") for k, pack in item.packaging.items()}
        plant = edited(plant, n, packaging=packs)
    changes = lfp.first_changes(plant, count=2).changes
    assert sorted((one.after, one.estimated) for one in changes) == [
        ("Box", False),
        ("Pallet", True),
    ]


def test_the_curve_runs_from_today_to_the_best_plan(tiny):
    curve = lfp.change_curve(tiny)
    assert [(one.count, one.cost) for one in curve][-1] == (2, 50)
    assert curve[0].saving == 0
    assert all(a.saving <= b.saving for a, b in pairwise(curve))
    [only] = lfp.change_curve(tiny, {"fleet_factor": 0})
    assert only.result.reasons


def test_what_cannot_be_changed_or_adopted_is_refused(tiny):
    bare = tiny.replace(items=[item.replace(current_container=None) for item in tiny.items])
    with pytest.raises(lfp.InputError, match="current_container"):
        lfp.first_changes(bare, count=1)
    with pytest.raises(lfp.InputError, match="count"):
        lfp.first_changes(tiny, count=-1)
    with pytest.raises(lfp.InputError, match="no plan"):
        lfp.adopt(tiny, None)
