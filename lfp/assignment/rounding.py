"""From the relaxation to whole plans, by tabu search among the options that its prices favour."""

import math
from collections.abc import Callable

import numpy as np

from lfp.assignment.options import Options
from lfp.assignment.prices import least_reduced, least_reduced_everywhere
from lfp.assignment.relaxation import Relaxation
from lfp.assignment.tabu import tabu_search
from lfp.decimals import Array

_OPTIONS = 300
_FOR_EACH_GROUP = 30  # one option more, for so many of the above
_MOVES = 300
_SHAKE = 0.3  # the sigma of a lognormal


class Rounding:
    """Each method gives a plan that keeps every limit, or None."""

    def __init__(self, relaxation: Relaxation, seed: int, should_stop: Callable[[], bool]) -> None:
        self.relaxation, self.should_stop = relaxation, should_stop
        self.pool, self.model = relaxation.pool, relaxation.pool.model
        self.rng = np.random.default_rng(seed)

    def repaired(self, start: Options | None = None) -> Options | None:
        """The first found from `start`, or from the relaxation's solution."""
        return self._repair(*self._with(start))

    def shaken(self) -> Options | None:
        """The first found from each part's best option under prices that are off at random."""
        pool, model = self.pool, self.model
        shake = self.rng.lognormal(0, _SHAKE, len(model.rent))[model.owner]
        priced = pool.cost + pool.charge(self.relaxation.prices.rows * shake)
        return self._repair(pool, pool.runs.argmin(priced))

    def improved(self, start: Options | None, good_enough: float) -> Options | None:
        moves = _MOVES if self.model.is_scattered else max(_MOVES, min(self.model.parts, 3000))
        extra = self.model.extra(start.load()) if start else self.relaxation.whole_extra
        return self._search(*self._with(start), extra, _OPTIONS, moves, good_enough)

    def _with(self, start: Options | None) -> tuple[Options, Array]:
        return (self.pool, self.relaxation.choice) if start is None else self.pool.joined(start)

    def _repair(self, pool: Options, start: Array) -> Options | None:
        extra = self.relaxation.whole_extra
        if math.isinf(pool.value(start)):
            found = self._search(pool, start, extra, _OPTIONS, 3 * _MOVES, math.inf)
            return found or self._search(pool, start, extra, 10 * _OPTIONS, 3 * _MOVES, math.inf)
        plans = [pool.take(start)]
        if self.model.for_rent.any():  # it holds, but perhaps only by renting more than it must
            plans += filter(None, [self._search(pool, start, extra, _OPTIONS, _MOVES, math.inf)])
        return min(plans, key=Options.value)

    def _search(
        self, pool: Options, start: Array, extra: Array, options: int, moves: int, enough: float
    ) -> Options | None:
        if self.should_stop():
            return None
        prices = self.relaxation.prices
        reduced = prices.reduced_of(pool)
        allowed = least_reduced(pool.runs, reduced, options)
        if self.model.is_scattered:
            allowed |= least_reduced_everywhere(pool, reduced, start, options // _FOR_EACH_GROUP)
        found = tabu_search(
            pool, prices.rows, extra, allowed, start, moves, self.rng, self.should_stop, enough
        )
        return None if found is None else pool.take(found)
