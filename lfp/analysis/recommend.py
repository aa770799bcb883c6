"""One recommendation: what to repack and to buy, set beside today's containers."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from lfp.analysis.effort import Effort, Watch
from lfp.analysis.fleet.buy import Purchase, Terms, buy, missing_for_purchases
from lfp.analysis.objectives import total, value_of
from lfp.analysis.outlook import long_run_cost, long_run_holds
from lfp.analysis.records import Record
from lfp.analysis.repacking.adopt import adopt
from lfp.analysis.repacking.changes import Change
from lfp.analysis.repacking.today import Today, find_today, has_current_containers
from lfp.checker import check, mean_costs
from lfp.decimals import Array
from lfp.instance import Instance
from lfp.kanban import Kanban
from lfp.plan import Plan
from lfp.problem import build
from lfp.result import Result
from lfp.scenario import LongRun, Scenario
from lfp.solve import ScenarioLike

LIFE = 5.0  # years
_GAP = 0.005  # other draws move the long run's cost by as much


@dataclass(frozen=True)
class Outlook(Record):
    """What a choice of containers comes to: in a year, or in a horizon if the plant has no year.

    `cost` is all of it: `trips`, `stock`, and what rent, repacks and purchases are charged.
    `short` is the share of fresh periods in which a limit is broken.
    """

    cost: float
    trips: float
    stock: float
    short: float


@dataclass(frozen=True)
class Recommendation(Record):
    """`result` is the plan under `scenario`, whose fleet includes what to `buy`.

    Amounts are a year's if `yearly`, and otherwise a horizon's; `outlay` is paid once. `unbought`
    is the best plan with no purchase, if there is one. `lasts_as_owned` is False where no
    choice of containers lasts on the fleet as it is; `to_last` then names the containers with
    which one does, unless `buy` does that already.
    """

    derived = ("saving",)

    scenario: Scenario
    result: Result
    yearly: bool
    changes: tuple[Change, ...] = ()
    plan: Outlook | None = None
    today: Outlook | None = None
    today_fits: bool | None = None
    unbought: Outlook | None = None
    buy: dict[str, int] = field(default_factory=dict)
    outlay: float = 0.0
    terms: dict[str, float | None] = field(default_factory=dict)  # empty if nothing was shopped for
    lasts_as_owned: bool = True
    to_last: dict[str, int] = field(default_factory=dict)
    to_last_outlay: float | None = None

    @property
    def saving(self) -> float | None:
        """Against today's containers, after paying for the repacks and the purchase."""
        return total([self.today.cost, -self.plan.cost]) if self.today and self.plan else None


def recommend(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    life: float = LIFE,
    loss: float = 0.0,
    budget: float | None = None,
    horizon: bool = False,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> Recommendation:
    """The repacks and the purchase that cost least together, in the long run.

    Where nothing lasts, it is the best that is never shorter than today's containers. With
    `horizon`, the containers are chosen for the horizon alone. `life`, `loss` and `budget` are
    those of `buy`; a budget of 0 buys nothing.
    """
    terms = Terms.from_dict({"life": life, "loss": loss, "budget": budget})
    effort = Effort(instance, scenario, time_limit, watch)
    run = None if horizon else effort.scenario.long_run or LongRun()
    effort.scenario = asked = effort.scenario.replace(long_run=run)
    effort.watch.gap = max(effort.watch.gap, _GAP if run else 0.0)
    effort.watch.step("Choosing the containers", 0)
    result, strict = effort.solve(asked, 0.3, explain=True), None
    if not result.plan and (eased := as_today(instance, asked)):
        effort.watch.step("Choosing containers that are no worse than today's", 0.2)
        if (second := effort.solve(eased, 0.4)).plan:
            effort.scenario, result, strict = eased, second, result
    today = find_today(effort, 0.2) if has_current_containers(instance) else None
    found = weigh(instance, effort.scenario, result, today, strict)
    seconds = max(effort.left, 1e-3)
    return with_purchase(instance, found, terms, strict, time_limit=seconds, watch=effort.watch)


def as_today(instance: Instance, scenario: Scenario) -> Scenario | None:
    """What to fall back on where nothing lasts, if there is anything."""
    run = scenario.long_run
    if run is None or run.as_today or not has_current_containers(instance):
        return None
    return scenario.replace(long_run=run.replace(as_today=True))


def weigh(
    instance: Instance,
    scenario: Scenario,
    result: Result,
    today: Today | None,
    strict: Result | None = None,
) -> Recommendation:
    """A known plan beside today's containers, with no search and no purchase.

    `strict` is the long run's own answer, if the scenario is the one that was fallen back on.
    """
    lacking = (strict or result).shortfall if scenario.long_run else {}
    found = Recommendation(
        scenario,
        result,
        bool(instance.periods_per_year),
        today_fits=today.fits if today else None,
        lasts_as_owned=strict is None and bool(result.plan),
        to_last=dict(lacking),
        to_last_outlay=value_of(instance, lacking) if lacking else None,
    )
    # Containers that do not fit the horizon have no cost on it. The long run's cost needs no fit.
    kept = today.result if today and (today.fits or _is_mean(instance, scenario)) else None
    if kept and kept.plan:
        found = replace(found, today=outlook(instance, scenario, kept))
    if not result.plan:
        return found
    changes = _changes(instance, scenario, result, kept if found.today else None)
    return replace(found, changes=changes, plan=outlook(instance, scenario, result))


def with_purchase(
    instance: Instance,
    found: Recommendation,
    terms: Terms,
    strict: Result | None = None,
    *,
    time_limit: float = 30.0,
    watch: Watch | None = None,
    shop: Callable[..., Purchase] = buy,
) -> Recommendation:
    """What `weigh` found, with the purchase that pays best, if any does.

    Where nothing lasts as owned, a purchase that both pays and makes a plan last comes first.
    `shop` stands in for `buy`, for a caller that keeps purchases.
    """
    if missing_for_purchases(instance) or terms.budget == 0:
        return found
    found = replace(found, terms={key: getattr(terms, key) for key in Terms.model_fields})
    scenario, effort = found.scenario, Effort(instance, found.scenario, time_limit, watch)

    def best(case: Scenario, base: Result, share: float) -> Purchase:
        seconds = max(effort.left * share, 1e-3)
        return shop(
            instance,
            case,
            life=terms.life,
            loss=terms.loss,
            budget=terms.budget,
            base=base,
            time_limit=seconds,
            watch=effort.watch,
        )

    if strict and scenario.long_run:
        lasting = scenario.replace(long_run=scenario.long_run.replace(as_today=False))
        purchase = best(lasting, strict, 0.5)
        if paying := _bought(instance, found, purchase):
            return replace(paying, to_last={}, to_last_outlay=None)
        if purchase.buy and not found.to_last:
            found = replace(found, to_last=purchase.buy, to_last_outlay=purchase.outlay)
    if not (paying := _bought(instance, found, best(scenario, found.result, 1.0))):
        return found
    if not found.plan:
        return replace(paying, to_last={}, to_last_outlay=None)
    rest = {k: n - paying.buy.get(k, 0) for k, n in found.to_last.items()}
    rest = {name: count for name, count in rest.items() if count > 0}
    return replace(paying, to_last=rest, to_last_outlay=value_of(instance, rest) if rest else None)


def outlook(instance: Instance, scenario: Scenario, result: Result, charge: float = 0) -> Outlook:
    """Of a result that has a plan. `charge` is a year's, for containers that are bought."""
    trips, stock = (float(costs.sum()) for costs in _running(instance, scenario, result))
    cost = total([running_cost(instance, scenario, result), charge])
    return Outlook(cost, trips, stock, share_short(instance, scenario, result))


def share_short(instance: Instance, scenario: Scenario, result: Result) -> float:
    """Of fresh periods, those in which a result's containers break one of the scenario's limits."""
    return round(1 - (long_run_holds(instance, scenario, result) or 0), 9)


def running_cost(instance: Instance, scenario: Scenario, result: Result) -> float:
    """Of a result that has a plan: a year's, or a horizon's if the plant has no year."""
    is_mean = _is_mean(instance, scenario)
    cost = long_run_cost(instance, scenario, result) if is_mean else result.cost
    return (cost or 0) * _horizons(instance)


def _bought(instance: Instance, found: Recommendation, purchase: Purchase) -> Recommendation | None:
    """None unless a plan needs it, or it pays in the long run: one for a horizon may not."""
    if not purchase.buy:
        return None
    scenario, result = purchase.scenario, purchase.result
    after = outlook(instance, scenario, result, purchase.charge or 0)
    if found.plan and after.cost >= found.plan.cost:
        return None
    return replace(
        found,
        scenario=scenario,
        result=result,
        changes=_changes(instance, scenario, result, None),
        plan=after,
        unbought=found.plan,
        buy=purchase.buy,
        outlay=purchase.outlay or 0,
    )


def _horizons(instance: Instance) -> float:
    return (instance.periods_per_year or len(instance.periods)) / len(instance.periods)


def _is_mean(instance: Instance, scenario: Scenario) -> bool:
    """Whether costs are the long run's. Only a horizon's plan with no year to fill has its own."""
    return bool(instance.periods_per_year or scenario.long_run)


def _running(instance: Instance, scenario: Scenario, result: Result) -> tuple[Array, Array]:
    """Trips and stock, by part."""
    problem, plan = build(instance, scenario), Plan.from_rows(instance, result.plan or ())
    if _is_mean(instance, scenario):
        return _mean(instance, scenario, plan.choice)
    replay = check(problem, plan).replay
    trips = (plan.deliveries * problem.trip_cost[plan.choice]).sum(axis=1)
    return trips, problem.holding * replay.stock.floats().sum(axis=1)


def _mean(instance: Instance, scenario: Scenario, choice: Array) -> tuple[Array, Array]:
    kanban = Kanban(problem := build(instance, scenario), choice)
    trips, stock = mean_costs(kanban.replay(problem), kanban.closed)
    return trips * _horizons(instance), stock * _horizons(instance)


def _changes(
    instance: Instance, scenario: Scenario, result: Result, kept: Result | None
) -> tuple[Change, ...]:
    """The largest saving first. A part's own saving is on trips and stock, before its repack."""
    rows, before = result.plan or (), None
    if _is_mean(instance, scenario):
        choice, current = Plan.from_rows(instance, rows).choice, instance.arrays.current
        is_known = instance.arrays.pairs.chosen(current) >= 0
        before = np.add(*_mean(instance, scenario, np.where(is_known, current, choice)))
    elif kept:
        before = np.add(*_running(instance, scenario, kept))
    after, changes = np.add(*_running(instance, scenario, result)), []
    for n, (item, row) in enumerate(zip(instance.items, rows, strict=True)):
        if (was := item.current_container) and was != row.container:
            saved = None
            if before is not None and was in item.packaging:
                saved = total([float(before[n]), -float(after[n])])
            estimated = item.packaging[row.container].estimated
            changes.append(
                Change(item.id, item.name, item.station, was, row.container, saved, estimated)
            )
    return tuple(sorted(changes, key=lambda change: -(change.saving or 0)))


def carried_out(instance: Instance, found: Recommendation) -> Instance:
    """A new version of the plant, with the parts repacked and the purchase in its fleet."""

    def grown(fleet: int | tuple[int, ...], more: int) -> int | tuple[int, ...]:
        return fleet + more if isinstance(fleet, int) else tuple(count + more for count in fleet)

    kinds = [k.replace(fleet=grown(k.fleet, found.buy.get(k.id, 0))) for k in instance.containers]
    return adopt(instance, found.result.plan).replace(containers=kinds)
