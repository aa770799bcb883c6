"""How an analysis shares out its time. The clock is the test's own."""

from dataclasses import replace

import pytest

import lfp
from lfp.analysis import effort
from lfp.analysis.effort import Watch
from lfp.solve import Task
from workbench.findings import limit_costs


class Slow:
    """The solves that `needs` picks use up their time and stay unproven, if it is too little."""

    def __init__(self, monkeypatch, needs, spoil=lambda task, result: result):
        self.now, finish = 0.0, Task.finish
        monkeypatch.setattr(effort, "monotonic", lambda: self.now)

        def slowly(task, search):
            result, limit = finish(task, search), task.settings.time_limit
            self.now += (seconds := min(needs(task), limit))
            if needs(task) > limit:
                return replace(spoil(task, result), status="feasible", bound=0, seconds=seconds)
            return result

        monkeypatch.setattr(Task, "finish", slowly)


@pytest.fixture
def priced(tiny):
    kinds = [k.replace(price=p) for k, p in zip(tiny.containers, (100, 300), strict=True)]
    return tiny.replace(containers=kinds, periods_per_year=200)


@pytest.mark.parametrize(
    "decide",
    [
        lambda plant, **more: lfp.buy(plant, life=5, **more),
        lambda plant, **more: lfp.first_changes(plant, count=1, **more),
        lfp.limit_costs,
        lambda plant, **more: lfp.min_fleet(plant, **more),
    ],
)
def test_an_answer_is_left_unproven_only_when_its_time_has_run_out(decide, priced, monkeypatch):
    first = []

    def needs(task):
        if task.settings.gap == 1:  # any plan will do
            return 0
        first.append((task.scenario, bool(task.purchase)))
        return 10**6 * (first[-1] == first[0])

    clock = Slow(monkeypatch, needs)
    assert decide(priced, time_limit=1000)
    assert clock.now == pytest.approx(1000)


def test_the_time_that_a_purchase_leaves_goes_to_the_plan_without_one(priced, monkeypatch):
    Slow(monkeypatch, lambda task: 500 * (not task.purchase and not task.scenario.overrides()))
    assert lfp.buy(priced, life=5, time_limit=1000).proven


def test_short_of_time_no_absurd_purchase_is_offered(priced, monkeypatch):
    def absurd(task, result):
        return replace(result, details={"bought": {"Pallet": 786}})

    def needs(task):
        return 10**6 * bool(task.purchase and list(task.purchase.offers) == [False, True])

    Slow(monkeypatch, needs, absurd)
    ways = lfp.ways_out(priced, {"fleet": {"Box": 1}}, time_limit=1000).ways
    assert {"Box": 1} in [way.add for way in ways]
    assert max(sum(way.add.values()) for way in ways) == 1


class Recording(Watch):
    def __setattr__(self, name, value):
        if name == "found" and value:
            vars(self).setdefault("seen", []).append(value)
        super().__setattr__(name, value)


def test_each_way_and_each_point_is_reported_as_it_is_found(priced):
    found = lfp.ways_out(priced, {"fleet": {"Box": 1}}, watch=(watch := Recording()))
    assert {len(one.ways) for one in watch.seen} == set(range(1, len(found.ways) + 1))
    for curve in (lambda **more: lfp.budget_curve(life=5, **more), lfp.change_curve):
        points = curve(instance=priced, watch=(watch := Recording()))
        assert {len(points) - 1, len(points)} <= {len(one) for one in watch.seen}


def test_with_no_time_to_shrink_it_the_smallest_fleet_is_no_larger_than_todays(demo, monkeypatch):
    finish = Task.finish
    monkeypatch.setattr(Task, "finish", lambda t, s: s.result() if t.purchase else finish(t, s))
    fleet = lfp.min_fleet(demo, time_limit=900, watch=Watch(gap=0.1)).fleet
    assert sum(fleet.values()) <= sum(kind.fleet for kind in demo.containers)


def test_a_saving_within_the_gap_is_left_out_and_that_is_said(tiny, monkeypatch):
    """Solves that may be 30 % off cannot tell what a limit costs, if it is less."""
    exact = lfp.limit_costs(tiny)
    assert exact.resolution == 0 < exact.limits[0].cost < 0.3 * exact.result.cost
    assert lfp.limit_costs(tiny, base=exact.result, watch=Watch(1e-6)).limits == exact.limits

    finish = Task.finish
    monkeypatch.setattr(Task, "finish", lambda *args: replace(finish(*args), status="feasible"))
    rough = lfp.limit_costs(tiny, watch=Watch(0.3))
    assert (rough.limits, rough.proven) == ((), False)
    assert rough.resolution == pytest.approx(0.3 * rough.result.cost)
    said = limit_costs.costs(tiny, lfp.Scenario(), rough)
    assert "cannot be told from none" in said.details[0]
