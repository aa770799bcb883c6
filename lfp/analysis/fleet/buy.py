"""What to buy. A container is charged the horizon's share of its price, so it is one solve."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from lfp.analysis.effort import Effort, Offer, Rows, Watch
from lfp.analysis.grounds import rests_on
from lfp.analysis.objectives import amount, less, prices, total, value_of
from lfp.analysis.records import Record
from lfp.analysis.repacking.today import find_today, has_current_containers
from lfp.analysis.yearly import yearly_cost
from lfp.errors import Fault, InputError, listing
from lfp.instance import Instance
from lfp.limits import LARGEST
from lfp.problem import owned_fleet, with_extra
from lfp.result import Result
from lfp.rules.limit import figure
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike, check
from lfp.validation import Amount, Frozen, FrozenDict, Positive, Share


class Terms(Frozen):
    life: Positive
    loss: Share = 0.0
    budget: Amount | None = None


@dataclass(frozen=True)
class Purchase(Record):
    """`result` is the plan with the purchase, and `base` the best without one.

    Their costs are the horizon's, without the charge for what is bought.
    `saving` and `charge` are a year's, as if this horizon repeated all year. `buy` is None if no
    purchase was found to give a plan, and `saving` is None if there was no plan to save on.
    `yearly_saving` is what the same containers save in the long run.

    `idle` is spare once the purchase is made and `repacked` parts have changed container.
    `spare_today` is spare with no change at all; None unless today's containers fit.
    """

    derived = ("cost", "cost_before", "net_saving", "payback")

    buy: dict[str, int] | None
    life: float
    loss: float
    budget: float | None
    proven: bool
    scenario: Scenario
    result: Result
    base: Result
    outlay: float | None = None
    saving: float | None = None
    charge: float | None = None
    idle: dict[str, int] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    yearly_saving: float | None = None
    repacked: int = 0
    spare_today: dict[str, int] | None = None

    @property
    def cost(self) -> float | None:
        return self.result.cost

    @property
    def cost_before(self) -> float | None:
        return self.base.cost

    @property
    def net_saving(self) -> float | None:
        if self.saving is None or self.charge is None:
            return None
        return total([self.saving, -self.charge])

    @property
    def payback(self) -> float | None:
        return self.years_to_pay(self.saving)

    def years_to_pay(self, saving: float | None) -> float | None:
        """Until a year's saving, less the replacing of lost containers, covers the outlay."""
        if not self.outlay or (gain := (saving or 0) - self.loss * self.outlay) <= 0:
            return None
        return self.outlay / gain


def buy(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    life: float,
    loss: float = 0.0,
    budget: float | None = None,
    base: Result | None = None,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> Purchase:
    """The purchase that makes the plan's cost, plus the charge for what is bought, least.

    A container lasts `life` years, and the share `loss` of them is lost each year.
    """
    terms = Terms.from_dict({"life": life, "loss": loss, "budget": budget})
    effort = Effort(instance, scenario, time_limit, watch)

    def answer() -> Purchase:
        buyer = _Buyer(effort, terms, base, share=0.4)
        effort.watch.step("Finding the best purchase", 0.4)
        found = buyer.within(terms.budget, 1.0, buyer.base.plan)
        return buyer.explained(found) if found.result.status == "infeasible" else found

    return effort.thoroughly(answer)


def budget_curve(
    instance: Instance,
    scenario: ScenarioLike = None,
    *,
    life: float,
    loss: float = 0.0,
    steps: int = 8,
    base: Result | None = None,
    best: Purchase | None = None,
    time_limit: float = 30.0,
    watch: Watch | None = None,
) -> tuple[Purchase, ...]:
    """The best purchase for each budget, from nothing up to the outlay of the `best` of all."""
    terms = Terms.from_dict({"life": life, "loss": loss})
    effort = Effort(instance, scenario, time_limit, watch)
    return effort.thoroughly(lambda: _curve(_Buyer(effort, terms, base, share=0.2), steps, best))


def _curve(buyer: "_Buyer", steps: int, best: Purchase | None) -> tuple[Purchase, ...]:
    best = best or buyer.within(None, 0.25, buyer.base.plan)
    if not best.outlay:
        return (best,)
    # The first containers save the most, so the budgets crowd towards nothing.
    budgets = sorted({float(f"{best.outlay * (n / steps) ** 1.5:.2g}") for n in range(steps)})
    curve, start, last = list[Purchase](), buyer.base.plan, replace(best, budget=best.outlay)
    for n, budget in enumerate(budgets):
        buyer.effort.report((*curve, last))
        if not buyer.effort.goes_on:
            break
        buyer.effort.watch.step(f"Trying a budget of {budget:,.0f}", (n + 1) / (len(budgets) + 1))
        curve.append(buyer.within(budget, 1 / (len(budgets) - n), start))
        start = curve[-1].result.plan or start
    return (*curve, last)


def missing_for_purchases(instance: Instance) -> list[Fault]:
    """What the plant must still be told before a purchase can be priced."""
    wanted = {
        "price": (prices(instance), "no container has one. Give each type that can be bought its"),
        "periods_per_year": (instance.periods_per_year, "the plant has none. Give it its"),
    }
    return [Fault(key, f"{words} {key}.") for key, (has, words) in wanted.items() if not has]


class _Buyer:
    def __init__(self, effort: Effort, terms: Terms, base: Result | None, share: float) -> None:
        instance = effort.instance
        if faults := missing_for_purchases(instance):
            raise InputError(faults)
        assert instance.periods_per_year
        today = find_today(effort, share / 4) if has_current_containers(instance) else None
        self.spare_today = (
            self._spare(effort, today.scenario, today.result) if today and today.fits else None
        )
        self.effort, self.terms, self.base = effort, terms, effort.base(base, share)
        self.yearly_before = yearly_cost(effort.instance, effort.scenario, self.base)
        self.horizons = instance.periods_per_year / len(instance.periods)  # in a year
        self.wear = 1 / terms.life + terms.loss  # the share of the price that a year uses up
        self.charges = {name: self._charge(price) for name, price in prices(instance).items()}

    def _charge(self, price: float) -> float:
        return amount(price * self.wear / self.horizons)

    def within(self, budget: float | None, share: float, start: Rows | None) -> Purchase:
        """Every charge is the same multiple of its price, so a budget is a limit on the charges."""
        effort, base = self.effort, self.base
        instance, given = effort.instance, effort.scenario
        offer = Offer(
            FrozenDict(self.charges), math.inf if budget is None else self._charge(budget)
        )
        found = effort.solve(given, share, start=start, offer=offer)
        terms = self.terms.life, self.terms.loss, budget
        if not found.plan:
            return Purchase(None, *terms, found.proven, given, found, base, notes=self._notes())
        bought = found.details["bought"]
        outlay = value_of(instance, bought) or 0.0
        owned = with_extra(instance, given, bought) if bought else given
        # No plan with this fleet can beat the bound on fleet and plan together, less the charge.
        paid = sum(self.charges[name] * count for name, count in bought.items())
        bound = None if found.bound is None else max(0.0, found.bound - paid)
        result = effort.priced(owned, found.plan, bound)
        saving = less(base.cost, result.cost)
        current = (item.current_container for item in instance.items)
        return Purchase(
            bought,
            *terms,
            proven=found.proven and base.proven,
            scenario=owned,
            result=result,
            base=base,
            outlay=outlay,
            saving=None if saving is None else total([saving * self.horizons]),
            charge=total([outlay * self.wear]),
            idle=self._spare(effort, owned, result),
            notes=(*filter(None, [rests_on(instance, result)]), *self._notes()),
            yearly_saving=less(self.yearly_before, yearly_cost(effort.instance, owned, result)),
            repacked=sum(
                k not in (None, r.container) for k, r in zip(current, found.plan, strict=True)
            ),
            spare_today=self.spare_today,
        )

    def explained(self, none: Purchase) -> Purchase:
        """Either the budget is too small, or the cause remains however much is bought."""
        effort, known = self.effort, prices(self.effort.instance)
        add, least = effort.fewest(effort.scenario, known, 0.7)
        if least.plan:
            outlay, claim = value_of(effort.instance, add), "" if least.proven else "was found to "
            order = listing(f"{count:,} {name}" for name, count in add.items())
            reasons: tuple[str, ...] = (
                f"The budget is too small. The least that {claim}give{'s' * least.proven} a plan "
                f"is {figure(outlay or 0)}, for {order}.",
            )
        elif least.proven:
            ample = with_extra(effort.instance, effort.scenario, dict.fromkeys(known, LARGEST))
            reasons = effort.solve(ample, explain=True).reasons
        else:
            reasons = ("Time ran out before finding why.",)
        return replace(none, result=replace(none.result, reasons=reasons))

    @staticmethod
    def _spare(effort: Effort, scenario: Scenario, result: Result) -> dict[str, int]:
        """Whatever the plant counts against its fleet, a container that holds stock is in use."""
        instance, plan = effort.instance, result.plan or ()
        counts = {scenario.fleet_count or instance.fleet_count, "all"}
        needs = [check(instance, plan, scenario.replace(fleet_count=one)).need for one in counts]
        spare = (owned_fleet(instance, scenario) - np.max(needs, axis=0)).min(axis=1)
        return {name: int(spare[k]) for name, k in instance.type_index.items() if spare[k] > 0}

    def _notes(self) -> tuple[str, ...]:
        notes = []
        if unpriced := [k for k in self.effort.instance.type_index if k not in self.charges]:
            notes.append(f"With no price, these cannot be bought: {listing(unpriced)}.")
        if not self.effort.scenario.enforce_fleet:
            notes.append("The scenario lifts the fleet limits, so no container saves anything.")
        if not self.base.proven:
            notes.append(
                "The best plan without a purchase is not proven, so the saving may be smaller."
            )
        return tuple(notes)
