"""From tables to an instance, with every problem reported at its cell."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from lfp import limits
from lfp.errors import Fault, InputError, listing, quote, suggest
from lfp.instance import Instance
from lfp.io import columns, periods
from lfp.io.facts import Facts, Subject
from lfp.io.layout import Table

# What a plain plan-for-every-part sheet lacks, and the Data page can ask for.
FILLABLE = ("periods", "fleet", "trip_cost", "holding_cost", "lead_time")
_ESSENTIAL = ("part", "container", "capacity", "demand")
_OPTIONAL = ("name", "station", "opening_stock", "safety_stock", "max_stock")


@dataclass(frozen=True)
class Answers:
    """What the user says beside the file. `fleet` and `trip_cost` are by container."""

    decimal: str | None = None
    periods: tuple[str, ...] = ()
    fleet: Mapping[str, float] = field(default_factory=dict)
    trip_cost: Mapping[str, float] = field(default_factory=dict)
    holding_cost: float | None = None
    lead_time: float | None = None


@dataclass(frozen=True)
class Reading:
    instance: Instance
    notes: list[str]


def lacking(tables: Sequence[Table]) -> list[str]:
    """The fields that no column gives."""
    found = [column for table in tables for column in table.columns]
    given = {column.field for column in found}
    if any(column.field == "demand" and column.period for column in found):
        given.add("periods")
    return [name for name in (*_ESSENTIAL, *FILLABLE) if name not in given]


def container_names(tables: Sequence[Table]) -> list[str]:
    return [one.name for one in Facts(tables, None, False).containers.values()]


def to_instance(tables: Sequence[Table], name: str, answers: Answers | None = None) -> Reading:
    answers = answers or Answers()
    if not tables:
        raise InputError("the file is empty. Start from a template, on the Data page.")
    faults = list(_header_faults(tables, answers))
    if set(_ESSENTIAL) & set(lacking(tables)):
        raise InputError(faults)
    verbatim = any("verbatim" in table.fields for table in tables)
    horizon, tables, notes = _with_periods(tables, answers, verbatim, faults)
    limits.check_size(1, 1, len(horizon))
    facts = Facts(tables, answers.decimal, verbatim)
    limits.check_size(len(facts.parts), len(facts.containers), len(horizon))
    data = _Assembly(facts, horizon, answers).data()
    if not facts.parts:
        faults.append(Fault(tables[0].sheet.place(), "there are no parts below the header."))
    in_order = sorted(facts.faults, key=lambda fault: fault.cell or ("", -1, -1))
    if faults or in_order:
        raise InputError([*faults, *in_order])
    instance = Instance.from_dict({"name": facts.plant_name or name, **data})
    return Reading(instance, notes + facts.notes[:5])


def _header_faults(tables: Sequence[Table], answers: Answers) -> Iterator[Fault]:
    main = tables[0]
    where = main.sheet.place(main.header_row)
    headers = [column.header for column in main.columns if column.header and not column.field]
    absent = lacking(tables)
    for name in [name for name in absent if name in _ESSENTIAL] or absent:
        if name == "periods" and not answers.periods:
            yield Fault(
                where,
                "the demand has no periods. Give a column for each, such as 'demand Mon', or "
                "name the periods on the Data page.",
            )
        elif name in _ESSENTIAL or (name != "periods" and getattr(answers, name) in (None, {})):
            others = f" (not recognised: {listing(map(quote, headers), 6)})" if headers else ""
            fix = "map it" if name in _ESSENTIAL else "fill it in"
            yield Fault(
                where, f"no column gives {name}{others}. Add it, or {fix} on the Data page."
            )
    for table in tables:
        if not table.fields & {"part", "container"} and len(tables) > 1:
            yield Fault(table.sheet.place(table.header_row), "no column names a part or container.")
        if (column := table.column("lead_time")) and columns.is_in_hours(column.header):
            message = "a lead time counts periods. Convert it, and take the unit out of the header."
            yield table.sheet.fault(table.header_row, column.index, column.header, message)


def _with_periods(
    tables: Sequence[Table], answers: Answers, verbatim: bool, faults: list[Fault]
) -> tuple[list[str], list[Table], list[str]]:
    """The horizon, the tables with one spelling for each period, and notes."""
    dated = [column for table in tables for column in table.columns if column.period]
    names = list(dict.fromkeys(str(c.period) for c in dated if c.field == "demand"))
    if verbatim or not names:
        horizon = names or list(answers.periods)
        meaning = {name: name for name in horizon}
    else:
        horizon, meaning = periods.arrange(names, [str(column.period) for column in dated])
    moved = [name for name in names if name in horizon] != horizon and names
    notes = [f"Put the periods in order: {listing(horizon)}."] if moved else []
    settled = []
    for table in tables:
        found = list(table.columns)
        for column in (c for c in table.columns if c.period):
            period = meaning.get(str(column.period))
            found[column.index] = replace(column, period=period, field=period and column.field)
            is_extra = any((c.field, c.period) == (column.field, None) for c in table.columns)
            if period is None and not is_extra:
                message = (
                    f"no demand column has this period. {suggest(str(column.period), horizon)}"
                )
                faults.append(
                    table.sheet.fault(table.header_row, column.index, column.header, message)
                )
        settled.append(replace(table, columns=tuple(found)))
    for name in columns.BY_PERIOD[1:]:
        given = {c.period for table in settled for c in table.columns if c.field == name}
        if given and None not in given and (absent := [p for p in horizon if p not in given]):
            faults.append(Fault("", f"no column gives {name} for {listing(absent)}. Add them."))
    return horizon, settled, notes


class _Assembly:
    """Turns the facts into the JSON form, and reports what is blank."""

    def __init__(self, facts: Facts, horizon: list[str], answers: Answers) -> None:
        self.facts, self.horizon, self.answers = facts, horizon, answers

    def data(self) -> dict[str, Any]:
        facts, answers = self.facts, self.answers
        packaging: dict[str, dict[str, Any]] = {key: {} for key in facts.parts}
        for (part, container), pair in facts.pairs.items():
            packaging[part][facts.containers[container].name] = {
                "capacity": self._needed(pair, "capacity"),
                "lead_time": self._needed(pair, "lead_time", default=answers.lead_time),
            }
        containers = [
            {
                "id": one.name,
                "fleet": self._series(one, "fleet", answers.fleet.get(one.name)),
                "trip_cost": self._series(one, "trip_cost", answers.trip_cost.get(one.name)),
            }
            for one in facts.containers.values()
        ]
        items = [self._item(part, packaging[key]) for key, part in facts.parts.items()]
        return {"periods": self.horizon, "containers": containers, "items": items}

    def _item(self, part: Subject, packaging: dict[str, Any]) -> dict[str, Any]:
        item = {
            name: part.facts[name, None].value for name in _OPTIONAL if (name, None) in part.facts
        }
        if not packaging:
            self._blame(part, "part", f"{quote(part.name)} has no container. Add a row with one.")
        if (current := part.facts.get(("current_container", None))) and current.value:
            if container := self.facts.containers.get(self.facts.key(current.value)):
                item["current_container"] = container.name
            else:
                hint = suggest(current.value, [c.name for c in self.facts.containers.values()])
                message = f"{quote(current.value)} is no container. {hint}"
                self.facts.report(current.table, current.row, current.column, message)
        return item | {
            "id": part.name,
            "packaging": packaging,
            "holding_cost": self._needed(part, "holding_cost", default=self.answers.holding_cost),
            "demand": self._series(part, "demand"),
        }

    def _series(self, subject: Subject, name: str, default: float | None = None) -> list[Any]:
        flat, reported = subject.facts.get((name, None)), len(self.facts.faults)
        values = []
        for period in self.horizon:
            fact = subject.facts.get((name, period))
            if fact and flat and fact.value != flat.value and None not in (fact.value, flat.value):
                message = f"differs from the column {quote(flat.column.header)}. Keep one of them."
                self.facts.report(fact.table, fact.row, fact.column, message)
            if fact := fact or flat:
                values.append(fact.value)
            elif len(self.facts.faults) == reported or self._column(subject, name, period, True):
                values.append(self._needed(subject, name, period, default))
        return values

    def _needed(
        self, subject: Subject, name: str, period: str | None = None, default: float | None = None
    ) -> float | None:
        if fact := subject.facts.get((name, period)):
            return fact.value
        if default is not None:
            return default
        who = subject.name if name in ("capacity", "lead_time") else quote(subject.name)
        if place := self._column(subject, name, period):
            table, row, column = place
            self.facts.report(
                table, row, column, f"is blank, and {who} needs its {name}. Type a number."
            )
        elif len(self.facts.tables) > 1 and name not in lacking(self.facts.tables):
            key = "container" if name in ("fleet", "trip_cost") else "part"
            self._blame(
                subject, key, f"{who} has no row with its {name}. Add one, or fix the name."
            )
        return None

    @staticmethod
    def _column(subject: Subject, name: str, period: str | None, exactly: bool = False) -> Any:
        """The cell where this value should stand."""
        for table, row in subject.rows:
            for wanted in (period,) if exactly else (period, None):
                for column in table.columns:
                    if (column.field, column.period) == (name, wanted):
                        return table, row, column
        return None

    def _blame(self, subject: Subject, key: str, message: str) -> None:
        table, row = subject.rows[0]
        if column := table.column(key):
            self.facts.report(table, row, column, message)
