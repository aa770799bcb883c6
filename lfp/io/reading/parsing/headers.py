"""What a header says by itself: a role, a period, a unit. The cells have the last word."""

import re
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import lru_cache

from lfp.io import roles, units
from lfp.io.decoding.text import fold
from lfp.io.reading.parsing import labels, vocabulary
from lfp.io.units import Unit

RARE = 1000  # the rank from which a name is one of the rarer ones


@dataclass(frozen=True)
class Meaning:
    role: str | None = None
    rank: int = 0  # of its name among the role's names
    hint: str | None = None  # the role that it may have
    stem: str = ""  # the words beside the period
    period: str | None = None
    unit: Unit | None = None
    remark: str = ""  # in brackets, and no unit


def _index(names: dict[str, str], start: int = 0) -> dict[str, tuple[str, int]]:
    return {
        spelling: (role, rank)
        for role, listed in names.items()
        for rank, name in enumerate(fold(listed).split(", "), start)
        for spelling in (name, name.replace(" ", ""))
    }


_KNOWN = _index(vocabulary.RARER_NAMES, RARE) | _index(vocabulary.NAMES)
_KNOWN |= {"verbatim": ("verbatim", 0)}
_HINTS = _index(vocabulary.HINTS | {"backlog": vocabulary.BACKLOG})
_RATES = _index(vocabulary.NAMED_RATES)
_WORD = re.compile(r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f])*|\d+")
_LETTER = re.compile(r"[^\W\d_]")
_BRACKETS = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]")
_EDGES = " _:-\u2013,"
_MEANS = ("avg", "average", "mean")


def words(text: str) -> list[str]:
    return _WORD.findall(fold(text))


def _lookup(text: str, known: dict[str, tuple[str, int]] = _KNOWN) -> tuple[str | None, int]:
    found = words(text)
    joined = known.get("".join(found), (None, 0))  # but "demand A" is no "demanda"
    return known.get(" ".join(found), (None, 0) if joined[0] in roles.BY_PERIOD else joined)


def is_known(header: str) -> bool:
    is_a_line = sum(map(header.count, ",;\t|")) > 3
    return not is_a_line and bool(_LETTER.search(header) and meaning(header).role)


def is_name(text: str) -> bool:
    """Whether a text is a column's whole name. Cheap enough to ask of every id in a file."""
    return len(text) < 60 and not text[-1:].isdigit() and bool(_lookup(text)[0])


@lru_cache(maxsize=8192)
def meaning(header: str) -> Meaning:
    if len(header) > 600 or not header:
        return Meaning()
    if not _LETTER.search(header):
        return _bare_period(*_without_unit(header)) or Meaning()
    text, unit = _without_unit(header)
    if found := _named(text, unit, _KNOWN):
        return found
    bare = _BRACKETS.sub("", text)
    if bare != text and (found := _named(bare, unit, _KNOWN)):
        remark = " ".join(_BRACKETS.findall(text)).strip()
        if found.role not in roles.BY_PERIOD:
            return replace(found, remark=remark)
        if not found.unit or not found.unit.each or labels.stamps(remark):
            return replace(found, stem=bare, period=remark or None)
    if found := _with_period(text, unit):
        return found
    if found := _named(bare, unit, _HINTS):
        return Meaning(hint=found.role, rank=found.rank, unit=found.unit)
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)  # LeadTimeDays
    return _bare_period(text, unit) or _named(spaced, unit, _KNOWN) or Meaning(unit=unit)


def _without_unit(header: str) -> tuple[str, Unit | None]:
    for found in reversed(list(_BRACKETS.finditer(header))):
        pieces = found[1], *re.split(r"[,;] ", found[1])
        if unit := next(filter(None, map(units.parse, pieces)), None):
            rest = header[: found.start()] + header[found.end() :]
            is_number = found[1].strip().isdigit() and int(found[1]) in (10, 100)
            if not is_number and not (_lookup(rest)[0] in roles.BY_PERIOD and _is_label(found[1])):
                return rest, unit
    return header, None


def _is_label(text: str) -> bool:
    """Whether what follows "Demand" is a period's name, though it could be a unit: "Mo", "K"."""
    text = text.strip(_EDGES)
    unit = units.parse(text)
    is_time = bool(unit and unit.kind in ("time", "periods"))
    return (
        bool(labels.stamps(text) and not re.fullmatch("0+|1000", text))
        or is_time
        or bool(re.fullmatch("[A-Z]", text) and text != "K")
    )


def _named(text: str, unit: Unit | None, known: dict[str, tuple[str, int]]) -> Meaning | None:
    """A known name, perhaps with a unit after it or a rate before it."""
    role, rank = _lookup(text, known)
    if role:
        if rate := _lookup(text, _RATES)[0]:
            unit = replace(unit or Unit(text=f"per {rate}"), each=rate)
        elif "%" in text and role in roles.NUMERIC:
            unit = units.parse("%")
        elif role in roles.NUMERIC and not unit:
            unit = units.parse(re.sub(r"[\w\s./#-]", "", text))  # a currency sign
        return Meaning(role, rank, unit=unit)
    found = list(_WORD.finditer(text))
    for word in reversed(found[:5]):
        role, rank = _lookup(text[: word.end()], known)
        rest = text[word.end() :].strip(_EDGES)
        if role in roles.NUMERIC and (after := units.parse(rest)):
            if role in roles.BY_PERIOD and (_is_label(rest) or rest == "K"):
                return None
            if role == "fleet" and after.kind not in ("", "pieces", "boxes"):
                return None
            return Meaning(role, rank + RARE, unit=_joined(unit, after))
    first = fold(found[0][0]) if len(found) > 1 else ""
    if first in (*units.RATES, *_MEANS) and (inner := _named(text[found[0].end() :], unit, known)):
        if first in units.RATES and inner.role in ("demand", "holding_cost"):
            return replace(inner, rank=RARE, unit=_joined(inner.unit, units.parse(first)))
        if inner.role == "lead_time" or (inner.role == "demand" and inner.unit and inner.unit.each):
            return replace(inner, rank=inner.rank + RARE)
    return None


def _joined(one: Unit | None, other: Unit | None) -> Unit | None:
    if not (one and other):
        return one or other
    kind, name = (one.kind, one.name) if one.kind else (other.kind, other.name)
    rest = one.scale * other.scale, one.each or other.each, one.per or other.per
    return Unit(kind, name, *rest, f"{one.text} {other.text}", one.per_piece or other.per_piece)


def _with_period(text: str, unit: Unit | None) -> Meaning | None:
    """ "Demand Mon" or "Mon demand"."""
    found = list(_WORD.finditer(text))
    cuts = [(text[: word.end()], text[word.end() :]) for word in reversed(found[:4])]
    cuts += [(text[word.start() :], text[: word.start()]) for word in found[-4:]]
    for name, rest in cuts:
        role, rank = _lookup(name)
        if role in roles.BY_PERIOD:
            period, after = _label_and_unit(" ".join(rest.split()).strip(_EDGES))
            if rate := _lookup(name, _RATES)[0]:
                after = _joined(after, Unit(each=rate, text=f"per {rate}"))
            return Meaning(role, rank, None, name, period or None, _joined(unit, after))
    return None


def _label_and_unit(text: str) -> tuple[str, Unit | None]:
    """ "Mon in 1000 pcs", "kg Mon"."""
    if not labels.stamps(text):
        for gap in re.finditer(r"[ _]", text):
            one, other = text[: gap.start()].strip(_EDGES), text[gap.end() :].strip(_EDGES)
            for label, rest in ((one, other), (other, one)):
                unit = units.parse(rest)
                if (
                    unit
                    and unit.kind not in ("time", "length")
                    and len(rest) > 1
                    and labels.is_plain(label)
                ):
                    return label, unit
    return text, None


def _bare_period(text: str, unit: Unit | None) -> Meaning | None:
    """ "Mon", or "Forecast W3" with its stem."""
    text = " ".join(text.split())
    if labels.stamps(text):
        return Meaning(period=text, unit=unit)
    gaps = list(re.finditer(r"[ _:-]+", text))[:8]
    cuts = [(text[: gap.start()], text[gap.end() :]) for gap in gaps]
    cuts += [(after, before) for before, after in reversed(cuts)]
    for stem, label in cuts:
        if labels.is_plain(label) and words(stem) and words(stem)[-1] not in ("per", "pro", "por"):
            return Meaning(stem=stem, period=label, unit=unit or units.parse(stem))
    return None


def is_like_demand(stem: str) -> bool:
    """ "Forecast", "Firm orders", or "Demnad"."""
    found = words(stem)
    unit = units.parse(stem)
    if found and all(word in vocabulary.LIKE_DEMAND for word in found):
        return True
    is_slip = get_close_matches(
        " ".join(found), ("demand", "demanda", "bedarf", "consumo", "usage"), 1, 0.8
    )
    return bool(is_slip) or bool(unit and unit.kind == "pieces")


def is_other_matter(text: str) -> bool:
    return "%" in text or "#" in text or not vocabulary.OTHER_MATTERS.isdisjoint(words(text))


def is_another_series(text: str) -> bool:
    return not vocabulary.OTHER_SERIES.isdisjoint(words(text))


def is_harmless(remark: str) -> bool:
    """Whether words in brackets only describe a figure, and are no unit that it could be in."""
    harmless = vocabulary.REMARKS | vocabulary.LIKE_DEMAND
    return harmless.issuperset(words(remark)) or bool(_lookup(remark)[0]) or len(words(remark)) > 3


def is_backlog(text: str) -> bool:
    plain = f" {' '.join(words(text))} "
    return any(f" {name} " in plain for name in vocabulary.BACKLOG.split(", "))
