"""What any plan's containers do in the long run, whichever run or horizon they were chosen for."""

from collections.abc import Mapping

from lfp.checker import denoise, mean_costs
from lfp.decimals import Array
from lfp.instance import Instance
from lfp.kanban import Kanban
from lfp.plan import Plan
from lfp.problem import Problem, build, with_extra
from lfp.result import Result
from lfp.scenario import Scenario


def long_run_cost(instance: Instance, scenario: Scenario, result: Result) -> float | None:
    """A horizon's mean cost with the result's containers, rent and changeovers. It needs no draws.

    Every yearly figure is a multiple of this. None if the result has no plan.
    """
    if not result.plan:
        return None
    choice = Plan.from_rows(instance, result.plan).choice
    return mean_cost(build(instance, scenario), choice, result.rented)


def mean_cost(problem: Problem, choice: Array, rented: Mapping[str, int]) -> float:
    kanban = Kanban(problem, choice)
    trips, holding = mean_costs(replay := kanban.replay(problem), kanban.closed)
    rent = sum(problem.scenario.rent.get(name, 0) * count for name, count in rented.items())
    return denoise(trips.sum() + holding.sum() + rent + problem.changeover * replay.changed.sum())


def long_run_holds(instance: Instance, scenario: Scenario, result: Result) -> float | None:
    """The share of fresh periods in which the result's containers keep the scenario's limits.

    The noise is that of the scenario's `long_run`, or its defaults. None if there is no plan.
    """
    if not result.plan:
        return None
    problem = build(instance, with_extra(instance, scenario, result.rented))
    return Kanban(problem, Plan.from_rows(instance, result.plan).choice).holds()[0]
