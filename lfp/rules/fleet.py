"""No more containers of a type are tied up than the plant owns, or rents."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from lfp.decimals import Array, Decimals, add_by
from lfp.errors import listing
from lfp.problem import Problem, with_extra
from lfp.replay import Replay, Violation
from lfp.rules.base import Change, Rule
from lfp.rules.limit import Limit, Overrun, Usage, figure
from lfp.rules.line_side import opened_and_in_use


def loop(problem: Problem) -> Array:
    """w: the containers that a pair's round trip ties up in each period."""
    pieces = problem.demand[problem.pairs.part] * problem.lead_time[:, None]
    return problem.countable(pieces.ceil_over(problem.capacity[:, None]))


def rent(problem: Problem) -> Array:
    """By type; infinite where it is not for rent."""
    return np.array([problem.scenario.rent.get(k, np.inf) for k in problem.instance.type_index])


def need(replay: Replay) -> Array:
    """By type and period, under the plant's count."""
    return add_by(replay.plan.choice, replay.counted, replay.problem.shape[1])


def rented(problem: Problem, needed: Array) -> Array:
    over = (needed - problem.owned).max(axis=1).clip(min=0)
    return over * (np.isfinite(rent(problem)) & problem.scenario.enforce_fleet)


class Fleet(Rule):
    name, title = "fleet", "Fleet"

    def limit(self, problem: Problem) -> Limit | None:
        scenario, taken, per_held = problem.scenario, loop(problem), None
        if not scenario.enforce_fleet:
            return None
        if problem.counts_all:
            opened, in_use = opened_and_in_use(problem)
            taken, per_held = np.maximum(taken, in_use) - opened, np.ones(len(taken))
        return Limit(
            problem.pairs.kind,
            problem.owned,
            per_pair=taken,
            per_held=per_held,
            price=rent(problem),
            budget=math.inf if scenario.rent_budget is None else scenario.rent_budget,
        )

    def usage(self, replay: Replay) -> Usage:
        problem, needed = replay.problem, need(replay)
        there = problem.owned + rented(problem, needed)[:, None]
        limited = np.full(len(there), problem.scenario.enforce_fleet)
        names = list(replay.instance.type_index)
        return Usage(names, Decimals.of(needed), Decimals.of(there), limited)

    def check(self, replay: Replay) -> Iterator[Violation]:
        problem, budget = replay.problem, replay.problem.scenario.rent_budget
        if budget is not None and (counts := rented(problem, need(replay))).any():
            spent = float(rent(problem)[counts > 0] @ counts[counts > 0])
            if spent > budget * (1 + 1e-12):
                words = f"The rent comes to {figure(spent)}, and the budget is {figure(budget)}."
                yield Violation("rent_budget", words)

    def warnings(self, replay: Replay) -> Iterator[str]:
        if replay.problem.counts_all:
            return
        counted = self.usage(replay)
        standing = add_by(replay.plan.choice, replay.holding_stock, len(counted.names))
        usage = Usage(counted.names, Decimals.of(standing), counted.capacity, counted.limited)
        overruns = sorted(usage.overruns(replay.instance.periods), key=lambda over: -over.most)
        for over in overruns:
            yield (
                f"More {over.name} stand at the line than the fleet has{over.when}: up to "
                f"{over.used}, of {over.capacity}. Only those in the loop were counted."
            )

    def broken(self, over: Overrun) -> str:
        return f"{over.name} is short{over.when}, by up to {over.amount}."

    def lacks(self, over: Overrun) -> str:
        return (
            f"The fleet of {over.name} is {over.amount} short: the leanest plan ties up "
            f"{over.used} and there are {over.capacity}.{over.detail}"
        )

    def obstacle(self, over: Overrun) -> str:
        return f"the fleet of {over.name} would be {over.amount} short{over.when}"

    def eased(self, problem: Problem, overruns: Sequence[Overrun]) -> tuple[str, Change]:
        extra = {over.name: int(over.most) for over in overruns}
        words = "add " + listing(f"{count:,} {name}" for name, count in extra.items())
        return words, lambda scenario: with_extra(problem.instance, scenario, extra)
