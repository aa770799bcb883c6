"""Demand from a bill of materials and a build plan, and the products that the plant keeps."""

import itertools
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from graphlib import CycleError
from typing import Any

import numpy as np

from lfp import limits
from lfp.decimals import Array
from lfp.errors import InputError, listing, quote, suggest
from lfp.io import roles
from lfp.io.reading.parsing import product_words
from lfp.io.reading.parsing.spelling import bare_id, is_total
from lfp.io.reading.periods.horizon import Horizon
from lfp.io.reading.plant import bill, demand, reconcile, take_rates
from lfp.io.reading.plant.calendar import Calendar
from lfp.io.reading.plant.conversion import Converter
from lfp.io.reading.plant.explosion import Bills, Explosion, Line
from lfp.io.reading.plant.reconcile import Said
from lfp.io.reading.plant.subjects import Subjects
from lfp.io.reading.report import Answer, Ledger, Topic, count
from lfp.io.reading.tables import Column, Table
from lfp.io.recipe import Recipe


@dataclass
class _Needs:
    """A row for each use of a part, which stands for the bill among the plant's tables."""

    table: Table
    demand: Array  # by row and period
    usage: Array  # by row and product


class Products:
    """`tables` are those of parts and containers, with the bill's parts in place of its lines."""

    def __init__(
        self, tables: list[Table], horizon: Horizon, calendar: Calendar, ledger: Ledger
    ) -> None:
        self.ledger, self.recipe, self.tables = ledger, ledger.recipe, tables
        self.names: list[str] = []
        self.build, self.usage = np.zeros((0, 0)), np.zeros((0, 0))
        self._needs: list[_Needs] = []
        self._plans = [table for table in tables if table.builds]
        self.is_settled = True  # else there are questions, and the bill's parts are not known
        if not self._plans:
            return
        rates = [t for t in tables if "take_rate" in t.roles and "part" not in t.roles]
        self.tables = [table for table in tables if not table.builds and table not in rates]
        self._read_plans(horizon, calendar, rates)
        bills = [table for table in self.tables if {"usage", "part"} <= table.roles]
        is_whole = all("demand" in t.roles and t.all("usage")[0].period for t in bills)
        if not is_whole or self.recipe.bill == "adds":
            self._explode(bills, rates)
            self.is_settled = not ledger.questions

    def _read_plans(self, horizon: Horizon, calendar: Calendar, rates: list[Table]) -> None:
        subjects = Subjects(self._plans, Ledger(self.recipe))
        limits.check_size(len(subjects.ids), 1, len(horizon.names))
        unknown = np.full(len(subjects.ids), np.nan)
        known = {"current_container": np.full(len(unknown), -1), "weight": unknown}
        known["capacity"] = np.full(len(subjects.pair_part), np.nan)
        own = demand.gather(subjects, horizon, Converter(subjects, calendar, known, self.ledger))
        for rows, column in reconcile.columns(subjects, "backlog"):
            overdue = np.fmax(column.values[rows.row], 0) * (rows.part >= 0)
            np.add.at(own[:, 0], rows.part, overdue)
            self.ledger.converted.append("Added what is overdue to the first period's build.")
        self.names = subjects.parts.names
        self.build = np.zeros((len(self.names), len(horizon.names)))
        np.add.at(self.build, subjects.base, np.fmax(own, 0))
        given = take_rates.listed(rates, "product") if len(self.names) == 1 else {}
        if mix := {
            name: share for (_, name), share in given.items() if name and not is_total(name)
        }:
            spelt = {bare_id(text): text for t in rates for c in t.all("product") for text in c.ids}
            self.names = [spelt[name] for name in mix]
            self.build = np.array(list(mix.values()))[:, None] * self.build
            shares = f"shares, which add up to {100 * sum(mix.values()):.4g} %"
            self.ledger.converted.append(f"Split what is built by the products' {shares}.")

    def _explode(self, tables: list[Table], rates: list[Table]) -> None:
        bills = bill.lines(tables, rates, list(map(bare_id, self.names)), self.ledger)
        self._match(bills, tables)
        self._settle_orders(tables)
        packed = {
            bare_id(part)
            for table in self.tables
            for column in table.all("container", "capacity")[:1]
            for parts in table.all("part")
            for part, text in zip(parts.ids, column.texts, strict=True)
            if text
        }
        listed = {line.part for lines in bills.values() for line in lines}
        fed = {part for part in listed if bare_id(part) in packed}
        try:
            explosion = Explosion.of(list(map(bare_id, self.names)), bills, fed)
        except CycleError as error:
            return self._ask_about_cycle(error.args[1], bills, tables)
        if not (explosion.uses or self.ledger.questions):
            text = "Nothing that is built takes a part. Check the bill and the build plan."
            self.ledger.ask((Topic.MISSING, "parts"), text)
        if self.ledger.questions:
            return None
        if not explosion.fits(self.build.shape[1]):
            raise InputError("the bill is too large for so many periods. Shorten the horizon.")
        needed = explosion.need(self.build).round(9)
        uses = list(explosion.uses.values())
        if len(over := np.flatnonzero(~(needed <= limits.LARGEST).all(axis=1))):
            t, n = uses[over[0]].origin
            message = (
                f"comes to a demand past the limit of {limits.LARGEST:,}. Check its quantities."
            )
            raise InputError([tables[t].fault(n, tables[t].all("part")[0], message)])
        self._report(explosion, bills)
        usage = self._keep_products(explosion)
        self.tables = [table for table in self.tables if table not in tables]
        for t, table in enumerate(tables):
            own = [n for n, line in enumerate(uses) if line.origin[0] == t]
            own.sort(key=lambda n: (uses[n].origin, uses[n].station))
            self._add(table, [uses[n] for n in own], needed[own], usage[own], packed)
        return None

    def _match(self, bills: Bills, tables: list[Table]) -> None:
        """Every product that is built needs a bill."""
        parents = {line.opens for lines in bills.values() for line in lines}
        roots = [name for name in bills if name not in parents and isinstance(name, str)]
        spelt = {
            bare_id(x): x for t in tables for c in t.all("product", "part") for x in set(c.ids)
        }
        spelt |= {bare_id(c.period): c.period for t in tables for c in t.all("usage") if c.period}
        is_unnamed = len(self.names) == 1 and (
            product_words.role(self.names[0]) == "build" or not self._plans[0].all("part")[0].header
        )
        if is_unnamed and len(roots) == 1 and bare_id(self.names[0]) not in (*bills, *spelt):
            name = spelt.get(roots[0], roots[0])
            self.ledger.assumed.append(
                f"Took {quote(self.names[0])} for how many {name} are built."
            )
            self.names = [name]
        planned = set(map(bare_id, self.names))
        self._settle_idle([name for name in roots if name not in planned], spelt, bills, tables)
        lacking = {name for name in self.names if bare_id(name) not in bills}
        built = [
            n for n, row in zip(self.names, self.build, strict=True) if n in lacking and row.any()
        ]
        excused = set(map(bare_id, self.recipe.products_without_bill))
        if asked := [name for name in built if bare_id(name) not in excused]:
            self._ask_about_products(asked, [spelt.get(name, name) for name in roots])
        elif built:
            self.ledger.left_out.append(f"Left out {_some(built)} of the build plan: no bill.")
        kept = [n for n, name in enumerate(self.names) if name not in lacking]
        self.names, self.build = [self.names[n] for n in kept], self.build[kept]

    def _settle_idle(
        self, idle: list[str], spelt: dict[str, str], bills: Bills, tables: list[Table]
    ) -> None:
        """The bills of products that are not built. A slip such as "Van." would lose a line."""
        used = {_letters(name): name for name in sorted({*map(str, bills)} - {*idle})}
        for name in (name for name in idle if _letters(name) in used):
            t, n = bills[name][0].origin
            table, rows = tables[t], [x.origin[1] for x in bills[name] if x.origin[0] == t]
            meant = spelt.get(used[_letters(name)], used[_letters(name)])
            text = f"{quote(spelt.get(name, name))} is not built, but {quote(meant)} is."
            column = table.column("product") or table.all("part")[0]
            cells = {(table.sheet.name, table.rows[r], column.index): meant for r in rows}
            typed = Recipe().with_cells(cells).cells
            ways = [Answer("They are the same", {"cells": typed})] * (column.role == "product")
            self.ledger.ask(
                (Topic.BILL, f"name {name}"),
                f"{text} Are they the same?",
                *ways,
                table.without(rows, "No, leave its lines out"),
                faults=[table.fault(n, column, text)],
            )
        if idle:
            some = _some([spelt.get(name, name) for name in idle])
            self.ledger.left_out.append(f"Left out the bill of {some}: not in the build plan.")

    def _ask_about_products(self, names: list[str], known: list[str]) -> None:
        wanted, faults = set(names[:20]), []
        for table in self._plans:
            column = table.all("part")[0]
            for name, n in {x: n for n, x in enumerate(column.ids) if x in wanted}.items():
                hint = f" {suggest(name, known)}" if known else ""
                faults.append(table.fault(n, column, f"{quote(name)} has no bill.{hint}"))
        way = {"products_without_bill": [*self.recipe.products_without_bill, *names]}
        self.ledger.ask(
            (Topic.MISSING, "bill"),
            f"The build plan has {count(len(names), 'product')} with no bill: {_some(names)}. "
            "Add the bill, or fix the name.",
            Answer("They take none of these parts", way),
            faults=faults,
        )

    def _ask_about_cycle(self, cycle: list[Hashable], bills: Bills, tables: list[Table]) -> None:
        down = cycle[::-1]
        lines = [
            next(line for line in bills[parent] if line.opens == child)
            for parent, child in itertools.pairwise(down)
        ]
        last = max(range(len(lines)), key=lambda n: lines[n].origin)
        lines = [*lines[last + 1 :], *lines[: last + 1]]
        path = listing((f"takes {quote(line.part)}" for line in lines), 12).replace(
            ", t", ", which t"
        )
        text = f"The bill has a cycle: {quote(lines[-1].part)} {path}. Remove one of these lines."
        faults, ways = [], []
        for line in lines[::-1][:12]:
            table, n = tables[line.origin[0]], line.origin[1]
            faults.append(
                table.fault(n, table.all("part")[0], f"{quote(line.part)} goes into itself.")
            )
            ways.append(table.without([n], f"Leave out {table.sheet.place(table.rows[n])}"))
        self.ledger.ask((Topic.BILL, "cycle"), text, *ways, faults=faults)

    def _settle_orders(self, tables: list[Table]) -> None:
        """The components of an order are listed for one of its pieces, or for all of them."""
        totals, way = self.build.sum(axis=1, keepdims=True), self.recipe.bill_quantities
        if way == "per_order":
            self.build = self.build / np.where(totals > 0, totals, 1)
            self.ledger.assumed.append("Took the bill's quantities to be for a whole order.")
        elif not way and (totals > 1).any() and self._lists_orders:
            columns = [column for table in tables for column in table.all("usage")]
            if not any(c.period or product_words.role(c.header) == "usage" for c in columns):
                self.ledger.ask(
                    (Topic.BILL, "quantities"),
                    f"Some orders are for more than one piece. What is {columns[0].name} for?",
                    Answer("The whole order", {"bill_quantities": "per_order"}),
                    Answer("One piece", {"bill_quantities": "per_parent"}),
                )

    @property
    def _lists_orders(self) -> bool:
        """Whether the plan's ids are those of vehicles or orders, each with one date."""
        keys = [table.all("part")[0] for table in self._plans]
        return all(table.is_long for table in self._plans) and all(
            len(set(key.ids)) == len(key.ids) and product_words.names_an_order(key.header)
            for key in keys
        )

    def _report(self, explosion: Explosion, bills: Bills) -> None:
        ledger, lines = self.ledger, sum(map(len, bills.values()))
        built = f"{self.build.sum():,.2f}".rstrip("0").rstrip(".")
        ledger.converted.append(
            f"Worked out the demand from {count(lines, 'line')} of a bill of materials, and "
            f"{built} built of {_some(self.names) or 'no product'}."
        )
        if passed := list(dict.fromkeys(explosion.passed)):
            ledger.converted.append(
                f"Passed the demand of {_some(passed)}, with no packaging, on to their parts."
            )
        if both := [line.part for line in explosion.uses.values() if line.opens in bills]:
            some = _some(list(dict.fromkeys(both)))
            ledger.assumed.append(f"Took {some} to be fed as assemblies, and their components too.")

    def _keep_products(self, explosion: Explosion) -> Array:
        """Each use's pieces in one product. Vehicles count towards the mean of their model."""
        models = {
            bare_id(name): model
            for table in self._plans
            for column in table.all("model")
            for name, model in zip(table.all("part")[0].ids, column.ids, strict=True)
        }
        other = "All products" if self._lists_orders else ""
        own = [models.get(bare_id(name)) or other or name for name in self.names]
        index = {name: n for n, name in enumerate(dict.fromkeys(own))}
        if len(index) > limits.PRODUCTS or not explosion.fits(4 * len(index)):
            self.ledger.left_out.append(
                f"The plant keeps the demand alone: {count(len(index), 'product')} are too many. "
                "A column of models in the build plan would group them."
            )
            self.names = []
            return np.zeros((len(explosion.uses), 0))
        group = np.array([index[name] for name in own], int)
        totals = self.build.sum(axis=1)
        totals = np.where(np.bincount(group, totals)[group] > 0, totals, 1)
        weights = np.zeros((len(own), len(index)))
        weights[np.arange(len(own)), group] = totals / np.bincount(group, totals)[group]
        if len(index) < len(own):
            self.ledger.assumed.append(
                f"A part's usage in {_some(list(index))} is the mean of those built."
            )
        build = np.zeros((len(index), self.build.shape[1]))
        np.add.at(build, group, self.build)
        self.names, self.build = list(index), build
        return explosion.need(weights)

    def _add(
        self, table: Table, uses: list[Line], needed: Array, usage: Array, packed: set[str]
    ) -> None:
        """A packed part that nothing takes this time stays in the plant, with no demand."""
        part, station = table.all("part")[0], table.column("station")
        known = {bare_id(line.part) for line in uses}
        idle = {
            x: n for n, x in enumerate(part.ids) if bare_id(x) in packed and bare_id(x) not in known
        }
        uses = [
            *uses,
            *(Line(x, station.ids[n] if station else "", 0, x, (0, n)) for x, n in idle.items()),
        ]
        order = sorted(range(len(uses)), key=lambda n: bool(uses[n].station))
        uses, ones = [uses[n] for n in order], np.ones(len(uses))

        def column(like: Column, ids: list[str]) -> Column:
            return replace(like, cells=ids, sample=(), ids=ids)

        columns = [column(part, [line.part for line in uses])]
        columns += [column(station, [line.station for line in uses])] if station else []
        columns.append(replace(column(table.all("usage")[0], [""] * len(uses)), values=ones))
        needs = replace(table, rows=[table.rows[line.origin[1]] for line in uses], columns=columns)
        blank = ((0, len(idle)), (0, 0))
        self._needs.append(_Needs(needs, np.pad(needed, blank)[order], np.pad(usage, blank)[order]))
        rest = replace(
            table, columns=[replace(c) for c in table.columns if c.role not in roles.OF_BILL]
        )
        known |= set(map(bare_id, idle))
        if "demand" not in rest.roles:
            rest.drop((n for n, x in enumerate(part.ids) if x and bare_id(x) not in known), None)
        self.tables += [needs, rest]

    def with_demand(self, given: Array, subjects: Subjects) -> Array:
        """The parts' whole demand, from what other tables give. It also settles their usage."""
        self.usage = np.full((len(subjects.ids), len(self.names)), np.nan)
        if not self._needs:
            self._usage_as_given(subjects)
            return given
        found, usage = np.zeros_like(given), np.zeros_like(self.usage)
        for needs in self._needs:
            rows = next(rows for rows in subjects.rows if rows.table is needs.table)
            is_used = np.asarray(needs.demand.any(axis=1) | needs.usage.any(axis=1))
            said = Said(rows, needs.table.all("usage")[0], is_used[rows.row].astype(float))
            share = demand.shared(said, self.ledger).values[:, None]
            np.add.at(found, rows.part, share * needs.demand[rows.row])
            np.add.at(usage, rows.part, share * needs.usage[rows.row])
        usage = usage.round(9)
        self.usage = np.where(usage > 0, usage, np.nan)
        if self.recipe.bill == "included":
            self.ledger.assumed.append("Took a part's given demand to include the bill's.")
            return np.where(given.any(axis=1, keepdims=True), given, found.round(9))
        if given.any():
            self.ledger.converted.append("Added the demand that is given to the bill's.")
        return (given + found).round(9)

    def _usage_as_given(self, subjects: Subjects) -> None:
        index = {bare_id(name): n for n, name in enumerate(self.names)}
        index |= {name: n for n, name in enumerate(self.names)}
        for rows, column in reconcile.columns(subjects, "usage") if self._plans else ():
            name = column.period or ""
            if (n := index.get(name, index.get(bare_id(name)))) is None:
                text = f"{quote(name)} is no product. {suggest(name, self.names)}"
                way = rows.table.giving("Leave it out", [column], roles.IGNORE)
                fault = rows.table.header_fault(column, text)
                self.ledger.ask((Topic.COLUMN, column.key), text, way, faults=[fault])
            else:
                said = [Said(rows, column, column.values[rows.row])]
                self.usage[:, n] = reconcile.gather("usage", said, subjects, self.ledger)

    def records(self, horizon: Horizon) -> list[dict[str, Any]]:
        built = horizon.spread(self.build.round(9)) if self.names else self.build
        rows = zip(self.names, built.tolist(), strict=False)
        return [{"id": name, "build": build} for name, build in rows]

    def usages(self) -> list[dict[str, float] | None]:
        """By part."""
        found: list[dict[str, float]] = [{} for _ in self.usage]
        parts, products = np.nonzero(self.usage >= 0)
        for i, p, pieces in zip(parts, products, self.usage[parts, products].tolist(), strict=True):
            found[i][self.names[p]] = pieces
        return [one or None for one in found]


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name))


def _some(names: Sequence[str]) -> str:
    return listing(map(quote, names), 3)
