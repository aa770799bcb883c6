"""What the history gives back."""

import datetime
import json
from dataclasses import dataclass, fields
from typing import Any, Literal, get_args

from lfp.result import relative_gap
from lfp.scenario import Scenario
from lfp.settings import Settings

State = Literal["queued", "running", "finished", "stopped", "failed", "interrupted"]
STATES: tuple[str, ...] = get_args(State)
ACTIVE = ("queued", "running")


@dataclass(frozen=True)
class Plant:
    digest: str
    name: str
    parts: int
    created: datetime.datetime


@dataclass(frozen=True)
class SavedRecipe:
    """`plant` and `parts` are those of the file that it was last used for."""

    id: str
    saved: datetime.datetime
    plant: str
    parts: list[str]
    body: dict[str, Any]


@dataclass(frozen=True)
class Group:
    id: str
    created: datetime.datetime
    state: State
    kind: str
    name: str
    spec: Any


@dataclass(frozen=True)
class Run:
    """A run without its plan. `instance` is a digest, and `plant` that instance's name."""

    id: str
    created: datetime.datetime
    state: State
    instance: str
    plant: str
    scenario: Scenario
    settings: Settings
    versions: dict[str, str]
    started_by: str
    group_id: str | None
    position: int | None
    name: str
    tags: list[str]
    note: str
    error: str
    status: str | None
    cost: float | None
    bound: float | None
    seconds: float | None
    warnings: list[str]

    @classmethod
    def from_row(cls, row: tuple[Any, ...]) -> "Run":
        values = dict(zip(RUN_COLUMNS, row, strict=True))
        for name in ("scenario", "settings", "versions", "tags", "warnings"):
            values[name] = json.loads(values[name])
        values["scenario"] = Scenario.from_dict(values["scenario"])
        values["settings"] = Settings.from_dict(values["settings"])
        return cls(**values)

    @property
    def gap(self) -> float | None:
        return relative_gap(self.cost, self.bound)

    @property
    def title(self) -> str:
        label = self.settings.title
        if label == "auto":
            keys = set(self.scenario.overrides())
            label = "What-if" if keys - {"long_run"} else "Long run" if keys else "As given"
            label += " (auto)"
        return self.name or self.scenario.name or label

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {
            "created": self.created.isoformat(timespec="seconds") + "Z",
            "scenario": self.scenario.to_dict(),
            "settings": self.settings.model_dump(),
            "gap": self.gap,
        }


RUN_COLUMNS = tuple(one.name for one in fields(Run))


@dataclass(frozen=True)
class Filter:
    """An empty field lets everything through. Times are UTC."""

    ids: tuple[str, ...] = ()
    plants: tuple[str, ...] = ()
    methods: tuple[str, ...] = ()
    states: tuple[str, ...] = ()
    instance: str = ""
    instances: tuple[str, ...] = ()
    group: str = ""
    since: datetime.datetime | None = None
    before: datetime.datetime | None = None
    text: str = ""
    with_points: bool = True  # whether to list the single solves of sweeps and studies

    def sql(self) -> tuple[str, list[Any]]:
        """A condition and its parameters. No user's text ever enters the SQL itself."""
        conditions, parameters = ["true" if self.with_points else "position IS NULL"], list[Any]()
        lists = {"id": self.ids, "plant": self.plants, "method": self.methods, "state": self.states}
        for column, values in (lists | {"instance": self.instances}).items():
            if values:
                conditions.append(f"{column} IN ({', '.join('?' * len(values))})")
                parameters += values
        searched = "concat_ws(' ', id, name, plant, tags, note, started_by, scenario, settings)"
        for condition, value in (
            ("instance = ?", self.instance),
            ("group_id = ?", self.group),
            ("created >= ?", self.since),
            ("created < ?", self.before),
            *((f"contains(lower({searched}), lower(?))", word) for word in self.text.split()),
        ):
            if value:
                conditions.append(condition)
                parameters.append(value)
        return " AND ".join(conditions), parameters
