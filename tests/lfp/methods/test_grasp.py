"""GRASP and its elite set."""

import numpy as np

import lfp
from lfp.assignment.options import Options
from lfp.assignment.presolve import presolve
from lfp.methods.elite import Elite, Member
from lfp.methods.moves import improve
from lfp.plan import Plan
from tests.support import task


def test_the_same_seed_gives_the_same_grasp_plan(line):
    first, again, other = (lfp.solve(line, method="grasp", iterations=3, seed=s) for s in (1, 1, 2))
    assert first.plan == again.plan != other.plan


def test_a_swap_gets_past_a_full_fleet(tiny):
    search = task(tiny).begin()
    pool = Options.cheapest(presolve(search.reduction, beaten=False))
    start = search.problem.pairs.chosen(np.array([0, 0, 1]))
    assert pool.kind[improve(pool, start, lambda: False)].tolist() == [1, 0, 0]


def member(cost, *changed):
    return Member(cost, Plan(np.isin(np.arange(20), changed).astype(int), np.zeros((20, 1))))


def test_elite_rules():
    elite = Elite(size=3)
    assert elite.consider(member(10))
    assert not elite.consider(member(11, 0)), "one part in twenty is too alike"
    assert elite.consider(member(11, 0, 1)), "a tenth differs"
    assert elite.consider(member(9, 5)), "the best enters, however alike"
    assert not elite.consider(member(12, 7, 8, 9)), "the set is full, and it beats no member"
    assert elite.consider(member(10.5, 7, 8, 9))
    assert [one.cost for one in elite.members] == [9, 10, 10.5], "the worst left"
    costs = {k: [(a.cost, b.cost) for a, b in elite.pairs(k)] for k in ("best", "distant", "all")}
    assert costs == {
        "best": [(9, 10)],
        "distant": [(9, 10.5)],
        "all": [(9, 10), (9, 10.5), (10, 10.5)],
    }


def test_one_elite_plan_pairs_with_itself():
    only = member(1)
    assert Elite(members=[only]).pairs("distant") == [(only, only)]
