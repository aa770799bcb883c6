"""A choice of containers under other demand, delivered as kanban would pull it.

This is the checker's side: it replays stock, and asks each rule what was used.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lfp.decimals import Array, Decimals
from lfp.instance import Instance
from lfp.plan import Plan
from lfp.problem import Problem
from lfp.replay import Replay
from lfp.rules import Rule, fleet, in_force
from lfp.rules.limit import Usage
from lfp.run import FRESH, DemandRun, by_period, remembered
from lfp.scenario import Scenario

_FRESH_CELLS, _FEWEST_FRESH, _MOST_FRESH = 400_000, 1_000, 4_000


@dataclass(frozen=True, eq=False)
class Breach:
    """By name and period: how far a rule is broken, in its own unit; or 0."""

    rule: Rule
    names: Sequence[str]
    by: Array


class Kanban:
    """Each container comes in the last open period up to the one that needs it."""

    def __init__(self, problem: Problem, choice: Array) -> None:
        self.problem, self.choice, self.rules = problem, choice, in_force(problem.scenario)
        pair = problem.pairs.chosen(choice)
        self._capacity = problem.capacity[np.where(pair >= 0, pair, problem.pairs.first)][:, None]
        self._closes = {
            rule: window.closed
            for rule in self.rules
            if (window := rule.window(problem)) and window.closed is not None
        }
        self.closed = np.any([np.zeros(problem.shape[2], bool), *self._closes.values()], axis=0)

    def replay(self, problem: Problem, ahead: Decimals | None = None) -> Replay:
        """Of whole horizons. `ahead` is the demand of the closed periods that follow them."""
        wanted = problem.net_demand
        spell = (~np.resize(self.closed, problem.cycle)).cumsum()  # an open period, and the closed
        if self.closed.any():
            last = np.searchsorted(spell, spell, side="right") - 1
            columns = np.arange(0, problem.shape[2], problem.cycle)[:, None] + last
            wanted = wanted[:, columns.ravel()]
            if ahead is not None:
                wanted += ahead * Decimals.of(spell == spell[-1])
        arrived = wanted.ceil_over(self._capacity).reshape(-1, problem.cycle)
        arrived = np.maximum(arrived, 0, out=arrived).astype(np.int64)
        arrived[:, spell == 0] = 0
        deliveries = arrived.copy()
        deliveries.ravel()[1:] -= arrived.ravel()[:-1]
        deliveries[:, 0] = arrived[:, 0]
        return Replay(problem, Plan(self.choice, deliveries.reshape(len(self.choice), -1)))

    def through(self, run: DemandRun) -> Iterator[tuple[int, Replay]]:
        """Each stretch's first period, and its replay. Stock carries over."""
        stock, shut = self.problem.opening, int(self.closed.argmin())
        for start, end in run.spans(len(self.choice)):
            next_up = run.demand[:, end : end + shut]
            ahead = next_up.cumsum()[:, -1:] if next_up.units.size else None
            yield start, (replay := self.replay(run.stretch(start, end, stock), ahead))
            stock = replay.stock[:, -1]

    @cached_property
    def watched(self) -> list[Rule]:
        """The rules whose checks could end otherwise under other demand."""
        return [rule for rule in self.rules if not rule.only_removes]

    def breaches(self, replay: Replay, but: Rule | None = None) -> Iterator[Breach]:
        """Of every rule. A limit on the whole horizon has one column."""
        parts = list(replay.instance.part_index)
        for rule in (rule for rule in self.watched if rule is not but):
            if usage := used(rule, replay) or rule.usage_by_part(replay):
                yield Breach(rule, usage.names, usage.excess.floats())
                continue
            for found in rule.check(replay):
                when = np.ones(1) if found.periods is None else found.periods
                yield Breach(
                    rule, ["" if found.part is None else parts[found.part]], when[None] * 1.0
                )
        for rule in [rule for rule, closed in self._closes.items() if closed[0]][:1]:
            short = replay.problem.safety[:, None] - replay.stock
            yield Breach(rule, parts, short.floats().clip(min=0))

    def kept(self, replay: Replay) -> Array:
        """By period: whether every limit on a period is kept."""
        kept = np.ones(replay.problem.shape[2], dtype=bool)
        for breach in self.breaches(replay):
            if breach.by.shape[1] == len(kept):
                kept &= ~breach.by.any(axis=0)
        return kept

    def holds(self) -> tuple[float, int]:
        """The share of fresh periods in which every limit is kept, and how many were tried."""
        parts, _, horizon = self.problem.shape
        periods = int(np.clip(_FRESH_CELLS // parts, _FEWEST_FRESH, _MOST_FRESH))
        periods += -periods % horizon
        replays = self.through(DemandRun(self.problem, horizon + periods, FRESH))
        kept = np.hstack([self.kept(replay) for _, replay in replays])
        return float(kept[horizon:].mean()), periods


def used(rule: Rule, replay: Replay) -> Usage | None:
    """The rule's `usage`, with what the scenario eases, and a capacity for every column."""
    if not (usage := rule.usage(replay)):
        return None
    capacity = usage.capacity
    capacity = Decimals(by_period(capacity.units, 0, usage.used.units.shape[1]), capacity.places)
    if more := replay.problem.scenario.ease.get(rule.name):
        capacity += Decimals.of([more.get(name, 0) for name in usage.names])[:, None]
    return replace(usage, capacity=capacity)


def allowances(problem: Problem) -> dict[Rule, Decimals]:
    """Under `as_today`: how far today's containers pass each limit, on the plant as given.

    The columns are the horizon alone, then the run; a limit on the whole horizon has one. A part
    with no current container earns no allowance.
    """
    instance, settings = problem.instance, problem.scenario.long_run
    if not settings or not settings.as_today:
        return {}
    given = Problem(instance, Scenario(long_run=settings))
    key = settings, *in_force(given.scenario)
    return remembered(instance, key, lambda: _passed_today(given))


def _passed_today(given: Problem) -> dict[Rule, Decimals]:
    is_known = given.pairs.chosen(given.current) >= 0
    run = DemandRun(given)
    if not is_known.all():
        only = Decimals.of(is_known)
        vars(run)["demand"] = run.demand * only[:, None]
        vars(given).update(
            demand=given.demand * only[:, None],
            opening=given.opening * only,
            safety=given.safety * only,
        )
    today = Kanban(given, np.where(is_known, given.current, given.pairs.kind[given.pairs.first]))
    alone = today.replay(given)
    found = {r: [usage.excess] for r in today.rules if (usage := used(r, alone))}
    for _, replay in today.through(run):
        for rule, columns in found.items():
            usage = used(rule, replay)
            if usage and usage.used.units.shape[1] == replay.problem.shape[2]:
                columns.append(usage.excess)
    return {rule: Decimals.side_by_side(columns) for rule, columns in found.items()}


def needed_today(instance: Instance) -> Array:
    """By type: the most that today's containers tie up in the horizon, under the plant's count.

    A part with no current container is counted in its first type.
    """
    problem = Problem(instance, Scenario())
    is_known, first = problem.pairs.chosen(problem.current) >= 0, problem.pairs.first
    today = Kanban(problem, np.where(is_known, problem.current, problem.pairs.kind[first]))
    return fleet.need(today.replay(problem)).max(axis=1)
