"""Near-optimal prices for a large plant, by Newton's method on a smoothed Lagrangian dual.

The dual has only one variable for each type and period, however many parts there are. A softmin
in place of each part's minimum makes it smooth, and a log barrier keeps every price above zero
and each type's prices below its rent. Both fade together. Only the parts that are still torn
between types add to the Hessian, and they grow few as the softmin sharpens.
"""

from collections.abc import Callable

import numpy as np

from lfp.assignment.model import Assignment
from lfp.decimals import Array

_ACCURACY = 1e-5  # of the bound, relative
_COOLING = 0.3
_MOST_STEPS = 200


class _Dual:
    """The prices are one vector: the fleet rows, type by type, then the limit on changes."""

    def __init__(self, whole: Assignment, elastic: float) -> None:
        self.whole, self.shape = whole, whole.fleet.shape
        self.use = np.ascontiguousarray(whole.use.transpose(1, 0, 2))  # type first, for BLAS
        self.cost = np.ascontiguousarray(whole.cost.T)
        self.is_change = np.ascontiguousarray(whole.is_change.T, dtype=float)
        self.limit = np.append(whole.fleet, whole.max_changes)
        self.owner = np.append(np.repeat(np.arange(self.shape[0]), self.shape[1]), self.shape[0])
        self.cap = np.append(np.where(whole.for_rent, whole.rent, elastic), elastic).clip(min=1e-9)
        bulk = 1 + self.use.mean(axis=(0, 2))
        self.size = bulk / bulk.mean()  # large parts get a softer minimum

    def headroom(self, prices: Array) -> Array:
        return self.cap - np.bincount(self.owner, prices)

    def evaluate(self, prices: Array, heat: float, barrier: float) -> tuple[float, float, Array]:
        """The smoothed value, the true bound, and each part's weights on its types."""
        fleet = prices[:-1].reshape(*self.shape, 1)
        priced = self.cost + (self.use @ fleet)[:, :, 0] + prices[-1] * self.is_change
        least, softness = priced.min(axis=0), heat * self.size
        weights = np.exp(((least - priced) / softness).clip(min=-60))
        total = weights.sum(axis=0)
        bound = least.sum() - prices @ self.limit
        walls = np.log(prices).sum() + np.log(self.headroom(prices)).sum()
        return bound - softness @ np.log(total) + barrier * walls, bound, weights / total

    def slope(self, weights: Array) -> Array:
        load = weights[:, None, :] @ self.use
        return np.append(load, np.vdot(weights, self.is_change)) - self.limit

    def curvature(self, weights: Array, heat: float) -> Array:
        """Minus the Hessian: the covariance of the torn parts' loads."""
        types, periods = self.shape
        torn = np.flatnonzero(weights.max(axis=0) < 0.999)
        root = (heat * self.size[torn]) ** -0.5
        weights, changes = weights[:, torn], self.is_change[:, torn] * root
        mean = np.empty((len(torn), len(self.limit)))
        second = np.zeros((len(self.limit),) * 2)
        for k in range(types):
            rows, use = slice(k * periods, (k + 1) * periods), self.use[k, torn] * root[:, None]
            mean[:, rows] = use * weights[k, :, None]
            second[rows, rows] = mean[:, rows].T @ use
            second[rows, -1] = second[-1, rows] = changes[k] @ mean[:, rows]
        mean[:, -1] = (weights * changes).sum(axis=0)
        second[-1, -1] = mean[:, -1] @ root
        return second - mean.T @ mean


def newton_prices(
    whole: Assignment, elastic: float, should_stop: Callable[[], bool]
) -> tuple[Array, float, Array]:
    """The prices of the fleet rows and of a change, and the extra containers that go with them.

    No type's prices add up to more than `elastic`, which exceeds what any two plans differ by.
    """
    dual, parts = _Dual(whole, elastic), len(whole.cost)
    rent = whole.rent[whole.for_rent].sum() * dual.use.mean() / len(whole.rent)
    heat = 0.1 * max(whole.spread / parts, 0 if whole.spread else rent, 1e-9)
    prices = np.minimum(heat / (1 + dual.use.mean()), dual.cap[dual.owner] / 2) / dual.shape[1]
    barrier = 0.1 * heat * parts / len(prices)
    slack, overrun = barrier / prices, barrier / dual.headroom(prices)  # the primal estimates
    ceiling = whole.cost.min(axis=1).sum() + elastic  # a bound above this means no plan
    same_type = dual.owner[:, None] == dual.owner
    value, bound, weights = dual.evaluate(prices, heat, barrier)

    for _ in range(_MOST_STEPS):
        if should_stop() or bound > ceiling:
            break
        headroom = dual.headroom(prices)
        slope = dual.slope(weights) + barrier / prices - (barrier / headroom)[dual.owner]
        matrix = dual.curvature(weights, heat) + same_type * (overrun / headroom)[dual.owner]
        matrix[np.diag_indices_from(matrix)] *= 1 + 1e-10
        step = np.linalg.solve(matrix + np.diag(slack / prices), slope)
        gain, rise = slope @ step, np.bincount(dual.owner, step)

        length = 1 / max(1, (-step / prices).max() / 0.99, (rise / headroom).max() / 0.99)
        for _ in range(30):
            trial = dual.evaluate(prices + length * step, heat, barrier)
            if trial[0] >= value + 0.01 * length * gain:
                break
            length /= 2
        slack = np.maximum((barrier - slack * length * step) / prices, slack / 100)
        overrun = np.maximum((barrier + overrun * length * rise) / headroom, overrun / 100)
        prices += length * step
        value, bound, weights = trial

        if gain <= barrier * len(prices):
            # What the barrier and the softmin may still be costing the bound.
            blur = -(heat * dual.size) @ np.log(weights.max(axis=0))
            if barrier * len(prices) + blur <= _ACCURACY * max(abs(bound), 1e-9):
                break
            heat, barrier = heat * _COOLING**0.5, barrier * _COOLING
            value, bound, weights = dual.evaluate(prices, heat, barrier)
    return prices[:-1].reshape(dual.shape), float(prices[-1]), overrun[:-1]
