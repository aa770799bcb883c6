"""`auto`: the reduction and its tuned path, then the strong model if a limit on trips binds."""

from dataclasses import replace

import numpy as np

from lfp.assignment.exact import Exact
from lfp.search import Search


def auto(search: Search) -> None:
    limits_trips = np.isfinite(search.problem.max_trips).any()
    if search.settings.relax:
        from lfp.models.compiled import Compiled

        Compiled("strong" if limits_trips else "assignment", search).relax()
    elif limits_trips:
        _with_trip_limit(search)
    else:
        Exact(search).run()


def _with_trip_limit(search: Search) -> None:
    problem = search.problem
    lifted = replace(problem, max_trips=problem.max_trips + np.inf)
    unlimited = search.child(lifted, share=0.4, solver=search.settings.solver)
    Exact(unlimited).run()
    if unlimited.infeasible or unlimited.bound is not None:
        search.prove(np.inf if unlimited.infeasible else unlimited.bound or 0)
    if unlimited.best and search.offer(unlimited.best.plan).ok and unlimited.result().proven:
        return
    if search.over():
        return

    from lfp.models.compiled import Compiled

    model = Compiled("strong", search, search.nudge)
    if unlimited.best:  # often the same types do, with some deliveries brought forward
        everything = np.ones_like(problem.allowed)
        model.fix(everything, unlimited.best.plan.choice)
        model.solve(search.left / 4, whole=False)
        model.fix(~everything, unlimited.best.plan.choice)
    model.solve(search.left, whole=True, start=search.best.plan if search.best else None)
