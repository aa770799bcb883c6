"""Rows that sum up other rows: by their label, or by their figures whatever the label."""

import re
from collections.abc import Sequence
from itertools import compress

import numpy as np

from lfp.decimals import Array
from lfp.io.decoding.text import fold
from lfp.io.reading.parsing.spelling import IS_A_SUM, NO_CONTAINER, form, is_bare_total, is_total
from lfp.io.reading.tables import Column, Table

_PLAINLY = re.compile("total|sum|soma|gesamt")  # in a file of lfp's, "Result" or "Max" is an id


def find(table: Table) -> tuple[list[int], list[int]]:
    """The rows that are totals, and those that may be totals or parts."""
    keys = table.all("part", "container") or table.all("station")
    if not keys or not table.rows:
        return [], []
    blank = np.array([[not text for text in column.ids] for column in keys])
    keyless, figures = np.asarray(blank.all(axis=0)), _stack(table, "demand")
    holes, labelled = _holes(table, blank, figures), _labelled(table, keyless)
    gone = _by_label(table, keys, labelled, holes)
    if not figures.size:
        return np.flatnonzero(gone).tolist(), []
    marked = np.zeros(len(gone), bool)
    marked[labelled] = True
    doubtful = []
    for _ in range(3):  # subtotals, then the totals of those
        found = _sums(table, figures, np.flatnonzero(~gone), holes, marked, keyless)
        if not len(found):
            break
        doubtful += _like_parts(keys[0].ids, found[~(holes | marked)[found]])
        gone[found] = True
        names = {keys[0].ids[n] for n in found} - {""}  # the same label again, over a single row
        marked |= holes & np.array([text in names for text in keys[0].ids])
    gone[doubtful] = False
    ordinary = ~gone & ~marked
    for n in (n for n in labelled[:200] if not gone[n] and figures[n].any() and ordinary.any()):
        last = np.flatnonzero(ordinary[:n] if ordinary[:n].any() else ordinary)[-1]
        label = next(filter(is_total, (column.ids[n] for column in keys)), "")
        if _matches(table, n, figures, ordinary):
            gone[n] = True
        elif is_bare_total(label) and IS_A_SUM.search(fold(label)):
            doubtful += [n] * bool((figures[n] >= figures[last]).all())
    for n in range(max(len(gone) - 3, 0), len(gone)):  # a mean, under whatever label
        above = figures[:n][ordinary[:n] & ~holes[:n]]
        if holes[n] and not blank[0, n] and len(above) > 2 and (above != above[0]).any():
            gone[n] |= np.allclose(figures[n], above.mean(axis=0), 1e-3)
    return np.flatnonzero(gone).tolist(), doubtful


def _holes(table: Table, blank: Array, figures: Array) -> Array:
    """The rows that lack something that a part's row has."""
    if dates := table.column("period"):  # an order line need not repeat what belongs to the part
        return blank[0] | np.array([not text for text in dates.texts])
    part, container, capacity = map(table.column, ("part", "container", "capacity"))
    if not (part and container and capacity):
        return np.asarray(blank.any(axis=0))
    # A pivot table's further rows lack only the part, and a part may have a row to itself.
    is_packed = (capacity.values > 0) & np.array([bool(text) for text in container.ids])
    has_demand = figures.any(axis=1)
    own = set(compress(part.ids, is_packed)) - set(compress(part.ids, is_packed & has_demand))
    return ~is_packed & np.array([not text or text not in own for text in part.ids])


def _by_label(table: Table, keys: list[Column], labelled: list[int], holes: Array) -> Array:
    """The rows that their label alone shows to be no parts."""
    gone = np.zeros(len(holes), bool)
    for column in table.all("period"):
        labels = set(filter(is_total, set(column.texts)))
        gone |= np.array([text in labels for text in column.texts])
    for n in labelled:
        texts = [column.ids[n] for column in keys]
        is_nameless = all(is_total(t) or NO_CONTAINER.fullmatch(fold(t[:100])) for t in texts)
        may_be_a_part = len(keys) == 1 and not (holes[n] or _is_plainly_a_label(table, n, texts[0]))
        gone[n] |= (is_nameless and not may_be_a_part) or (
            holes[n] and any(map(is_bare_total, texts))
        )
    return gone


def _like_parts(names: Sequence[str], found: Array) -> list[int]:
    """Of rows that add up in every figure, those whose id is built like the other ids."""
    others = set(names) - {names[n] for n in found} if len(found) else ()
    forms = set(map(form, others))
    return [n for n in found.tolist() if form(names[n]) in forms]


def _labelled(table: Table, is_keyless: Array) -> list[int]:
    found = set()
    for column in table.all("part", "container") or table.all("station"):
        labels = set(filter(is_total, set(column.ids)))
        if labels := {text for text in labels if not table.is_ours or _PLAINLY.search(fold(text))}:
            found |= {n for n, text in enumerate(column.ids) if text in labels}
    for n in np.flatnonzero(is_keyless).tolist():
        cells = (column.cells[n] for column in table.columns)
        if any(isinstance(cell, str) and is_total(cell) for cell in cells):
            found.add(n)
    return sorted(found)


def _is_plainly_a_label(table: Table, n: int, text: str) -> bool:
    """In a list of parts alone, "Total" is no part, but "Max" or "Total seal" may be."""
    is_a_sum = bool(IS_A_SUM.search(fold(text)))
    return is_a_sum and (is_bare_total(text) or n == len(table.rows) - 1)


def _stack(table: Table, *roles: str) -> Array:
    found = [column.values for column in table.all(*roles)]
    return np.fmax(np.array(found).T, 0) if found else np.empty((len(table.rows), 0))


def _sums(
    table: Table, figures: Array, rows: Array, holes: Array, marked: Array, keyless: Array
) -> Array:
    """Those of `rows` whose demand is the sum of a run of rows just above, or of all the others.

    A bolt may well be used as often as the left and the right door together. So the row must also
    have a label or lack what a part has, or its capacity and lead time must be sums too.
    """
    own = figures[rows]
    weights = 1 + np.sqrt(np.arange(own.shape[1]) + 2) % 1
    key = own @ weights
    before = np.concatenate([[0], key.cumsum()])
    place = np.arange(len(rows))
    start = np.searchsorted(before, before[:-1] - key * (1 + 1e-9) - 1e-12 * before[-1])
    fits = (key > 0) & (np.abs(before[:-1] - before[start] - key) <= 1e-7 * key)
    fits &= place - start >= np.where((marked | keyless)[rows], 1, 2)
    end = place.copy()
    if len(rows) > 2 and key[0] > 0 and np.allclose(2 * own[0], own.sum(axis=0)):
        fits[0], start[0], end[0] = True, 1, len(rows)
    others = _stack(table, "capacity", "lead_time", "holding_cost")[rows]
    sums = np.vstack([np.zeros((1, others.shape[1])), others.cumsum(axis=0)])
    is_summed = np.isclose(sums[end] - sums[start], others) | (others == 0)
    adds_up = is_summed.all(axis=1) & ((others > 0).sum(axis=1) > 1)
    found = np.flatnonzero(fits & ((holes | marked)[rows] | (adds_up & (not table.is_ours))))
    return rows[[n for n in found if np.allclose(own[start[n] : end[n]].sum(axis=0), own[n])]]


def _matches(table: Table, n: int, figures: Array, ordinary: Array) -> bool:
    """Whether a labelled row is the sum, mean or extreme of the rows that it could be about."""
    place = np.arange(len(ordinary))
    since = max(np.flatnonzero(~ordinary[:n]), default=-1)
    groups = [ordinary, ordinary & (place < n), ordinary & (place < n) & (place > since)]
    for column in table.all("part", "container", "station"):
        groups.append(ordinary & (np.array(column.ids, object) == column.ids[n]))
    for block in (figures[group] for group in groups if group.sum() > 1):
        for rows in (block, np.unique(block, axis=0)):  # a part's demand repeats on its rows
            ways = [rows.sum(axis=0), rows.mean(axis=0), rows.max(axis=0), rows.min(axis=0)]
            is_bare = any(is_bare_total(column.ids[n]) for column in table.all("part", "container"))
            if any(np.allclose(figures[n], way, 1e-3, 0.5) for way in ways[: 4 if is_bare else 1]):
                return True
    return False
