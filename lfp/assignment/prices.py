"""Fleet prices from the linear relaxation, and the Lagrangian bound that they give.

The bound is worked out here from the prices, and holds for any prices of zero or more, so it
does not depend on how accurately, or how completely, the relaxation was solved.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from lfp import solvers
from lfp.assignment.model import Assignment, Core
from lfp.assignment.newton import newton_prices
from lfp.decimals import Array
from lfp.search import Search

_SIMPLEX_CELLS = 20_000  # up to this many coefficients the simplex method is quicker
_NEWTON_ROWS = 1_500  # beyond this many fleet rows a Newton step is too dear


@dataclass(frozen=True, eq=False)
class Prices:
    fleet: Array  # by type and period
    change: float
    bound: float  # infinite if the prices prove that there is no plan
    reduced: Array  # a plan costs at least `bound` plus this for each of its pairs
    choice: Array  # the relaxation, rounded
    extra: Array  # the containers that the relaxation rents


def relax(whole: Assignment, search: Search) -> Prices:
    """Limits are elastic here, so that an infeasible plant has prices too, and they prove it."""
    elastic = 1 + whole.spread + whole.rent[whole.for_rent].sum() * whole.use.sum(axis=0).max()
    if whole.use.size > _SIMPLEX_CELLS and whole.fleet.size <= _NEWTON_ROWS:
        from threadpoolctl import threadpool_limits

        with threadpool_limits(search.settings.threads):  # more only slow matrices this small
            fleet, change, extra = newton_prices(whole, elastic, search.over)
        return replace(at_prices(whole, fleet, change), extra=extra * whole.for_rent)
    core = Core(whole, whole.usable, elastic)
    solved = solvers.backend(search.settings)(core.program).relax(search.left, search.over)
    if not math.isfinite(solved.objective):
        return at_prices(whole, np.zeros_like(whole.fleet), 0)
    prices = at_prices(whole, *core.prices(solved.duals))
    extra = core.extra(solved.values) * whole.for_rent
    return replace(prices, choice=core.choice(solved.values), extra=extra)


def at_prices(whole: Assignment, fleet: Array, change: float) -> Prices:
    # No container is worth more than its rent; beyond that the bound would not hold.
    worth, fleet = fleet.sum(axis=1), fleet.copy()
    too_dear = worth > whole.rent
    fleet[too_dear] *= (whole.rent[too_dear] / worth[too_dear])[:, None]
    charge, credit = np.einsum("ikt,kt->ik", whole.use, fleet), (fleet * whole.fleet).sum(axis=1)
    change_charge, change_credit = change * whole.is_change, change * whole.max_changes
    priced = whole.cost + charge + change_charge
    least, choice = priced.min(axis=1), priced.argmin(axis=1)
    bound = float(least.sum() - credit.sum() - change_credit)

    # Farkas: even the lightest choice of every part is worth more than all that there is.
    firm = ~whole.for_rent
    lightest = np.where(whole.usable, charge * firm + change_charge, np.inf).min(axis=1)
    if lightest.sum() > (credit[firm].sum() + change_credit) * (1 + 1e-9):
        bound = math.inf
    return Prices(fleet, change, bound, priced - least[:, None], choice, np.zeros(len(fleet)))


def doubtful(prices: Prices, count: int) -> Array:
    """A mask of each part's best pair, and of the `count` others with least reduced cost."""
    score = prices.reduced.copy()
    score[np.arange(len(score)), prices.choice] = -np.inf
    count = min(count + len(score), score.size)
    pairs = np.zeros(score.shape, dtype=bool)
    pairs.flat[np.argpartition(score, count - 1, axis=None)[:count]] = True
    return pairs & (score < np.inf)
