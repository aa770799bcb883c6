"""Purchases, found once. A search that stops short of a proof may end elsewhere a second time, and
Plan, Fleet and a reload must all name the same containers."""

import threading
from collections import OrderedDict
from typing import Any

import lfp
from lfp import Instance, Result, Scenario
from lfp.analysis.effort import Watch
from lfp.analysis.fleet.buy import Purchase

_KEPT = 16
_found: OrderedDict[tuple[object, ...], Purchase] = OrderedDict()
_lock = threading.Lock()


def buy(
    plant: Instance,
    scenario: Scenario,
    *,
    base: Result,
    watch: Watch,
    time_limit: float,
    **terms: Any,
) -> Purchase:
    """As `lfp.buy`. One that was stopped is not kept."""
    asked = (terms.get(name) for name in ("life", "loss", "budget"))
    key = plant.digest, scenario, base.status, base.cost, watch.gap, *asked
    if known := _found.get(key):
        return known
    found = lfp.buy(plant, scenario, base=base, watch=watch, time_limit=time_limit, **terms)
    if watch.stopped:
        return found
    with _lock:
        found = _found.setdefault(key, found)
        while len(_found) > _KEPT:
            _found.popitem(last=False)
    return found
