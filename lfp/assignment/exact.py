"""The tuned path: prices, a repaired rounding, then exact cores that widen into a proof."""

import math

import numpy as np

from lfp import solvers
from lfp.assignment.components import solve_apart
from lfp.assignment.core import Core
from lfp.assignment.model import Model
from lfp.assignment.options import Options
from lfp.assignment.prices import Prices, doubtful
from lfp.assignment.relaxation import Relaxation, relax
from lfp.assignment.tabu import tabu_search
from lfp.decimals import Array
from lfp.search import Search
from lfp.solvers.base import Request

_TABU_OPTIONS = 300
_TABU_MOVES = 300
_FIRST_CORE = 60
_TIE_BREAK_COLUMNS = 100  # in a larger core, nudges would hide the costs' step from the solver


class Exact:
    """Solves a presolved problem, offering its search each plan and bound on the way."""

    def __init__(self, search: Search, model: Model) -> None:
        self.search, self.model = search, model
        self.best: Options | None = None
        self.value, self.bound = math.inf, -math.inf  # with the nudges, as the model has them
        self._nudged = float(model.runs.most(model.nudge).sum())
        self._rng = np.random.default_rng(search.settings.seed)
        self._is_settled = False

    def run(self) -> None:
        model, cheapest = self.model, Options.cheapest(self.model)
        self._prove(model.runs.least(model.cost).sum())
        self._offer(cheapest.take(model.runs.argmin(model.cost)))
        if not self._over():
            self._start_from_what_is_known()
        if self._over():
            return
        relaxation = relax(cheapest, self.search)
        prices = relaxation.prices
        self._prove(math.inf if relaxation.has_no_plan else prices.bound)
        self._offer(relaxation.pool.take(relaxation.choice))
        breadth = max(_TABU_OPTIONS, 6 * np.count_nonzero(_worth(prices)))
        for options in (breadth, 10 * breadth):
            if self._tabu(relaxation, options, 3 * breadth, repair=True):
                break
        self._tabu(relaxation, breadth, max(_TABU_MOVES, min(model.parts, 3000)))
        size = _FIRST_CORE
        while not self._over():
            hopeful = self._hopeful(prices)
            if hopeful.sum() - model.parts <= 2 * size:
                self._solve(prices, hopeful, self.search.left, prove_only=self.best is not None)
                return
            pairs = hopeful & doubtful(prices.best, prices.reduced, size)
            if not self._solve(prices, pairs, self.search.left / 3) and self.best is not None:
                self._polish(relaxation, size)
            size *= 2

    def _start_from_what_is_known(self) -> None:
        """The last answer, and today's containers."""
        search, model = self.search, self.model
        if search.best:
            self._offer(Options.from_plan(model, search.best.plan))
        reduction = model.reduction
        near = search.near
        for choice in (near, *([] if near is search.problem.current else [search.problem.current])):
            pairs = reduction.pairs.chosen(choice)
            if (pairs >= 0).all() and reduction.usable[pairs].all():
                self._offer(Options.from_plan(model, reduction.latest_plan(choice)))

    def _over(self) -> bool:
        is_proven = self.best is not None and self.bound >= self.value * (1 - 1e-12)
        return is_proven or self._is_settled or self.search.over()

    def _offer(self, plan: Options | None) -> None:
        """Only what the checker accepts may steer the search."""
        if plan is None or (value := plan.value()) >= self.value:
            return
        if self.search.offer(plan.plan()).ok:
            self.best, self.value = plan, value

    def _prove(self, bound: float, nudged: bool = True) -> None:
        if nudged:
            self.bound = max(self.bound, bound)
            bound -= self._nudged
        if (step := self.model.step) and math.isfinite(bound):
            bound = step * math.ceil(bound / step - 1e-6 - 1e-10 * abs(bound / step))
            self._is_settled |= bound >= self.search.cost - step / 2 and not self._breaks_ties
        self.bound = max(self.bound, bound)
        self.search.prove(bound)

    @property
    def _breaks_ties(self) -> bool:
        return len(self.model.pairs) - self.model.parts <= _TIE_BREAK_COLUMNS

    def _tabu(self, relaxation: Relaxation, options: int, moves: int, repair: bool = False) -> bool:
        """Repair the rounded relaxation, or improve the best plan. Returns whether it found one."""
        if self._over():
            return False
        pool, start = relaxation.pool, relaxation.choice
        if not repair and self.best is not None:
            pool, start = pool.joined(self.best)
        within_gap = self.bound / max(1 - self.search.settings.gap, 1e-9)
        found = tabu_search(
            pool,
            relaxation.prices.rows,
            relaxation.whole_extra,
            doubtful(pool, relaxation.prices.reduced_of(pool), options),
            start,
            moves,
            self._rng,
            self.search.over,
            good_enough=math.inf if repair else within_gap,
        )
        self._offer(None if found is None else pool.take(found))
        return found is not None

    def _gap(self, prices: Prices) -> float:
        """How far above the prices' bound a better plan can be."""
        step = 0 if self._breaks_ties else max(0.0, self.model.step - self._nudged)
        return self.value - step - prices.bound + 1e-9 * abs(prices.bound) + 1e-9

    def _hopeful(self, prices: Prices) -> Array:
        """Reduced-cost fixing: a pair that costs more than the gap is in no better plan."""
        return prices.reduced <= max(0.0, self._gap(prices))

    def _solve(
        self, prices: Prices, pairs: Array, seconds: float, prove_only: bool = False
    ) -> bool:
        """Solve the core of these pairs and the best plan's. Returns whether it finished."""
        pairs[self.model.runs.argmin(prices.priced) if self.best is None else self.best.pair] = True
        slack = prices.reduced[~pairs].min(initial=math.inf)
        if self.model.high is not None:
            slack = min(slack, max(0.0, self._gap(prices)))
        nudged = self._breaks_ties or not self.model.step
        core = Core(prices, pairs, slack, self.best, nudged)

        def prove(bound: float) -> None:
            outside = prices.bound + slack - self._nudged * (not nudged)
            self._prove(min(bound, outside), nudged)

        outcome = solve_apart(
            solvers.backend(self.search.settings),
            core.program,
            Request(
                seconds=seconds,
                on_solution=lambda values: self._offer(core.solution(values)),
                on_bound=prove,
                should_stop=self._over,
                start=None if self.best is None else core.values(self.best),
                prove_only=prove_only,
            ),
        )
        prove(outcome.bound)
        return outcome.finished

    def _polish(self, relaxation: Relaxation, size: int) -> None:
        """No proof is in reach: spend the rest on random cores, sized to what gets solved."""
        prices, share = relaxation.prices, 0.2
        while not self._over():
            self._tabu(relaxation, _TABU_OPTIONS, _TABU_MOVES)
            drawn = (self._rng.random(self.model.parts) < share)[self.model.runs.part]
            pairs = self._hopeful(prices) & doubtful(prices.best, prices.reduced, 3 * size) & drawn
            finished = self._solve(prices, pairs, min(self.search.left, 0.5))
            share = min(1.0, share * (1.15 if finished else 0.8))


def _worth(prices: Prices) -> Array:
    """By owner, without the traces that a barrier leaves."""
    worth = np.bincount(prices.best.model.owner, prices.rows)
    return worth * (worth > 1e-3 * worth.max())
