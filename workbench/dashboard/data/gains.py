"""Why a plant, as it was set up, leaves the planner nothing to gain."""

from dataclasses import dataclass

import numpy as np

from lfp import Instance, io
from lfp.instance import Packaging

_ALIKE = 0.02
_MOST = 0.9  # of the parts that have a choice


@dataclass(frozen=True)
class NoGain:
    text: str
    answers: tuple[tuple[str, str | None], ...] = ()  # to revisit: the recipe's key, and the role


def flaws(plant: Instance, recipe: io.Recipe) -> list[NoGain]:
    if all(len(item.packaging) == 1 for item in plant.items):
        return []  # the page offers to estimate others
    found = [_same_cost(plant, recipe)] if _costs_the_same_in_all(plant) else []
    if not any(item.current_container for item in plant.items):
        found.append(
            NoGain(
                "Nothing says which container each part is in today, so a plan will show no "
                "saving. If a column does, choose Today's container for it under Columns. Or "
                "type them under Parts, once the plant is saved."
            )
        )
    return found


def _costs_the_same_in_all(plant: Instance) -> bool:
    """Whether a piece's share of a trip is the same in each of its containers."""
    trip = dict(zip(plant.type_index, plant.arrays.trip_cost.mean(axis=1).tolist(), strict=True))
    alike = []
    for item in plant.items:
        if len(item.packaging) > 1:
            packs = item.packaging.items()
            least = min(trip[kind] / pack.capacity for kind, pack in packs)
            most = max(trip[kind] / (pack.capacity + _rounding(pack)) for kind, pack in packs)
            alike.append(most <= least * (1 + _ALIKE))
    return bool(np.mean(alike) >= _MOST)


def _rounding(pack: Packaging) -> float:
    """What an estimate may have lost by being rounded down."""
    return (0.01 if pack.capacity % 1 or pack.capacity <= 1 else 1) * pack.estimated


def _same_cost(plant: Instance, recipe: io.Recipe) -> NoGain:
    lead = "Little to gain: a piece costs the same to deliver in any of its containers"
    if recipe.trip_cost_per_volume is not None:
        return NoGain(
            f"{lead}, because the trip cost and the capacity both follow the volume. If a trip "
            "takes about as long whatever it carries, give one cost for all, or one for each type.",
            (("trip_cost_per_volume", None),),
        )
    if not plant.arrays.trip_cost.any():
        return NoGain(f"{lead}, because trips cost nothing.", (("fill", "trip_cost"),))
    return NoGain(
        f"{lead}. Check the capacities and the trip costs: a larger container should hold more "
        "for each unit of cost.",
        (("fill", "capacity"), ("fill", "trip_cost")),
    )
