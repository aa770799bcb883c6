"""Why a plant has no plan, in the plant's words, and the smallest change that gives it one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from lfp import limits
from lfp.errors import listing
from lfp.explain.shortfall import count_containers, forced_changes
from lfp.problem import REMOVED_BECAUSE, Problem, build, with_extra
from lfp.scenario import Scenario
from lfp.search import Search

_PARTS_NAMED = 10


def explain(search: Search) -> None:
    """Fill in the reasons, the shortfall, and `details["fix"]`: a label and a scenario."""
    problem = search.problem
    search.reasons = ["No plan meets all the rules."]  # until more is known
    buyable = np.isinf(problem.rent)
    fewest = count_containers(search, problem, buyable, share=0.9)
    if fewest.best:
        _explain_shortfall(search, fewest)
    elif fewest.infeasible:
        _explain_conflict(search)
    else:
        search.reasons = ["No plan meets all the rules, and time ran out before finding why."]


def _explain_shortfall(search: Search, fewest: Search) -> None:
    assert fewest.best
    problem, report = search.problem, fewest.best.report
    periods, index = problem.instance.periods, problem.instance.type_index
    shortfall = {name: n for name, n in report.rented.items() if name not in problem.scenario.rent}
    reasons = []
    for name, extra in shortfall.items():
        need, fleet = report.need[index[name]], problem.fleet[index[name]]
        short = [f"{periods[t]} by {n:,.0f}" for t, n in enumerate(need - fleet) if n > 0]
        worst = (need - fleet).argmax()
        reasons.append(
            f"The fleet of {name} is {extra:,} short: the leanest plan ties up {need[worst]:,.0f} "
            f"and there are {fleet[worst]:,.0f}. It is short in {listing(short)}."
        )
    if not fewest.result().proven:
        reasons.append(
            "These extra containers are enough, but time ran out before proving that no fewer "
            f"would do: at least {max(1, fewest.bound or 0):,.0f} are needed."
        )
    search.shortfall, search.reasons = shortfall, reasons
    label = "Add " + listing(f"{extra:,} {name}" for name, extra in shortfall.items())
    fixed = with_extra(problem.instance, problem.scenario, shortfall)
    search.details["fix"] = {"label": label, "scenario": fixed.to_dict()}


@dataclass(frozen=True)
class _Policy:
    """One rule that the scenario could do without."""

    words: str
    undo: str
    lift: Callable[[Scenario], Scenario]


def _policies(problem: Problem, stranded: list[str]) -> Iterator[_Policy]:
    """Those that should sooner be kept come first."""
    given = problem.scenario

    def without(key: str, names: list[str], scenario: Scenario) -> Scenario:
        value: Any = getattr(scenario, key)
        kept = [name for name in value if name not in names]
        return scenario.replace(
            **{key: {n: value[n] for n in kept} if key in ("pin", "ban") else kept}
        )

    def unlimited(key: str, scenario: Scenario) -> Scenario:
        return scenario.replace(**{key: None})

    if problem.capped.any():
        yield _Policy(
            "the maximum stock (max_stock)",
            "ignore the maximum stock",
            lambda s: s.replace(ignore=[*s.ignore, "max_stock"]),
        )
    for period in given.closed_periods:
        lift = partial(without, "closed_periods", [period])
        yield _Policy(f"closing {period} (closed_periods)", f"reopen {period}", lift)
    for key in ("ban", "pin"):
        parts = list(getattr(given, key))
        # Each part on its own while they are few; otherwise the stranded ones, and the rest.
        groups = [[part] for part in parts]
        if len(parts) > _PARTS_NAMED:
            groups = [sorted(set(parts) - set(stranded)), sorted(set(parts) & set(stranded))]
        for group in filter(None, groups):
            words = f"the {key} on {listing(group, 3)}"
            yield _Policy(words, f"lift {words}", partial(without, key, group))
    for key, what in (("max_changes", "changes"), ("max_trips", "trips")):
        if getattr(given, key) is not None:
            yield _Policy(f"the limit on {what} ({key})", key, partial(unlimited, key))


def _explain_conflict(search: Search) -> None:
    """More containers cannot help, so the fleet is lifted in all that follows."""
    problem = search.problem
    usable = np.isfinite(search.reduction.cost)
    stranded = [problem.instance.items[i].id for i in np.flatnonzero(~usable.any(axis=1))]
    reasons = [_no_container(search, part) for part in stranded[:_PARTS_NAMED]]
    if rest := stranded[_PARTS_NAMED:]:
        reasons.append(f"No container is left for {listing(rest)} either.")
    if not stranded and (forced := forced_changes(problem, usable)) > problem.max_changes:
        reasons.append(
            f"The rules force {forced:,} of the parts out of their current container, and "
            f"max_changes allows {problem.max_changes:,}."
        )
    search.reasons = reasons or search.reasons
    policies, settled = list(_policies(problem, stranded)), list[bool]()

    def keeping(kept: list[_Policy]) -> Scenario:
        scenario = problem.scenario
        for policy in policies:
            scenario = scenario if policy in kept else policy.lift(scenario)
        return scenario

    def trial(scenario: Scenario) -> Search:
        lifted = build(problem.instance, scenario.replace(enforce_fleet=False))
        tried = count_containers(search, lifted, np.zeros(problem.shape[1], dtype=bool), 0.3)
        settled.append(bool(tried.best) or tried.infeasible)
        return tried

    conflict = policies  # shrinks to a set that has no plan, while every subset of it has one
    kept: list[_Policy] = []  # grows to as many as can stand together
    for policy in policies:
        if not search.left:
            return
        others = [other for other in conflict if other is not policy]
        conflict = others if trial(keeping(others)).infeasible else conflict
        kept = [*kept, policy] if trial(keeping([*kept, policy])).best else kept
    words = " and ".join(policy.words for policy in conflict)
    verdict = "These rules conflict" if len(conflict) > 1 else "This rule cannot be met"
    search.reasons = [*reasons, f"{verdict}, however many containers there are: {words}."]

    scenario, steps = keeping(kept), []
    for policy in (policy for policy in policies if policy not in kept):
        if policy.undo not in ("max_changes", "max_trips"):
            steps.append(policy.undo)
            continue
        scenario, raised = _least_raise(scenario, policy.undo, problem.scenario, trial)
        steps.append(f"allow {raised:,} more {policy.undo.removeprefix('max_')}")
    if not all(settled):
        search.reasons = [*search.reasons, "Time ran short: a smaller fix may also work."]
    label = ", and ".join(steps)
    search.details["fix"] = {"label": label[:1].upper() + label[1:], "scenario": scenario.to_dict()}


def _least_raise(
    lifted: Scenario, key: str, given: Scenario, trial: Callable[[Scenario], Search]
) -> tuple[Scenario, int]:
    """Put a lifted limit back, raised by the least that leaves a plan."""

    def raised(more: int) -> Scenario:
        limit = (np.array(getattr(given, key)) + more).clip(max=limits.LARGEST)
        return lifted.replace(**{key: limit.tolist()})

    free = trial(lifted).best
    if free is None:
        return lifted, limits.LARGEST
    busiest = free.plan.deliveries.sum(axis=0).max()
    too_few, enough = 0, max(1, int(busiest if key == "max_trips" else len(free.plan.choice)))
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if trial(raised(middle)).best else (middle, enough)
    return raised(enough), enough


def why_removed(removed: dict[str, Any], i: int, k: int) -> str | None:
    return next((REMOVED_BECAUSE[rule] for rule, pairs in removed.items() if pairs[i, k]), None)


def _no_container(search: Search, part: str) -> str:
    instance, by_cause = search.problem.instance, dict[str | None, list[str]]()
    for name, k in instance.type_index.items():
        cause = why_removed(search.reduction.removed, instance.part_index[part], k)
        by_cause.setdefault(cause, []).append(name)
    causes = " ".join(f"{listing(names)}: {cause}." for cause, names in by_cause.items())
    return f"Part {part} has no container left. {causes}"
