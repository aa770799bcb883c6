"""How demand varies from horizon to horizon: measuring the noise, and drawing with it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lfp.decimals import Array, Decimals
from lfp.instance import Instance
from lfp.problem import Problem
from lfp.scenario import LongRun

LEAST, MOST, PLANT_NOISE = 0.05, 0.3, 0.02
_FEWEST_PERIODS = 3
_FOR_A_SWING, _MOST_SWING = 10, 0.15  # periods; and a share that backtests on three cuts favoured
_FINER = 2  # decimal places that a drawn demand has beyond the given ones
Basis = Literal["set", "measured", "least", "most", "few_periods"]
_WHY: dict[Basis, str] = {
    "set": "as it was set",
    "measured": "as measured on this plant's own periods",
    "least": "the least that is ever assumed: this plant's own periods vary less",
    "most": "the most that is ever assumed: this plant's own periods vary more",
    "few_periods": "as assumed where there are too few periods to measure it",
}


@dataclass(frozen=True)
class Noise:
    """Standard deviations, as shares of demand: of each part by itself, and of all together."""

    part: float
    plant: float
    seed: int = 0
    basis: Basis = "set"  # of `part`
    has_swing: bool = False  # whether `plant` was taken from the periods' totals

    @classmethod
    def of(cls, instance: Instance, run: LongRun) -> "Noise":
        part, basis = measured(instance) if run.part_noise is None else (run.part_noise, "set")
        if run.plant_noise is not None:
            return cls(part, run.plant_noise, run.seed, basis)
        plant = swing(instance) if run.as_today else PLANT_NOISE
        return cls(part, plant, run.seed, basis, has_swing=plant > PLANT_NOISE)

    @property
    def why(self) -> str:
        part, plant = (f"{100 * share:.3g} %" for share in (self.part, self.plant))
        guard = ", judged by its own totals, to guard against growth" * self.has_swing
        return (
            f"Each part's demand varies by {part} in a period, {_WHY[self.basis]}. "
            f"The whole plant's varies by {plant} besides{guard}."
        )


def measured(instance: Instance) -> tuple[float, Basis]:
    """The median part's deviation from its share of each period's total."""
    demand = instance.arrays.demand.floats()
    demand = demand[demand.any(axis=1)][:, demand.any(axis=0)]
    if demand.shape[1] < _FEWEST_PERIODS:
        return LEAST, "few_periods"
    expected = np.outer(demand.sum(axis=1), demand.sum(axis=0)) / demand.sum()
    noise = float(np.median((demand / expected).std(axis=1, ddof=1)))
    if LEAST <= noise <= MOST:
        return noise, "measured"
    return (LEAST, "least") if noise < LEAST else (MOST, "most")


def swing(instance: Instance) -> float:
    """How far the periods' totals lie from their median: 1.48 times the median deviation, which a
    short Saturday does not move. Under `as_today` a plan must be no worse on such days too."""
    totals = instance.arrays.demand.floats().sum(axis=0)
    if len(totals := totals[totals > 0]) < _FOR_A_SWING:
        return PLANT_NOISE
    deviation = 1.48 * np.median(np.abs(totals / np.median(totals) - 1))
    return float(np.clip(deviation, PLANT_NOISE, _MOST_SWING))


def draws(
    problem: Problem, noise: Noise, horizons: int, batch: int, stream: int
) -> Iterator[Decimals]:
    """Demand by part and period, for `batch` horizons in a row at a time:

        d' = max(0, d * (1 + part * z[i,t]) * (1 + plant * z[t]))

    and floor(d' + U) for a part whose demands are whole. Streams share no draws. Within one, the
    random numbers depend on neither the batches nor the scenario.
    """
    given, (parts, _, periods) = problem.demand, problem.shape
    normal, uniform = (np.random.default_rng([noise.seed, stream, n]) for n in range(2))
    whole = _is_whole(given) | _is_whole(problem.instance.arrays.demand)
    mean = given.floats().T.copy()
    room = int(np.log10(2.0**44 / max(mean.max(), 1e-9)))  # so that totals stay exact in floats
    places = 0 if whole.all() else int(np.clip(given.places + _FINER, 0, room))
    scale = np.where(whole, 1, 10**places)
    mean *= scale
    for done in range(0, horizons, batch):
        count = min(batch, horizons - done)
        if not noise.part and not noise.plant:
            yield Decimals(np.tile(given.units, count), given.places)
            continue
        z = normal.standard_normal((count, periods, parts + 1), dtype=np.float32)
        factor = z[..., 1:] * np.float32(noise.part)
        factor += 1
        factor *= 1 + noise.plant * z[..., :1]
        drawn = np.maximum(factor, 0, out=factor) * mean
        drawn += uniform.random(drawn.shape, dtype=np.float32) if whole.any() else 0.5
        units = drawn.reshape(-1, parts).T.astype(np.int64, order="C")
        yield Decimals(units * (10**places // scale)[:, None] if places else units, places)


def _is_whole(demand: Decimals) -> Array:
    return np.all(demand.is_whole(), axis=1)
