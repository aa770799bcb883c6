"""What the spelling of an id says: that two are one, or that it labels a total."""

import re
import unicodedata
from functools import lru_cache

from lfp.io.decoding.text import fold

_SUM = (
    r"(?:sub[ -]?|sous[ -]|grand |zwischen|gesamt|teil|eind|overall )?(?:totals?|totais|totale?s?|"
    r"totaal|sum|summe|soma|suma|somme|somma|gesamt|ergebnis|result|resultado|resultat|razem|"
    r"celkem|soucet|osszesen|toplam|итого?|всего|合计|合計|小计|小計|总计)"
)
_OTHER = (
    r"(?:average|avg|mean|median|mittelwert|durchschnitt|media|promedio|moyenne|gemiddelde|ø|"
    r"max|maximum|min|minimum|peak|count|anzahl)"
)
_ALL = r"(?:all|alle|todos|todas|tous|tutti|geral|general|generale|parts|items|demand|\(all\))"
_BARE = re.compile(rf"\W*(?:{_SUM}|{_OTHER})(?: {_ALL})*\W*|\*+|σ")
_LABEL = re.compile(
    rf"\W*(?:{_SUM}|{_OTHER})\b.*|.* (?:{_SUM}|{_OTHER})\W*|\*+( .*)?|σ.*", re.DOTALL
)
NO_CONTAINER = re.compile(rf"\W*|{_ALL}(?: \w+)?|various|diverse|mixed")
IS_A_SUM = re.compile(rf"{_SUM}|\*|σ")


@lru_cache(maxsize=4096)
def is_total(text: str) -> bool:
    return bool(_LABEL.fullmatch(fold(text[:100]).strip()))


def is_bare_total(text: str) -> bool:
    return bool(_BARE.fullmatch(fold(text[:100])))


def same_name(name: str) -> str:
    """Names that differ only in letter case, width or the encoding of accents are one name."""
    return name.lower() if name.isascii() else unicodedata.normalize("NFKC", name).casefold()


def bare_id(text: str) -> str:
    """For matching ids across tables, of which one may have lost its leading zeros."""
    return text.lstrip("0") or "0" if text.isdecimal() else same_name(text)


def form(text: str) -> str:
    """How an id is built: A-17 is like B-42."""
    return re.sub(r"\d", "0", re.sub(r"[^\W\d]", "a", text))
