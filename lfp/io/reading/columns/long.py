"""Long tables: which column dates a row, and which has its quantity."""

from collections.abc import Sequence

from lfp.io.reading.columns import evidence
from lfp.io.reading.parsing import headers, labels, vocabulary
from lfp.io.reading.parsing.dates import is_dated
from lfp.io.reading.report import Reason
from lfp.io.reading.tables import Column, Table, determines, names

_YEARS = ("year", "jahr", "ano", "annee", "anno", "jaar")


def holds_periods(column: Column) -> bool:
    found, words = set(column.words), set(headers.words(column.header))
    if not found or not vocabulary.NO_DUE_DATES.isdisjoint(words):
        return False
    if vocabulary.DATE_WORDS.isdisjoint(words):
        is_free = not (column.meaning.role or column.meaning.hint or column.meaning.period)
        is_free = is_free and vocabulary.ID_WORDS.isdisjoint(words)
        fit = [t for t in found if len(t) != 5 and is_dated(t)] if is_free else []
        if is_free and not column.is_numeric:
            is_shared = len(found) < len(column.words)
            fit = [
                t
                for t in found
                if is_dated(t) or (labels.is_plain(t) and (is_shared or _has_a_place(t)))
            ]
            fit = fit if not headers.is_other_matter(column.header) or "time" in words else []
    elif column.meaning.role not in (None, "demand") or labels.is_plain(
        column.meaning.period or ""
    ):
        fit = []
    else:
        is_bare = words <= vocabulary.DATE_WORDS and not column.is_numeric
        fit = [text for text in found if is_bare or is_dated(text) or labels.stamps(text)]
    return len(fit) >= 0.8 * len(found)


def _has_a_place(label: str) -> bool:
    """In time. "NE-40" has none, though "ne" is a Czech Sunday."""
    return any(stamp.rank is not None for stamp in labels.stamps(label).values())


def _quantities(table: Table, dates: Sequence[Column]) -> list[Column]:
    found = [c for c in table.open() if c not in dates and (c.is_numeric or not c.words)]
    named = [
        c
        for c in found
        if c.meaning.role == "demand"
        and (not c.meaning.period or headers.is_like_demand(c.meaning.period))
    ]
    hinted = [c for c in found if c.meaning.hint == "demand"]
    steady = [c for c in named if c.meaning.unit and c.meaning.unit.each]
    qualified = [
        c for c in evidence.qualified(table) if c in found and not headers.is_other_matter(c.header)
    ]
    rest = (steady or qualified) * _dates_a_part(table, dates)
    taken = [c for c in named if c not in steady] or hinted or rest
    return taken + [
        c for c in found if len(taken) == 1 and c not in taken and _takes_turns(c, taken[0])
    ]


def _takes_turns(column: Column, other: Column) -> bool:
    """ "Firm qty" has a figure in just the rows where "Forecast qty" has none."""
    own, others = column.figures > 0, other.figures > 0
    is_named = bool(column.header) and headers.is_like_demand(column.header)
    return is_named and bool(own.any() and not (own & others).any())


def _dates_a_part(table: Table, dates: Sequence[Column]) -> bool:
    """Whether one part has rows of several dates."""
    return any(not determines(part.sample, dates[0].sample) for part in table.all("part"))


def find_dates(table: Table) -> None:
    if not table.is_long:
        timeless = evidence.qualified(table)
        dated = [
            c for c in table.open() if labels.stamps(c.meaning.period or "") and c not in timeless
        ]
        is_wide = len(dated) > 1 or any(c.meaning.role == "demand" for c in dated)
        is_several = len(table.all("demand")) > 1 and "demand" not in table.ledger.recipe.sums
        if is_wide or table.periods or is_several:
            return
    _join_a_date(table)
    dates = table.all("period") or [c for c in table.open() if holds_periods(c)]
    if not dates:
        return
    quantities = table.all("demand") or _quantities(table, dates)
    if not table.is_long:
        if not quantities and not _has_order_lines(table):
            return
        choose_the_date(table, dates)
    _join_the_year(table)
    if len(quantities) == 1 or "demand" in table.roles:
        if quantities[0].meaning.role != "demand" and not quantities[0].chosen:
            table.ledger.assumed.append(f"Took {quantities[0].name} for the demand.")
        quantities[0].use("demand")
    elif quantities:
        text = f"Which column gives the demand: {names(quantities)}?"
        table.ask(quantities, text, *(table.giving(c.name, [c], "demand") for c in quantities))


def _join(period: Column, *pieces: Column) -> None:
    period.pieces = pieces
    for column in pieces:
        if column is not period:
            column.leave(Reason.PART_OF_PERIOD, period.name)


def _join_the_year(table: Table) -> None:
    """Periods that have names, such as W51, or numbers, with several years beside them."""
    year = next((c for c in table.columns if " ".join(headers.words(c.header)) in _YEARS), None)
    for column in table.all("period") if year and len(set(year.words)) > 1 else ():
        is_full = len(column.pieces) > 2 or 2 * sum(map(is_dated, set(column.words))) > len(
            set(column.words)
        )
        if year and not is_full and not year.role:
            table.years = year
            year.leave(Reason.PART_OF_PERIOD, column.name)


def _join_a_date(table: Table) -> None:
    """Year, month and day in a column each."""
    found = {
        "year" if word in _YEARS else labels.COUNTED.get(word): column
        for column in table.open()
        if column.is_numeric and len(word := " ".join(headers.words(column.header))) > 2
    }
    if (
        found.keys() >= {"year", "month", "day"}
        and not table.is_long
        and _quantities(table, [found["day"]])
    ):
        year, month, day = found["year"], found["month"], found["day"]
        day.use("period")
        _join(day, year, month, day)


def _has_order_lines(table: Table) -> bool:
    rows = list(zip(*(c.sample for c in table.all("part", "container", "station")), strict=True))
    return len(set(rows)) < 0.8 * len(rows)


def choose_the_date(table: Table, dates: list[Column]) -> None:
    def unlikeliness(column: Column) -> tuple[bool, bool, bool]:
        words = headers.words(column.header)
        is_due = not vocabulary.DUE_WORDS.isdisjoint(words)
        return not is_dated(column.words[0]), not is_due, vocabulary.DATE_WORDS.isdisjoint(words)

    dates = [column for column in dates if _dates_a_part(table, [column])] or dates
    best, *others = sorted(dates, key=unlikeliness)
    # A week or a weekday beside the date says nothing more.
    rivals = [c for c in others if is_dated(c.words[0]) or not determines(best.sample, c.sample)]
    rivals = [column for column in rivals if column.texts != best.texts]
    finer = [
        c
        for c in rivals
        if "weekday" in labels.kinds(c.words[0]) or "shift" in headers.words(c.header)
    ]
    if len(rivals) == 1 and not is_dated(best.words[0]):
        if not finer and "weekday" in labels.kinds(best.words[0]):
            best, finer = rivals[0], [best]
        if finer:  # "Week" and "Day" name the period together
            _join(best, best, finer[0])
            rivals = []
    elif is_dated(best.words[0]):
        rivals = [column for column in rivals if column not in finer]
    if rivals:
        text = f"Which column says when the demand is due: {names([best, *rivals])}?"
        answers = [table.giving(column.name, [column], "period") for column in (best, *rivals)]
        table.ask([best, *rivals], text, *answers)
    else:
        best.use("period")
