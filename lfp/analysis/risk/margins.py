"""How much room each limit needs, so that all of them together hold often enough."""

import numpy as np

from lfp.decimals import Array

_A_CEILING = 10  # draws that all reach the same largest use, which then is taken for the most
_MOST_DEVIATIONS = 40


def margins(peaks: Array, aim: float, whole: Array, prices: Array | None = None) -> Array:
    """What to add to each limit, so that `aim` of these draws hold. Room to spare is negative.

    `peaks` is by draw and limit: how far the limit is passed in its worst period. Each limit gets
    its mean and some standard deviations: fewer where `prices` make one dear, by the rule that is
    cheapest for normal tails. Only one number is then fitted to the draws, so that hundreds of
    limits do not learn them by heart. A limit that is `whole` moves in whole units.
    """
    mean, spread, most = peaks.mean(axis=0), peaks.std(axis=0), peaks.max(axis=0)
    ceiling = np.where((peaks == most).sum(axis=0) >= _A_CEILING, most, np.inf)
    dear = np.zeros_like(spread)
    if prices is not None and (paid := prices * spread).any():
        dear = 2 * np.log(paid.clip(min=paid[paid > 0].min()) / paid[paid > 0].min())

    def at(deviations: float) -> Array:
        room = mean + spread * np.sqrt((deviations**2 - dear).clip(min=0))
        if deviations < 0:
            room = mean + spread * deviations
        return np.minimum(np.where(whole, np.floor(room + 0.5), room), ceiling)

    low, high = -float(_MOST_DEVIATIONS), float(_MOST_DEVIATIONS)
    for _ in range(16):
        middle = (low + high) / 2
        enough = (peaks <= at(middle).clip(min=0)).all(axis=1).mean() >= aim
        low, high = (low, middle) if enough else (middle, high)
    return at(high)
