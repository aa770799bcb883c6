import pandas as pd
import plotly.graph_objects as go
import pytest

import lfp
from lfp.tables.view import View
from tests.many_types import many_types
from workbench.charts import limit_use, style
from workbench.charts.fleet_use import fleet_ranking, fleet_use
from workbench.charts.gantt import gantt


def solved(plant):
    return View.of(plant, lfp.Scenario(), lfp.solve(plant, gap=0.01))


@pytest.fixture(scope="module")
def few(demo):
    return solved(demo)


@pytest.fixture(scope="module")
def many():
    return solved(many_types(200, 44, 8))


def feeding(view, parts, window=None):
    plant = view.instance
    return gantt(view.bars(parts.index), parts, plant.periods, style.colours(plant), window)


def test_plotly_accepts_the_figures_that_are_built_without_its_checks(few, many):
    for view in (few, many):
        racks = limit_use.fullest(view.space.rename(columns={"Station": "Name"}))
        figures = [
            feeding(view, view.parts.head(30)),
            fleet_use(view.fleet, style.colours(view.instance), view.fleet),
            limit_use.ranking(racks, "Share"),
            limit_use.by_period(view.load.assign(Limit=9.0), "Load"),
        ]
        for figure in figures:
            assert go.Figure(figure.to_dict()).data


def test_each_bar_of_the_feeding_chart_says_how_many_arrive(many):
    figure = feeding(many, many.parts.iloc[[3]], range(2, 6))
    (bars,) = [trace for trace in figure.data if trace.text]
    said = {int(start): int(n) for start, n in zip(bars.base, bars.text, strict=True) if n}
    assert said == {t: n for t, n in enumerate(many.plan.deliveries[3]) if n and 2 <= t < 6}


def test_a_ranking_takes_each_name_at_its_fullest_share_and_not_its_largest_use():
    rows = [("A", "Mon", 9, 20), ("A", "Tue", 4, 5), ("B", "Mon", 1, 0), ("C", "Mon", 0, 0)]
    rows += [("D", "Mon", 8, 10)]
    ranked = limit_use.fullest(pd.DataFrame(rows, columns=["Name", "Period", "Used", "Limit"]))
    assert list(ranked["Name"] + ranked["Period"]) == ["BMon", "DMon", "ATue", "CMon"]


def test_types_are_ranked_with_the_loop_and_the_waiting_apart(few):
    figure = fleet_ranking(few.fleet, style.colours(few.instance))
    shares = (few.fleet["Tied up"] / few.fleet["Fleet"]).groupby(few.fleet["Container"]).max()
    loop, waiting = figure.data[0].x, figure.data[1].x
    assert [a + b for a, b in zip(loop, waiting, strict=True)] == pytest.approx(
        shares.nlargest(limit_use.SHOWN).tolist()
    )
    assert max(waiting) > 0


def test_no_colour_but_grey_stands_for_two_types(many):
    colours = style.colours(many.instance)
    own = [colour for colour in colours.values() if colour != style.GREY]
    assert len(own) == len(set(own)) == 6
    assert colours[many.parts["Today"].mode()[0]] != style.GREY


def test_a_shortened_name_keeps_the_end_that_tells_it_apart():
    assert style.text("Pallet box, folding-1148", 16) == "Pallet box…-1148"
