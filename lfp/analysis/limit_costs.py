"""What each limit that binds costs. Each figure is a solve: whole containers have no slope."""

from dataclasses import dataclass

from lfp.analysis.easing import Limit, capacities, eased, lifted, overruns, unit
from lfp.analysis.effort import Effort, Watch
from lfp.analysis.objectives import total
from lfp.analysis.records import Record
from lfp.instance import Instance
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike

_NEARLY_FULL = 0.1  # of a limit: with more to spare, only a plan that wants more makes it bind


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

    `unpriced` counts the limits that may bind too, for which there was no room or no time.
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
    """Price each rule, and the `most` single limits that a freer plan would pass by the most."""
    effort = Effort(instance, scenario, time_limit, watch)
    best, given = effort.base(base, 0.2, explain=True), effort.scenario
    if not best.plan:
        return LimitCosts({}, (), 0, best.proven, best)
    pricer, sizes = _Pricer(effort, best), capacities(instance, given)
    rules = list(dict.fromkeys(limit.rule for limit in sizes))
    rules += [rule for rule in ("max_weight", "max_stock") if _applies(instance, given, rule)]

    costs, wanted, now = {}, {}, overruns(instance, given, best.plan)
    for n, rule in enumerate(rules):
        effort.watch.step("Lifting each rule", 0.2 * n / len(rules))
        costs[rule], free = pricer.saving(lifted(instance, given, Limit(rule)), 0.2 / len(rules))
        if costs[rule] and free.plan:
            for limit, over in overruns(instance, given, free.plan).items():
                size = unit(instance, limit)
                is_full = -now[limit] < max(size, _NEARLY_FULL * sizes[limit].max())
                if limit.rule == rule and (over > 0 or (is_full and sizes[limit].any())):
                    wanted[limit] = over / size
    # The rules take turns, so that many fleets do not crowd out the one rack that matters.
    ranked = sorted(wanted, key=lambda limit: -wanted[limit])
    turn = {
        limit: [one.rule for one in ranked[:n]].count(limit.rule) for n, limit in enumerate(ranked)
    }
    chosen, priced = sorted(ranked, key=turn.__getitem__)[:most], []
    for n, limit in enumerate(chosen):
        if not effort.left:
            break
        effort.watch.step(f"Easing {limit.name or 'a limit'}", 0.2 + 0.8 * n / len(chosen))
        priced.append(pricer.price(limit, float(sizes[limit].max()), 1 / (len(chosen) - n)))
    for one in priced:  # out of time, a narrower search may have found more than the wider one
        costs[one.rule] = max(costs[one.rule], one.cost)
    binding = sorted((one for one in priced if one.cost), key=lambda one: -one.cost)
    return LimitCosts(costs, tuple(binding), len(wanted) - len(priced), pricer.proven, best)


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

    def price(self, limit: Limit, size: float, share: float) -> LimitCost:
        instance, given = self.effort.instance, self.effort.scenario
        step = unit(instance, limit)
        whole, _ = self.saving(lifted(instance, given, limit), share / 3)
        one = ten = 0.0
        if whole:
            one, found = self.saving(eased(instance, given, {limit: step}), share / 2)
            more = eased(instance, given, {limit: 10 * step})
            ten = one if one >= whole else self.saving(more, share, found)[0]
        return LimitCost(limit.rule, limit.name, size, step, one, ten, max(whole, ten))
