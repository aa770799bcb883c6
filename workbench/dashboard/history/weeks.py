"""One plant from week to week: each version's cost and shortages, and what changed in it."""

import datetime
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

import lfp
from lfp import Instance
from lfp.analysis.outlook import long_run_holds
from lfp.errors import listing
from store import History
from store.records import Filter, Plant, Run
from workbench import wording
from workbench.analyses import today_of
from workbench.dashboard.history import likeness
from workbench.dashboard.history.likeness import Basis


@dataclass(frozen=True)
class InUse:
    """The containers that a version names as current, on its own demand. Where they do not fit,
    `cost` is that of their cheapest deliveries, as if there were enough of everything."""

    cost: float
    short_periods: int
    broken: tuple[str, ...]
    fits: bool | None


@dataclass(frozen=True)
class Week:
    """A version of the plant. Its costs are those of its whole horizon."""

    digest: str
    periods: tuple[str, ...]
    in_use: InUse | None
    change: str  # from the version before
    is_new: bool  # or else the same week again, after an edit or an adoption


@dataclass(frozen=True)
class Planned:
    """The best of a version's runs with no what-if."""

    run: Run
    holds: float | None
    today_holds: float | None  # the current containers, under the same noise
    shortfall: str


def versions(history: History, plant: Instance) -> list[Plant]:
    """The stored ones whose costs compare with this one's, the newest first."""
    own = Basis(outline := history.outline(plant), False)
    return [
        one
        for one in history.alike(outline)
        if not own.obstacle(Basis(history.outline(one.digest), False))
    ]


def in_order(history: History, stored: Sequence[Plant]) -> list[str]:
    """By their dates, where all have dated periods; else as they were stored."""
    digests = [plant.digest for plant in reversed(stored)]
    with suppress(ValueError):
        starts = {d: datetime.date.fromisoformat(history.outline(d).first_period) for d in digests}
        digests.sort(key=starts.__getitem__)
    return digests


def week(history: History, digest: str, before: str | None) -> Week:
    plant = history.instance(digest)
    if before is None:
        return Week(digest, plant.periods, _in_use(plant), "", True)
    earlier = history.instance(before)
    demands = {item.id: item.demand for item in earlier.items if any(item.demand)}
    kept = sum(demands.get(item.id) == item.demand for item in plant.items)
    is_new = plant.periods != earlier.periods or 2 * kept <= len(demands)
    return Week(digest, plant.periods, _in_use(plant), likeness.other_data(earlier, plant), is_new)


def names(weeks: Sequence[Week]) -> list[str]:
    """By their dates, where those tell them apart."""
    spans = [wording.span(one.periods) for one in weeks if one.is_new]
    if len(set(spans)) < len(spans):
        spans = [f"Week\xa0{n}" for n in range(1, len(spans) + 1)]
    numbers = accumulate(one.is_new for one in weeks)
    return [
        spans[number - 1] + ", revised" * (not one.is_new)
        for number, one in zip(numbers, weeks, strict=True)
    ]


def _in_use(plant: Instance) -> InUse | None:
    today = today_of(plant, lfp.Scenario())
    if today is None or today.result.plan is None or today.result.cost is None:
        return None
    short = np.zeros(len(plant.periods), bool)
    for usage in lfp.check(plant, today.result.plan).usage.values():
        short |= (usage.excess.units > 0).any(axis=0)
    return InUse(today.result.cost, int(short.sum()), today.broken, today.fits)


def planned(history: History, digests: Sequence[str]) -> dict[tuple[str, bool], Run]:
    """By version, and by whether it is for the long run: of the runs with no what-if, the newest
    that `auto` brought to a plan, or else to a proof that there is none."""
    which = Filter(instances=tuple(digests), methods=("auto",), with_points=False)
    given = [run for run in history.runs(which) if not likeness.what_ifs(run.scenario)]
    answered = [run for run in given if run.cost is not None or run.status == "infeasible"]
    ranked = sorted(answered, key=lambda run: (run.cost is not None, run.created))
    return {(run.instance, run.scenario.long_run is not None): run for run in ranked}


def with_shortages(history: History, run: Run) -> Planned:
    result = history.result(run.id) or lfp.Result("no_solution")
    short = listing((f"{count:,} {kind}" for kind, count in result.shortfall.items()), 3)
    holds, today_holds = likeness.holds(result), None
    if holds is not None:
        plant = history.instance(run.instance)
        if today := today_of(plant, lfp.Scenario()):
            today_holds = long_run_holds(plant, run.scenario, today.result)
    return Planned(run, holds, today_holds, short)


def headline(weeks: Sequence[Week], costs: Sequence[float | None], cash: wording.Money) -> str:
    """Of the current containers, if the last week has any; else of its plan, which `costs`."""
    last = weeks[-1]
    subject = "The latest week's plan costs"
    if last.in_use:
        subject = "In the latest week, the current containers cost"
        costs = [one.in_use.cost if one.in_use else None for one in weeks]
    if (cost := costs[-1]) is None:
        return "The latest week has no plan yet."
    words = f"{subject} {cash(each := cost / len(last.periods))} per period"
    if len(weeks) > 1 and (base := costs[-2]) is not None:
        before = "the week before" if last.is_new else "before it was revised"
        words += f", {likeness.against(each, base / len(weeks[-2].periods))} {before}"
    if not last.in_use:
        return f"{words}."
    if short := last.in_use.short_periods:
        return (
            f"{words}, and are short in {short:,} of {wording.count(len(last.periods), 'period')}."
        )
    return f"{words}, and {'fit' if last.in_use.fits else 'break a rule'}."
