"""The fewest extra containers: the same problem, with containers as its only cost."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from lfp.decimals import Array
from lfp.methods.auto import auto
from lfp.problem import Problem
from lfp.reduction import Reduction
from lfp.search import OutOfTime, Search


def plainly_infeasible(problem: Problem, reduction: Reduction) -> bool:
    """Whether a part has no container left, or more parts must change than may."""
    usable = np.isfinite(reduction.cost)
    return not usable.any(axis=1).all() or forced_changes(problem, usable) > problem.max_changes


def forced_changes(problem: Problem, usable: Array) -> int:
    return int((~(usable & ~problem.is_change).any(axis=1)).sum())


def count_containers(parent: Search, problem: Problem, counted: Array, share: float) -> Search:
    """Solve for the fewest extra containers of the `counted` types, as a finished search.

    Types that the scenario rents come free. With no type counted, it only asks for any plan.
    """
    any_plan, limits_trips = not counted.any(), np.isfinite(problem.max_trips).any()
    costless = replace(
        problem,
        holding=np.zeros_like(problem.holding),
        # When any plan will do, fewer trips steer it towards one that fits a limit on trips.
        trip_cost=np.full(problem.trip_cost.shape, float(any_plan and limits_trips)),
        changeover=0.0,
        rent=np.where(counted, 1.0, np.where(np.isfinite(problem.rent), 0.0, np.inf)),
    )
    search = parent.child(costless, share, gap=float(any_plan))
    if plainly_infeasible(costless, search.reduction):
        search.prove(np.inf)
    else:
        with suppress(OutOfTime):
            auto(search)
    return search
