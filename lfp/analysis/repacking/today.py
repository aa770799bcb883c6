"""Today's cost: that of the best plan with no changes. Every saving is measured against it."""

from collections.abc import Collection
from dataclasses import dataclass

from lfp.analysis.effort import Effort, Rows, Watch
from lfp.analysis.objectives import less
from lfp.analysis.yearly import yearly_cost
from lfp.errors import listing
from lfp.explain.shortfall import leanest, overruns
from lfp.instance import Instance
from lfp.reduction import Reduction
from lfp.result import Result
from lfp.rules import Rule
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike, check

_REASONS = 3


@dataclass(frozen=True)
class Today:
    """`fits` is None if time ran out first. `result` is the best plan with no changes.

    Where today's containers do not fit, `broken` says why, and `result` is their best plan under
    a `scenario` without the rules that they break. It may then have no plan either.
    `yearly` is its cost over a year in the long run.
    """

    fits: bool | None
    proven: bool
    scenario: Scenario
    result: Result
    broken: tuple[str, ...] = ()
    yearly: float | None = None

    @property
    def cost(self) -> float | None:
        return self.result.cost if self.fits else None

    def saving(self, result: Result) -> float | None:
        """Of another plan under the same scenario."""
        return less(self.cost, result.cost)


def has_current_containers(instance: Instance) -> bool:
    return any(item.current_container for item in instance.items)


def todays_plan(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> Today | None:
    """None if no part has a current container. A part that has none gets the best that is left."""
    effort = Effort(instance, scenario, time_limit, watch)
    if not has_current_containers(instance):
        return None
    return effort.thoroughly(lambda: find_today(effort, 0.5))


def find_today(effort: Effort, share: float) -> Today:
    """If they do not fit, lift every rule, and put back each one that they can keep."""
    rules = effort.rules()

    def without(lifted: Collection[Rule]) -> Scenario:
        scenario = effort.scenario
        for rule in lifted:
            scenario = rule.lift(scenario)
        return scenario.replace(max_changes=0)

    ruled = effort.solve(without(()), share, gap=0)
    if ruled.plan:
        return Today(
            True,
            ruled.proven,
            without(()),
            ruled,
            (),
            yearly_cost(effort.instance, without(()), ruled),
        )
    fits, lifted = False if ruled.proven else None, rules
    if not (plan := effort.solve(without(lifted), share, gap=0).plan):
        items = effort.instance.items
        lost = [i.id for i in items if i.current_container not in (None, *i.packaging)]
        words = f"These parts have no packaging for their current container: {listing(lost)}."
        return Today(fits, ruled.proven, without(()), ruled, (words,) * bool(lost))
    broken = []
    for rule in rules:
        stricter = without(others := [other for other in lifted if other is not rule])
        if (tried := effort.any_plan(stricter, share / 2, plan)).plan:
            lifted, plan = others, tried.plan
        elif tried.proven:
            broken += _why(effort, stricter, rule, plan, share / 2)
    result = effort.solve(scenario := without(lifted), share, start=plan, gap=0)
    yearly = yearly_cost(effort.instance, scenario, result)
    return Today(fits, ruled.proven, scenario, result, tuple(broken[:_REASONS]), yearly)


def _why(effort: Effort, scenario: Scenario, rule: Rule, plan: Rows, share: float) -> list[str]:
    """What no schedule avoids: `plan` may break the rule in more places, and by more."""
    problem = effort.problem(scenario)
    if limit := rule.limit(problem):
        with effort.search(share) as search:
            lean = leanest(search, scenario, rule, limit.unit, 1)
        if lean.best:
            return [rule.broken(over) for over in overruns(lean, rule)]
    report = check(effort.instance, plan, scenario)
    found = [one for one in report.violations if one.rule == rule.name]
    usable = Reduction(problem).usable[report.replay.pair]
    sure = [one for one in found if one.part is not None and not usable[one.part]]
    return [one.message for one in sure or found]
