"""What to buy. Buying is renting at the horizon's share of the price, so it is one solve."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from lfp.analysis.effort import Effort, Rows, Watch
from lfp.analysis.objectives import amount, owning, prices, total, value_of
from lfp.analysis.records import Record
from lfp.errors import Fault, InputError, listing
from lfp.instance import Instance
from lfp.problem import owned_fleet, with_extra
from lfp.result import Result
from lfp.scenario import Scenario
from lfp.solve import ScenarioLike, check
from lfp.validation import Amount, Frozen, Positive, Share

_SLACK = 1 + 1e-12  # so that rounding never puts a purchase of exactly the budget past it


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
        """The years until the saving, less the replacing of lost containers, covers the outlay."""
        if not self.outlay or (gain := (self.saving or 0) - self.loss * self.outlay) <= 0:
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
    buyer = _Buyer(Effort(instance, scenario, time_limit, watch), terms, base, share=0.4)
    buyer.effort.watch.step("Finding the best purchase", 0.4)
    return buyer.within(terms.budget, 1.0, buyer.base.plan)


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
    buyer = _Buyer(Effort(instance, scenario, time_limit, watch), terms, base, share=0.2)
    best = best or buyer.within(None, 0.25, buyer.base.plan)
    if not best.outlay:
        return (best,)
    # The first containers save the most, so the budgets crowd towards nothing.
    budgets = sorted({float(f"{best.outlay * (n / steps) ** 1.5:.2g}") for n in range(steps)})
    curve, start = [], buyer.base.plan
    for n, budget in enumerate(budgets):
        if not buyer.effort.left:
            break
        buyer.effort.watch.step(f"Trying a budget of {budget:,.0f}", (n + 1) / (len(budgets) + 1))
        curve.append(buyer.within(budget, 1 / (len(budgets) - n), start, explain=False))
        start = curve[-1].result.plan or start
    return (*curve, replace(best, budget=best.outlay))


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
        self.effort, self.terms, self.base = effort, terms, effort.base(base, share)
        self.horizons = instance.periods_per_year / len(instance.periods)  # in a year
        self.wear = 1 / terms.life + terms.loss  # the share of the price that a year uses up
        self.charges = {name: self._charge(price) for name, price in prices(instance).items()}

    def _charge(self, price: float) -> float:
        return amount(price * self.wear / self.horizons)

    def within(
        self, budget: float | None, share: float, start: Rows | None, explain: bool = True
    ) -> Purchase:
        effort, given = self.effort, self.effort.scenario
        if not given.rent:
            found = effort.solve(self._shop(given, budget), share, start=start, explain=explain)
            return self._purchase(found, found.rented, budget)

        # Of a type that is also for rent, take whichever is cheaper, as if neither had a budget.
        cheaper = {k: c for k, c in self.charges.items() if c < given.rent.get(k, c + 1)}
        either = given.replace(rent=given.rent | cheaper, rent_budget=None)
        found = effort.solve(either, share / 2, start=start, explain=explain)
        bought = {name: n for name, n in found.rented.items() if name in cheaper}
        if not found.plan:
            return self._purchase(found, bought, budget)
        free = self._purchase(found, bought, budget)
        if free.buy is not None and (budget is None or (free.outlay or 0) <= budget):
            return free
        rented = {name: n for name, n in found.rented.items() if name not in cheaper}
        tries = [self._beside(held, budget, share / 4) for held in (rented, self.base.rented)]
        return min(tries, key=self._all_in)

    def _shop(self, scenario: Scenario, budget: float | None) -> Scenario:
        """Every charge is the same multiple of its price, so a budget is a limit on rent."""
        most = None if budget is None else self._charge(budget * _SLACK)
        return scenario.replace(rent=self.charges, rent_budget=most)

    def _beside(self, rented: Mapping[str, int], budget: float | None, share: float) -> Purchase:
        """One solve has one budget. So buy while these rentals stand, then choose them afresh."""
        effort = self.effort
        held = owning(effort.instance, effort.scenario, rented)
        first = effort.solve(self._shop(held, budget), share, start=self.base.plan)
        owned = with_extra(effort.instance, effort.scenario, first.rented)
        found = effort.solve(owned, share, start=first.plan)
        unproven = replace(found, status="feasible" if found.plan else "no_solution", bound=None)
        purchase = self._purchase(unproven, first.rented, budget)
        note = "With both rent and a budget, the purchase and the rentals were chosen in turn."
        return replace(purchase, notes=(*purchase.notes, note))

    def _all_in(self, purchase: Purchase) -> float:
        if purchase.cost is None or purchase.charge is None:
            return float("inf")
        return purchase.cost + purchase.charge / self.horizons

    def _purchase(self, found: Result, bought: dict[str, int], budget: float | None) -> Purchase:
        """`found` is the solve that paid for these containers as rent."""
        instance, given, base = self.effort.instance, self.effort.scenario, self.base
        terms = self.terms.life, self.terms.loss, budget
        if not found.plan:
            return Purchase(None, *terms, found.proven, given, found, base, notes=self._notes())
        outlay = value_of(instance, bought) or 0.0
        owned = with_extra(instance, given, bought) if bought else given
        # No plan with this fleet can beat the bound on fleet and plan together, less the charge.
        paid = sum(self.charges[name] * count for name, count in bought.items())
        bound = None if found.bound is None else max(0.0, found.bound - paid)
        result = self.effort.priced(owned, found.plan, bound)
        if result.cost is None:  # its rentals are past their own budget
            return Purchase(None, *terms, False, given, result, base)
        saving = None if base.cost is None else total([base.cost, -result.cost]) * self.horizons
        spare = (owned_fleet(instance, owned) - check(instance, found.plan, owned).need).min(axis=1)
        return Purchase(
            bought,
            *terms,
            proven=found.proven and base.proven,
            scenario=owned,
            result=result,
            base=base,
            outlay=outlay,
            saving=None if saving is None else total([saving]),
            charge=total([outlay * self.wear]),
            idle={name: int(spare[k]) for name, k in instance.type_index.items() if spare[k] > 0},
            notes=self._notes(),
        )

    def _notes(self) -> tuple[str, ...]:
        notes = []
        if unpriced := [k for k in self.effort.instance.type_index if k not in self.charges]:
            notes.append(f"With no price, these cannot be bought: {listing(unpriced)}.")
        if not self.effort.scenario.enforce_fleet:
            notes.append("The scenario lifts the fleet limits, so no container saves anything.")
        if not self.base.proven:
            notes.append("Today's best plan is not proven, so the saving may be smaller.")
        return tuple(notes)
