"""The variables of a Pyomo model, and the sums that its rows share."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pyomo.environ as pyo

from lfp.decimals import Array
from lfp.problem import Problem


class Variables:
    """`letters` names them: x or z (the type), f (deliveries) and s (stock)."""

    def __init__(
        self, problem: Problem, has_pair: Array, letters: str, tick: Callable[[], None]
    ) -> None:
        self.problem, self.has_pair, self.letters = problem, has_pair, letters
        self.parts, self.periods = range(problem.shape[0]), range(problem.shape[2])
        self.pairs: list[list[int]] = np.argwhere(has_pair).tolist()
        self._capacity = problem.capacity.floats().tolist()
        self.model = m = pyo.ConcreteModel(name="lfp")
        domains = {"f": pyo.NonNegativeIntegers, "s": pyo.NonNegativeReals}
        for letter in letters:
            m.add_component(
                letter, pyo.Var(pyo.Any, dense=False, within=domains.get(letter, pyo.Binary))
            )
        m.rented = pyo.Var(
            np.flatnonzero(np.isfinite(problem.rent)).tolist(), within=pyo.NonNegativeIntegers
        )
        safety = problem.safety.floats().tolist()
        for i in self.parts:
            tick()
            for t in self.periods:
                for k in self.types_of(i):
                    self.x(i, k, t)  # a sparse Var makes an entry on first use
                    if "f" in letters:
                        self.f(i, k, t).setub(0 if problem.closed[t] else None)
                if "s" in letters:
                    self.s(i, t).setlb(safety[i])

    def types_of(self, i: int) -> list[int]:
        return np.flatnonzero(self.has_pair[i]).tolist()

    def x(self, i: int, k: int, t: int = 0) -> Any:
        return self.model.z[i, k, t] if "z" in self.letters else self.model.x[i, k]

    def f(self, i: int, k: int, t: int) -> Any:
        return self.model.f[i, k, t]

    def s(self, i: int, t: int) -> Any:
        return self.model.s[i, t]

    def rented(self, k: int) -> Any:
        return self.model.rented[k] if k in self.model.rented else 0  # noqa: SIM401

    def delivered(self, i: int, k: int, last: int) -> Any:
        """The containers that have arrived by period `last`."""
        return sum(self.f(i, k, t) for t in range(last + 1))

    def pieces(self, i: int, periods: Iterable[int]) -> Any:
        types = self.types_of(i)
        return sum(self._capacity[i][k] * self.f(i, k, t) for t in periods for k in types)

    def changes(self) -> Any:
        """The parts that leave their current container."""
        return sum(
            1 - self.x(i, k) if self.has_pair[i, k] else 1
            for i, k in enumerate(self.problem.current.tolist())
            if k >= 0
        )
