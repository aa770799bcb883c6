"""The columns in and around the run of periods that may be something else than they seem."""

import re
from collections import defaultdict

import numpy as np

from lfp.errors import quote
from lfp.io.reading.columns import evidence, running
from lfp.io.reading.columns.evidence import answers_on, kinds_of, label_of, periods_of
from lfp.io.reading.parsing import headers, labels, vocabulary
from lfp.io.reading.report import Answer, Prompt, Reason, Topic
from lfp.io.reading.tables import Column, Table, determines, names


def check_outsiders(table: Table) -> None:
    """The first or last period may be something else, though its name fits."""
    taken = periods_of(table)
    if len(taken) < 3 or any(column.chosen for column in taken):
        return
    for column, others in ((taken[-1], taken[:-1]), (taken[0], taken[1:])):
        own = np.nan_to_num(column.figures)
        is_a_sum = len(set(own) - {0}) > 1 and np.allclose(
            own, evidence.block_of(others).sum(axis=0)
        )
        if is_a_sum and not kinds_of(column):
            why = "is the sum of the other periods"
        elif (
            kinds_of(column) >= {"date"}
            and not column.meaning.stem
            and _is_apart(table, column, others)
        ):
            why = "stands apart from the other dates"
        else:
            continue
        text = f"{column.name} {why}. Is it the demand of a period?"
        table.ask([column], text, *answers_on(table, [column], likely=False))
        return


def check_twins(table: Table) -> None:
    """ "Mon (boxes)" or "Mon LY" beside "Mon" is no later Monday, as "Mon 2" or "Mon late" is."""
    taken = [column for column in periods_of(table) if not column.chosen]
    plain: dict[str, Column] = {}
    twins = []
    for column in sorted(taken, key=lambda c: (_in_other_units(c), bool(_qualifier(c)[1]))):
        label, words = _qualifier(column)
        first = plain.setdefault(label, column)
        if _in_other_units(column) and not _in_other_units(first):
            column.leave(Reason.OTHER_UNIT)
        elif words != _qualifier(first)[1]:
            twins.append(column)
    if twins:
        text = f"The same period has another column already. What is {names(twins, 3)}?"
        later = Answer("A later period", answers_on(table, twins)[0].lines)
        same = {c.key: f"demand {label_of(plain[_qualifier(c)[0]])}" for c in twins}
        more = table.ledger.roles("More demand in the same period", same)
        table.ask(twins, text, answers_on(table, twins)[1], later, more)


def check_unknown_unit(table: Table) -> None:
    """A word that follows every period's name, such as "(rolls)", may be a unit."""
    taken = periods_of(table)
    words, *others = {_qualifier(column)[1] for column in taken} or {""}
    is_harmless = headers.is_harmless(words) or not set(headers.words(words)).isdisjoint(
        labels.COUNTED
    )
    if others or len(taken) < 2 or is_harmless or table.is_ours:
        return
    if "demand" not in table.ledger.recipe.units:
        text = f"Each period's name ends in {quote(words)}. How many pieces is one of those?"
        table.ledger.ask(
            (Topic.UNIT, "demand"),
            text,
            Answer("One: the figures are pieces", {"units": {"demand": 1}}),
            Prompt("Pieces in one", ("units", "demand")),
            faults=[table.header_fault(taken[0], text)],
        )


def _in_other_units(column: Column) -> bool:
    return bool(column.unit and column.unit.kind not in ("", "pieces"))


def _qualifier(column: Column) -> tuple[str, str]:
    """A period's name, and the words after it that say nothing of time."""
    label = label_of(column).casefold()
    found = re.fullmatch(r"(.+?)[ (\[-]+([^\W\d]+(?:[ .-]+[^\W\d]+)*)\.?[)\]]?", label)
    if not found or not labels.is_plain(found[1]) or labels.stamps(found[2]):
        return label, ""
    return found[1], found[2]


def _is_apart(table: Table, column: Column, others: list[Column]) -> bool:
    """In the table, or in time: the day of a stock count may follow the days to be planned."""
    if not evidence.touches(table, [column], others) and evidence.is_unbroken(others):
        return True
    for family in labels.families([label_of(one) for one in (column, *others)]):
        found = [labels.stamps(label_of(one)).get(family) for one in (column, *others)]
        days = [one.rank for one in found if one and one.is_absolute and one.rank]
        if len(days) < len(found) or days[1:] != sorted(days[1:]):
            return False
        if column.index < others[0].index or days[1] - days[0] <= np.diff(days[1:]).max():
            return False
    return True


def check_neighbours(table: Table) -> None:
    """Figures inside the run of periods, or next to it, are a period unless something says no."""
    taken, part = periods_of(table), table.column("part")
    if not taken:
        return
    doubtful: list[Column] = []
    low, high = taken[0].index, taken[-1].index
    for side in (table.columns[low:high], table.columns[high + 1 :], table.columns[:low][::-1]):
        for column in side:
            is_inside = low <= column.index <= high
            is_unlisted = column.reason is Reason.UNLISTED and not column.meaning.role
            if not column.words or column.reason is Reason.SUMMARY or column.asked:
                continue
            if (column.is_open or is_unlisted) and column.is_numeric:
                if evidence.is_summary(table, column, taken):
                    column.leave(Reason.SUMMARY)
                    continue
                if _may_be_a_period(column, taken, part, is_inside, is_unlisted):
                    doubtful.append(column)
                    continue
            if not is_inside:
                break
    if doubtful:
        doubtful.sort(key=lambda column: column.index)
        text = f"Among the periods stands {names(doubtful)}. Is that the demand of a period?"
        table.ask(doubtful, text, *answers_on(table, doubtful))


def _may_be_a_period(
    column: Column, taken: list[Column], part: Column | None, is_inside: bool, is_unlisted: bool
) -> bool:
    words = headers.words(column.header)
    if (
        column.meaning.hint
        or headers.is_backlog(column.header)
        or running.is_spoken_of(column.header)
    ):
        return False
    if not vocabulary.SUMMARIES.isdisjoint(words):
        return False
    if evidence.speaks_of_time(column.header) and not headers.is_another_series(column.header):
        return True
    are_named = column.header and all(one.meaning.role == "demand" for one in taken)
    if headers.is_other_matter(column.header) or ((is_unlisted or are_named) and not is_inside):
        return False
    is_the_parts = not part or determines(part.sample, column.sample)
    varies = len(set(column.words)) > 1 or not part or len(set(part.words)) == 1
    return is_inside or (is_the_parts and varies and evidence.looks_like_demand(column, taken))


def check_repeats(table: Table) -> None:
    """Mon, Tue, Mon, Tue are two weeks. One date twice is a question."""
    seen: dict[str, list[Column]] = defaultdict(list)
    for column in periods_of(table):
        if not column.chosen:
            seen[label_of(column).casefold()].append(column)
    again = [found for found in seen.values() if len(found) > 1]
    for first, *others in again:
        is_cyclic = bool(kinds_of(first) & evidence.CYCLIC) and len(seen) > 1
        is_copy = all(other.texts == first.texts for other in others)
        follows = others[0].index > first.index + 1
        if is_cyclic and follows and (len(again) > 1 or not is_copy):
            for n, other in enumerate(others, 2):
                other.period = f"{other.period} ({n})"
            note = "Took the periods whose names come again for later ones."
            table.ledger.assumed.append(note)
        elif is_copy and not (is_cyclic and follows):
            for other in others:
                other.leave(Reason.COPY)
        else:
            own = {c.key: f"demand {label_of(c)} ({n})" for n, c in enumerate(others, 2)}
            table.ask(
                others,
                f"{first.name} stands more than once. What is the later column?",
                table.ledger.roles("A later period", own),
                table.giving("More demand in the same period", [first, *others], "demand"),
                table.giving("Leave it out", others, "ignore"),
            )


def check_backlog(table: Table) -> None:
    for column in table.open() if "demand" in table.roles else ():
        if headers.is_backlog(column.header) and column.is_numeric:
            if not np.nan_to_num([float(t.strip("0.,- ") != "") for t in set(column.texts)]).any():
                column.leave(Reason.NONE_OVERDUE)
                continue
            table.ask(
                [column],
                f"{column.name} holds demand that is overdue. Must it still be delivered?",
                table.giving("Yes, in the first period", [column], "backlog"),
                table.giving("No, leave it out", [column], "ignore"),
            )
