"""Period labels as a horizon: their family, their order, and how long a period is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median_low

import numpy as np

from lfp.decimals import Array
from lfp.errors import listing
from lfp.io.reading.parsing.labels import DATES, families, names_a_week, stamps
from lfp.io.reading.report import Answer, Ledger, Topic
from lfp.io.recipe import Recipe

# The cycles that a family's numbers can run in, each with the longest likely step over its end.
_CYCLES = {
    "weekday": ((7, 7),),
    "day": ((5, 1), (6, 1), (7, 2), (28, 12), (31, 12)),
    "week": ((4, 1), (5, 1), (52, 20), (53, 20)),
    "month": ((12, 6),),
    "quarter": ((4, 2),),
    "shift": ((2, 1), (3, 2), (4, 2)),
    "hour": ((24, 16),),
    "period": ((12, 4), (13, 4), (52, 12), (53, 12)),
    "number": ((7, 2), (12, 3), (13, 3), (24, 4), (28, 12), (31, 12), (52, 12), (53, 12)),
    "dmy": ((366, 183),),
    "mdy": ((366, 183),),
}
_FULL_YEAR = re.compile(r"\d{4}")
_LAST_OF_A_CYCLE = (12, 28, 29, 30, 31, 52, 53)
_LENGTHS = {"weekday": "day", "initial": "day"} | {
    name: name for name in ("day", "week", "month", "quarter", "year", "shift")
}
DATE_ORDERS = (
    Answer("The day comes first: 31/12", {"date_order": "day_first"}),
    Answer("The month comes first: 12/31", {"date_order": "month_first"}),
)


@dataclass(frozen=True)
class Horizon:
    names: tuple[str, ...]
    length: str | None = None  # of one period: "day", "week"...
    family: str | None = None
    # Where the file's periods are unequal: the plan's, and the share of each of the file's in them.
    planned: tuple[str, ...] = ()
    shares: Array | None = field(default=None, compare=False)

    def spread(self, amounts: Array) -> Array:
        """From a column for each of the file's periods to one for each of the plan's."""
        if self.shares is None:
            return amounts
        return (
            np.floor(1e6 * (amounts @ self.shares) * (1 + 1e-14) + 1e-6) / 1e6
        )  # never one more box

    def held(self, levels: Array) -> Array:
        """The same for a fleet or a price, which holds throughout a period."""
        if self.shares is None or levels.shape[1] == 1:
            return levels
        return levels[:, self.shares.argmax(axis=0)]

    def index(self, label: str) -> int | None:
        """The period that a label means, in whatever spelling."""
        if label in self.names:
            return self.names.index(label)
        spelt = [n for n, name in enumerate(self.names) if _squeezed(name) == _squeezed(label)]
        stamp = stamps(label).get(self.family or "")
        if not spelt and stamp and stamp.rank is not None:
            spelt = [
                n
                for n, name in enumerate(self.names)
                if stamps(name).get(self.family or "") == stamp
            ]
        return spelt[0] if len(spelt) == 1 else None


def _squeezed(label: str) -> str:
    return "".join(label.casefold().split())


def arrange(lists: Sequence[Sequence[str]], ledger: Ledger, is_ordered: bool = True) -> Horizon:
    """One horizon from each table's labels. Their order stands wherever it can be time order.

    `is_ordered` is false for a long table, whose rows may stand in any order.
    """
    options = []
    everything = [label for labels in lists for label in labels]
    for family in families(everything, ledger.recipe.date_order) or [""]:
        names: list[str] = []
        for labels in lists:
            so_far = Horizon(tuple(names), family=family)
            names += [label for label in dict.fromkeys(labels) if so_far.index(label) is None]
        order = _in_time_order(names, family, is_ordered, ledger.recipe)
        options.append((is_ordered and order != names, _span(order, family), family, order, names))
    options.sort(key=lambda option: option[:2])
    is_moved, _, family, order, names = options[0]
    if _are_years_apart(order, family) and not ledger.recipe.period_order:
        if order != names:
            _doubt_the_order(names, order, is_ordered, ledger)
        return Horizon(tuple(names))
    rivals = [one for one in options if one[0] == is_moved]
    if {one[2] for one in rivals if one[3] != order} | {family} >= set(DATES):
        ask_date_order(names, ledger)
    if is_moved:
        ledger.converted.append(f"Put the periods in time order: {listing(order)}.")
    likely = [one for one in rivals if one[2] not in DATES and family not in DATES] or options[:1]
    lengths = {_length(one[3], one[2]) for one in likely}
    return Horizon(tuple(order), lengths.pop() if len(lengths) == 1 else None, family)


def ask_date_order(labels: Sequence[str], ledger: Ledger) -> None:
    text = f"The dates {listing(labels, 4)} could have the day or the month first. Which is it?"
    ledger.ask(Topic.DATE_ORDER, text, *DATE_ORDERS)


def _are_years_apart(order: Sequence[str], family: str) -> bool:
    """Then the two digits that were taken for a year are more likely something else."""
    ranked = _ranks(order, family)
    if not ranked or not ranked[1] or any(map(_FULL_YEAR.search, order)) or family == "year":
        return False
    year = 365 if family in DATES else 100
    return max(ranked[0]) > 999 and any(b - a >= year for a, b in pairwise(sorted(ranked[0])))


def _doubt_the_order(names: list[str], order: list[str], is_ordered: bool, ledger: Ledger) -> None:
    if is_ordered:
        ledger.assumed.append(f"Took the file's order for time order: {listing(names)}.")
        return
    ways = [
        Answer(listing(labels, 5), {"period_order": way})
        for labels, way in ((names, "file"), (order, "time"))
    ]
    ledger.ask(Topic.PERIOD_ORDER, "In which order do the periods follow one another?", *ways)


def _ranks(names: Sequence[str], family: str) -> tuple[list[float], bool] | None:
    """Each label's rank, and whether they are all absolute; None where some have no rank."""
    found = [stamps(name).get(family) for name in names]
    ranks = [one.rank for one in found if one and one.rank is not None]
    kinds = {one.is_absolute for one in found if one}
    if len(set(ranks)) < len(names) or (len(kinds) > 1 and max(ranks) > 999):
        return None
    return ranks, any(kinds)


def _span(names: Sequence[str], family: str) -> float:
    """Of two readings of the same dates, the one that lies closer together is likelier."""
    ranked = _ranks(names, family)
    if not ranked or family not in (*DATES, "month"):
        return 0
    (first, *_, last), is_absolute = ranked[0] * 2, ranked[1]
    if family == "month":  # "Dec 28" and "Dec 29" are days, and not a year apart
        return 28 * (12 * (last // 100 - first // 100) + last % 100 - first % 100) * is_absolute
    return (last - first) % (1e9 if is_absolute else 366)


def _in_time_order(names: list[str], family: str, is_ordered: bool, recipe: Recipe) -> list[str]:
    if recipe.period_order == "file" or not (ranked := _ranks(names, family)):
        return names
    ranks, is_absolute = ranked
    order = sorted(range(len(names)), key=ranks.__getitem__)
    if not is_absolute:
        falls = [a for a, b in pairwise(ranks) if b < a]
        is_one_turn = len(falls) == 1 and ranks[-1] < ranks[0]
        if not falls and is_ordered:
            return names
        if is_one_turn and _can_wrap(max(ranks), min(ranks), family) and not recipe.period_order:
            return names
        order = _after_the_longest_gap(order, ranks, family)
    return [names[n] for n in order]


def _steps_over_the_end(last: float, first: float, family: str) -> list[float]:
    offset = 730_119 if family in DATES else 0  # the day before NO_YEAR
    return [
        size - last + first
        for size, longest in _CYCLES.get(family.split(" ")[0], ())
        if last - offset <= size and size - last + first <= longest
    ]


def _can_wrap(last: float, first: float, family: str) -> bool:
    is_a_known_end = family in ("day", "week", "period", "number") and last in _LAST_OF_A_CYCLE
    return is_a_known_end or bool(_steps_over_the_end(last, first, family))


def _after_the_longest_gap(order: list[int], ranks: list[float], family: str) -> list[int]:
    """Weeks 1, 2, 51 and 52 in no order begin with 51."""
    steps = [ranks[b] - ranks[a] for a, b in pairwise(order)]
    over = _steps_over_the_end(ranks[order[-1]], ranks[order[0]], family)
    if family.startswith("weekday") or not over or max(steps, default=0) <= 3 * max(min(over), 1):
        return order
    start = steps.index(max(steps)) + 1
    return order[start:] + order[:start]


def _length(names: Sequence[str], family: str) -> str | None:
    if not all(family in stamps(name) for name in names):
        return None
    ranked = _ranks(names, family)
    if family not in (*DATES, "hour"):
        return _LENGTHS.get(family.split(" ")[0])
    if family in DATES and all(map(names_a_week, names)):
        return "week"
    if not ranked or len(names) < 2:
        return "day" if family in DATES else None
    cycle = 24 if family == "hour" else 1e9 if ranked[1] else 366
    steps = [(b - a) % cycle for a, b in pairwise(ranked[0])]
    if family == "hour":
        return "hour" if median_low(steps) == 1 else None
    if all(step % 7 == 0 for step in steps) and min(steps) == 7:
        return "week"
    if all(28 <= step <= 31 for step in steps):
        return "month"
    return "day" if median_low(steps) <= 3 else None
