"""Replays a plan from the data, with no solver: its cost, and the rules that it breaks."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from lfp.decimals import Array, Decimals
from lfp.plan import Plan
from lfp.problem import Problem
from lfp.replay import ZERO, Replay, Violation
from lfp.rules import RULES, Rule, fleet
from lfp.rules.limit import Usage

NO_PACKAGING = "the part has no packaging for it"


@dataclass(frozen=True, eq=False)
class Report:
    """`stock` is by part and period; `need` is the containers tied up, by type and period."""

    cost: float
    breakdown: dict[str, float]
    rented: dict[str, int]
    violations: tuple[Violation, ...]
    stock: Array
    need: Array
    usage: dict[Rule, Usage] = field(repr=False)
    replay: Replay = field(repr=False)

    @property
    def ok(self) -> bool:
        return not self.violations

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        return tuple(words for rule in RULES for words in rule.warnings(self.replay))


def _feeding(r: Replay) -> Iterator[Violation]:
    """What makes a plan a plan, whatever the rules."""
    f, empty = r.plan.deliveries, r.stock < ZERO
    yield from r.each_choice("packaging", ~r.packed, NO_PACKAGING)
    yield from r.each_part("deliveries", (f < 0) | (f != np.rint(f)), "has no whole count")
    yield from r.each_part("demand", empty & r.packed[:, None], "runs out")
    low = (r.stock < r.problem.safety[:, None]) & ~empty
    yield from r.each_part("safety_stock", low & r.packed[:, None], "falls below its safety stock")


def check(problem: Problem, plan: Plan) -> Report:
    replay, periods = Replay(problem, plan), problem.instance.periods
    violations = [*_feeding(replay), *(found for rule in RULES for found in rule.check(replay))]
    usage = {rule: used for rule in RULES if (used := rule.usage(replay))}
    overrun = 0.0
    for rule, used in usage.items():
        if step := problem.elastic.get(rule.name):
            overrun += used.excess.ceil_over(Decimals.of(step)).max(axis=1).sum()
        else:
            violations += (Violation(rule.name, rule.broken(o)) for o in used.overruns(periods))
    stock, need = replay.stock.floats(), fleet.need(replay)
    rented = fleet.rented(problem, need)
    renting = np.flatnonzero(rented)
    amounts = {
        "trips": (problem.trip_cost[plan.choice] * plan.deliveries).sum(),
        "holding": problem.holding @ stock.clip(min=0).sum(axis=1),
        "rent": fleet.rent(problem)[renting] @ rented[renting],
        "changeover": problem.changeover * replay.changed.sum(),
    }
    return Report(
        cost=denoise(sum(amounts.values()) + overrun),
        breakdown={name: denoise(amount) for name, amount in amounts.items()},
        rented={problem.instance.containers[k].id: int(rented[k]) for k in renting},
        violations=tuple(violations),
        stock=stock,
        need=need,
        usage=usage,
        replay=replay,
    )


def denoise(amount: float) -> float:
    """Drop the last digits, which hold only the rounding of a float sum."""
    return float(f"{amount:.13g}")
