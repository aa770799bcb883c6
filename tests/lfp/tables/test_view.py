"""A plan as tables."""

import lfp
from lfp.tables.comparison import changed_parts, options
from lfp.tables.view import View


def test_the_views_of_a_plan(tiny):
    view = View.of(tiny, lfp.Scenario(), lfp.solve(tiny))
    today = View.of(tiny, lfp.Scenario(), lfp.solve(tiny, {"max_changes": 0}))
    assert today.report.cost == 68 and view.parts["Cost"].tolist() == [10, 20, 20]
    assert view.bars([0, 1])[["Start", "End", "Containers"]].values.tolist() == [
        [0, 2, 1],
        [0, 1, 2],
        [1, 2, 2],
    ]
    assert view.dispatch()["Pieces"].tolist() == [40, 20, 20, 20, 20]
    assert changed_parts(view, today)[["Part", "From", "To"]].values.tolist() == [
        ["001", "Box", "Pallet"],
        ["003", "Pallet", "Box"],
    ]
    why = "Cheaper, but the fleet of Pallet would be 1 short in Mon, Tue."
    assert options(view, 1)["Why"].tolist() == ["Chosen.", why]
