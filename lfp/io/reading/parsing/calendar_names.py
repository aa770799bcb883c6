"""The names of months and weekdays, from Babel.

To load these locales takes 0.15 s, which every command would pay. So the names are kept in a file,
which `python -m lfp.io.reading.parsing.calendar_names` writes.
"""

import json
from pathlib import Path

FILE = Path(__file__).with_suffix(".json")
_OF_MONTHS = "en de de_AT pt es fr it nl"
_OF_DAYS = "en pt es de fr it nl pl cs sk sv da ro hu tr ru zh ja"


def from_babel() -> dict[str, dict[str, list[str]]]:
    """For "months" and "days", by locale: each one's long and short name."""
    from babel.dates import get_day_names, get_month_names

    found: dict[str, dict[str, list[str]]] = {"months": {}, "days": {}}
    for kind, get, locales in (
        ("months", get_month_names, _OF_MONTHS),
        ("days", get_day_names, _OF_DAYS),
    ):
        for locale in locales.split():
            long, short = get("wide", locale=locale), get("abbreviated", locale=locale)
            found[kind][locale] = [f"{long[n]} {short[n].rstrip('.')}" for n in sorted(long)]
    return found


if __name__ == "__main__":
    FILE.write_text(json.dumps(from_babel(), ensure_ascii=False) + "\n", encoding="utf-8")
