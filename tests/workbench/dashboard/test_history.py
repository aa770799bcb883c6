"""What the History and Methods pages say of stored runs."""

import math

import pytest

from lfp import Result, Scenario
from lfp.result import TracePoint
from tests.support import edited, task
from workbench import wording
from workbench.charts.side_by_side import peaks
from workbench.dashboard.history import axes, comparison, facts, overview
from workbench.dashboard.methods import standings
from workbench.dashboard.solve_cache import stored

CASH = wording.Money("EUR")


@pytest.fixture
def ran(history):
    def ran(*jobs):
        ids = [history.add_run(job, job.run()) for job in jobs]
        return sorted(history.runs(), key=lambda run: ids.index(run.id))

    return ran


def test_a_run_that_leaves_a_key_alone_stands_at_its_own_plants_value(ran, history, tiny):
    name, first = tiny.containers[0].id, tiny.containers[0]
    larger = tiny.replace(containers=[first.replace(fleet=77), *tiny.containers[1:]])
    runs = ran(
        task(tiny),
        task(tiny, {"fleet": {name: 50}}),
        task(tiny, {"fleet": {name: 60}, "demand_factor": 1.1}),
        task(larger),
    )
    assert axes.offered(runs) == [("fleet", name), ("demand_factor", "")]
    frame = axes.along(("fleet", name), runs, history.instance)
    assert frame["x"].tolist() == [first.fleet, 50, 60, 77]
    assert frame["line"].factorize()[0].tolist() == [0, 0, 1, 2]
    assert axes.along(("demand_factor", ""), runs, history.instance)["x"].tolist() == [
        100,
        100,
        110,
        100,
    ]


def test_every_key_of_a_scenario_is_an_axis(history, tiny):
    part, kind = tiny.items[0].id, tiny.containers[0].id
    plant = edited(tiny, station="S1")
    factors = {key: 2 for key in Scenario.model_fields if key.endswith("_factor")}
    every = factors | {
        **{key: {kind: 9} for key in ("fleet", "rent", "max_weight")},
        **dict.fromkeys(("max_changes", "changeover_cost", "max_load", "rent_budget"), 9),
        **dict.fromkeys(("enforce_fleet", "trip_by_period"), False),
        "trip_policy": "flat",
        "fleet_count": "all",
        "pin": {part: kind},
        "ban": {part: [kind]},
        "closed_periods": [plant.periods[0]],
        "max_trips": list(range(len(plant.periods))),
        "ignore": ["safety_stock"],
        "space": {"S1": 9},
    }
    assert set(every) == set(Scenario.model_fields) - {"format", "name"}
    for scenario in (every, None):
        history.add_run(task(plant, scenario), Result("infeasible"))
    runs = sorted(history.runs(), key=lambda run: not run.scenario.overrides())
    assert {key for key, _ in axes.offered(runs)} == set(every)
    places = {axis[0]: axes.along(axis, runs, history.instance)["x"] for axis in axes.offered(runs)}
    assert all(x[0] != x[1] for x in places.values())
    assert places["ignore"].tolist() == ["Safety stock", "None"]
    assert places["fleet_count"][1] == "The loop only"
    assert math.isnan(places["max_load"][1]), "no limit is not a limit of 0"


def test_the_latest_run_is_compared_only_with_its_own_version(ran, tiny):
    dearer = edited(tiny, holding_cost=100)
    old, what_if, new = ran(
        task(tiny), task(dearer, {"name": "Free", "enforce_fleet": False}), task(dearer)
    )
    assert (
        overview.headline([what_if, old], CASH)
        == f"The latest run, “Free”, costs {CASH(what_if.cost)}."
    )
    assert overview.headline([what_if, old, new], CASH).endswith(
        f"{overview.against(what_if.cost, new.cost)} the plant as given."
    )
    more = wording.percent(new.cost / old.cost - 1)
    assert overview.headline([new, old], CASH).endswith(
        f"{more} more than the version solved before it."
    )


def test_costs_in_two_currencies_are_not_subtracted(ran, history, tiny):
    runs = ran(task(tiny.replace(currency="EUR")), task(tiny.replace(currency="CHF")))
    left, right = (stored(history, run) for run in runs)
    said = comparison.sentence(left, right, facts.names(runs))
    assert said == "Run 2 costs 50.00 CHF, and run 1 costs €50.00."
    assert "Against the first" not in facts.results(runs[1], right, left)


def test_fleet_use_leads_with_the_type_that_changes_most(ran, history, tiny):
    last = tiny.containers[-1].id
    left, right = (
        stored(history, r).view for r in ran(task(tiny), task(tiny, {"fleet": {last: 99}}))
    )
    first = peaks(left.fleet, right.fleet).iloc[0]
    assert (first["Container"], first["Fleet 1"]) == (last, 99)
    assert first["Tied up 1"] == right.report.need[-1].max()


def racer(title, status, cost, seconds, state="finished", found=None):
    trace = (TracePoint(found, cost, None),) if found else ()
    return standings.Racer(
        title, state, Result(status, cost, None, seconds, trace=trace), "", None, print
    )


@pytest.mark.parametrize(
    ("racers", "said"),
    [
        (
            [
                racer("a", "feasible", 50, 1),
                racer("b", "optimal", 50, 3),
                racer("c", "optimal", 50, 2),
            ],
            "c proved the optimum, €50.00, in 2.0 s.",
        ),
        (
            [racer("a", "feasible", 50, 4, found=3), racer("b", "feasible", 50, 9, found=1)],
            "b found the best plan, €50.00: the optimum, though it has not proved it.",
        ),
        (
            [racer("a", "no_solution", None, 1), racer("b", "feasible", 55, 1, "running")],
            "b leads at €55.00: 10.0 % above the optimum.",
        ),
        ([racer("a", "no_solution", None, 1, "queued")], "No plan yet."),
    ],
)
def test_a_race_claims_a_proof_only_for_the_run_that_has_one(racers, said):
    assert standings.headline(racers, 50, CASH) == said
