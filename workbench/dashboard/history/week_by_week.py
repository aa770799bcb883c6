"""The tab that follows the visit's plant through its versions."""

from dataclasses import dataclass, field

import pandas as pd
import streamlit as st

from workbench import wording
from workbench.charts.run_costs import HORIZON, IN_USE, LONG_RUN, weekly
from workbench.dashboard.background import Progress, in_background
from workbench.dashboard.elements import chart, plain
from workbench.dashboard.history import naming, weeks
from workbench.dashboard.history.weeks import Planned, Week
from workbench.dashboard.visit import Visit

_MOST = 26


@dataclass
class WorkedOut:
    """Neither a version nor a run that is over ever changes."""

    weeks: dict[tuple[str, str | None], Week] = field(default_factory=dict)
    plans: dict[str, Planned] = field(default_factory=dict)


def show(visit: Visit) -> None:
    history, known = visit.history, visit.state(WorkedOut)
    stored = weeks.versions(history, visit.plant)
    if len(stored) < 2:
        st.info(
            f"The history has no other week of {plain(visit.plant.name)}. Upload next week's "
            "export on Data, and its cost and shortages are followed here."
        )
        return
    digests = weeks.in_order(history, stored)[-_MOST:]
    runs = weeks.planned(history, digests)

    def work(progress: Progress) -> list[Week] | None:
        pairs = list(zip(digests, [None, *digests], strict=False))
        for n, pair in enumerate(pairs):
            progress.report(n / len(pairs), f"Week {n + 1} of {len(pairs)}")
            if progress.stop.is_set():
                return None
            known.weeks[pair] = known.weeks.get(pair) or weeks.week(history, *pair)
        for run in runs.values():
            known.plans[run.id] = known.plans.get(run.id) or weeks.with_shortages(history, run)
        return [known.weeks[pair] for pair in pairs]

    inputs = *digests, *(run.id for run in runs.values())
    if not (found := in_background(visit, "weeks", inputs, work)):
        return
    plans = {key: known.plans[run.id] for key, run in runs.items()}
    cash, is_long_run = wording.Money.of(visit.plant), (digests[-1], True) in runs
    costs = [run.cost if (run := runs.get((d, is_long_run))) else None for d in digests]
    st.header(plain(weeks.headline(found, costs, cash)), anchor=False)

    names = weeks.names(found)
    if not (points := _points(found, plans)).empty:
        chart(weekly(points, names, cash.heading("Cost per period")), "weeks")
    created = {
        plant.digest: f"{plant.created + naming.ahead_of_utc():%d\xa0%b}" for plant in stored
    }
    rows = [
        {"Week": name, "Stored": created[week.digest]} | _row(week, plans, cash)
        for name, week in zip(names, found, strict=True)
    ]
    frame = pd.DataFrame(rows[::-1])
    st.table(frame.loc[:, (frame != "").any()].map(plain), border="horizontal", hide_index=True)
    st.caption(
        "Every stored version of the plant is here, whatever its name. Costs are per period. "
        "The current containers fit if they keep every limit in that week. How often containers "
        "hold is the share of periods in which they keep them once demand varies."
        + f" These are the latest {_MOST} of {len(stored):,}."
        * (len(stored) > _MOST)
    )


def _points(found: list[Week], plans: dict[tuple[str, bool], Planned]) -> pd.DataFrame:
    points: list[tuple[int, str, float, float | None]] = []
    has_current = any(week.in_use for week in found)
    for n, week in enumerate(found):
        length = len(week.periods)
        if week.in_use:
            points.append(
                (n, IN_USE, week.in_use.cost / length, week.in_use.short_periods / length)
            )
        for kind in (HORIZON, LONG_RUN):
            if (plan := plans.get((week.digest, kind == LONG_RUN))) and plan.run.cost is not None:
                # Shortages under noise would not compare with those of the week as it was.
                short = None if has_current or plan.holds is None else 1 - plan.holds
                points.append((n, kind, plan.run.cost / length, short))
    return pd.DataFrame(points, columns=["week", "kind", "cost", "short"])


def _row(week: Week, plans: dict[tuple[str, bool], Planned], cash: wording.Money) -> dict[str, str]:
    length, row = len(week.periods), {IN_USE: "", "Their shortages": ""}
    if used := week.in_use:
        short = f"Short in {used.short_periods:,} of {length:,}. " * bool(used.short_periods)
        why = short + wording.without_keys(" ".join(used.broken[:1]))
        row = {IN_USE: cash(used.cost / length), "Their shortages": why or "They fit"}
    for kind in (HORIZON, LONG_RUN):
        row[kind] = ""
        if not (plan := plans.get((week.digest, kind == LONG_RUN))):
            continue
        if plan.run.cost is None:
            row[kind] = f"None: short of {plan.shortfall}" if plan.shortfall else "None exists"
        else:
            holds = "" if plan.holds is None else f", holds in {wording.percent(plan.holds)}"
            if plan.today_holds is not None:
                holds += f" (the current ones in {wording.percent(plan.today_holds)})"
            long_run = plan.run.scenario.long_run
            as_today = ", planned as no worse than today" if long_run and long_run.as_today else ""
            row[kind] = cash(plan.run.cost / length) + holds + as_today
    return row | {"What changed": week.change}
