"""What a period's label could mean. "Mar" is a month or a Tuesday; its neighbours will decide."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from lfp.io.decoding.text import fold
from lfp.io.reading.parsing.dates import MONTHS, NO_YEAR, WEEKDAYS, YEAR, as_date
from lfp.io.reading.parsing.vocabulary import SUMMARIES


class Stamp(NamedTuple):
    """A place in time. Without a year it is a place in a cycle, and without a rank, unknown."""

    rank: float | None
    is_absolute: bool = False


Stamps = dict[str, Stamp]  # by family: "dmy", "mdy", "weekday en", "week", "month", "hour"...
DATES = ("dmy", "mdy")


COUNTED = {
    word: family
    for family, words in {
        "day": "d day dia tag j jour giorno dag",
        "week": "w wk ww week cw kw fw woche semana sem semaine settimana sett tydzien",
        "month": "m month monat mes mois mese",
        "quarter": "q qtr quarter quartal trim trimestre",
        "shift": "shift schicht turno equipe ploeg",
        "hour": "h hour hr stunde hora",
        "period": "p t s n period periodo periode per bucket",
    }.items()
    for word in words.split()
}
_RELATIVE = {
    name: (family, n)
    for family, steps in {
        "day": ("today,heute,hoje,hoy,aujourd'hui,oggi", "tomorrow,amanha,demain,domani"),
        "week": ("this week,current week,diese woche", "next week,nachste woche,folgewoche"),
    }.items()
    for n, names in enumerate(steps)
    for name in names.split(",")
}
_SHIFTS = re.compile(
    r"(early|late|night|morning|afternoon|evening|am|pm|fruh|frueh|spat|spaet|nacht|manha|tarde|"
    r"noite|manana|noche|matin|apres-midi|soir|nuit|mattina|notte|1st|2nd|3rd|"
    r"(day|[abc])(?= shift))"
    r" ?(shift|schicht)?|(shift|turno|schicht) [a-d]"
)
_NUMBERED = re.compile(
    rf"(?:(?:fy ?)?({YEAR}|\d\d(?=-?[wq]))[ ./_-]*)?([a-z]+)[ ._#]*([+-]?) ?(\d{{1,3}})"
    rf"(?:[ ./_'-]+(?:fy ?)?({YEAR}|\d\d))?"
)
_NUMBER_FIRST = re.compile(rf"(\d{{1,2}})(?:st|nd|rd|th|[.ao])? ?([a-z]+)(?: ?({YEAR}|\d\d))?")
_WITH_YEAR = re.compile(rf"(\d\d?)[ ./-]({YEAR}|\d\d)|({YEAR})[ ./-]?(\d\d?)")
_HOUR = r"(\d\d?)(?:[:h.](\d\d)(?::00)?)? ?(h|uhr|am|pm)?"
_HOURS = re.compile(rf"{_HOUR}(?: ?(?:-|–|to|bis) ?{_HOUR})?")
_WEEK_OF = re.compile(
    r"(?:w/?[cebs]\b\.?|(?:week|wk|woche|semana|semaine)"
    r"(?: (?:of|ending|commencing|starting|beginning|ab|vom|de|du))?) ?(?=.*\d\D+\w)"
)
_REMARK = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]|\s*[*!]+$")
_UNTIL = r" ?(?:[-–]|to |bis ) ?"
_DAY_RANGES = (  # each with its first day
    (re.compile(rf"(\d\d?)\.?{_UNTIL}\d\d?((?:\.? [a-z]{{3}}|[./]\d).*)"), r"\1\2"),  # 4-8 Jan
    (re.compile(rf"([a-z]{{3,}}\.? \d\d?|\d\d?/\d\d?){_UNTIL}\d\d?(,? {YEAR})?"), r"\1\2"),
    (re.compile(rf"(\d\d?\.? ?[a-z]{{3,}}\.?){_UNTIL}\d\d?\.? ?[a-z]{{3}}.*"), r"\1"),
    (re.compile(rf"([a-z]{{3,}}\.? ?\d\d?){_UNTIL}[a-z]{{3,}}\.? ?\d.*"), r"\1"),
)
_WHICH = (
    r"(?:this|next|following|diese[rn]?|nachste[rn]?|prochaine?|suivante?|proxim[oa]|siguiente)"
    r"(?: (?:week|month|year|woche|monat|jahr))?"
)
_LATER = re.compile(rf"{_WHICH} (.+)|(.+?) {_WHICH}")
_BREAK = re.compile(r"[ ._/-]+|(?<=[a-z])(?=\d)")


@lru_cache(maxsize=8192)
def stamps(label: str) -> Stamps:
    """Every family of periods that this label could belong to. Callers must not change it."""
    text = " ".join(fold(label).split())
    if len(text) > 60 or SUMMARIES.intersection(re.findall(r"[^\W\d_]+", text)):
        return {}
    bare = _REMARK.sub("", text).strip()
    if bare == text:
        return _simple(text) or _compound(text)
    whole = " ".join(re.sub(r"[()\[\]*!]", " ", text).split())
    return _simple(whole) or _compound(whole) or _simple(bare) or _compound(bare)


def _simple(text: str) -> Stamps:
    text = text.rstrip(".")
    found = {family: Stamp(n) for family, n in WEEKDAYS.get(text.replace(" f", "-f"), {}).items()}
    if _SHIFTS.fullmatch(text):
        found["shift"] = Stamp(None)
    if text in ("d", "j", "w", "m", "t", "n"):
        found[COUNTED[text]] = Stamp(0, True)
    if text in _RELATIVE:
        found[_RELATIVE[text][0]] = Stamp(_RELATIVE[text][1], True)
    if numbered := re.fullmatch(rf"fy ?({YEAR}|\d\d)|第(\d\d?)[周週]", text):
        year, week = numbered.groups()
        return {"year": Stamp(_year(year), True)} if year else {"week": Stamp(int(week))}
    if (len(text) == 1 and text in "mtwrfsdlxjvq") or text in ("tu", "th", "sa", "su"):
        found["initial"] = Stamp(None)
    if text.isascii() and text.isdigit() and len(text) <= 4:
        is_year = re.fullmatch(YEAR, text)
        return {"year" if is_year else "number": Stamp(int(text), bool(is_year))}
    return found | _counted(text) | _months(text) | _dates(text) | _hours(text)


def _year(text: str) -> int:
    return int(text) + 2000 * (len(text) == 2)


def _counted(text: str) -> Stamps:
    """W51, Shift 3, D+1, 2026-W52, Q3 2026, 51.2026, 13/27."""
    if (found := _NUMBERED.fullmatch(text)) and found[2] in COUNTED:
        family, year, number = COUNTED[found[2]], found[1] or found[5], int(found[4])
        if found[3] and not year:
            return {family: Stamp(int(found[3] + found[4]), True)}
        if (
            found[5]
            and len(found[5]) == 2
            and f"{found[4]}-{found[5]}" in text
            and number < int(found[5]) < 20
        ):
            return {}  # W10-13 is a range
    elif (found := _NUMBER_FIRST.fullmatch(text)) and COUNTED.get(found[2], "hour") != "hour":
        family, year, number = COUNTED[found[2]], found[3], int(found[1])
    elif found := _WITH_YEAR.fullmatch(text):
        year, number = found[2] or found[3], int(found[1] or found[4])
        if len(year) == 2 and not 20 <= int(year) <= 60:
            return {}
        stamp = Stamp(_year(year) * 100 + number, True)
        return {
            family: stamp for family, most in (("week", 53), ("month", 12)) if 0 < number <= most
        }
    else:
        return {}
    return {family: Stamp(_year(year) * 100 + number, True) if year else Stamp(number)}


def _months(text: str) -> Stamps:
    found = re.fullmatch(rf"(?:({YEAR})[ ./-]*)?([a-z]+)(?:[ ./'-]*(?:de )?({YEAR}|\d\d))?", text)
    if found and found[2] in MONTHS:
        year, month = found[1] or found[3], MONTHS[found[2]]
    elif (found := re.fullmatch(rf"(?:({YEAR})年)?(\d\d?)月", text)) and 0 < int(found[2]) < 13:
        year, month = found[1], int(found[2])
    else:
        return {}
    if year and len(year) == 2 and int(year) < 20:
        return {}
    return {"month": Stamp(_year(year) * 100 + month, True) if year else Stamp(month)}


def _dates(text: str) -> Stamps:
    start = _WEEK_OF.match(text)
    text = text[start.end() :] if start else text
    for days, first_day in _DAY_RANGES:
        text = found.expand(first_day) if (found := days.fullmatch(text)) else text
    first = re.split(r" (?:-|–|to|bis) |(?<=\d[./]\d\d)\.?[-–](?=\d\d?[./]\d)", text)[0]
    dates = {family: as_date(first, family == "dmy") for family in DATES}
    return {
        family: Stamp(date.toordinal(), date.year != NO_YEAR)
        for family, date in dates.items()
        if date
    }


def names_a_week(label: str) -> bool:
    """Of a date: "w/c 4 Jan"."""
    return bool(_WEEK_OF.match(fold(label)))


def _hours(text: str) -> Stamps:
    found = _HOURS.fullmatch(text)
    if not found or int(found[1]) > 24 or not (found[3] or found[4] or ":" in text or "h" in text):
        return {}
    hour = (
        int(found[1]) % 12 + 12 * (found[3] == "pm") if found[3] in ("am", "pm") else int(found[1])
    )
    return {"hour": Stamp(hour + int(found[2] or 0) / 60)}


def _compound(text: str) -> Stamps:
    """Mon.1, Week 2 Tue, Mon late, next Mon: of the finer part's family, in the file's order."""
    if (later := _LATER.fullmatch(text)) and is_plain(label := later[1] or later[2]):
        return dict.fromkeys(stamps(label), Stamp(None))
    for gap in _BREAK.finditer(text):
        first, second = _simple(text[: gap.start()]), _simple(text[gap.end() :])
        if not (first and second) or "initial" in (*first, *second):
            continue
        for fine in ("shift", "hour", "weekday", "day", "dmy", "week"):
            one, other = ([f for f in part if f.split()[0] == fine] for part in (first, second))
            if one and other:
                break  # Mon-Fri is a range
            if one or other:
                is_named = fine == "weekday" or bool(_SHIFTS.fullmatch(text[: gap.start()]))
                if "number" in second and not is_named:
                    break
                families = DATES if fine == "dmy" else one or other
                return dict.fromkeys(families, Stamp(None))
    return {}


def kinds(label: str) -> list[str]:
    """The families, less the language of a weekday and the order of a date."""
    found = ("date" if family in DATES else family.split(" ")[0] for family in stamps(label))
    return list(dict.fromkeys(found))


def is_plain(label: str) -> bool:
    """Whether a label would be a period's with no neighbour to vouch for it."""
    return len(label) > 1 and bool(set(stamps(label)) - {"number", "year", "initial"})


def families(labels: Iterable[str], date_order: str | None = None) -> list[str]:
    """The families that most of the labels belong to."""
    counts = Counter(family for label in labels for family in stamps(label))
    if date_order:
        counts.pop(DATES[date_order == "day_first"], None)
    most = max(counts.values(), default=0)
    return [family for family, count in counts.items() if count == most]
