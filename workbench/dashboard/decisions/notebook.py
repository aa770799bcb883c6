"""What a visit has found so far, which its downloads then carry."""

from dataclasses import dataclass, field, replace

from lfp import Instance, Scenario
from workbench.dashboard.solve_cache import Solution
from workbench.dashboard.visit import Visit
from workbench.decisions import topics
from workbench.findings.finding import Finding, Topic

_KEPT = 200  # plants and scenarios
_OF_TODAYS_CONTAINERS = {"standing", "changes", "curve"}
_TRUE_AT_ANY_PRICE = {"risk", "adopted"}
_BEFORE = "Worked out before the adoption."


@dataclass(frozen=True)
class _Note:
    finding: Finding
    cost: float | None = None  # of the one plan that it is about, if it is not about the plant


@dataclass
class Notebook:
    """The latest finding on each topic, by plant and scenario."""

    _pages: dict[tuple[str, Scenario], dict[Topic, _Note]] = field(default_factory=dict)

    def _page(self, plant: Instance, scenario: Scenario) -> dict[Topic, _Note]:
        key = plant.digest, scenario.replace(name="")
        page = self._pages[key] = self._pages.pop(key, {})
        if len(self._pages) > _KEPT:
            del self._pages[next(iter(self._pages))]
        return page

    def write(
        self, plant: Instance, scenario: Scenario, finding: Finding, cost: float | None = None
    ) -> None:
        self._page(plant, scenario)[finding.topic] = _Note(finding, cost)

    def read(self, plant: Instance, scenario: Scenario, cost: float | None) -> dict[Topic, Finding]:
        """In reading order. What is about another plan than the one of this cost is left out."""
        page = dict(self._pages.get((plant.digest, scenario.replace(name="")), {}))
        notes = (page[topic] for topic in topics() if topic in page)
        return {one.finding.topic: one.finding for one in notes if one.cost in (None, cost)}

    def carry(self, old: Instance, new: Instance, scenario: Scenario, adopted: bool) -> None:
        """To a new version of the plant: one with other current containers, or other prices."""
        outdated = _OF_TODAYS_CONTAINERS if adopted else set(topics()) - _TRUE_AT_ANY_PRICE
        for topic, note in list(self._page(old, scenario).items()):
            if topic not in outdated:
                context = note.finding.context
                if adopted and _BEFORE not in context:
                    context = f"{context} {_BEFORE}".strip()
                cost = None if adopted and topic == "target" else note.cost
                self.write(new, scenario, replace(note.finding, context=context), cost)


def findings(visit: Visit, answer: Solution) -> tuple[Finding, ...]:
    """What this visit has found about this answer. Any thread may ask."""
    task = answer.task
    return tuple(
        visit.state(Notebook).read(task.instance, task.scenario, answer.result.cost).values()
    )
