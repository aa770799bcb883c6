"""A user's answers, each with its words and its lines of a recipe."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import reduce

from lfp import io
from lfp.io.recipe import Lines
from workbench.dashboard.data import labels

_COLUMNS_APART = 12  # more columns than this are one answer


@dataclass(frozen=True)
class Step:
    """One answer. A later one with the same `id` takes its place."""

    id: str
    about: str
    answer: str
    lines: Lines

    @classmethod
    def setting(cls, key: str, inner: str | None, value: object) -> "Step":
        lines = {key: {inner: value} if inner else value}
        return cls(f"{key} {inner}", *labels.recipe_line(key, inner, value), lines)

    def sets(self, key: str, inner: str | None = None) -> bool:
        given = self.lines.get(key)
        return given is not None and (not inner or inner in given)


def recipe_of(steps: Iterable[Step]) -> io.Recipe:
    return reduce(io.Recipe.merged, (step.lines for step in steps), io.Recipe())


def steps_of(recipe: io.Recipe) -> Iterator[Step]:
    """A recipe as answers that can be taken back one by one."""
    lines = recipe.to_dict()
    if lines.get("fill", {}).get("fleet") == "needed" and (spare := lines.pop("spare_fleet", 0)):
        fleet = Step.setting("fill", "fleet", lines["fill"].pop("fleet"))
        answer = f"{fleet.answer}, and {labels.recipe_line('spare_fleet', None, spare)[1]} more"
        yield Step(fleet.id, fleet.about, answer, fleet.lines | {"spare_fleet": spare})
    for key, given in lines.items():
        if key == "columns":
            # Where the list is closed, a column that is taken out of it would only be left out.
            is_apart = not recipe.lists_all_columns and len(given) <= _COLUMNS_APART
            for inner, one in given.items() if is_apart else [(None, given)]:
                step = Step.setting(key, inner, one)
                step.lines["other_columns"] = recipe.other_columns
                yield step
        elif labels.is_itemised(key):
            yield from (Step.setting(key, inner, one) for inner, one in given.items())
        elif key not in ("format", "name", "shape") and (
            key != "other_columns" or not recipe.columns
        ):
            yield Step.setting(key, None, given)
