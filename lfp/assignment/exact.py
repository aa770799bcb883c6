"""The tuned path: prices, a repaired rounding, then exact cores that widen into a proof."""

import math

import numpy as np

from lfp import solvers
from lfp.assignment.model import Assignment, Core
from lfp.assignment.prices import Prices, doubtful, relax
from lfp.assignment.tabu import tabu_search
from lfp.decimals import Array
from lfp.search import Search
from lfp.solvers.base import Request

_TABU_PAIRS = 300
_TABU_MOVES = 300
_FIRST_CORE = 60


class Exact:
    """Solves the assignment problem of a search, offering it each plan and bound on the way."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.whole = Assignment.of(search.problem, search.reduction.cost + search.nudge)
        self.choice: Array | None = None
        self.value, self.bound = math.inf, -math.inf
        self._nudged = search.nudge.max(axis=1).sum()
        self._rng = np.random.default_rng(search.settings.seed)

    def run(self) -> None:
        self._prove(self.whole.cost.min(axis=1).sum())
        self._offer(self.whole.cost.argmin(axis=1))
        if self.search.best:
            self._offer(self.search.best.plan.choice)
        if self._over():
            return
        prices = relax(self.whole, self.search)
        self._prove(prices.bound)
        for pairs in (_TABU_PAIRS, 10 * _TABU_PAIRS):
            if self._tabu(prices, pairs, 3 * _TABU_MOVES, repair=True):
                break
        self._tabu(prices, _TABU_PAIRS, max(_TABU_MOVES, min(len(self.whole.cost), 3000)))
        size = _FIRST_CORE
        while not self._over():
            hopeful = self._hopeful(prices)
            if hopeful.sum() - len(hopeful) <= 2 * size:
                self._solve(prices, hopeful, self.search.left, prove_only=self.choice is not None)
                return
            finished = self._solve(prices, hopeful & doubtful(prices, size), self.search.left / 3)
            if not finished and self.choice is not None:
                self._polish(prices, size)
            size *= 2

    def _over(self) -> bool:
        settled = self.choice is not None and self.bound >= self.value * (1 - 1e-12)
        return settled or self.search.over()

    def _offer(self, choice: Array | None) -> None:
        if choice is not None and (value := self.whole.value(choice)) < self.value:
            self.choice, self.value = choice, value
            self.search.offer(self.search.reduction.plan(choice))

    def _prove(self, bound: float) -> None:
        if self.whole.step and math.isfinite(bound):
            bound = math.ceil(bound - 1e-6 - 1e-10 * abs(bound))
        self.bound = max(self.bound, bound)
        self.search.prove(self.bound - self._nudged)

    def _tabu(self, prices: Prices, pairs: int, moves: int, repair: bool = False) -> bool:
        """Repair the rounded relaxation, or improve the best plan. Returns whether it found one."""
        if self._over():
            return False
        within_gap = self.bound / max(1 - self.search.settings.gap, 1e-9)
        found = tabu_search(
            self.whole,
            prices,
            doubtful(prices, pairs),
            start=prices.choice if repair or self.choice is None else self.choice,
            moves=moves,
            rng=self._rng,
            should_stop=self.search.over,
            good_enough=math.inf if repair else within_gap,
        )
        self._offer(found)
        return found is not None

    def _hopeful(self, prices: Prices) -> Array:
        """Reduced-cost fixing: a pair that costs more than the gap is in no better plan."""
        gap = self.value - self.whole.step - prices.bound
        return self.whole.usable & (prices.reduced <= gap + 1e-9 * abs(prices.bound) + 1e-9)

    def _solve(
        self, prices: Prices, pairs: Array, seconds: float, prove_only: bool = False
    ) -> bool:
        """Solve the core of these pairs and the best plan's. Returns whether it finished."""
        pairs[self.whole.parts, prices.choice if self.choice is None else self.choice] = True
        outside = prices.bound + prices.reduced[~pairs].min(initial=math.inf)
        core = Core(self.whole, pairs)
        outcome = solvers.backend(self.search.settings)(core.program).solve(
            Request(
                seconds=seconds,
                on_solution=lambda values: self._offer(core.choice(values)),
                on_bound=lambda bound: self._prove(min(bound, outside)),
                should_stop=self._over,
                start=None if self.choice is None else core.values(self.choice),
                prove_only=prove_only,
            )
        )
        self._prove(min(outcome.bound, outside))
        return outcome.finished

    def _polish(self, prices: Prices, size: int) -> None:
        """No proof is in reach: spend the rest on random cores, sized to what gets solved."""
        share = 0.2
        while not self._over():
            self._tabu(prices, _TABU_PAIRS, _TABU_MOVES)
            drawn = self._rng.random((len(self.whole.cost), 1)) < share
            pairs = self._hopeful(prices) & doubtful(prices, 3 * size) & drawn
            finished = self._solve(prices, pairs, min(self.search.left, 0.5))
            share = min(1.0, share * (1.15 if finished else 0.8))
