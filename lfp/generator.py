"""Generated plants: any size, and look-alikes of the 48 published instances."""

from itertools import product
from typing import Any

import numpy as np

from lfp import limits
from lfp.decimals import Array
from lfp.errors import InputError, quote, suggest
from lfp.instance import Instance

_LEVELS = {1: 0.30, 2: 0.34, 3: 0.38}  # of the need if every part used the type, with three types
LOOK_ALIKES = tuple(
    f"{var}test191{b}_{e}{k}{y}"
    for var, b, e, k, y in product(("", "var"), ("", "b"), (1, 2), (1, 2), _LEVELS)
)


def generate(
    items: int = 191,
    types: int = 3,
    periods: int = 7,
    seed: int = 0,
    *,
    fleet_level: float = 1.02,
    trips_by_period: bool = False,
    trips_by_size: bool = False,
    uneven_fleet: bool = False,
    volatile: bool = False,
) -> Instance:
    """A generated plant. The same arguments give the same plant.

    Each type's fleet is `fleet_level / types` of its need if every part used it: 0.9 is tight,
    1.2 loose. From 0.9 up the fleet grows, where it must, until the plant has a plan.
    """
    if min(items, types, periods) < 1 or seed < 0 or not 0 <= fleet_level <= 1000:
        raise InputError(
            "Items, types and periods must be 1 or more, the seed 0 or more, and the fleet "
            "level from 0 to 1000."
        )
    limits.check_size(items, types, periods)
    rng = np.random.default_rng(seed)
    place = np.linspace(0, 1, types)
    size = (9.0 if types > 2 else 3.0) ** place
    usage = rng.lognormal(5.6, 1.1, (items, 1)).clip(10, 5000)
    swing = 0.5 if volatile else 0.3
    demand = np.rint(usage * rng.uniform(1 - swing, 1 + swing, (items, periods))).astype(int)
    smallest = usage / rng.lognormal(2.2, 0.7, (items, 1)).clip(2, 60)
    capacity = np.ceil(smallest * size * rng.uniform(0.8, 1.25, (items, types))).astype(int)
    hundredths = np.rint(rng.uniform(15, 42, (items, 1)) * (1 + place / 2)).astype(int)
    holding = np.round(rng.lognormal(3.4, 0.7, items) / smallest[:, 0], 2).clip(min=0.01)
    trips = np.outer(20 * size if trips_by_size else np.full(types, 20), np.ones(periods))
    if trips_by_period:
        trips = np.round(trips * rng.uniform(1.5, 7.5, trips.shape), 2)

    tied_up = -(-demand[:, None, :] * hundredths[:, :, None] // (100 * capacity[:, :, None]))
    share = fleet_level / types * (np.linspace(1.15, 0.85, types) if uneven_fleet else 1)
    fleet = np.ceil(share * tied_up.sum(axis=0).max(axis=1)).astype(int)
    if fleet_level >= 0.9:
        fleet = np.maximum(fleet, _workable_fleet(tied_up, fleet))

    names = [f"C{k + 1}" for k in range(types)]

    def item(i: int) -> dict[str, Any]:
        packs = zip(names, capacity[i].tolist(), (hundredths[i] / 100).tolist(), strict=True)
        return {
            "id": f"P{i + 1:05}",
            "holding_cost": float(holding[i]),
            "demand": demand[i].tolist(),
            "packaging": {name: {"capacity": q, "lead_time": r} for name, q, r in packs},
        }

    return Instance.from_dict(
        {
            "name": f"Generated {items}x{types}x{periods}, seed {seed}",
            "periods": [f"D{t + 1}" for t in range(periods)],
            "containers": [
                {"id": name, "fleet": int(fleet[k]), "trip_cost": trips[k].tolist()}
                for k, name in enumerate(names)
            ],
            "items": [item(i) for i in range(items)],
        }
    )


def _workable_fleet(tied_up: Array, fleet: Array) -> Array:
    """The need of one simple plan: the lightest parts fill the smallest type, and so on up."""
    waiting = np.argsort(tied_up[:, 0].sum(axis=1) / tied_up[:, -1].sum(axis=1), kind="stable")
    need = np.zeros_like(fleet)
    for k in range(len(fleet)):
        peak = tied_up[waiting, k].cumsum(axis=0).max(axis=1, initial=0)
        taken = len(waiting) if k == len(fleet) - 1 else int((peak <= fleet[k]).sum())
        need[k], waiting = peak[taken - 1] if taken else 0, waiting[taken:]
    return need


def look_alike(name: str) -> Instance:
    """The generated look-alike of a published instance, such as `vartest191b_212`."""
    if name not in LOOK_ALIKES:
        raise InputError(f"{quote(name)} is no published instance. {suggest(name, LOOK_ALIKES)}")
    pattern, trip_kind, level = map(int, name[-3:])
    plant = generate(
        seed=pattern,
        fleet_level=round(3 * _LEVELS[level], 2),
        trips_by_period=name.startswith("var"),
        trips_by_size=trip_kind == 2,
        uneven_fleet="b_" in name,
        volatile=pattern == 2,
    )
    return plant.replace(name=f"{name} (generated)")
