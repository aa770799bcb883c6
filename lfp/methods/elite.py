"""GRASP's elite set: a few good plans that differ from each other."""

from dataclasses import dataclass, field
from itertools import combinations

from lfp.decimals import Array
from lfp.plan import Plan


@dataclass(frozen=True, eq=False)
class Member:
    cost: float
    plan: Plan

    @property
    def choice(self) -> Array:
        return self.plan.choice

    def distance(self, other: "Member") -> int:
        return int((self.choice != other.choice).sum())


@dataclass
class Elite:
    size: int = 5
    min_share: float = 0.1
    members: list[Member] = field(default_factory=list)  # the cheapest first

    def consider(self, plan: Member) -> bool:
        members = self.members
        is_best = not members or plan.cost < members[0].cost
        needed = max(1, round(self.min_share * len(plan.choice), 9))
        is_distinct = all(plan.distance(member) >= needed for member in members)
        if is_best or (is_distinct and (len(members) < self.size or plan.cost < members[-1].cost)):
            self.members = sorted([*members, plan], key=lambda member: member.cost)[: self.size]
            return True
        return False

    def pairs(self, which: str) -> list[tuple[Member, Member]]:
        """The "best" pair, the most "distant", or "all", each with its better plan first."""
        pairs = list(combinations(self.members, 2)) or [(one, one) for one in self.members]
        if which == "distant":
            pairs.sort(key=lambda pair: -pair[0].distance(pair[1]))
        return pairs if which == "all" else pairs[:1]
