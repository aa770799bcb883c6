"""How one plant, or one version of a plant, differs from another."""

from collections.abc import Iterator, Sequence

from lfp.errors import listing
from lfp.instance import Container, Instance, Item, Product, Station
from workbench import wording

_NAMED = 3
# Any other field goes by its own name.
_WORDS = {
    "current_container": "current container",
    "packaging": "allowed containers, capacities or round trips",
    "max_stock": "maximum stock",
    "max_weight": "weight limit",
    "fleet_count": "containers counted",
    "periods_per_year": "periods a year",
}
_TOLD_APART = ("format", "name", "periods", "items", "containers", "stations", "products")

Record = Item | Container | Station | Product


def between(before: Instance, after: Instance) -> list[str]:
    """What `after` has that `before` has not, as phrases: periods, parts, demand, containers and
    the rest. It is empty only if they are equal but for their names."""
    found = [
        *periods(before, after),
        *_membership("part", before.items, after.items),
        *_demand(before, after),
        *_fields("part", before.items, after.items, but="demand"),
        *_membership("container type", before.containers, after.containers),
        *_fields("container type", before.containers, after.containers),
        *_membership("station", before.stations, after.stations),
        *_fields("station", before.stations, after.stations),
        *_membership("product", before.products, after.products),
        *_fields("product", before.products, after.products),
    ]
    for key in Instance.model_fields:
        was, now = getattr(before, key), getattr(after, key)
        if key not in _TOLD_APART and was != now:
            found.append(_change(_word(key), was, now) or f"other {_word(key)}")
    if not found and any(getattr(before, k) != getattr(after, k) for k in _TOLD_APART[2:]):
        found.append("the same data in another order")
    return found


def sentence(before: Instance, after: Instance, most: int = 5) -> str:
    """`2 parts added (A, B); fleet of Box from 10 to 12.`"""
    found = between(before, after)
    rest = [f"and {len(found) - most:,} more"] if len(found) > most else []
    words = "; ".join(found[:most] + rest) or "the same data"
    return f"{words[0].upper()}{words[1:]}."


def periods(before: Instance, after: Instance) -> Iterator[str]:
    was, now = before.periods, after.periods
    if len(was) != len(now):
        yield f"{wording.count(len(now), 'period')} in place of {len(was):,}"
    elif wording.span(was) != wording.span(now):
        yield f"{wording.span(now)} in place of {wording.span(was)}"
    elif was != now:
        yield "other periods"


def _membership(noun: str, before: Sequence[Record], after: Sequence[Record]) -> Iterator[str]:
    for verb, these, those in (("added", after, before), ("removed", before, after)):
        known = {one.id for one in those}
        if names := [one.id for one in these if one.id not in known]:
            yield f"{wording.count(len(names), noun)} {verb} ({listing(names, _NAMED)})"


def _demand(before: Instance, after: Instance) -> Iterator[str]:
    """Of the parts that both have, and for one period, so that horizons of two lengths compare."""
    known = {item.id: item.demand for item in before.items}
    shared = [(known[item.id], item.demand) for item in after.items if item.id in known]
    if not (changed := sum(was != now for was, now in shared)):
        return
    was, now = (sum(sum(pair[n]) / len(pair[n]) for pair in shared) for n in (0, 1))
    words = f"other demand for {wording.count(changed, 'part')}"
    if was and abs(now / was - 1) > 1e-9:
        share = wording.percent(abs(now / was - 1))
        words += f" ({share} {'more' if now > was else 'less'} per period in all)"
    yield words


def _fields(
    noun: str, before: Sequence[Record], after: Sequence[Record], but: str = ""
) -> Iterator[str]:
    known = {one.id: one for one in before}
    shared = [(known[one.id], one) for one in after if one.id in known]
    for key in type(after[0]).model_fields if shared else ():
        values = ((new.id, getattr(old, key), getattr(new, key)) for old, new in shared)
        changed = [(id, was, now) for id, was, now in values if was != now]
        if key == but or not changed:
            continue
        each = [_change(f"{_word(key)} of {id}", was, now) for id, was, now in changed[:2]]
        if len(changed) <= 2 and all(each):
            yield from each
        else:
            names = listing((id for id, *_ in changed), _NAMED)
            yield f"{_word(key)} changed for {wording.count(len(changed), noun)} ({names})"


def _change(what: str, was: object, now: object) -> str:
    """Empty unless both are single values."""
    if not all(isinstance(one, int | float | str | None) for one in (was, now)):
        return ""
    old, new = ("none" if one is None else wording.value(one) for one in (was, now))
    return f"{what} from {old} to {new}"


def _word(key: str) -> str:
    return _WORDS.get(key, key.replace("_", " "))
