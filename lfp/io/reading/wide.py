"""Which columns of a wide table are its periods, and which only stand among them."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from difflib import get_close_matches

import numpy as np

from lfp.decimals import Array
from lfp.io import roles
from lfp.io.reading import headers, horizon, labels, vocabulary
from lfp.io.reading.questions import Answer
from lfp.io.reading.table import UNLISTED, Column, Table, determines, names

_NO_PERIOD = "not the demand of one period"
_WEAK = {"number", "year", "initial"}
_CYCLIC = {"weekday", "initial", "shift", "hour"}
_DAYS = {"date", "weekday", "day"}
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
Series = dict[str, list[Column]]  # by the words beside the period


def claim_periods(table: Table) -> None:
    """ "Pn" is a part number, but beside "Wt" and "Śr" it is a Monday."""
    for column in table.open():
        if (column.meaning.role or column.meaning.hint) and not column.meaning.period:
            own = set(labels.stamps(column.header))
            near = [
                c
                for c in table.columns[max(column.index - 2, 0) : column.index + 3]
                if c is not column
            ]
            kin = [
                c for c in near if c.meaning.period and own & set(labels.stamps(c.meaning.period))
            ]
            rivals = [c for c in table.columns if c.meaning.role == column.meaning.role]
            if len(kin) > 1 and column.is_numeric and (column.meaning.hint or len(rivals) > 1):
                column.meaning = headers.Meaning(period=column.header)


def settle(table: Table, kind: str | None) -> None:
    _name_chosen_periods(table)
    series = _series(table)
    is_of_containers = kind in ("container", "station") or (
        "part" not in table.roles
        and table.roles & {"container", "station"}
        and not table.ledger.questions
        and "capacity" not in table.roles
    )
    if table.is_long or is_of_containers:
        for column in table.open():
            if column.meaning.role == "demand" or labels.is_plain(column.meaning.period or ""):
                column.leave(_NO_PERIOD if table.is_long else "no part's demand")
    else:
        _settle_demand(table, series)
        _question_the_outsiders(table)
        _question_the_twins(table)
        _settle_one_figure(table)
        _settle_neighbours(table)
        _settle_repeats(table)
    _settle_backlog(table)


def _label(column: Column) -> str:
    return column.meaning.period or column.header or column.key


def _name_chosen_periods(table: Table) -> None:
    """A column that the recipe calls demand is a period, unless it is the only figure."""
    for role in () if table.is_long else roles.BY_PERIOD:
        chosen = [column for column in table.all(role) if column.chosen]
        dated = [c for c in table.open() if labels.is_plain(c.meaning.period or "")]
        is_wide = len(chosen) > 1 or (role == "demand" and len(dated) > 1)
        for column in chosen:
            if is_wide or labels.stamps(column.meaning.period or ""):
                column.period = column.period or _label(column)
        again = Counter(column.period for column in chosen)
        for column in chosen:  # "Line-on Mon" and "Line-off Mon" are not known to add up
            stem = column.meaning.stem
            if again[column.period] > 1 and stem and _strength(stem, [column]) < 2:
                column.period = column.header


def _series(table: Table) -> Series:
    """Takes the fleets and trip costs by period, and returns what may be demand."""
    series: Series = defaultdict(list)
    stem, role, last = "", None, -2
    has_named_demand = any(column.meaning.role == "demand" for column in table.columns)
    for column in table.open():
        meaning = column.meaning
        if not meaning.period:
            continue
        own = " ".join(headers.words(meaning.stem))
        goes_on = bool(  # "Demand Mon", "Tue", "Wed"
            not own
            and stem
            and column.index == last + 1
            and not any(other.meaning.stem for other in series[stem][1:2])
            and (role == "demand" or has_named_demand)
            and _kinds(column) & _kinds(series[stem][-1])
        )
        if not goes_on:
            stem, role = own, meaning.role
        last = column.index
        series[stem].append(column)
        if role in ("fleet", "trip_cost"):
            column.use(role, meaning.period)
            column.unit = column.unit or series[stem][0].unit
    for role in ("fleet", "trip_cost"):
        for column in (column for column in table.all(role) if column.period):
            label = column.period or ""
            if not column.chosen and not labels.stamps(label) and _is_no_time(label):
                if len(table.all(role)) > 1 or not vocabulary.TOTALS.issuperset(
                    headers.words(label)
                ):
                    column.leave(f"not the {roles.spoken(role)} of one period")
                else:
                    column.period = None
    return {stem: found for stem, found in series.items() if found[0].is_open}


def _kinds(column: Column) -> set[str]:
    return set(labels.kinds(_label(column)))


def _is_no_time(label: str) -> bool:
    words = headers.words(label)
    is_a_word_for_it = all(w in vocabulary.LIKE_DEMAND | vocabulary.DATE_WORDS for w in words)
    return headers.is_other_matter(label) or headers.is_backlog(label) or is_a_word_for_it


def _could_be_periods(found: list[Column], has_rivals: bool) -> list[Column]:
    if found[0].meaning.role != "demand":
        weak = [c for c in found if not labels.is_plain(_label(c))]
        plain = [c for c in found if c not in weak]
        if plain:
            return [c for c in found if c in plain or _completes(c, found, plain)]
        is_a_run = len(weak) > 1 + ("initial" in _kinds(weak[0])) and _is_unbroken(weak)
        return weak if is_a_run and not has_rivals else []
    unnamed = [c for c in found if not _kinds(c)]
    forms = Counter(re.sub(r"\d+", "#", _label(c)) for c in unnamed)
    return [
        c
        for c in found
        if _kinds(c)
        or not _is_no_time(_label(c))
        or (forms[re.sub(r"\d+", "#", _label(c))] > 1 and _is_a_round(_label(c)))
    ]


def _completes(column: Column, found: list[Column], plain: list[Column]) -> bool:
    """Whether a lone letter is a period: "D" beside "D+1", or "W" between "Tu" and "Th"."""
    if all("initial" in _kinds(other) for other in found):
        return len(found) > 2
    relative = [other for other in plain if re.search(r"[a-z] ?[+-]\d", _label(other), re.I)]
    return any(_kinds(column) & _kinds(other) - _WEAK for other in relative)


def _is_a_round(label: str) -> bool:
    return not vocabulary.ROUNDS.isdisjoint(headers.words(label))


def _is_unbroken(found: Sequence[Column]) -> bool:
    return found[-1].index - found[0].index < len(found) + len(found) // 4


def _strength(stem: str, found: list[Column]) -> int:
    """3 for "Demand", 2 for "Forecast" or nothing, 1 for a word not known, 0 for "Stock"."""
    if found[0].meaning.role == "demand":
        return 3
    if not stem or headers.is_like_demand(found[0].meaning.stem):
        return 2
    return 0 if headers.is_other_matter(stem) or headers.is_another_series(stem) else 1


def _settle_demand(table: Table, series: Series) -> None:
    dated = [c for found in series.values() for c in found if labels.is_plain(_label(c))]
    has_rivals = len(dated) > 1 or bool(table.periods)
    series = {
        s: kept for s, found in series.items() if (kept := _could_be_periods(found, has_rivals))
    }
    strength = {stem: _strength(stem, found) for stem, found in series.items()}
    for stem in [stem for stem in series if not strength[stem]]:
        for column in series.pop(stem):
            column.leave(_NO_PERIOD)
    if not series:
        return
    taken = [column for column in table.all("demand") if column.period]
    votes: Counter[str] = Counter()
    for found, weight in (*((series[s], strength[s]) for s in series), (taken, 3)):
        for column in found:
            votes.update(dict.fromkeys(_kinds(column) or {""}, 10 + weight))
    kind = max(sorted(votes), key=votes.__getitem__)

    weekdays = [_label(c) for found in series.values() for c in found if "weekday" in _kinds(c)]
    languages = set(horizon.families(weekdays))

    def fits(column: Column) -> bool:
        is_foreign = kind == "weekday" and languages.isdisjoint(labels.stamps(_label(column)))
        return kind in (_kinds(column) or {""}) and not is_foreign

    order = sorted(
        series, key=lambda s: (not any(map(fits, series[s])), -strength[s], -len(series[s]))
    )
    for stem in order:
        found = [column for column in series[stem] if fits(column)]
        if found:
            _take_series(table, found, strength[stem])
    for stem in order:
        odd = [column for column in series[stem] if not fits(column)]
        if odd:
            _settle_odd(table, odd, kind, strength[stem])


def _periods(table: Table) -> list[Column]:
    return [column for column in table.all("demand") if column.period]


def _take(found: Sequence[Column]) -> None:
    for column in found:
        column.use("demand", _label(column))
        column.unit = column.unit or (None if column.meaning.stem else found[0].unit)


def _answers(table: Table, found: Sequence[Column], likely: bool = True) -> list[Answer]:
    they, are = ("it", "It is a period") if len(found) == 1 else ("them", "They are periods")
    both = [table.giving(are, found, "demand"), table.giving(f"Leave {they} out", found, "ignore")]
    return both if likely else both[::-1]


def _take_series(table: Table, found: list[Column], strength: int) -> None:
    taken = _periods(table)
    before = {_label(column).casefold(): column for column in taken}
    twins = [(c, before[key]) for c in found if (key := _label(c).casefold()) in before]
    flat = [c for c in table.open() if c.meaning.role == "demand" and not c.meaning.period]
    is_lone = len(found) == 1 and not taken and strength < 3 and bool(flat or table.all("demand"))
    if not twins and strength > 1 and not is_lone:
        _take(found)
        if found[0].meaning.stem and strength < 3:
            table.ledger.assumed.append(f"Took {names(found)} for demand.")
    elif not twins:
        is_apart = bool(taken) and not _touches(table, found, taken)
        if len(found) == 1 and taken and taken[0].index < found[0].index < taken[-1].index:
            _take(found)  # "Sat OT"
            table.ledger.assumed.append(f"Took {names(found)} for demand.")
        elif is_lone or (is_apart and len(found) == 1):
            _leave_and_offer(table, found, "a lone date among other columns")
        else:
            text = f"Is this the demand of {'more ' * bool(taken)}periods: {names(found)}?"
            table.ask(found, text, *_answers(table, found))
    elif all(one.texts == other.texts for one, other in twins) and len(twins) == len(found):
        for column in found:
            column.leave("the same figures again")
    elif len(twins) == len(found) and (taken[0].chosen or _outranks(twins[0][1], strength)):
        for column in found:
            column.leave(f"the demand of these periods is in {twins[0][1].name} and beside it")
    else:
        new, old = [one for one, _ in twins], [other for _, other in twins]
        rest = [column for column in found if column not in new]
        text = f"{names(old, 3)} and {names(new, 3)} are for the same periods. Which is the demand?"

        def answer(label: str, used: list[Column], unused: list[Column]) -> Answer:
            lines = table.giving(label, [*used, *rest], "demand").lines
            lines["columns"] |= table.giving(label, unused, "ignore").lines["columns"]
            return Answer(label, lines)

        ways = [answer(names(old, 3), old, new), answer(names(new, 3), new, old)]
        ways.append(answer("Both, added up", [*old, *new], []))
        if old[-1].index < new[0].index and _kinds(new[0]) & _CYCLIC:
            own = {c.key: f"demand {c.header}" for c in (*old, *found)}
            ways.append(table.ledger.roles("Both, as periods that follow one another", own))
        table.ask(found, text, *ways)


def _outranks(column: Column, strength: int) -> bool:
    return strength < (3 if column.meaning.role == "demand" else 2)


def _touches(table: Table, found: Sequence[Column], taken: Sequence[Column]) -> bool:
    """Whether these stand inside the run of periods, or next to it."""
    low, high = taken[0].index, taken[-1].index
    between = table.columns[high + 1 : found[0].index] + table.columns[found[-1].index + 1 : low]
    return not any(column.words and column.reason != _SUMMARY for column in between)


def _leave_and_offer(table: Table, found: Sequence[Column], reason: str) -> None:
    for column in found:
        column.leave(reason)
    text = f"Left out: {names(found)}. Is that the demand of a period?"
    table.ledger.offer(f"column {found[0].key}", text, _answers(table, found)[0])


def _settle_odd(table: Table, odd: list[Column], kind: str, strength: int) -> None:
    """Columns whose names are not of the same kind as the periods' names."""
    taken = _periods(table)
    if not taken:
        for column in odd:
            column.leave(_NO_PERIOD)
        return
    stems = {column.meaning.stem.casefold() for column in taken}
    doubtful = []
    for column in odd:
        is_alike = strength == 3 and column.meaning.stem.casefold() in stems
        is_inside = taken[0].index < column.index < taken[-1].index
        if _is_summary(table, column, taken) and (kind or not is_alike):
            column.leave(_SUMMARY)
        elif is_alike and _goes_with(column, kind, is_inside):
            _take([column])
        elif column.words and not column.is_numeric:
            column.leave("it holds no figures")
        elif len(odd) == 1 and not is_inside and _is_a_stray(table, column, taken, kind):
            _leave_and_offer(table, [column], "its name is unlike the periods' names")
        else:
            doubtful.append(column)
    if doubtful:
        text = (
            f"The periods are {names(taken, 3)}. Is this the demand of further periods: "
            f"{names(doubtful)}?"
        )
        table.ask(
            doubtful, text, *_answers(table, doubtful, _looks_like_demand(doubtful[0], taken))
        )


def _goes_with(column: Column, kind: str, is_inside: bool) -> bool:
    """Of "Demand X" beside "Demand Mon" and "Demand Tue"."""
    if _kinds(column):
        return not kind or (kind in _DAYS and bool(_kinds(column) & _DAYS) and is_inside)
    is_further = not {"next", "last", "month", "year"}.isdisjoint(headers.words(_label(column)))
    return is_inside or (_speaks_of_time(_label(column)) and not is_further)


def _is_a_stray(table: Table, column: Column, taken: list[Column], kind: str) -> bool:
    if column.meaning.role == "demand":
        is_a_rate = not _kinds(column) or bool(_kinds(column) & {"year", "month"})
        return is_a_rate and not _looks_like_demand(column, taken)
    if not _touches(table, [column], taken) or not _looks_like_demand(column, taken):
        return True
    is_named = taken[0].meaning.role == "demand"
    return bool(_kinds(column) & _DAYS) and (is_named or kind not in _DAYS)


def _speaks_of_time(header: str) -> bool:
    words = headers.words(header)
    pieces = [
        piece for piece in re.split(r"[\s()+/&-]+", header) if len(piece) > 2 or piece[1:].isdigit()
    ]
    pieces = [] if headers.is_other_matter(header) else pieces  # "car" is a Turkish Wednesday
    return (
        not vocabulary.STRETCHES.isdisjoint(words)
        or any(map(labels.is_plain, pieces))
        or any(len(word) > 4 and get_close_matches(word, _WEEKDAYS, 1, 0.75) for word in words)
    )


_SUMMARY = "it sums up other columns"


def _block(found: Sequence[Column]) -> Array:
    return np.nan_to_num(np.array([column.figures for column in found]))


def _is_summary(table: Table, column: Column, taken: Sequence[Column]) -> bool:
    """Whether it is the sum, mean, largest or least of the periods, or of those beside it."""
    filled = np.isfinite(column.figures)
    own = column.figures[filled]
    if not own.any():
        return False
    spans, places = [list(taken)], {one.index: one for one in taken}
    for step in (-1, 1):
        run, n = [], column.index + step
        while n in places:
            run.append(places[n])
            n += step
        spans += [run[:size] for size in {len(run), 2, 3, 4, 5, 6, 7} if size <= len(run)]
    for span in (span for span in spans if len(span) > 1):
        block = _block(span)[:, filled]
        ways = [block.sum(axis=0)]
        if (block != block[0]).any() and (len(own) > 1 or span == spans[0]):
            ways += [block.mean(axis=0), block.max(axis=0), block.min(axis=0)]
        if any(np.allclose(own, way, 1e-4, 0.51 * (way > 10) + 0.006) for way in ways):
            return True
    return False


def _looks_like_demand(column: Column, taken: Sequence[Column]) -> bool:
    filled = np.isfinite(column.figures) & (column.figures != 0)
    own, block = column.figures[filled], _block(taken)[:, filled]
    near = (own >= block.mean(axis=0) / 8) & (own <= 8 * block.max(axis=0, initial=0))
    return bool(near.sum() >= 0.6 * len(own))


def _question_the_outsiders(table: Table) -> None:
    """The first or last period may be something else, though its name fits."""
    taken = _periods(table)
    if len(taken) < 3 or "plant_name" in table.roles or any(column.chosen for column in taken):
        return
    for column, others in ((taken[-1], taken[:-1]), (taken[0], taken[1:])):
        own = np.nan_to_num(column.figures)
        is_a_sum = len(set(own) - {0}) > 1 and np.allclose(own, _block(others).sum(axis=0))
        if is_a_sum and not _kinds(column):
            why = "is the sum of the other periods"
        elif (
            _kinds(column) >= {"date"}
            and not column.meaning.stem
            and _is_apart(table, column, others)
        ):
            why = "stands apart from the other dates"
        else:
            continue
        text = f"{column.name} {why}. Is it the demand of a period?"
        table.ask([column], text, *_answers(table, [column], likely=False))
        return


def _question_the_twins(table: Table) -> None:
    """ "Mon (boxes)" or "Mon LY" beside "Mon" is no later Monday, as "Mon 2" or "Mon late" is."""
    taken = [column for column in _periods(table) if not column.chosen]
    plain: dict[str, Column] = {}
    twins = []
    for column in sorted(taken, key=lambda c: (_in_other_units(c), bool(_qualifier(c)[1]))):
        label, words = _qualifier(column)
        first = plain.setdefault(label, column)
        if _in_other_units(column) and not _in_other_units(first):
            column.leave("the same periods in another unit")
        elif words != _qualifier(first)[1]:
            twins.append(column)
    if twins and "plant_name" not in table.roles:
        text = f"The same period has another column already. What is {names(twins, 3)}?"
        later = Answer("A later period", _answers(table, twins)[0].lines)
        same = {c.key: f"demand {_label(plain[_qualifier(c)[0]])}" for c in twins}
        more = table.ledger.roles("More demand in the same period", same)
        table.ask(twins, text, _answers(table, twins)[1], later, more)


def _in_other_units(column: Column) -> bool:
    return bool(column.unit and column.unit.kind not in ("", "pieces"))


def _qualifier(column: Column) -> tuple[str, str]:
    """A period's name, and the words after it that say nothing of time."""
    label = _label(column).casefold()
    found = re.fullmatch(r"(.+?)[ (-]+([^\W\d]+(?:[ .-]+[^\W\d]+)*)\.?\)?", label)
    if not found or not labels.is_plain(found[1]) or labels.stamps(found[2]):
        return label, ""
    return found[1], found[2]


def _is_apart(table: Table, column: Column, others: list[Column]) -> bool:
    """In the table, or in time: the day of a stock count may follow the days to be planned."""
    if not _touches(table, [column], others) and _is_unbroken(others):
        return True
    for family in horizon.families([_label(one) for one in (column, *others)]):
        found = [labels.stamps(_label(one)).get(family) for one in (column, *others)]
        days = [one.rank for one in found if one and one.is_absolute and one.rank]
        if len(days) < len(found) or days[1:] != sorted(days[1:]):
            return False
        if column.index < others[0].index or days[1] - days[0] <= np.diff(days[1:]).max():
            return False
    return True


def _settle_one_figure(table: Table) -> None:
    """ "Daily usage": the demand where there are no periods, and otherwise their average."""
    named = [
        c for c in table.open() if c.meaning.role == "demand" and not headers.is_backlog(c.header)
    ]
    if "demand" in table.roles or any(
        column.asked and column.meaning.period for column in table.columns
    ):
        taken = _periods(table)
        for column in named:
            is_first = bool(taken) and column.index + 1 == taken[0].index
            if taken and _is_summary(table, column, taken):
                column.leave(_SUMMARY)
            elif is_first and taken[0].header in (f"{column.header}.1", f"{column.header} 2"):
                text = f"{column.name} stands before {taken[0].name}. Is it the first period?"
                table.ask([column], text, *_answers(table, [column]))
            else:
                column.leave(_NO_PERIOD)
        return
    flat = [column for column in named if not column.meaning.period]
    if len(flat) > 1 and len({column.header.casefold() for column in flat}) == 1:
        text = f"There are {len(flat)} columns named {flat[0].name}. Is each a period?"
        table.ask(flat, text, _answers(table, flat)[0])
    elif len(flat) > 1:
        text = f"Which column gives the demand: {names(flat)}?"
        ways = [table.giving(column.name, [column], "demand") for column in flat]
        table.ask(flat, text, *ways, _answers(table, flat)[0])
    elif flat:
        flat[0].use("demand")
    for column in named:
        if column.is_open:
            column.leave(_NO_PERIOD)


def _settle_neighbours(table: Table) -> None:
    """Figures inside the run of periods, or next to it, are a period unless something says no."""
    taken, part = _periods(table), table.column("part")
    if not taken:
        return
    doubtful: list[Column] = []
    low, high = taken[0].index, taken[-1].index
    for side in (table.columns[low:high], table.columns[high + 1 :], table.columns[:low][::-1]):
        for column in side:
            is_inside = low <= column.index <= high
            is_unlisted = column.reason == UNLISTED and not column.meaning.role
            if not column.words or column.reason == _SUMMARY or column.asked:
                continue
            if (column.is_open or is_unlisted) and column.is_numeric:
                if _is_summary(table, column, taken):
                    column.leave(_SUMMARY)
                    continue
                if _may_be_a_period(column, taken, part, is_inside, is_unlisted):
                    doubtful.append(column)
                    continue
            if not is_inside:
                break
    if doubtful:
        doubtful.sort(key=lambda column: column.index)
        text = f"Among the periods stands {names(doubtful)}. Is that the demand of a period?"
        table.ask(doubtful, text, *_answers(table, doubtful))


def _may_be_a_period(
    column: Column, taken: list[Column], part: Column | None, is_inside: bool, is_unlisted: bool
) -> bool:
    words = headers.words(column.header)
    if column.meaning.hint or headers.is_backlog(column.header):
        return False
    if not vocabulary.SUMMARIES.isdisjoint(words):
        return False
    if _speaks_of_time(column.header) and not headers.is_another_series(column.header):
        return True
    if headers.is_other_matter(column.header) or (is_unlisted and not is_inside):
        return False
    is_the_parts = not part or determines(part.sample, column.sample)
    varies = len(set(column.words)) > 1 or not part or len(set(part.words)) == 1
    return is_inside or (is_the_parts and varies and _looks_like_demand(column, taken))


def _settle_repeats(table: Table) -> None:
    """Mon, Tue, Mon, Tue are two weeks. One date twice is a question."""
    seen: Series = defaultdict(list)
    for column in _periods(table):
        if not column.chosen:
            seen[_label(column).casefold()].append(column)
    again = [found for found in seen.values() if len(found) > 1]
    for first, *others in again:
        is_cyclic = bool(_kinds(first) & _CYCLIC) and len(seen) > 1
        is_copy = all(other.texts == first.texts for other in others)
        follows = others[0].index > first.index + 1
        if is_cyclic and follows and (len(again) > 1 or not is_copy):
            for n, other in enumerate(others, 2):
                other.period = f"{other.period} ({n})"
            note = "Took the periods whose names come again for later ones."
            table.ledger.assumed.append(note)
        elif is_copy and not (is_cyclic and follows):
            for other in others:
                other.leave("the same figures again")
        else:
            own = {c.key: f"demand {_label(c)} ({n})" for n, c in enumerate(others, 2)}
            table.ask(
                others,
                f"{first.name} stands more than once. What is the later column?",
                table.ledger.roles("A later period", own),
                table.giving("More demand in the same period", [first, *others], "demand"),
                table.giving("Leave it out", others, "ignore"),
            )


def _settle_backlog(table: Table) -> None:
    for column in table.open() if "demand" in table.roles else ():
        if headers.is_backlog(column.header) and column.is_numeric:
            if not np.nan_to_num([float(t.strip("0.,- ") != "") for t in set(column.texts)]).any():
                column.leave("nothing is overdue")
                continue
            table.ask(
                [column],
                f"{column.name} holds demand that is overdue. Must it still be delivered?",
                table.giving("Yes, in the first period", [column], "backlog"),
                table.giving("No, leave it out", [column], "ignore"),
            )
