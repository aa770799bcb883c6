"""Proven optimal plans for feeding an assembly line.

    result = lfp.solve(lfp.read("plant.xlsx"), {"fleet_factor": 0.9})

The names in `__all__` are the public interface. The modules beneath are internal.
"""

from lfp.analysis.batches.sweep import sweep
from lfp.analysis.fleet.buy import budget_curve, buy
from lfp.analysis.fleet.smallest import min_fleet
from lfp.analysis.limits.costs import limit_costs
from lfp.analysis.limits.ways_out import ways_out
from lfp.analysis.recommend import recommend
from lfp.analysis.repacking.adopt import adopt
from lfp.analysis.repacking.changes import change_curve, fewest_changes, first_changes
from lfp.analysis.risk.backtest import backtest
from lfp.analysis.risk.holds import risk
from lfp.analysis.risk.target import reach_target
from lfp.errors import InputError
from lfp.generator import generate
from lfp.instance import Instance
from lfp.io import Recipe, read, read_scenario, write
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.solve import check, solve

__version__ = "1.1.0"
__all__ = [
    "InputError",
    "Instance",
    "Recipe",
    "Result",
    "Scenario",
    "adopt",
    "backtest",
    "budget_curve",
    "buy",
    "change_curve",
    "check",
    "fewest_changes",
    "first_changes",
    "generate",
    "limit_costs",
    "min_fleet",
    "reach_target",
    "read",
    "read_scenario",
    "recommend",
    "risk",
    "solve",
    "sweep",
    "ways_out",
    "write",
]
