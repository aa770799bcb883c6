"""What a period's label could mean. "Mar" is a month or a Tuesday; its neighbours will decide."""

import datetime
import re
from functools import lru_cache
from typing import NamedTuple

from lfp.io.decoding.text import fold
from lfp.io.reading.vocabulary import SUMMARIES


class Stamp(NamedTuple):
    """A place in time. Without a year it is a place in a cycle, and without a rank, unknown."""

    rank: float | None
    is_absolute: bool = False


Stamps = dict[str, Stamp]  # by family: "dmy", "mdy", "weekday en", "week", "month", "hour"...
DATES = ("dmy", "mdy")
NO_YEAR = 2000

_MONTHS = (
    "january januar janeiro enero janvier gennaio januari jänner",
    "february februar fevereiro febrero fevrier febbraio februari",
    "march marz maerz mrz marco marzo mars maart mrt",
    "april abril avril aprile",
    "may mai maio mayo maggio mei",
    "june juni junho junio juin giugno",
    "july juli julho julio juillet luglio",
    "august agosto aout augustus",
    "september setembro septiembre septembre settembre",
    "october oktober outubro octubre octobre ottobre",
    "november novembro noviembre novembre",
    "december dezember dezembro diciembre decembre dicembre",
)
_MONTH = {
    name[:end]: n
    for n, names in enumerate(_MONTHS, 1)
    for name in fold(names).split()
    for end in range(3, len(name) + 1)
}
_WEEKS = {
    "en": "monday tuesday wednesday,weds thursday friday saturday sunday",
    "pt": "segunda-feira,2a,2a-feira,2f terca-feira,3a,3a-feira,3f quarta-feira,4a,4a-feira,4f "
    "quinta-feira,5a,5a-feira,5f sexta-feira,6a,6a-feira,6f sabado domingo",
    "es": "lunes martes miercoles jueves viernes sabado domingo",
    "de": "montag dienstag mittwoch donnerstag freitag samstag,sonnabend sonntag",
    "fr": "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "it": "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "nl": "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "pl": "poniedziałek,pn wtorek sroda czwartek piatek,pt sobota,sb niedziela,nd,ndz",
    "cs": "pondeli,pondelok utery,utorok streda ctvrtek,stvrtok patek,piatok sobota nedele",
    "sv": "mandag tisdag,tirsdag onsdag torsdag fredag lordag,lørdag sondag,søndag",
    "ro": "luni marti miercuri joi vineri sambata duminica",
    "hu": "hetfo kedd szerda csutortok pentek szombat vasarnap",
    "tr": "pazartesi,pzt salı,sali carsamba,crs persembe,prs cuma cumartesi,cmt pazar",
    "ru": "понедельник,пн вторник среда четверг,чт пятница,пт суббота,сб воскресенье,вс",
    "zh": " ".join(f"周{day},星期{day}" for day in "一二三四五六日"),
    "ja": " ".join(f"{day},{day}曜日" for day in "月火水木金土日"),
}
_WEEKDAY: dict[str, dict[str, int]] = {}
for _language, _week in _WEEKS.items():
    for _n, _day in enumerate(fold(_week).split()):
        for _name in _day.split(","):
            for _end in range(min(2, len(_name)), len(_name) + 1):
                _WEEKDAY.setdefault(_name[:_end], {}).setdefault(f"weekday {_language}", _n)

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
_YEAR = r"(?:19|20)\d\d"
_NUMBERED = re.compile(
    rf"(?:(?:fy ?)?({_YEAR}|\d\d(?=-?[wq]))[ ./_-]*)?([a-z]+)[ ._#]*([+-]?) ?(\d{{1,3}})"
    rf"(?:[ ./_'-]+(?:fy ?)?({_YEAR}|\d\d))?"
)
_NUMBER_FIRST = re.compile(rf"(\d{{1,2}})(?:st|nd|rd|th|[.ao])? ?([a-z]+)(?: ?({_YEAR}|\d\d))?")
_WITH_YEAR = re.compile(rf"(\d\d?)[ ./-]({_YEAR}|\d\d)|({_YEAR})[ ./-]?(\d\d?)")
_HOUR = r"(\d\d?)(?:[:h.](\d\d)(?::00)?)? ?(h|uhr|am|pm)?"
_HOURS = re.compile(rf"{_HOUR}(?: ?(?:-|–|to|bis) ?{_HOUR})?")
_WEEK_OF = re.compile(
    r"(?:w/?[cebs]\b\.?|(?:week|wk|woche|semana|semaine)"
    r"(?: (?:of|ending|commencing|starting|beginning|ab|vom|de|du))?) ?(?=.*\d\D+\w)"
)
_MIDNIGHT = re.compile(r"[ t]00:00(:00)?(\.0+)?(z|\+00:00)?$| 12:00(:00)? am$")
_REMARK = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]|\s*[*!]+$")
_UNTIL = r" ?(?:[-–]|to |bis ) ?"
_DAY_RANGES = (  # each with its first day
    (re.compile(rf"(\d\d?)\.?{_UNTIL}\d\d?((?:\.? [a-z]{{3}}|[./]\d).*)"), r"\1\2"),  # 4-8 Jan
    (re.compile(rf"([a-z]{{3,}}\.? \d\d?|\d\d?/\d\d?){_UNTIL}\d\d?(,? {_YEAR})?"), r"\1\2"),
    (re.compile(rf"(\d\d?\.? ?[a-z]{{3,}}\.?){_UNTIL}\d\d?\.? ?[a-z]{{3}}.*"), r"\1"),
    (re.compile(rf"([a-z]{{3,}}\.? ?\d\d?){_UNTIL}[a-z]{{3,}}\.? ?\d.*"), r"\1"),
)
_WHICH = (
    r"(?:this|next|following|diese[rn]?|nachste[rn]?|prochaine?|suivante?|proxim[oa]|siguiente)"
    r"(?: (?:week|month|year|woche|monat|jahr))?"
)
_LATER = re.compile(rf"{_WHICH} (.+)|(.+?) {_WHICH}")
_BREAK = re.compile(r"[ ._/-]+|(?<=[a-z])(?=\d)")


def as_date(name: str, day_first: bool) -> datetime.date | None:
    text = _MIDNIGHT.sub("", fold(name))
    digits = re.findall(r"\d{1,9}", text)
    words = re.findall(r"[^\W\d_年月日]+", text)
    words = [w for w in words if w not in ("de", "st", "nd", "rd", "th", "of", "feira")]
    months = [_MONTH[word] for word in words if word in _MONTH]
    if re.search(r"[:+=*×%]", text) or any(
        word not in _MONTH and word not in _WEEKDAY for word in words
    ):
        return None
    if len(digits) == 1 and len(digits[0]) == 8:
        whole = digits[0]
        is_iso = re.fullmatch(rf"{_YEAR}[01]\d[0-3]\d", whole)
        digits = (
            [whole[:4], whole[4:6], whole[6:]] if is_iso else [whole[:2], whole[2:4], whole[4:]]
        )
    numbers = [int(one) for one in digits]
    if not words and len(numbers) == 1 and 36_526 <= numbers[0] <= 73_050:  # Excel's day count
        return datetime.date(1899, 12, 30) + datetime.timedelta(numbers[0])
    year_first = bool(digits) and len(digits[0]) == 4
    if len(numbers) == 2 and months == [3] and words == ["mar"] and re.search(r"\d[./]\d", text):
        months = []  # "Mar 05/01" is a Tuesday
    if months and len(numbers) in (1, 2):
        month, (day, year) = months[-1], [*numbers[:: -1 if year_first else 1], NO_YEAR][:2]
    elif year_first and len(numbers) == 3:
        year, month, day = numbers
    elif len(numbers) in (2, 3):
        day, month = numbers[:2] if day_first and "月" not in text else numbers[1::-1]
        year = [*numbers, NO_YEAR][2]
    else:
        return None
    try:
        return datetime.date(year + 2000 * (year < 100), month, day)
    except ValueError:
        return None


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
    found = {family: Stamp(n) for family, n in _WEEKDAY.get(text.replace(" f", "-f"), {}).items()}
    if _SHIFTS.fullmatch(text):
        found["shift"] = Stamp(None)
    if text in ("d", "j", "w", "m", "t", "n"):
        found[COUNTED[text]] = Stamp(0, True)
    if text in _RELATIVE:
        found[_RELATIVE[text][0]] = Stamp(_RELATIVE[text][1], True)
    if numbered := re.fullmatch(rf"fy ?({_YEAR}|\d\d)|第(\d\d?)[周週]", text):
        year, week = numbered.groups()
        return {"year": Stamp(_year(year), True)} if year else {"week": Stamp(int(week))}
    if (len(text) == 1 and text in "mtwrfsdlxjvq") or text in ("tu", "th", "sa", "su"):
        found["initial"] = Stamp(None)
    if text.isascii() and text.isdigit() and len(text) <= 4:
        is_year = re.fullmatch(_YEAR, text)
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
    found = re.fullmatch(rf"(?:({_YEAR})[ ./-]*)?([a-z]+)(?:[ ./'-]*(?:de )?({_YEAR}|\d\d))?", text)
    if found and found[2] in _MONTH:
        year, month = found[1] or found[3], _MONTH[found[2]]
    elif (found := re.fullmatch(rf"(?:({_YEAR})年)?(\d\d?)月", text)) and 0 < int(found[2]) < 13:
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
