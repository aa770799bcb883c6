"""`grasp`: many randomised greedy assignments, each improved by shifts and swaps.

Plain greedy choices fill the best types with the wrong parts and then dead-end. So "cheapest"
counts the fleet at its prices, which each iteration shakes a little, and a dead end is repaired.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from lfp.assignment.model import Assignment
from lfp.assignment.prices import Prices, at_prices, doubtful, relax
from lfp.assignment.tabu import tabu_search
from lfp.decimals import Array
from lfp.methods.elite import Elite, Member
from lfp.search import Search

_SHAKE = 0.5  # the most that an iteration's prices spread, as the sigma of a lognormal
_SWAP_BLOCK = 2_000_000  # cells of the swap table that are looked at in one go


def grasp(search: Search, share: float = 1.0) -> Elite:
    """Run for the iterations of the settings, or for this `share` of the time left."""
    settings, reserve = search.settings, search.left * (1 - share)
    whole = Assignment.of(search.problem, search.reduction.cost)
    elite = Elite(settings.elite_size, settings.elite_distance)
    rng = np.random.default_rng(settings.seed)
    prices = relax(whole, search)
    search.prove(prices.bound)

    def over() -> bool:
        return search.over() or search.left <= reserve

    for iteration in range(settings.iterations):
        if over():
            break
        shake = rng.lognormal(0, rng.uniform(0, _SHAKE), (len(whole.fleet), 1))
        shaken = at_prices(whole, prices.fleet * shake, prices.change)
        shaken = replace(shaken, extra=prices.extra)
        choice: Array | None = construct(whole, shaken, settings.candidates, rng, over)
        if choice is not None and not np.isfinite(whole.value(choice)):
            pairs = doubtful(prices, 300)
            choice = tabu_search(whole, prices, pairs, choice, 300, rng, over, np.inf)
        if choice is not None:
            choice = improve(whole, choice, over)
            if elite.consider(Member(whole.value(choice), choice)):
                search.offer(search.reduction.plan(choice))
        search.details["iterations"] = iteration + 1
        search.details["elite"] = [
            {"cost": member.cost, "distance": member.distance(elite.members[0])}
            for member in elite.members
        ]
    return elite


def construct(
    whole: Assignment,
    prices: Prices,
    candidates: int,
    rng: np.random.Generator,
    should_stop: Callable[[], bool],
) -> Array:
    """Pick at random among the cheapest choices that fit. A part left over gets its cheapest."""
    room = whole.fleet + np.ceil(prices.extra)[:, None]
    changes_left = whole.max_changes
    part, kind = np.nonzero(whole.usable)
    # Among a part's equally cheap best choices, those with the most to lose go first.
    regret = np.sort(prices.reduced, axis=1)[:, min(1, len(room) - 1)]
    order = np.lexsort((regret[part], -prices.reduced[part, kind]))
    waiting = list(zip(part[order].tolist(), kind[order].tolist(), strict=True))
    choice, placed = prices.choice.copy(), set[int]()
    for step, draw in enumerate(rng.random(len(waiting)).tolist()):
        if len(placed) == len(choice) or (step % 4096 == 4095 and should_stop()):
            break
        i, k = waiting.pop(-1 - int(draw * min(candidates, len(waiting))))
        # Room only shrinks, so a choice that does not fit now never will.
        if i in placed or whole.is_change[i, k] > changes_left or (whole.use[i, k] > room[k]).any():
            continue
        placed.add(i)
        choice[i] = k
        room[k] -= whole.use[i, k]
        changes_left -= int(whole.is_change[i, k])
    return choice


def improve(whole: Assignment, choice: Array, should_stop: Callable[[], bool]) -> Array:
    """Make the best shift, or else the best swap, until no move helps."""
    choice = choice.copy()
    while not should_stop():
        room = whole.fleet - whole.load(choice)
        room += (-room.min(axis=1, keepdims=True)).clip(min=0)  # what is rented already
        change = whole.is_change * 1 - whole.is_change[whole.parts, choice][:, None]
        changes_left = whole.max_changes - whole.is_change[whole.parts, choice].sum()
        delta = whole.cost - whole.cost[whole.parts, choice][:, None]
        i, k = np.nonzero((delta < 0) & (change <= changes_left))
        short = (whole.use[i, k] - room[k]).max(axis=1, initial=0)
        gain = -delta[i, k] - np.where(short > 0, whole.rent[k], 0) * short
        if gain.max(initial=0) > 1e-9:
            choice[i[gain.argmax()]] = k[gain.argmax()]
            continue
        # Part a wants type k, which is full; part b leaves k and takes a's type.
        i, k = np.nonzero(delta < 0)
        block = max(1, _SWAP_BLOCK // whole.use[:, 0].size)
        for first in range(0, len(i), block):
            a, to = i[first : first + block], k[first : first + block]
            gain = -delta[a, to][:, None] - delta[:, choice[a]].T
            n, b = np.nonzero((choice == to[:, None]) & (gain > 1e-9))
            gain, a, to, back = gain[n, b], a[n], to[n], choice[a[n]]
            fits = (whole.use[a, to] - whole.use[b, to] <= room[to]).all(axis=1)
            fits &= (whole.use[b, back] - whole.use[a, back] <= room[back]).all(axis=1)
            fits &= change[a, to] + change[b, back] <= changes_left
            if fits.any():
                best = np.where(fits, gain, 0).argmax()
                choice[a[best]], choice[b[best]] = to[best], back[best]
                break
            if should_stop():
                return choice
        else:
            break
    return choice
