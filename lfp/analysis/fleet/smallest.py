"""How small the fleet can be, in containers or in money."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import prod
from typing import Any, Literal

from lfp import limits
from lfp.analysis.effort import Effort, Watch
from lfp.analysis.objectives import amount, firm, prices, total, value_of
from lfp.analysis.records import Record
from lfp.errors import InputError, quote, suggest
from lfp.instance import Instance
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike

Measure = Literal["count", "value"]
_TIE_BREAK_CELLS = 20_000


@dataclass(frozen=True)
class SmallestFleet(Record):
    """`proven` says that no smaller fleet works. `result` is the best plan with this one.

    A type that is not in `fleet` stays as it is. `value` is the price of those that are.
    No fleet that works is below `bound`, in containers or in money.
    """

    fleet: dict[str, int] | None
    proven: bool
    scenario: Scenario
    result: Result
    value: float | None = None
    by: Measure = "count"
    bound: float | None = None

    @property
    def cost(self) -> float | None:
        return self.result.cost

    def to_dict(self) -> dict[str, Any]:
        names = ("fleet", "cost", "proven", "value", "by", "bound")
        why = {"status": self.result.status, "reasons": self.result.reasons}
        return {name: getattr(self, name) for name in names} | why


def min_fleet(
    instance: Instance,
    container: str | None = None,
    scenario: ScenarioLike = None,
    *,
    by: Measure = "count",
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> SmallestFleet:
    """The fewest containers in all; or the fewest of one type, while the others stay.

    By `"value"`, it is the fleet that costs least to buy, and types with no price stay.
    """
    effort = Effort(instance, scenario, time_limit, watch)
    weights = _weights(instance, container, by)
    return effort.thoroughly(
        lambda: _smallest(effort, weights, by if container is None else "count")
    )


def _smallest(effort: Effort, weights: Mapping[str, float], by: Measure) -> SmallestFleet:
    base = firm(instance := effort.instance, effort.scenario)

    def having(counts: Mapping[str, int]) -> Scenario:
        return base.replace(fleet=base.fleet | {name: counts.get(name, 0) for name in weights})

    def size(counts: Mapping[str, int]) -> float:
        return total(weights[name] * count for name, count in counts.items())

    effort.watch.step("Shrinking the fleet", 0)
    known = effort.solve(base, 0.15, gap=1).plan  # so that no answer is worse than today's fleet
    counts, least = effort.fewest(having({}), weights, 0.5, known)
    if not (plan := least.plan):
        ample = having(dict.fromkeys(weights, limits.LARGEST))
        why = effort.solve(ample, explain=True) if least.proven else Result("no_solution")
        return SmallestFleet(None, least.proven, base, why, by=by)

    if len(weights) > 1 and prod(instance.shape) <= _TIE_BREAK_CELLS:
        effort.watch.step("Of the fleets this small, finding the cheapest to run", 0.5)
        as_small = having({}).replace(rent=weights, rent_budget=amount(size(counts) * (1 + 1e-12)))
        split = effort.solve(as_small, 0.6, start=plan)
        if split.plan and size(split.rented) <= size(counts):
            counts, plan = split.rented, split.plan
    fleet = {name: counts.get(name, 0) for name in weights}
    effort.watch.step("Planning with that fleet", 0.8)
    result = effort.solve(having(fleet), start=plan)
    value = value_of(instance, fleet)
    return SmallestFleet(fleet, least.proven, having(fleet), result, value, by, least.bound)


def _weights(instance: Instance, container: str | None, by: Measure) -> dict[str, float]:
    if by not in ("count", "value"):
        raise InputError(f"by: {quote(by)} must be 'count' or 'value'.")
    if container is not None:
        if container not in instance.type_index:
            hint = suggest(container, instance.type_index)
            raise InputError(f"The plant has no container {quote(container)}. {hint}")
        return {container: 1.0}
    if by == "count":
        return dict.fromkeys(instance.type_index, 1.0)
    if not (known := prices(instance)):
        raise InputError("No container has a price. Give each type its `price`, or go by count.")
    return known
