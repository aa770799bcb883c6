"""What each row is about: a part at a station, a container, the pair of the two, a station."""

from collections.abc import Sequence, Sized
from dataclasses import dataclass

import numpy as np

from lfp import limits
from lfp.decimals import Array
from lfp.errors import quote
from lfp.io.reading.parsing.spelling import same_name
from lfp.io.reading.report import Ledger, count
from lfp.io.reading.tables import Table


class Names:
    """Numbers for names, in the order in which they first stand, and in their first spelling."""

    def __init__(self, is_verbatim: bool) -> None:
        self.names: list[str] = []
        self._index: dict[str, int] = {}
        self._key = str if is_verbatim else same_name

    def __len__(self) -> int:
        return len(self.names)

    def find(self, name: str) -> int:
        return self._index.get(self._key(name), -1)

    def codes(self, texts: Sequence[str], may_add: bool = True) -> Array:
        """-1 for a blank."""
        known = {}
        for text in dict.fromkeys(texts):
            if text and may_add and self.find(text) < 0:
                self._index[self._key(text)] = len(self.names)
                self.names.append(text)
            known[text] = self.find(text)
        return np.fromiter(map(known.__getitem__, texts), np.int64, len(texts))


@dataclass(eq=False)
class TableRows:
    """A table's rows. One that speaks of a part at all its stations stands once for each."""

    table: Table
    row: Array
    part: Array  # the item: a part at one station. -1 where the row has none, as below
    container: Array
    station: Array
    shares: Array  # how many items the row speaks of
    pair: Array

    def of(self, owner: str) -> Array:
        return np.zeros_like(self.row) if owner == "plant" else getattr(self, owner)


def first_seen(keys: Array) -> Array:
    distinct, where = np.unique(keys, return_index=True)
    return distinct[np.argsort(where)]


def places(known: Array, keys: Array) -> Array:
    """Where each key stands in `known`, or -1."""
    if not len(known):
        return np.full(len(keys), -1)
    order = np.argsort(known)
    found = order[np.searchsorted(known, keys, sorter=order).clip(max=len(known) - 1)]
    return np.where(known[found] == keys, found, -1)


class Subjects:
    def __init__(self, tables: list[Table], ledger: Ledger) -> None:
        is_verbatim = any(table.is_verbatim for table in tables)
        self.parts, self.containers, self.stations = (Names(is_verbatim) for _ in range(3))
        tables = sorted(tables, key=_precedence)
        fill = ledger.recipe.fill
        codes = [self._codes(table, fill, tables) for table in tables]
        limits.check_size(len(self.parts), len(self.containers), 1)
        self._width = len(self.stations) + 1
        self._uses = self._find_uses(tables, codes)
        self.base, self.station = self._uses // self._width, self._uses % self._width - 1
        self.rows = [self._rows(table, *own) for table, own in zip(tables, codes, strict=True)]
        self.pair_part, self.pair_container = self._find_pairs(tables)
        self.ids = self._ids(ledger)
        if not any(table.is_ours for table in tables):
            _mention_lookalikes(self.containers, "container types", ledger)
            _mention_lookalikes(self.stations, "stations", ledger)

    def _find_pairs(self, tables: list[Table]) -> tuple[Array, Array]:
        types, keys, listed = max(len(self.containers), 1), [], []
        for rows in self.rows:
            is_pair = (rows.part >= 0) & (rows.container >= 0)
            keys.append(np.where(is_pair, rows.part * types + rows.container, -1))
            listed.append(keys[-1][is_pair & _lists_pairs(rows.table, tables)])
        pairs = first_seen(np.concatenate(listed))
        for rows, own in zip(self.rows, keys, strict=True):
            rows.pair = places(pairs, own)
        return pairs // types, pairs % types

    def _codes(self, table: Table, fill: dict[str, str], tables: list[Table]) -> list[Array]:
        def texts(role: str) -> Sequence[str]:
            column = table.column(role)
            return column.ids if column else [""] * len(table.rows)

        containers, stations = texts("container"), texts("station")
        if "container" in fill and not any("container" in one.roles for one in tables):
            containers = [fill["container"]] * len(table.rows)
        if table.station:
            stations = [f"{table.station} {text}".strip() for text in stations]
        part = self.parts.codes(texts("part"), not table.is_lookup)
        station = self.stations.codes(stations)
        if not table.is_long:
            _carry_station_down(table, part, station)
        return [part, self.containers.codes(containers, _lists_pairs(table, tables)), station]

    def _find_uses(self, tables: list[Table], codes: list[list[Array]]) -> Array:
        """Each part at each of its stations, as one number."""
        named = [(part * self._width + at + 1)[(part >= 0) & (at >= 0)] for part, _, at in codes]
        uses = first_seen(np.concatenate(named))
        stations = np.bincount(uses // self._width, minlength=len(self.parts))
        is_unplaced = stations == 0
        for table, (part, _, at) in zip(tables, codes, strict=True):
            own = part[(part >= 0) & (at < 0) & _has_own_demand(table)]
            is_unplaced[own[stations[own] > 1]] = True
        uses = np.concatenate([uses, np.flatnonzero(is_unplaced) * self._width])
        return uses[np.argsort(uses // self._width, kind="stable")]

    def _rows(self, table: Table, part: Array, container: Array, station: Array) -> TableRows:
        sizes = np.append(np.bincount(self.base, minlength=len(self.parts)), 1)
        first = np.append(np.cumsum(sizes[:-1]) - sizes[:-1], -1)
        is_placed = (part >= 0) & (sizes[part] > 1) & ((station >= 0) | _has_own_demand(table))
        item = np.where(
            is_placed, places(self._uses, part * self._width + station + 1), first[part]
        )
        shares = np.where(is_placed, 1, sizes[part])
        row = np.repeat(np.arange(len(part)), shares)
        item = item[row] + np.arange(len(row)) - (np.cumsum(shares) - shares)[row]
        return TableRows(table, row, item, container[row], station[row], shares[row], row)

    def _ids(self, ledger: Ledger) -> list[str]:
        is_split = np.bincount(self.base)[self.base] > 1 if len(self.base) else self.base
        parts, stations = self.parts.names, self.stations.names
        uses = zip(self.base.tolist(), self.station.tolist(), is_split.tolist(), strict=True)
        ids = [
            f"{parts[p]} @ {stations[s]}" if split and s >= 0 else parts[p] for p, s, split in uses
        ]
        if is_split.any():
            several = count(len(set(self.base[is_split])), "part")
            ledger.converted.append(
                f"Split {several} by station, with ids like {quote(ids[is_split.argmax()])}."
            )
        return ids

    def size(self, owner: str) -> int:
        sizes: dict[str, Sized] = {
            "part": self.ids,
            "container": self.containers,
            "station": self.stations,
        }
        return 1 if owner == "plant" else len(sizes.get(owner, self.pair_part))

    def name(self, owner: str, n: int) -> str:
        if owner == "pair":
            part, container = self.pair_part[n], self.pair_container[n]
            return f"{self.name('part', part)} in {self.name('container', container)}"
        names = {
            "part": self.ids,
            "container": self.containers.names,
            "station": self.stations.names,
        }
        return quote(names[owner][n]) if owner in names else "the plant"


def _mention_lookalikes(found: Names, what: str, ledger: Ledger) -> None:
    first: dict[str, str] = {}
    for name in found.names:
        other = first.setdefault("".join(filter(str.isalnum, same_name(name))), name)
        if other != name:
            ledger.assumed.append(f"Took {quote(other)} and {quote(name)} for two {what}.")
            return


def _precedence(table: Table) -> tuple[bool, bool]:
    """The tables that list parts or containers alone come first: they set spelling and order."""
    named = table.roles & {"part", "container"}
    return table.is_lookup and bool(named), len(named) > 1


def _lists_pairs(table: Table, tables: list[Table]) -> bool:
    """Whether a container that it names is one of the plant's, and allowed for the part."""
    return not table.is_lookup or not any(
        "container" in t.roles and not t.is_lookup for t in tables
    )


def _has_own_demand(table: Table) -> Array:
    """The rows with demand, in a table that could have named their station."""
    found = np.zeros(len(table.rows), bool)
    for column in table.all("demand", "usage") if "station" in table.roles else ():
        found |= ~np.isnan(column.values)
    return found


def _carry_station_down(table: Table, part: Array, station: Array) -> None:
    """A part's further containers need not repeat its station."""
    same = np.flatnonzero((station[1:] < 0) & (part[1:] == part[:-1]) & (part[1:] >= 0)) + 1
    for n in same.tolist() if "station" in table.roles else ():
        station[n] = station[n - 1]
