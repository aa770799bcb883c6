"""A checked plan as tables, for pages, charts and exports."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from lfp.checker import Report, check
from lfp.decimals import Array, add_by
from lfp.instance import Instance
from lfp.plan import Plan
from lfp.problem import Problem, build
from lfp.reduction import Reduction, reduced
from lfp.result import Result
from lfp.rules import SPACE, fleet, load, max_stock
from lfp.rules.space import footprints
from lfp.scenario import Scenario
from lfp.tables import limit_use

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
        return reduced(self.problem)

    @cached_property
    def capacity(self) -> Array:
        return self.report.replay.capacity[:, 0].floats()

    @cached_property
    def parts(self) -> pd.DataFrame:
        """One row for each part, in the instance's order."""
        problem, plan, items = self.problem, self.plan, self.instance.items
        types = np.array([*self.instance.type_index, ""], dtype=object)
        replay = self.report.replay
        return pd.DataFrame(
            {
                "Part": [item.id for item in items],
                "Name": [item.name or "" for item in items],
                "Station": [item.station or NO_STATION for item in items],
                "Container": types[plan.choice],
                "Today": types[problem.current],
                "Changed": replay.changed,
                "Trips": plan.deliveries.sum(axis=1),
                "Cost": self.report.part_costs,
                "Kanban": replay.tied_up.max(axis=1).astype(int),
                "Estimated": self.instance.arrays.estimated[replay.pair],
            }
        )

    def by_period(self, values: Array, prefix: str) -> pd.DataFrame:
        return pd.DataFrame(values, columns=[f"{prefix} {p}" for p in self.instance.periods])

    @cached_property
    def table(self) -> pd.DataFrame:
        return self.parts.join(self.by_period(self.plan.deliveries, "Deliver"))

    @cached_property
    def fleet(self) -> pd.DataFrame:
        """By type and period, under the plant's count: one of the loop alone has none waiting.

        `Peak` is the most over the long run, where the plan is for that.
        """
        types, periods = self.instance.type_index, self.instance.periods
        rented = [self.report.rented.get(name, 0) for name in types]
        replay, need = self.report.replay, fleet.need(self.report.replay)
        waiting = add_by(self.plan.choice, replay.waiting, len(types)) * self.problem.counts_all
        return pd.DataFrame(
            {
                "Container": [name for name in types for _ in periods],
                "Period": list(periods) * len(types),
                "Tied up": need.ravel().astype(int),
                "Loop": (need - waiting).ravel().astype(int),
                "Waiting": waiting.ravel().astype(int),
                "Peak": self.report.need.ravel().astype(int),
                "Fleet": self.problem.owned.ravel().astype(int),
                "Rented": np.repeat(rented, len(periods)),
            }
        )

    @cached_property
    def limits(self) -> pd.DataFrame:
        """Use against every limit that there is. One on the whole horizon has no period."""
        return limit_use.every_limit(self.report)

    @cached_property
    def space(self) -> pd.DataFrame:
        """By station and period, where containers have a footprint. A limit may be missing."""
        frame = limit_use.of(SPACE.usage(self.report.replay), self.instance.periods)
        return frame.rename(columns={"Name": "Station"})

    @cached_property
    def load(self) -> pd.DataFrame:
        """By period. The limit may be missing."""
        frame = limit_use.of(load.moved(self.report.replay), self.instance.periods)
        return frame.drop(columns="Name")

    def at_stations(self) -> pd.DataFrame:
        """What stands at each station: each part's containers at their most, and by period."""
        at_line = self.report.replay.at_line.astype(int)
        frame = self.parts[["Station", "Part", "Name", "Container", "Kanban"]].copy()
        frame["Most at the line"] = most = at_line.max(axis=1)
        frame["Most space"] = (most * footprints(self.problem).floats()[self.plan.choice]).round(9)
        frame = frame.join(self.by_period(at_line, "At the line"))
        return frame.sort_values(["Station", "Part"]).reset_index(drop=True)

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
        problem, most = self.problem, self.instance.items[part].max_stock
        return pd.DataFrame(
            {
                "Period": self.instance.periods,
                "Delivered": self.plan.deliveries[part] * self.capacity[part],
                "Demand": problem.demand[part].floats(),
                "Stock": self.report.stock[part],
                "Safety stock": problem.safety.floats()[part],
                "Maximum stock": most if max_stock.capped(problem)[part] else None,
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
