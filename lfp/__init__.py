"""Proven optimal plans for feeding an assembly line.

    result = lfp.solve(lfp.read("plant.xlsx"), {"fleet_factor": 0.9})

The names in `__all__` are the public interface. The modules beneath are internal.
"""

from lfp.analysis.fleet import min_fleet
from lfp.analysis.sweep import sweep
from lfp.errors import InputError
from lfp.generator import generate
from lfp.instance import Instance
from lfp.io import read, read_scenario, write
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.solve import check, solve

__version__ = "1.0.0"
__all__ = [
    "InputError",
    "Instance",
    "Result",
    "Scenario",
    "check",
    "generate",
    "min_fleet",
    "read",
    "read_scenario",
    "solve",
    "sweep",
    "write",
]
