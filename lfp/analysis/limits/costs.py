"""What each limit that binds costs. Each figure is a solve: whole containers have no slope."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass

from lfp.analysis.easing import Limit, capacities, eased, lifted, overruns, unit
from lfp.analysis.effort import Effort, Watch
from lfp.analysis.objectives import total
from lfp.analysis.records import Record
from lfp.errors import InputError
from lfp.instance import Instance
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike


@dataclass(frozen=True)
class LimitCost(Record):
    """What the horizon saves with one `unit` more of a limit, with ten more, and without it."""

    rule: str
    name: str | None
    limit: float
    unit: float
    one_more: float
    ten_more: float
    cost: float


@dataclass(frozen=True)
class LimitCosts(Record):
    """`rules` is what all the limits of each rule cost together; `limits` has the dearest first.

    `unpriced` counts the other limits that bind, and those that there was no time to try.
    """

    rules: dict[str, float]
    limits: tuple[LimitCost, ...]
    unpriced: int
    proven: bool
    result: Result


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
    best, given = effort.base(base, 0.2, explain=True), effort.scenario
    if not best.plan:
        return LimitCosts({}, (), 0, best.proven, best)
    pricer, sizes = _Pricer(effort, best), capacities(instance, given)
    rules = list(dict.fromkeys(limit.rule for limit in sizes))
    rules += [rule for rule in ("max_weight", "max_stock") if _applies(instance, given, rule)]

    costs, wanted = {}, dict[Limit, float]()
    for n, rule in enumerate(rules):
        effort.watch.step("Lifting each rule", 0.15 * n / len(rules))
        costs[rule], free = pricer.saving(lifted(instance, given, Limit(rule)), 0.2 / len(rules))
        if costs[rule] and free.plan:
            passed = overruns(instance, given, free.plan).items()
            wanted |= {x: over / unit(instance, x) for x, over in passed if x.rule == rule}
    alone, unknown = pricer.each_alone(wanted)
    chosen, priced = sorted(alone, key=lambda limit: -alone[limit])[:most], []
    for n, limit in enumerate(chosen):
        if not effort.left:
            break
        effort.watch.step(f"Easing {limit.name or 'a limit'}", 0.6 + 0.4 * n / len(chosen))
        size, share = float(sizes[limit].max()), 1 / (len(chosen) - n)
        priced.append(pricer.price(limit, size, alone[limit], share))
    for one in priced:  # out of time, a narrower search may have found more than the wider one
        costs[one.rule] = max(costs[one.rule], one.cost)
    priced.sort(key=lambda one: -one.cost)
    unpriced = unknown + len(alone) - len(priced)
    return LimitCosts(costs, tuple(priced), unpriced, pricer.proven and not unknown, best)


def _applies(instance: Instance, scenario: Scenario, rule: str) -> bool:
    if rule in scenario.ignore:
        return False
    if rule == "max_stock":
        return any(item.max_stock is not None for item in instance.items)
    return bool(scenario.max_weight) or any(k.max_weight is not None for k in instance.containers)


class _Pricer:
    def __init__(self, effort: Effort, best: Result) -> None:
        self.effort, self.best, self.proven = effort, best, best.proven
        self._known: dict[Scenario, Result] = {}

    def saving(
        self, scenario: Scenario, share: float, start: Result | None = None
    ) -> tuple[float, Result]:
        if scenario not in self._known:
            plan = (start or self.best).plan
            self._known[scenario] = self.effort.solve(scenario, share, start=plan)
        found, cost = self._known[scenario], self.best.cost or 0.0
        self.proven &= found.proven
        return max(0.0, total([cost, -(cost if found.cost is None else found.cost)])), found

    def each_alone(self, wanted: Mapping[Limit, float]) -> tuple[dict[Limit, float], int]:
        """The limits that cost something by themselves, and how many there was no time for.

        `wanted` is how far a freer plan passes each. Those that it keeps are lifted together:
        if that saves nothing, none of them can, and otherwise the group is halved.
        """
        effort, found = self.effort, {}
        ranked, end = sorted(wanted, key=lambda limit: -wanted[limit]), effort.left / 2
        kept = [limit for limit in ranked if wanted[limit] <= 0]
        groups = deque([limit] for limit in ranked if wanted[limit] > 0)
        groups += [kept] if kept else []
        while groups and effort.left > end:
            settled = 1 - sum(map(len, groups)) / len(ranked)
            effort.watch.step("Finding the limits that bind", 0.15 + 0.45 * settled)
            first, *rest = group = groups.popleft()
            free = lifted(effort.instance, effort.scenario, first, *rest)
            if (saved := self.saving(free, 1 / (4 + min(len(groups), 16)))[0]) and rest:
                groups += [group[: len(group) // 2], group[len(group) // 2 :]]
            elif saved:
                found[first] = saved
        return found, sum(map(len, groups))

    def price(self, limit: Limit, size: float, whole: float, share: float) -> LimitCost:
        instance, given = self.effort.instance, self.effort.scenario
        step = unit(instance, limit)
        one, found = self.saving(eased(instance, given, {limit: step}), share / 2)
        more = eased(instance, given, {limit: 10 * step})
        ten = one if one >= whole else self.saving(more, share, found)[0]
        return LimitCost(limit.rule, limit.name, size, step, one, ten, max(whole, ten))
