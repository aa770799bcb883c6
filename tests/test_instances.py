"""The plants that are shipped."""

import pytest

import lfp
from instances import make
from instances.call_offs import call_offs
from lfp.tables.view import View
from tests.support import ROOT


def test_the_shipped_plants_are_what_their_command_makes(demo, tiny):
    assert (demo, tiny) == (make.demo(), lfp.Instance.from_dict(make.TINY))
    assert (ROOT / "instances/call-offs.csv").read_text() == call_offs()
    view = View.of(demo, lfp.Scenario(), lfp.solve(demo))
    assert len(demo.items) == 191 and (today := lfp.solve(demo, {"max_changes": 0})).plan
    assert lfp.solve(demo, {"enforce_fleet": False}).cost < view.report.cost < today.cost


@pytest.mark.parametrize("rule", ["space", "max_weight"])
def test_a_rack_and_a_weight_limit_decide_something_in_the_demo(demo, rule):
    assert (
        demo.fleet_count == "all"
        and lfp.solve(demo, {"ignore": [rule]}).cost < lfp.solve(demo).cost
    )
