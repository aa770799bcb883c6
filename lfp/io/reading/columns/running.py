"""Running totals: whether the demand could be one, and the total that it counts on from."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from lfp.decimals import Array
from lfp.errors import Fault
from lfp.io.decoding.text import fold
from lfp.io.reading.report import Answer, Topic
from lfp.io.reading.tables import Column, Table, determines

SPOKEN_OF = re.compile(r"\bcum\b|cumul|kumul|fortschrittszahl|\be?fz\b|\bytd\b|累計")


def _steps(table: Table, demand: Sequence[Column]) -> Array:
    """From each figure to the next of the same part."""
    if not table.is_long:
        return np.diff([column.figures for column in demand], axis=0).ravel()
    keys = zip(*(c.sample for c in table.all("part", "station")), strict=True)
    last: dict[Any, float] = {}
    steps = []
    for key, figure in zip(keys, demand[0].figures.tolist(), strict=False):
        steps.append(figure - last.get(key, math.nan))
        last[key] = figure
    return np.array(steps)


def never_falls(table: Table, demand: Sequence[Column]) -> bool:
    return not (_steps(table, demand) < 0).any()


def rises(table: Table, demand: Sequence[Column]) -> bool:
    return never_falls(table, demand) and bool((_steps(table, demand) > 0).any())


def priors(table: Table, demand: Sequence[Column]) -> list[tuple[Table, Column]]:
    """The columns with one figure for each part. Those that speak of a running total come first."""
    found = [
        (one, column)
        for one in (table, *table.others)
        for part in one.all("part")
        for column in one.columns
        if not column.role
        and column not in demand
        and column.is_numeric
        and determines(part.sample, column.sample)
    ]
    return sorted(found, key=lambda one: not is_spoken_of(one[1].header))


def is_spoken_of(text: str) -> bool:
    return bool(SPOKEN_OF.search(fold(text)))


def has_a_prior(table: Table, demand: Sequence[Column]) -> bool:
    """Whether the demand rises from a column such as "Cum received", as from its start."""
    for column in table.columns:
        if not column.role and column.is_numeric and is_spoken_of(column.header):
            starts, figures = column.figures, demand[0].figures
            is_below = 2 * ((starts > 0) & (starts <= figures)).sum() > (starts > 0).sum()
            if is_below and (table, column) in priors(table, demand):
                return rises(table, demand)
    return False


def answers(table: Table, demand: Sequence[Column]) -> list[Answer]:
    lines = {"demand_is": "cumulative"}
    found = [
        Answer(
            f"A running total, from {c.name}",
            lines | one.pointing("", c, "prior_total").lines,
            is_spoken_of(c.header),
        )
        for one, c in priors(table, demand)
    ]
    return [*found, Answer("A running total, from 0", lines)]


def ask_about_falls(table: Table, faults: list[Fault]) -> None:
    way = Answer("Each figure is the demand of its own period", {"demand_is": "per_period"})
    table.ledger.ask(Topic.RUNNING_TOTALS, "Running totals must not fall.", way, faults=faults)
