import numpy as np
import pytest

import lfp
from lfp.lasting.table import fitting, tabulate
from lfp.problem import build
from lfp.reduction import reduced
from lfp.solve import as_scenario

STEADY = {"long_run": {"periods": 5, "part_noise": 0, "plant_noise": 0}}


def boxes(fleets, parts):
    """Each part is given as the containers that it takes a day, of each type that it may use."""
    items = [
        {
            "id": f"P{n}",
            "holding_cost": 0,
            "demand": [60],
            "packaging": {kind: {"capacity": 60 // count, "lead_time": 1} for kind, count in use},
        }
        for n, use in enumerate(map(dict.items, parts))
    ]
    kinds = [{"id": kind, "fleet": fleet, "trip_cost": 1} for kind, fleet in fleets.items()]
    return lfp.Instance.from_dict({"periods": ["Mon"], "containers": kinds, "items": items})


@pytest.mark.parametrize(
    ("more", "left_out"),
    [({}, ["P1 A", "P2 B"]), ({"rent": {"B": 1}}, ["P1 A"]), ({"rent": {"A": 1}}, [])],
)
def test_a_pair_is_left_out_if_it_cannot_fit_beside_those_that_have_no_choice(more, left_out):
    plant = boxes({"A": 4, "B": 5, "C": 9}, [{"A": 3}, {"A": 2, "B": 4}, {"B": 2, "C": 6}])
    reduction = reduced(build(plant, as_scenario(STEADY | more)))
    fits, pairs = fitting(reduction, tabulate(reduction, {}, lambda: None)), reduction.pairs
    assert [f"P{pairs.part[n]} {'ABC'[pairs.kind[n]]}" for n in np.flatnonzero(~fits)] == left_out
    assert reduction.only(fits).usable.sum() == 5 - len(left_out) and reduction.usable.all()


def test_a_part_that_fits_nowhere_gets_the_shortfall_as_its_reason():
    result = lfp.solve(boxes({"A": 4, "B": 1}, [{"A": 3}, {"A": 2, "B": 4}]), STEADY)
    assert (result.status, result.shortfall) == ("infeasible", {"A": 1})
