"""What a rule can do: remove pairs, narrow the windows of deliveries, or add limit rows."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from lfp.decimals import Array
from lfp.problem import Problem
from lfp.replay import Replay, Violation
from lfp.rules.limit import Limit, Overrun, Usage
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

    def lift(self, scenario: Scenario) -> Scenario:
        return self.steps[-1][1](scenario)


class Rule:
    """Override what applies. `check` and `usage` work from the replayed plan, and share no
    arithmetic with `removes`, `window` and `limit`: so each side catches the other's faults."""

    name: str  # in violations, and in exported models
    title = ""  # of its limits, in tables
    because = ""  # why a pair that it removes, or leaves no window, is not possible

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

    def warnings(self, replay: Replay) -> Iterator[str]:
        """What is wrong with a plan that is valid all the same."""
        yield from ()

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

    def policies(self, problem: Problem, stranded: Array) -> Iterator[Policy]:
        """What could be lifted. `stranded` marks the parts that have no container left."""
        yield from ()

    def eased(self, problem: Problem, overruns: Sequence[Overrun]) -> tuple[str, Change] | None:
        """The words and the change that make room for these overruns."""
        return None


def ignoring(key: str) -> Change:
    return lambda scenario: scenario.replace(ignore=[*scenario.ignore, key])


def setting(**values: object) -> Change:
    return lambda scenario: scenario.replace(**values)


def adding(key: str, entries: dict[str, float]) -> Change:
    return lambda scenario: scenario.replace(**{key: {**getattr(scenario, key), **entries}})


def one_group(problem: Problem) -> Array:
    return np.zeros(len(problem.pairs), dtype=int)
