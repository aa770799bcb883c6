"""A what-if's answer, beside its baseline and today's containers."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from lfp import Scenario
from lfp.analysis.recommend import outlook
from lfp.tables.comparison import changed_parts
from workbench import wording
from workbench.analyses import today_of
from workbench.dashboard import decisions
from workbench.dashboard.background import Computations, Progress, in_background
from workbench.dashboard.elements import money_columns, plain, table
from workbench.dashboard.plan import headline, limit_views
from workbench.dashboard.solve_cache import Solution
from workbench.dashboard.visit import SOLVES, Visit
from workbench.dashboard.widget_state import wait
from workbench.findings import brief, difference, phrases
from workbench.findings.brief import Brief
from workbench.wording import Money

_REST = 0.6  # seconds
_YIELDING = 5.0  # the most seconds that replays wait for others' solves
_PENDING = "…"


@dataclass(frozen=True)
class _Column:
    """One choice of containers, in each figure. None is not known, or not comparable."""

    total: float | None = None  # for the horizon
    yearly: float | None = None
    short: float | None = None


def _is_quiet(seconds: float) -> bool:
    if is_busy := SOLVES.is_awaited():
        time.sleep(seconds)
    return not is_busy


class Comparison:
    """`name` is the baseline's, as it stands in a sentence."""

    def __init__(self, visit: Visit, shown: Solution, base: Solution, name: str) -> None:
        self.visit, self.shown, self.base, self.name = visit, shown, base, name
        self.plant, self.cash = shown.task.instance, Money.of(shown.task.instance)
        self._sides = shown.task, shown.result, base.task, base.result
        other = base.task.instance
        self.is_priced_alike = bool(base.result.plan) and other.currency == self.plant.currency
        # A horizon's own cost is not a mean over the long run, nor that of another length.
        self.is_alike = self.is_priced_alike and (
            (len(other.periods), not base.task.scenario.long_run)
            == (len(self.plant.periods), not shown.task.scenario.long_run)
        )

    def sentence(self) -> str:
        if self.shown is self.base:
            return "Move a control. The answer follows by itself."
        words = difference.sentence(*self._sides, self.name)
        return words if self.shown.settled else f"So far, {phrases.lower(words)}"

    def lead(self) -> list[Brief]:
        """The report's first page."""
        if self.shown is self.base or not self.shown.result.plan:
            return []
        return [difference.difference(*self._sides, self.name)]

    @contextmanager
    def figures(self) -> Iterator[None]:
        """Replaying other weeks costs as much as the solve. So that waits for the rest of the
        page, which is drawn in this block, for the hand to leave the control, and for those who
        have no answer yet."""
        row = st.container(horizontal=True, gap="xsmall", key="figures")
        slots = [row.empty() for _ in range(3 if self.cash.horizons else 2)]
        inputs = self.shown, self.base
        known = self.visit.state(Computations).find("beside", inputs)
        self._cards(slots, known.value if known else None)
        waiting = st.empty()
        yield
        if (known and known.value) or not self.shown.settled:
            return
        if not known:
            wait(time.sleep, 0 if self.shown is self.base else _REST)
            wait(_is_quiet, _YIELDING)
        with waiting.container():
            found = in_background(
                self.visit, "beside", inputs, self._replay, doing="Replaying other weeks"
            )
        if found:
            self._cards(slots, found)

    def _replay(self, _: Progress) -> tuple[_Column, _Column, _Column | None]:
        return *self._own(replayed=True), self._today()

    def _own(self, replayed: bool) -> tuple[_Column, _Column]:
        def column(one: Solution, is_alike: bool) -> _Column:
            horizons, cost = Money.of(one.task.instance).horizons, one.long_run_cost
            holds = one.holds if replayed or one.task.scenario.long_run else None
            return _Column(
                one.result.cost if is_alike else None,
                cost * horizons if horizons and cost is not None else None,
                None if holds is None else round(1 - holds, 9),
            )

        base = column(self.base, self.is_alike) if self.is_priced_alike else _Column()
        return column(self.shown, True), base

    def _today(self) -> _Column | None:
        """Today's containers under the what-if, whether or not they keep its limits."""
        scenario = self.shown.task.scenario
        today = today_of(self.plant, Scenario()) if scenario.long_run else self.shown.today
        if not today or not today.result.plan:
            return None
        found, horizons = outlook(self.plant, scenario, today.result), self.cash.horizons
        total = found.cost / (horizons or 1) if scenario.long_run else today.cost
        return _Column(total, found.cost if horizons else None, found.short)

    def _cards(
        self, slots: list[DeltaGenerator], found: tuple[_Column, _Column, _Column | None] | None
    ) -> None:
        own, base, today = found or (*self._own(replayed=False), _Column())
        cards: list[tuple[str, str, Callable[[float], str]]] = [
            (plain(f"Total cost {wording.horizon(self.plant.periods)}"), "total", self.cash),
            ("Cost a year", "yearly", lambda amount: brief.amount(self.plant, amount)),
            ("Short on", "short", lambda share: brief.short(self.plant, share)),
        ]
        cards = [card for card in cards if card[1] != "yearly" or self.cash.horizons]
        for slot, (title, figure, word) in zip(slots, cards, strict=True):
            mine, before, kept = (getattr(one, figure, None) for one in (own, base, today))
            lines = []
            if self.shown is not self.base and self.is_priced_alike:
                absent = "not comparable" if found or figure != "short" else _PENDING
                lines.append(f"Baseline {absent if before is None else word(before)}")
            if today and self.plant.arrays.current.max() >= 0:
                absent = "do not fit" if found else _PENDING
                lines.append(f"Today's containers {absent if kept is None else word(kept)}")
            with slot.container(border=True, gap=None):
                st.metric(title, _PENDING if mine is None else plain(word(mine)))
                st.caption(plain("\n".join(lines)))

    def doubt(self) -> str:
        """What stands in the way of taking the difference at its word."""
        shown, base = self.shown, self.base
        if not base.result.plan:
            return "The baseline has no plan, so there is nothing to compare with."
        if not self.is_priced_alike:
            return "The baseline is in another currency, so the costs are not compared."
        if shown is base:
            return ""
        run, before = shown.task.scenario.long_run, base.task.scenario.long_run
        if run and before and before.as_today and not run.as_today:
            return "This plan lasts. The baseline is only no worse than today. " + self._margin()
        return self._margin()

    def _margin(self) -> str:
        now, before = self.shown.result, self.base.result
        if now.proven and before.proven:
            return ""
        figures = now.cost, now.bound, before.cost, before.bound
        if not (self.is_alike and self.shown.task.scenario.long_run) or None in figures:
            return "One of the two plans is not proven optimal, so a small change may be noise."
        cost, bound, base_cost, base_bound = (
            (one or 0) * (self.cash.horizons or 1) for one in figures
        )
        least, most = bound - base_cost, cost - base_bound
        if least <= 0 <= most:
            low, high = (brief.amount(self.plant, one, "+") for one in (least, most))
            return f"Too close to call: proofs would put the change between {low} and {high}."
        low, high = (brief.amount(self.plant, one) for one in sorted(map(abs, (least, most))))
        return f"Proofs would put it between {low} and {high}."

    def small_print(self) -> None:
        headline.small_print(self.shown.view, self.base.view if self.is_alike else None)

    def changes(self) -> None:
        shown, base = self.shown, self.base
        is_compared = base.result.plan and base is not shown
        limit_views.fleet_chart(shown.view, base.view if is_compared else None)
        if not is_compared:
            return
        moved = changed_parts(shown.view, base.view)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{wording.count(len(moved), 'part')} in another container**")
            decisions.adopt_button(self.visit, shown)
        if len(moved):
            named = ["Name"] if moved["Name"].any() else []
            priced = ["Cost change"] if self.is_alike else []
            table(
                moved,
                column_order=["Part", "From", "To", *priced, *named, "Station"],
                column_config=money_columns(self.plant, "Cost change"),
            )
