"""`lb`, `lb-fix` and `lb-grasp`: where local branching starts, and what it holds fixed."""

import math

import numpy as np

from lfp.decimals import Array
from lfp.methods.branching import Centre, Fixing, LocalBranching, first_plan
from lfp.methods.elite import Member
from lfp.methods.grasp import grasp
from lfp.models.compiled import Compiled, pick
from lfp.pairs import ByPart
from lfp.search import Search

_GRASP_SHARE = 1 / 3  # of the time limit, at most


def lb(search: Search) -> None:
    model = Compiled(str(search.settings.model), search)
    if (start := first_plan(model)) and not search.result().proven:
        nothing = Fixing(np.zeros(model.x.shape, dtype=bool), start.plan.choice)
        LocalBranching(model, start, nothing, search.left).run()


def lb_fix(search: Search) -> None:
    settings = search.settings
    elite = grasp(search, _GRASP_SHARE).members if settings.start == "grasp" else []
    model = Compiled(str(settings.model), search)
    x = _relaxed_x(model)
    start = _centre(search, elite[0]) if elite else first_plan(model)
    if start and x is not None and not search.result().proven:
        pairs = random_share(x > 1e-6, settings.fix_share, settings.seed)
        LocalBranching(model, start, Fixing(pairs, start.plan.choice), search.left).run()


def lb_grasp(search: Search) -> None:
    settings = search.settings
    elite = grasp(search, _GRASP_SHARE)
    model = Compiled(str(settings.model), search)
    x = _relaxed_x(model)
    if not elite.members and (start := first_plan(model)):
        elite.consider(Member(start.cost, start.plan))
    pairs = elite.pairs(settings.pairs)
    for n, (better, other) in enumerate(pairs):
        if x is None or search.result().proven:
            return
        agree = model.chosen(better.choice) == model.chosen(other.choice)
        existing = np.where(model.x >= 0, x, np.inf)
        batches = release_order(search.problem.pairs, existing, settings.release_share)
        seconds = settings.pair_time or search.left / (len(pairs) - n)
        fixing = Fixing(agree, better.choice, batches)
        LocalBranching(model, _centre(search, better), fixing, seconds).run()


def random_share(pairs: Array, share: float, seed: int) -> Array:
    """A random share of a mask. For one seed, a smaller share lies within a larger one."""
    shuffled = np.random.default_rng(seed).permutation(np.flatnonzero(pairs))
    chosen = np.zeros_like(pairs)
    chosen.flat[shuffled[: round(share * len(shuffled))]] = True
    return chosen


def release_order(runs: ByPart, x: Array, share: float) -> list[Array]:
    """Whole parts' pairs in batches, from the part that the relaxation is least sure of."""
    order = np.argsort(runs.least(np.abs(x - 0.5)).round(9), kind="stable")
    size = math.ceil(round(share * len(order), 9)) or 1
    batch = (np.argsort(order) // size)[runs.part]
    return [np.flatnonzero(batch == n) for n in range(batch.max() + 1)]


def _relaxed_x(model: Compiled) -> Array | None:
    relaxed = model.relax()
    return pick(relaxed.values, model.x) if math.isfinite(relaxed.objective) else None


def _centre(search: Search, member: Member) -> Centre:
    return Centre(member.plan, search.offer(member.plan).cost)
