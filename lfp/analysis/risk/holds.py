"""How often a plan holds when demand varies, and what gives way when it does not."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import sqrt

import numpy as np

from lfp.analysis.effort import Effort, Watch
from lfp.analysis.records import Record
from lfp.analysis.risk.draws import PART_NOISE, Noise, Simulation
from lfp.decimals import Array
from lfp.instance import Instance
from lfp.result import Result
from lfp.solve import ScenarioLike

_Z = 1.96  # for 95 % confidence
_LISTED = 50


@dataclass(frozen=True)
class Weakness(Record):
    """A limit that gives way in this `share` of the draws, most often in `period`.

    It is then passed `by` this much on average, and by `worst` at most, in the rule's own unit.
    `name` is the container, station or part.
    """

    rule: str
    name: str | None
    period: str
    share: float
    by: float
    worst: float


@dataclass(frozen=True)
class Risk(Record):
    """`holds` is the share of the draws that break no limit; None if there is no plan to try.

    `weak` has the limits that give way most often. `calm` says whether the latest schedule, on
    which the draws are delivered, keeps the limits when demand does not vary at all.
    """

    derived = ("margin", "interval", "cost")

    holds: float | None
    draws: int
    part_noise: float
    plant_noise: float
    seed: int
    result: Result
    weak: tuple[Weakness, ...] = ()
    calm: bool = True

    @property
    def cost(self) -> float | None:
        return self.result.cost

    @property
    def interval(self) -> tuple[float, float] | None:
        """Wilson's, at 95 % confidence. Unlike the usual one, it is true near 0 and 1."""
        if self.holds is None:
            return None
        share, pull = self.holds, _Z**2 / self.draws
        middle, half = share + pull / 2, sqrt(pull * share * (1 - share) + pull**2 / 4)
        return max(0.0, (middle - half) / (1 + pull)), min(1.0, (middle + half) / (1 + pull))

    @property
    def margin(self) -> float | None:
        """How far the interval reaches from `holds`, on its longer side."""
        if self.holds is None or self.interval is None:
            return None
        return max(self.holds - self.interval[0], self.interval[1] - self.holds)


def risk(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    part_noise: float = PART_NOISE,
    plant_noise: float = 0.0,
    draws: int = 1000,
    seed: int = 0,
    base: Result | None = None,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> Risk:
    """How often the best plan, or that of `base`, holds. The time limit is only the solve's."""
    noise = noise_of(part_noise, plant_noise, draws, seed)
    effort = Effort(instance, scenario, time_limit, watch)
    return measure(effort, effort.base(base, 1.0, explain=True), noise, progress=True)


def noise_of(part_noise: float, plant_noise: float, draws: int, seed: int) -> Noise:
    given = {"part_noise": part_noise, "plant_noise": plant_noise, "draws": draws, "seed": seed}
    return Noise.from_dict(given)


def measure(
    effort: Effort,
    result: Result,
    noise: Noise,
    simulation: Simulation | None = None,
    progress: bool = False,
) -> Risk:
    """Once stopped, it reports on the draws made so far."""
    about = noise.part_noise, noise.plant_noise, noise.seed, result
    if not result.plan:
        return Risk(None, 0, *about)
    simulation = simulation or Simulation(effort.instance, effort.scenario, result)
    tally = Tally(simulation, effort.instance.periods)
    for excess in simulation.batches(noise):
        tally.add(excess)
        if progress:
            effort.watch.step(f"{tally.draws:,} draws", tally.draws / noise.draws)
        if effort.watch.stopped:
            break
    calm = not (simulation.without_noise() > 0).any()
    return Risk(tally.held / tally.draws, tally.draws, *about, tuple(tally.weakest()), calm)


class Tally:
    """Running totals over draws."""

    def __init__(self, simulation: Simulation, periods: tuple[str, ...]) -> None:
        self._limits, self._periods = simulation.limits, periods
        self.draws = self.held = 0
        self.broken = np.zeros(len(self._limits), dtype=np.int64)
        self._when = np.zeros((len(periods), len(self._limits)), dtype=np.int64)
        self._sum, self._worst = np.zeros((2, len(self._limits)))

    def add(self, excess: Array) -> None:
        over = excess.max(axis=1).clip(min=0)
        self.draws += len(over)
        self.held += int((~over.any(axis=1)).sum())
        self.broken += (over > 0).sum(axis=0)
        self._when += (excess > 0).sum(axis=0)
        self._sum += over.sum(axis=0)
        self._worst = np.maximum(self._worst, over.max(axis=0))

    def weakest(self) -> Iterator[Weakness]:
        for n in np.argsort(-self.broken, kind="stable")[:_LISTED]:
            if count := int(self.broken[n]):
                limit, period = self._limits[n], self._periods[self._when[:, n].argmax()]
                by, worst = (float(f"{x:.6g}") for x in (self._sum[n] / count, self._worst[n]))
                yield Weakness(limit.rule, limit.name, period, count / self.draws, by, worst)
