"""Which columns of a wide table are its periods."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from lfp.io import roles
from lfp.io.reading.columns import evidence, near_periods
from lfp.io.reading.columns.evidence import answers_on, kinds_of, label_of, periods_of
from lfp.io.reading.parsing import headers, labels, vocabulary
from lfp.io.reading.report import Answer, Reason, Topic
from lfp.io.reading.tables import Column, Table, names

_WEAK = {"number", "year", "initial"}
_DAYS = {"date", "weekday", "day"}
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


def find_periods(table: Table, kind: str | None) -> None:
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
                column.leave(Reason.NO_PERIOD if table.is_long else Reason.NO_PART, "demand")
    else:
        _settle_demand(table, series)
        near_periods.check_outsiders(table)
        near_periods.check_twins(table)
        near_periods.check_unknown_unit(table)
        _settle_one_figure(table)
        near_periods.check_neighbours(table)
        near_periods.check_repeats(table)
    near_periods.check_backlog(table)


def _name_chosen_periods(table: Table) -> None:
    """A column that the recipe calls demand is a period, unless it is the only figure."""
    for role in () if table.is_long else roles.BY_PERIOD:
        summed = dict.fromkeys(table.ledger.recipe.sums.get(role, ()), True)
        chosen = [c for c in table.all(role) if c.chosen and not table.rule(summed, c)]
        dated = [c for c in table.open() if labels.is_plain(c.meaning.period or "")]
        is_wide = len(chosen) > 1 or (role == "demand" and len(dated) > 1)
        for column in chosen:
            if is_wide or labels.stamps(column.meaning.period or ""):
                column.period = column.period or label_of(column)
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
    timeless = evidence.qualified(table)
    for column in table.open():
        meaning = column.meaning
        if not meaning.period or column in timeless:
            continue
        own = " ".join(headers.words(meaning.stem))
        goes_on = bool(  # "Demand Mon", "Tue", "Wed"
            not own
            and stem
            and column.index == last + 1
            and not any(other.meaning.stem for other in series[stem][1:2])
            and (role == "demand" or has_named_demand)
            and kinds_of(column) & kinds_of(series[stem][-1])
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
            if column.chosen or labels.stamps(label):
                continue
            if len(table.all(role)) == 1 and headers.is_harmless(label):
                column.period = None  # "Fleet (owned)"
            elif _is_no_time(label):
                column.leave(Reason.NO_PERIOD, roles.spoken(role))
    return {stem: found for stem, found in series.items() if found[0].is_open}


def _is_no_time(label: str) -> bool:
    words = headers.words(label)
    is_a_word_for_it = all(w in vocabulary.LIKE_DEMAND | vocabulary.DATE_WORDS for w in words)
    return headers.is_other_matter(label) or headers.is_backlog(label) or is_a_word_for_it


def _could_be_periods(found: list[Column], has_rivals: bool) -> list[Column]:
    if found[0].meaning.role != "demand":
        weak = [c for c in found if not labels.is_plain(label_of(c))]
        plain = [c for c in found if c not in weak]
        if plain:
            return [c for c in found if c in plain or _completes(c, found, plain)]
        is_a_run = len(weak) > 1 + ("initial" in kinds_of(weak[0])) and evidence.is_unbroken(weak)
        return weak if is_a_run and not has_rivals else []
    unnamed = [c for c in found if not kinds_of(c)]
    forms = Counter(re.sub(r"\d+", "#", label_of(c)) for c in unnamed)
    return [
        c
        for c in found
        if kinds_of(c)
        or not _is_no_time(label_of(c))
        or (forms[re.sub(r"\d+", "#", label_of(c))] > 1 and _is_a_round(label_of(c)))
    ]


def _completes(column: Column, found: list[Column], plain: list[Column]) -> bool:
    """Whether a lone letter is a period: "D" beside "D+1", or "W" between "Tu" and "Th"."""
    if all("initial" in kinds_of(other) for other in found):
        return len(found) > 2
    relative = [other for other in plain if re.search(r"[a-z] ?[+-]\d", label_of(other), re.I)]
    return any(kinds_of(column) & kinds_of(other) - _WEAK for other in relative)


def _is_a_round(label: str) -> bool:
    return not vocabulary.ROUNDS.isdisjoint(headers.words(label))


def _strength(stem: str, found: list[Column]) -> int:
    """3 for "Demand", 2 for "Forecast" or nothing, 1 for a word not known, 0 for "Stock"."""
    if found[0].meaning.role == "demand":
        return 3
    if not stem or headers.is_like_demand(found[0].meaning.stem):
        return 2
    return 0 if headers.is_other_matter(stem) or headers.is_another_series(stem) else 1


def _settle_demand(table: Table, series: Series) -> None:
    dated = [c for found in series.values() for c in found if labels.is_plain(label_of(c))]
    has_rivals = len(dated) > 1 or bool(table.periods)
    series = {
        s: kept for s, found in series.items() if (kept := _could_be_periods(found, has_rivals))
    }
    strength = {stem: _strength(stem, found) for stem, found in series.items()}
    for stem in [stem for stem in series if not strength[stem]]:
        for column in series.pop(stem):
            column.leave(Reason.NO_PERIOD, "demand")
    if not series:
        return
    taken = [column for column in table.all("demand") if column.period]
    votes: Counter[str] = Counter()
    for found, weight in (*((series[s], strength[s]) for s in series), (taken, 3)):
        for column in found:
            votes.update(dict.fromkeys(kinds_of(column) or {""}, 10 + weight))
    kind = max(sorted(votes), key=votes.__getitem__)

    weekdays = [label_of(c) for found in series.values() for c in found if "weekday" in kinds_of(c)]
    languages = set(labels.families(weekdays))

    def fits(column: Column) -> bool:
        is_foreign = kind == "weekday" and languages.isdisjoint(labels.stamps(label_of(column)))
        return kind in (kinds_of(column) or {""}) and not is_foreign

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


def _take(found: Sequence[Column]) -> None:
    for column in found:
        column.use("demand", label_of(column))
        column.unit = column.unit or (None if column.meaning.stem else found[0].unit)


def _take_series(table: Table, found: list[Column], strength: int) -> None:
    taken = periods_of(table)
    before = {label_of(column).casefold(): column for column in taken}
    twins = [(c, before[key]) for c in found if (key := label_of(c).casefold()) in before]
    flat = [c for c in table.open() if c.meaning.role == "demand" and not c.meaning.period]
    is_lone = len(found) == 1 and not taken and strength < 3 and bool(flat or table.all("demand"))
    if not twins and strength > 1 and not is_lone:
        _take(found)
        if found[0].meaning.stem and strength < 3:
            table.ledger.assumed.append(f"Took {names(found)} for demand.")
    elif not twins:
        is_apart = bool(taken) and not evidence.touches(table, found, taken)
        if len(found) == 1 and taken and taken[0].index < found[0].index < taken[-1].index:
            _take(found)  # "Sat OT"
            table.ledger.assumed.append(f"Took {names(found)} for demand.")
        elif is_lone or (is_apart and len(found) == 1):
            _leave_and_offer(table, found, Reason.LONE_DATE)
        else:
            text = f"Is this the demand of {'more ' * bool(taken)}periods: {names(found)}?"
            table.ask(found, text, *answers_on(table, found))
    elif all(one.texts == other.texts for one, other in twins) and len(twins) == len(found):
        for column in found:
            column.leave(Reason.COPY)
    elif len(found) == 1 and strength < 2 and evidence.is_summary(table, found[0], taken):
        found[0].leave(Reason.SUMMARY)  # "Mon-Wed"
    elif len(twins) == len(found) and (taken[0].chosen or _outranks(twins[0][1], found, strength)):
        for column in found:
            column.leave(Reason.OTHER_SERIES, twins[0][1].name)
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
        if old[-1].index < new[0].index and kinds_of(new[0]) & evidence.CYCLIC:
            own = {c.key: f"demand {c.header}" for c in (*old, *found)}
            ways.append(table.ledger.roles("Both, as periods that follow one another", own))
        table.ask(found, text, *ways)


def _outranks(column: Column, others: list[Column], strength: int) -> bool:
    """ "Demand Mon" outranks "Forecast Mon". Beside a bare "Mon", "NW Mon" may be demand too."""
    if column.meaning.role == "demand":
        return strength < 3
    return strength < 2 and not evidence.looks_like_demand(others[0], [column])


def _leave_and_offer(table: Table, found: Sequence[Column], reason: Reason) -> None:
    for column in found:
        column.leave(reason)
    text = f"Left out: {names(found)}. Is that the demand of a period?"
    table.ledger.offer((Topic.COLUMN, found[0].key), text, answers_on(table, found)[0])


def _settle_odd(table: Table, odd: list[Column], kind: str, strength: int) -> None:
    """Columns whose names are not of the same kind as the periods' names."""
    taken = periods_of(table)
    if not taken:
        for column in odd:
            column.leave(Reason.NO_PERIOD, "demand")
        return
    stems = {column.meaning.stem.casefold() for column in taken}
    doubtful = []
    for column in odd:
        is_alike = strength == 3 and column.meaning.stem.casefold() in stems
        is_inside = taken[0].index < column.index < taken[-1].index
        if evidence.is_summary(table, column, taken) and (kind or not is_alike):
            column.leave(Reason.SUMMARY)
        elif is_alike and (
            _goes_with(column, kind, is_inside) or evidence.is_named_like(column, taken)
        ):
            _take([column])
        elif column.words and not column.is_numeric:
            column.leave(Reason.NO_FIGURES)
        elif len(odd) == 1 and not is_inside and _is_a_stray(table, column, taken, kind):
            _leave_and_offer(table, [column], Reason.UNLIKE_PERIODS)
        else:
            doubtful.append(column)
    if doubtful:
        text = (
            f"The periods are {names(taken, 3)}. Is this the demand of further periods: "
            f"{names(doubtful)}?"
        )
        ways = [answers_on(table, doubtful)[1]]
        further = table.giving(answers_on(table, doubtful)[0].label, [*taken, *doubtful], "demand")
        ways.insert(not evidence.looks_like_demand(doubtful[0], taken), further)
        table.ask(doubtful, text, *ways)


def _goes_with(column: Column, kind: str, is_inside: bool) -> bool:
    """Of "Demand X" beside "Demand Mon" and "Demand Tue"."""
    if kinds_of(column):
        return not kind or (kind in _DAYS and bool(kinds_of(column) & _DAYS) and is_inside)
    is_further = not {"next", "last", "month", "year"}.isdisjoint(headers.words(label_of(column)))
    return is_inside or (evidence.speaks_of_time(label_of(column)) and not is_further)


def _is_a_stray(table: Table, column: Column, taken: list[Column], kind: str) -> bool:
    if evidence.is_named_like(column, taken):
        return False
    if column.meaning.role == "demand":
        is_a_rate = not kinds_of(column) or bool(kinds_of(column) & {"year", "month"})
        return is_a_rate and not evidence.looks_like_demand(column, taken)
    if not evidence.touches(table, [column], taken) or not evidence.looks_like_demand(
        column, taken
    ):
        return True
    is_named = taken[0].meaning.role == "demand"
    return bool(kinds_of(column) & _DAYS) and (is_named or kind not in _DAYS)


def _settle_one_figure(table: Table) -> None:
    """ "Daily usage": the demand where there are no periods, and otherwise their average."""
    named = [
        c for c in table.open() if c.meaning.role == "demand" and not headers.is_backlog(c.header)
    ]
    if "demand" in table.roles or any(
        column.asked and column.meaning.period for column in table.columns
    ):
        taken = periods_of(table)
        for column in named:
            is_first = bool(taken) and column.index + 1 == taken[0].index
            if taken and evidence.is_summary(table, column, taken):
                column.leave(Reason.SUMMARY)
            elif is_first and taken[0].header in (f"{column.header}.1", f"{column.header} 2"):
                text = f"{column.name} stands before {taken[0].name}. Is it the first period?"
                table.ask([column], text, *answers_on(table, [column]))
            else:
                column.leave(Reason.NO_PERIOD, "demand")
        return
    qualified = [c for c in evidence.qualified(table) if not _is_no_time(label_of(c))]
    flat = [column for column in named if not column.meaning.period or column in qualified]
    if found := evidence.product_among(table, flat):
        flat = [found[0]]
        text = "Took {} for the demand: it is {} times {}."
        table.ledger.assumed.append(text.format(*(column.name for column in found)))
    if len(flat) > 1 and len({column.header.casefold() for column in flat}) == 1:
        text = f"There are {len(flat)} columns named {flat[0].name}. Is each a period?"
        table.ask(flat, text, answers_on(table, flat)[0])
    elif len(flat) > 1:
        text = f"Which column gives the demand: {names(flat)}?"
        ways = [table.giving(column.name, [column], "demand") for column in flat]
        table.ask(flat, text, *ways, answers_on(table, flat)[0])
    elif flat:
        flat[0].use("demand")
    for column in named:
        if column.is_open:
            column.leave(Reason.NO_PERIOD, "demand")
