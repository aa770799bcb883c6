"""Why a plant has no plan, in the plant's words, and the smallest change that gives it one."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from lfp.checker import NO_PACKAGING
from lfp.errors import listing
from lfp.explain.conflict import find_conflict
from lfp.explain.shortfall import leanest, overruns
from lfp.reduction import Reduction
from lfp.rules import FLEET
from lfp.scenario import Scenario
from lfp.search import Search

_CAUSES = 3  # in `reasons`


def explain(search: Search) -> None:
    """Fill in the reasons, the shortfall, `details["causes"]` with every cause, and
    `details["fix"]`: a label and a scenario that has a plan."""
    search.reasons = ["No plan meets all the rules."]  # until more is known
    scenario = search.problem.scenario
    fewest = leanest(search, scenario, FLEET, 1, share=0.9) if scenario.enforce_fleet else None
    if fewest and fewest.best:
        _explain_shortfall(search, fewest)
    elif not fewest or fewest.infeasible:
        _explain_conflict(search)
    else:
        search.reasons = ["No plan meets all the rules, and time ran out before finding why."]


def _explain_shortfall(search: Search, fewest: Search) -> None:
    problem, short = search.problem, overruns(fewest, FLEET)
    extra = {over.name: int(over.most) for over in short}
    causes, closing = [FLEET.lacks(over) for over in short], []
    if rest := len(short[_CAUSES:]):
        others = "1 more type is" if rest == 1 else f"{rest:,} more types are"
        closing.append(f"{others} short. In all, {sum(extra.values()):,} containers are missing.")
    if not fewest.proven:
        closing.append(
            "These extra containers are enough, but they are not proven to be the fewest: "
            f"at least {max(1, math.ceil(fewest.bound or 0)):,} are needed."
        )
    search.shortfall = {name: extra[name] for name in problem.instance.type_index if name in extra}
    _conclude(search, causes, [" ".join(closing)] if closing else [])
    _offer(search, [FLEET.easing(short)], FLEET.more(problem, extra), fewest)


def _explain_conflict(search: Search) -> None:
    items, stranded = search.problem.instance.items, np.flatnonzero(search.reduction.stranded)
    causes, closing = [_no_container(search.reduction, part) for part in stranded.tolist()], []
    if rest := [items[part].id for part in stranded[_CAUSES:]]:
        closing.append(f"No container is left for {listing(rest)} either.")
    if causes:
        _conclude(search, causes, closing)
    if not (conflict := find_conflict(search)):
        return
    causes += conflict.lacks
    if not rest and (more := len(causes[_CAUSES:])):
        closing.append(f"{more:,} more limit{' is' if more == 1 else 's are'} too tight.")
    if not conflict.policies:
        _conclude(search, causes, closing or ([] if causes else search.reasons))
        return
    words = " and ".join(policy.words for policy in conflict.policies)
    verdict = "These rules conflict" if len(conflict.policies) > 1 else "This rule cannot be met"
    if conflict.has_keys or not causes:
        closing.append(f"{verdict}, however many containers there are: {words}.")
    if not conflict.is_least:
        closing.append("Time ran short: a smaller fix may also work.")
    _conclude(search, causes, closing)

    steps, fix = conflict.steps, conflict.fix
    if fix.enforce_fleet:  # what is eased may uncover a short fleet
        fewest = leanest(search, fix, FLEET, 1, share=0.9)
        if fewest.best and (short := overruns(fewest, FLEET)):
            extra = {over.name: over.most for over in short}
            steps, fix = (
                [*steps, FLEET.easing(short)],
                FLEET.more(replace(search.problem, scenario=fix), extra),
            )
    _offer(search, steps, fix)


def _conclude(search: Search, causes: list[str], closing: list[str]) -> None:
    search.reasons = [*causes[:_CAUSES], *closing]
    search.details["causes"] = causes


def _offer(
    search: Search, steps: list[str], scenario: Scenario, lean: Search | None = None
) -> None:
    """`lean` is the search that found the fix, where one alone did."""
    label = ", and ".join(steps)
    fix: dict[str, Any] = {"label": label[:1].upper() + label[1:], "scenario": scenario.to_dict()}
    if lean and lean.best:
        rows = [vars(row) | {"deliveries": list(row.deliveries)} for row in lean.best.rows]
        fix |= {"plan": rows, "least": lean.proven}
    search.details["fix"] = fix


def _no_container(reduction: Reduction, part: int) -> str:
    instance, pairs = reduction.problem.instance, reduction.pairs
    by_cause: dict[str | None, list[str]] = {}
    item = instance.items[part]
    for pair in pairs.of(part):
        kind = instance.containers[pairs.kind[pair]].id
        by_cause.setdefault(reduction.why_removed(pair), []).append(kind)
    if 0 < len(instance.containers) - len(item.packaging) <= _CAUSES:
        by_cause[NO_PACKAGING] = [
            kind for kind in instance.type_index if kind not in item.packaging
        ]
    causes = " ".join(f"{listing(names)}: {cause}." for cause, names in by_cause.items())
    return f"Part {item.id} has no container left. {causes}"
