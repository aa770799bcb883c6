"""One browser tab's state: who it is, its history, its plant and its what-if scenario."""

import tempfile
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import lfp
from lfp import Instance, Result, Scenario
from lfp.analysis.repacking.today import has_current_containers
from lfp.decimals import Array
from lfp.parallel.executors import Executor, executor
from lfp.parallel.workers import Pool
from lfp.scenario import LongRun
from lfp.settings import Settings
from lfp.solve import Task
from lfp.tables.comparison import choice_in
from store import History, HistoryError
from store.history import default_home
from workbench.dashboard.solve_cache import Solution, SolveCache, Solving
from workbench.deployment import OPTIONS, ROOT, capped

State = TypeVar("State")
POOL = Pool(gives_way=True)
SOLVES = SolveCache(POOL)
LONG_RUN_GAP = 0.005  # other draws move the cost by about as much
_SECONDS, _PROOF_SECONDS = 30, 300
_shared_history = cache(History)


@cache
def built_in() -> dict[str, Instance]:
    plants = (lfp.read(ROOT / "instances" / name) for name in ("demo.json", "tiny.json"))
    return {plant.digest: plant for plant in plants}


def opening(plant: Instance) -> Scenario:
    """A plant that has a year and containers of its own opens on the long run."""
    lasts = plant.periods_per_year and has_current_containers(plant)
    return Scenario(long_run=LongRun() if lasts else None)


def what_ifs(scenario: Scenario) -> dict[str, object]:
    """The keys that change the plant itself. The long run is only a way to plan it."""
    return {key: value for key, value in scenario.overrides().items() if key != "long_run"}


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
        self.applies_what_if = True  # on the pages that can set it aside
        self.assumed: dict[str, float] = {}  # by pages, beside the scenario; kept in the address
        self._states: dict[tuple[type, str], Any] = {}
        self._plants = dict(built_in())
        self._scenarios: dict[str, Scenario] = {}
        self._runs: dict[str, LongRun] = {}  # kept while the switch is on the horizon
        self._proofs: set[tuple[str, Scenario]] = set()
        self._last: Solution | None = None  # the latest plan shown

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
        """The what-if, with the switch: its `long_run`."""
        return self._scenarios.get(self.plant.digest) or opening(self.plant)

    @property
    def given(self) -> Scenario:
        """The switch without the what-if."""
        return Scenario(long_run=self.scenario.long_run)

    @property
    def case(self) -> Scenario:
        """What Plan and Fleet show."""
        return self.scenario if self.applies_what_if else self.given

    @property
    def run(self) -> LongRun:
        return self.scenario.long_run or self._runs.get(self.plant.digest) or LongRun()

    def adopt(self, scenario: Scenario) -> None:
        """Whole: one with no `long_run` moves the switch to the horizon."""
        scenario.check_against(self.plant)
        self.applies_what_if |= what_ifs(scenario) != what_ifs(self.scenario)
        self._runs[self.plant.digest] = self.run
        self._scenarios[self.plant.digest] = scenario

    def change(self, **overrides: Any) -> None:
        self.adopt(self.scenario.replace(**overrides))

    def plan_for(self, *, long_run: bool) -> None:
        self.change(long_run=self.run.to_dict() if long_run else None)

    def change_run(self, **settings: Any) -> None:
        self.change(long_run=self.run.to_dict() | settings)

    def ask(
        self,
        purpose: str,
        scenario: Scenario,
        baseline: Solution | None = None,
        plant: Instance | None = None,
    ) -> Solving:
        """Solve with `auto`. Only the plant as given is recorded, and only once.

        Of plans that tie, the answer is the nearest to the `baseline`. The long run starts from
        the baseline's containers and from the last answer's.
        """
        plant, asker = plant or self.plant, (id(self), purpose)
        gap = LONG_RUN_GAP if scenario.long_run else 0.0
        task = Task(plant, scenario, Settings(time_limit=capped(_SECONDS), gap=gap))
        history = None if what_ifs(scenario) else self.writable
        if baseline and not baseline.result.plan:
            baseline = None
        if scenario.long_run:
            task = replace(task, near=self._last_choice(plant))
            if baseline and baseline.task.instance.digest == plant.digest:
                task = replace(task, earlier=Result("feasible", plan=baseline.result.plan))
        elif baseline:
            task, history = replace(task, near=choice_in(plant, baseline.view)), None
        question = SOLVES.ask(task, asker, history, self.user)
        if question.done and self._wants_proof(task) and question.answer.result.plan:
            task = replace(task, settings=_proving(), earlier=question.answer.result)
            question = SOLVES.ask(task, (*asker, "proof"), history, self.user)
        else:
            SOLVES.leave((*asker, "proof"))
        return question

    def leave(self, purpose: str) -> None:
        """Stop waiting for what was last asked for this purpose."""
        SOLVES.leave((id(self), purpose))

    def shows(self, answer: Solution) -> None:
        if answer.result.plan:
            self._last = answer

    def _last_choice(self, plant: Instance) -> Array | None:
        last = self._last
        return last.choice if last and last.task.instance.digest == plant.digest else None

    def prove(self, *answers: Solution) -> None:
        """From now on, these cases are solved to a proof."""
        self._proofs |= {_case_of(one.task) for one in answers}

    def can_prove(self, answer: Solution) -> bool:
        is_open = answer.final and answer.result.status == "feasible"
        can_go_on = answer.task.settings != _proving()
        return is_open and can_go_on and not self._wants_proof(answer.task)

    def _wants_proof(self, task: Task) -> bool:
        return bool(self._proofs) and _case_of(task) in self._proofs

    def executor(self) -> Executor:
        return executor(POOL, self.dask)


def _proving() -> Settings:
    return Settings(time_limit=capped(_PROOF_SECONDS))


def _case_of(task: Task) -> tuple[str, Scenario]:
    return task.instance.digest, task.scenario.replace(name="")
