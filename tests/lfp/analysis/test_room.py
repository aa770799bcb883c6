"""The room that a plant has, in demand and in its fleet."""

import lfp
from lfp.analysis.fleet.headroom import demand_headroom


def test_demand_headroom_is_the_last_per_cent_with_a_plan(demo):
    percent, proven = demand_headroom(demo, time_limit=900)
    statuses = [
        lfp.solve(demo, {"demand_factor": (100 + p) / 100}).status for p in (percent, percent + 1)
    ]
    assert proven and statuses == ["optimal", "infeasible"]


def test_the_least_of_one_type_leaves_the_others_alone(demo):
    (least,) = lfp.min_fleet(demo, "KLT-4315", time_limit=900).fleet.values()
    statuses = [lfp.solve(demo, {"fleet": {"KLT-4315": n}}).status for n in (least, least - 1)]
    assert statuses == ["optimal", "infeasible"]
