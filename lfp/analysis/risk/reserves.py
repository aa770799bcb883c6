"""Scenarios that keep some of each limit unplanned."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import ceil

from lfp.analysis.easing import Limit, eased
from lfp.instance import Instance
from lfp.result import Result
from lfp.scenario import Scenario

Pairs = frozenset[tuple[str, str]]


@dataclass(frozen=True)
class Reserves:
    """How much of each limit to keep free, and the pairs of part and container to avoid."""

    amounts: dict[Limit, float] = field(default_factory=dict)
    banned: Pairs = frozenset()

    def towards(self, more: "Reserves") -> "Reserves":
        """Half way to larger reserves."""
        halves = {}
        for limit, amount in more.amounts.items():
            half = (amount + self.amounts.get(limit, 0)) / 2
            halves[limit] = ceil(half) if limit.is_whole else half
        return Reserves(halves, more.banned)

    def kept(self, instance: Instance, scenario: Scenario) -> Scenario:
        ban = dict(scenario.ban)
        for part, container in self.banned:
            ban[part] = (*ban.get(part, ()), container)
        less = {limit: -amount for limit, amount in self.amounts.items() if amount > 0}
        return eased(instance, scenario, less).replace(ban=ban)


def fragile_pairs(
    instance: Instance,
    scenario: Scenario,
    result: Result,
    overflows: Mapping[str, float],
    allowed: float,
) -> tuple[Pairs, float]:
    """The pairs that keep their maximum stock only by luck, and the chance that is left of it.

    No reserve helps such a part, but a smaller container does. The worst go first, until the
    chances of the rest add up to no more than is `allowed`.
    """
    pairs, left = set(), sum(overflows.values())
    for part in sorted(overflows, key=lambda part: -overflows[part]):
        i = instance.part_index[part]
        packs, container = instance.items[i].packaging, (result.plan or ())[i].container
        others = packs.keys() - scenario.ban.get(part, ())
        has_smaller = any(packs[name].capacity < packs[container].capacity for name in others)
        if left > allowed and has_smaller and part not in scenario.pin:
            pairs.add((part, container))
            left -= overflows[part]
    return frozenset(pairs), max(left, 0.0)
