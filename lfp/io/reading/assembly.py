"""From settled tables to the plant: each figure in turn, then what is worked out from them."""

from typing import Any

import numpy as np

from lfp import limits
from lfp.decimals import Array
from lfp.errors import quote, suggest
from lfp.instance import Instance
from lfp.io import roles
from lfp.io.decoding.text import fold
from lfp.io.reading import demand, estimates, extras, facts, missing, sizes, vocabulary
from lfp.io.reading.account import Ledger
from lfp.io.reading.calendar import Calendar
from lfp.io.reading.conversion import Converter
from lfp.io.reading.facts import Said
from lfp.io.reading.horizon import Horizon
from lfp.io.reading.questions import Answer, Entry
from lfp.io.reading.subjects import Names, Subjects, first_seen
from lfp.io.reading.table import Table


class Assembly:
    def __init__(self, tables: list[Table], horizon: Horizon, ledger: Ledger) -> None:
        self.tables, self.horizon, self.ledger, self.recipe = tables, horizon, ledger, ledger.recipe
        self.subjects = Subjects(tables, ledger)
        limits.check_size(len(self.subjects.ids), len(self.subjects.containers), len(horizon.names))
        self.known: dict[str, Array] = {}
        self.calendar = Calendar(horizon.length, ledger)
        self.converter = Converter(self.subjects, self.calendar, self.known, ledger)

    def plant(self, name: str) -> Instance | None:
        """None where there are questions."""
        known, subjects, ledger = self.known, self.subjects, self.ledger
        missing.check_packaging(subjects, ledger)
        if "no packaging" in ledger.questions:
            return None
        about = {"name": self._plant_text("plant_name") or name, **self._about()}
        known["current_container"] = self._todays_containers()
        names = self._texts("name")
        for role in ("weight", "part_value", *roles.CONTAINER_OPTIONS, "space", *roles.OF_PAIR):
            known[role] = self._figure(role)
        known["demand"] = demand.gather(subjects, self.horizon, self.converter)
        if (overdue := np.fmax(self._figure("backlog"), 0)).any():
            known["demand"][:, 0] = (known["demand"][:, 0] + overdue).round(9)
            ledger.converted.append("Added what is overdue to the first period's demand.")
        for role in ("holding_cost", *roles.STOCKS):
            known[role] = self._figure(role)
        self._settle_volumes()
        for role in ("trip_cost", "fleet"):
            known[role] = self._series(role)
        flags = self._estimated()
        if ledger.questions:
            return None
        today = self._todays_pairs()
        self._work_out_the_fleet(today, about.get("fleet_count") == "all")
        items = self._items(names, flags, today)
        lists = {"containers": self._containers(), "items": items, "stations": self._stations()}
        self._offer_more()
        return Instance.from_dict({"periods": self.horizon.names, **about, **lists})

    def _figure(self, role: str) -> Array:
        said = [self.converter.said(*one) for one in facts.columns(self.subjects, role)]
        if role in roles.OF_USE:
            said = [demand.shared(one, self.ledger) for one in said]
        found = facts.gather(role, said, self.subjects, self.ledger)
        if role in (*roles.OF_PART, *roles.OF_PAIR):
            found = facts.share_between_stations(role, found, self.subjects)
        missing.settle(role, found, said, self.subjects, self.ledger)
        return found

    def _series(self, role: str) -> Array:
        """By container and period, or in one column for all periods."""
        said = [self.converter.said(*one) for one in facts.columns(self.subjects, role)]
        series, rate = [], self.recipe.trip_cost_per_volume
        for period in self.horizon.names if any(one.column.period for one in said) else [None]:
            own = [one for one in said if one.column.period in (None, period)]
            found = facts.gather(role, own, self.subjects, self.ledger)
            if role == "trip_cost" and rate is not None and np.isnan(found).any():
                found = np.where(np.isnan(found), (rate * self.known["volume"]).round(6), found)
                self.ledger.assumed.append(
                    f"Took {rate:g} times a container's volume for its trip cost."
                )
            missing.settle(role, found, own, self.subjects, self.ledger, period)
            series.append(found)
        return np.column_stack(series)

    def _coded(self, role: str, words: Names) -> list[Said]:
        said = []
        for rows, column in facts.columns(self.subjects, role):
            codes = words.codes(column.texts, words is not self.subjects.containers)[rows.row]
            said.append(Said(rows, column, np.where(codes < 0, np.nan, codes), words.names))
        return said

    def _texts(self, role: str) -> list[str | None]:
        words = Names(any(table.is_verbatim for table in self.tables))
        found = facts.gather(role, self._coded(role, words), self.subjects, self.ledger)
        if role == "name":
            found = facts.share_between_stations(role, found, self.subjects)
        return [words.names[int(code)] if code >= 0 else None for code in found.tolist()]

    def _plant_text(self, role: str) -> str | None:
        """The first that any row gives."""
        given = (text for table in self.tables for c in table.all(role) for text in c.texts if text)
        return next(given, self.recipe.fill.get(role))

    def _about(self) -> dict[str, Any]:
        count = self._plant_text("fleet_count")
        if count and fold(count) not in ("loop", "all"):
            table, column = next((t, c) for t in self.tables for c in t.all("fleet_count"))
            if column.lenient:
                column.leave('it holds neither "loop" nor "all"')
            else:
                faults = table.faults(
                    [column.texts.index(count)], column, 'must be "loop" or "all".'
                )
                way = table.giving("Leave the column out", [column], roles.IGNORE)
                self.ledger.ask("fleet_count", "How is the fleet counted?", [way], faults=faults)
            count = self.recipe.fill.get("fleet_count")
        (yearly,) = self._figure("periods_per_year")
        if yearly > 0:
            self.calendar.link("period", "year", yearly)
        elif any(key.endswith("_per_year") for key in self.recipe.calendar):
            yearly = self.calendar.known("year") or np.nan
        return {
            "fleet_count": fold(count or "loop"),
            "currency": self._texts("currency")[0] or self.recipe.fill.get("currency"),
            "periods_per_year": float(yearly) if yearly > 0 else None,
        }

    def _todays_containers(self) -> Array:
        containers = self.subjects.containers
        said = self._coded("current_container", containers)
        for one in said:
            table, column = one.rows.table, one.column
            unknown = {text for text in set(column.texts) if text and containers.find(text) < 0}
            rows = (
                [n for n, text in enumerate(column.texts) if text in unknown][:200]
                if unknown
                else []
            )
            if rows:
                faults = [
                    table.fault(
                        n,
                        column,
                        f"{quote(text)} is no container. {suggest(text, containers.names)}",
                    )
                    for n in rows
                    for text in [column.texts[n]]
                ]
                way = table.giving("Leave the column out", [column], roles.IGNORE)
                text = "Some of today's containers are not in the list of containers."
                self.ledger.ask("unknown containers", text, [way], faults=faults)
        found = facts.gather("current_container", said, self.subjects, self.ledger)
        return np.nan_to_num(found, nan=-1).astype(int)

    def _estimated(self) -> Array:
        flags = np.zeros(self.subjects.size("pair") + 1, bool)
        for rows, column in facts.columns(self.subjects, "estimated"):
            is_yes = {text: fold(text) in vocabulary.YES for text in set(column.texts)}
            unclear = [
                n
                for n, t in enumerate(column.texts)
                if t and not is_yes[t] and fold(t) not in vocabulary.NO
            ]
            if unclear and column.lenient:
                column.leave("it holds more than yes and no")
                continue
            if unclear:
                faults = rows.table.faults(unclear, column, "must be yes, no or blank.")
                way = rows.table.giving("Leave the column out", [column], roles.IGNORE)
                self.ledger.ask(
                    "estimated", "Which capacities are estimates?", [way], faults=faults
                )
            flags[rows.pair[np.array([is_yes[text] for text in column.texts], bool)[rows.row]]] = (
                True
            )
        return flags[:-1]

    def _settle_volumes(self) -> None:
        known = self.known
        known |= sizes.gather(self.subjects, self.ledger)
        if not (known["volume"] > 0).any():
            volume = (known["length"] * known["width"] * known["height"]).round(9)
            known["volume"] = np.where((volume > 0) & (volume <= limits.LARGEST), volume, np.nan)
        if self.recipe.needs_volumes and not (known["volume"] > 0).any():
            each = tuple(self.subjects.containers.names)
            self.ledger.ask(
                "no volume",
                "Estimates go by volume, and no column gives the containers' volumes or sizes.",
                [Answer("Do without them", {"alternatives": None, "trip_cost_per_volume": None})],
                [Entry("Inside volume, by container type", ("fill", "volume"), each=each)],
            )

    def _todays_pairs(self) -> Array:
        """Each part's pair with today's container, or else its first."""
        parts, kinds = self.subjects.pair_part, self.subjects.pair_container
        order = np.argsort(kinds != self.known["current_container"][parts], kind="stable")
        return order[np.unique(parts[order], return_index=True)[1]]

    def _work_out_the_fleet(self, today: Array, counts_all: bool) -> None:
        fleet, spare = self.known["fleet"], self.recipe.spare_fleet
        if np.isnan(fleet).any():
            peak = estimates.needed_fleet(
                self.known, today, self.subjects.pair_container, counts_all
            )
            peak = np.ceil((peak * (1 + spare)).round(6))
            self.known["fleet"] = np.where(np.isnan(fleet), peak[:, None], fleet)
            more = f", and {100 * spare:g} % more" if spare else ""
            self.ledger.assumed.append(
                f"Took for the fleet what today's containers need at their peak{more}."
            )
            if (
                (self.known["current_container"] < 0) & (np.bincount(self.subjects.pair_part) > 1)
            ).any():
                self.ledger.assumed.append(
                    "Took a part's first container for today's, where none is named."
                )

    def _items(self, names: list[str | None], flags: Array, today: Array) -> list[dict[str, Any]]:
        known, subjects = self.known, self.subjects
        types, current = subjects.containers.names, known["current_container"]
        packaging: list[dict[str, Any]] = [{} for _ in subjects.ids]
        columns = (
            subjects.pair_part,
            subjects.pair_container,
            known["capacity"],
            known["lead_time"],
            flags,
        )
        for i, k, capacity, lead_time, flag in zip(*(one.tolist() for one in columns), strict=True):
            pack = {"capacity": capacity, "lead_time": lead_time}
            packaging[i][types[k]] = pack | {"estimated": True} if flag else pack
        if wish := self.recipe.alternatives:
            found = estimates.alternatives(known, today, *columns[:2], wish)
            lead_times = known["lead_time"][today].tolist()
            for i, k, capacity in found:
                packaging[i][types[k]] = {
                    "capacity": capacity,
                    "lead_time": lead_times[i],
                    "estimated": True,
                }
            self.ledger.assumed.append(estimates.on_alternatives(found))
            is_alone = np.bincount(subjects.pair_part) == 1
            current = np.where((current < 0) & is_alone, subjects.pair_container[today], current)
        stations = [*subjects.stations.names, self.recipe.fill.get("station")]
        return _records(
            id=subjects.ids,
            demand=known["demand"].tolist(),
            packaging=packaging,
            name=names,
            station=[stations[s] for s in subjects.station.tolist()],
            current_container=[types[k] if k >= 0 else None for k in current.tolist()],
            **{role: known[role].tolist() for role in ("holding_cost", "weight", *roles.STOCKS)},
        )

    def _containers(self) -> list[dict[str, Any]]:
        series = {
            role: [row if len(row) > 1 else row[0] for row in self.known[role].tolist()]
            for role in ("fleet", "trip_cost")
        }
        options = {role: self.known[role].tolist() for role in roles.CONTAINER_OPTIONS}
        return _records(id=self.subjects.containers.names, **series, **options)

    def _stations(self) -> list[dict[str, Any]]:
        """Those with a row of their own, then the others that have a limit."""
        space, found = self.known["space"], []
        for rows in self.subjects.rows:
            if "part" not in rows.table.roles or "space" in rows.table.roles:
                is_own = (rows.station >= 0) & (rows.part < 0) & (rows.container < 0)
                found.append(rows.station[is_own])
        listed = first_seen(np.concatenate([*found, np.flatnonzero(space >= 0)]))
        return _records(
            id=[self.subjects.stations.names[s] for s in listed], space=space[listed].tolist()
        )

    def _offer_more(self) -> None:
        ledger, subjects = self.ledger, self.subjects
        is_narrow = 2 * np.count_nonzero(np.bincount(subjects.pair_part) == 1) > len(subjects.ids)
        if is_narrow and not self.recipe.alternatives and len(subjects.containers) > 1:
            text = "Most parts have one container, so there is little to choose between."
            if extras.has_sizes(self.tables) or (self.known["volume"] > 0).any():
                ledger.offer(
                    "alternatives",
                    text,
                    Answer("Estimate alternatives by volume", {"alternatives": {}}),
                )
            else:
                label, each = (
                    "Inside volumes, to estimate alternatives",
                    tuple(subjects.containers.names),
                )
                ledger.offer(
                    "alternatives",
                    text,
                    Entry(label, ("fill", "volume"), each=each, also={"alternatives": {}}),
                )
        if not self._plant_text("currency"):
            for name in self.converter.currencies[:1]:
                ledger.offer(
                    "currency",
                    f"The costs are in {name}.",
                    Answer(f"Show money in {name}", {"fill": {"currency": name}}),
                )


def _records(**columns: list[Any]) -> list[dict[str, Any]]:
    """Without the keys that are None or NaN."""
    columns = {
        key: own for key, own in columns.items() if any(v is not None and v == v for v in own)
    }
    return [
        {key: v for key, v in zip(columns, row, strict=True) if v is not None and v == v}
        for row in zip(*columns.values(), strict=True)
    ]
