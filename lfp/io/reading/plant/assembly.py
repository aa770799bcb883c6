"""From settled tables to the plant: each figure in turn, then what is worked out from them."""

from itertools import groupby
from typing import Any

import numpy as np

from lfp import kanban, limits
from lfp.decimals import Array
from lfp.instance import Instance
from lfp.io import roles
from lfp.io.reading.columns import hints
from lfp.io.reading.periods.horizon import Horizon
from lfp.io.reading.plant import demand, estimates, missing, reconcile, sizes, texts
from lfp.io.reading.plant.calendar import Calendar
from lfp.io.reading.plant.conversion import Converter
from lfp.io.reading.plant.products import Products
from lfp.io.reading.plant.reconcile import Said
from lfp.io.reading.plant.subjects import Subjects, first_seen
from lfp.io.reading.report import Answer, Ledger, Prompt, Topic
from lfp.io.reading.tables import Table


class Assembly:
    def __init__(self, tables: list[Table], horizon: Horizon, ledger: Ledger) -> None:
        self.calendar = Calendar(horizon.length, ledger)
        self.products = Products(tables, horizon, self.calendar, ledger)
        tables = self.products.tables
        self.tables, self.horizon, self.ledger, self.recipe = tables, horizon, ledger, ledger.recipe
        self.subjects = Subjects(tables, ledger)
        limits.check_size(len(self.subjects.ids), len(self.subjects.containers), len(horizon.names))
        self.known: dict[str, Array] = {}
        self.converter = Converter(self.subjects, self.calendar, self.known, ledger)

    def plant(self, name: str) -> Instance | None:
        """None where there are questions."""
        known, subjects, ledger = self.known, self.subjects, self.ledger
        if not self.products.is_settled:
            return None
        missing.check_packaging(subjects, ledger)
        if (Topic.MISSING, "packaging") in ledger.questions:
            return None
        about: dict[str, Any] = texts.of_the_plant(name, subjects, ledger)
        about["periods_per_year"] = self._periods_per_year()
        known["current_container"] = texts.todays_containers(subjects, ledger)
        known["estimated"] = texts.estimated_pairs(subjects)
        names = texts.of_each("name", subjects, ledger)
        for role in ("weight", "part_value", *roles.CONTAINER_OPTIONS, "space", *roles.OF_PAIR):
            known[role] = self._figure(role)
        known["demand"] = demand.gather(subjects, self.horizon, self.converter)
        known["demand"] = self._less_the_prior_total(known["demand"])
        known["demand"] = self.horizon.spread(self.products.with_demand(known["demand"], subjects))
        if (overdue := np.fmax(self._figure("backlog"), 0)).any():
            known["demand"][:, 0] = (known["demand"][:, 0] + overdue).round(9)
            ledger.converted.append("Added what is overdue to the first period's demand.")
        for role in ("holding_cost", *roles.STOCKS):
            known[role] = self._figure(role)
        self._settle_volumes()
        for role in ("trip_cost", "fleet"):
            known[role] = self._series(role)
        if ledger.questions:
            return None
        today = self._todays_pairs()
        is_needed = np.isnan(known["fleet"])
        known["fleet"][is_needed] = 0
        items = self._items(names, today)
        lists = {"containers": self._containers(), "items": items, "stations": self._stations()}
        lists["products"] = self.products.records(self.horizon)
        self._offer_alternatives()
        for sign in [] if about["currency"] else self.converter.currencies[:1]:
            way = Answer(f"Show money in {sign}", {"fill": {"currency": sign}})
            ledger.offer(Topic.CURRENCY, f"The costs are in {sign}.", way)
        periods = self.horizon.planned or self.horizon.names
        plant = Instance.from_dict({"periods": periods, **about, **lists})
        return self._with_the_needed_fleet(plant, is_needed) if is_needed.any() else plant

    def _less_the_prior_total(self, used: Array) -> Array:
        """Running totals have been counted from 0 so far."""
        if self.recipe.demand_is != "cumulative":
            return used
        prior = np.fmax(self._figure("prior_total"), 0)
        start = "each part's prior total" if prior.any() else "0"
        self.ledger.converted.append(
            f"Converted the demand from running totals, counted from {start}."
        )
        if not prior.any() or (used < 0).any():
            return used
        return np.diff((used.cumsum(axis=1) - prior[:, None]).clip(min=0), prepend=0).round(6)

    def _said(self, role: str) -> list[Said]:
        said = [self.converter.said(*one) for one in reconcile.columns(self.subjects, role)]
        if role not in self.recipe.sums:
            return said
        tables = groupby(said, lambda one: (one.rows, one.column.due))
        return [reconcile.added(list(own), self.ledger) for _, own in tables]

    def _figure(self, role: str) -> Array:
        said = self._said(role)
        if role in roles.OF_USE:
            said = [demand.shared(one, self.ledger) for one in said]
        found = reconcile.gather(role, said, self.subjects, self.ledger)
        if role in roles.OF_PAIR:
            reconcile.hand_to_pairs(role, said, found, self.subjects, self.ledger)
        if role in (*roles.OF_PART, *roles.OF_PAIR):
            found = reconcile.share_between_stations(role, found, self.subjects)
        missing.fill_or_ask(
            role, found, said, self.subjects, self.ledger, length=self.horizon.length
        )
        return found

    def _series(self, role: str) -> Array:
        """By container and period, or in one column for all periods."""
        said = self._said(role)
        series, rate = [], self.recipe.trip_cost_per_volume
        for period in self.horizon.names if any(one.column.due for one in said) else [None]:
            own = [one for one in said if one.column.due in (None, period)]
            found = reconcile.gather(role, own, self.subjects, self.ledger)
            if role == "trip_cost" and rate is not None and np.isnan(found).any():
                found = np.where(np.isnan(found), (rate * self.known["volume"]).round(6), found)
                self.ledger.assumed.append(
                    f"Took {rate:g} times a container's volume for its trip cost."
                )
            missing.fill_or_ask(role, found, own, self.subjects, self.ledger, period)
            series.append(found)
        return self.horizon.held(np.column_stack(series))

    def _periods_per_year(self) -> float | None:
        (yearly,) = self._figure("periods_per_year")
        if yearly > 0:
            self.calendar.link("period", "year", yearly)
            return float(yearly)
        is_told = any(key.endswith("_per_year") for key in self.recipe.calendar)
        return self.calendar.known("year") if is_told else None

    def _settle_volumes(self) -> None:
        known = self.known
        known |= sizes.gather(self.subjects, self.ledger)
        if not (known["volume"] > 0).any():
            volume = (known["length"] * known["width"] * known["height"]).round(9)
            known["volume"] = np.where((volume > 0) & (volume <= limits.LARGEST), volume, np.nan)
        if self.recipe.needs_volumes and not (known["volume"] > 0).any():
            each = tuple(self.subjects.containers.names)
            self.ledger.ask(
                (Topic.MISSING, "volume"),
                "Estimates go by volume, and no column gives the containers' volumes or sizes.",
                Answer("Do without them", {"alternatives": None, "trip_cost_per_volume": None}),
                Prompt("Inside volume, by container type", ("fill", "volume"), each=each),
            )

    def _todays_pairs(self) -> Array:
        """Each part's pair with today's container, or else its first."""
        parts, kinds = self.subjects.pair_part, self.subjects.pair_container
        order = np.argsort(kinds != self.known["current_container"][parts], kind="stable")
        return order[np.unique(parts[order], return_index=True)[1]]

    def _with_the_needed_fleet(self, plant: Instance, is_blank: Array) -> Instance:
        spare, said = self.recipe.spare_fleet, self.ledger.assumed
        peak = np.ceil((kanban.needed_today(plant) * (1 + spare)).round(6))
        self.known["fleet"] = np.where(is_blank, peak[:, None], self.known["fleet"])
        more = f", and {100 * spare:g} % more" if spare else ""
        said.append(f"Took for the fleet what today's containers need at their peak{more}.")
        if (self.known["current_container"][~self._has_one_container] < 0).any():
            said.append("Took a part's first container for today's, where none is named.")
        return plant.replace(containers=self._containers(), fleet_assumed=True)

    @property
    def _has_one_container(self) -> Array:
        return np.bincount(self.subjects.pair_part) == 1

    def _packaging(self, today: Array) -> list[dict[str, Any]]:
        known, parts, kinds = self.known, self.subjects.pair_part, self.subjects.pair_container
        given = parts, kinds, known["capacity"], known["lead_time"], known["estimated"]
        pairs = list(zip(*(one.tolist() for one in given), strict=True))
        if wish := self.recipe.alternatives:
            found = estimates.alternatives(known, today, parts, kinds, wish)
            lead_times = known["lead_time"][today].tolist()
            pairs += [(i, k, capacity, lead_times[i], True) for i, k, capacity in found]
            self.ledger.assumed.append(estimates.on_alternatives(found))
        packaging: list[dict[str, Any]] = [{} for _ in self.subjects.ids]
        for i, k, capacity, lead_time, is_estimated in pairs:
            pack = {"capacity": capacity, "lead_time": lead_time, "estimated": is_estimated}
            packaging[i][self.subjects.containers.names[k]] = pack
        return packaging

    def _items(self, names: list[str | None], today: Array) -> list[dict[str, Any]]:
        known, subjects = self.known, self.subjects
        types, current = subjects.containers.names, known["current_container"]
        if self.recipe.alternatives:  # savings count from the one container that the file names
            is_unnamed = (current < 0) & self._has_one_container
            current = np.where(is_unnamed, subjects.pair_container[today], current)
        stations = [*subjects.stations.names, self.recipe.fill.get("station")]
        return _records(
            id=subjects.ids,
            demand=known["demand"].tolist(),
            packaging=self._packaging(today),
            name=names,
            usage=self.products.usages(),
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

    def _offer_alternatives(self) -> None:
        types = tuple(self.subjects.containers.names)
        wish: dict[str, Any] = {"alternatives": {}}
        if self.recipe.alternatives or len(types) < 2 or self._has_one_container.mean() <= 0.5:
            return
        way: Answer | Prompt = Answer("Estimate alternatives by volume", wish)
        if not (hints.has_sizes(self.tables) or (self.known["volume"] > 0).any()):
            label = "Inside volumes, to estimate alternatives"
            way = Prompt(label, ("fill", "volume"), each=types, also=wish)
        text = "Most parts have one container, so there is little to choose between."
        self.ledger.offer(Topic.ALTERNATIVES, text, way)


def _records(**columns: list[Any]) -> list[dict[str, Any]]:
    """Without the keys that are None or NaN."""
    columns = {
        key: own for key, own in columns.items() if any(v is not None and v == v for v in own)
    }
    return [
        {key: v for key, v in zip(columns, row, strict=True) if v is not None and v == v}
        for row in zip(*columns.values(), strict=True)
    ]
