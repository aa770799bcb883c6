"""From the file's units to the plan's: pieces, periods, and one unit for each measure."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lfp import limits
from lfp.decimals import Array
from lfp.errors import Fault, listing, quote
from lfp.io import roles, units
from lfp.io.reading.parsing import headers
from lfp.io.reading.parsing.numbers import BAD
from lfp.io.reading.plant import reconcile
from lfp.io.reading.plant.calendar import Calendar
from lfp.io.reading.plant.reconcile import Said
from lfp.io.reading.plant.subjects import Subjects, TableRows
from lfp.io.reading.report import Answer, Ledger, Prompt, Topic
from lfp.io.reading.tables import Column
from lfp.io.units import BASES, SIZES, Unit

_MEASURES = (
    (("weight", "tare", "max_weight"), ("weight",)),
    (("footprint", "space"), ("area", "length", "volume")),
    (("volume",), ("volume",)),
)
_USUAL = ("kg", "lb", "m2", "ft2", "m", "ft", "l", "m3", "ft3")
_PLAIN = {"lead_time": "periods", "holding_cost": "the cost of one piece for one period"}
_PLAIN |= dict.fromkeys(roles.COUNTED, "pieces") | {"trip_cost": "the cost of one container"}
Factor = float | Array | None  # None once a question has been asked


class Converter:
    """`known` holds the figures that are settled so far: some units lean on them."""

    def __init__(
        self, subjects: Subjects, calendar: Calendar, known: dict[str, Array], ledger: Ledger
    ) -> None:
        self.subjects, self.calendar, self.known, self.ledger = subjects, calendar, known, ledger
        self.measure: dict[str, str] = {}  # by role: the unit that its figures are brought to
        for members, kinds in _MEASURES:
            self.measure |= dict.fromkeys(members, self._common_unit(members, kinds))
        demand, capacity = (
            {(u.kind, u.name) for u in self._named(r)} for r in ("demand", "capacity")
        )
        is_bulk = {kind for kind, _ in demand} == {kind for kind, _ in capacity}
        self._bulk = {kind: name for kind, name in sorted(demand) if is_bulk and kind in BASES}
        costs = self._named("trip_cost") + self._named("holding_cost")
        self.currencies = list(dict.fromkeys(unit.name for unit in costs if unit.kind == "money"))

    def _units(self, column: Column) -> Iterator[tuple[Unit, Array | None]]:
        """Each unit of a column, with its rows; last the one of all other rows."""
        given = self.ledger.recipe.units.get(str(column.role))
        if given is None:
            yield from column.units.items()
            is_left = np.count_nonzero(column.values > 0) > sum(
                np.count_nonzero(column.values[rows] > 0) for rows in column.units.values()
            )
            if is_left or not column.units:
                yield column.unit or _the_only(column) or Unit(), None
        else:
            yield units.parse(given) or Unit() if isinstance(given, str) else Unit(), None

    def _named(self, role: str) -> list[Unit]:
        return [
            u
            for _, column in reconcile.columns(self.subjects, role)
            for u, _ in self._units(column)
        ]

    def _common_unit(self, members: tuple[str, ...], kinds: tuple[str, ...]) -> str:
        found = [unit for role in members for unit in self._named(role)]
        named = [unit for unit in found if unit.kind in kinds]
        if not named:
            return ""
        names = {unit.name for unit in named}
        is_one = len(names) == 1 and named[0].name in _USUAL
        common = named[0].name if is_one else BASES[named[0].kind]
        if len(named) < len(found):
            words = listing(roles.spoken(role) for role in members if self._named(role))
            self.ledger.assumed.append(f"Took {words} to be in {common} where no unit is named.")
        return common

    def said(self, rows: TableRows, column: Column) -> Said:
        values, role = column.values[rows.row], str(column.role)
        is_left = values > 0
        for unit, own in list(self._units(column)):
            at = is_left if own is None else is_left & np.isin(rows.row, own)
            is_left = is_left & ~at
            if not at.any():
                continue
            factor = self._factor(rows, _only(column, rows.row[at]), unit)
            if factor is None:
                values[at] = np.nan if column.lenient else BAD
            elif np.any(factor != 1):
                values[at] = self._times(rows, column, values, factor, at)
                whose = column.name if role != "demand" else "the demand"
                source = f" from {quote(unit.text)}" if unit.text else ""
                how = f": times {factor:.6g}" if isinstance(factor, float) else _how(unit, role)
                self.ledger.converted.append(f"Converted {whose}{source}{how}.")
        return Said(rows, column, values)

    def _times(
        self, rows: TableRows, column: Column, values: Array, factor: float | Array, at: Array
    ) -> Array:
        """Rounded down, so that two thirds of three is not a little over two."""
        factors = np.broadcast_to(np.asarray(factor), values.shape)[at]
        is_whole = column.role == "capacity" and np.ndim(factor)
        step = 1 if is_whole else 1e6 if column.role in roles.COUNTED else 1e9
        found = np.floor(values[at] * factors * step * (1 + 1e-14) + 1e-6) / step
        is_unfit = (found > limits.LARGEST) | (
            (found == 0) & (column.role in ("capacity", "volume"))
        )
        if is_unfit.any():
            table, message = rows.table, "is out of range once it is converted. Check its unit."
            faults = table.faults(rows.row[at][is_unfit], column, message)
            self._ask(rows, column, f"What unit is {column.name} in?", faults)
        return np.where((factors < 0) | is_unfit, BAD, found)

    def _factor(self, rows: TableRows, column: Column, unit: Unit) -> Factor:
        role = str(column.role)
        given = self.ledger.recipe.units.get(role)
        if isinstance(given, int | float):
            return float(given)
        if unit == Unit():
            remark = column.meaning.remark if role in _PLAIN and given is None else ""
            if headers.is_harmless(remark):
                return 1.0
            return self._unknown(rows, column, Unit(text=remark))
        if unit.each and not unit.kind and role in ("lead_time", *roles.STOCKS):
            unit = replace(unit, kind="time", name=unit.each, each="")  # "Lead time / days"
        if role == "demand" and rows.table.is_long and self.ledger.recipe.period:
            unit = replace(unit, each="")  # each row has its own date
        if role in roles.COUNTED:
            return self._pieces(rows, column, unit)
        if role == "holding_cost":
            return self._holding(rows, column, unit)
        if role == "lead_time" and unit.kind == "time":
            return self._periods_in(unit.name, rows, column, unit)
        if role in (*roles.SIDES, *roles.PART_SIDES) and unit.kind == "length":
            return 1.0  # see `alternatives.volumes`
        if (common := self.measure.get(role)) and unit.kind == units.kind_of(common):
            return unit.scale * SIZES[unit.name] / SIZES[common]
        if role == "trip_cost":
            is_a_rate = unit.each or unit.per_piece or unit.kind == "percent"
            is_for_one = unit.per in ("", "boxes") and not is_a_rate
            return unit.scale if is_for_one else self._unknown(rows, column, unit)
        plain = {"lead_time": ("periods",), "price": ("money",), "part_value": ("money",)}
        if unit.kind in ("", "pieces", "boxes", *plain.get(role, ())) or role == "load":
            return unit.scale
        return self._unknown(rows, column, unit)

    def _fault(self, rows: TableRows, column: Column, unit: Unit) -> Fault:
        plain = _PLAIN.get(str(column.role), "another unit")
        return rows.table.header_fault(
            column, f"is in {quote(unit.text)}, and a plan counts {plain}."
        )

    def _periods_in(self, time: str, rows: TableRows, column: Column, unit: Unit) -> float | None:
        if time == "day" and units.counts_every_day(unit):
            self.calendar.link("day", "week", 7.0)
        return self.calendar.periods_in(time, self._fault(rows, column, unit))

    def _per_period(
        self, factor: Factor, time: str, rows: TableRows, column: Column, unit: Unit
    ) -> Factor:
        periods = self._periods_in(time, rows, column, unit) if time else 1.0
        return None if factor is None or periods is None else factor / periods

    def _holding(self, rows: TableRows, column: Column, unit: Unit) -> Factor:
        time = unit.each or (unit.name if unit.kind == "time" else "")
        factor: Factor = 1 / unit.scale if unit.kind == "pieces" and unit.scale > 1 else unit.scale
        if unit.kind == "percent":
            factor = self._by_part("part_value", rows, column, unit)
            factor = None if factor is None else factor / 100
            if not time and factor is not None:
                time = "year"
                self.ledger.assumed.append(f"Took {column.name} for a yearly rate.")
        elif unit.per or unit.kind not in ("", "money", "pieces", "time", "periods"):
            return self._unknown(rows, column, unit)
        elif unit.kind == "money" and units.differ(unit.name, self.currencies[0]):
            text = f"The costs are in {listing(self.currencies)}. What is the rate?"
            self._ask(rows, column, text, [rows.table.header_fault(column, text)])
            return None
        return self._per_period(factor, time, rows, column, unit)

    def _pieces(self, rows: TableRows, column: Column, unit: Unit) -> Factor:
        role = column.role
        factor: Factor
        if unit.kind in self._bulk:
            factor = SIZES[unit.name] / SIZES[self._bulk[unit.kind]]
        elif unit.kind in ("", "pieces") or (
            role == "capacity" and unit.kind == "boxes" and not unit.per
        ):
            factor = 1.0
        elif unit.kind == "boxes" and role != "capacity":
            factor = self._in_a_box(rows, column, unit)
        elif unit.kind == "weight":
            weight = self._by_part("weight", rows, column, unit)
            size = SIZES[unit.name] / SIZES[self.measure["weight"] or unit.name]
            factor = None if weight is None else size / weight
        elif unit.kind in ("time", "periods", "percent") and role in roles.STOCKS:
            factor = self._cover(rows, column, unit)
        else:
            return self._unknown(rows, column, unit)
        if role == "demand" and unit.per:
            return self._unknown(rows, column, unit)
        factor = None if factor is None else factor * unit.scale
        return self._per_period(factor, unit.each * (role == "demand"), rows, column, unit)

    def _by_part(self, role: str, rows: TableRows, column: Column, unit: Unit) -> Array | None:
        """A piece's weight or value, for each row."""
        found = self.known[role][rows.part]
        if (found[(rows.part >= 0) & (column.values[rows.row] > 0)] > 0).all():
            return np.where(found > 0, found, BAD)
        table, word = rows.table, role.removeprefix("part_")
        hinted = (role, "price") if word == "value" else (role,)
        likely = [c for c in table.columns if not c.role and c.meaning.hint in hinted]
        ways = [table.giving(f"{c.name} is the {word} of one piece", [c], role) for c in likely]
        prompt = Prompt(f"The {word} of one piece, where the file has none", ("fill", role))
        text = f"To convert {column.name}, the {word} of each part is needed."
        self._ask(rows, column, text, [self._fault(rows, column, unit)], *ways, prompt)
        return None

    def _cover(self, rows: TableRows, column: Column, unit: Unit) -> Factor:
        demand = self.known["demand"].clip(min=0)
        periods: float | None = 1.0
        if unit.kind == "time":
            periods = self._periods_in(unit.name, rows, column, unit)
        elif unit.kind == "percent":
            if not (base := self.ledger.recipe.percent_of):
                ways = [
                    Answer("Of a period's mean demand", {"percent_of": "period"}),
                    Answer("Of the demand in all periods", {"percent_of": "horizon"}),
                ]
                text = f"{column.name} is in per cent. Of what?"
                self._ask(rows, column, text, [self._fault(rows, column, unit)], *ways)
                return None
            periods = (demand.shape[1] if base == "horizon" else 1) / 100
        return None if periods is None else periods * demand.mean(axis=1)[rows.part]

    def _in_a_box(self, rows: TableRows, column: Column, unit: Unit) -> Factor:
        """The pieces in the row's own container, or in the one that the part's boxes mean."""
        subjects, capacity = self.subjects, self.known["capacity"]
        own = np.where(rows.pair >= 0, capacity[rows.pair], np.nan) if len(capacity) else None
        if own is None or (
            rows.table.is_long and column.role == "demand" and (rows.pair >= 0).all()
        ):
            return own
        way, parts = self.ledger.recipe.boxes_of, subjects.pair_part
        rank = {"smallest": capacity, "largest": -capacity}.get(way or "", np.zeros(len(parts)))
        is_today = subjects.pair_container == self.known["current_container"][parts]
        order = np.lexsort((rank, ~is_today))[::-1]
        meant = np.full(len(subjects.ids), -1)
        meant[parts[order]] = order
        is_unclear = (capacity != capacity[meant[parts]]) & ~is_today[meant[parts]]
        is_filled = column.values[rows.row] > 0
        if not way and np.isin(rows.part[is_filled], parts[is_unclear]).any():
            ways = [
                Answer(f"Each part's {w} container", {"boxes_of": w})
                for w in ("first", "smallest", "largest")
            ]
            text = f"{column.name} counts boxes, and some parts have several types. Which is meant?"
            self._ask(rows, column, text, [self._fault(rows, column, unit)], *ways, about="boxes")
            return None
        is_meant = is_filled & (rows.pair == meant[rows.part])
        is_other = np.isin(rows.part, rows.part[is_meant]) & ~is_meant
        return np.where(is_other, np.nan, capacity[meant[rows.part]])

    def _unknown(self, rows: TableRows, column: Column, unit: Unit) -> Factor:
        if column.lenient:
            self.ledger.left_out.append(
                f"Left out {column.name} where it is in {quote(unit.text)}."
            )
        else:
            text = f"{column.name} is in {quote(unit.text)}. How does that convert?"
            self._ask(rows, column, text, [self._fault(rows, column, unit)])
        return None

    def _ask(
        self,
        rows: TableRows,
        column: Column,
        text: str,
        faults: list[Fault],
        *ways: Answer | Prompt,
        about: str = "",
    ) -> None:
        role = str(column.role)
        same = Answer(
            f"The figures are {_PLAIN.get(role, 'right')} as they stand", {"units": {role: 1}}
        )
        out = [rows.table.giving("Leave the column out", [column], "ignore")] * (role != "demand")
        factor = Prompt("Multiply the figures by", ("units", role))
        self.ledger.ask((Topic.UNIT, about or role), text, *ways, same, *out, factor, faults=faults)


def _only(column: Column, rows: Array) -> Column:
    """The column with no figures but those of the rows that are in one unit."""
    if not column.units:
        return column
    values = np.zeros(len(column.values))
    values[rows] = column.values[rows]
    return replace(column, values=values)


def _the_only(column: Column) -> Unit | None:
    """Where some cells name a unit, and always the same one, the others are in it too."""
    is_one = len(column.units) == 1 and column.role in ("lead_time", *roles.EXTRA)
    return next(iter(column.units)) if is_one else None


def _how(unit: Unit, role: str) -> str:
    if unit.kind == "boxes":
        return " to pieces, by the container's capacity"
    if unit.kind == "weight":
        return " to pieces, by the part's weight"
    if role == "holding_cost":
        return " by the part's value"
    return " to pieces, by the part's mean demand"
