"""What each pair takes from each limit in every period of the run, in the fewest bytes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lfp.decimals import Array, Decimals, add_by
from lfp.reduction import ALL, Reduction
from lfp.rules import Rule
from lfp.rules.limit import Limit
from lfp.run import DemandRun, by_period

DUST = 1e-9
_COMPACT = (np.int8, np.int16, np.int32)


@dataclass(frozen=True, eq=False)
class RuleRows:
    """One rule's rows. `use` is by pair and column, and `room` by group and column.

    A column is a period of the horizon alone or of the run. Those that cannot bind are left out.
    """

    rule: Rule
    limit: Limit  # the horizon's, for the groups and the sources
    use: Array
    room: Array

    @property
    def group(self) -> Array:
        return self.limit.group

    @cached_property
    def members(self) -> list[Array]:
        """The pairs of each group."""
        order = np.argsort(self.group, kind="stable")
        return np.split(order, np.searchsorted(self.group[order], np.arange(1, len(self.room))))

    @cached_property
    def most(self) -> Array:
        """By pair."""
        return self.use.max(axis=1)

    def over(self, pairs: Array) -> Array:
        """By group and column: what these pairs take beyond the room."""
        return add_by(self.group[pairs], self.use[pairs], len(self.room)) - self.room

    def only(self, rows: Array) -> Limit:
        """The rows of a mask, as a limit whose columns are no longer periods."""
        columns = np.argsort(~rows, axis=1, kind="stable")[:, : max(rows.sum(axis=1).max(), 1)]
        is_kept = np.take_along_axis(rows, columns, axis=1)
        room = np.where(is_kept, np.take_along_axis(self.room, columns, axis=1), np.inf)
        use = np.take_along_axis(self.use, columns[self.group], axis=1) * is_kept[self.group]
        return replace(
            self.limit, capacity=room, per_pair=use.astype(float), per_held=None, per_delivery=None
        )


def tabulate(
    reduction: Reduction, allowed: dict[Rule, Decimals], tick: Callable[[], None]
) -> list[RuleRows]:
    """Also removes from the reduction the pairs that break a part's own rule in the run."""
    blocks: dict[Rule, list[tuple[Array, Array]]] = {rule: [] for rule in reduction.limits}
    column = 0
    for stretch, start, inner in _stretches(reduction):
        tick()
        held, periods = stretch.latest, stretch.problem.shape[2]
        deliveries = np.diff(held, axis=1, prepend=0)
        for rule, removed in stretch.removed.items():
            if stretch is not reduction and not rule.only_removes:
                reduction.remove(rule, removed)
        for rule, limit in stretch.limits.items():
            use = limit.use(ALL, deliveries, held)
            if use.shape[1] == periods:
                use, room = use[:, inner], by_period(limit.capacity, start, periods)[:, inner]
            elif stretch is reduction:  # a limit on the whole horizon
                room = limit.capacity
            else:
                continue
            if rule in allowed:
                more = np.zeros(room.shape)
                excused = allowed[rule][:, column : column + room.shape[1]].floats()
                more[: len(excused)] = excused
                rest = np.broadcast_to(limit.rounded_off, limit.capacity.shape)[:, :1]
                room = replace(limit, capacity=room, rounded_off=rest).widened(more).capacity
            blocks[rule].append(_packed(limit.group, use, room))
        column += inner.stop - inner.start
    tables = [
        RuleRows(rule, reduction.limits[rule], *map(np.hstack, zip(*blocks.pop(rule), strict=True)))
        for rule in list(blocks)
    ]
    return [table for table in tables if table.room.size]


def fitting(reduction: Reduction, tables: list[RuleRows]) -> Array:
    """The usable pairs that fit beside the parts that have no choice left, or can pay not to.

    The relaxation would take a share of the others, and no rounding of that is a plan.
    """
    fits, pairs, fixed = reduction.usable.copy(), reduction.pairs, -1
    while (is_sure := fits & (pairs.total(fits.astype(int)) == 1)[pairs.part]).sum() > fixed:
        fixed = is_sure.sum()
        for table in tables:
            spare = DUST - table.over(np.flatnonzero(is_sure))
            for group in np.flatnonzero(np.isinf(table.limit.prices)):
                some = table.members[group]
                some = some[fits[some] & ~is_sure[some] & (table.most[some] > spare[group].min())]
                fits[some] = (table.use[some] <= spare[group]).all(axis=1)
    return fits


def _stretches(reduction: Reduction) -> Iterator[tuple[Reduction, int, slice]]:
    """The horizon alone, then the run: each with its first period, and the columns that count.

    A stretch begins with one open period more, in which all that was used before it is delivered.
    It goes on through the closed periods after it, whose containers come within it.
    """
    problem, closed = reduction.problem, reduction.closed
    yield reduction, 0, np.s_[0 : len(closed)]
    run, opening, counted = DemandRun(problem), problem.opening, 0
    before, after = 1 + int(closed[::-1].argmin()), int(closed.argmin())
    for start, end in run.spans(len(problem.pairs)):
        first = 0 if closed.all() else max(start - before, 0)
        if first > counted:
            opening, counted = opening - run.demand[:, counted:first].cumsum()[:, -1], first
        stretch = run.stretch(first, min(end + after, run.periods), opening)
        yield Reduction(stretch), first, np.s_[start - first : end - first]


def _packed(group: Array, use: Array, room: Array) -> tuple[Array, Array]:
    most = use.max(axis=1)
    can_bind = (np.bincount(group, most, len(room))[:, None] > room).any(axis=0)
    if not can_bind.all():
        use, room = use[:, can_bind], room[:, can_bind]
    for kind in _COMPACT:
        if most.max() <= np.iinfo(kind).max and ((small := use.astype(kind)) == use).all():
            return small, room
    return use, room
