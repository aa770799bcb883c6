"""Which code page a file is in, told by spelling.

A plant's file may hold only two or three words that are not ASCII, and statistical detectors need
more: they take "Caixa à direita" for Cyrillic. But a wrong code page soon gives a word that no
language could have, such as "Pøepravka" or "Pude³ko". So we count those.
"""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import islice, pairwise

Judge = Callable[[list[str]], int]  # counts the words that cannot be right

_WORDS = 300  # different ones, which is plenty to tell
_WORD = re.compile(
    rb"(?<![@-{}~\x80-\xff])[@-{}~]*+[\x80-\xff](?:[@-{}~\x80-\xff]|(?<=[\x80-\xff])\|)*+"
)
_SPACED = bytes(32 if byte < 64 else byte for byte in range(256))
_LETTERS = re.compile(r"[^\W\d_ªºµ¹²³¼½¾]+")
_SIGNS = "€£¥¢°±×÷µ²³¼½¾ªº§©®™·•…–—‘’“”„«»´¿¡№‰\xa0\xad"
_SIGN_IN_A_WORD = re.compile(
    r"[^\W\d][£¥¢±§©®³¼½¾ªº«»„“”•…¿¡°µ‰÷][^\W\d]{2}|[^\W\d]{2}[£¥¢±§©®³¼½¾ªº«»„¿¡µ‰÷][^\W\d]"
    r"|[£¥¢±§©®³¼½¾ªº‰÷][^\W\d]{3}|[^\W\dm]³|[^\W\d]{3}[±¼½¾º¿¡µ§]|[£¥¢±§©®¼½¾ªº¿¡µ°·´÷×]{2}"
)
_VOWEL = "aeiouáéíóú"
# Where a letter cannot stand in any language that has it.
_WESTERN_SLIPS = "|".join(
    (
        r"[ìù]\w|\w{3}ù(?<![aeiobrstgl]ù)",  # for Czech ě and ů
        r"[aeoáéíóú]ò|ò[aeiouáíý]",  # ň
        r"\bè\w{3}|[aeoáéíóú]è[^dmnrtv]|è[aiouáíýk]|[aeáíý]è\b|è\w*[áýíšž]",  # č
        rf"ø[aiouáéí]|[ptvdkbh]øe|[{_VOWEL}]ø|(?<![aeouá])ï",  # ř and ď
        rf"ñ(?![{_VOWEL}])|[^{_VOWEL}]ñ|[{_VOWEL}]æ|œ(?![uiln])",  # Polish ń, ć and ś
        r"ê[kdbgzwp]|[zjk]ê",  # ę
        r"õ(?!e)|û(?![tlrcnm]|\b)",  # Hungarian ő and ű
        r"ã(?![oesi]|\b)|\w[^hçm]ã\b",  # Romanian ă
    )
)
_CENTRAL_SLIPS = r"\b[ěůęąńý]|[aeiou][ěů]|ŕ\b|\bŕ|\b[čćřłńňď]\b"
_WESTERN = (
    "äöüßé",  # German
    "àâçéèêëîïôùûüœ",  # French
    "áéíóúñü",  # Spanish
    "áàâãçéêíóôõú",  # Portuguese
    "àçèéíìïòóùúü",  # Italian and Catalan
    "åæøé",  # Danish and Norwegian
    "åäöé",  # Swedish and Finnish
    "éèëïöü",  # Dutch
)
_CENTRAL = (
    "áčďéěíňóřšťúůýž",  # Czech
    "áäčďéíĺľňóôŕšťúýž",  # Slovak
    "ąćęłńóśźż",  # Polish
    "áéíóöőúüű",  # Hungarian
    "čćđšž",  # Croatian, Serbian and Slovene
    "ăâîşţ",  # Romanian
)
_RUSSIAN = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
_CYRILLIC = (_RUSSIAN, "абвгґдеєжзиіїйклмнопрстуфхцчшщьюя", "абвгдђежзијклљмнњопрстћуфхцчџш")
_CYRILLIC_SLIPS = (
    r"\b[ьъы]|[аеиоуыэюяй][ьъы]|[бвгджзклмнпрстфхцчшщъь]й|[бвгджзйклмнпрстфхцчшщ]{5}|[аеиоуыэюя]{4}"
)
_GREEK = ("αβγδεζηθικλμνξοπρστυφχψωςάέήίόύώϊϋΐΰ",)
_GREEK_SLIPS = r"ς\w|\wσ\b|[άέήίόύώ]\w*[άέήίόύώ]|[^αεουάέό][ϊϋΐΰ]|\w{3}[βγδζθκλμξπτφχψ]\b"


@dataclass(frozen=True)
class Encoding:
    """One way to read the bytes."""

    name: str  # as a recipe has it: "cp1250"
    label: str  # "Central European (Windows-1250)"
    sample: str  # a few of the file's words, read this way


def _alphabetic(
    words: list[str], alphabets: tuple[str, ...], slips: str, mixed: bool = False
) -> int:
    """How many words are misspelt in the best-fitting language; if `mixed`, in every language."""
    latin = "a" < alphabets[0][0] < "\u0370"
    fits = []
    for word in words:
        runs = [run for run in _LETTERS.findall(word) if not run.isascii() and run not in "Øø"]
        signs = {sign for sign in _LETTERS.sub("", word) if not sign.isascii()}
        sound = signs <= set(_SIGNS) and not _SIGN_IN_A_WORD.search(word)
        sound = sound and all(_is_word(run, latin, slips) for run in runs)
        used = {letter for run in runs for letter in _lower(run) if not letter.isascii()}
        fits.append([sound and used <= set(alphabet) for alphabet in alphabets])
    return len(words) - (sum(map(any, fits)) if mixed else max(map(sum, zip(*fits, strict=True))))


def _lower(run: str) -> str:
    return run.replace("İ", "i").lower()


def _is_word(run: str, latin: bool, slips: str) -> bool:
    plain = sum(letter.isascii() for letter in run)
    if plain * 3 < len(run) - 1 if latin else plain:
        return False
    if latin and not plain and len(run) > 1:
        return False
    for before, letter in pairwise(run):
        if (
            before.islower()
            and letter.isupper()
            and not (before + letter).isascii()
            and before != "ß"
        ):
            return False
    if len(run) > 2 and run[:2].isupper() and not run[1].isascii() and run[2:].islower():
        return False
    return not re.search(slips, _lower(run))


def _ideographic(words: list[str], codec: str, *common: tuple[int, int]) -> int:
    """How many words have a rare character, or one that has swallowed a Latin letter."""

    def is_common(sign: str) -> bool:
        code = int.from_bytes(sign.encode(codec, "replace"))
        in_gbk_only = codec in ("gb18030", "cp949") and code & 0xFF < 0xA1
        return sign.isascii() or (not in_gbk_only and any(a <= code <= b for a, b in common))

    lone = r"[a-z][^\x00-\x7f](?![^\x00-\x7f])|(?<![^\x00-\x7f])[^\x00-\x7f][a-z]|^[\uff61-\uff9f]$"
    half_kana = r"(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<![ﾊ-ﾎ])ﾟ|(?<![ｦ-ﾟ])[ｧ-ｰﾝ]|[ｦ-ﾟ][一-龥]|[｡｢｣､]"
    return sum(
        not all(map(is_common, w)) or bool(re.search(f"{lone}|{half_kana}", w)) for w in words
    )


def _script(codec: str, *common: tuple[int, int]) -> Judge:
    return lambda words: _ideographic(words, codec, *common)


_western = partial(_alphabetic, alphabets=_WESTERN, slips=_WESTERN_SLIPS)
_central = partial(_alphabetic, alphabets=_CENTRAL, slips=_CENTRAL_SLIPS)
_cyrillic = partial(_alphabetic, alphabets=_CYRILLIC, slips=_CYRILLIC_SLIPS)
_greek = partial(_alphabetic, alphabets=_GREEK, slips=_GREEK_SLIPS)
_turkish = partial(_alphabetic, alphabets=("çğıöşüâî",), slips=r"\bğ|[aeiou]ı")
_baltic = partial(_alphabetic, alphabets=("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"), slips=r"\b[ęų]")
# Punctuation, kana, and the characters that each national standard lists as the common ones.
_korean = _script("cp949", (0xA1A1, 0xA3FE), (0xB0A1, 0xC8FE))
_simplified = _script("gb18030", (0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9))
_traditional = _script("cp950", (0xA140, 0xA2FE), (0xA440, 0xC67E))
_japanese = _script("cp932", (0xA1, 0xDF), (0x8140, 0x8396), (0x889F, 0x9872))
_USUAL: tuple[tuple[str, str, Judge], ...] = (  # what Windows saves today
    ("cp1252", "Western European (Windows-1252)", partial(_western, mixed=True)),
    ("cp1250", "Central European (Windows-1250)", _central),
    ("cp1251", "Cyrillic (Windows-1251)", _cyrillic),
    ("cp1254", "Turkish (Windows-1254)", _turkish),
    ("cp949", "Korean (Windows-949)", _korean),
    ("gb18030", "Simplified Chinese (GBK)", _simplified),
    ("cp932", "Japanese (Shift JIS)", _japanese),
    ("cp950", "Traditional Chinese (Big5)", _traditional),
)
_RARE: tuple[tuple[str, str, Judge], ...] = (
    ("iso8859-2", "Central European (ISO 8859-2)", _central),
    ("cp1257", "Baltic (Windows-1257)", _baltic),
    ("cp1253", "Greek (Windows-1253)", _greek),
    ("koi8-r", "Cyrillic (KOI8-R)", _cyrillic),
    ("cp866", "Cyrillic (DOS 866)", _cyrillic),
    ("cp850", "Western European (DOS 850)", _western),
    ("cp852", "Central European (DOS 852)", _central),
    ("mac-roman", "Western European (Mac)", _western),
    ("euc_jp", "Japanese (EUC-JP)", _script("euc_jp", (0xA1A1, 0xA5F6), (0xB0A1, 0xCFD3))),
)
LABELS = {name: label for name, label, _ in (*_USUAL, *_RARE)}


def likely(data: bytes) -> tuple[Encoding, ...]:
    """One encoding where the spelling tells; several, likeliest first, where it does not."""
    raw = _words(data)
    readings: dict[tuple[str, ...], tuple[float, Encoding]] = {}
    for n, (name, label, misspelt) in enumerate((*_USUAL, *_RARE)):
        try:
            data.decode(name)
            words = [word.decode(name) for word in raw]
        except UnicodeDecodeError:
            continue
        flaws = misspelt(words) + 0.5 * (n >= len(_USUAL))
        if name == "cp1252" and not flaws:
            return (Encoding(name, label, _sample(words)),)
        if tuple(words) not in readings or flaws < readings[tuple(words)][0]:
            readings[tuple(words)] = flaws, Encoding(name, label, _sample(words))
    return _choose(sorted(readings.values(), key=lambda reading: reading[0]), raw)


def _choose(ranked: list[tuple[float, Encoding]], raw: list[bytes]) -> tuple[Encoding, ...]:
    if not ranked:
        return ()
    least, first = ranked[0]
    if first.name == "cp1252" and (least * 2 <= len(raw) or least < 2):
        return (first,)  # odd words, which no other encoding makes better
    is_sound = least * 4 <= len(raw) + 1
    if first.name == "cp949" and is_sound and sum(map(len, raw)) >= 20:
        return (first,)  # Hangul always reads as Chinese too, but so much Chinese never as Hangul
    margin = 0.5 if least < 1 and len(raw) > 2 else 1 + least / 2
    close = [
        encoding
        for flaws, encoding in ranked
        if flaws < least + margin or (encoding.name == "cp1252" and flaws < least + 2)
    ]
    if len(close) == 1 and is_sound and len(raw) > 1:
        return (first,)
    others = (one for n, (_, one) in enumerate(ranked) if n < 2 or one.name == "cp1252")
    return tuple(dict.fromkeys([*close[:5], *others]))


def _words(data: bytes) -> list[bytes]:
    """The file's first different words that are not ASCII."""
    lines = islice((line for line in data.splitlines() if not line.isascii()), 20 * _WORDS)
    pieces = dict.fromkeys(b" ".join(lines).translate(_SPACED).split())  # most are repeats
    found = (word[0] for one in pieces if not one.isascii() for word in _WORD.finditer(one))
    seen = dict.fromkeys(islice(found, _WORDS))
    return [word for word in seen if len(word) < 400] or [next(iter(seen))[:400]]


def _sample(words: list[str]) -> str:
    """The words with the most to show, in few enough letters for one line."""
    telling = sorted(words, key=lambda word: -min(4, sum(not sign.isascii() for sign in word)))
    text = ", ".join(word[:18] for word in telling[:3])
    return "".join(sign if unicodedata.category(sign)[0] != "C" else "\ufffd" for sign in text)
