"""Which row is the header, and how the rows above and below it complete it."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import islice, zip_longest
from math import isnan

from lfp.io import roles, units
from lfp.io.decoding.sheet import Sheet, as_text
from lfp.io.reading.parsing import headers, labels, product_words, vocabulary
from lfp.io.reading.parsing.numbers import roughly

_WITHIN = 50  # filled rows
_PADDED = re.compile(r"20\d\d\.(0\d|[1-5]9|[2-5]1)")
_NO_UNIT = "-–[]() "


def find(sheet: Sheet, named: Collection[str]) -> int | None:
    """The row with the most names of columns. `named` are the recipe's, in lower case."""
    filled = (r for r, row in enumerate(sheet.rows) if any(cell != "" for cell in row))
    best, names, is_data, is_dated = None, 0, False, False
    most: tuple[int, ...] = (-1, 0, 0)
    for r in islice(filled, _WITHIN):
        own = _texts(sheet, r)
        figures = sum(not isnan(roughly(text)) and not labels.is_plain(text) for text in own)
        is_found = most[0] > 1 or len(set(own) - {""}) <= names
        is_keyed = is_data or any(own[:1])
        if is_data := bool(
            is_found and figures and is_keyed and not any(map(headers.is_name, own))
        ):
            continue
        if is_dated and figures > 1 and all(headers.meaning(t).role not in roles.KEYS for t in own):
            continue  # a row such as "On hand", under a header whose only known names are periods
        score = (
            (0, 0, 0)
            if _is_a_caption(own)
            else max(_score(own, named), _score(joined(sheet, r), named, own))
        )
        if score > most:
            best, most, names = r, score, sum(map(bool, set(own))) * _is_worded(own)
            is_dated = (
                not figures and sum(map(labels.is_plain, own[1:])) > 1 and not labels.stamps(own[0])
            )
    return best


def _is_worded(row: Sequence[str]) -> bool:
    """Whether it has no figure, but for what may be a date or a long id."""
    return not any(not isnan(roughly(text)) and len(text) < 6 for text in row)


def _is_a_caption(row: Sequence[str]) -> bool:
    """ "Material", "4711-02", "Bracket": the list below it is of that part."""
    label, value, *rest = [*filter(None, row), "", ""]
    is_an_id = len(value) > 3 and " " not in value and any(map(str.isdigit, value))
    if not is_an_id or any(rest[1:]) or any(map(str.isdigit, "".join(rest))):
        return False
    own = headers.meaning(value)
    return headers.meaning(label).role == "part" and not (
        own.role or labels.is_plain(own.period or "")
    )


def _texts(sheet: Sheet, r: int) -> list[str]:
    found = [as_text(cell) for cell in sheet.rows[r]] if 0 <= r < len(sheet.rows) else []
    if any(map(_PADDED.fullmatch, found)):  # a spreadsheet makes 2027.1 of the week after 2027.09
        return [f"{text}0" if re.fullmatch(r"20\d\d\.\d", text) else text for text in found]
    return found


def _score(row: Sequence[str], named: Collection[str], own: Sequence[str] = ()) -> tuple[int, ...]:
    found = {text: headers.meaning(text) for text in row if text}
    given = {text.casefold() for text in found} & set(named)
    known = {m.role for text, m in found.items() if m.role and text.casefold() not in given}
    details = {m for m in found.values() if m.role or m.hint or labels.is_plain(m.period or "")}
    words = sum(isnan(roughly(text)) for text in set(own or row) if text)
    if known or given:
        if _is_worded(own or row):  # a bill's header outweighs a row whose type is "Item"
            known |= {"usage", "level"}.intersection(map(product_words.role, found))
        return len(known) + len(given), len(details), 0
    return 0, _is_of_a_plan(own or row), words + len(details)


def _is_of_a_plan(row: Sequence[str]) -> bool:
    """A build plan's header names no column of a plant: "VIN", "Model", "Line-on date"."""
    texts = set(row) - {""}
    if len(texts) < 2 or not _is_worded(row):
        return False
    names = (text for text in texts if not labels.stamps(text))
    return any(product_words.role(n) or {"date", "datum"} & {*headers.words(n)} for n in names)


def joined(sheet: Sheet, r: int, floor: int = 0) -> list[str]:
    """Row `r` in the light of those above, from `floor`: "Demand" over "Week 1" over "Mon"."""
    filled = (n for n in range(r - 1, max(r - 5, floor - 1), -1) if any(_texts(sheet, n)))
    row = _texts(sheet, r)
    for level, n in enumerate(islice(filled, 2)):
        above = _texts(sheet, n)
        if level and row == _texts(sheet, r):
            break
        row = _under(above, row)
    return row


def _under(above: Sequence[str], row: Sequence[str]) -> list[str]:
    pairs = list(zip_longest(above, row, fillvalue=""))
    titles = {up for up, low in pairs if up != low and headers.meaning(low).role in roles.KEYS}
    pairs = [("" if up in titles and above.count(up) > 2 else up, low) for up, low in pairs]
    dated = [_is_bare_period(low) for _, low in pairs]
    groups = {up for (up, _), is_dated in zip(pairs, dated, strict=True) if up and is_dated}
    has_periods_above = len({up for up, _ in pairs if labels.is_plain(up)}) > 1
    repeats, result, group = Counter(row), [], ""
    for n, (up, low) in enumerate(pairs):
        is_measure = has_periods_above and bool(low) and repeats[low] > 1 and not dated[n]
        group = (up or group) if dated[n] or is_measure else ""
        if not low or up == low:
            result.append(low or up)
        elif group and dated[n] and _says_something(group, len(groups)):
            result.append(f"{group} {low}")
        elif group and is_measure and labels.is_plain(group):
            result.append(f"{group} ({low})" if units.parse(low) else f"{low} {group}")
        else:
            result.append(_one_name(up, low))
    return result


def _is_bare_period(text: str) -> bool:
    return bool(text and labels.stamps(text) and not headers.meaning(text).role)


def _says_something(group: str, groups: int) -> bool:
    """Whether the text over some periods is more than a caption."""
    unit, words = units.parse(group), headers.words(group)
    if headers.meaning(group).role in roles.BY_PERIOD:
        return True
    if unit:
        return (unit.kind not in ("time", "periods") and not labels.is_plain(group)) or groups > 1
    is_caption = not vocabulary.LIKE_DEMAND.isdisjoint(words) or len(words) > 2
    return groups > 1 or (not is_caption and headers.is_another_series(group))


def _one_name(up: str, low: str) -> str:
    """ "Holding" over "cost", or a unit over or under a name."""
    if not up:
        return low
    own = headers.meaning(low)
    if own.role:
        is_unit = own.role in roles.NUMERIC and not own.unit and len(up) > 1 - up.isalpha()
        return f"{low} ({up})" if is_unit and units.parse(up) and not up.isdigit() else low
    whole = headers.meaning(f"{up} {low}")
    return f"{up} {low}" if whole.role and not whole.period and isnan(roughly(low)) else low


def with_units(sheet: Sheet, r: int, header: Sequence[str]) -> list[str] | None:
    """The header with the units that the row below it names, if that is such a row."""
    pairs = list(zip_longest(header, _texts(sheet, r + 1), fillvalue=""))
    said = [low.strip(_NO_UNIT) if low != up else "" for up, low in pairs]
    parsed = [text for text in said if text and units.parse(text)]
    has_figures = any(not isnan(roughly(text)) and text != "000" for text in said if text)
    is_about_figures = any(
        units.parse(text) and (m.role in roles.NUMERIC or m.period or m.hint)
        for m, text in zip(map(headers.meaning, header), said, strict=False)
    )
    if has_figures or not is_about_figures or 2 * len(parsed) < sum(map(bool, said)):
        return None
    return [
        f"{up} ({text})"
        if text in parsed or (text and headers.meaning(up).role not in roles.BY_PERIOD)
        else up
        for (up, _), text in zip(pairs, said, strict=True)
    ]


def names_the_periods_again(sheet: Sheet, r: int, header: Sequence[str]) -> bool:
    """Whether the row below has only a weekday under each date, or a date under each weekday."""
    pairs = [(up, low) for up, low in zip(header, _texts(sheet, r + 1), strict=False) if low]
    return bool(pairs) and all(
        headers.meaning(up).period and labels.is_plain(low) and isnan(roughly(low))
        for up, low in pairs
    )


def rivals(sheet: Sheet, top: int) -> Iterator[tuple[int, list[str]]]:
    """The other early rows that could be the header: words alone, over a row with figures."""
    for r in range(min(len(sheet.rows) - 1, _WITHIN)):
        own, below = ([text for text in _texts(sheet, n) if text] for n in (r, r + 1))
        has_figures = [any(not isnan(roughly(text)) for text in row) for row in (own, below)]
        if r != top and len(set(own)) > 1 and has_figures == [False, True]:
            yield r, own
