"""Two ways to a plan that holds often enough: a reserve in today's fleet, or more containers.

Both are fitted to one stream of draws, and then measured on another.
"""

from dataclasses import dataclass, field, replace
from math import sqrt

import numpy as np

from lfp.analysis.easing import Limit
from lfp.analysis.effort import ROUGH, Effort, Watch
from lfp.analysis.objectives import amount, counting, owning, total, value_of, worth
from lfp.analysis.records import Record
from lfp.analysis.risk.draws import PART_NOISE, Noise, Simulation
from lfp.analysis.risk.holds import Risk, Tally, measure, noise_of
from lfp.analysis.risk.margins import margins
from lfp.analysis.risk.reserves import Reserves, fragile_pairs
from lfp.decimals import Array
from lfp.errors import InputError, quote
from lfp.instance import Instance
from lfp.problem import with_extra
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike

MOST_SURE = 0.999
_FITTED = 1  # the stream of draws that no figure is measured on
_FAILURES = 100  # that the draws must hold at the target, to tell it from a lesser share
_DRAWS, _CELLS = 4_000, 20_000_000  # more draws make the price lower, where they are quick
_ERRORS = 2.6  # standard errors by which a fit aims above the target
_ROUNDS, _HALVINGS = 10, 3


@dataclass(frozen=True)
class Way(Record):
    """`scenario` pins each part to this plan's container: a free solve would fill the room again.

    `extra_cost` is the horizon's, against the best plan. `reserve` is the containers that are
    never planned for. A way that has not `reached` the target is the nearest that was found.
    """

    derived = ("holds", "cost")

    reached: bool
    risk: Risk
    scenario: Scenario
    extra_cost: float
    moved: int
    reserve: dict[str, int] = field(default_factory=dict)
    add: dict[str, int] = field(default_factory=dict)
    outlay: float | None = 0.0

    @property
    def holds(self) -> float | None:
        return self.risk.holds

    @property
    def result(self) -> Result:
        return self.risk.result

    @property
    def cost(self) -> float | None:
        return self.result.cost


@dataclass(frozen=True)
class Target(Record):
    """`now` is the best plan's risk. With no plan, or once stopped, a way is None."""

    target: float
    now: Risk
    reserve: Way | None = None
    containers: Way | None = None


def reach_target(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    target: float = 0.95,
    part_noise: float = PART_NOISE,
    plant_noise: float = 0.0,
    draws: int = 1000,
    seed: int = 0,
    base: Result | None = None,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> Target:
    """Two plans that hold in the share `target` of the draws, each with its price."""
    noise = noise_of(part_noise, plant_noise, draws, seed)
    if (
        isinstance(target, bool)
        or not isinstance(target, int | float)
        or not 0 < target <= MOST_SURE
    ):
        raise InputError(
            f"target: {quote(target)} must be a share above 0, up to {MOST_SURE}, such as 0.95."
        )
    effort = Effort(instance, scenario, time_limit, watch)
    best = effort.base(base, 0.3, explain=True)
    now = measure(effort, best, noise)
    if not best.plan:
        return Target(target, now)
    fitter = _Fitter(effort, best, noise, target)
    reserve = fitter.by_reserve()
    containers = fitter.by_containers()
    return Target(target, now, reserve, containers)


@dataclass(frozen=True, eq=False)
class _Trial:
    """A plan on the fitted draws. `peaks` is by draw and shared limit; `stuck` is by draw."""

    result: Result
    limits: list[Limit]
    peaks: Array
    slack: Array
    stuck: Array  # whether a part broke a limit of its own
    overflows: dict[str, float]  # the share of draws in which a part passes its maximum stock

    def of(self, *rules: str) -> Array:
        return np.array([limit.rule in rules for limit in self.limits], dtype=bool)

    def giving_way(self) -> set[Limit]:
        return {self.limits[n] for n in np.flatnonzero((self.peaks > 0).any(axis=0))}

    def held(self, counted: Array) -> Array:
        return np.asarray(~self.stuck & (self.peaks[:, counted] <= 0).all(axis=1))


class _Fitter:
    def __init__(self, effort: Effort, best: Result, noise: Noise, target: float) -> None:
        instance, scenario, fails = effort.instance, effort.scenario, 1 - target
        self.effort, self.target = effort, target
        self.given = owning(instance, scenario, best.rented) if scenario.rent else scenario
        quick = min(_DRAWS, _CELLS // (instance.shape[0] * instance.shape[2]) // 500 * 500)
        self.fit = noise.replace(draws=max(round(_FAILURES / fails), quick))
        self.fresh = noise.replace(draws=max(noise.draws, self.fit.draws))
        self.aim = target + _ERRORS * sqrt(2 * target * fails / self.fit.draws)
        effort.watch.step("Trying the best plan", 0.05)
        self.first = self._trial(effort.priced(self.given, best.plan or ()))

    def by_reserve(self) -> Way | None:
        found = self._tightened(self.aim, with_fleet=True)
        tight = self.first.giving_way() | found.giving_way()  # other room is no reserve
        spare = zip(found.limits, found.slack.tolist(), strict=True)
        kept = {
            limit.name or "": int(slack)
            for limit, slack in spare
            if limit.rule == "fleet" and slack > 0 and limit in tight
        }
        way = self._way(found, {})
        return way and replace(way, reserve=kept)

    def by_containers(self) -> Way | None:
        """Containers cannot mend a rack or a tugger, so those first get a reserve of their own."""
        found = self._tightened((1 + self.aim) / 2, with_fleet=False)
        fleet = found.of("fleet")
        names = [limit.name or "" for limit in found.limits if limit.rule == "fleet"]
        otherwise_held = found.held(~fleet)
        if not otherwise_held.any():
            return self._way(found, {})
        share = otherwise_held.mean()
        aim = self.aim / share if share > self.aim else self.aim
        prices = worth(self.effort.instance)
        more = margins(
            found.peaks[otherwise_held][:, fleet],
            aim,
            fleet[fleet],
            np.array([prices[name] for name in names]),
        )
        return self._way(found, {k: int(n) for k, n in zip(names, more, strict=True) if n > 0})

    def _tightened(self, aim: float, with_fleet: bool) -> _Trial:
        """Plan again and again with more in reserve, until the plan holds; then give some back."""
        effort, start = self.effort, 0.1 if with_fleet else 0.55

        def counted(trial: _Trial) -> Array:
            return ~trial.of("fleet") | with_fleet

        def holds(trial: _Trial) -> float:
            return float(trial.held(counted(trial)).mean())

        tried, low, high, halvings = [last := self.first], Reserves(), None, 0
        while holds(self.first) < aim and halvings <= _HALVINGS and len(tried) <= _ROUNDS:
            reserves = low.towards(high) if high else self._more(low, last, aim, counted(last))
            if not effort.left or reserves in (low, high):
                break
            doing = f"Keeping a reserve: the best so far holds in {max(map(holds, tried)):.0%}"
            effort.watch.step(doing.replace("%", " %"), start + 0.35 * len(tried) / _ROUNDS)
            result = self._plan(reserves.kept(effort.instance, self.given), last, with_fleet)
            if result.plan:
                tried.append(self._trial(result))
            elif with_fleet and not high and (nearest := self._nearest(reserves)):
                tried.append(self._trial(nearest))
            if result.plan and holds(tried[-1]) < aim:
                low, last = reserves, tried[-1]
            else:
                high = reserves
            halvings += high is not None
        good = [trial for trial in tried if holds(trial) >= aim]
        return min(good, key=lambda one: one.result.cost or 0) if good else max(tried, key=holds)

    def _more(self, reserves: Reserves, trial: _Trial, aim: float, counted: Array) -> Reserves:
        banned, left = fragile_pairs(
            self.effort.instance, self.given, trial.result, trial.overflows, (1 - aim) / 4
        )
        whole = trial.of("fleet", "max_trips")[counted]
        room = margins(trial.peaks[:, counted], aim + min(left, (1 - aim) / 2), whole)
        limits = [limit for limit, counts in zip(trial.limits, counted, strict=True) if counts]
        amounts = dict(reserves.amounts)
        for limit, more, slack in zip(limits, room, trial.slack[counted], strict=True):
            had = amounts.get(limit, 0.0)
            amounts[limit] = max(had, slack) + more if more > 0 else max(had, slack + more)
        return Reserves(amounts, reserves.banned | banned)

    def _nearest(self, reserves: Reserves) -> Result | None:
        """A plan with as much of these reserves as today's fleet can keep."""
        effort, amounts = self.effort, dict(reserves.amounts)
        for _ in range(_HALVINGS):
            fleets = {x.name or "": n for x, n in amounts.items() if x.rule == "fleet" and n > 0}
            tight = replace(reserves, amounts=amounts).kept(effort.instance, self.given)
            weights = {name: amount(1 / n) for name, n in fleets.items()}
            lacking = effort.solve(counting(tight, weights), 0.04, gap=0.2)
            if not lacking.plan:
                return None
            if effort.priced(self.given, lacking.plan).plan:
                room = with_extra(effort.instance, tight, lacking.rented)
                found = effort.solve(room, 0.1, start=lacking.plan, gap=ROUGH / 5)
                fits = effort.priced(self.given, found.plan or lacking.plan)
                return fits if fits.plan else None
            for name, count in lacking.rented.items():  # it took more than the reserve back
                if count > fleets[name]:
                    amounts[Limit("fleet", name)] = 0
        return None

    def _plan(self, scenario: Scenario, last: _Trial, with_fleet: bool) -> Result:
        effort, share = self.effort, 0.12 if with_fleet else 0.2
        result = effort.solve(scenario, share, start=last.result.plan, gap=ROUGH / 5)
        if result.plan or with_fleet:
            return result
        needed = effort.solve(counting(scenario, worth(effort.instance)), share, gap=50 * ROUGH)
        if not needed.plan:
            return needed
        enough = with_extra(effort.instance, scenario, needed.rented)
        return effort.solve(enough, share, start=needed.plan, gap=ROUGH / 5)

    def _trial(self, result: Result) -> _Trial:
        simulation = Simulation(self.effort.instance, self.given, result)
        shared, tally = simulation.shared, Tally(simulation, self.effort.instance.periods)
        peaks, stuck = [], []
        for excess in simulation.batches(self.fit, _FITTED):
            tally.add(excess)
            peaks.append(excess[..., :shared].max(axis=1))
            stuck.append(excess[..., shared:].any(axis=(1, 2)))
            if self.effort.watch.stopped:
                break
        overflows = {
            limit.name or "": count / tally.draws
            for limit, count in zip(simulation.limits, tally.broken.tolist(), strict=True)
            if count and limit.rule == "max_stock"
        }
        slack = -simulation.without_noise()[:, :shared].max(axis=0)
        limits = simulation.limits[:shared]
        return _Trial(
            result, limits, np.concatenate(peaks), slack, np.concatenate(stuck), overflows
        )

    def _way(self, trial: _Trial, add: dict[str, int]) -> Way | None:
        effort, plan, best = self.effort, trial.result.plan or (), self.first.result
        scenario = with_extra(effort.instance, self.given, add) if add else self.given
        scenario = scenario.replace(pin={row.item: row.container for row in plan})
        result = effort.solve(scenario, 0.1, start=plan)
        if result.cost is None or effort.watch.stopped:
            return None
        effort.watch.step("Measuring it on fresh draws", effort.watch.share + 0.1)
        risk = measure(effort, result, self.fresh, Simulation(effort.instance, scenario, result))
        return Way(
            reached=(risk.holds or 0) >= self.target and risk.draws == self.fresh.draws,
            risk=risk,
            scenario=scenario,
            extra_cost=total([result.cost, -(best.cost or 0)]),
            moved=sum(
                a.container != b.container for a, b in zip(plan, best.plan or (), strict=True)
            ),
            add=add,
            outlay=value_of(effort.instance, add),
        )
