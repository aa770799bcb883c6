"""Replays a plan from the data, with no solver: its cost, and the rules that it breaks."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from lfp.decimals import Array, Decimals
from lfp.kanban import Kanban, allowances, used
from lfp.noise import Noise
from lfp.plan import Plan
from lfp.problem import Problem, with_extra
from lfp.replay import ZERO, Replay, Violation
from lfp.rules import FLEET, Rule, fleet, in_force
from lfp.rules.limit import Usage
from lfp.run import DemandRun
from lfp.scenario import LongRun

NO_PACKAGING = "the part has no packaging for it"


@dataclass(frozen=True, eq=False)
class Report:
    """`stock` is by part and period; `need` is the containers tied up, by type and period.

    For the long run, the costs are its mean for a horizon. `need` and `usage` then have the worst
    of all the horizons in each period, less what `as_today` excuses.
    """

    cost: float
    breakdown: dict[str, float]
    rented: dict[str, int]
    violations: tuple[Violation, ...]
    stock: Array
    need: Array
    usage: dict[Rule, Usage] = field(repr=False)
    replay: Replay = field(repr=False)
    part_costs: Array = field(repr=False)  # trips, stock and changeover
    bought: dict[str, int] = field(default_factory=dict)  # where the problem offers a purchase

    @property
    def ok(self) -> bool:
        return not self.violations

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        rules = in_force(self.replay.problem.scenario)
        return tuple(words for rule in rules for words in rule.warnings(self.replay))

    @cached_property
    def long_run(self) -> dict[str, Any]:
        """How often these containers hold on fresh draws, with no allowance, and on what noise."""
        problem = self.replay.problem
        instance, scenario = problem.instance, problem.scenario
        more = {k: self.rented.get(k, 0) + self.bought.get(k, 0) for k in instance.type_index}
        owning = Problem(instance, with_extra(instance, scenario, more))
        holds, tried = Kanban(owning, self.replay.plan.choice).holds()
        return assumptions(problem) | {"holds": holds, "fresh_periods": tried}


def assumptions(problem: Problem) -> dict[str, Any]:
    """What a result of the long run says of itself, even with no plan."""
    settings = problem.scenario.long_run or LongRun()
    noise = Noise.of(problem.instance, settings)
    about = {"part_noise": noise.part, "plant_noise": noise.plant, "noise": noise.why}
    return {"holds": None} | settings.model_dump() | about


def _feeding(r: Replay) -> Iterator[Violation]:
    """What makes a plan a plan, whatever the rules."""
    f, empty = r.plan.deliveries, r.stock < ZERO
    yield from r.each_choice("packaging", ~r.packed, NO_PACKAGING)
    yield from r.each_part("deliveries", (f < 0) | (f != np.rint(f)), "has no whole count")
    yield from r.each_part("demand", empty & r.packed[:, None], "runs out")
    low = (r.stock < r.problem.safety[:, None]) & ~empty
    yield from r.each_part("safety_stock", low & r.packed[:, None], "falls below its safety stock")


def check(problem: Problem, plan: Plan) -> Report:
    replay, rules, instance = Replay(problem, plan), in_force(problem.scenario), problem.instance
    violations = [*_feeding(replay), *(found for rule in rules for found in rule.check(replay))]
    usage = {rule: found for rule in rules if (found := used(rule, replay))}
    stock = replay.stock.floats()
    if problem.scenario.long_run:
        kanban = Kanban(problem, plan.choice)
        usage = _through_the_run(kanban, usage, violations)
        trips, holding = mean_costs(replay, kanban.closed)
    else:
        trips = (problem.trip_cost[plan.choice] * plan.deliveries).sum(axis=1)
        holding = problem.holding * stock.clip(min=0).sum(axis=1)

    need, supply = usage[FLEET].used.floats(), fleet.Supply.of(problem, usage[FLEET])
    usage[FLEET], overrun = supply.usage, 0.0
    violations += supply.violations
    for rule, found in usage.items():
        if step := problem.elastic.get(rule.name):
            overrun += found.excess.ceil_over(Decimals.of(step)).max(axis=1).sum()
        else:
            overruns = found.overruns(instance.periods)
            violations += (Violation(rule.name, rule.broken(over)) for over in overruns)
    changeover = problem.changeover * replay.changed
    amounts = {"trips": trips.sum(), "holding": holding.sum(), "rent": supply.cost}
    amounts["changeover"] = changeover.sum()
    return Report(
        cost=denoise(sum(amounts.values()) + overrun),
        breakdown={name: denoise(amount) for name, amount in amounts.items()},
        rented=supply.rented,
        violations=tuple(violations),
        stock=stock,
        need=need,
        usage=usage,
        replay=replay,
        part_costs=trips + holding + changeover,
        bought=supply.bought,
    )


def _through_the_run(
    kanban: Kanban, alone: dict[Rule, Usage], violations: list[Violation]
) -> dict[Rule, Usage]:
    """Add what the run breaks to `violations`, and fold its usage onto the horizon's periods."""
    problem, horizon = kanban.problem, kanban.problem.shape[2]
    allowed = allowances(problem)

    def over(rule: Rule, usage: Usage, column: int) -> Decimals:
        """Use less capacity, at its worst in each of the horizon's periods."""
        beyond = usage.used - usage.capacity
        if rule in allowed:
            excused = allowed[rule][:, column : column + beyond.units.shape[1]]
            beyond = (beyond - excused).or_more(beyond - usage.excess)
        short = -beyond.units.shape[1] % alone[rule].used.units.shape[1]
        units = np.pad(beyond.units, ((0, 0), (0, short)), constant_values=beyond.units.min())
        folded = units.reshape(len(units), -1, alone[rule].used.units.shape[1]).max(axis=1)
        return Decimals(folded, beyond.places)

    worst = {rule: over(rule, usage, 0) for rule, usage in alone.items()}
    for start, replay in kanban.through(DemandRun(problem)):
        known = {(one.rule, one.part) for one in violations}
        found = [*(_feeding(replay) if kanban.closed.any() else ())]
        found += (one for rule in kanban.watched for one in rule.check(replay))
        violations += (one for one in found if (one.rule, one.part) not in known)
        for rule in alone:
            usage = used(rule, replay)
            if usage and usage.used.units.shape[1] == replay.problem.shape[2]:
                worst[rule] = worst[rule].or_more(over(rule, usage, horizon + start))
    return {r: replace(usage, used=usage.capacity + worst[r]) for r, usage in alone.items()}


def mean_costs(replay: Replay, closed: Array) -> tuple[Array, Array]:
    """By part: the trips and the stock of a horizon, with the open container half full on average.

    A closed period's demand comes in the last open one, and waits until it is used.
    """
    problem, capacity = replay.problem, replay.capacity[:, 0].floats()
    demand, trip_cost = problem.demand.floats(), problem.trip_cost[replay.plan.choice]
    trips, waiting = np.zeros((2, len(demand)))
    for t in range(periods := len(closed)):
        wait = next((n for n in range(periods) if not closed[t - n]), 0)
        trips += demand[:, t] / capacity * trip_cost[:, t - wait]
        waiting += demand[:, t] * wait
    left_over = problem.safety.floats() + (capacity - problem.is_whole) / 2
    return trips, problem.holding * (waiting + periods * left_over)


def denoise(amount: float) -> float:
    """Drop the last digits, which hold only the rounding of a float sum."""
    return float(f"{amount:.13g}")
