"""What each limit that binds costs. Each figure is a solve: whole containers have no slope."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lfp.analysis.effort import Effort, Watch
from lfp.analysis.objectives import less
from lfp.analysis.records import Record
from lfp.analysis.yearly import yearly_cost
from lfp.errors import InputError
from lfp.instance import Instance
from lfp.result import Result
from lfp.rules import Rule
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike, check

_Named = tuple[Rule, str]  # one limit of a rule


@dataclass(frozen=True)
class LimitCost(Record):
    """What the horizon saves with one `unit` more of a limit, with ten more, and without it.

    `yearly` is what the containers that would be chosen without it save in the long run.
    """

    rule: str
    name: str | None
    limit: float
    unit: float
    one_more: float
    ten_more: float
    cost: float
    yearly: float | None = None


@dataclass(frozen=True)
class LimitCosts(Record):
    """`rules` is what all the limits of each rule cost together; `limits` has the dearest first.

    `unpriced` counts the other limits that bind, and those that there was no time to try.
    Where the solves stop at a gap, a saving under `resolution` cannot be told from none, and is 0.
    """

    rules: dict[str, float]
    limits: tuple[LimitCost, ...]
    unpriced: int
    proven: bool
    result: Result
    yearly: dict[str, float | None] = field(default_factory=dict)  # by rule
    resolution: float = 0.0


def limit_costs(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    most: int = 8,
    base: Result | None = None,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> LimitCosts:
    """Price each rule, and the `most` single limits that cost the most."""
    if not isinstance(most, int) or most < 1:
        raise InputError("most: give a whole number of 1 or more.")
    effort = Effort(instance, scenario, time_limit, watch)
    return effort.thoroughly(lambda: _costs(effort, effort.base(base, 0.2, explain=True), most))


def _costs(effort: Effort, best: Result, most: int) -> LimitCosts:
    if not best.plan:
        return LimitCosts({}, (), 0, best.proven, best)
    pricer, rules = _Pricer(effort, best), effort.rules()
    costs, yearly, wanted = {}, {}, dict[_Named, float]()
    for n, rule in enumerate(rules):
        effort.watch.step("Lifting each rule", 0.15 * n / len(rules))
        costs[rule.name], free = pricer.saving(
            without := rule.lift(effort.scenario), 0.2 / len(rules)
        )
        yearly[rule.name] = pricer.yearly(without, free)
        if costs[rule.name]:
            wanted |= pricer.passed(rule, free)
    alone, unknown = pricer.each_alone(wanted)
    chosen, priced = sorted(alone, key=lambda limit: -alone[limit][0])[:most], list[LimitCost]()
    for n, limit in enumerate(chosen):
        so_far = dict(costs), tuple(priced), len(alone) - n
        effort.report(LimitCosts(*so_far, False, best, yearly, pricer.resolution))
        if not effort.goes_on:
            break
        effort.watch.step(f"Easing {limit[1]}", 0.6 + 0.4 * n / len(chosen))
        one = pricer.price(*limit, alone[limit][0], 1 / (len(chosen) - n))
        priced.append(replace(one, yearly=alone[limit][1]))
    for one in priced:  # out of time, a narrower search may have found more than the wider one
        costs[one.rule] = max(costs[one.rule], one.cost)
    priced.sort(key=lambda one: -one.cost)
    unpriced, proven = unknown + len(alone) - len(priced), pricer.proven and not unknown
    return LimitCosts(costs, tuple(priced), unpriced, proven, best, yearly, pricer.resolution)


class _Pricer:
    def __init__(self, effort: Effort, best: Result) -> None:
        self.effort, self.best, self.proven = effort, best, best.proven
        self.problem, self.resolution = effort.problem(), 0.0
        self._yearly = yearly_cost(effort.instance, effort.scenario, best)

    def saving(
        self, scenario: Scenario, share: float, start: Result | None = None
    ) -> tuple[float, Result]:
        found = self.effort.solve(scenario, share, start=(start or self.best).plan)
        self.proven &= found.proven
        saved = max(0.0, less(self.best.cost, found.cost) or 0.0)
        if found.proven and self.best.proven:
            return saved, found
        self.resolution = self.effort.watch.gap * (self.best.cost or 0.0)
        return saved * (saved >= self.resolution), found

    def yearly(self, scenario: Scenario, found: Result) -> float | None:
        return less(self._yearly, yearly_cost(self.effort.instance, scenario, found))

    def passed(self, rule: Rule, free: Result) -> dict[_Named, float]:
        """By how many steps a freer plan passes each of the rule's limits, where that is known."""
        effort, sizes = self.effort, rule.capacities(self.problem)
        over = dict.fromkeys(sizes, 0.0)
        if usage := check(effort.instance, free.plan or (), effort.scenario).usage.get(rule):
            for name, used in zip(usage.names, usage.used.floats(), strict=True):
                if name in sizes and (by := round(float(np.max(used - sizes[name])), 9)) > 0:
                    over[name] = by / rule.step(self.problem, name)
        return {(rule, name): steps for name, steps in over.items()}

    def lifted(self, limits: Sequence[_Named]) -> Scenario:
        scenario = self.effort.scenario
        for rule in dict.fromkeys(rule for rule, _ in limits):
            names = [name for its, name in limits if its is rule]
            scenario = rule.lifted(self.effort.problem(scenario), names)
        return scenario

    def each_alone(
        self, wanted: Mapping[_Named, float]
    ) -> tuple[dict[_Named, tuple[float, float | None]], int]:
        """What each limit that binds costs by itself, and how many there was no time for.

        `wanted` is how far a freer plan passes each. Those that it keeps are lifted together:
        if that saves nothing, none of them can, and otherwise the group is halved.
        """
        effort, found = self.effort, {}
        ranked, end = sorted(wanted, key=lambda limit: -wanted[limit]), effort.left / 2
        kept = [limit for limit in ranked if wanted[limit] <= 0]
        groups = deque([limit] for limit in ranked if wanted[limit] > 0)
        groups += [kept] if kept else []
        while groups and effort.goes_until(end):
            settled = 1 - sum(map(len, groups)) / len(ranked)
            effort.watch.step("Finding the limits that bind", 0.15 + 0.45 * settled)
            without = self.lifted(group := groups.popleft())
            saved, free = self.saving(without, 1 / (4 + min(len(groups), 16)))
            if saved and len(group) > 1:
                groups += [group[: len(group) // 2], group[len(group) // 2 :]]
            elif saved:
                found[group[0]] = saved, self.yearly(without, free)
        return found, sum(map(len, groups))

    def price(self, rule: Rule, name: str, whole: float, share: float) -> LimitCost:
        step, size = rule.step(self.problem, name), rule.capacities(self.problem)[name].max()
        one, found = self.saving(rule.more(self.problem, {name: step}), share / 2)
        more = rule.more(self.problem, {name: 10 * step})
        ten = one if one >= whole else self.saving(more, share, found)[0]
        called = None if rule.plant_wide else name
        return LimitCost(rule.name, called, float(size), step, one, ten, max(whole, ten))
