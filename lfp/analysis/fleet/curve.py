"""The cost against the fleet, over the range in which it changes."""

from bisect import bisect_left
from dataclasses import dataclass
from math import ceil, floor

import numpy as np

from lfp.analysis.effort import ROUGH, Effort, Watch
from lfp.analysis.objectives import firm
from lfp.instance import Instance
from lfp.problem import owned_fleet, with_extra
from lfp.result import Result
from lfp.rules import FLEET
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike, check

_POINTS = 12
_MOST = 1000  # per cent of the fleet
_PROBE = 0.04  # of the time left: at the very edge, more seldom gives a plan or a proof
_PRECISION = 0.005  # of the fall in cost
_NOT_WORTH = 0.01  # of the fall in cost: the rest of the curve is flat


@dataclass(frozen=True)
class FleetCurve:
    """`points` are by size: containers of one type, or whole per cents of every fleet.

    `least` is the smallest size found to have a plan. Past `enough`, cost hardly falls.
    """

    container: str | None
    now: int
    least: int | None
    enough: int | None
    points: dict[int, Result]
    scenario: Scenario


def fleet_curve(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    container: str | None = None,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> FleetCurve:
    effort = Effort(instance, scenario, time_limit, watch)
    base = with_extra(instance, firm(instance, effort.scenario), {})
    owned = owned_fleet(instance, base)
    now = 100 if container is None else int(owned[instance.type_index[container]].max())

    def sized(size: int) -> Scenario:
        if container is None:
            return base.replace(fleet_factor=size / 100)
        return with_extra(instance, base, {container: size - now})

    effort.watch.step("Finding the range in which cost changes", 0)
    unlimited = FLEET.lifted(effort.problem(base), [container]) if container else sized(_MOST)
    free = effort.solve(unlimited, 0.1)
    if not free.plan or free.cost is None:
        return FleetCurve(container, now, None, None, {}, base)
    need = check(instance, free.plan, base).need
    if container is None:
        top = min(_MOST, ceil(100 * (need / owned.clip(min=1)).max()))
        least, start = _least_share(effort, base, top, free)
    else:
        top = now + int((need - owned)[instance.type_index[container]].max())
        add, found = effort.fewest(sized(0), {container: 1}, 0.2)
        least, start = (add.get(container, 0), found) if found.plan else (top, free)

    # Cost falls fastest just above the least, so the sizes crowd there.
    sizes = least + (max(top, least) - least) * np.linspace(0, 1, _POINTS) ** 2
    wanted = sorted({*map(round, sizes.tolist()), *([now] if now >= least else [])})
    points, enough = dict[int, Result](), None
    if now in wanted:
        points[now] = effort.solve(sized(now), 0.15, start=start.plan)
    for n, size in enumerate(wanted):
        if not effort.left or (enough is not None and size > now and len(points) >= _POINTS // 2):
            break
        effort.watch.step(f"Solving case {n + 1} of {len(wanted)}", 0.2 + 0.8 * n / len(wanted))
        share = min(1.0, 1.5 / (len(wanted) - n))
        if size not in points:  # a gap near the whole fall would draw steps that are not there
            fall = max((one.cost or 0 for one in points.values()), default=0) - free.cost
            gap = min(ROUGH / 10, _PRECISION * max(fall, 0) / (free.cost or 1))
            points[size] = effort.solve(
                sized(size), share, start=start.plan, gap=max(gap, effort.watch.gap)
            )
        start = points[size]
        effort.report(FleetCurve(container, now, least, None, dict(sorted(points.items())), base))
        dearest = max(result.cost or 0 for result in points.values())
        # Two solves that stop at a gap can differ by as much for no reason.
        flat = free.cost + max(_NOT_WORTH * (dearest - free.cost), effort.watch.gap * free.cost / 2)
        if enough is None and start.cost is not None and start.cost <= flat:
            enough = size
    if least:
        for size in {least - 1, max(0, min(now, floor(least - 0.08 * (max(wanted) - least))))}:
            points[size] = effort.any_plan(sized(size), _PROBE)
            if points[size].plan:
                points[size] = effort.solve(sized(size), 0.5, start=points[size].plan, gap=ROUGH)
                least = min(least, size)  # the first search ran out of time there
    return FleetCurve(container, now, least, enough, dict(sorted(points.items())), base)


def _least_share(effort: Effort, base: Scenario, top: int, found: Result) -> tuple[int, Result]:
    tried = {top: found}

    def works(percent: int) -> bool:
        tried[percent] = effort.any_plan(base.replace(fleet_factor=percent / 100), _PROBE)
        return bool(tried[percent].plan)

    low, high = (0, top) if top <= 100 else (0, 100) if works(100) else (101, top)
    least = bisect_left(range(high), True, low, key=works)
    return least, tried[least]
