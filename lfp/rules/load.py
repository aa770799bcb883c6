"""No more load in a period than the tuggers and forklifts can move."""

import numpy as np

from lfp.decimals import Decimals
from lfp.problem import Problem
from lfp.replay import Replay
from lfp.rules.base import PlantWide, one_group
from lfp.rules.limit import Limit, Overrun, Usage, in_units
from lfp.scenario import Scenario


def _loads(problem: Problem) -> Decimals:
    return Decimals.of([kind.load for kind in problem.instance.containers])


def _most(problem: Problem) -> Decimals:
    most = problem.scenario.max_load
    return Decimals.of(np.full((1, problem.shape[2]), 0 if most is None else most, dtype=float))


class MaxLoad(PlantWide):
    name, title, subject, unit = "max_load", "Load", "The limit on load", "units of load"

    def limits_deliveries(self, scenario: Scenario) -> bool:
        return scenario.max_load is not None

    def limit(self, problem: Problem) -> Limit | None:
        if problem.scenario.max_load is None:
            return None
        load, most, rest, unit = in_units(_loads(problem), _most(problem))
        each = load[problem.pairs.kind]
        return Limit(one_group(problem), most, per_delivery=each, unit=unit, rounded_off=rest)

    def usage(self, replay: Replay) -> Usage | None:
        problem = replay.problem
        return None if problem.scenario.max_load is None else moved(replay)

    def broken(self, over: Overrun) -> str:
        return f"The load is too great{over.when}, by up to {over.amount}."

    def lacks(self, over: Overrun) -> str:
        return (
            f"The limit on load is {over.amount} short: the leanest plan moves {over.used} "
            f"and {over.capacity} is allowed.{over.detail}"
        )

    def obstacle(self, over: Overrun) -> str:
        return f"its deliveries would pass the limit on load{over.when}"

    def step(self, problem: Problem, name: str) -> float:
        return max(kind.load for kind in problem.instance.containers) or 1.0


def moved(replay: Replay) -> Usage:
    """The load of each period, whether or not it has a limit."""
    problem, choice = replay.problem, replay.plan.choice
    load = (replay.deliveries * _loads(problem)[choice][:, None]).add_by(np.zeros_like(choice), 1)
    return Usage(["Load"], load, _most(problem), np.array([problem.scenario.max_load is not None]))
