"""What the History and Methods pages say of stored runs."""

import math

import pytest

import lfp
from lfp import Result, Scenario
from lfp.result import TracePoint
from lfp.scenario import KEYS
from tests.support import edited, task
from workbench import wording
from workbench.charts.side_by_side import peaks
from workbench.dashboard.history import (
    axes,
    comparison,
    likeness,
    many_runs,
    naming,
    overview,
    run_tables,
    weeks,
)
from workbench.dashboard.history.likeness import Basis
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
    factors = {key: 2 for key, one in KEYS.items() if one.control == "factor"}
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
        "build_factor": {"Van": 2},
        "changeover_years": 2,
        "long_run": {"periods": 50},
        "ease": {"space": None},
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


def test_the_latest_run_is_compared_only_with_its_own_version(ran, history, tiny):
    dearer = edited(tiny, holding_cost=100)
    old, what_if, new = ran(
        task(tiny), task(dearer, {"name": "Free", "enforce_fleet": False}), task(dearer)
    )
    assert (
        overview.headline(history, [what_if, old], CASH)
        == f"The latest run, “Free”, costs {CASH(what_if.cost)}."
    )
    assert overview.headline(history, [what_if, old, new], CASH).endswith(
        f"{likeness.against(what_if.cost, new.cost)} the plant as given."
    )
    more = wording.percent(new.cost / old.cost - 1)
    assert overview.headline(history, [new, old], CASH).endswith(
        f"{more} more than the version solved before it."
    )


@pytest.fixture
def compared(ran, history):
    def compared(*jobs):
        runs = ran(*jobs)
        return runs, [stored(history, r) for r in runs], [Basis.of(history, r) for r in runs]

    return compared


def twice_as_long(plant):
    items = [
        item.replace(demand=[*item.demand, *(3 * d for d in item.demand)]) for item in plant.items
    ]
    kinds = [kind.replace(fleet=99) for kind in plant.containers]
    return plant.replace(periods=["a", "b", "c", "d"], items=items, containers=kinds)


def renumbered(plant):
    return plant.replace(items=[item.replace(id=f"x{item.id}") for item in plant.items])


ROOMY = {"enforce_fleet": False}
UNLIKE = {
    "another currency": lambda p: (
        task(p.replace(currency="EUR")),
        task(p.replace(currency="CHF")),
    ),
    "another plant": lambda p: (task(p), task(renumbered(p))),
    "another plant, with the same ids": lambda _: [
        task(lfp.generate(5, 2, 2, seed).replace(name=f"Plant {seed}"), ROOMY) for seed in (1, 2)
    ],
    "periods of another length": lambda p: [task(p.replace(periods_per_year=n)) for n in (250, 50)],
    "the long run against one horizon": lambda p: (
        task(p, ROOMY),
        task(p, ROOMY | {"long_run": {"periods": 20}}),
    ),
}


@pytest.mark.parametrize("why", UNLIKE)
def test_costs_that_do_not_compare_are_never_subtracted(compared, history, tiny, why):
    runs, solutions, bases = compared(*UNLIKE[why](tiny))
    said, why = comparison.sentence(solutions, bases, run_tables.names(runs)), why.split(",")[0]
    assert said.endswith(f"They do not compare: {why}.") and "%" not in said
    cell = run_tables.against_first(solutions[1], bases[1], solutions[0], bases[0])
    assert cell == f"Does not compare: {why}"
    assert overview.comparable(history, runs) == runs[:1]
    assert " than " not in overview.headline(history, runs, CASH)


def test_horizons_of_two_lengths_compare_by_the_period(compared, history, tiny):
    runs, solutions, bases = compared(task(tiny), task(twice_as_long(tiny)))
    short, long = (run.cost for run in runs)
    share = wording.percent(abs(long / 4 / (short / 2) - 1))
    said = comparison.sentence(solutions, bases, run_tables.names(runs))
    assert f"over 4 periods, {share} more per period than run 1 over 2 periods" in said
    assert overview.headline(history, runs[::-1], CASH).endswith(
        f"{share} more per period than the version solved before it, which had 2 periods to its 4."
    )


def test_of_many_runs_the_cheapest_is_taken_from_those_that_compare(compared, tiny):
    stranger = task(renumbered(tiny), {"trip_factor": 0.01})
    jobs = stranger, task(tiny), task(tiny, ROOMY), task(edited(tiny, holding_cost=2))
    table = many_runs.CostTable(*compared(*jobs, task(tiny, {"fleet_factor": 0})))
    assert table.headline() == (
        "Of 3 runs that compare, “3. No fleet limits” costs least: 44.00, 12.0 % less than run 2."
    )
    assert table.row(0)["Against run 2"] == "Does not compare: another plant"
    assert table.row(3)["Scenario and data"] == "Holding cost of 001 from 0.1 to 2."
    assert (table.row(4)["Cost"], table.row(4)["Result"]) == ("–", "No plan exists")


def test_weeks_are_found_under_any_name_and_follow_their_dates(ran, history, tiny):
    def export(day, factor):
        items = [
            item.replace(demand=[factor * d for d in item.demand], current_container="Box")
            for item in tiny.items
        ]
        box, pallet = tiny.containers
        kinds = [box.replace(fleet=[30, 300]), pallet]
        periods = [f"2026-03-{day + n}" for n in (0, 1)]
        return tiny.replace(name=f"export {day}", periods=periods, items=items, containers=kinds)

    first, second = export(10, 1), export(17, 20)
    runs = ran(
        task(second), task(first), task(first, {"trip_factor": 0.5}), task(renumbered(first))
    )
    digests = weeks.in_order(history, weeks.versions(history, first))
    assert digests == [first.digest, second.digest]
    assert weeks.planned(history, digests) == {(r.instance, False): r for r in runs[:2]}
    found = [weeks.week(history, digests[0], None), weeks.week(history, *digests[::-1])]
    kept = {"max_changes": 0, "enforce_fleet": False}
    assert [one.in_use.cost for one in found] == [lfp.solve(p, kept).cost for p in (first, second)]
    assert [(one.in_use.fits, one.in_use.short_periods) for one in found] == [(True, 0), (False, 1)]
    assert "17 Mar to 18 Mar in place of 10 Mar to 11 Mar; other demand for 3" in found[1].change
    assert weeks.headline(found, [None, None], CASH).endswith("are short in 1 of 2 periods.")
    history.adopt(second, adopted := edited(second, current_container="Pallet"))
    found.append(weeks.week(history, adopted.digest, second.digest))
    assert weeks.names(found)[1:] == ["17 Mar to 18 Mar", "17 Mar to 18 Mar, revised"]
    assert "than before it was revised" in weeks.headline(found, [None] * 3, CASH)


def test_local_branching_is_spelled_out(ran, history, tiny):
    (run,) = ran(task(tiny, method="lb"))
    assert naming.title(run) == run.title == run_tables.method(run)["Method"] == "local branching"
    history.add_race("Parts in lb: mod3 against lb (GLPK)")
    assert naming.group_title(history.groups()[0]) == (
        "Parts in lb: mod3 against local branching (GLPK)"
    )


def test_a_plan_for_the_long_run_says_how_often_it_holds(compared, history, tiny):
    (run,), (solution,), _ = compared(task(tiny, {"long_run": {"periods": 4}, "fleet_factor": 9}))
    share = solution.result.details["long_run"]["holds"]
    assert wording.percent(share) in run_tables.results(run, solution)["Holds"]
    assert weeks.with_shortages(history, run).holds == share


def test_the_current_containers_stand_beside_a_plan_under_the_same_noise(ran, history, demo):
    noisy = {"long_run": {"periods": 6, "part_noise": 0.3, "as_today": True}, "max_changes": 0}
    (run,) = ran(task(demo, noisy))
    planned = weeks.with_shortages(history, run)
    assert 0 < planned.today_holds == planned.holds < 1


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
