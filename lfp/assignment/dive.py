"""Plans from a node of the tree: settle its weightiest parts, and let the small ones fill up."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

import numpy as np

from lfp.assignment.dual import DUST, DualSimplex, Vertex
from lfp.assignment.options import Options
from lfp.assignment.prices import least_reduced
from lfp.assignment.tabu import tabu_search
from lfp.decimals import Array

_OPTIONS = 800  # beyond one for each part
_DETOUR = 0.03  # of the gap: where one choice loses more, its opposite is tried too
_NOISE = 0.2  # on the order of the parts, as the sigma of a lognormal
_SIZE = 0.3  # the weight of a part's largest use, at a mean price, beside its costs
_EVERY = 10  # parts that are settled between two roundings
_TABU_OPTIONS, _TABU_MOVES = 500, 80


@dataclass(frozen=True, eq=False)
class Split:
    """The parts that a relaxation splits: for each, the `option` with the largest `share`, and the
    `weight` of its choice. `choice` has that option for the other parts too."""

    option: Array
    share: Array
    weight: Array
    choice: Array

    @classmethod
    def at(cls, lp: DualSimplex, top: Vertex) -> "Split":
        shares, cost, part = lp.shares(top), lp.options.cost, lp.runs.part[top.tied]
        choice = lp.runs.argmin(-shares)
        is_split = shares[choice] < 1 - 10 * DUST
        at_stake = np.bincount(part, np.abs(cost[top.tied] - cost[top.key[part]]), len(choice))
        worth = np.bincount(lp.options.model.owner, _limit_prices(lp, top))
        size = lp.runs.most(lp.options.peak) * worth.sum() / max(1, np.count_nonzero(worth))
        option = choice[is_split]
        return cls(option, shares[option], (at_stake + _SIZE * size)[is_split], choice)


def dive(
    whole: DualSimplex,
    start: Vertex,
    best: Callable[[], float],
    offer: Callable[[Options], None],
    should_stop: Callable[[], bool],
    rng: np.random.Generator,
) -> int:
    """Offers plans that may beat the cost of the `best`. Returns its work, in simplex steps."""
    reduced = whole.reduced(start)
    kept = least_reduced(whole.runs, reduced, _OPTIONS) & (reduced <= best() - start.bound)
    lp, node = whole.narrowed(start, kept)
    roundings = 0
    for depth in count(1):
        if node.share is None or node.bound >= best() or should_stop():
            break
        split, reduced = Split.at(lp, node), lp.reduced(node)
        if not len(split.option):
            offer(lp.pairs.take(lp.completed(split.choice)))
            break
        if depth % _EVERY == 0:
            roundings += 1
            if plan := _rounded(lp, node, split.choice, reduced, should_stop, rng):
                offer(plan)
        order = split.weight * split.share * rng.lognormal(0, _NOISE, len(split.share))
        node, option = node.within(reduced, best()), split.option[order.argmax()]
        child = lp.branch(node, option, True, best())
        if child.bound > node.bound + _DETOUR * (best() - node.bound):
            other = lp.branch(node, option, False, min(best(), child.bound))
            child = min(child, other, key=lambda one: one.bound)
        node = child
    return 10 + lp.steps + roundings * _TABU_MOVES // 2


def _limit_prices(lp: DualSimplex, vertex: Vertex) -> Array:
    return np.bincount(vertex.rows, vertex.prices, lp.limits)[: lp.limits]


def _rounded(
    lp: DualSimplex,
    node: Vertex,
    choice: Array,
    reduced: Array,
    should_stop: Callable[[], bool],
    rng: np.random.Generator,
) -> Options | None:
    """A short tabu search from this choice, at the node's prices. It undoes what the dive has
    settled only if it finds no plan otherwise."""
    allowed, no_rent = np.zeros(len(lp.pairs), bool), np.zeros(len(lp.pairs.model.rent))
    promising = least_reduced(lp.runs, reduced, _TABU_OPTIONS)
    prices, start = _limit_prices(lp, node), lp.completed(choice)
    for options in (promising & node.allowed, promising | ~node.allowed):
        allowed[lp.free] = options
        found = tabu_search(
            lp.pairs, prices, no_rent, allowed, start, _TABU_MOVES, rng, should_stop, firm=True
        )
        if found is not None:
            return lp.pairs.take(found)
    return None
