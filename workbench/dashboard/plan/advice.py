"""The recommendation: the sentence that a manager would repeat, its figures and its chart."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

import lfp
from lfp import Instance
from lfp.analysis.effort import Watch
from lfp.analysis.fleet.buy import missing_for_purchases
from lfp.analysis.recommend import Recommendation, as_today, weigh, with_purchase
from lfp.analysis.risk.backtest import FEWEST_PERIODS
from workbench.charts.outlooks import outlooks
from workbench.dashboard.decisions import shopping
from workbench.dashboard.decisions.case import Case, figure
from workbench.dashboard.elements import chart, plain
from workbench.dashboard.solve_cache import Solution
from workbench.findings.backtest import backtest
from workbench.findings.brief import Brief, Figure
from workbench.findings.finding import Finding
from workbench.findings.recommendation import recommendation

_PATIENCE = 2.0  # seconds, so that a quick purchase does not change a sentence that is being read


@dataclass(frozen=True)
class Advice:
    """`solution` is the plan that is recommended: with the purchase, if there is one."""

    found: Recommendation
    brief: Brief
    solution: Solution


@dataclass
class _Last:
    asked: object = None
    advice: Advice | None = None


def advise(case: Case, strict: Solution | None, shop: bool) -> Advice | None:
    """The repacks as soon as there is a plan, and then, with `shop`, the purchase.

    `strict` is the long run's own answer, where the case is the one that was fallen back on.
    """
    answer, unlasting = case.answer, strict.result if strict else None
    about = unlasting and (unlasting.status, *unlasting.shortfall.items())

    def worded(found: Recommendation) -> Advice:
        task = replace(answer.task, scenario=found.scenario.replace(name=answer.task.scenario.name))
        solution = Solution(task, found.result) if found.buy else answer
        return Advice(found, recommendation(case.plant, case.scenario, found), solution)

    def compare(plant: Instance, watch: Watch, **_: Any) -> Advice:
        watch.step("Comparing with today's containers", 0)
        return worded(weigh(plant, case.scenario, case.result, answer.today, unlasting))

    stage = case.result.status, case.result.bound if answer.final else None
    repacks = case.work(
        "repacks",
        compare,
        about=(about, stage),
        early=True,
        patience=_PATIENCE,
    )
    terms = case.terms
    if not (repacks and shop) or terms.budget == 0 or missing_for_purchases(case.plant):
        return repacks

    def buy(plant: Instance, watch: Watch, time_limit: float, **_: Any) -> Advice:
        given: dict[str, Any] = {"time_limit": time_limit / 2, "watch": watch, "shop": shopping.buy}
        return worded(with_purchase(plant, repacks.found, terms, unlasting, **given))

    # While a better plan without the purchase is weighed, the advice so far stays.
    last, asked = case.visit.state(_Last), (case.plant.digest, case.scenario, terms)
    found: Advice | None = case.work("advice", buy, about=(about, terms), patience=_PATIENCE)
    if found:
        last.asked, last.advice = asked, found
    is_kept = last.asked == asked and last.advice and last.advice.found.buy
    return found or (last.advice if is_kept else repacks)


def look_back(case: Case) -> None:
    """The backtest, where the horizon allows one. It buys nothing, since the purchase was chosen
    with the later periods in sight."""
    if len(case.plant.periods) < FEWEST_PERIODS:
        return

    def test(plant: Instance, watch: Watch, time_limit: float, **_: Any) -> Finding:
        scenario, tried = (
            case.scenario,
            partial(lfp.backtest, time_limit=time_limit / 3, watch=watch),
        )
        found = tried(plant, scenario)
        if not found.result.plan and (eased := as_today(plant, scenario)):
            found = tried(plant, scenario := eased)
        return replace(backtest(plant, scenario, found), title="Backtest, with nothing bought")

    if finding := case.work("backtest", test, patience=0.2, alone=True):
        words = f"**{case.note(finding).title}.** {plain(finding.sentence)}"
        st.markdown(f":material/history: {words}", help=plain(" ".join(finding.details)))


def say(brief: Brief) -> None:
    st.header(plain(brief.sentence), anchor=False)
    if brief.remarks:
        st.markdown(plain(" ".join(brief.remarks)))


def figures(shown: Sequence[Figure]) -> None:
    for column, one in zip(st.columns(len(shown), gap="xsmall"), shown, strict=True):
        with column:
            figure(one)


def bars(brief: Brief) -> None:
    if len(brief.bars) > 1:
        chart(outlooks(brief.bars, brief.axis), "outlooks", alt="The cost, today and with the plan")
