"""The choices of a plant with no plan. Each is solved, so each is a plan with a price."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from math import ceil, floor
from typing import Any

from lfp.analysis.easing import Limit, capacities, eased, lifted, overruns, unit
from lfp.analysis.effort import ROUGH, Effort, Rows, Watch
from lfp.analysis.objectives import costless, counting, prices, value_of
from lfp.analysis.records import Record
from lfp.errors import listing
from lfp.instance import Instance
from lfp.problem import owned_fleet, with_extra
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike

_SINGLES = 4  # types, periods or parts that are each tried by themselves
_UNITS = {"max_trips": "trips a period", "max_load": "load a period", "max_changes": "changes"}


@dataclass(frozen=True)
class WayOut(Record):
    """`rule` is the scenario key that it changes. `outlay` is None where a price is missing."""

    derived = ("cost",)

    label: str
    rule: str
    scenario: Scenario
    result: Result
    add: dict[str, int] = field(default_factory=dict)
    outlay: float | None = 0.0
    note: str = ""

    @property
    def cost(self) -> float | None:
        return self.result.cost


@dataclass(frozen=True)
class WaysOut(Record):
    """`result` is the scenario's own. There are no `ways` unless it is proven to have no plan."""

    result: Result
    ways: tuple[WayOut, ...] = ()


def ways_out(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    base: Result | None = None,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> WaysOut:
    """Containers to add, then rules to ease: each by as little as was found to give a plan."""
    effort = Effort(instance, scenario, time_limit, watch)
    stuck = effort.base(base, 0.3, explain=True)
    if stuck.status != "infeasible":
        return WaysOut(stuck)
    finder, found = _Finder(effort, stuck), dict[Scenario, WayOut]()
    searches = [*finder.purchases(), *finder.easings()]
    for n, search in enumerate(searches):
        if not effort.left:
            break
        effort.watch.step(f"Trying choice {n + 1} of {len(searches)}", n / len(searches))
        finder.share = min(0.3, 1 / (len(searches) - n))
        if way := search():
            found.setdefault(way.scenario, way)
    if not found and (fix := stuck.details.get("fix")):  # no one thing will do
        way = finder.way(fix["label"], "several", Scenario.from_dict(fix["scenario"]), None)
        return WaysOut(stuck, (way,) if way else ())
    return WaysOut(stuck, tuple(found.values()))


_Search = Callable[[], WayOut | None]


class _Finder:
    def __init__(self, effort: Effort, stuck: Result) -> None:
        self.effort, self.stuck, self.share = effort, stuck, 0.3
        self.instance, self.given = effort.instance, effort.scenario
        self._added: list[Mapping[str, int]] = []

    def any_plan(self, scenario: Scenario) -> Rows | None:
        return self.effort.solve(costless(scenario), self.share / 2, gap=1).plan

    def way(
        self, label: str, rule: str, scenario: Scenario, start: Rows | None, **more: Any
    ) -> WayOut | None:
        result = self.effort.solve(scenario, self.share, start=start, gap=ROUGH / 10)
        return WayOut(label, rule, scenario, result, **more) if result.plan else None

    def purchases(self) -> Iterator[_Search]:
        instance, names = self.instance, list(self.instance.type_index)
        if not self.given.enforce_fleet:
            return
        cut = (instance.arrays.fleet - owned_fleet(instance, self.given)).max(axis=1)
        by_cut = sorted(names, key=lambda name: -cut[instance.type_index[name]])
        named = [name for name in by_cut if name in self.given.fleet and cut[names.index(name)] > 0]
        singles = list(dict.fromkeys([*named[:2], *self.stuck.shortfall, *by_cut]))[:_SINGLES]
        if len(known := prices(instance)) > 1:
            yield partial(self._add, known, "The cheapest purchase.")
        for name in singles:
            yield partial(self._add, {name: 1.0}, "")
        if self.stuck.shortfall:
            yield partial(self._adding, self.stuck.shortfall, None, "The fewest containers.")

    def _add(self, weights: Mapping[str, float], note: str) -> WayOut | None:
        wanted = {name: weight for name, weight in weights.items() if name not in self.given.rent}
        if self.given.rent_budget is not None:
            wanted = dict(weights)
        if not wanted:
            return None
        least = self.effort.solve(counting(self.given, wanted), self.share / 2)
        if not least.plan:
            return None
        add = {name: count for name, count in least.rented.items() if name in wanted}
        return self._adding(add, least.plan, note if least.proven else "Less may do.")

    def _adding(self, add: Mapping[str, int], start: Rows | None, note: str) -> WayOut | None:
        if not add or add in self._added:
            return None
        self._added.append(add)
        label = "Add " + listing((f"{count:,} {name}" for name, count in add.items()), 4)
        scenario, outlay = with_extra(self.instance, self.given, add), value_of(self.instance, add)
        return self.way(label, "fleet", scenario, start, add=dict(add), outlay=outlay, note=note)

    def easings(self) -> Iterator[_Search]:
        instance, given = self.instance, self.given
        for rule in dict.fromkeys(limit.rule for limit in capacities(instance, given)):
            if rule != "fleet":
                yield partial(self._raise, rule)
        if given.rent_budget is not None:
            yield self._raise_budget
        for key in ("closed_periods", "pin", "ban"):
            if getattr(given, key):
                yield partial(self._drop, key)
        if "max_weight" not in given.ignore:
            yield self._allow_heavier
        for key, words in (("max_stock", "maximum"), ("safety_stock", "safety")):
            is_set = any(getattr(item, key) not in (None, 0) for item in instance.items)
            if is_set and key not in given.ignore:
                without = given.replace(ignore=[*given.ignore, key])
                yield partial(self._try, f"Do without the {words} stock", key, without)
        if "estimated" in given.ignore:
            allowed = given.replace(ignore=[key for key in given.ignore if key != "estimated"])
            yield partial(self._try, "Allow the estimated packagings", "ignore", allowed)
        yield partial(self._scale, "lead_time_factor", "Shorten the containers' round trips")
        if given.demand_factor > 1:
            yield partial(self._scale, "demand_factor", "Plan for less demand,")

    def _try(self, label: str, rule: str, scenario: Scenario) -> WayOut | None:
        plan = self.any_plan(scenario)
        return (plan and self.way(label, rule, scenario, plan)) or None

    def _raise(self, rule: str) -> WayOut | None:
        """Take a plan that is free of the rule, and press each limit that it passes back down."""
        instance, given = self.instance, self.given

        def needs(plan: Rows) -> dict[Limit, float]:
            passed = overruns(instance, given, plan).items()
            return {limit: over for limit, over in passed if limit.rule == rule and over > 0}

        if not (plan := self.any_plan(lifted(instance, given, Limit(rule)))):
            return None
        more, end = needs(plan), self.effort.left * (1 - self.share)
        for limit in sorted(more, key=more.__getitem__):
            too_little, close = -1.0, 1 if limit.is_whole else unit(instance, limit) / 20
            while more.get(limit, 0) - max(too_little, 0) > close * (too_little >= 0):
                if self.effort.left <= end:
                    break
                middle = 0 if too_little < 0 else (too_little + more[limit]) / 2
                middle = floor(middle) if limit.is_whole else middle
                if found := self.any_plan(eased(instance, given, more | {limit: middle})):
                    plan, more = found, needs(found)
                else:
                    too_little = middle
        if rule == "space":
            amounts = (f"{over:,.6g} at {limit.name}" for limit, over in more.items())
            label = f"Add space: {listing(amounts, 3)}"
        else:
            label = f"Allow {more.get(Limit(rule), 0):,.6g} more {_UNITS[rule]}"
        note = "Less may do." if self.effort.left <= end else ""
        return self.way(label, rule, eased(instance, given, more), plan, note=note)

    def _raise_budget(self) -> WayOut | None:
        rent = self.given.rent
        least = self.effort.solve(counting(self.given, rent), self.share / 2)
        if not least.plan or least.cost is None:
            return None
        budget = ceil(least.cost * 100) / 100
        scenario = self.given.replace(rent_budget=budget)
        return self.way(f"Allow {budget:,.2f} of rent", "rent_budget", scenario, least.plan)

    def _drop(self, key: str) -> WayOut | None:
        """Lift them all, then put back as many as can stand."""
        value = getattr(self.given, key)

        def without(names: list[str]) -> Scenario:
            gone = set(names)
            kept = [name for name in value if name not in gone]
            is_list = key == "closed_periods"
            return self.given.replace(**{key: kept if is_list else {n: value[n] for n in kept}})

        dropped = list(value)
        if not (plan := self.any_plan(without(dropped))):
            return None
        groups, end = [dropped], self.effort.left * (1 - self.share)
        while groups and self.effort.left > end:
            group = groups.pop()
            fewer = [name for name in dropped if name not in group]
            if fewer and (found := self.any_plan(without(fewer))):
                dropped, plan = fewer, found
            elif len(group) > 1:
                groups += [group[: len(group) // 2], group[len(group) // 2 :]]
        verb = "Reopen" if key == "closed_periods" else f"Lift the {key} on"
        note = "Less may do." if groups else ""
        return self.way(f"{verb} {listing(dropped, 3)}", key, without(dropped), plan, note=note)

    def _allow_heavier(self) -> WayOut | None:
        instance, given = self.instance, self.given
        most = {kind.id: kind.max_weight for kind in instance.containers} | given.max_weight
        if all(weight is None for weight in most.values()):
            return None
        if not (plan := self.any_plan(lifted(instance, given, Limit("max_weight")))):
            return None

        def weights(rows: Rows) -> dict[str, float]:
            """Of the heaviest container of each type, where that is too heavy."""
            heaviest: dict[str, float] = {}
            for item, row in zip(instance.items, rows, strict=True):
                tare = instance.containers[instance.type_index[row.container]].tare
                full = tare + item.packaging[row.container].capacity * item.weight
                if (limit := most[row.container]) is not None and round(full, 9) > limit:
                    weight = ceil(round(full * 1000, 6)) / 1000
                    heaviest[row.container] = max(heaviest.get(row.container, 0), weight)
            return heaviest

        raised = weights(plan)
        for name in list(raised)[: 2 * _SINGLES]:
            too_little = most[name] or 0.0
            middle = too_little
            while name in raised and raised[name] - too_little > 0.01 * raised[name] * (
                middle > too_little
            ):
                trying = given.replace(max_weight=given.max_weight | raised | {name: middle})
                if found := self.any_plan(trying):
                    plan, raised = found, weights(found)
                else:
                    too_little = middle
                middle = (too_little + raised.get(name, 0)) / 2
        label = "Allow a full " + listing((f"{k} to weigh {w:,.6g}" for k, w in raised.items()), 3)
        scenario = given.replace(max_weight=given.max_weight | raised)
        return self.way(label, "max_weight", scenario, plan)

    def _scale(self, key: str, words: str) -> WayOut | None:
        """Lower a factor by the fewest whole per cent, and by no more than half."""

        def lower(percent: int) -> Scenario:
            factor = Decimal(repr(getattr(self.given, key))) * (100 - percent) / 100
            return self.given.replace(**{key: float(factor)})

        too_little, enough = 0, 50
        if not (plan := self.any_plan(lower(enough))):
            return None
        while enough - too_little > 1:
            middle = (too_little + enough) // 2
            if found := self.any_plan(lower(middle)):
                enough, plan = middle, found
            else:
                too_little = middle
        return self.way(f"{words} by {enough} %", key, lower(enough), plan)
