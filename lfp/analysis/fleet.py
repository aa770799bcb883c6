"""How small the fleet can be, and how far demand can grow."""

from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from lfp.errors import InputError, quote, suggest
from lfp.explain.shortfall import count_containers
from lfp.instance import Instance
from lfp.plan import Plan
from lfp.problem import Problem, build, with_extra
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.search import OutOfTime, Search
from lfp.settings import Settings
from lfp.solve import ScenarioLike, Task, as_scenario
from lfp.solvers.base import Row

_TIE_BREAK_CELLS = 20_000
MOST_GROWTH = 400  # per cent


@dataclass(frozen=True)
class SmallestFleet:
    """`proven` says that no smaller fleet works. `result` is the best plan with this one."""

    fleet: dict[str, int] | None
    proven: bool
    scenario: Scenario
    result: Result

    @property
    def cost(self) -> float | None:
        return self.result.cost


def min_fleet(
    instance: Instance,
    container: str | None = None,
    scenario: ScenarioLike = None,
    *,
    time_limit: float = 30.0,
) -> SmallestFleet:
    """The fewest containers in all; or the fewest of one type, while the others stay."""
    if container is not None and container not in instance.type_index:
        hint = suggest(container, instance.type_index)
        raise InputError(f"The plant has no container {quote(container)}. {hint}")
    names = list(instance.type_index) if container is None else [container]
    base = _firm(instance, scenario)

    def owning(fleet: dict[str, int]) -> Scenario:
        return base.replace(fleet=base.fleet | dict.fromkeys(names, 0) | fleet)

    settings = Settings.from_dict({"time_limit": time_limit})
    clock = Search(problem := build(instance, owning({})), settings)
    counted = np.isin(list(instance.type_index), names)
    fewest = count_containers(clock, problem, counted, share=0.5)
    if not fewest.best:
        ample = owning(dict.fromkeys(names, 10**9))
        why = Task(instance, ample, settings).run() if fewest.infeasible else Result("no_solution")
        return SmallestFleet(None, fewest.infeasible, base, why)

    plan, needs = fewest.best.plan, fewest.best.report.rented
    if len(names) > 1 and np.prod(instance.shape) <= _TIE_BREAK_CELLS:
        plan, needs = _cheapest_split(clock, problem, plan, sum(needs.values()))
    fleet = {name: needs.get(name, 0) for name in names}
    start = Result("feasible", seconds=clock.seconds, plan=plan.rows(instance))
    result = Task(instance, owning(fleet), settings, earlier=start).run()
    return SmallestFleet(fleet, fewest.result().proven, owning(fleet), result)


def _firm(instance: Instance, scenario: ScenarioLike) -> Scenario:
    """The scenario with a fleet that counts: enforced, and with nothing for rent."""
    given = as_scenario(scenario)
    given.check_against(instance)
    return with_extra(instance, given, {}).replace(enforce_fleet=True, rent={})


def _cheapest_split(
    clock: Search, problem: Problem, plan: Plan, total: int
) -> tuple[Plan, dict[str, int]]:
    """Of the fleets with this many containers in all, the one whose plan costs least."""
    from lfp.models.compiled import Compiled

    search = clock.child(replace(problem, rent=np.zeros(problem.shape[1])), share=0.6)
    search.offer(plan)
    with suppress(OutOfTime):
        model = Compiled("assignment" if problem.scenario.max_trips is None else "strong", search)
        model.solver.add_rows([Row(model.rented, np.ones(len(model.rented)), upper=total)])
        model.solve(search.left, whole=True, start=plan)
    assert search.best
    return search.best.plan, search.best.report.rented


def demand_headroom(
    instance: Instance, scenario: ScenarioLike = None, time_limit: float = 30.0
) -> tuple[int | None, bool]:
    """The whole per cent by which demand can grow, and whether one more is proven too much.

    It is negative if demand must shrink, and None if even that does not help. The search is a
    bisection: the fleet need never falls as demand grows, though a maximum stock may come and go.
    """
    base = _firm(instance, scenario)
    clock = Search(build(instance, base), Settings(time_limit=time_limit))

    def trial(percent: int) -> Search:
        factor = float(Decimal(repr(base.demand_factor)) * (100 + percent) / 100)
        grown = build(instance, base.replace(demand_factor=factor))
        return count_containers(clock, grown, np.zeros(instance.shape[1], dtype=bool), share=0.25)

    works, fails, proven, middle = -100, MOST_GROWTH + 1, False, 0
    while fails - works > 1:
        if (tried := trial(middle)).best:
            works = middle
        else:
            fails, proven = middle, tried.infeasible
        middle = (works + fails) // 2
    return (None if works == -100 else works), proven
