"""One browser tab's state: who it is, its history, its plant and its what-if scenario."""

import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import lfp
from lfp import Instance, Scenario
from lfp.decimals import Array
from lfp.parallel.executors import Executor, executor
from lfp.parallel.workers import Pool
from lfp.settings import Settings
from lfp.solve import Task
from store import History, HistoryError
from store.history import default_home
from workbench.dashboard.solve_cache import SolveCache, Solving
from workbench.deployment import OPTIONS, ROOT, capped

State = TypeVar("State")
POOL = Pool(gives_way=True)
SOLVES = SolveCache(POOL)
_shared_history = cache(History)


@cache
def built_in() -> dict[str, Instance]:
    plants = (lfp.read(ROOT / "instances" / name) for name in ("demo.json", "tiny.json"))
    return {plant.digest: plant for plant in plants}


class Visit:
    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="lfp-demo-") if OPTIONS.demo else None
        self.history = (
            History(Path(self._folder.name)) if self._folder else _shared_history(default_home())
        )
        self.user, self.page, self.dask = "", "", OPTIONS.dask
        self.trouble = ""  # why the history cannot be used
        self.plant = next(iter(built_in().values()))
        self.titles: dict[str, str] = {}  # of the plants on offer, by digest
        self.refused = ""  # why the last change to the scenario was not made
        self._states: dict[tuple[type, str], Any] = {}
        self._plants = dict(built_in())
        self._scenarios: dict[str, Scenario] = {}

    @property
    def writable(self) -> History | None:
        return None if self.trouble else self.history

    def state(self, kind: type[State], *, per_plant: bool = False) -> State:
        """What a page keeps between its runs: this visit's one `kind()`, made on first use."""
        if kind.__module__ == "__main__":
            raise TypeError(f"A page's classes are new on every run. Move {kind.__name__} out.")
        key = kind, self.plant.digest if per_plant else ""
        if key not in self._states:
            self._states[key] = kind()
        return self._states[key]

    def refresh(self) -> None:
        """List the plants. Versions of one name are told apart by number."""
        names = {digest: plant.name for digest, plant in built_in().items()}
        self.trouble = ""
        try:
            names |= {plant.digest: plant.name for plant in reversed(self.history.plants())}
        except HistoryError as error:
            self.trouble = str(error)
        names |= {digest: plant.name for digest, plant in self._plants.items()}
        versions: dict[str, int] = {}
        self.titles = {}
        for digest, name in names.items():
            versions[name] = number = versions.get(name, 0) + 1
            self.titles[digest] = name if number == 1 else f"{name}, version {number}"

    def instance(self, digest: str) -> Instance:
        return self._plants.get(digest) or self.history.instance(digest)

    def choose(self, digest: str) -> None:
        self.plant = self.instance(digest)

    def add(self, plant: Instance) -> None:
        """Make it the current plant. It stays usable even if the history cannot keep it."""
        self.plant = self._plants[plant.digest] = plant
        with suppress(HistoryError):
            self.history.add_plant(plant)
        self.refresh()

    @property
    def scenario(self) -> Scenario:
        return self._scenarios.get(self.plant.digest) or Scenario()

    def adopt(self, scenario: Scenario) -> None:
        scenario.check_against(self.plant)
        self._scenarios[self.plant.digest] = scenario

    def change(self, **overrides: Any) -> None:
        self.adopt(self.scenario.replace(**overrides))

    def ask(
        self,
        purpose: str,
        scenario: Scenario,
        near: Array | None = None,
        plant: Instance | None = None,
    ) -> Solving:
        """Solve with `auto`. Only the plant as given is recorded, and only once."""
        task = Task(plant or self.plant, scenario, Settings(time_limit=capped(30)), near)
        history = None if scenario.overrides() or near is not None else self.writable
        return SOLVES.ask(task, (id(self), purpose), history, self.user)

    def executor(self) -> Executor:
        return executor(POOL, self.dask)
