"""No more containers of a type are tied up than the plant owns, or rents."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lfp.decimals import Array, Decimals, add_by
from lfp.errors import listing
from lfp.problem import Problem, with_extra
from lfp.replay import Replay, Violation
from lfp.rules.base import Policy, Rule
from lfp.rules.limit import Limit, Overrun, Usage, figure
from lfp.rules.line_side import away, loop, opened_and_in_use
from lfp.scenario import Scenario
from lfp.sourcing import Supplier, cheapest_mix


def sources(problem: Problem) -> tuple[Supplier, Supplier]:
    """Renting; and buying, or else the overruns of an elastic fleet."""
    scenario, types = problem.scenario, problem.instance.type_index
    rent = np.array([scenario.rent.get(name, np.inf) for name in types])
    budget = math.inf if scenario.rent_budget is None else scenario.rent_budget
    step = problem.elastic.get(Fleet.name)
    other = problem.purchase or Supplier(np.full(len(types), 1 / step if step else np.inf))
    return Supplier(rent, budget, float(not problem.free_rent)), other


def need(replay: Replay) -> Array:
    """By type and period, under the plant's count."""
    return add_by(replay.plan.choice, replay.counted, replay.problem.shape[1])


@dataclass(frozen=True, eq=False)
class Supply:
    """What a plan rents and buys, and its `usage` of the fleet with those in it."""

    usage: Usage
    rented: dict[str, int]
    bought: dict[str, int]
    cost: float
    violations: list[Violation]

    @classmethod
    def of(cls, problem: Problem, usage: Usage) -> "Supply":
        both = rent, purchase = sources(problem)
        wanted = usage.excess.floats().max(axis=1) * (rent.offers | purchase.offers)
        mix = cheapest_mix(wanted, both)
        mix[1] *= problem.purchase is not None
        violations = [
            Violation(
                f"{word}_budget",
                f"The {word} comes to {figure(source.spent(counts))}, and the budget is "
                f"{figure(source.budget)}.",
            )
            for word, source, counts in zip(("rent", "purchase"), both, mix, strict=True)
            if not source.allows(counts)
        ]
        rented, bought = (
            {usage.names[k]: int(n[k]) for k in np.flatnonzero(n).tolist()} for n in mix
        )
        there = usage.capacity + Decimals.of(mix.sum(axis=0))[:, None]
        cost = rent.rate * rent.spent(mix[0]) + purchase.rate * purchase.spent(mix[1])
        return cls(replace(usage, capacity=there), rented, bought, cost, violations)


class Fleet(Rule):
    name, title, subject, unit, has_key = "fleet", "Fleet", "The fleet", "containers", True

    def limit(self, problem: Problem) -> Limit | None:
        taken, per_held = (away if problem.counts_all else loop)(problem), None
        if not problem.scenario.enforce_fleet:
            return None
        if problem.counts_all:
            opened, in_use = opened_and_in_use(problem)
            taken, per_held = np.maximum(taken, in_use) - opened, np.ones(len(taken))
        rows = Limit(problem.pairs.kind, problem.owned, per_pair=taken, per_held=per_held)
        return rows.offering(sources(problem)[0], *filter(None, [problem.purchase]))

    def usage(self, replay: Replay) -> Usage:
        problem, names = replay.problem, list(replay.instance.type_index)
        limited = np.full(len(names), problem.scenario.enforce_fleet)
        return Usage(names, Decimals.of(need(replay)), Decimals.of(problem.owned), limited)

    def warnings(self, replay: Replay) -> Iterator[str]:
        if replay.problem.counts_all:
            return
        counted = Supply.of(replay.problem, self.usage(replay)).usage
        standing = add_by(replay.plan.choice, replay.holding_stock, len(counted.names))
        usage = replace(counted, used=Decimals.of(standing))
        overruns = sorted(usage.overruns(replay.instance.periods), key=lambda over: -over.most)
        for over in overruns:
            yield (
                f"More {over.name} stand at the line than the fleet has{over.when}: up to "
                f"{over.used}, of {over.capacity}. Only those in the loop were counted."
            )

    def called(self, name: str | None = None) -> str:
        return self.subject if name is None else f"{self.subject} of {name}"

    def broken(self, over: Overrun) -> str:
        return f"{over.name} is short{over.when}, by up to {over.amount}."

    def lacks(self, over: Overrun) -> str:
        return (
            f"The fleet of {over.name} is {over.amount} short: the leanest plan ties up "
            f"{over.used} and there are {over.capacity}.{over.detail}"
        )

    def obstacle(self, over: Overrun) -> str:
        return f"the fleet of {over.name} would be {over.amount} short{over.when}"

    def step(self, problem: Problem, name: str) -> float:
        return 1.0

    def more(self, problem: Problem, amounts: Mapping[str, float]) -> Scenario:
        extra = {name: int(count) for name, count in amounts.items()}
        return with_extra(problem.instance, problem.scenario, extra)

    def lift(self, scenario: Scenario) -> Scenario:
        return scenario.replace(enforce_fleet=False)

    def policies(self, problem: Problem, stranded: Array) -> Iterator[Policy]:
        """None: a fleet that is short is a shortfall, and no conflict."""
        yield from ()

    def easing(self, overruns: Sequence[Overrun]) -> str:
        return "add " + listing(f"{over.amount} {over.name}" for over in overruns)
