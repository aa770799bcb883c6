"""A plan: one container type and a row of deliveries for each part."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from lfp import limits
from lfp.decimals import Array
from lfp.errors import InputError, listing, quote
from lfp.instance import Instance


@dataclass(frozen=True)
class PlanRow:
    """One part's line in a result."""

    item: str
    container: str
    deliveries: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Plan:
    """The same by index: `choice[part]` is a type, `deliveries[part, period]` a count."""

    choice: Array
    deliveries: Array

    def rows(self, instance: Instance) -> tuple[PlanRow, ...]:
        lines = zip(instance.items, self.choice.tolist(), self.deliveries.tolist(), strict=True)
        return tuple(PlanRow(i.id, instance.containers[k].id, tuple(f)) for i, k, f in lines)

    @classmethod
    def from_rows(cls, instance: Instance, rows: Iterable[PlanRow | Mapping[str, Any]]) -> "Plan":
        parts, _, periods = instance.shape
        choice, deliveries = np.full(parts, -1), np.zeros((parts, periods))
        for given in rows:
            row = given if isinstance(given, PlanRow) else PlanRow(**given)
            i = instance.part_index.get(row.item)
            if i is None or choice[i] >= 0:
                raise InputError(f"plan: part {quote(row.item)} is unknown, or stands twice.")
            if row.container not in instance.type_index:
                raise InputError(f"plan: container {quote(row.container)} is unknown.")
            if len(row.deliveries) != periods:
                raise InputError(f"plan: part {quote(row.item)} needs {periods} deliveries.")
            choice[i], deliveries[i] = instance.type_index[row.container], row.deliveries
        if missing := [instance.items[i].id for i in np.flatnonzero(choice < 0)]:
            raise InputError(f"plan: no row for {listing(missing)}.")
        if not (np.abs(deliveries) <= limits.LARGEST).all():
            raise InputError(f"plan: a delivery is not a number up to {limits.LARGEST:,}.")
        whole = deliveries.astype(np.int64)
        return cls(choice, whole if (whole == deliveries).all() else deliveries)
