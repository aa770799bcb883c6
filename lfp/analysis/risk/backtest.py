"""A promise judged on demand that it was not fitted to: the plant's own later periods."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lfp.analysis.effort import ROUGH, Effort, Watch
from lfp.analysis.objectives import amount, total
from lfp.analysis.outlook import mean_cost
from lfp.analysis.records import Record
from lfp.decimals import Array
from lfp.errors import InputError
from lfp.instance import Instance
from lfp.kanban import Kanban
from lfp.plan import Plan
from lfp.problem import Problem, build, with_extra
from lfp.result import Result
from lfp.scenario import BY_PERIOD, Scenario
from lfp.solve import ScenarioLike

FEWEST_PERIODS = 10


@dataclass(frozen=True)
class Backtest(Record):
    """`result` is the plan of the `earlier` periods, and `holds` the share of the `later` ones in
    which its containers keep every limit.

    `promised` and `saving` are a period's long-run saving against today's containers, on the
    earlier and on the later demand. What needs a plan, or today's containers, is None without.
    """

    earlier: tuple[str, ...]
    later: tuple[str, ...]
    result: Result
    holds: float | None = None
    today_holds: float | None = None
    promised: float | None = None
    saving: float | None = None
    moved: int | None = None


def backtest(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> Backtest:
    """Choose containers on the first half of the horizon, and replay them on the second.

    They are chosen for the long run if the scenario says so, and for that half alone if not.
    """
    effort = Effort(instance, scenario, time_limit, watch)
    if (periods := len(instance.periods)) < FEWEST_PERIODS:
        raise InputError(
            f"A backtest needs {FEWEST_PERIODS} periods or more, and the plant has {periods}. "
            "Bring in a longer export."
        )
    return cut_at(effort, periods // 2)


def cut_at(effort: Effort, cut: int) -> Backtest:
    instance, scenario = effort.instance, effort.scenario
    halves = [_within(instance, scenario, half) for half in (np.s_[:cut], np.s_[cut:])]
    effort.watch.step("Planning on the earlier periods", 0)
    first = Effort(halves[0].instance, halves[0].scenario, max(effort.left, 1e-3), effort.watch)
    result = first.solve(first.scenario, gap=ROUGH, explain=True)
    found = Backtest(instance.periods[:cut], instance.periods[cut:], result)

    def holds(choice: Array, rented: dict[str, int]) -> float:
        """Stock carries over from the earlier periods."""
        problem = build(instance, with_extra(instance, scenario, rented))
        kanban = Kanban(problem, choice)
        return float(kanban.kept(kanban.replay(problem))[cut:].mean())

    pairs, current = instance.arrays.pairs, instance.arrays.current
    is_known = pairs.chosen(current) >= 0
    if not result.plan:
        return replace(found, today_holds=holds(current, {})) if is_known.all() else found
    choice = Plan.from_rows(halves[0].instance, result.plan).choice
    found = replace(found, holds=holds(choice, result.rented))
    if not is_known.any():
        return found
    today = np.where(is_known, current, choice)
    promised, saving = (
        total([mean_cost(half, today, {}), -mean_cost(half, choice, result.rented)]) / half.shape[2]
        for half in halves
    )
    moved = int((today != choice).sum())
    return replace(
        found, today_holds=holds(today, {}), promised=promised, saving=saving, moved=moved
    )


def _within(instance: Instance, scenario: Scenario, half: slice) -> Problem:
    """The plant and the scenario over these periods. What is charged by the horizon is charged
    by the period."""
    periods = instance.periods[half]
    share = len(periods) / len(instance.periods)

    def cut(value: Any) -> Any:
        return value[half] if isinstance(value, tuple) else value

    plant = instance.replace(
        periods=periods,
        containers=[
            kind.replace(fleet=cut(kind.fleet), trip_cost=cut(kind.trip_cost))
            for kind in instance.containers
        ],
        items=[item.replace(demand=cut(item.demand)) for item in instance.items],
        products=[one.replace(build=cut(one.build)) for one in instance.products],
    )
    budget, is_one_off = scenario.rent_budget, bool(scenario.changeover_years)
    changes = scenario.replace(
        **{key: cut(getattr(scenario, key)) for key in BY_PERIOD},
        fleet={name: cut(fleet) for name, fleet in scenario.fleet.items()},
        closed_periods=[name for name in scenario.closed_periods if name in periods],
        rent={name: amount(price * share) for name, price in scenario.rent.items()},
        rent_budget=budget and amount(budget * share),
        changeover_cost=amount(scenario.changeover_cost * (1 if is_one_off else share)),
    )
    return build(plant, changes)
