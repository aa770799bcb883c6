"""Mixed-integer rounding cuts, each from one limit row.

Give each part a reference option, and count its other options' use from that one's. The row is then
sum a[o] * x[o] <= b, with whole x >= 0. For any divisor d, and f = frac(b / d), every plan keeps

    sum (floor(a[o] / d) + max(0, frac(a[o] / d) - f) / (1 - f)) * x[o]  <=  floor(b / d)

The divisors tried are the a[o] of the options that the relaxation takes in part. The reference is
each part's option with the largest share; or that, with one part turned to another of its options.
"""

import math

import numpy as np

from lfp.assignment.dual import DUST, DualSimplex, Vertex
from lfp.decimals import Array

_ROUNDS = 5
_CUTS = 10  # in a round
_WORTH_A_ROUND = 0.02  # of the gap, which the last round must have closed
_ROWS = 40  # the fullest, which are tried
_FOR_EACH_PRICED = 2  # but no more of them than this, for each row with a price
_CANDIDATES = 12  # options that are tried as divisors and references, in a row
_CLEAR = 0.01  # how far from a whole number b / d must be, and how much a cut must be broken


def strengthened(lp: DualSimplex, top: Vertex, cutoff: float) -> Vertex:
    """Add rounds of cuts to `lp`, and give its new top."""
    for _ in range(_ROUNDS):
        if top.share is None or top.bound >= cutoff or not (cuts := _separate(lp, top)):
            break
        lp.add_cuts(np.array([use for use, _ in cuts]), np.array([room for _, room in cuts]))
        before, higher = top.bound, lp.climb(top, top.allowed, cutoff)
        if higher.share is None and higher.bound < cutoff:
            break
        top = higher
        if top.bound - before < _WORTH_A_ROUND * (cutoff - before):
            break
    return lp.drop_slack_cuts(top)


def rounded(a: Array, f: Array | float) -> Array:
    """A cut's coefficients, from a row's that are already divided."""
    whole = np.floor(a)
    return whole + np.maximum(a - whole - f, 0) / (1 - f)


def _separate(lp: DualSimplex, top: Vertex) -> list[tuple[Array, float]]:
    """The cuts that the relaxation's solution is furthest from, as use by option and room."""
    shares, part = lp.shares(top), lp.runs.part
    largest, taken = lp.runs.argmin(-shares), np.flatnonzero(shares > DUST)
    others = taken[largest[part[taken]] != taken]
    slack = (lp.room - lp.load(taken, shares[taken]))[: lp.limits - 1]
    found = []
    for row in np.argsort(slack)[: min(_ROWS, _FOR_EACH_PRICED * len(top.rows))].tolist():
        use, reference = lp.use(row), largest.copy()
        if not (best := _most_broken(lp, row, shares, largest, others)):
            continue
        broken_by, turned, divisor = best
        reference[part[turned]] = turned
        b = (lp.room[row] + 1e-9 - use[reference].sum()) / divisor
        cut = rounded((use - use[reference][part]) / divisor, b % 1)
        found.append((broken_by / np.linalg.norm(cut), cut * divisor, math.floor(b) * divisor))
    found.sort(key=lambda cut: -cut[0])
    return [(use, room + 1e-9) for _, use, room in found[:_CUTS]]


def _most_broken(
    lp: DualSimplex, row: int, shares: Array, largest: Array, others: Array
) -> tuple[float, int, float] | None:
    """Of a row's cuts: by how much it is broken, the option that is made a reference, and d.

    Only the split parts count: their `largest` options and their `others`.
    """
    use, part = lp.use(row), lp.runs.part
    extra = use[others] - use[largest[part[others]]]
    if not (others := others[extra != 0]).size:
        return None
    tried = others[np.argsort(-np.abs(extra[extra != 0]))[:_CANDIDATES]]
    split = np.union1d(others, largest[part[others]])
    turned = np.append(largest[:1], tried)  # the first turns nothing
    shift = use[turned] - use[largest[part[turned]]]
    divisors = np.unique(np.abs(shift[1:]))
    # By reference, divisor and option:
    a = (
        use[split]
        - use[largest[part[split]]]
        - shift[:, None] * (part[turned, None] == part[split])
    )
    b = (lp.room[row] + 1e-9 - use[largest].sum() - shift)[:, None] / divisors
    f = (b % 1).clip(max=1 - _CLEAR)
    broken_by = rounded(a[:, None] / divisors[:, None], f[..., None]) @ shares[split] - np.floor(b)
    broken_by *= (f > _CLEAR) & (f < 1 - _CLEAR)
    n, d = np.unravel_index((broken_by * np.sqrt(divisors)).argmax(), broken_by.shape)
    return (broken_by[n, d], turned[n], divisors[d]) if broken_by[n, d] > _CLEAR else None
