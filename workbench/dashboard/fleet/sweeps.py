"""A sweep of one or two things, on this machine's cores or a cluster, kept in the history."""

from typing import Any

import streamlit as st

from lfp.analysis.batches import grid
from lfp.analysis.batches.sweep import sweep_tasks
from lfp.problem import build, with_extra
from lfp.replay import Replay
from lfp.rules import SPACE, named
from lfp.scenario import BY_PERIOD, KEYS
from lfp.settings import Settings
from workbench import wording
from workbench.dashboard.batch_panel import batch_panel, cluster_setting
from workbench.dashboard.decisions.case import Case
from workbench.dashboard.fleet.choices import fullest_first
from workbench.dashboard.fleet.sweep_chart import key_words, sweep_chart
from workbench.dashboard.widget_state import remembered
from workbench.deployment import capped
from workbench.findings.fleet import fleet_of

_ALONG_ONE, _ALONG_TWO = 41, 7
_WHOLE = ("fleet.", "max_trips", "max_changes")


def draw(case: Case) -> None:
    today, spans = _today(case), {}
    columns = st.columns(2, gap="large")
    for column, axis, first in zip(columns, ("Across", "Up"), (0, None), strict=True):
        choice = remembered(f"{axis} {case.plant.digest}")
        key = column.selectbox(axis, list(today), first, key_words, placeholder="Nothing", **choice)
        if key:
            title, span = f"{axis}: from and to, of today", remembered(f"{axis} range")
            spans[key] = column.slider(title, 0, 400, (70, 130), 5, "%d %%", **span)
    count = _ALONG_ONE if len(spans) == 1 else _ALONG_TWO
    points = grid.points({key: _values(key, today[key], spans[key], count) for key in spans})

    # A fleet's own count is swept as it stands under the what-if, with its factor worked in.
    base = case.scenario if "fleet_factor" in spans else with_extra(case.plant, case.scenario, {})
    settings = Settings(time_limit=capped(30), gap=case.gap)
    batch_panel(
        case.visit,
        sweep_tasks(case.plant, base, points, settings),
        lambda results: sweep_chart(points, results),
        button=f"Solve {wording.count(len(points), 'case')}",
        kind="sweep",
        name=f"{case.plant.name}: {' and '.join(map(key_words, spans))}",
        spec=points,
    )
    cluster_setting(case.visit)


def _today(case: Case) -> dict[str, float]:
    """What can be swept, with its value now. A limit that is not set counts from the plan's use."""
    plant, scenario = case.plant, case.scenario
    now = {key: getattr(scenario, key) for key, one in KEYS.items() if one.control == "factor"}
    if not SPACE.capacities(build(plant, scenario)):
        del now["space_factor"]
    for key in BY_PERIOD if case.result.plan else ():
        limited = build(plant, scenario.replace(**{key: 0}))  # only then does the rule count
        if isinstance(given := getattr(scenario, key), int | float):
            now[key] = given
        elif usage := named(key).usage(Replay(limited, case.answer.view.plan)):
            now[key] = float(usage.used.floats().max())
    weights = {kind.id: kind.max_weight for kind in plant.containers} | scenario.max_weight
    owned, names = fleet_of(plant, scenario), fullest_first(case)
    now |= {f"fleet.{name}": owned[name] or 100 for name in names}
    return now | {f"max_weight.{name}": most for name in names if (most := weights[name])}


def _values(key: str, now: float, span: tuple[int, int], count: int) -> list[Any]:
    low, high = (now * percent / 100 for percent in span)
    return grid.spaced(low, high, count, 0 if key.startswith(_WHOLE) else 4)
