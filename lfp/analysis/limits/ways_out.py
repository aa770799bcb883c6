"""The choices of a plant with no plan. Each is solved, so each is a plan with a price."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, partial
from math import ceil
from typing import Any

from lfp.analysis.easing import Limit, lifted
from lfp.analysis.effort import ROUGH, Effort, Rows, Watch
from lfp.analysis.objectives import costless, counting, prices, value_of, worth
from lfp.analysis.records import Record
from lfp.errors import listing
from lfp.explain.shortfall import leanest, overruns
from lfp.instance import Instance
from lfp.problem import build, owned_fleet, with_extra
from lfp.result import Result
from lfp.rules import FLEET, RULES, SPACE, Rule
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike

_SINGLES = 4  # types, periods or parts that are each tried by themselves
_NAMED = 2  # in a label; more go in its note
_DOUBT = "Less may do."
_Counts = dict[str, int]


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

    @property
    def answered(self) -> bool:
        return bool(self.ways or self.result.plan)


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
    if not found and (fix := stuck.details.get("fix")):  # no one rule will do
        way = finder.way(fix["label"], "several", Scenario.from_dict(fix["scenario"]), None)
        return WaysOut(stuck, (way,) if way else ())
    return WaysOut(stuck, tuple(found.values()))


_Search = Callable[[], WayOut | None]


def _containers(add: _Counts) -> tuple[str, str]:
    """A label, and a note with what that leaves out."""
    counts = [f"{add[name]:,} {name}" for name in sorted(add, key=lambda name: -add[name])]
    if len(add) <= _NAMED:
        return f"Add {' and '.join(counts)}", ""
    each = listing(counts, _SINGLES) + " types" * (len(add) > _SINGLES)
    return f"Add {sum(add.values()):,} containers of {len(add):,} types", f"{each}."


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
            yield partial(self._add, known, "The cheapest purchase")
        for name in singles:
            yield partial(self._add, {name: 1.0}, "")
        if self.stuck.shortfall:
            yield partial(self._add, dict.fromkeys(names, 1.0), "The fewest containers")

    def _least(self, scenario: Scenario, weights: Mapping[str, float]) -> tuple[_Counts, Result]:
        """The containers to add, of these types. What is for rent without a budget need not be."""
        is_endless = scenario.rent_budget is None
        wanted = {k: n for k, n in weights.items() if not (is_endless and k in scenario.rent)}
        gap = ROUGH * (len(wanted) > _SINGLES)  # among many types, the last of a proof is slow
        least = self.effort.solve(counting(scenario, wanted), self.share / 2, gap=gap)
        return {name: count for name, count in least.rented.items() if name in wanted}, least

    def _add(self, weights: Mapping[str, float], merit: str) -> WayOut | None:
        add, least = self._least(self.given, weights)
        if not add or add in self._added:
            return None
        self._added.append(add)
        words, each = _containers(add)
        doubt = f"{merit} found." if merit else _DOUBT
        note = f"{(merit and f'{merit}.') if least.proven else doubt} {each}".strip()
        scenario, outlay = with_extra(self.instance, self.given, add), value_of(self.instance, add)
        return self.way(words, "fleet", scenario, least.plan, add=add, outlay=outlay, note=note)

    def easings(self) -> Iterator[_Search]:
        instance, given = self.instance, self.given
        for rule in RULES:
            if rule is not FLEET and rule.limit(build(instance, given)):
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

    def _raise(self, rule: Rule) -> WayOut | None:
        """By the least in all; and where that alone is not enough, with containers too."""
        instance, given = self.instance, self.given
        with self.effort.search(self.share) as search:
            if not (limit := rule.limit(search.problem)):
                return None
            lean = leanest(search, given, rule, limit.unit, 0.5)
            if is_short := not lean.best and given.enforce_fleet:
                lean = leanest(search, given.replace(enforce_fleet=False), rule, limit.unit, 1)
        over = overruns(lean, rule) if lean.best else []
        if not over or not (easing := rule.eased(search.problem, over)):
            return None
        label, change = easing
        scenario, plan, notes = change(given), lean.result().plan, []
        if len(over) > _NAMED:
            notes.append(f"{label[:1].upper()}{label[1:]}.")
            what = "add space at {:,} stations" if rule is SPACE else "raise {:,} limits"
            label = what.format(len(over))
        add, least = self._least(scenario, worth(instance)) if is_short else ({}, lean.result())
        if add:
            words, each = _containers(add)
            label, notes = f"{label}, and a{words[1:]}", [*notes, each]
            scenario, plan = with_extra(instance, scenario, add), least.plan
        notes += [] if lean.result().proven and least.proven else [_DOUBT]
        about = {"add": add, "outlay": value_of(instance, add), "note": " ".join(notes).strip()}
        return self.way(label[:1].upper() + label[1:], rule.name, scenario, plan, **about)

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
        note = _DOUBT if groups else ""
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

        tried = cache(lambda percent: self.any_plan(lower(percent)))
        if not tried(50):
            return None
        enough = bisect_left(range(50), True, 1, key=lambda percent: bool(tried(percent)))
        return self.way(f"{words} by {enough} %", key, lower(enough), tried(enough))
