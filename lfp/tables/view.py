"""A checked plan as tables, for pages, charts and exports."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from lfp.checker import Report, check
from lfp.decimals import Array
from lfp.instance import Instance
from lfp.plan import Plan
from lfp.problem import Problem, build
from lfp.reduction import Reduction, reduce
from lfp.result import Result
from lfp.scenario import Scenario

NO_STATION = "(no station)"


@dataclass(frozen=True, eq=False)
class View:
    problem: Problem
    plan: Plan

    @classmethod
    def of(cls, instance: Instance, scenario: Scenario, result: Result) -> "View":
        return cls(build(instance, scenario), Plan.from_rows(instance, result.plan or ()))

    @property
    def instance(self) -> Instance:
        return self.problem.instance

    @cached_property
    def report(self) -> Report:
        return check(self.problem, self.plan)

    @cached_property
    def reduction(self) -> Reduction:
        return reduce(self.problem)

    @cached_property
    def today(self) -> "View | None":
        """Today's containers with their best deliveries. A part that has none keeps the plan's."""
        current = self.problem.current
        choice = np.where(current >= 0, current, self.plan.choice)
        if (
            current.max() < 0
            or not self.instance.arrays.packed[np.arange(len(choice)), choice].all()
        ):
            return None
        return View(self.problem, self.reduction.plan(choice))

    @cached_property
    def capacity(self) -> Array:
        return self.problem.capacity[np.arange(len(self.plan.choice)), self.plan.choice].floats()

    @cached_property
    def parts(self) -> pd.DataFrame:
        """One row for each part, in the instance's order."""
        problem, plan, items = self.problem, self.plan, self.instance.items
        types = np.array([*self.instance.type_index, ""], dtype=object)
        changed = problem.is_change[np.arange(len(items)), plan.choice]
        trips = (problem.trip_cost[plan.choice] * plan.deliveries).sum(axis=1)
        holding = problem.holding * self.report.stock.sum(axis=1)
        return pd.DataFrame(
            {
                "Part": [item.id for item in items],
                "Name": [item.name or "" for item in items],
                "Station": [item.station or NO_STATION for item in items],
                "Container": types[plan.choice],
                "Today": types[problem.current],
                "Changed": changed,
                "Trips": plan.deliveries.sum(axis=1),
                "Cost": trips + holding + problem.changeover * changed,
            }
        )

    def by_period(self, values: Array, prefix: str) -> pd.DataFrame:
        return pd.DataFrame(values, columns=[f"{prefix} {p}" for p in self.instance.periods])

    @cached_property
    def table(self) -> pd.DataFrame:
        return self.parts.join(self.by_period(self.plan.deliveries, "Deliver"))

    @cached_property
    def fleet(self) -> pd.DataFrame:
        types, periods = self.instance.type_index, self.instance.periods
        rented = [self.report.rented.get(name, 0) for name in types]
        return pd.DataFrame(
            {
                "Container": [name for name in types for _ in periods],
                "Period": list(periods) * len(types),
                "Tied up": self.report.need.ravel().astype(int),
                "Fleet": self.problem.owned.ravel().astype(int),
                "Rented": np.repeat(rented, len(periods)),
            }
        )

    def dispatch(self) -> pd.DataFrame:
        """Every delivery, by period and then station."""
        order = self.parts.sort_values(["Station", "Part"]).index.to_numpy()
        period, place = np.nonzero(self.plan.deliveries[order].T)
        part = order[place]
        frame = self.parts.loc[part, ["Station", "Part", "Name", "Container"]].reset_index(
            drop=True
        )
        frame.insert(0, "Period", np.array(self.instance.periods, dtype=object)[period])
        frame["Containers"] = self.plan.deliveries[part, period]
        frame["Pieces"] = (frame["Containers"] * self.capacity[part]).round(9)
        return frame

    def stock(self, part: int) -> pd.DataFrame:
        """One part's flow of pieces, by period."""
        problem = self.problem
        return pd.DataFrame(
            {
                "Period": self.instance.periods,
                "Delivered": self.plan.deliveries[part] * self.capacity[part],
                "Demand": problem.demand[part].floats(),
                "Stock": self.report.stock[part],
                "Safety stock": problem.safety.floats()[part],
                "Maximum stock": problem.max_stock.floats()[part] if problem.capped[part] else None,
            }
        )

    def bars(self, parts: Array) -> pd.DataFrame:
        """Each delivery of these parts, and when its last piece is used, first in, first out.

        Time counts periods from 0, with demand spread evenly over each. A delivery that outlasts
        the horizon ends there, with pieces `Left`.
        """
        periods, rows = self.instance.periods, []
        opening = self.problem.opening.floats()
        for i in parts:
            used = np.append(0, self.problem.demand[i].cumsum().floats())
            arrived = opening[i] + self.plan.deliveries[i].cumsum() * self.capacity[i]
            for t in np.flatnonzero(self.plan.deliveries[i]):
                last = np.searchsorted(used, arrived[t] * (1 - 1e-12))
                end = (
                    len(periods)
                    if last == len(used)
                    else np.interp(arrived[t], used[last - 1 : last + 1], [last - 1, last])
                )
                count = self.plan.deliveries[i, t]
                pieces = count * self.capacity[i]
                left = min(pieces, max(0, arrived[t] - used[-1]))
                rows.append((i, periods[t], t, end, count, pieces, left))
        names = ["Row", "Period", "Start", "End", "Containers", "Pieces", "Left"]
        frame = pd.DataFrame(rows, columns=names).astype({"Row": int})
        return frame.join(self.parts[["Part", "Name", "Station", "Container"]], on="Row")
