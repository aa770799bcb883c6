"""The lines of a bill of materials under their parents, from any of its forms."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from lfp import limits
from lfp.decimals import Array
from lfp.errors import Fault, listing, quote
from lfp.io.decoding.sheet import as_text
from lfp.io.reading.parsing import product_words
from lfp.io.reading.parsing.spelling import bare_id
from lfp.io.reading.periods.build_plans import named_by_volume
from lfp.io.reading.plant import take_rates
from lfp.io.reading.plant.explosion import Line
from lfp.io.reading.report import Answer, Ledger, Topic, count
from lfp.io.reading.tables import Column, Table
from lfp.io.recipe import place

_ALL = "*"
_LEVEL = re.compile(r"(?:[.*\-_ ]*|0\.|[a-z]+ ?)(\d{1,6})", re.IGNORECASE)
_OUTLINE = re.compile(r"[1-9]\d*(\.\d+)+\.?")
Entry = tuple[int, Hashable, Hashable, float]  # a row, its parent, what it opens, its quantity


def lines(
    tables: Sequence[Table], rates: Sequence[Table], products: Sequence[str], ledger: Ledger
) -> dict[Hashable, list[Line]]:
    """By parent. `products` are the build plan's, spelt by `bare_id` as the parents are."""
    found: dict[Hashable, list[Line]] = defaultdict(list)
    for t, table in enumerate(tables):
        parts, stations = table.all("part")[0].ids, _ids(table, "station")
        rate = take_rates.of_lines(table, rates)
        for n, parent, opens, quantity in _without_repeats(table, _entries(table, products)):
            line = Line(parts[n], stations[n], quantity * rate(n, parent), opens, (t, n))
            found[parent].append(line)
    return dict(found)


def _ids(table: Table, role: str) -> Sequence[str]:
    column = table.column(role)
    return column.ids if column else [""] * len(table.rows)


def _entries(table: Table, products: Sequence[str]) -> list[Entry]:
    columns, parts = table.all("usage"), list(map(bare_id, table.all("part")[0].ids))
    base = _divisors(table)
    if columns[0].period:
        return [
            (n, product, parts[n], quantity)
            for column in columns
            for product in [bare_id(column.period or "")]
            for n, quantity in enumerate((column.values / base).tolist())
            if quantity > 0 and parts[n]
        ]
    quantities, product = columns[0].values / base, table.column("product")
    parents = _parents(table, product) if product else []
    below = {part for part, parent in zip(parts, parents, strict=False) if part != parent}
    if "level" in table.roles and below.isdisjoint(parents):  # else the parents say it all
        return _indented(table, parts, parents, quantities, products)
    if built := not product and table.column("build"):
        parents = [bare_id(named_by_volume(v)) if v >= 0 else "" for v in built.values.tolist()]
    elif not product:
        parents = _under_headings(table, parts, quantities, products)
    rows = [
        n for n, part in enumerate(parts) if part and (not parents or part != parents[n] or product)
    ]
    _ask_about_blanks(table, rows, quantities, parents)
    if not parents and len(products) > 1:
        table.ledger.assumed.append("The bill names no product, so every product takes all of it.")
    parents, known = parents or [_ALL] * len(parts), {*products, *parts}
    meant = {name: _products_meant(name, products, known) for name in set(parents)}
    limits.check_bill(sum(len(meant[parents[n]]) for n in rows))
    rows = [n for n in rows if quantities[n] >= 0]
    return [(n, one, parts[n], quantities[n]) for n in rows for one in meant[parents[n]]]


def _divisors(table: Table) -> Array:
    """A line's need is its quantity x (1 + scrap) / base quantity."""
    found = np.ones(len(table.rows))
    if column := table.column("base_quantity"):
        given, product = column.values.tolist(), _ids(table, "product")
        for n in range(1, len(given)):  # a product's block may give it once
            given[n] = given[n - 1] if not (given[n] > 0 or product[n]) else given[n]
        found *= [figure if figure > 0 else 1 for figure in given]
        table.ledger.converted.append(f"Divided the bill's quantities by {column.name}.")
    if column := table.column("scrap"):
        found /= 1 + np.nan_to_num(take_rates.shares(table, column))
        table.ledger.converted.append(f"Added {column.name} to the bill's quantities.")
    return found


def _products_meant(name: str, products: Sequence[str], known: set[str]) -> Sequence[str]:
    """A line may be for "All", or for "Van, Car"."""
    if name in known:
        return [name]
    several = dict.fromkeys(bare_id(one.strip()) for one in re.split(r"[,;/+&|]", name))
    if not known.isdisjoint(several):
        return list(several)
    return products if product_words.means_all(name) else [name]


def _parents(table: Table, column: Column) -> list[str]:
    """A blank is the product above, where each product stands once at the head of its block."""
    if all(column.ids):
        return list(map(bare_id, column.ids))
    ledger, way = table.ledger, table.ledger.recipe.blank_products
    if way == "all":
        ledger.assumed.append(f"Took a blank in {column.name} for every product.")
        return [bare_id(name) or _ALL for name in column.ids]
    given, last, found = dict(zip(table.rows, column.ids, strict=True)), "", []
    for r in range(table.header_row + 1, table.rows[-1] + 1):  # a heading is no longer a row
        last = (given[r] if r in given else as_text(table.sheet.cell(r, column.index))) or last
        found += [bare_id(last)] * (r in given)
    named, part = list(filter(None, column.ids)), table.all("part")[0]
    blank = [n for n, name in enumerate(column.ids) if not name and part.ids[n]]
    is_in_blocks = found[0] and len(set(named)) == len(named) and column.index < part.index
    if blank and not way and not is_in_blocks:
        ledger.ask(
            (Topic.BLANK, "product"),
            "Some lines of the bill name no product. Whose are they?",
            Answer("Every product's", {"blank_products": "all"}),
            Answer("The product above", {"blank_products": "above"}),
            faults=table.faults(blank, column, "is blank."),
        )
    elif blank:
        ledger.assumed.append(f"Took a blank in {column.name} for the product above it.")
    return found


def _with_headings(table: Table, parts: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Each row's number and id. The headings that were left out as remarks have the number -1."""
    index = table.all("part")[0].index
    rows = {r: (-1, bare_id(as_text(table.sheet.cell(r, index)))) for r in table.headings}
    rows |= {r: (n, parts[n]) for n, r in enumerate(table.rows)}
    header = bare_id(table.all("part")[0].header)
    return (rows[r] for r in sorted(rows) if rows[r][1] not in ("", header))


def _under_headings(
    table: Table, parts: Sequence[str], quantities: Array, products: Sequence[str]
) -> list[str]:
    """Where products and parts share one column: each row's product. Otherwise nothing."""
    rows, known = list(_with_headings(table, parts)), set(products)
    if not any(name in known for _, name in rows):
        return []
    parents, last = [""] * len(parts), ""
    for n, name in rows:
        last = name if n < 0 or name in known or np.isnan(quantities[n]) else last
        if n >= 0:
            parents[n] = last
    return parents


def _indented(
    table: Table,
    parts: Sequence[str],
    parents: Sequence[str],
    quantities: Array,
    products: Sequence[str],
) -> list[Entry]:
    """A line belongs to the nearest line above it of a lower level."""
    ledger, levels = table.ledger, _levels(table)
    top = min((level for level, part in zip(levels, parts, strict=True) if part), default=0)
    tops = {part for level, part in zip(levels, parts, strict=True) if level == top}
    has_roots = not parents and (top == 0 or not tops.isdisjoint(products))
    following = [n for n, part in enumerate(parts) if part]
    is_open = {a for a, b in pairwise(following) if levels[b] > levels[a]}
    path: list[tuple[int, Hashable, float]] = []
    found, opened, rows, scales = [], set(), [], set()
    for n in following:
        if parents and n and parents[n] != parents[n - 1]:
            path.clear()
        while path and path[-1][0] >= levels[n]:
            path.pop()
        # An assembly that is listed in full again has lines of its own there.
        opens = (parts[n], table.rows[n]) if n in is_open and parts[n] in opened else parts[n]
        opened |= {parts[n]} if n in is_open else set()
        is_root = not path and (has_roots or (bool(parents) and parents[n] == parts[n]))
        if not is_root:
            rows.append(n)
            above = path[-1][2] if path else 1
            scales.add(above)
            by = above if ledger.recipe.bill_quantities == "per_product" and above > 0 else 1
            owners = [path[-1][1]] if path else [parents[n]] if parents else products
            found += [(n, owner, opens, quantities[n] / by) for owner in owners]
            limits.check_bill(len(found))
        path.append((levels[n], parts[n] if is_root else opens, 1 if is_root else quantities[n]))
    _ask_about_blanks(table, rows, quantities, parents)
    if scales - {1} and not ledger.recipe.bill_quantities:
        ledger.ask(
            (Topic.BILL, "quantities"),
            f"In {quote(table.name)}, some assemblies are used more than once in a product. What "
            "are the quantities below them for?",
            Answer("One assembly: they multiply", {"bill_quantities": "per_parent"}),
            Answer("One product: they are multiplied out", {"bill_quantities": "per_product"}),
        )
    return [entry for entry in found if entry[3] >= 0]


def _levels(table: Table) -> list[int]:
    """Of "2", "..2" or "L2", or of an outline's "1.3"."""
    column, parts = table.all("level")[0], table.all("part")[0].ids
    known = {text: _LEVEL.fullmatch(text) for text in set(column.texts)}
    levels = {text: int(found[1]) for text, found in known.items() if found}
    if any(map(_OUTLINE.fullmatch, known)):
        levels = {t: t.rstrip(".").count(".") + (t != "0") for t in known if t[:1].isdigit()}
    if odd := [n for n, text in enumerate(column.texts) if parts[n] and text not in levels]:
        faults = table.faults(odd, column, "is no level. Type one, such as 2.")
        text = "Some lines of the bill have no level."
        table.ledger.ask((Topic.BILL, "levels"), text, table.without(odd), faults=faults)
    return [levels.get(text, 1) for text in column.texts]


def _ask_about_blanks(
    table: Table, rows: list[int], quantities: Array, parents: Sequence[str]
) -> None:
    ledger, column = table.ledger, table.all("usage")[0]
    if orphans := [n for n in rows if parents and not parents[n] and quantities[n] > 0]:
        faults = table.faults(orphans, table.all("part")[0], "belongs to no product. Name one.")
        text = "Some lines of the bill name no product."
        ledger.ask((Topic.BLANK, "product"), text, table.without(orphans), faults=faults)
    parts, has_packaging = table.all("part")[0].ids, "container" in table.roles
    given = {parts[n] for n in rows if quantities[n] >= 0} if has_packaging else ()
    blank = [n for n in rows if np.isnan(quantities[n]) and parts[n] not in given]
    if blank and "usage" in ledger.recipe.fill:
        quantities[blank] = ledger.recipe.fill["usage"]
        what = f"{quantities[blank[0]]:g} for the quantity in {count(len(blank), 'line')}"
        ledger.assumed.append(f"Took {what} of the bill.")
    elif blank:
        ways = [Answer(f"A blank means {n}", {"fill": {"usage": n}}) for n in (0, 1)]
        faults = table.faults(blank, column, "is blank. Type the pieces in one product.")
        text = "Some lines of the bill have no quantity. What do they mean?"
        ledger.ask((Topic.BLANK, "usage"), text, *ways, faults=faults)


def _without_repeats(table: Table, entries: list[Entry]) -> list[Entry]:
    """A part's rows for its other containers are no further lines. Others are asked about."""
    ledger, stations = table.ledger, _ids(table, "station")
    containers, options = _ids(table, "container"), _ids(table, "option")
    first: dict[Hashable, Entry] = {}
    kept, again = [], []
    for entry in entries:
        n, parent, opens, quantity = entry
        before = first.setdefault((parent, opens, stations[n], options[n]), entry)
        if before is entry:
            kept.append(entry)
        elif containers[n] == containers[before[0]] or quantity != before[3]:
            again.append((n, before[0]))
            kept += [entry] * (ledger.recipe.repeated_lines != "once")
    if again and ledger.recipe.repeated_lines:
        way = "Added up" if ledger.recipe.repeated_lines == "add" else "Left out"
        ledger.converted.append(f"{way} {count(len(again), 'repeated line')} of the bill.")
    elif again:
        _ask_about_repeats(table, again)
    return kept


def _ask_about_repeats(table: Table, again: list[tuple[int, int]]) -> None:
    part, ways = table.all("part")[0], []
    for column in table.columns:  # an alternative bill, or a plant
        kinds = [text for text in dict.fromkeys(column.texts) if text] if not column.role else []
        if 1 < len(kinds) < 5 and all(column.texts[a] != column.texts[b] for a, b in again):
            key = place(table.sheet.name, column.key)
            ways += [
                Answer(f"Only {quote(k)} in {column.name}", {"only": {key: [k]}}) for k in kinds
            ]
    faults: list[Fault] = [
        table.fault(a, part, f"{quote(part.ids[a])} is in {table.sheet.place(table.rows[b])} too.")
        for a, b in again[:200]
    ]
    some = listing(dict.fromkeys(quote(part.ids[a]) for a, _ in again), 3)
    table.ledger.ask(
        (Topic.BILL, "repeats"),
        f"The bill has {some} more than once under one parent. How do such lines count?",
        Answer("They add up", {"repeated_lines": "add"}),
        Answer("Once: it is the same line again", {"repeated_lines": "once"}),
        *ways,
        faults=faults,
    )
