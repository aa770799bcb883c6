"""`solve`, on cases that can be followed by hand."""

import dataclasses
import json

import numpy as np
import pytest

import lfp
from tests.support import task


def test_the_tiny_plant(tiny):
    result = lfp.solve(tiny)
    assert (result.status, result.cost, result.bound, result.gap) == ("optimal", 50, 50, 0)
    assert result.breakdown == {"trips": 48, "holding": 2, "rent": 0, "changeover": 0}
    assert [(r.container, r.deliveries) for r in result.plan] == [
        ("Pallet", (1, 0)),
        *[("Box", (2, 2))] * 2,
    ]
    assert lfp.Result.from_dict(json.loads(json.dumps(result.to_dict()))) == result


@pytest.mark.parametrize("scenario", [{}, {"max_trips": [5, 4]}, {"max_trips": [6, 3]}])
def test_of_plans_that_tie_the_nearest_to_the_baseline_wins(tiny, scenario):
    twins = tiny.replace(items=[tiny.items[0].replace(id=name) for name in "abc"])
    for near in np.eye(3, dtype=int):
        result = dataclasses.replace(task(twins, scenario), near=near).run()
        assert result.status == "optimal"
        assert [row.container == "Pallet" for row in result.plan] == near.astype(bool).tolist()


def test_a_gap_ends_the_search_and_is_not_called_optimal():
    result = lfp.solve(lfp.generate(2000, 6, 20, seed=1), gap=0.001, time_limit=100)
    assert result.status == "feasible" and 1e-6 < result.gap <= 0.001
    costs = [point.cost for point in result.trace if point.cost]
    bounds = [point.bound for point in result.trace if point.bound]
    assert costs == sorted(costs, reverse=True) and bounds == sorted(bounds)


def test_no_time_is_no_solution(line):
    result = lfp.solve(line, time_limit=1e-6)
    assert (result.status, result.plan, result.cost) == ("no_solution", None, None)


@pytest.mark.parametrize("scale", [1e-6, 1e7])
def test_the_unit_of_money_does_not_matter(demo, scale):
    result = lfp.solve(demo, {"trip_factor": scale, "holding_factor": scale})
    assert (result.status, result.cost) == ("optimal", pytest.approx(lfp.solve(demo).cost * scale))
