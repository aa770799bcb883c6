"""Which columns name the part, the container and the station."""

import re
from itertools import pairwise

from lfp.io import roles
from lfp.io.reading.parsing import headers, vocabulary
from lfp.io.reading.parsing.spelling import same_name
from lfp.io.reading.report import Reason
from lfp.io.reading.tables import Column, Table, determines, names

_GRADE = re.compile(
    r"(pa|pp|pe|pom|abs|s|st|dc|al|almg|alsi|aisi|c)[ -]?\d{1,3}(?<!100)(?<!00)\w{0,3}"
)
_DOUBTS = (Reason.LINE_NUMBER, Reason.SUBSTANCE)
_TOLD = (Reason.AS_TOLD, Reason.UNLISTED)
_COMPONENT = ("component", "components", "komponente", "componente", "composant")
_VAGUE = {"item", "material", "ref", "reference", "referencia", "codigo", "product", "article"}


def choose_keys(table: Table, kind: str | None) -> None:
    for role in ("container", "station", "name", "current_container", "part"):
        rivals = [column for column in table.open() if column.meaning.role == role]
        rivals.sort(key=lambda column: column.meaning.rank)
        if role == "part" and kind in ("container", "station") and kind not in table.roles:
            role = kind if rivals and is_vague(rivals[0]) else role
        if not rivals and role == kind:
            rivals = [c for c in table.open() if c.header.lower() in ("id", "type")][:1]
        if rivals and role not in table.roles:
            if role == "part":
                _settle_part(table, rivals)
            elif role == "container" and _may_count_boxes(*rivals):
                ways = [table.giving(column.name, [column], role) for column in rivals[::-1]]
                table.ask(rivals, f"Which column names the container: {names(rivals)}?", *ways)
            else:
                rivals[0].use(role)
        for column in rivals:
            if column.is_open and (taken := table.column(role)):
                column.leave(Reason.RIVAL, taken.name, roles.spoken(role))


def _may_count_boxes(first: Column, *others: Column) -> bool:
    is_small = all(text.isdecimal() and len(text) < 4 for text in first.words)
    return is_small and any(
        c.words and not c.is_numeric and not _is_one_to_one(first, c) for c in others
    )


def is_vague(column: Column) -> bool:
    return column.says(_VAGUE)


def counts(column: Column) -> bool:
    """Whether it runs 1, 2, 3 or 10, 20, 30, perhaps with gaps, or starting again."""
    if len(column.words) < 2 or not all(t.isdecimal() and len(t) < 7 for t in column.words):
        return False
    numbers = [int(text) for text in column.words]
    step = 10 if all(number % 10 == 0 for number in numbers) else 1
    return (
        numbers[0] <= 2 * step
        and numbers[1] > numbers[0]
        and all(0 < b - a <= 3 * step or b == step for a, b in pairwise(numbers))
    )


def _counts_beside_ids(column: Column, rivals: list[Column]) -> bool:
    """Whether it rises in small steps from anywhere, while another column holds real ids."""
    if not column.words or not all(t.isdecimal() and len(t) < 5 for t in column.words):
        return False
    numbers = [int(text) for text in column.words]
    step = 10 if all(number % 10 == 0 for number in numbers) else 1
    is_rising = all(b - a in (0, step) for a, b in pairwise(numbers))
    is_rising &= numbers[0] < numbers[-1] or numbers[0] == step
    others = (c for c in rivals if c is not column and c.words and not counts(c))
    return is_rising and any(all(any(map(str.isdigit, text)) for text in c.words) for c in others)


def _names_substances(column: Column, rivals: list[Column]) -> bool:
    if "material" not in headers.words(column.header) or not column.words:
        return False
    found = set(column.words)
    named = sum(not vocabulary.SUBSTANCES.isdisjoint(headers.words(text)) for text in found)
    if 2 * named >= len(found) and not all(map(_is_like_an_id, found)):
        return True
    has_rival = any(c is not column and not counts(c) and _holds_ids(c) for c in rivals)
    graded = sum(bool(_GRADE.fullmatch(text.lower())) for text in found)
    return has_rival and (2 * (named + graded) > len(found) or not _holds_ids(column))


def _is_like_an_id(text: str) -> bool:
    return " " not in text and any(map(str.isdigit, text))


def _holds_ids(column: Column) -> bool:
    return 2 * sum(map(_is_like_an_id, column.words)) > len(column.words)


def _settle_part(table: Table, rivals: list[Column]) -> None:
    doubts = {}
    for column in rivals:
        if is_vague(column) and (counts(column) or _counts_beside_ids(column, rivals)):
            doubts[column] = Reason.LINE_NUMBER
        elif _names_substances(column, rivals):
            doubts[column] = Reason.SUBSTANCE
    sound = [column for column in rivals if column not in doubts and column.words]
    best = (sound or rivals)[0]
    if sound:
        for column, reason in doubts.items():
            column.leave(reason)
        finer = [c for c in sound[1:] if _repeats(table, best) and not _repeats(table, c)]
        others = finer if is_vague(best) and not _has_dates(table) else []
        doubt = "it repeats where another column does not"
        if counts(best) and not others:
            others = [c for c in sound[1:] if _holds_ids(c) and len(set(c.words)) < len(c.words)]
            others, doubt = [c for c in others if not _repeats(table, c)], Reason.LINE_NUMBER.value
        if not others and is_vague(best) and not best.says(_COMPONENT):
            others = [
                c for c in table.open() if c.says(_COMPONENT) and _holds_ids(c) and not c.is_numeric
            ]
            others = [c for c in others if not determines(best.sample, c.sample)]
            doubt = "another column lists its components"
    else:
        unknown = [c for c in table.open() if not (c.meaning.role or c.meaning.hint)]
        unknown = [c for c in unknown if not c.meaning.period and _could_name_parts(c)]
        named = [c for c in table.all("name") if not counts(best) or not _is_one_to_one(c, best)]
        others, doubt = unknown + named, doubts[best].value if best in doubts else ""
    if not (doubt and (others or (not sound and not counts(best)))):
        best.use("part")
        return
    answers = [table.giving(column.name, [column], "part") for column in (*others[:4], best)]
    table.ask([best], f"{best.name} may not be the part: {doubt}. Which column is?", *answers)


def agree(tables: list[Table]) -> None:
    """A column that is not the part on one sheet is not on the next, where less shows it."""
    doubts = {
        c.header: c.reason
        for table in tables
        for c in table.columns
        if c.reason and c.reason in _DOUBTS
    }
    for table in tables:
        rivals = [c for c in table.columns if c.meaning.role == "part" and c.header not in doubts]
        for column in table.all("part"):
            if column.header in doubts and rivals and not column.chosen:
                column.leave(doubts[column.header])
                rivals[0].use("part")
    for table in tables:
        _follow_the_ids(table)


def _follow_the_ids(table: Table) -> None:
    """Order numbers are no parts, where another column has the ids of the sheet of packaging."""
    packed = [
        c for one in table.others if one.all("container", "capacity") for c in one.all("part")
    ]
    part = table.column("part")
    if (
        not (packed and part and (table.is_long or "demand" in table.roles))
        or part.chosen
        or "container" in table.roles
    ):
        return
    known = {same_name(text).lstrip("0") for column in packed for text in set(column.texts)}

    def share(column: Column) -> float:
        own = {same_name(text).lstrip("0") for text in set(column.words)}
        return len(own & known) / max(len(own), 1)

    spare = (c for c in table.columns if not (c.role or c.asked or c.reason in _TOLD or counts(c)))
    if not share(part) and (best := next((c for c in spare if share(c) > 0.5), None)):
        best.use("part")
        part.leave(Reason.RIVAL, best.name, "part")
        table.ledger.assumed.append(f"Took {best.name} for the part: another sheet has its ids.")


def _could_name_parts(column: Column) -> bool:
    is_figure = column.is_numeric and not all(t.isdecimal() and len(t) > 3 for t in column.words)
    words = set(headers.words(column.header)) - vocabulary.ID_WORDS
    is_other = not vocabulary.OTHER_MATTERS.isdisjoint(words)
    return len(set(column.words)) > 1 and not (is_figure or is_other or counts(column))


def _is_one_to_one(one: Column, other: Column) -> bool:
    return determines(one.sample, other.sample) and determines(other.sample, one.sample)


def _has_dates(table: Table) -> bool:
    return any(c.says(vocabulary.DATE_WORDS) and not c.meaning.period for c in table.open())


def _repeats(table: Table, part: Column) -> bool:
    rows = list(
        zip(part.sample, *(c.sample for c in table.all("container", "station")), strict=True)
    )
    return len(set(rows)) < len(rows)


def _differs_within_a_part(table: Table, part: Column, column: Column) -> bool:
    """But a dock that goes with the container type says nothing of where a part is used."""
    is_the_containers = any(
        determines(c.texts, column.texts) and len(set(c.texts)) < len(c.texts)
        for c in table.all("container")
    )
    return not (column.is_numeric or is_the_containers or determines(part.texts, column.texts))


def settle_station(table: Table) -> None:
    """ "Work center" or "Dock" is the station where it tells the rows of one part apart."""
    part = table.column("part")
    hinted = [c for c in table.open() if c.meaning.hint == "station" and c.words]
    hinted.sort(key=lambda column: column.meaning.rank)
    if not part or not hinted or "station" in table.roles or "demand" not in table.roles:
        return
    places = [c for c in hinted if not (c.is_numeric and headers.words(c.header) == ["line"])]
    pairs = list(zip(*(c.texts for c in table.all("part", "container")), strict=True))
    demand = list(zip(*(column.texts for column in table.all("demand")), strict=True))
    differs = not determines(part.texts, (row if any(row) else "" for row in demand))
    for column in places:
        if not determines(part.texts if differs or table.is_long else pairs, column.texts):
            column.use("station")
            break
    else:
        if table.is_long and places:
            places[0].use("station")
    if station := table.column("station"):
        table.ledger.assumed.append(f"Took {station.name} for the station.")
    elif moving := [c for c in places if _differs_within_a_part(table, part, c)]:
        table.ask(
            moving[:1],
            f"{moving[0].name} differs between the rows of one part. Is it the station?",
            table.giving("Yes: the demand counts at each", moving[:1], "station"),
            table.giving("No: the rows are alternatives", moving[:1], roles.IGNORE),
        )
    else:
        hinted[0].leave(Reason.MAYBE_STATION)
        table.offer(hinted[0], "the station", "station", "Yes, it is the station")
