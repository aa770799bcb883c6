"""What to buy, and the best saving for each budget."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from lfp.analysis.fleet.buy import Purchase, budget_curve, missing_for_purchases
from lfp.analysis.recommend import running_cost
from workbench import wording
from workbench.charts.saving_curve import saving_curve
from workbench.dashboard.decisions import shopping
from workbench.dashboard.decisions.case import Case, headline, small_print
from workbench.dashboard.elements import chart
from workbench.dashboard.fleet import prices
from workbench.dashboard.fleet import terms as terms_form
from workbench.findings import brief, phrases, purchases


def draw(case: Case) -> None:
    if missing_for_purchases(case.plant):
        headline("To price a purchase, give what a container costs, and the length of a year.")
        prices.form(case)
        return
    top = st.container()
    with st.container(horizontal=True):
        terms_form.draw(case)
    terms: dict[str, Any] = {"life": case.terms.life, "loss": case.terms.loss}
    budget = case.terms.budget
    best = case.work("purchase", partial(shopping.buy, base=case.result), **terms)
    found = best
    if best and budget is not None:
        found = case.work(
            "purchase within", partial(shopping.buy, base=case.result), budget=budget, **terms
        )
    if best and found:
        finding = purchases.purchase(case.plant, case.scenario, found)
        if found.buy or not case.comes_from("purchase"):  # "nothing more" must not displace it
            case.note(finding)
        with top:
            headline(finding.sentence)
        case.rows(finding, most=6)
        small_print(finding)
        st.caption("Plan sets the purchase and the repacking together against today.")
        if found.buy:
            case.offer_what_if(found.scenario, finding)
        if best.outlay:
            analysis = partial(budget_curve, base=case.result, best=best)
            curve = case.work(
                "budget curve", analysis, about=best.outlay, patience=0.3, partial=True, **terms
            )
            if curve:
                case.note(purchases.budgets(case.plant, case.scenario, curve))
                _curve(case, (*curve, found), found)
    with st.expander("Prices"):
        prices.form(case)


def _curve(case: Case, curve: Sequence[Purchase], chosen: Purchase) -> None:
    """Where nothing works without a purchase, savings are against the least that does."""
    cash = wording.Money.of(case.plant)
    yearly = [
        (one, running_cost(case.plant, one.scenario, one.result))
        for one in curve
        if one.result.plan
    ]
    before = max((cost for _, cost in yearly), default=0)
    if chosen.base.plan:
        before = running_cost(case.plant, case.scenario, chosen.base)
    points = {}
    for one, cost in yearly:
        saved, order = before - cost, phrases.containers(one.buy or {}) or "nothing"
        said = (
            f"{cash(one.outlay)} buys {order}, and saves {brief.amount(case.plant, saved)} a year"
        )
        points[one.outlay or 0] = (one.outlay or 0, saved, said)
    if len(points) > 1:
        against = "" if chosen.cost_before else ", against the least purchase that gives a plan"
        st.markdown(f"**The best saving for each budget**{against}")
        titles = cash.heading("Outlay"), cash.heading("Saving a year")
        chart(saving_curve(list(points.values()), *titles, chosen.outlay), "budget curve")
