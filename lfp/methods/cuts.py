"""`cuts`: mod4, strengthened by the (i, L, S) cuts."""

import math

import numpy as np

from lfp.decimals import Array
from lfp.models.compiled import Compiled, pick
from lfp.search import Search
from lfp.solvers.base import Row


def cuts(search: Search) -> None:
    model = Compiled("mod4", search)
    rounds: list[dict[str, float]] = []
    while math.isfinite((relaxed := model.relax()).objective):
        found = separate(model, relaxed.values)
        rounds = [*rounds, {"cuts": len(found), "bound": relaxed.objective}]
        search.details["rounds"] = rounds
        search.note(round=len(rounds), cuts=len(found))
        if not found:
            break
        model.solver.add_rows(found)
    if search.settings.relax:
        return

    def at_node(values: Array) -> list[Row]:
        found = separate(model, values)
        search.details["node_cuts"] = search.details.get("node_cuts", 0) + len(found)
        return found

    model.solve(search.left, whole=True, separate=at_node)


def separate(model: Compiled, values: Array) -> list[Row]:
    """For each part and last period, the most violated cut, if there is one."""
    problem = model.search.problem
    capacity, net = problem.capacity.floats(), problem.net_demand.floats().clip(min=0)
    net_before = np.pad(net[:, :-1], ((0, 0), (1, 0)))
    pairs = problem.pairs
    pieces = pairs.total(capacity[:, None] * pick(values, model.f))
    typed = pairs.total(pick(values, model.z))
    found = []
    for last in range(problem.shape[2]):
        upto = slice(last + 1)
        still_needed = net[:, last, None] - net_before[:, upto]  # D(i, j, last)
        by_type = still_needed * typed[:, upto]
        in_s = by_type < pieces[:, upto]
        total = np.minimum(by_type, pieces[:, upto]).sum(axis=1)
        for i in np.flatnonzero(total < net[:, last] * (1 - 1e-6) - 1e-6):
            mine = np.flatnonzero(pairs.part == i)
            columns = np.where(in_s[i], model.z[mine, upto], model.f[mine, upto])
            weights = np.where(in_s[i], still_needed[i], capacity[mine, None])
            keep = (columns >= 0) & (weights > 0)
            found.append(Row(columns[keep], weights[keep], lower=net[i, last]))
    return found
