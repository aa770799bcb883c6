"""What to buy, and the best saving for each budget."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from lfp import buy
from lfp.analysis.fleet.buy import Purchase, budget_curve, missing_for_purchases
from workbench import wording
from workbench.charts.saving_curve import saving_curve
from workbench.dashboard.decisions.case import Case, headline, small_print
from workbench.dashboard.elements import chart, label
from workbench.dashboard.fleet import prices
from workbench.dashboard.fleet.assumptions import per_cent
from workbench.dashboard.widget_state import bound, remembered
from workbench.findings import phrases, purchases


def draw(case: Case) -> None:
    if missing_for_purchases(case.plant):
        headline("To price a purchase, give what a container costs, and the length of a year.")
        prices.form(case)
        return
    top, budget = st.container(), _terms(case)
    terms: dict[str, Any] = {"life": case.assumed.life, "loss": case.assumed.loss}
    best = case.work("purchase", partial(buy, base=case.result), **terms)
    found = best
    if best and budget is not None:
        found = case.work("purchase within", partial(buy, base=case.result), budget=budget, **terms)
    if best and found:
        finding = purchases.purchase(case.plant, case.scenario, found)
        if found.buy or not case.comes_from("purchase"):  # "nothing more" must not displace it
            case.note(finding)
        with top:
            headline(finding.sentence)
        case.rows(finding, most=6)
        small_print(finding)
        if found.buy:
            case.offer_what_if(found.scenario, finding)
        if best.outlay:
            analysis = partial(budget_curve, base=case.result, best=best)
            curve = case.work("budget curve", analysis, about=best.outlay, patience=0.3, **terms)
            if curve:
                case.note(purchases.budgets(case.plant, case.scenario, curve))
                _curve(case, (*curve, found), found)
    with st.expander("Prices"):
        prices.form(case)


def _terms(case: Case) -> float | None:
    """Returns the budget."""
    with st.container(horizontal=True):
        life = bound("life", case.assumed.life, partial(setattr, case.assumed, "life"))
        hint = "A container's price is spread over this time."
        st.number_input(
            "Life (years)",
            0.1,
            100.0,
            case.assumed.life,
            step=1.0,
            format="%g",
            help=hint,
            width=210,
            **life,
        )
        per_cent(case, "loss", "Lost each year", "These are bought again, at the same price.")
        return st.number_input(
            label(wording.Money.of(case.plant).heading("Budget")),
            0.0,
            1e9,
            None,
            1000.0,
            "%.0f",
            placeholder="No limit",
            width=210,
            **remembered("budget"),
        )


def _curve(case: Case, curve: Sequence[Purchase], chosen: Purchase) -> None:
    """Where nothing works without a purchase, savings are against the least that does."""
    cash = wording.Money.of(case.plant)
    planned = [one for one in curve if one.cost is not None]
    before = chosen.cost_before or max((one.cost or 0 for one in planned), default=0)
    points = {}
    for one in planned:
        saved, order = before - (one.cost or 0), phrases.containers(one.buy or {}) or "nothing"
        said = f"{cash(one.outlay)} buys {order}, and saves {cash.yearly(saved)}"
        points[one.outlay or 0] = (one.outlay or 0, saved * (cash.horizons or 0), said)
    if len(points) > 1:
        against = "" if chosen.cost_before else ", against the least purchase that gives a plan"
        st.markdown(f"**The best saving for each budget**{against}")
        titles = cash.heading("Outlay"), cash.heading("Saving a year")
        chart(saving_curve(list(points.values()), *titles, chosen.outlay), "budget curve")
