"""The methods. Each is a function that works on a `Search` until it is over."""

from collections.abc import Callable
from importlib import import_module

from lfp.search import Search

# Imported on use, so that `auto` does not pay for Pyomo.
_METHODS = {
    "auto": "auto.auto",
    "mip": "mip.mip",
    "cuts": "cuts.cuts",
    "grasp": "grasp.grasp",
    "lb": "branching_methods.lb",
    "lb-fix": "branching_methods.lb_fix",
    "lb-grasp": "branching_methods.lb_grasp",
}


def method(name: str) -> Callable[[Search], object]:
    module, function = _METHODS[name].split(".")
    return getattr(import_module(f"{__name__}.{module}"), function)
