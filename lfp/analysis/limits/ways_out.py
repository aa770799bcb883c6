"""The choices of a plant with no plan. Each is solved, so each is a plan with a price."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from lfp.analysis.effort import ROUGH, Effort, Rows, Watch
from lfp.analysis.fleet.buy import Terms
from lfp.analysis.grounds import rests_on
from lfp.analysis.limits.easings import DOUBT, Easing, containers, easings
from lfp.analysis.objectives import prices, total, value_of, worth
from lfp.analysis.records import Record
from lfp.analysis.yearly import horizons
from lfp.instance import Instance
from lfp.problem import owned_fleet, with_extra
from lfp.result import Result
from lfp.rules import FLEET
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike

LIFE = 5.0  # years over which a purchase is spread, to rank it
_SINGLES = 4  # types that are each tried by themselves
_SHARE = 0.4  # of the time left, for each search
_NEAR = 1.1  # times its bound: past it, a purchase that is not proven the least may be absurd
_FEW_PARTS, _PRICING = 20, 0.005  # with more parts than this, a way is priced to within this
_CHEAPEST, _FEWEST = "The cheapest purchase.", "The fewest containers."
_Added = frozenset[tuple[str, int]]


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
    life: float = LIFE

    @property
    def answered(self) -> bool:
        return bool(self.ways or self.result.plan)


def ways_out(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    life: float = LIFE,
    base: Result | None = None,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> WaysOut:
    """Containers to add, then rules to ease: each by as little as was found to give a plan.

    The purchases are ranked by the cost of buying and running together, over `life` years.
    """
    life = Terms.from_dict({"life": life}).life
    effort = Effort(instance, scenario, time_limit, watch)
    return effort.thoroughly(_Finder(effort, base, life).find)


class _Finder:
    """What it has found stays from one round to the next."""

    def __init__(self, effort: Effort, base: Result | None, life: float) -> None:
        self.effort, self.base, self.life = effort, base, life
        self.instance, self.given = effort.instance, effort.scenario
        self.purchases: dict[_Added, WayOut] = {}
        self.merits: dict[_Added, set[str]] = {}
        self.near: set[_Added] = set()  # to the least of its kind
        self.stuck = Result("no_solution")
        self.eased: dict[str, WayOut] = {}

    def find(self) -> WaysOut:
        effort = self.effort
        if not self.stuck.proven:
            self.stuck = effort.base(self.base, 0.3)
        if self.stuck.status != "infeasible":
            return WaysOut(self.stuck, (), self.life)
        for n, _ in enumerate(self._searches(), 1):
            effort.watch.found = self._so_far()
            effort.watch.step(f"Trying choice {n + 1}", n / (n + 5))
            if not effort.goes_on:
                break
        return self._so_far()

    def _searches(self) -> Iterator[None]:
        """Pauses after each, so that it can be shown."""
        effort, known, settled = self.effort, prices(self.instance), set[str]()
        may_buy = self.given.enforce_fleet
        yield from self._shortfall(settled)
        if may_buy and known:  # before the reasons, which take longer
            settled |= self._buy(known, _CHEAPEST)
            yield
        if "causes" not in self.stuck.details:
            self.stuck = effort.solve(self.given, _SHARE, explain=True)
            yield from self._shortfall(settled)
        fix = self.stuck.details.get("fix", {})
        if may_buy and (self.stuck.shortfall or not fix):
            for name in self._singles():
                if name not in settled:
                    self._buy({name: 1.0}, "")
                    yield
            if not fix.get("least"):
                self._buy(dict.fromkeys(self.instance.type_index, 1.0), _FEWEST)
                yield
        for easing in easings(effort, _SHARE, with_containers=not self.purchases):
            if easing and (way := self._priced(easing)):
                self.eased[way.rule] = _cheaper(way, self.eased.get(way.rule))
            yield
        if fix and not (self.purchases or self.eased):  # no one rule will do
            scenario = Scenario.from_dict(fix["scenario"])
            if way := self._priced(Easing(fix["label"], "several", scenario, None)):
                self.eased[way.rule] = way

        yield from self._refined()

    def _shortfall(self, settled: set[str]) -> Iterator[None]:
        """The way that the reasons have found already."""
        if short := self.stuck.shortfall:
            fix = self.stuck.details.get("fix", {})
            plan = Result.from_dict({"status": "feasible", "plan": fix.get("plan")}).plan
            is_least = fix.get("least", False)
            self._offer(short, plan, _FEWEST if is_least else None, is_least)
            settled |= set(short) if is_least and len(short) == 1 else set()
            yield

    def _refined(self) -> Iterator[None]:
        """So far, each way has the cost of the first plan that was found for it."""
        gap, ways = _PRICING * (len(self.instance.items) > _FEW_PARTS), self._so_far().ways
        for n, way in enumerate(ways):
            share = min(1.0, 2 / (len(ways) - n))
            result = self.effort.solve(way.scenario, share, start=way.result.plan, gap=gap)
            if result.plan and way.rule == FLEET.name:
                key = frozenset(way.add.items())
                self.purchases[key] = replace(self.purchases[key], result=result)
            elif result.plan:
                self.eased[way.rule] = replace(self.eased[way.rule], result=result)
            yield

    def _singles(self) -> list[str]:
        """Those that the scenario has just cut come first."""
        instance, index = self.instance, self.instance.type_index
        cut = (instance.arrays.fleet - owned_fleet(instance, self.given)).max(axis=1)
        by_cut = sorted(index, key=lambda name: -cut[index[name]])
        named = [name for name in by_cut if name in self.given.fleet and cut[index[name]] > 0]
        return list(dict.fromkeys([*named[:2], *self.stuck.shortfall, *by_cut]))[:_SINGLES]

    def _buy(self, weights: Mapping[str, float], merit: str) -> set[str]:
        """Returns the type, if the answer is also the least of that type alone."""
        known = [way for way in self.purchases.values() if way.add.keys() <= weights.keys()]
        start = min(known, key=lambda way: _weight(way.add, weights), default=None)
        gap = ROUGH * (len(weights) > _SINGLES)  # among many types, the last of a proof is slow
        add, least = self.effort.fewest(
            self.given, weights, _SHARE, start.result.plan if start else None, gap
        )
        if add:
            is_near = _weight(add, weights) <= _NEAR * (least.bound or 0) + max(weights.values())
            self._offer(add, least.plan, merit if least.proven else None, is_near)
        return {name for name in add if least.proven and len(add) == 1 and weights[name]}

    def _offer(
        self, add: dict[str, int], plan: Rows | None, merit: str | None, is_near: bool
    ) -> None:
        """A `merit` is what these containers are proven to be. None is no proof."""
        key, (label, each) = frozenset(add.items()), containers(add)
        merits, known = self.merits.setdefault(key, set()), self.purchases.get(key)
        merits |= set() if merit is None else {merit}
        if is_near:
            self.near.add(key)
        note = " ".join(filter(None, [*(sorted(merits) or [DOUBT]), each]))
        scenario = with_extra(self.instance, self.given, add)
        if way := self._priced(Easing(label, FLEET.name, scenario, plan, add, note)):
            self.purchases[key] = _cheaper(way, known)

    def _priced(self, easing: Easing) -> WayOut | None:
        result = self.effort.solve(easing.scenario, _SHARE, start=easing.plan, gap=1)
        if not result.plan:
            return None
        label = easing.label[:1].upper() + easing.label[1:]
        outlay = value_of(self.instance, easing.add)
        return WayOut(label, easing.rule, easing.scenario, result, easing.add, outlay, easing.note)

    def _so_far(self) -> WaysOut:
        every, weights = list(self.purchases.values()), worth(self.instance)
        sound = [way for key, way in self.purchases.items() if key in self.near]
        sound = sound or sorted(every, key=lambda way: _weight(way.add, weights))[:1]
        lean = [way for way in sound if not any(_is_less(other.add, way.add) for other in every)]
        ways = (*sorted(lean, key=self._all_in), *self.eased.values())
        notes = (f"{way.note} {rests_on(self.instance, way.result)}".strip() for way in ways)
        noted = (replace(way, note=note) for way, note in zip(ways, notes, strict=True))
        return WaysOut(self.stuck, tuple(noted), self.life)

    def _all_in(self, way: WayOut) -> tuple[float, float]:
        """A horizon's cost of buying and running. With no year, the two cannot be added."""
        if way.outlay is None or way.cost is None:
            return math.inf, way.cost or 0.0
        if not (in_a_year := horizons(self.instance)):
            return way.outlay, way.cost
        return way.cost + way.outlay / self.life / in_a_year, way.outlay


def _cheaper(way: WayOut, known: WayOut | None) -> WayOut:
    """A way that is found again keeps the better of its plans."""
    if known and known.scenario == way.scenario and (known.cost or 0) <= (way.cost or 0):
        return replace(way, result=known.result)
    return way


def _weight(add: Mapping[str, int], weights: Mapping[str, float]) -> float:
    return total(weights[name] * count for name, count in add.items())


def _is_less(one: Mapping[str, int], other: Mapping[str, int]) -> bool:
    return one != other and all(count <= other.get(name, 0) for name, count in one.items())
