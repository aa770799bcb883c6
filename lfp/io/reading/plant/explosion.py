"""The explosion of a bill of materials: from what is built to the parts that it takes."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from lfp import limits
from lfp.decimals import Array


class Line(NamedTuple):
    """So many pieces of a part go into one of the parent whose line this is."""

    part: str
    station: str
    quantity: float
    opens: Hashable  # the parent under which the part's own lines stand, if it has any
    origin: tuple[int, int]  # a table, and its row


Bills = Mapping[Hashable, Sequence[Line]]  # by parent


@dataclass
class Explosion:
    """A node is a product, or a part at a station. Parents come before their components.

    need[product] = build;   need[node] = the sum over its parents of quantity x need[parent]

    A node is worked out once, however many ways lead to it, so the work is linear in the bill.
    """

    nodes: int
    uses: dict[int, Line]  # the nodes that are fed to the line, each with the first line to name it
    steps: list[tuple[int, Array, Array]]  # a parent, its components, their quantities
    passed: list[str]  # the assemblies that only pass their demand on

    @classmethod
    def of(cls, products: Sequence[Hashable], bills: Bills, packed: Collection[str]) -> "Explosion":
        """The products are the first nodes. Raises `graphlib.CycleError`.

        An assembly is fed itself only if it is `packed`. Otherwise its station holds for those of
        its components that name none.
        """
        sorter = TopologicalSorter[Hashable]()
        for parent, lines in bills.items():
            sorter.add(parent, *(line.opens for line in lines if line.opens in bills))
        places: dict[Hashable, list[tuple[int, str]]] = defaultdict(list)
        for n, product in enumerate(products):
            places[product].append((n, ""))
        nodes: dict[tuple[Hashable, str, str], int] = {}
        found, size = cls(0, {}, [], []), 0
        for parent in reversed(list(sorter.static_order())):
            for node, above in places[parent]:
                limits.check_bill(size := size + len(bills[parent]))
                quantities: dict[int, float] = defaultdict(float)
                for line in bills[parent]:
                    key = line.opens, line.part, (station := line.station or above)
                    if (child := nodes.get(key)) is None:
                        child = nodes[key] = len(products) + len(nodes)
                        is_fed = line.opens not in bills or line.part in packed
                        places[line.opens].append((child, "" if is_fed else station))
                        if is_fed:
                            found.uses[child] = line._replace(station=station)
                        else:
                            found.passed.append(line.part)
                    quantities[child] += line.quantity
                children = np.array(list(quantities), int)
                found.steps.append((node, children, np.array(list(quantities.values()))))
        found.nodes = len(products) + len(nodes)
        return found

    def fits(self, columns: int) -> bool:
        lines = sum(len(children) for _, children, _ in self.steps)
        return self.nodes * columns <= limits.CELLS and lines * columns <= 40 * limits.CELLS

    def need(self, build: Array) -> Array:
        """By use, from a row for each product. The columns may be periods, or anything else."""
        need = np.zeros((self.nodes, build.shape[1]))
        need[: len(build)] = build
        with np.errstate(over="ignore", invalid="ignore"):  # the caller refuses what is too large
            for parent, children, quantities in self.steps:
                need[children] += quantities[:, None] * need[parent]
        return need[list(self.uses)]
