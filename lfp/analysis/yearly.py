"""What a plan's containers cost over a year."""

from lfp.analysis.objectives import total
from lfp.analysis.outlook import long_run_cost
from lfp.instance import Instance
from lfp.result import Result
from lfp.scenario import Scenario


def horizons(instance: Instance) -> float | None:
    """In a year."""
    return instance.periods_per_year and instance.periods_per_year / len(instance.periods)


def yearly_cost(instance: Instance, scenario: Scenario, result: Result) -> float | None:
    """Of the result's containers in the long run, whichever plan they came from."""
    if not (in_a_year := horizons(instance)):
        return None
    cost = long_run_cost(instance, scenario, result)
    return None if cost is None else total([cost * in_a_year])
