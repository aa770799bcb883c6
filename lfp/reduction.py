"""What the rules make of a problem: each pair's windows and best deliveries, and the limit rows."""

import copy
from functools import cached_property

import numpy as np

from lfp import schedules
from lfp.decimals import Array, Decimals
from lfp.plan import Plan
from lfp.problem import Problem
from lfp.rules import Rule, in_force
from lfp.rules.limit import Limit
from lfp.sourcing import Supplier

ALL = np.s_[:]


class Reduction:
    """All is by pair, and then by period, unless it says otherwise."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.pairs, self.due = problem, problem.pairs, problem.due
        self.rules = rules = in_force(problem.scenario)
        self.removed = {rule: m for rule in rules if (m := rule.removes(problem)) is not None}
        self.allowed = ~np.any([np.zeros(len(self.pairs), bool), *self.removed.values()], axis=0)
        self.closed = np.zeros(problem.shape[2], dtype=bool)  # by period
        self.most: Array | None = None  # that may have arrived by each period
        self.usable = self.allowed.copy()  # allowed, and with a window for each container
        for rule in rules:
            if window := rule.window(problem):
                if window.closed is not None:
                    self.closed |= window.closed
                if window.most is not None:
                    self.most = np.minimum(window.most, np.inf if self.most is None else self.most)
                self.removed[rule] = self._without_window() & self.usable
                self.usable &= ~self.removed[rule]

    def _without_window(self) -> Array:
        held = self._latest_held()
        shut_out = (held[:, 0] > 0) & self.closed[0]
        return shut_out if self.most is None else shut_out | (held > self.most).any(axis=1)

    def _latest_held(self) -> Array:
        """Before periods that are closed, all that falls due in them must have come."""
        periods = np.arange(len(self.closed))
        is_last = ~np.append(self.closed[1:], False)
        lasts_until = np.minimum.accumulate(np.where(is_last, periods, periods[-1])[::-1])[::-1]
        return self.due[:, lasts_until] if self.closed.any() else self.due

    @cached_property
    def latest(self) -> Array:
        """The deliveries so far, when each container comes as late as it can."""
        return self._latest_held()

    @cached_property
    def capacity(self) -> Array:
        return self.problem.capacity.floats()

    @cached_property
    def holding(self) -> Array:
        """Of one full container, for one period."""
        return self.problem.holding[self.pairs.part] * self.capacity

    def index(self, pairs: Array) -> Array | slice:
        """A slice where these are all the pairs in order, since that saves a copy."""
        is_all = len(pairs) == len(self.pairs) and (np.diff(pairs) == 1).all()
        return ALL if is_all else pairs

    def price(self, pairs: Array | slice = ALL) -> Array:
        """u: a trip in each period, plus holding its pieces to the end of the horizon."""
        to_the_end = np.arange(len(self.closed), 0, -1)
        trips = self.problem.trip_cost[self.pairs.kind[pairs]]
        return trips + np.outer(self.holding[pairs], to_the_end)

    def schedule(self, pairs: Array, price: Array) -> Array:
        """The cheapest deliveries of these pairs at these prices."""
        price, due = np.where(self.closed, np.inf, price), self.due[pairs]
        deliveries = schedules.by_due_date(price, due)
        if self.most is not None:
            most = np.maximum(self.most[pairs], due)
            early = np.flatnonzero((deliveries.cumsum(axis=1) > most).any(axis=1))
            deliveries[early] = schedules.in_windows(price[early], due[early], most[early])
        return deliveries

    @cached_property
    def deliveries(self) -> Array:
        """The cheapest, with no regard to limits."""
        deliveries = np.diff(self.latest, axis=1, prepend=0).astype(np.int32)
        steepest_rise = np.diff(self.problem.trip_cost, axis=1).max(axis=1, initial=0)
        may_pay = steepest_rise[self.pairs.kind] > self.holding
        if len(pairs := np.flatnonzero(may_pay)):
            deliveries[pairs] = self.schedule(pairs, self.price(pairs))
        return deliveries

    @cached_property
    def _stock_cost(self) -> Array:
        """Of the stock that is left when each container comes on its due date. It is summed in
        exact decimals, as it may be a small difference of large numbers."""
        problem, due = self.problem, Decimals(self.due.sum(axis=1).astype(np.int64))
        pieces = due * problem.capacity - problem.used.cumsum()[self.pairs.part, -1]
        return problem.holding[self.pairs.part] * pieces.floats()

    @cached_property
    def _due_total(self) -> Array:
        return self.due.sum(axis=1)

    def cost_of(self, pairs: Array | slice, deliveries: Array) -> Array:
        problem = self.problem
        trips = np.einsum("pt,pt->p", problem.trip_cost[self.pairs.kind[pairs]], deliveries)
        early = deliveries @ np.arange(len(self.closed), 0.0, -1) - self._due_total[pairs]
        stock = self._stock_cost[pairs] + self.holding[pairs] * early
        return trips + stock + problem.changeover * problem.is_change[pairs]

    @cached_property
    def pair_cost(self) -> Array:
        """C; infinite where the pair is removed."""
        return np.where(self.usable, self.cost_of(ALL, self.deliveries), np.inf)

    @cached_property
    def cost(self) -> Array:
        """C by part and type; infinite where the pair is missing or removed."""
        return self.pairs.table(self.pair_cost, np.inf)

    def plan(self, choice: Array) -> Plan:
        """These types, each with its cheapest deliveries."""
        return Plan(choice, self.deliveries[self.pairs.chosen(choice)].astype(np.int64))

    def latest_plan(self, choice: Array) -> Plan:
        """These types, on the schedule that takes the fewest containers and the least space."""
        held = self.latest[self.pairs.chosen(choice)]
        return Plan(choice, np.diff(held, axis=1, prepend=0).astype(np.int64))

    @cached_property
    def limits(self) -> dict[Rule, Limit]:
        problem = self.problem
        found = {rule: limit for rule in self.rules if (limit := rule.limit(problem))}
        for rule, limit in found.items():
            if more := problem.scenario.ease.get(rule.name):
                amounts = np.zeros((len(limit.capacity), 1))
                for group, name in enumerate(rule.names(problem)):
                    amounts[group] = more.get(name, 0)
                limit = limit.widened(amounts)
            if step := problem.elastic.get(rule.name):
                limit = limit.offering(Supplier(np.full(len(limit.capacity), limit.unit / step)))
            found[rule] = limit
        return found

    @cached_property
    def stranded(self) -> Array:
        """The parts that have no container left."""
        return ~self.pairs.most(self.usable)

    def remove(self, rule: Rule, pairs: Array) -> None:
        """These too, as the long run shows."""
        self.removed[rule] = self.removed.get(rule, False) | (pairs & self.usable)
        self._keep(~pairs)

    def only(self, pairs: Array) -> "Reduction":
        """A copy with no other pairs, for a search. It gives no reason for those that it lacks."""
        narrow = copy.copy(self)
        narrow._keep(pairs)
        return narrow

    def _keep(self, pairs: Array) -> None:
        self.usable = self.usable & pairs
        for name in ("pair_cost", "cost", "stranded"):
            vars(self).pop(name, None)

    def why_removed(self, pair: int) -> str | None:
        rules = (rule for rule, removed in self.removed.items() if removed[pair])
        return next((rule.why_not(self.problem, pair) for rule in rules), None)


class _Idle(Rule):
    name, because = "idle", "it has no demand, so it keeps its container"


class LongRunReduction(Reduction):
    """Deliveries follow the latest schedule, and a pair costs its mean over the horizons to come.

    Its limits are still those of the horizon alone: `lfp.lasting` has the run's.
    """

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        current = problem.pairs.chosen(problem.current)
        self.stays = ~problem.demand.units.any(axis=1) & (current >= 0) & self.usable[current]
        self.remove(_Idle(), self.stays[self.pairs.part] & problem.is_change)

    @cached_property
    def deliveries(self) -> Array:
        return np.diff(self.latest, axis=1, prepend=0).astype(np.int32)

    @cached_property
    def _mean_cost(self) -> Array:
        """L = sum_t d * (b[t - e] / q + c * e) + T * c * (safety + (q - g) / 2), where e counts the
        periods back to the last open one."""
        problem, part, periods = self.problem, self.pairs.part, len(self.closed)
        twice = np.arange(2 * periods)
        last_open = np.maximum.accumulate(twice * ~np.tile(self.closed, 2))[periods:]
        early = (twice[periods:] - last_open) * (not self.closed.all())
        demand, trip = problem.demand.floats(), problem.trip_cost[:, twice[:periods] - early]
        trips = np.einsum("pt,pt->p", demand[part], trip[self.pairs.kind]) / self.capacity
        steady = (demand @ early / periods + problem.safety.floats() - problem.is_whole / 2)[part]
        stock = periods * problem.holding[part] * (steady + self.capacity / 2)
        return trips + stock + problem.changeover * problem.is_change

    def cost_of(self, pairs: Array | slice, deliveries: Array) -> Array:
        return self._mean_cost[pairs]


def reduced(problem: Problem) -> Reduction:
    return LongRunReduction(problem) if problem.scenario.long_run else Reduction(problem)
