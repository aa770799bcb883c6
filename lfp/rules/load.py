"""No more load in a period than the tuggers and forklifts can move."""

from collections.abc import Iterator, Sequence

import numpy as np

from lfp.decimals import Array, Decimals
from lfp.instance import compact
from lfp.problem import Problem
from lfp.replay import Replay
from lfp.rules.base import Change, Policy, Rule, one_group, setting
from lfp.rules.limit import Limit, Overrun, Usage, in_units
from lfp.scenario import Scenario


def _loads(problem: Problem) -> Decimals:
    return Decimals.of([kind.load for kind in problem.instance.containers])


def _most(problem: Problem) -> Decimals:
    most = problem.scenario.max_load
    return Decimals.of(np.full((1, problem.shape[2]), 0 if most is None else most, dtype=float))


class MaxLoad(Rule):
    name, title = "max_load", "Load"

    def limits_deliveries(self, scenario: Scenario) -> bool:
        return scenario.max_load is not None

    def limit(self, problem: Problem) -> Limit | None:
        if problem.scenario.max_load is None:
            return None
        load, most, unit = in_units(_loads(problem), _most(problem))
        return Limit(one_group(problem), most, per_delivery=load[problem.pairs.kind], unit=unit)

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

    def policies(self, problem: Problem, stranded: Array) -> Iterator[Policy]:
        if problem.scenario.max_load is not None:
            lift = "lift the limit on load", setting(max_load=None)
            yield Policy("the limit on load (max_load)", [lift])

    def eased(self, problem: Problem, overruns: Sequence[Overrun]) -> tuple[str, Change]:
        (over,) = overruns
        return f"allow {over.amount} more load", setting(max_load=compact(over.raised.tolist()))


def moved(replay: Replay) -> Usage:
    """The load of each period, whether or not it has a limit."""
    problem, choice = replay.problem, replay.plan.choice
    load = (replay.deliveries * _loads(problem)[choice][:, None]).add_by(np.zeros_like(choice), 1)
    return Usage(["Load"], load, _most(problem), np.array([problem.scenario.max_load is not None]))
