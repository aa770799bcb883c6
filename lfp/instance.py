"""A plant: its periods, container types and parts. Validated once, and immutable."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, FailFast, Field, model_validator

from lfp import limits
from lfp.decimals import Array, Decimals
from lfp.errors import Fault, InputError, quote, suggest
from lfp.pairs import Pairs
from lfp.validation import (
    Amount,
    ByName,
    ByPeriod,
    Count,
    Flag,
    Frozen,
    FrozenDict,
    Name,
    Positive,
    Text,
    length_faults,
)


class Packaging(Frozen):
    """How one part travels in one container type."""

    capacity: Positive
    lead_time: Amount
    estimated: Flag = False  # the capacity was worked out from volumes: nobody has packed one


class Container(Frozen):
    id: Name
    fleet: ByPeriod[Count]
    trip_cost: ByPeriod[Amount]
    footprint: Amount = 0.0
    load: Amount = 1.0
    tare: Amount = 0.0
    max_weight: Amount | None = None
    price: Amount | None = None
    volume: Positive | None = None


class Station(Frozen):
    id: Name
    space: Amount | None = None


class Product(Frozen):
    id: Name
    build: Annotated[tuple[Amount, ...], FailFast()]  # how many are built in each period


FleetCount = Literal["loop", "all"]
_OptionalText = Annotated[Text | None, AfterValidator(lambda text: text or None)]


class Item(Frozen):
    id: Name
    holding_cost: Amount
    demand: Annotated[tuple[Amount, ...], FailFast()]
    packaging: ByName[Packaging]
    name: _OptionalText = None
    station: _OptionalText = None
    current_container: _OptionalText = None
    opening_stock: Amount = 0.0
    safety_stock: Amount = 0.0
    max_stock: Amount | None = None
    weight: Amount = 0.0
    # The pieces in one of each product. `demand` is the whole demand, which includes these.
    usage: ByName[Amount] = Field(default_factory=FrozenDict)


@dataclass(frozen=True, eq=False)
class Arrays:
    """An instance by index: of parts, types or pairs, and then of periods."""

    demand: Decimals
    pairs: Pairs
    capacity: Decimals  # by pair, as are the next two
    lead_time: Decimals
    estimated: Array
    station: Array  # -1 where the part has none
    opening: Decimals
    safety: Decimals
    max_stock: Decimals
    capped: Array  # whether the part has a max_stock
    holding: Array
    weight: Decimals
    current: Array  # -1 where the part has no current container
    fleet: Array
    trip_cost: Array


class Instance(Frozen):
    format: Literal["lfp-instance/1"] = "lfp-instance/1"
    name: Annotated[Text, AfterValidator(lambda text: text or "Plant")] = "Plant"
    periods: tuple[Name, ...]
    containers: tuple[Container, ...]
    items: tuple[Item, ...]
    fleet_count: FleetCount = "loop"
    stations: tuple[Station, ...] = ()
    currency: _OptionalText = None
    periods_per_year: Positive | None = None
    products: tuple[Product, ...] = ()
    fleet_assumed: Flag = False  # the fleets were worked out or guessed: nobody has counted them

    @model_validator(mode="before")
    @classmethod
    def _refuse_oversize(cls, data: Any) -> Any:
        if isinstance(data, dict):
            lists = [data.get(key) for key in ("items", "containers", "periods")]
            limits.check_size(*(len(v) if isinstance(v, list | tuple) else 0 for v in lists))
        return data

    @model_validator(mode="after")
    def _hold_together(self) -> Self:
        limits.check_pairs(sum(len(item.packaging) for item in self.items), len(self.periods))
        if faults := list(islice(self._mismatches(), limits.FAULTS)):
            raise InputError(faults)
        # One spelling for one meaning, so that equal plants are equal and hash alike.
        vars(self)["containers"] = tuple(
            kind.replace(fleet=compact(kind.fleet), trip_cost=compact(kind.trip_cost))
            for kind in self.containers
        )
        return self

    def _mismatches(self) -> Iterator[Fault]:
        types = [kind.id for kind in self.containers]
        parts = [item.id for item in self.items]
        lists = {"periods": self.periods, "containers": types, "items": parts}
        products = [one.id for one in self.products]
        optional = {"stations": [one.id for one in self.stations], "products": products}
        for key, names in (lists | optional).items():
            if not names and key in lists:
                yield Fault(key, "is empty. Give at least one.")
            for name, count in Counter(names).items():
                if count > 1:
                    yield Fault(key, f"{quote(name)} stands {count} times. Keep one, or rename.")
        for n, kind in enumerate(self.containers):
            for key in ("fleet", "trip_cost"):
                where = f"containers[{n}] ({quote(kind.id)}).{key}"
                yield from length_faults(where, getattr(kind, key), len(self.periods))
        for n, product in enumerate(self.products):
            where = f"products[{n}] ({quote(product.id)}).build"
            yield from length_faults(where, product.build, len(self.periods))
        known, built = set(types), set(products)
        for n, item in enumerate(self.items):
            where = f"items[{n}] ({quote(item.id)})"
            yield from length_faults(f"{where}.demand", item.demand, len(self.periods))
            if not item.packaging:
                yield Fault(f"{where}.packaging", "is empty. Give the part a container.")
            for name in item.usage:
                if name not in built:
                    message = f"{quote(name)} is not a product. {suggest(name, products)}"
                    yield Fault(f"{where}.usage", message.strip())
            for key, names in (
                ("packaging", tuple(item.packaging)),
                ("current_container", (item.current_container,) if item.current_container else ()),
            ):
                for name in names:
                    if name not in known:
                        message = f"{quote(name)} is not a container. {suggest(name, types)}"
                        yield Fault(f"{where}.{key}", message)

    @classmethod
    def _keys_at(cls, path: tuple[str | int, ...]) -> list[str]:
        if not path:
            return list(cls.model_fields)
        records: dict[str | int, type[Frozen]] = {
            "containers": Container,
            "stations": Station,
            "products": Product,
        }
        return list(records.get(path[0], Item if len(path) == 2 else Packaging).model_fields)

    def __reduce__(self) -> tuple[Any, ...]:
        return from_text, (self.text,)

    @property
    def shape(self) -> tuple[int, int, int]:
        """The numbers of parts, container types and periods."""
        return len(self.items), len(self.containers), len(self.periods)

    @cached_property
    def text(self) -> str:
        """The canonical JSON."""
        return json.dumps(self.to_dict(), ensure_ascii=False, separators=(",", ":"))

    @cached_property
    def digest(self) -> str:
        """The content hash."""
        return hashlib.sha256(self.text.encode()).hexdigest()

    @cached_property
    def part_index(self) -> dict[str, int]:
        return {item.id: i for i, item in enumerate(self.items)}

    @cached_property
    def type_index(self) -> dict[str, int]:
        return {kind.id: k for k, kind in enumerate(self.containers)}

    @cached_property
    def station_index(self) -> dict[str, int]:
        """The stations that are listed, then those that only a part names."""
        names = [*(one.id for one in self.stations), *(item.station for item in self.items)]
        return {name: n for n, name in enumerate(filter(None, dict.fromkeys(names)))}

    @cached_property
    def product_index(self) -> dict[str, int]:
        return {product.id: n for n, product in enumerate(self.products)}

    @cached_property
    def arrays(self) -> Arrays:
        items, types, periods = self.items, self.type_index, len(self.periods)
        part = np.repeat(np.arange(len(items)), [len(item.packaging) for item in items])
        kind = np.array([types[name] for item in items for name in item.packaging])
        packs = [pack for item in items for pack in item.packaging.values()]
        order, stations = np.lexsort((kind, part)), self.station_index
        demand = np.fromiter(chain.from_iterable(item.demand for item in items), float)
        return Arrays(
            demand=Decimals.of(demand.reshape(-1, periods)),
            pairs=Pairs(part, kind[order], len(types)),
            capacity=Decimals.of([pack.capacity for pack in packs])[order],
            lead_time=Decimals.of([pack.lead_time for pack in packs])[order],
            estimated=np.array([pack.estimated for pack in packs])[order],
            station=np.array([stations.get(item.station or "", -1) for item in items]),
            opening=Decimals.of([item.opening_stock for item in items]),
            safety=Decimals.of([item.safety_stock for item in items]),
            max_stock=Decimals.of([item.max_stock or 0 for item in items]),
            capped=np.array([item.max_stock is not None for item in items]),
            holding=np.array([item.holding_cost for item in items]),
            weight=Decimals.of([item.weight for item in items]),
            current=np.array([types.get(item.current_container or "", -1) for item in items]),
            fleet=np.array([np.full(periods, kind.fleet, float) for kind in self.containers]),
            trip_cost=np.array([np.full(periods, k.trip_cost, float) for k in self.containers]),
        )


def from_text(text: str) -> Instance:
    """The instance whose canonical JSON this is."""
    return Instance.from_dict(json.loads(text))


def compact(value: Any) -> Any:
    """One number in place of a list that repeats it."""
    return value[0] if isinstance(value, list | tuple) and len(set(value)) == 1 else value
