"""Today's cost: that of the best plan with no changes. Every saving is measured against it."""

from dataclasses import dataclass

from lfp.analysis.effort import Effort, Watch
from lfp.analysis.objectives import total
from lfp.errors import listing
from lfp.instance import Instance
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike, check

_REASONS = 3


@dataclass(frozen=True)
class Today:
    """`fits` is None if time ran out first. `result` is the best plan with no changes.

    Where today's containers do not fit, `broken` says why, and `result` is their best plan under
    a `scenario` without the rules that they break. It may then have no plan either.
    """

    fits: bool | None
    proven: bool
    scenario: Scenario
    result: Result
    broken: tuple[str, ...] = ()

    @property
    def cost(self) -> float | None:
        return self.result.cost if self.fits else None

    def saving(self, result: Result) -> float | None:
        """Of another plan under the same scenario."""
        return (
            None if self.cost is None or result.cost is None else total([self.cost, -result.cost])
        )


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
    return find_today(effort, 1.0) if has_current_containers(instance) else None


def find_today(effort: Effort, share: float) -> Today:
    kept = effort.scenario.replace(max_changes=0)
    result = effort.solve(kept, share)
    if result.plan:
        return Today(True, result.proven, kept, result)
    ignored = {*kept.ignore, "space", "max_weight", "max_stock"} - {"estimated"}
    free = kept.replace(
        enforce_fleet=False, pin={}, ban={}, max_trips=None, max_load=None, ignore=list(ignored)
    )
    unruled = effort.solve(free, share)
    fits = False if result.proven else None
    return Today(fits, result.proven, free, unruled, _broken(effort, unruled))


def _broken(effort: Effort, unruled: Result) -> tuple[str, ...]:
    if not unruled.plan:
        items = effort.instance.items
        lost = [i.id for i in items if i.current_container not in (None, *i.packaging)]
        words = f"These parts have no packaging for their current container: {listing(lost)}."
        return (words,) * bool(lost)
    violations = check(effort.instance, unruled.plan, effort.scenario).violations
    return tuple(one.message for one in violations[:_REASONS])
