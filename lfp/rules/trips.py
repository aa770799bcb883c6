"""No more deliveries in a period than can be driven, all parts together."""

import numpy as np

from lfp.decimals import Array, Decimals
from lfp.problem import Problem
from lfp.replay import Replay
from lfp.rules.base import PlantWide, one_group
from lfp.rules.limit import Limit, Overrun, Usage
from lfp.scenario import Scenario


def _most(problem: Problem) -> Array:
    return np.full((1, problem.shape[2]), problem.scenario.max_trips, dtype=float)


class MaxTrips(PlantWide):
    name, title, subject, unit = "max_trips", "Trips", "The limit on trips", "trips"

    def limits_deliveries(self, scenario: Scenario) -> bool:
        return scenario.max_trips is not None

    def limit(self, problem: Problem) -> Limit | None:
        if problem.scenario.max_trips is None:
            return None
        return Limit(one_group(problem), _most(problem), per_delivery=np.ones(len(problem.pairs)))

    def usage(self, replay: Replay) -> Usage | None:
        if replay.problem.scenario.max_trips is None:
            return None
        trips = Decimals.of(replay.plan.deliveries.sum(axis=0, keepdims=True))
        return Usage(["Trips"], trips, Decimals.of(_most(replay.problem)), np.array([True]))

    def broken(self, over: Overrun) -> str:
        return f"There are too many trips{over.when}."

    def lacks(self, over: Overrun) -> str:
        return (
            f"The limit on trips is {over.amount} short: the leanest plan makes {over.used} "
            f"and {over.capacity} are allowed.{over.detail}"
        )

    def obstacle(self, over: Overrun) -> str:
        return f"its deliveries would pass the limit on trips{over.when}"
