"""The dual simplex method, its cuts and its tree, against a solver and against brute force."""

import math
from itertools import product

import numpy as np
import pytest

import lfp
from benchmarks import raw_lists, rivals
from benchmarks.plants import REFERENCE
from lfp.assignment.dive import Split
from lfp.assignment.dual import DualSimplex
from lfp.assignment.exact import Exact
from lfp.assignment.mir import strengthened
from lfp.assignment.options import Options
from lfp.assignment.presolve import presolve
from lfp.assignment.tree import Tree
from tests.support import task


def lumpy(seed, parts):
    """Whole containers on a few days, with parts that are alike, and fleets that may be short."""
    rng, periods, kinds = np.random.default_rng(seed), 5, ["A", "B", "C"]
    items = []
    for i in range(parts):
        sizes = zip(kinds, [1, *rng.choice([0.45, 0.73, 1.5, 2], 2).tolist()], strict=True)
        item = {
            "holding_cost": int(rng.integers(1, 9)),
            "demand": (rng.integers(0, rng.choice([3, 12]), periods)).tolist(),
            "packaging": {kind: {"capacity": q, "lead_time": 2} for kind, q in sizes},
        }
        items.append((items[-1] if i % 4 == 3 else item) | {"id": f"P{i}"})
    fleets = (parts * rng.uniform(1.2, 3.5, 3)).astype(int).tolist()
    return lfp.Instance.from_dict(
        {
            "periods": [f"D{t}" for t in range(periods)],
            "fleet_count": "all",
            "containers": [
                {"id": kind, "fleet": n, "trip_cost": 12}
                for kind, n in zip(kinds, fleets, strict=True)
            ],
            "items": items,
        }
    )


def with_a_choice(seeds, parts):
    for seed in seeds:
        model = presolve(task(lumpy(seed, parts), {}).begin().reduction, beaten=False)
        if model and model.families and len(model.pairs) > model.parts:
            yield Options.cheapest(model)


def relaxed_by_highs(pairs, allowed):
    """Infinite if it has no solution."""
    (block,), room = pairs.blocks, pairs.model.room
    columns = pairs.runs.part, block.group, pairs.cost, block.use
    plain = rivals.Plain(*(column[allowed] for column in columns), room[block.rows])
    reached = rivals.highs(plain, 0, 60, relax=True)
    return reached.cost if reached.done else math.inf


def test_each_climb_reaches_the_relaxation_or_shows_that_there_is_none():
    rng, seen = np.random.default_rng(1), set()
    for pairs in with_a_choice(range(60), 16):
        lp, ceiling = DualSimplex(pairs), pairs.runs.most(pairs.cost).sum() + 1
        node = lp.climb(origin := lp.origin(), origin.allowed, ceiling)
        while True:
            allowed = np.ones(len(pairs), bool)
            allowed[lp.free] = node.allowed
            truth = relaxed_by_highs(pairs, allowed)
            seen.add(math.isinf(truth))
            assert min(node.bound, ceiling) == pytest.approx(min(truth, ceiling), rel=1e-7)
            if math.isinf(truth) or not len(split := Split.at(lp, node).option):
                break
            node = lp.branch(node, rng.choice(split), rng.random() < 0.5, ceiling)
    assert seen == {True, False}


def test_cuts_lift_the_bound_and_keep_every_plan():
    lifted = 0
    for pairs in with_a_choice(range(40), 7):
        lp, ceiling = DualSimplex(pairs), pairs.runs.most(pairs.cost).sum() + 1
        plain = lp.climb(origin := lp.origin(), origin.allowed, ceiling)
        lifted += strengthened(lp, plain, ceiling).bound > plain.bound + 0.01
        choices = np.array(list(product(*map(lp.runs.of, range(len(lp.runs.first))))))
        fits = (np.array([lp.load(c, np.ones(len(c))) for c in choices]) <= lp.room).T
        assert fits[lp.limits :, fits[: lp.limits].all(axis=0)].all()
    assert lifted >= 5


@pytest.mark.parametrize("gap", [1e-6, 0.02])
def test_the_tree_alone_finds_the_optimum_and_never_passes_it(gap):
    branched = 0
    for pairs in with_a_choice(range(24), 14):
        truth = lfp.solve(pairs.model.reduction.problem.instance, model="assignment").cost
        costs = [pairs.runs.most(pairs.cost).sum() + 1]
        tree = Tree(
            pairs,
            best=lambda costs=costs: min(costs),
            cutoff=lambda costs=costs: min(costs) * (1 - gap),
            offer=lambda plan, costs=costs: costs.append(plan.value()),
            should_stop=lambda: False,
            rng=np.random.default_rng(0),
        )
        while not tree.is_done:
            assert tree.bound <= (truth or math.inf) * (1 + 1e-9)
            tree.grow()
        branched += tree.trials.any()
        if truth is None:
            assert min(costs) == costs[0]
        else:
            assert min(costs) * (1 - gap) <= tree.bound <= truth * (1 + 1e-9)
    assert branched >= 2


@pytest.mark.skipif(not REFERENCE.is_dir(), reason="../shared/reference is absent")
def test_a_raw_list_reaches_a_tenth_of_a_percent_with_no_solver_tree(monkeypatch):
    plant = raw_lists.raw("C_CA", raw_lists.SetUp(days=20))
    truth = rivals.highs(raw_lists.plain(plant), 0, 120).cost
    monkeypatch.setattr(Exact, "_solve_cores", lambda self: None)
    result = lfp.solve(plant, gap=0.001)
    assert result.gap <= 0.001 and result.bound <= truth <= result.cost * (1 + 1e-9)
