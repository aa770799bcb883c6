"""One plan against another, and one part's container against its other options."""

import numpy as np
import pandas as pd

from lfp.decimals import Array
from lfp.errors import listing
from lfp.explain.reasons import why_removed
from lfp.instance import Instance
from lfp.tables.view import View


def choice_in(instance: Instance, baseline: View) -> Array:
    """The baseline's type for each of this instance's parts, matched by id; -1 where none."""
    held = dict(zip(baseline.parts["Part"], baseline.parts["Container"], strict=True))
    return np.array([instance.type_index.get(held.get(i.id, ""), -1) for i in instance.items])


def changed_parts(view: View, baseline: View) -> pd.DataFrame:
    """The parts whose type differs, the largest change of cost first."""
    both = view.parts.merge(baseline.parts, on="Part", suffixes=("", " before"))
    both = both[both["Container"] != both["Container before"]]
    both = both.assign(From=both["Container before"], To=both["Container"])
    both["Cost change"] = both["Cost"] - both["Cost before"]
    columns = ["Part", "Name", "Station", "From", "To", "Cost change"]
    return both.sort_values("Cost change", key=abs, ascending=False)[columns]


def options(view: View, part: int) -> pd.DataFrame:
    """Why this container: what each type would cost the part, and what stands in its way."""
    problem, reduction, chosen = view.problem, view.reduction, view.plan.choice[part]
    rows = []
    for name, k in view.instance.type_index.items():
        cost, packed = reduction.cost[part, k], view.instance.arrays.packed[part, k]
        more = cost - reduction.cost[part, chosen]
        if k == chosen:
            verdict = "Chosen."
        elif cause := why_removed(reduction.removed, part, k):
            verdict = f"Not possible: {cause}."
        elif more > -1e-9 * cost:
            verdict = "Dearer." if more > 1e-9 * cost else "Costs the same."
        else:
            verdict = f"Cheaper, but {_obstacle(view, part, k)}."
        rows.append(
            {
                "Container": name,
                "Pieces": problem.capacity[part].floats()[k] if packed else None,
                "Cost": cost if np.isfinite(cost) else None,
                "Against the plan": more if np.isfinite(more) else None,
                "Ties up": problem.tied_up[part, k].max() if packed else None,
                "Why": verdict,
            }
        )
    return pd.DataFrame(rows)


def _obstacle(view: View, part: int, k: int) -> str:
    problem, name = view.problem, view.instance.containers[k].id
    room = problem.fleet[k] + view.report.rented.get(name, 0) - view.report.need[k]
    short = problem.tied_up[part, k] - room
    if short.max() > 0:
        periods = listing(view.instance.periods[t] for t in np.flatnonzero(short > 0))
        price = (
            ", and renting them costs more than it saves" if np.isfinite(problem.rent[k]) else ""
        )
        return f"the fleet of {name} would be {short.max():,.0f} short in {periods}{price}"
    adds_a_change = problem.is_change[part, k] and not view.parts["Changed"][part]
    if adds_a_change and view.parts["Changed"].sum() >= problem.max_changes:
        return "no more parts may change container"
    if np.isfinite(problem.max_trips).any():
        return "its deliveries would have to fit the limit on trips"
    return "this plan is not proven optimal, and missed it"
