"""`auto`: the reduction, presolve, and the tuned path."""

import math

from lfp.assignment.exact import Exact
from lfp.assignment.presolve import presolve
from lfp.lasting.rounds import lasting
from lfp.search import Search


def auto(search: Search) -> None:
    reduction = search.reduction
    if search.problem.scenario.long_run:
        lasting(search)
    elif search.settings.relax:
        from lfp.models.compiled import Compiled

        counts_deliveries = any(r.per_delivery is not None for r in reduction.limits.values())
        Compiled("strong" if counts_deliveries else "assignment", search).relax()
    elif not reduction.stranded.any() and (model := presolve(reduction, search.nudge)):
        Exact(search, model).run()
    else:
        search.prove(math.inf)
