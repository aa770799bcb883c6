"""The tuned path: prices, a repaired rounding, a small tree, then cores that grow to a proof."""

import math

import numpy as np

from lfp import solvers
from lfp.assignment.components import solve_apart
from lfp.assignment.core import Core
from lfp.assignment.model import Model
from lfp.assignment.options import Options
from lfp.assignment.prices import Prices, least_reduced
from lfp.assignment.relaxation import relax
from lfp.assignment.rounding import Rounding
from lfp.assignment.subproblems import Subproblems, dividing_family
from lfp.assignment.tree import Tree
from lfp.decimals import Array
from lfp.search import Search
from lfp.solvers.base import Request

_TREE_ROWS, _TREE_TERMS = 80, 400_000  # the most rows with a price, and their coefficients
_LARGER_TREE = 3  # times those coefficients: such a tree waits for one small core
_TREE_TIME = 0.1, 0.5  # of the time left: on the way to a proof, and to a gap
_FIRST_REVIEW = 500  # simplex steps
_PROGRESS = 0.9  # of the gap: the most that a doubling of the tree's work may leave
_USUAL_GAP = 0.001  # on the way to a proof, progress is first measured towards this
_FIRST_CORE = 60  # pairs, beyond one for each part
_LAST_SCATTERED_CORE = 240
_WHOLE = 1_000_000  # coefficients: a larger model would not leave its root node
_TIE_BREAK_COLUMNS = 100  # in a larger core, nudges would hide the costs' step from the solver


class Exact:
    """Solves a presolved problem, offering its search each plan and bound on the way."""

    prices: Prices
    rounding: Rounding

    def __init__(self, search: Search, model: Model, local_search: bool = True) -> None:
        """A caller with a `local_search` of its own can do without this one, once it has a plan."""
        self.search, self.model, self._local_search = search, model, local_search
        self.best: Options | None = None
        self.value, self.bound = math.inf, -math.inf  # with the nudges, as the model has them
        self._nudged = float(model.runs.most(model.nudge).sum())
        self._is_settled = False
        self._tree_stalled = False  # short of a gap that was asked for
        # A plan costs at least `_floor`, plus any of its pairs' reduced cost, less the part of
        # `_floor` that was gained by solving that pair's group, such as its station.
        self._floor, self._group_gain = -math.inf, np.zeros(len(model.pairs))

    def run(self) -> None:
        model, cheapest = self.model, Options.cheapest(self.model)
        self._prove(model.runs.least(model.cost).sum())
        self._offer(cheapest.take(model.runs.argmin(model.cost)))
        if not self._over():
            self._start_from_what_is_known()
        if self._over():
            return
        relaxation = relax(cheapest, self.search)
        self.prices, self._floor = relaxation.prices, relaxation.prices.bound
        self.rounding = Rounding(relaxation, self.search.settings.seed, self._over)
        self._prove(math.inf if relaxation.has_no_plan else self._floor)
        searches = self._local_search or self.best is None
        if searches:
            self._offer(self.rounding.repaired())
        repaired = self.best  # a second start, away from the tree's plans
        if tree_first := self._suits_a_tree():
            self._grow_a_tree()
        if searches:
            self._improve(repaired or self.best)
        self._solve_subproblems()
        if self.search.settings.gap and not tree_first and self._suits_a_tree(_LARGER_TREE):
            self._solve(self._below_cutoff() & self._promising(_FIRST_CORE), self.search.left / 3)
            self._grow_a_tree()
        self._solve_cores()

    def _start_from_what_is_known(self) -> None:
        """The last answer, and today's containers."""
        search, model, reduction = self.search, self.model, self.model.reduction
        if search.best:
            self._offer(Options.from_plan(model, search.best.plan))
        current = search.problem.current
        for choice in [current] if search.near is current else [search.near, current]:
            pairs = reduction.pairs.chosen(choice)
            if (pairs >= 0).all() and reduction.usable[pairs].all():
                self._offer(Options.from_plan(model, reduction.latest_plan(choice)))

    def _improve(self, start: Options | None) -> None:
        within_gap = self.bound / max(1 - self.search.settings.gap, 1e-9)
        self._offer(self.rounding.improved(start, within_gap))

    def _solve_subproblems(self) -> None:
        if self.best is None or self._over() or not (family := dividing_family(self.model)):
            return
        groups = Subproblems(self.search, self.prices, family)
        for solution in groups.solutions(self.best):
            self._floor, self._group_gain = groups.bound, groups.gains[groups.group]
            self._prove(groups.bound)
            self._offer(self.rounding.repaired(solution))

    def _suits_a_tree(self, scale: int = 1) -> bool:
        """Whether deliveries and room are fixed, and few rows bind, so that a node is cheap."""
        model, prices = self.model, self.prices.rows
        if self._over() or len(model.flexible) or model.sources or dividing_family(model):
            return False
        binding, pairs = np.count_nonzero(prices > prices.max() / 100), self._not_ruled_out().sum()
        return bool(binding <= _TREE_ROWS and 0 < binding * pairs <= scale * _TREE_TERMS)

    def _grow_a_tree(self) -> None:
        """For as long as each doubling of its work closes enough of the gap that is left."""
        model, pairs = self.model, self._not_ruled_out()
        pairs[self._anchor()] = True
        if self._over() or pairs.sum() == model.parts:
            return
        ceiling = 2 * float(model.runs.most(model.cost).sum()) + 1  # above any plan's cost
        beyond = self._floor + self._margin[~pairs].min(initial=math.inf)
        options = self.prices.best.take(np.flatnonzero(pairs))
        reserve = self.search.left * (1 - _TREE_TIME[self.search.settings.gap > 0])
        tree = Tree(
            options,
            best=lambda: min(self.value, ceiling),
            cutoff=lambda: min(self._cutoff(), ceiling),
            offer=self._offer,
            should_stop=lambda: self._over() or self.search.left < reserve,
            rng=np.random.default_rng(self.search.settings.seed),
        )
        review_at, was_left = _FIRST_REVIEW, math.inf
        while True:
            bound = min(tree.bound, beyond, self.value)
            self._prove(math.inf if bound >= ceiling else bound)
            if tree.should_stop() or tree.is_done:
                return
            if tree.work >= review_at:
                goals = min(tree.cutoff(), self.value * (1 - _USUAL_GAP)), tree.cutoff()
                left = next((goal - self.bound for goal in goals if goal > self.bound), 0)
                if left > _PROGRESS * was_left:
                    self._tree_stalled = self.search.settings.gap > 0
                    return
                review_at, was_left = 2 * tree.work, left
            tree.grow()

    @property
    def _within_gap(self) -> float:
        """A bound that puts the best plan within the gap that was asked for; if one was."""
        gap = self.search.settings.gap
        return self.value * (1 - gap * (1 - 1e-5)) + self._nudged if gap else math.inf

    def _cutoff(self) -> float:
        """The least bound that would end the search."""
        return min(self._within_gap, self._floor + self._gap)

    def _anchor(self) -> Array:
        """A pair for each part, in every core: the best plan's, or the best at the prices."""
        return self.model.runs.argmin(self.prices.priced) if self.best is None else self.best.pair

    def _solve_cores(self) -> None:
        size = _FIRST_CORE
        while not self._over():
            left_in = self._below_cutoff()
            if left_in.sum() - self.model.parts <= 2 * size:
                self._solve(left_in, self.search.left, prove_only=self.best is not None)
                return
            needs_cuts = self.best is not None and (self.model.is_scattered or self._tree_stalled)
            last = _FIRST_CORE if self._tree_stalled else _LAST_SCATTERED_CORE
            if not needs_cuts or size <= last:
                pairs = left_in & self._promising(size)
                if self._solve(pairs, self.search.left / 3) or self.best is None:
                    size *= 2
                    continue
            if needs_cuts:
                self._solve_whole()
            self._polish(size)

    def _solve_whole(self) -> None:
        """Where limits are many and small, or the tree has stalled, prices are a poor guide, and
        the solver's cuts are worth their time."""
        self._merge()
        left_in = self._below_cutoff()
        if (terms := left_in.sum() * self.model.width) <= _WHOLE and not self._over():
            prove_only = self._tree_stalled or terms > _WHOLE / 10
            self._solve(left_in, 0.8 * self.search.left, prove_only)

    def _merge(self) -> None:
        """The best mixture of the best plan and some that start from shaken prices."""
        pairs = np.zeros(len(self.model.pairs), dtype=bool)
        for _ in range(2):
            if plan := self.rounding.shaken():
                self._offer(plan)
                pairs[plan.pair] = True
        if not self._over():
            self._solve(pairs, min(self.search.left, 1.0))

    def _polish(self, size: int) -> None:
        """No proof is in reach: spend the rest on random cores, sized to what gets solved."""
        share = 0.2
        while not self._over():
            if self.model.is_scattered:
                self._merge()
            else:
                self._improve(self.best)
            drawn = (self.rounding.rng.random(self.model.parts) < share)[self.model.runs.part]
            pairs = self._not_ruled_out() & self._promising(3 * size) & drawn
            finished = self._over() or self._solve(pairs, min(self.search.left, 0.5))
            share = min(1.0, share * (1.15 if finished else 0.8))

    def _over(self) -> bool:
        is_proven = self.best is not None and self.bound >= self.value * (1 - 1e-12)
        return is_proven or self._is_settled or self.search.over()

    def _offer(self, plan: Options | None) -> None:
        """Only what the checker accepts may steer the search."""
        if plan is None or (value := plan.value()) >= self.value:
            return
        if self.search.accepts(plan.plan(), value):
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

    @property
    def _gap(self) -> float:
        """How far above the floor a better plan can be."""
        step = 0 if self._breaks_ties else max(0.0, self.model.step - self._nudged)
        return max(0.0, self.value - step - self._floor + 1e-9 * abs(self._floor) + 1e-9)

    @property
    def _margin(self) -> Array:
        """By pair: how far above the floor a plan with it is, at least."""
        return self.prices.reduced - self._group_gain

    def _not_ruled_out(self) -> Array:
        """Reduced-cost fixing: a pair whose margin exceeds the gap is in no better plan."""
        return self._margin <= self._gap

    def _below_cutoff(self) -> Array:
        """The pairs that the search still needs, if it may stop within a gap."""
        return self._margin <= min(self._gap, self._within_gap - self._floor)

    def _promising(self, size: int) -> Array:
        return least_reduced(self.model.runs, self._margin, size)

    def _solve(self, pairs: Array, seconds: float, prove_only: bool = False) -> bool:
        """Solve the core of these pairs and the best plan's. Returns whether it finished."""
        prices = self.prices
        pairs[self._anchor()] = True
        # A better plan that the core lacks lies at least this far above the floor.
        beyond = self._margin[self._not_ruled_out() & ~pairs].min(initial=math.inf)
        nudged = self._breaks_ties or not self.model.step
        core = Core(prices, pairs, self._group_gain + min(self._gap, beyond), self.best, nudged)

        def prove(bound: float) -> None:
            self._prove(min(bound, self._floor + beyond - self._nudged * (not nudged)), nudged)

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
