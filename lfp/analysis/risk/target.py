"""Two ways to a plan that holds often enough: a reserve in today's fleet, or more containers.

Both are plans for the long run, on a run just long enough. Its length is fitted to one stream of
draws, and the plan is then measured on another.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from math import ceil, sqrt

import numpy as np

from lfp.analysis.effort import ROUGH, Effort, Offer, Watch
from lfp.analysis.objectives import owning, total, value_of, worth
from lfp.analysis.outlook import long_run_cost
from lfp.analysis.records import Record
from lfp.analysis.risk.draws import Draws, Simulation
from lfp.analysis.risk.holds import Risk, measure
from lfp.analysis.risk.margins import margins
from lfp.analysis.yearly import yearly_cost
from lfp.decimals import Array
from lfp.errors import InputError, quote
from lfp.instance import Instance
from lfp.noise import Noise
from lfp.problem import with_extra
from lfp.replay import Replay
from lfp.result import Result
from lfp.rules import FLEET
from lfp.run import FITTED
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike
from lfp.validation import FrozenDict

MOST_SURE = 0.999
_FAILURES = 100  # that the draws must hold at the target, to tell it from a lesser share
_DRAWS, _CELLS = 4_000, 20_000_000  # more draws make the price lower, where they are quick
_ERRORS = 2.6  # standard errors by which a fit aims above the target
_RUNS, _LONGEST, _RUN_CELLS = 6, 100_000, 10_000_000
_DEAR = 20  # a container that the fleet lacks weighs as much as the costs of so many parts


@dataclass(frozen=True)
class Way(Record):
    """`scenario` pins each part to this plan's container: a free solve would fill the room again.

    `extra_cost` is the horizon's, against the best plan, with both on the latest schedule.
    `reserve` is the containers that are never planned for. A way that has not `reached` the target
    is the nearest that was found.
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
    extra_yearly: float | None = None  # of the containers, in the long run

    @property
    def holds(self) -> float | None:
        return self.risk.holds

    @property
    def result(self) -> Result:
        return self.risk.result

    @property
    def cost(self) -> float | None:
        return self.risk.cost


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
    part_noise: float | None = None,
    plant_noise: float | None = None,
    draws: int = 1000,
    seed: int = 0,
    base: Result | None = None,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> Target:
    """Two plans that hold in the share `target` of the draws, each with its price."""
    given = {"part_noise": part_noise, "plant_noise": plant_noise, "draws": draws, "seed": seed}
    wanted = Draws.from_dict(given)
    if (
        isinstance(target, bool)
        or not isinstance(target, int | float)
        or not 0 < target <= MOST_SURE
    ):
        raise InputError(
            f"target: {quote(target)} must be a share above 0, up to {MOST_SURE}, such as 0.95."
        )
    effort = Effort(instance, scenario, time_limit, watch)
    best, noise = effort.base(base, 0.3, explain=True), wanted.noise(instance, effort.scenario)
    now = measure(effort, effort.scenario, best, noise, wanted.draws)
    if not best.plan:
        return Target(target, now)
    fitter = _Fitter(effort, now, noise, target)
    return Target(target, now, fitter.by_reserve(), fitter.by_containers())


@dataclass(frozen=True, eq=False)
class _Trial:
    """A plan on the fitted draws."""

    result: Result
    peaks: Array  # by draw and type: how far the fleet is passed in the worst period
    otherwise: Array  # by draw: whether every other rule is kept
    spare: Array  # by type, with no noise

    def holds(self) -> float:
        """A plan that does not even fit the fleet holds never."""
        held = self.otherwise & (self.peaks <= 0).all(axis=1)
        return float(held.mean() * (self.spare >= 0).all())

    def holds_with_any_fleet(self) -> float:
        return float(self.otherwise.mean())


class _Fitter:
    def __init__(self, effort: Effort, now: Risk, noise: Noise, target: float) -> None:
        instance, scenario, fails = effort.instance, effort.scenario, 1 - target
        self.effort, self.now, self.noise, self.target = effort, now, noise, target
        self.given = owning(instance, scenario, now.result.rented) if scenario.rent else scenario
        quick = min(_DRAWS, _CELLS // (instance.shape[0] * instance.shape[2]) // 500 * 500)
        self.draws = max(round(_FAILURES / fails), quick)
        self.aim = target + _ERRORS * sqrt(2 * target * fails / self.draws)
        effort.watch.step("Trying the best plan", 0.05)
        self.first = self._trial(now.result)

    def by_reserve(self) -> Way | None:
        found = self._lasting(self.given, _Trial.holds, self.aim, share=0.5)
        is_tight = (np.maximum(self.first.peaks, found.peaks) > 0).any(axis=0)
        way = self._way(found, {})  # room in a fleet that was never short is no reserve
        return way and replace(way, reserve=self._by_name(found.spare * is_tight))

    def by_containers(self) -> Way | None:
        """Containers cannot help a rack or a tugger, so the plan must first last under those."""
        instance = self.effort.instance
        ample = with_extra(instance, self.given, self._by_name(self._more(self.first, self.aim)))
        found = self._lasting(ample, _Trial.holds_with_any_fleet, (1 + self.aim) / 2, share=0.7)
        share = found.holds_with_any_fleet()
        more = self._more(found, self.aim / share if share > self.aim else self.aim)
        return self._way(found, self._by_name(np.maximum(more, -found.spare)))

    def _more(self, trial: _Trial, aim: float) -> Array:
        peaks = trial.peaks[trial.otherwise] if trial.otherwise.any() else trial.peaks
        return margins(peaks, aim, np.array(list(worth(self.effort.instance).values())))

    def _by_name(self, counts: Array) -> dict[str, int]:
        types = self.effort.instance.type_index
        return {name: int(counts[k]) for name, k in types.items() if counts[k] > 0}

    def _lasting(
        self, scenario: Scenario, holds: Callable[[_Trial], float], aim: float, share: float
    ) -> _Trial:
        """The plan of the shortest run that was found to hold often enough, or the nearest to it.

        The share of draws that fail falls about as one over the run's length.
        """
        effort, (parts, _, periods) = self.effort, self.effort.instance.shape
        longest = max(1, min(_LONGEST, _RUN_CELLS // parts) // periods)
        tried, short, enough = [self.first], 0, longest + 1
        horizons, end = min(ceil(4 / (1 - aim)), longest), effort.left * (1 - share)
        for n in range(_RUNS if holds(self.first) < aim else 0):
            if effort.left <= end or not short < horizons < enough:
                break
            effort.watch.step(f"Planning for {horizons:,} horizons", effort.watch.share + 0.06)
            seconds = (effort.left - end) / min(3, _RUNS - n)
            result = self._plan(scenario, horizons * periods, tried[-1].result, seconds)
            if is_plan := bool(result.plan):
                tried.append(self._trial(result))
            fails = (1 - holds(tried[-1])) / (1 - aim) * is_plan
            short, enough = (horizons, enough) if fails > 1 else (short, horizons)
            if 0.6 < fails <= 1:
                break
            longer = min(longest, ceil(horizons * min(8, 1.5 * fails)))
            horizons = longer if enough > longest else round(sqrt(max(short, enough / 9) * enough))
        good = [trial for trial in tried if holds(trial) >= aim]
        return good[-1] if good else max(tried, key=holds)

    def _plan(self, scenario: Scenario, periods: int, start: Result, seconds: float) -> Result:
        """A fleet that no plan can keep is passed, at a high price, so that the others are kept."""
        effort, noise = self.effort, self.noise
        price = _DEAR * (self.now.cost or 1) / effort.instance.shape[0]
        run = {"part_noise": noise.part, "plant_noise": noise.plant, "seed": noise.seed}
        return effort.solve(
            scenario.replace(long_run=run | {"periods": periods}),
            seconds / max(effort.left, seconds),
            start=start.plan,
            gap=5 * ROUGH,
            offer=Offer(FrozenDict(dict.fromkeys(effort.instance.type_index, price))),
        )

    def _trial(self, result: Result) -> _Trial:
        simulation = Simulation(self.effort.instance, self.given, replace(result, rented={}))

        def over(replay: Replay) -> Array:
            usage = FLEET.usage(replay)
            beyond = np.where(usage.limited[:, None], (usage.used - usage.capacity).floats(), 0)
            return beyond.reshape(len(beyond), -1, simulation.horizon).max(axis=2).T

        peaks, otherwise = [], []
        for replay in simulation.batches(self.noise, self.draws, FITTED):
            peaks.append(over(replay))
            kept = np.ones(len(peaks[-1]), dtype=bool)
            for _, by in simulation.breaches(replay, but=FLEET):
                kept &= ~np.any(by, axis=(0, 2))
            otherwise.append(kept)
            if not self.effort.left:
                break
        return _Trial(result, np.vstack(peaks), np.hstack(otherwise), -over(simulation.calm)[0])

    def _way(self, trial: _Trial, add: dict[str, int]) -> Way | None:
        effort, instance, best = self.effort, self.effort.instance, self.now.result
        scenario = with_extra(instance, self.given, add) if add else self.given
        pins = {row.item: row.container for row in trial.result.plan or ()}
        scenario = scenario.replace(pin=pins, long_run=None)  # the draws stand in for the run
        latest = Simulation(instance, scenario, trial.result).calm.plan.rows(instance)
        result = effort.priced(scenario, latest)
        if not result.plan:  # it fits only with other deliveries, if at all
            result = effort.solve(scenario, 0.1, start=trial.result.plan)
        if not result.plan or not effort.left:
            return None
        effort.watch.step("Measuring it on fresh draws", effort.watch.share + 0.1)
        draws = max(self.now.draws, self.draws)
        risk = measure(effort, scenario, result, self.noise, draws)
        if self.given.long_run:
            risk = replace(risk, cost=long_run_cost(instance, scenario, result))
        rent = (best.breakdown or {}).get("rent", 0)
        after, before = (yearly_cost(instance, self.given, one) for one in (result, best))
        return Way(
            reached=(risk.holds or 0) >= self.target and risk.draws == draws,
            risk=risk,
            scenario=scenario,
            extra_cost=total([risk.cost or 0, rent, -(self.now.cost or 0)]),
            moved=sum(
                a.container != b.container for a, b in zip(latest, best.plan or (), strict=True)
            ),
            add=add,
            outlay=value_of(instance, add),
            extra_yearly=None if after is None or before is None else total([after, -before]),
        )
