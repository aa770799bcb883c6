"""The variables of a Pyomo model, and the sums that its rows share."""

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

import numpy as np
import pyomo.environ as pyo

from lfp.decimals import Array
from lfp.reduction import ALL, Reduction
from lfp.rules import Rule


def scheduled(reduction: Reduction, letters: str) -> Array:
    """The pairs that get an f. A model without that letter needs one only where a limit could
    make a later schedule better than the cheapest."""
    if "f" in letters:
        return reduction.allowed
    if not any(limit.follows_deliveries for limit in reduction.limits.values()):
        return np.zeros_like(reduction.usable)
    return reduction.usable & (reduction.deliveries.cumsum(axis=1) > reduction.latest).any(axis=1)


class Variables:
    """`letters` names them: x or z (the type), f (deliveries) and s (stock).

    `x`, `f` and `s` are lists, by pair or part and then by period, with None where there is no
    variable. In Pyomo their indices are the part, the type and the period. `extra` is what each
    of a rule's groups may have beyond its capacity, at a price.
    """

    def __init__(self, reduction: Reduction, letters: str, tick: Callable[[], None]) -> None:
        self.reduction, self.problem, self.letters = reduction, reduction.problem, letters
        self.parts, self.periods = range(self.problem.shape[0]), range(self.problem.shape[2])
        self.has_x = reduction.allowed if "f" in letters else reduction.usable
        self.has_f = scheduled(reduction, letters)
        self.pairs: list[int] = np.flatnonzero(self.has_x).tolist()
        self.scheduled: list[int] = np.flatnonzero(self.has_f).tolist()
        pairs = reduction.pairs
        self.index = list(zip(pairs.part.tolist(), pairs.kind.tolist(), strict=True))
        self._capacity: list[float] = reduction.capacity.tolist()
        self.model = pyo.ConcreteModel(name="lfp")

        x, f = self._declare(letters[0], pyo.Binary), self._declare("f", pyo.NonNegativeIntegers)
        nothing: list[Any] = [None for _ in self.periods]
        self.x, self.f = [nothing] * len(pairs), [nothing] * len(pairs)
        self.s = [nothing] * len(self.parts)
        for p in self.pairs:
            tick()
            i, k = self.index[p]
            self.x[p] = [x[i, k, t] if "z" in letters else x[i, k] for t in self.periods]
            if self.has_f[p]:
                self.f[p] = [f[i, k, t] for t in self.periods]
                for t in np.flatnonzero(reduction.closed):
                    self.f[p][t].setub(0)
        if "s" in letters:
            s = self._declare("s", pyo.NonNegativeReals)
            for i, safety in enumerate(self.problem.safety.floats().tolist()):
                tick()
                self.s[i] = [s[i, t] for t in self.periods]
                for stock in self.s[i]:
                    stock.setlb(safety)
        self.extra: dict[Rule, list[Any]] = {}
        for rule, limit in reduction.limits.items():
            more = self._declare(f"extra_{rule.name}", pyo.NonNegativeIntegers)
            self.extra[rule] = [more[g] if p < np.inf else None for g, p in enumerate(limit.prices)]

    def _declare(self, name: str, domain: Any) -> Any:
        """A sparse variable, which makes an entry on first use."""
        self.model.add_component(name, variable := pyo.Var(pyo.Any, dense=False, within=domain))
        return variable

    @cached_property
    def is_idle(self) -> Array:
        """The pairs that get no delivery, take nothing from any limit, and have no changeover."""
        problem, nothing = self.problem, np.zeros(self.reduction.due.shape)
        is_idle = (
            self.has_x & (problem.due[:, -1] == 0) & (problem.changeover * problem.is_change == 0)
        )
        for limit in self.reduction.limits.values():
            is_idle &= ~limit.use(ALL, nothing).any(axis=1)
        return is_idle

    def pairs_of(self, i: int) -> list[int]:
        return [p for p in self.reduction.pairs.of(i) if self.has_x[p]]

    def delivered(self, p: int, last: int) -> Any:
        """The containers that have arrived by period `last`."""
        return sum(self.f[p][: last + 1])

    def pieces(self, i: int, periods: Iterable[int]) -> Any:
        pairs = self.pairs_of(i)
        return sum(self._capacity[p] * self.f[p][t] for t in periods for p in pairs)

    def spent(self, rule: Rule) -> Any:
        prices = self.reduction.limits[rule].prices.tolist()
        priced = zip(prices, self.extra[rule], strict=True)
        return sum(price * extra for price, extra in priced if extra is not None)
