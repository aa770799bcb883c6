"""Ceilings and floors are taken on what the user wrote."""

from fractions import Fraction
from math import ceil, floor

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from lfp.decimals import Decimals
from lfp.reduction import Reduction
from lfp.replay import Replay
from lfp.rules.line_side import loop
from tests.support import edited, task

numbers = st.floats(1e-9, 1e9) | st.decimals(Fraction(1, 100), 1000, places=2).map(float)


@given(st.lists(st.tuples(numbers, numbers, numbers), min_size=1, max_size=5))
def test_ceilings_are_taken_on_the_written_decimals(rows):
    a, b, c = (Decimals.of(column) for column in zip(*rows, strict=True))
    exact = [[Fraction(repr(number)) for number in row] for row in rows]
    assert (a * b).ceil_over(c).tolist() == [float(ceil(x * y / z)) for x, y, z in exact]
    assert (a - b).floor_over(c).tolist() == [float(floor((x - y) / z)) for x, y, z in exact]


def test_a_float_product_just_above_one_ties_up_one_container(tiny):
    plant = edited(tiny, demand=[100, 100], packaging={"Box": {"capacity": 7, "lead_time": 0.07}})
    problem = task(plant).begin().problem
    assert loop(problem)[0].tolist() == [1, 1]
    assert Replay(problem, Reduction(problem).plan(np.zeros(3, int))).on_the_way[0].tolist() == [
        1,
        1,
    ]
    assert (
        task(tiny, {"fleet": {"Box": 100}, "fleet_factor": 0.29}).begin().problem.owned[0, 0] == 29
    )
