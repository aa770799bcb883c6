"""`grasp`: many randomised greedy assignments, each improved by shifts and swaps.

Plain greedy choices fill the best types with the wrong parts and then dead-end. So "cheapest"
counts the limits at their prices, which each iteration shakes a little, and a dead end is repaired.
"""

import math
from collections.abc import Callable

import numpy as np

from lfp.assignment.options import Options
from lfp.assignment.presolve import presolve
from lfp.assignment.prices import least_reduced
from lfp.assignment.relaxation import relax
from lfp.assignment.tabu import tabu_search
from lfp.decimals import Array
from lfp.methods.elite import Elite, Member
from lfp.methods.moves import improve
from lfp.search import Search

_SHAKE = 0.5  # the most that an iteration's prices spread, as the sigma of a lognormal
_REPAIR = 300  # options, and moves among them


def grasp(search: Search, share: float = 1.0) -> Elite:
    """Run for the iterations of the settings, or for this `share` of the time left."""
    settings, reserve = search.settings, search.left * (1 - share)
    elite = Elite(settings.elite_size, settings.elite_distance)
    model = presolve(search.reduction, beaten=False)
    relaxation = model and relax(Options.cheapest(model), search)
    if not model or not relaxation or relaxation.has_no_plan:
        search.prove(math.inf)
        return elite
    pool, prices, extra = relaxation.pool, relaxation.prices, relaxation.whole_extra
    search.prove(prices.bound)
    rng, room = np.random.default_rng(settings.seed), model.room + extra[model.owner]
    promising = least_reduced(pool.runs, prices.reduced_of(pool), _REPAIR)

    def over() -> bool:
        return search.over() or search.left <= reserve

    for iteration in range(settings.iterations):
        if over():
            break
        shake = rng.lognormal(0, rng.uniform(0, _SHAKE), len(model.rent))[model.owner]
        priced = pool.cost + pool.charge(prices.rows * shake)
        built = construct(pool, priced, room, settings.candidates, rng, over)
        choice: Array | None = built
        if math.isinf(pool.value(built)):
            repair = (promising, built, _REPAIR, rng, over, math.inf)
            choice = tabu_search(pool, prices.rows, extra, *repair)
        if choice is not None:
            choice = improve(pool, choice, over)
            if elite.consider(member := Member(pool.value(choice), pool.plan(choice))):
                search.offer(member.plan)
        search.details["iterations"] = iteration + 1
        search.details["elite"] = [
            {"cost": member.cost, "distance": member.distance(elite.members[0])}
            for member in elite.members
        ]
    return elite


def construct(
    pool: Options,
    priced: Array,
    room: Array,
    candidates: int,
    rng: np.random.Generator,
    should_stop: Callable[[], bool],
) -> Array:
    """Pick at random among the cheapest options that fit. A part left over gets its cheapest."""
    runs, room, (rows, use) = pool.runs, room.copy(), pool.dense
    choice = runs.argmin(priced)
    reduced = priced - priced[choice][runs.part]
    # Among the parts' equally cheap best options, those with the most to lose go first.
    regret = runs.least(np.where(choice[runs.part] == np.arange(len(pool)), np.inf, reduced))
    waiting, part = np.lexsort((regret[runs.part], -reduced)).tolist(), runs.part.tolist()
    placed = set[int]()
    for step, draw in enumerate(rng.random(len(waiting)).tolist()):
        if len(placed) == len(choice) or (step % 4096 == 4095 and should_stop()):
            break
        option = waiting.pop(-1 - int(draw * min(candidates, len(waiting))))
        if part[option] in placed:
            continue
        # Room only shrinks, so an option that does not fit now never will.
        left = room[rows[option]] - use[option]
        if min(left.tolist(), default=0) >= 0:
            placed.add(part[option])
            choice[part[option]], room[rows[option]] = option, left
    return choice
