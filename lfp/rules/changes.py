"""Only so many parts may leave their current container."""

import numpy as np

from lfp.decimals import Decimals
from lfp.problem import Problem
from lfp.replay import Replay
from lfp.rules.base import PlantWide, one_group
from lfp.rules.limit import Limit, Overrun, Usage


class MaxChanges(PlantWide):
    name, title, subject, unit = "max_changes", "Changes", "The limit on changes", "changes"

    def limit(self, problem: Problem) -> Limit | None:
        if (most := problem.scenario.max_changes) is None:
            return None
        changes = problem.is_change[:, None].astype(float)
        return Limit(one_group(problem), np.array([[float(most)]]), per_pair=changes)

    def usage(self, replay: Replay) -> Usage | None:
        if (most := replay.problem.scenario.max_changes) is None:
            return None
        changed = Decimals.of([[replay.changed.sum()]])
        return Usage(["Changes"], changed, Decimals.of([[most]]), np.array([True]))

    def broken(self, over: Overrun) -> str:
        return f"{over.used} parts change container; {over.capacity} may."

    def lacks(self, over: Overrun) -> str:
        return (
            f"The rules force {over.used} of the parts out of their current container, and "
            f"max_changes allows {over.capacity}."
        )

    def obstacle(self, over: Overrun) -> str:
        return "no more parts may change container"
