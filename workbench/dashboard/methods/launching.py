"""Starting a race, and finding the one that the Methods page opens on."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import streamlit as st

from lfp import Scenario
from lfp.settings import Settings
from lfp.solve import Task
from store.records import Filter, Run
from workbench.dashboard.visit import POOL, Visit
from workbench.deployment import capped
from workbench.jobs import Job

FIRST_SECONDS = 10
_SEARCHED = 200  # the plant's newest runs


@dataclass
class LineUp:
    entrants: list[Settings] = field(default_factory=list)


@dataclass
class Launched:
    """This visit's latest race on a plant: its group in the history, or else its jobs."""

    group: str = ""
    jobs: list[Job] = field(default_factory=list)


def first_entrants() -> list[Settings]:
    chosen = ({"method": "auto"}, {"model": "mod3"}, {"method": "grasp"})
    return [Settings.from_dict(one | {"time_limit": capped(FIRST_SECONDS)}) for one in chosen]


def launch(visit: Visit, entrants: Sequence[Settings], scenario: Scenario) -> None:
    tasks = [Task(visit.plant, scenario.replace(name=""), settings) for settings in entrants]
    for task in tasks:
        task.check()
    name = " against ".join(settings.title for settings in entrants)
    group = visit.history.add_race(f"{visit.plant.name}: {name}") if visit.writable else None
    jobs = [
        Job(task, POOL, visit.writable, group_id=group, started_by=visit.user) for task in tasks
    ]
    launched = visit.state(Launched, per_plant=True)
    launched.group, launched.jobs = (group, []) if group else ("", jobs)
    st.query_params["race"] = launched.group
    visit.state(LineUp).entrants.clear()


def latest_race(visit: Visit) -> list[Run]:
    """The race that the address names, or this visit's last, or else the plant's newest."""
    if not visit.writable:
        return []
    for wanted in (st.query_params.get("race"), visit.state(Launched, per_plant=True).group):
        if wanted and visit.history.groups("race", wanted, limit=1):
            return visit.history.runs(Filter(group=wanted))[::-1]
    recent = _recent(visit)
    newest = next((run.group_id for run in recent if run.group_id), None)
    return [run for run in reversed(recent) if newest and run.group_id == newest]


def as_given(visit: Visit) -> Run | None:
    """The horizon's own solve, if the plant has had one."""
    solved = (run for run in _recent(visit) if run.cost is not None and run.state == "finished")
    return next(
        (r for r in solved if r.settings.method == "auto" and not r.scenario.overrides()), None
    )


def _recent(visit: Visit) -> list[Run]:
    own = Filter(instance=visit.plant.digest, with_points=False)
    return visit.history.runs(own, _SEARCHED) if visit.writable else []
