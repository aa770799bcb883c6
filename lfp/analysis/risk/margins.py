"""How many containers to add to each fleet, so that together they are enough often enough."""

from bisect import bisect_left

import numpy as np

from lfp.decimals import Array

_A_CEILING = 10  # draws that all reach the same largest use, which then is taken for the most
_DEVIATIONS = np.arange(-10, 40, 0.002)


def margins(peaks: Array, aim: float, prices: Array) -> Array:
    """What to add, so that `aim` of these draws hold. `peaks` is by draw and type: how far the
    fleet is passed in its worst period.

    Each type gets its mean and some standard deviations: fewer where it is dear, by the rule that
    is cheapest for normal tails. Only one number is then fitted to the draws, so that hundreds of
    types do not learn them by heart.
    """
    mean, spread, most = peaks.mean(axis=0), peaks.std(axis=0), peaks.max(axis=0)
    ceiling = np.where((peaks == most).sum(axis=0) >= _A_CEILING, most, np.inf)
    paid = prices * spread
    cheapest = paid[paid > 0].min() if paid.any() else 1.0
    dear = 2 * np.log(paid.clip(min=cheapest) / cheapest)

    def at(z: float) -> Array:
        room = mean + spread * (z if z < 0 else np.sqrt((z**2 - dear).clip(min=0)))
        return np.minimum(np.floor(room + 0.5), ceiling).clip(min=0)

    def is_enough(z: float) -> bool:
        return bool((peaks <= at(z)).all(axis=1).mean() >= aim)

    tried = _DEVIATIONS.tolist()
    return at(tried[bisect_left(tried, True, hi=len(tried) - 1, key=is_enough)])
