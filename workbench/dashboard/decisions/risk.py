"""How often a plan is short, beside today's containers."""

from functools import partial
from typing import Any

import lfp
from lfp import Instance, Result
from lfp.analysis.recommend import share_short
from lfp.analysis.risk.holds import Risk
from lfp.noise import Noise
from lfp.scenario import LongRun
from workbench.dashboard.decisions.case import Case
from workbench.findings.brief import Figure
from workbench.findings.recommendation import days_short


def noise_of(case: Case) -> dict[str, Any]:
    """The one noise that every page assumes, as an analysis takes it."""
    noise = Noise.of(case.plant, case.scenario.long_run or LongRun())
    return {"part_noise": round(noise.part, 4), "plant_noise": noise.plant}


def risk_of(case: Case, **noise: Any) -> Risk | None:
    analysis, patience = partial(lfp.risk, base=case.result), 0.2 if case.is_large else 1.0
    return case.work("risk", analysis, patience=patience, **noise)


def shortage(case: Case, result: Result, name: str = "short") -> Figure | None:
    """Of any plan for this case."""

    def measure(plant: Instance, **_: Any) -> Figure:
        today = case.answer.today
        plans = (result, today.result) if today and today.result.plan else (result,)
        own, *todays = (share_short(plant, case.scenario, one) for one in plans)
        return days_short(plant, own, next(iter(todays), None))

    chosen = hash(tuple(row.container for row in result.plan or ()))
    return case.work(name, measure, about=chosen, early=True)
