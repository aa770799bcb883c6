"""Branch and bound on the parts that the relaxation splits, with cuts at the root and dives.

Where many parts share a few limits, nearly all that the relaxation misses is due to a few large
parts, so a small tree closes the gap. A general solver spends longer than that at its root.
"""

import heapq
import math
from collections.abc import Callable
from itertools import count

import numpy as np

from lfp.assignment.dive import Split, dive
from lfp.assignment.dual import DualSimplex, Vertex
from lfp.assignment.mir import strengthened
from lfp.assignment.options import Options

_ROOT_STEPS = 2_000
_TRIALS = 4  # options never branched on, which are tried at a node
_DIVING = 1.0  # work, for each step of the tree's own


class Tree:
    """Of the plans on some `pairs`, each with its cheapest deliveries, where nothing is rented.

    `offer` takes a plan, and `best` gives the least cost so far. `cutoff` gives the bound at which
    a node is of no more interest.
    """

    def __init__(
        self,
        pairs: Options,
        best: Callable[[], float],
        cutoff: Callable[[], float],
        offer: Callable[[Options], None],
        should_stop: Callable[[], bool],
        rng: np.random.Generator,
    ) -> None:
        self.best, self.cutoff, self.offer = best, cutoff, offer
        self.should_stop, self.rng = should_stop, rng
        self.lp = lp = DualSimplex(pairs)
        # Pseudo-costs, by option: what barring it and taking it have added to the bound, for each
        # unit of its share that moved; and how often that was seen.
        self.gains, self.trials = np.zeros((2, len(lp.options))), np.zeros(len(lp.options))
        self._open: list[tuple[float, int, Vertex]] = []
        self._closed = math.inf  # the least bound of all that is no longer open
        self._order, self._diving = count(), 0
        origin = lp.origin()
        self.root = root = strengthened(
            lp, lp.climb(origin, origin.allowed, cutoff(), _ROOT_STEPS), cutoff()
        )
        self._keep(root, root.bound)
        lp.steps = 0

    @property
    def bound(self) -> float:
        return min(self._closed, self._open[0][0] if self._open else math.inf)

    @property
    def is_done(self) -> bool:
        return not self._open or self._open[0][0] >= self.cutoff()

    @property
    def work(self) -> int:
        """Since the root, in simplex steps."""
        return self.lp.steps + self._diving

    def grow(self) -> None:
        """At the node with the least bound: dive from it if that is due, or else split it."""
        bound, _, node = self._open[0]
        if not len((split := Split.at(self.lp, node)).option):
            heapq.heappop(self._open)
            self.offer(self.lp.pairs.take(self.lp.completed(split.choice)))
            self._closed = min(self._closed, bound)
        elif self._diving <= _DIVING * self.lp.steps:
            self._diving += dive(
                self.lp,
                node,
                self.best,
                self.offer,
                lambda: self.is_done or self.should_stop(),
                self.rng,
            )
        else:
            heapq.heappop(self._open)
            for child in self._children(node, split):
                self._keep(child, max(bound, child.bound))

    def _keep(self, node: Vertex, bound: float) -> None:
        if bound < self.cutoff() and node.share is not None:
            heapq.heappush(self._open, (bound, next(self._order), node))
        else:
            self._closed = min(self._closed, bound)

    def _children(self, parent: Vertex, split: Split) -> list[Vertex]:
        """Branch on the option whose two gains have the largest product."""
        cutoff, reduced = self.cutoff(), self.lp.reduced(parent)
        node, moved = parent.within(reduced, cutoff), np.array([split.share, 1 - split.share])
        self._closed = min(self._closed, node.bound + reduced[~node.allowed].min(initial=math.inf))

        def branch(n: int) -> list[Vertex]:
            option = split.option[n]
            both = [self.lp.branch(node, option, takes, cutoff) for takes in (False, True)]
            gains = [np.clip(child.bound, node.bound, cutoff) - node.bound for child in both]
            self.gains[:, option] += gains / moved[:, n]
            self.trials[option] += 1
            return both

        likely = np.argsort(-split.weight * np.sqrt(1 - split.share))[:_TRIALS].tolist()
        tried = {n: branch(n) for n in likely if not self.trials[split.option[n]]}
        expected = moved * self.gains[:, split.option] / self.trials[split.option].clip(min=1)
        best = int(expected.clip(min=1e-6 * (cutoff - node.bound)).prod(axis=0).argmax())
        return tried.get(best) or branch(best)
