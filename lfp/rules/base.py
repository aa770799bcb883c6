"""What a rule can do: remove pairs, narrow the windows of deliveries, or add limit rows."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from lfp import limits
from lfp.decimals import Array, Decimals
from lfp.errors import listing
from lfp.plan import Plan
from lfp.problem import Problem
from lfp.replay import Replay, Violation
from lfp.rules.limit import Limit, Overrun, Usage, at_least
from lfp.scenario import Scenario

Change = Callable[[Scenario], Scenario]
NAMED = 10  # up to this many parts or types are each a policy of their own


@dataclass(frozen=True, eq=False)
class Window:
    closed: Array | None = None  # the periods in which nothing may arrive
    most: Array | None = None  # by pair and period: the most containers that may have arrived


@dataclass(frozen=True, eq=False)
class Policy:
    """Something that a scenario could do without. `steps` ease it more and more, each with its
    words, and the last lifts it. A limit's policy has just that one: a solve finds the least."""

    words: str
    steps: Sequence[tuple[str, Change]]
    halves: Callable[[], Sequence["Policy"]] = tuple  # where less than all of it can be lifted

    def lift(self, scenario: Scenario) -> Scenario:
        return self.steps[-1][1](scenario)


class Rule:
    """Override what applies. `check` and `usage` work from the replayed plan, and share no
    arithmetic with `removes`, `window` and `limit`: so each side catches the other's faults.

    All that follows those has a default, which eases the rule through the scenario's `ease`.
    """

    name: str  # in violations, and in exported models
    title = ""  # of its limits, in tables
    because = ""  # why a pair that it removes, or leaves no window, is not possible
    subject = ""  # to begin a sentence, such as "The fleet"
    unit = "units"
    has_key = False  # whether scenarios set it by a key of its own, and not by `ease`
    plant_wide = False  # whether it has one limit, which needs no name

    def removes(self, problem: Problem) -> Array | None:
        """A mask of pairs."""
        return None

    def window(self, problem: Problem) -> Window | None:
        return None

    def limit(self, problem: Problem) -> Limit | None:
        return None

    def limits_deliveries(self, scenario: Scenario) -> bool:
        """Whether its rows count each delivery, which some methods cannot honour."""
        return False

    def check(self, replay: Replay) -> Iterator[Violation]:
        yield from ()

    def usage(self, replay: Replay) -> Usage | None:
        """What the plan uses of each limit. The checker compares it with what there is."""
        return None

    def usage_by_part(self, replay: Replay) -> Usage | None:
        """The amounts behind `check`, so that risk can say by how much a part breaks the rule."""
        return None

    def warnings(self, replay: Replay) -> Iterator[str]:
        """What is wrong with a plan that is valid all the same."""
        yield from ()

    @property
    def only_removes(self) -> bool:
        """Whether it judges a part's container alone, whatever the demand and the deliveries."""
        mine, hooks = type(self), ("removes", "window", "limit", "usage")
        return [getattr(mine, h) is not getattr(Rule, h) for h in hooks] == [True, *[False] * 3]

    # In words.

    def called(self, name: str | None = None) -> str:
        """The rule, or one of its limits, to begin a sentence."""
        whole = self.subject or f"The rule “{self.title or self.name}”"
        return whole if name is None or self.plant_wide else f"{whole} for {name}"

    def why_not(self, problem: Problem, pair: int) -> str:
        return self.because

    def broken(self, over: Overrun) -> str:
        """A sentence for the checker."""
        return f"{over.name} is over its limit{over.when}, by up to {over.amount}."

    def lacks(self, over: Overrun) -> str:
        """Sentences on what even the leanest plan overruns."""
        return (
            f"{over.name} is {over.amount} short: the leanest plan takes {over.used} and there "
            f"is room for {over.capacity}.{over.detail}"
        )

    def obstacle(self, over: Overrun) -> str:
        """What follows "Cheaper, but", for a container that a part did not get."""
        return f"{over.name} would be {over.amount} over its limit{over.when}"

    # How large it is, and how to have more of it.

    def names(self, problem: Problem) -> Sequence[str]:
        """Of its groups."""
        return usage.names if (usage := self._unused(problem)) else ()

    def capacities(self, problem: Problem) -> dict[str, Array]:
        """Each limit in force, by name: one number, or one for each period."""
        if not (usage := self._unused(problem)):
            return {}
        more, sizes = problem.scenario.ease.get(self.name) or {}, usage.capacity.floats()
        limited = [(usage.names[n], sizes[n]) for n in np.flatnonzero(usage.limited).tolist()]
        return {name: size + more.get(name, 0) for name, size in limited}

    def _unused(self, problem: Problem) -> Usage | None:
        nothing = np.zeros((problem.shape[0], problem.shape[2]), dtype=np.int64)
        return self.usage(Replay(problem, Plan(problem.pairs.kind[problem.pairs.first], nothing)))

    def applies(self, problem: Problem) -> bool:
        """Whether it restricts this problem at all."""
        if (removed := self.removes(problem)) is not None and removed.any():
            return True
        return bool(self.window(problem) or self.capacities(problem) or self.limit(problem))

    def step(self, problem: Problem, name: str) -> float:
        """One more of this limit: what the largest container takes of it."""
        return limit.unit if (limit := self.limit(problem)) else 1.0

    def more(self, problem: Problem, amounts: Mapping[str, float]) -> Scenario:
        """The scenario with this much more of these limits, in every period."""
        scenario = problem.scenario
        had = scenario.ease.get(self.name) or {}
        now = {name: plus(had.get(name, 0), amount).item() for name, amount in amounts.items()}
        return scenario.replace(ease=scenario.ease | {self.name: had | now})

    def lift(self, scenario: Scenario) -> Scenario:
        """The scenario without the rule."""
        return scenario.replace(ease=scenario.ease | {self.name: None})

    def lifted(self, problem: Problem, names: Collection[str] | None = None) -> Scenario:
        """The scenario without these of its limits, or without the rule."""
        if names is None or self.plant_wide:
            return self.lift(problem.scenario)
        return self.more(problem, dict.fromkeys(names, limits.LARGEST))

    def policies(self, problem: Problem, stranded: Array) -> Iterator[Policy]:
        """What could be lifted. `stranded` marks the parts that have no container left."""
        if self.applies(problem):
            words = self.called()[0].lower() + self.called()[1:]
            yield Policy(f"{words} ({self.name})", [(f"lift {words}", self.lift)])

    def easing(self, overruns: Sequence[Overrun]) -> str:
        """What to do about these overruns, to follow "To fix it:"."""
        each = listing(f"{over.amount} more for {over.name}" for over in overruns)
        return f"allow {each} under “{self.title or self.name}”"

    def eased(self, problem: Problem, overruns: Sequence[Overrun]) -> tuple[str, Change] | None:
        """The words and the change that make room for these overruns."""
        amounts = {over.name: over.enough for over in overruns}
        return self.easing(overruns), partial(self._with_more, problem, amounts)

    def _with_more(self, problem: Problem, amounts: Mapping[str, float], to: Scenario) -> Scenario:
        return self.more(Problem(problem.instance, to), amounts)


class PlantWide(Rule):
    """One limit for the whole plant, which is the scenario's key of the rule's name."""

    has_key = plant_wide = True

    def most(self, scenario: Scenario) -> float | tuple[float, ...] | None:
        return getattr(scenario, self.name)

    def more(self, problem: Problem, amounts: Mapping[str, float]) -> Scenario:
        if (most := self.most(problem.scenario)) is None:
            return problem.scenario
        raised = plus(most, sum(amounts.values())).tolist()
        return problem.scenario.replace(
            **{self.name: raised if len(set(raised)) > 1 else raised[0]}
        )

    def lift(self, scenario: Scenario) -> Scenario:
        return scenario.replace(**{self.name: None})

    def easing(self, overruns: Sequence[Overrun]) -> str:
        return f"allow {overruns[0].amount} more {self.title.lower()}"


def plus(size: float | Sequence[float] | Decimals, more: float) -> Array:
    """An exact sum, as numbers that a scenario takes."""
    exact = size if isinstance(size, Decimals) else Decimals.of(size)
    return at_least(exact + Decimals.of(more)).clip(0, limits.LARGEST)


def ignoring(key: str, scenario: Scenario) -> Scenario:
    return scenario.replace(ignore=[*scenario.ignore, key])


def adding(key: str, entries: dict[str, float]) -> Change:
    return lambda scenario: scenario.replace(**{key: {**getattr(scenario, key), **entries}})


def one_group(problem: Problem) -> Array:
    return np.zeros(len(problem.pairs), dtype=int)
