"""The one local branching loop. docs/study.md has its table of outcomes."""

import math
from dataclasses import dataclass, field

import numpy as np

from lfp.decimals import Array
from lfp.methods.auto import auto
from lfp.models.compiled import Compiled
from lfp.plan import Plan
from lfp.solvers.base import Row

_BETTER = 1e-7  # the least relative saving that counts
_FIRST_PLAN_SHARE = 0.25  # of the time left


@dataclass(frozen=True, eq=False)
class Centre:
    plan: Plan
    cost: float


@dataclass
class Fixing:
    """The pairs whose x is held at its value under `choice`, and the pairs to free, in batches."""

    pairs: Array
    choice: Array
    batches: list[Array] = field(default_factory=list)

    def release(self) -> bool:
        """Free the next batch that holds anything fixed. Returns whether there was one."""
        while self.batches:
            batch = self.batches.pop(0)
            if self.pairs[batch].any():
                self.pairs[batch] = False
                return True
        return False


def first_plan(model: Compiled) -> Centre | None:
    """The solver's, or else one from the tuned path. The result then says so."""
    search = model.search
    model.solve(search.left * _FIRST_PLAN_SHARE, whole=True, enough=lambda: search.best is not None)
    if not search.best and not search.over():
        waited, tuned = search.seconds, search.child(search.problem, share=1, gap=1)
        auto(tuned)
        if tuned.infeasible:
            search.prove(math.inf)
        elif tuned.best:
            search.details["start"] = (
                f"The solver had no plan after {waited:.1f} s, so local branching started from "
                "the first plan of auto."
            )
            search.offer(tuned.best.plan)
    return Centre(search.best.plan, search.cost) if search.best else None


class LocalBranching:
    def __init__(self, model: Compiled, start: Centre, fixing: Fixing, seconds: float) -> None:
        self.model, self.search, self.settings = model, model.search, model.search.settings
        self.centre, self.fixing, self.radius = start, fixing, self.settings.radius
        self.failures = self.diversifications = 0
        self.reversed: list[int] = []
        self._reserve = max(0.0, self.search.left - seconds)

    @property
    def left(self) -> float:
        return 0.0 if self.search.over() else max(0.0, self.search.left - self._reserve)

    def run(self) -> None:
        self.model.fix(self.fixing.pairs, self.fixing.choice)
        while self.left and self.step():
            pass
        if self.left:
            # Every reversed neighbourhood holds nothing below the best cost. So, with nothing
            # fixed, a bound on the rest, capped at that cost, is a bound on the problem.
            is_whole = not self.fixing.pairs.any()
            cutoff = self.search.cost * (1 - _BETTER)
            outcome = self.model.solve(self.left, whole=is_whole, cutoff=cutoff)
            self._note(None, "rest searched" if outcome.finished else "rest out of time")
        self._forget_reversed()

    def step(self) -> bool:
        """Search one neighbourhood and act on the outcome. Returns whether to go on."""
        radius, parts = self.radius, len(self.centre.plan.choice)
        row = self._add_row(0, radius)
        better, proven = self._search(cutoff=self.centre.cost * (1 - _BETTER))
        if proven:
            self._bound(row, radius + 1, math.inf)
            self.reversed.append(row)
        else:
            self._bound(row, -math.inf, math.inf)

        if better:
            self._note(radius, "better, proven" if proven else "better, out of time")
            self._recentre(better)
            return True
        outcome = "nothing better, proven" if proven else "nothing better, out of time"
        was_enlarged = radius > self.settings.radius
        self.failures += 1
        if was_enlarged and self.fixing.release():
            self._note(radius, outcome, "release")
            self._forget_reversed()  # they were proven only under the old fixing
            self.model.fix(self.fixing.pairs, self.fixing.choice)
            self._recentre(self.centre)
        elif proven and radius >= parts and not self.fixing.batches:
            self._note(radius, outcome)
            return False  # the neighbourhood was the whole space
        elif self.failures == 1:
            self._note(radius, outcome, "soft" if proven else None)
            self.radius = self._wider() if proven else max(1, radius // 2)
        elif self.diversifications < self.settings.diversifications:
            self._note(radius, outcome, "strong")
            self._diversify()
        else:
            self._note(radius, outcome)
            return False
        return True

    def _diversify(self) -> None:
        """Recentre on any other plan within a wider radius, even a worse one."""
        self.diversifications += 1
        self.radius = self._wider()
        row = self._add_row(1, self.radius)
        other, _ = self._search(cutoff=math.inf)
        self._bound(row, -math.inf, math.inf)
        if other:
            self._recentre(other)

    def _search(self, cutoff: float) -> tuple[Centre | None, bool]:
        """The best plan below the cutoff, or with none the first; and whether that is proven."""
        found: list[Centre] = []

        def keep(plan: Plan, cost: float) -> None:
            is_other = math.isfinite(cutoff) or (plan.choice != self.centre.plan.choice).any()
            if cost < cutoff and is_other:
                found.append(Centre(plan, cost))

        outcome = self.model.solve(
            min(self.settings.node_seconds, self.left),
            whole=False,
            start=self.centre.plan if math.isfinite(cutoff) else None,
            on_plan=keep,
            enough=lambda: bool(found) and math.isinf(cutoff),
            cutoff=cutoff,
        )
        return min(found, key=lambda centre: centre.cost, default=None), outcome.finished

    def _add_row(self, least: float, most: float) -> int:
        """A row that holds the number of parts that change type between `least` and `most`."""
        columns = self.model.x[self.search.problem.pairs.chosen(self.centre.plan.choice)]
        row = self.model.solver.add_rows([Row(columns, np.ones(len(columns)))])[0]
        self._bound(row, least, most)
        return row

    def _bound(self, row: int, least: float, most: float) -> None:
        parts = len(self.centre.plan.choice)  # the row counts the parts that stay
        self.model.solver.bound_row(row, parts - most, parts - least)

    def _forget_reversed(self) -> None:
        while self.reversed:
            self._bound(self.reversed.pop(), -math.inf, math.inf)

    def _wider(self) -> int:
        return self.radius + math.ceil(self.settings.radius / 2)

    def _recentre(self, centre: Centre) -> None:
        self.centre, self.radius, self.failures = centre, self.settings.radius, 0

    def _note(self, radius: int | None, outcome: str, diversification: str | None = None) -> None:
        self.search.note(radius=radius, outcome=outcome, diversification=diversification)
