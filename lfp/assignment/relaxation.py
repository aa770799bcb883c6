"""The linear relaxation, solved for its prices: by the simplex method where few parts must move
from their cheapest option, and by Newton's method where many must."""

from dataclasses import dataclass

import numpy as np

from lfp import solvers
from lfp.assignment.core import Core
from lfp.assignment.newton import Newton
from lfp.assignment.options import Options
from lfp.assignment.prices import Prices, at_prices, least_reduced, proves_no_plan
from lfp.assignment.simplex import Simplex
from lfp.decimals import Array
from lfp.search import Search
from lfp.solvers.base import relax_if_able
from lfp.sourcing import rounded_up

_MOVERS = 400  # with more parts to move than this, the simplex method takes too many steps
_SIMPLEX_COEFFICIENTS = 20_000  # unless there are so few coefficients that each step is cheap
_FLEXIBLE = 1_500  # and so it does with more pairs than this that have a choice of schedules
_ROUNDS = 40
_SCOUTING = 2  # rounds
_WIDENINGS = 4
_ACCURACY = 1e-6


@dataclass(frozen=True, eq=False)
class Relaxation:
    prices: Prices
    pool: Options  # every pair, with each schedule that some prices made its best
    choice: Array  # the solution, rounded to one of the pool for each part
    extra: Array  # what it rents, by owner
    has_no_plan: bool

    @property
    def whole_extra(self) -> Array:
        """What to rent: rounded up, unless that breaks the budget."""
        model = self.pool.model
        extra = rounded_up(self.extra) * model.for_rent
        return extra if np.isfinite(model.rent_for(extra)) else np.floor(self.extra + 1e-6)


def relax(cheapest: Options, search: Search) -> Relaxation:
    """Limits are elastic here, so that an infeasible plant has prices too, and they prove it."""
    model, pool = cheapest.model, cheapest
    if len(flexible := model.flexible):
        latest = np.diff(model.low[flexible], axis=1, prepend=0)
        pool, _ = pool.joined(Options.of(model, flexible, latest))
    most_rented = np.maximum.reduceat(pool.load(), model.first_rows)[model.for_rent]
    elastic = 1 + model.spread + model.rent[model.for_rent] @ most_rented
    solver: Newton | Simplex = Simplex(search, elastic)
    if _suits_newton(cheapest):
        solver = Newton(search, elastic)
    best = None
    for round_ in range(1, _ROUNDS + 1):
        rows, choice, extra, is_final = solver.advance(pool)
        prices = at_prices(cheapest, rows)
        best = prices if best is None or prices.bound >= best.bound else best
        is_strained = (np.bincount(model.owner, rows) > elastic / 4).any()
        if (is_strained or is_final) and proves_no_plan(cheapest, prices.rows):
            return Relaxation(best, pool, choice, extra, True)
        gain = np.zeros(len(cheapest))
        if len(flexible):
            in_pool = pool.runs.least(pool.cost + pool.charge(prices.rows))
            gain = in_pool[model.runs.part] + solver.blur - prices.priced
            is_final &= (in_pool - prices.least).sum() <= _ACCURACY * abs(prices.bound)
        if is_final or search.over() or round_ == _ROUNDS:
            break
        if (gain > 0).any():
            pool, _ = pool.joined(prices.best.take(np.flatnonzero(gain > 0)))
        has_scouted = isinstance(solver, Simplex) and round_ == _SCOUTING
        if has_scouted and (finished := _in_x_and_f(cheapest, pool, prices, search)):
            return finished
    assert best
    return Relaxation(best, pool, choice, extra * model.for_rent, False)


def _in_x_and_f(
    cheapest: Options, pool: Options, prices: Prices, search: Search
) -> Relaxation | None:
    """Whole schedules as columns converge slowly. Once rough prices have shown which pairs matter,
    the model in x and F has all their schedules at once. None if it has no solution on those."""
    model, pairs = cheapest.model, np.zeros(len(cheapest), dtype=bool)
    for _ in range(_WIDENINGS):
        pairs |= least_reduced(model.runs, prices.reduced, max(model.parts // 4, 100))
        core = Core(prices, pairs, np.inf, None)
        solver = solvers.backend(search.settings, guarded=False)(core.program)
        solved = relax_if_able(solver, search.left, search.over)
        if not np.isfinite(solved.objective):
            return None
        prices = at_prices(cheapest, core.prices(solved.duals))
        if solved.objective - prices.bound <= max(_ACCURACY, search.settings.gap / 30) * abs(
            prices.bound
        ):
            break
    pool, _ = pool.joined(prices.best)
    pool, choice = pool.joined(core.solution(solved.values))
    extra = np.bincount(core.renting, solved.values[core.rented], len(model.rent)).astype(float)
    return Relaxation(prices, pool, choice, extra, False)


def _suits_newton(cheapest: Options) -> bool:
    model = cheapest.model
    if np.isfinite(model.budget) or model.is_scattered:
        return False
    if len(model.flexible) > _FLEXIBLE:
        return True
    choice = cheapest.runs.argmin(cheapest.cost)
    load = cheapest.load(choice)
    excess = ((load - model.room) / load.clip(min=1e-9)).clip(min=0)
    movers = sum(excess[b.rows].max(axis=1)[b.group[choice]].sum() for b in cheapest.blocks)
    return movers > _MOVERS and cheapest.coefficients > _SIMPLEX_COEFFICIENTS
