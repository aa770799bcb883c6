"""Making a plan's containers the current ones."""

from collections.abc import Iterable, Mapping
from typing import Any

from lfp.errors import InputError, quote
from lfp.instance import Instance
from lfp.plan import Plan, PlanRow


def adopt(instance: Instance, plan: Iterable[PlanRow | Mapping[str, Any]] | None) -> Instance:
    """A new version of the plant, in which each part travels as this plan has it."""
    if plan is None:
        raise InputError("There is no plan to adopt.")
    items = []
    for item, row in zip(
        instance.items, Plan.from_rows(instance, plan).rows(instance), strict=True
    ):
        if row.container not in item.packaging:
            raise InputError(
                f"plan: part {quote(item.id)} has no packaging for {quote(row.container)}."
            )
        unchanged = item.current_container == row.container
        items.append(item if unchanged else item.replace(current_container=row.container))
    return instance.replace(items=items)
