"""One plan against another, and one part's container against its other options."""

from dataclasses import replace

import numpy as np
import pandas as pd

from lfp.decimals import Array
from lfp.instance import Instance
from lfp.plan import Plan
from lfp.tables.view import View


def choice_in(instance: Instance, baseline: View) -> Array:
    """The baseline's type for each of this instance's parts, matched by id; -1 where none."""
    if instance.digest == baseline.instance.digest:
        return baseline.plan.choice
    held = dict(zip(baseline.parts["Part"], baseline.parts["Container"], strict=True))
    return np.array([instance.type_index.get(held.get(i.id, ""), -1) for i in instance.items])


def changed_parts(view: View, baseline: View) -> pd.DataFrame:
    """The parts whose type differs, the largest change of cost first."""
    now, before, known = view.parts, baseline.parts, baseline.instance.part_index
    same = np.array([known.get(name, -1) for name in view.instance.part_index])
    was, to = before["Container"].to_numpy()[same], now["Container"].to_numpy()
    change = now["Cost"].to_numpy() - before["Cost"].to_numpy()[same]
    rows = np.flatnonzero((same >= 0) & (was != to))
    rows = rows[np.argsort(-abs(change[rows]), kind="stable")]
    names = {column: now[column].array[rows] for column in ("Part", "Name", "Station")}
    moves = {"From": was[rows], "To": to[rows], "Cost change": change[rows]}
    return pd.DataFrame(names | moves, index=rows)


def held_back(view: View) -> Array:
    """The parts that another container would make cheaper, if no limit stood in the way."""
    reduction = view.reduction
    free = reduction.cost_of(np.s_[:], reduction.deliveries)
    own = free[reduction.pairs.chosen(view.plan.choice)]
    return reduction.pairs.least(free) < own * (1 - 1e-9)


def options(view: View, part: int) -> pd.DataFrame:
    """Why this container: what each of its types would cost the part, and what is in the way."""
    reduction, paid, rows = view.reduction, view.parts["Cost"][part], []
    for pair in reduction.pairs.of(part):
        k = reduction.pairs.kind[pair]
        is_chosen, plan = k == view.plan.choice[part], _moved(view, part, pair)
        cost = paid if is_chosen else reduction.pair_cost[pair]
        other = view if is_chosen else View(view.problem, plan)
        if is_chosen:
            verdict = "Chosen."
        elif cause := reduction.why_removed(pair):
            verdict = f"Not possible: {cause}."
        elif cost - paid > -1e-9 * cost:
            verdict = "Dearer." if cost - paid > 1e-9 * cost else "Costs the same."
        else:
            verdict = f"Cheaper, but {_obstacle(view, other)}."
        rows.append(
            {
                "Container": view.instance.containers[k].id,
                "Pieces": reduction.capacity[pair],
                "Estimated": bool(view.instance.arrays.estimated[pair]),
                "Cost": cost if np.isfinite(cost) else None,
                "Against the plan": cost - paid if np.isfinite(cost) else None,
                "Ties up": other.report.replay.counted[part].max(),
                "Why": verdict,
            }
        )
    return pd.DataFrame(rows)


def _moved(view: View, part: int, pair: int) -> Plan:
    choice, deliveries = view.plan.choice.copy(), view.plan.deliveries.copy()
    choice[part], deliveries[part] = (
        view.reduction.pairs.kind[pair],
        view.reduction.deliveries[pair],
    )
    return Plan(choice, deliveries)


def _obstacle(view: View, other: View) -> str:
    """The limits that the other plan passes, as they stand in this one."""
    obstacles: list[str] = []
    for rule, usage in other.report.usage.items():
        standing = replace(usage, capacity=view.report.usage[rule].capacity)
        grew = np.asarray((view.report.usage[rule].used < usage.used).any(axis=1))
        obstacles += map(rule.obstacle, standing.overruns(view.instance.periods, grew))
    if other.report.ok and other.report.cost < view.report.cost:
        return "this plan is not proven optimal, and missed it"
    if other.report.ok:
        obstacles.append("renting them costs more than it saves")
    return ", and ".join(obstacles) or other.report.violations[0].message.rstrip(".")
