"""The local branching loop, and what it holds fixed."""

import math

import numpy as np
import pytest

import lfp
from lfp.analysis.batches.study import Trial, runs_table, summary_table
from lfp.methods.branching import Centre, Fixing, LocalBranching
from lfp.methods.branching_methods import random_share, release_order
from lfp.models.compiled import Compiled
from lfp.pairs import ByPart
from lfp.settings import Settings
from lfp.solvers.base import Outcome
from tests.support import task


def test_a_smaller_fixed_share_lies_within_a_larger():
    positive = np.arange(60).reshape(20, 3) % 3 == 0
    small, middle, large = (random_share(positive, share, seed=7) for share in (0.4, 0.6, 0.8))
    assert [one.sum() for one in (small, middle, large)] == [8, 12, 16]
    assert (small <= middle).all() and (middle <= large).all() and (large <= positive).all()


def test_the_most_fractional_parts_are_released_first():
    x = np.array([[1, 0], [0.5, 0.5], [0.9, 0.1], [0.3, 0.7], [0, 1]])
    parts = np.repeat(np.arange(5), 2)
    batches = release_order(ByPart(parts), x.ravel(), 0.4)
    assert [parts[batch].tolist() for batch in batches] == [[1, 1, 3, 3], [0, 0, 2, 2], [4, 4]]


@pytest.fixture
def loop(request):
    """Local branching on the real solver, from the dearest plan of a plant with no fleet limit."""
    settings = {"method": "lb", "model": "assignment", "radius": 4, "node_time": 60}
    search = task(lfp.generate(30, 3, 3), {"enforce_fleet": False}, **settings).begin()
    plan = search.reduction.plan(search.reduction.cost.argmax(axis=1))
    model, fixing = Compiled("assignment", search), Fixing(np.zeros(90, bool), plan.choice)
    return LocalBranching(model, Centre(plan, search.offer(plan).cost), fixing, math.inf)


def at_the_optimum(loop):
    plan = loop.search.reduction.plan(loop.search.reduction.cost.argmin(axis=1))
    loop.centre = Centre(plan, loop.search.offer(plan).cost)


def run_out_of_time(loop, monkeypatch):
    """The solver does its work, but reports that it did not finish."""
    solve = loop.model.solve
    monkeypatch.setattr(loop.model, "solve", lambda *a, **k: Outcome(False, solve(*a, **k).bound))


def step(loop):
    """The event of one step, how far it moved the centre, and whether that is now cut off."""
    before = loop.centre
    loop.step()
    event = next(point.event for point in reversed(loop.search.trace) if point.event)
    moved = int((loop.centre.plan.choice != before.plan.choice).sum())
    loop.model.fix(np.ones(90, bool), before.plan.choice)
    cut_off = loop.model.solver.relax(60, lambda: False).objective == math.inf
    loop.model.fix(loop.fixing.pairs, loop.fixing.choice)
    return event["outcome"], event["diversification"], moved, cut_off, loop.radius


def test_a_proven_better_plan_reverses_the_row_and_recentres(loop):
    loop.radius = 6
    assert step(loop) == ("better, proven", None, 6, True, 4)
    assert loop.search.bound is None, "a neighbourhood's bound is no bound on the problem"


def test_a_better_plan_out_of_time_drops_the_row(loop, monkeypatch):
    run_out_of_time(loop, monkeypatch)
    assert step(loop) == ("better, out of time", None, 4, False, 4)


def test_nothing_better_reverses_the_row_and_widens(loop):
    at_the_optimum(loop)
    assert step(loop) == ("nothing better, proven", "soft", 0, True, 6)


def test_out_of_time_drops_the_row_and_halves(loop, monkeypatch):
    at_the_optimum(loop)
    run_out_of_time(loop, monkeypatch)
    assert step(loop) == ("nothing better, out of time", None, 0, False, 2)


def test_a_second_failure_recentres_on_a_worse_plan(loop):
    at_the_optimum(loop)
    step(loop)
    _, diversification, moved, _, radius = step(loop)
    assert (diversification, radius) == ("strong", 4) and 6 < moved <= 8
    assert loop.centre.cost > loop.search.cost


def test_after_the_last_diversification_the_rest_proves_the_optimum(loop):
    loop.settings = loop.settings.replace(diversifications=1)
    loop.run()
    events = [point.event for point in loop.search.trace if point.event]
    assert [event["diversification"] for event in events].count("strong") == 1
    assert events[-1]["outcome"] == "rest searched"
    assert loop.search.result().status == "optimal"


def test_a_failure_at_an_enlarged_radius_frees_the_next_parts(loop):
    loop.fixing.pairs[:], loop.fixing.batches = True, [np.arange(9, 15), np.arange(15, 18)]
    loop.model.fix(loop.fixing.pairs, loop.fixing.choice)
    assert [step(loop)[1:3] for _ in range(3)] == [("soft", 0), ("release", 0), (None, 2)]
    assert np.flatnonzero(~loop.fixing.pairs.reshape(30, 3).any(axis=1)).tolist() == [3, 4]


def test_a_search_under_fixing_proves_nothing(loop):
    loop.fixing.pairs[:75] = True
    loop.run()
    assert (loop.search.result().status, loop.search.bound) == ("feasible", None)


def test_node_times_scale_and_the_published_ones_are_a_preset():
    assert Settings(method="lb", time_limit=48).node_seconds == 2
    published = Settings(method="lb-fix", **Settings.published("lb-fix"))
    assert (published.time_limit, published.node_seconds, published.model) == (400, 60, "mod3")


@pytest.mark.slow
@pytest.mark.parametrize("method", ["lb", "lb-fix"])
def test_with_no_first_plan_from_the_solver_it_starts_from_one_of_ours_and_says_so(line, method):
    result = lfp.solve(line, method=method, solver="glpk", time_limit=6)
    assert result.plan and "first plan of auto" in result.details["start"]
    runs = runs_table([Trial("line", method, "run")], {0: result})
    assert summary_table(runs)["Starts from auto"].tolist() == [1]


def test_a_first_plan_from_the_solver_is_kept(tiny):
    assert "start" not in lfp.solve(tiny, method="lb", solver="glpk").details
