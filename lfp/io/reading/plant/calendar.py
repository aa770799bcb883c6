"""How many periods an hour, a day or a year is. What the file does not say is asked."""

from collections import defaultdict

from lfp.errors import Fault
from lfp.io.reading.report import Answer, Ledger, Prompt, Topic

_ORDER = ("second", "minute", "hour", "shift", "day", "week", "period", "month", "quarter", "year")
_CERTAIN = {
    ("second", "minute"): 60.0,
    ("minute", "hour"): 60.0,
    ("month", "quarter"): 3.0,
    ("month", "year"): 12.0,
}
_LIKELY = {
    ("hour", "shift"): (8, 7.5, 12),
    ("hour", "day"): (24, 16, 8),
    ("hour", "week"): (168, 120, 80, 40),
    ("hour", "period"): (8, 24, 1),
    ("shift", "day"): (3, 2, 1),
    ("shift", "week"): (15, 10, 5),
    ("shift", "period"): (1, 2, 3),
    ("day", "week"): (7, 5, 6),
    ("day", "month"): (30, 21),
    ("day", "year"): (250, 365),
    ("day", "period"): (1, 5, 7),
    ("week", "period"): (1, 4),
    ("period", "month"): (1, 21, 30),
    ("period", "year"): (250, 365, 52, 12),
}


class Calendar:
    def __init__(self, length: str | None, ledger: Ledger) -> None:
        self.length, self.ledger = length, ledger
        self._links: dict[str, dict[str, float]] = defaultdict(dict)
        for key, number in ledger.recipe.calendar.items():
            small, _, large = key.partition("s_per_")
            self.link(small, large, number)
        if length and "period" not in self._links:
            self.link("period", length, 1.0)
        for (small, large), number in _CERTAIN.items():
            self.link(small, large, number)

    def link(self, small: str, large: str, number: float) -> None:
        if self._in_one(small, large) is None:
            self._links[large][small], self._links[small][large] = number, 1 / number

    def _in_one(self, wanted: str, time: str) -> float | None:
        known, queue = {time: 1.0}, [time]
        for one in queue:
            for other, number in self._links.get(one, {}).items():
                if other not in known:
                    known[other] = known[one] * number
                    queue.append(other)
        return known.get(wanted)

    def known(self, time: str) -> float | None:
        return self._in_one("period", time)

    def periods_in(self, time: str, fault: Fault) -> float | None:
        """None once the question has been asked."""
        if (found := self.known(time)) is not None:
            return found
        small, large = sorted((time, self.length or "period"), key=_ORDER.index)
        if small == "week" and large != "period":
            self.link("week", "year", 52.0)
            self.ledger.assumed.append("Took a year to have 52 weeks.")
            return self.known(time)
        small = "hour" if small in ("second", "minute") else small
        key = f"{small}s_per_{large}"
        self.ledger.ask(
            (Topic.CALENDAR, key),
            f"How many {small}s does one {large} count?",
            *[Answer(f"{n:g}", {"calendar": {key: n}}) for n in _LIKELY.get((small, large), ())],
            Prompt(f"{small.capitalize()}s in one {large}", ("calendar", key)),
            faults=[fault],
        )
        return None
