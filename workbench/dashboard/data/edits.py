"""What a user set on a plant after it was read, and how that is laid over a later reading.

It is a three-way merge. The base is the plant as its files gave it, one side is its last version,
and the other the new reading. The new reading wins wherever it says something new.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from lfp import InputError, Instance
from lfp.errors import listing
from workbench import wording
from workbench.dashboard.data import labels

Data = dict[str, Any]
Path = tuple[str, ...]  # ("containers", "Box", "price")
_LISTS = {"items": "part", "containers": "container", "stations": "station", "products": "product"}
_NOUNS = {"container": "container type", "packaging": "allowed container"}
# A blank cell gives none of these. For the others it gives 0.
_MAY_BE_BLANK = {"price", "volume", "max_weight", "max_stock", "space", "name", "station"}
_MAY_BE_BLANK |= {"current_container", "currency", "periods_per_year"}
_FATES = {
    "kept": "Kept from the last version: {}.",
    "overruled": "The file or an answer takes the place of what was set by hand: {}.",
    "lapsed": "Not kept, since it does not fit the new periods or parts: {}.",
}


@dataclass(frozen=True)
class Edit:
    """None stands for a blank, or for a record that is not there."""

    path: Path
    was: Any
    now: Any

    @property
    def is_record(self) -> bool:
        return len(self.path) == 2 or (len(self.path) == 4 and self.path[2] == "packaging")

    @property
    def role(self) -> str:
        """Of the column that would give it."""
        if self.is_record:
            return _LISTS[self.path[0]] if len(self.path) == 2 else "capacity"
        if len(self.path) == 1:
            return {"name": "plant_name", "fleet_assumed": "fleet"}.get(self.path[0], self.path[0])
        return "usage" if self.path[2] == "usage" else self.path[-1]

    @property
    def is_of_its_periods(self) -> bool:
        values = self.now.values() if isinstance(self.now, dict) else [self.now]
        return self.role == "opening_stock" or any(isinstance(one, list) for one in values)


def between(read: Instance, last: Instance) -> list[Edit]:
    return list(_edits(_keyed(read), _keyed(last), ()))


def never_in_an_export(last: Instance) -> list[Edit]:
    """For a plant whose files are not kept: what was most likely typed."""
    prices = [Edit(("containers", kind.id, "price"), None, kind.price) for kind in last.containers]
    about = [Edit((key,), None, getattr(last, key)) for key in ("currency", "periods_per_year")]
    return [edit for edit in (*prices, *about) if edit.now is not None]


def lay_over(
    plant: Instance, edits: Collection[Edit], given: Collection[str], same_periods: bool
) -> tuple[Instance, list[str]]:
    """With notes on each edit's fate. `given` are the roles that a new file or answer gives."""
    if not edits:
        return plant, []
    try:
        return _lay_over(plant, edits, [], given, same_periods)
    except InputError:  # an edit names a type or a product that the new reading lacks
        risky = [e for e in edits if e.is_record or e.role in ("current_container", "usage")]
        return _lay_over(plant, [e for e in edits if e not in risky], risky, given, same_periods)


def _lay_over(
    plant: Instance,
    edits: Iterable[Edit],
    lapsed: list[Edit],
    given: Collection[str],
    same_periods: bool,
) -> tuple[Instance, list[str]]:
    data, fates = _keyed(plant), defaultdict(list, lapsed=lapsed)

    def apply(edit: Edit) -> None:
        holder: Data | None = data
        for key in edit.path[:-1]:
            holder = holder.get(key) if holder else None
        if holder is None or (theirs := holder.get(edit.path[-1])) == edit.now:
            return
        if isinstance(theirs, dict) and isinstance(edit.now, dict):  # both have added it
            for one in _edits({}, edit.now, edit.path):
                apply(one)
        elif _is_overruled(edit, theirs, edit.role in given):
            fates["overruled"].append(edit)
        elif edit.is_of_its_periods and not same_periods:
            fates["lapsed"].append(edit)
        else:
            fates["kept"].append(edit)
            if edit.now is None:
                del holder[edit.path[-1]]
            else:
                holder[edit.path[-1]] = _copy(edit.now)

    for edit in edits:
        apply(edit)
    lists = {key: list(data[key].values()) for key in _LISTS}
    said = {fate: _in_words(fates[fate]) for fate in _FATES}
    notes = [_FATES[fate].format(words) for fate, words in said.items() if words]
    return Instance.from_dict(data | lists), notes


def _is_overruled(edit: Edit, theirs: Any, is_given: bool) -> bool:
    if edit.is_record:
        return is_given and theirs is not None
    if theirs is None:
        return is_given and (edit.was is not None or edit.path[-1] not in _MAY_BE_BLANK)
    return is_given or theirs != edit.was


def _copy(value: Any) -> Any:
    return {key: _copy(one) for key, one in value.items()} if isinstance(value, dict) else value


def _keyed(plant: Instance) -> Data:
    data = plant.to_dict()
    return data | {key: {one["id"]: one for one in data.get(key, ())} for key in _LISTS}


def _edits(was: Mapping[str, Any], now: Mapping[str, Any], path: Path) -> Iterator[Edit]:
    for key in {**now, **was}:
        old, new = was.get(key), now.get(key)
        if old != new and isinstance(old, dict) and isinstance(new, dict):
            yield from _edits(old, new, (*path, key))
        elif old != new:
            yield Edit((*path, key), old, new)


def _in_words(edits: Iterable[Edit]) -> str:
    """`price of 2 container types (Box, Cage); currency (EUR)`"""
    groups: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for edit in edits:
        path, role = edit.path, labels.role(edit.role).lower()
        if len(path) == 1 and path[0] not in ("name", "fleet_assumed"):
            groups[f"{role} ({labels.value(edit.now or 'none')})", ""] = {}
        elif edit.is_record:
            noun = _LISTS[path[0]] if len(path) == 2 else "packaging"
            verb = "removal" if edit.now is None else "addition"
            groups[verb, noun][" in ".join(path[1::2])] = None
        elif len(path) > 1:
            groups[role, _LISTS[path[0]]][path[1]] = None
    return "; ".join(
        f"{what} of {wording.count(len(ids), _NOUNS.get(noun, noun))} ({listing(ids, 3)})"
        if noun
        else what
        for (what, noun), ids in groups.items()
    )
