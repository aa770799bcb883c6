"""Three runs or more, all at once: a sentence, their costs as bars, and a row for each."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from store.records import Run
from workbench import wording
from workbench.charts.side_by_side import cost_bars
from workbench.dashboard.elements import chart, plain
from workbench.dashboard.history import likeness, run_tables
from workbench.dashboard.history.likeness import Basis
from workbench.dashboard.methods.standings import outcome
from workbench.dashboard.solve_cache import Solution


class CostTable:
    """The runs are measured against the first of the largest set that compare."""

    def __init__(
        self, runs: Sequence[Run], solutions: Sequence[Solution], bases: Sequence[Basis]
    ) -> None:
        self.runs, self.solutions, self.bases = runs, solutions, bases
        self.names = run_tables.names(runs)
        self.costs = {
            n: s.result.cost for n, s in enumerate(solutions) if s.result.cost is not None
        }
        sets = ([m for m in self.costs if not bases[n].obstacle(bases[m])] for n in self.costs)
        self.first, alike = max(
            zip(self.costs, sets, strict=True), key=lambda one: len(one[1]), default=(0, [])
        )
        self.alike: list[int] = alike
        self.cash = wording.Money.of(solutions[self.first].task.instance)
        self.is_by_period = len({bases[n].plant.periods for n in self.alike}) > 1

    def periods(self, n: int) -> int:
        """What its cost is divided by."""
        return self.bases[n].plant.periods if self.is_by_period else 1

    def against_first(self, n: int) -> str:
        basis, first = self.bases[n], self.bases[self.first]
        return basis.against(self.costs[n], first, self.costs[self.first])

    def headline(self) -> str:
        if len(self.alike) < 2:
            return "No two of these runs have costs that compare."
        best = min(self.alike, key=lambda n: self.costs[n] / self.periods(n))
        among = f"{len(self.alike)} runs" + " that compare" * (len(self.alike) < len(self.runs))
        cost = self.cash(self.costs[best] / self.periods(best)) + " per period" * self.is_by_period
        words = f"Of {among}, “{self.names[best]}” costs least: {cost}"
        if best == self.first:
            return f"{words}."
        other = ", on other data" * (self.runs[best].instance != self.runs[self.first].instance)
        return f"{words}, {self.against_first(best)} run {self.first + 1}{other}."

    def row(self, n: int) -> dict[str, str]:
        run, one, basis = self.runs[n], self.solutions[n], self.bases[n]
        before, plant = self.solutions[self.first].task.instance, one.task.instance
        obstacle, change = basis.obstacle(self.bases[self.first]), ""
        if obstacle:
            change = f"Does not compare: {obstacle}"
        elif n in self.costs and n != self.first:
            change = self.against_first(n).removesuffix(" than").removesuffix(" as")
        is_named = run.name or run.scenario.name or self.names[n].endswith("…")
        data = (
            plant.name if obstacle == likeness.ANOTHER_PLANT else likeness.other_data(before, plant)
        )
        share, scenario = likeness.holds(one.result), wording.describe(run.scenario)
        gap = one.result.gap if one.result.status == "feasible" else None
        within = "" if gap is None else f", within {wording.percent(gap)}"
        return {
            "Run": self.names[n],
            "Cost": wording.Money.of(plant)(one.result.cost),
            f"Against run {self.first + 1}": change,
            "Result": outcome(run.state, run.status, run.warnings) + within,
            "Holds": "" if share is None else f"{wording.percent(share)} of periods",
            "Scenario and data": f"{scenario[0].upper()}{scenario[1:]}. {data}"
            if is_named
            else data,
        }


def show(table: CostTable) -> None:
    if len(table.alike) > 1:
        bars = pd.DataFrame(
            [table.solutions[n].result.breakdown or {} for n in table.alike],
            [table.names[n] for n in table.alike],
        ).div(list(map(table.periods, table.alike)), axis=0)
        title = table.cash.heading("Cost per period" if table.is_by_period else "Cost")
        chart(cost_bars(bars.rename(columns=wording.COSTS), title), "costs compared")
    rows = pd.DataFrame(map(table.row, range(len(table.runs))))
    st.table(rows.loc[:, (rows != "").any()].map(plain), border="horizontal", hide_index=True)
