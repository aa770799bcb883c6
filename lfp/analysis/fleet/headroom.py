"""How far demand can grow."""

from bisect import bisect_left
from decimal import Decimal

from lfp.analysis.effort import Effort, Watch
from lfp.analysis.objectives import firm
from lfp.instance import Instance
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike

MOST_GROWTH = 400  # per cent
_TRIALS = 10  # that a bisection of the whole range takes


def demand_headroom(
    instance: Instance,
    scenario: ScenarioLike = None,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> tuple[int | None, bool]:
    """The whole per cent by which demand can grow, and whether one more is proven too much.

    It is negative if demand must shrink, and None if even that does not help. The search is a
    bisection: the loop never shrinks as demand grows, though what waits at the line, and with it
    a maximum stock or a full rack, may come and go.
    """
    effort = Effort(instance, scenario, time_limit, watch)
    base = firm(instance, effort.scenario)
    tried: dict[int, Result] = {}

    def fails(percent: int) -> bool:
        effort.watch.step(f"Trying demand at {100 + percent} %", len(tried) / _TRIALS)
        tried[percent] = effort.any_plan(grown(base, percent), 0.25)
        return not tried[percent].plan

    growths = range(-99, 0) if fails(0) else range(1, MOST_GROWTH + 1)
    too_much = growths.start + bisect_left(growths, True, key=fails)
    return (None if too_much == -99 else too_much - 1), too_much in tried and tried[too_much].proven


def grown(scenario: Scenario, percent: int) -> Scenario:
    factor = Decimal(repr(scenario.demand_factor)) * (100 + percent) / 100
    return scenario.replace(demand_factor=float(factor))
