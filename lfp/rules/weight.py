"""No full container is heavier than its type may be."""

from collections.abc import Iterator, Mapping

import numpy as np

from lfp import limits
from lfp.decimals import Array, Decimals
from lfp.problem import Problem
from lfp.replay import Replay, Violation
from lfp.rules.base import NAMED, Policy, Rule, adding, ignoring, plus
from lfp.rules.limit import at_least, figure
from lfp.scenario import Scenario


def _allowed(problem: Problem) -> tuple[Decimals, Array]:
    """The most that each type may weigh, and whether it has a limit."""
    scenario = problem.scenario
    most = [scenario.max_weight.get(k.id, k.max_weight) for k in problem.instance.containers]
    limited = np.array([one is not None and "max_weight" not in scenario.ignore for one in most])
    return Decimals.of([one or 0 for one in most]), limited


def _weights(problem: Problem) -> tuple[Decimals, Decimals]:
    """Of each type, empty; and of one piece of each part."""
    instance = problem.instance
    tare = Decimals.of([kind.tare for kind in instance.containers])
    return tare, instance.arrays.weight


def _full(problem: Problem, pairs: Array | slice) -> Decimals:
    tare, piece = _weights(problem)
    contents = problem.capacity[pairs] * piece[problem.pairs.part[pairs]]
    return tare[problem.pairs.kind[pairs]] + contents


class MaxWeight(Rule):
    name, because = "max_weight", "a full container would be too heavy (max_weight)"
    subject, unit, has_key = "The weight limits", "units of weight", True

    def removes(self, problem: Problem) -> Array | None:
        (most, limited), kind = _allowed(problem), problem.pairs.kind
        return (most[kind] < _full(problem, np.s_[:])) & limited[kind] if limited.any() else None

    def why_not(self, problem: Problem, pair: int) -> str:
        item = problem.instance.items[problem.pairs.part[pair]]
        kind = problem.instance.containers[problem.pairs.kind[pair]]
        full = figure(kind.tare + item.packaging[kind.id].capacity * item.weight)
        most = figure(problem.scenario.max_weight.get(kind.id, kind.max_weight or 0))
        return f"too heavy, at a weight of {full} when full where {most} is allowed"

    def check(self, replay: Replay) -> Iterator[Violation]:
        (most, limited), choice = _allowed(replay.problem), replay.plan.choice
        if limited.any():
            tare, piece = _weights(replay.problem)
            heavy = (most - tare)[choice] < piece * replay.capacity[:, 0]
            heavy &= limited[choice] & replay.packed
            yield from replay.each_choice(self.name, heavy, self.because)

    def called(self, name: str | None = None) -> str:
        return self.subject if name is None else f"The weight limit of {name}"

    def capacities(self, problem: Problem) -> dict[str, Array]:
        """Of the types that some part is too heavy for."""
        removed, most = self.removes(problem), _allowed(problem)[0].floats()
        kinds = () if removed is None else np.unique(problem.pairs.kind[removed])
        return {problem.instance.containers[k].id: most[[k]] for k in kinds}

    def more(self, problem: Problem, amounts: Mapping[str, float]) -> Scenario:
        most, types = _allowed(problem)[0], problem.instance.type_index
        raised = {name: plus(most[[types[name]]], more).item() for name, more in amounts.items()}
        return adding(self.name, raised)(problem.scenario)

    def lift(self, scenario: Scenario) -> Scenario:
        return ignoring(self.name, scenario)

    def policies(self, problem: Problem, stranded: Array) -> Iterator[Policy]:
        if (removed := self.removes(problem)) is None or not removed.any():
            return
        kind, full = problem.pairs.kind[removed], at_least(_full(problem, removed))
        if len(np.unique(kind)) > NAMED or full.max() > limits.LARGEST:
            lift = "ignore the weight limits", self.lift
            yield Policy("the weight limits (max_weight)", [lift])
            return
        for k in np.unique(kind):
            name = problem.instance.containers[k].id
            steps = [
                (f"let a full {name} weigh {figure(most)}", adding("max_weight", {name: most}))
                for most in np.unique(full[kind == k]).tolist()
            ]
            yield Policy(f"the weight limit of {name} (max_weight)", steps)
