"""What a spreadsheet's number format does to a number: the text it shows, and the unit it names."""

import datetime
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import Any

_TOKEN = re.compile(r'"[^"]*"?|\\.|[_*].|\[[^\]]*\]?|general|e[-+]|.', re.IGNORECASE | re.DOTALL)
_DIGITS = "0#?"
_LONGEST = 255  # as in Excel
# The formats that a workbook names by number alone. Those left out say nothing of a number.
BUILT_IN = {
    **{2: "0.00", 9: "0%", 10: "0.00%", 46: "[h]:mm:ss"},
    **dict.fromkeys((*range(14, 18), 22, *range(27, 37), *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((*range(18, 22), 45, 47), "h:mm:ss"),
}
_EXACT = Context(prec=700, rounding=ROUND_HALF_UP)


@lru_cache(maxsize=1024)
def _tokens(code: str) -> tuple[tuple[str, bool], ...]:
    """The section for positive numbers, as (text, whether it is printed as it stands)."""
    tokens = []
    for token in _TOKEN.findall(code[:_LONGEST]):
        if token == ";":
            break
        if token[0] in '"\\':
            tokens.append((token.strip('"') if token[0] == '"' else token[1:], True))
        elif token.startswith("[$"):
            tokens.append((token[2:].rstrip("]").partition("-")[0], True))
        elif re.fullmatch(r"\[(h+|m+|s+)\]", token, re.IGNORECASE):
            tokens.append((token[1], False))
        elif token[0] not in "_*[":
            is_code = len(token) > 1 or token.lower() in "0#?.,%@dmyhs"
            tokens.append((token.lower() if is_code else token, not is_code))
    return tuple(tokens)


def unit(code: str) -> str:
    """The words or signs that a format prints beside the number: "h", "kg", "€", "%", or ""."""
    if is_date(code):
        return ""
    words = "".join(text if plain or text == "%" else " " for text, plain in _tokens(code))
    return " ".join(words.split()).strip(" -+()/:")


@lru_cache(maxsize=1024)
def divisor(code: str) -> int:
    """Each comma after the last digit, or just before the point, shows the number in thousands."""
    codes = "" if is_date(code) else "".join(text for text, plain in _tokens(code) if not plain)
    commas = "".join(re.findall(r"(?<=[0#?l]),+(?![0#?,])", codes))
    return int(1000 ** min(len(commas), 3))


@lru_cache(maxsize=1024)
def is_date(code: str) -> bool:
    """Whether the format shows a date, a time or a duration."""
    return any(text in "dmyhs" for text, plain in _tokens(code) if not plain)


@lru_cache(maxsize=1024)
def tells(code: str) -> bool:
    """Whether the format adds something to a number: a unit, or digits or signs of an id."""
    if is_date(code):
        return False
    is_amount = (",", False) in _tokens(code)
    adds = bool(unit(code)) or divisor(code) > 1
    return adds or (not is_amount and show(1, code) not in (None, "1"))


def padded(number: float, code: str) -> str | None:
    """A whole number under a format such as 000000, with its leading zeros."""
    if len(code) > 1 and not code.strip("0") and 0 <= number < 1e15 and number % 1 == 0:
        return str(int(number)).zfill(min(len(code), _LONGEST))
    return None


def moment(days: float, code: str, from_1904: bool = False) -> Any:
    """The date, time or duration that a number stands for; itself, where none can be shown."""
    if not 0 <= days < 2_900_000:
        return days
    span = datetime.timedelta(milliseconds=round(days * 86_400_000))
    if re.search(r"\[(h+|m+|s+)\]", code, re.IGNORECASE):
        return span
    if not span.days:
        return (datetime.datetime.min + span).time()
    if from_1904:
        return datetime.datetime(1904, 1, 1) + span
    return datetime.datetime(1899, 12, 30 + (days < 60)) + span  # Excel has a 29 February 1900


def show(number: float, code: str) -> str | None:
    """The text on screen, such as "001-2345" or "4711.10".

    None where the format hides digits, scales the number or is no pattern of digits: the number
    itself is then the better text. Thousands separators are left out.
    """
    tokens = [token for token in _tokens(code) if token != (",", False)]
    codes = "".join(text for text, plain in tokens if not plain)
    if not 0 <= number < 1e15 or not codes or codes.strip(_DIGITS + ".") or codes.count(".") > 1:
        return None
    point = tokens.index((".", False)) if "." in codes else len(tokens)
    places = len(codes.partition(".")[2])
    exact = Decimal(f"{number:.15g}")
    if (rounded := exact.quantize(Decimal(1).scaleb(-places), context=_EXACT)) != exact:
        return None
    whole, _, fraction = f"{rounded:f}".partition(".")
    before = _fill(tokens[:point][::-1], whole.lstrip("0")[::-1])[::-1]
    after = "".join(_fill(tokens[point + 1 :], fraction.rstrip("0")))
    return ("".join(before) + ("." if after[:1].isdigit() else "") + after).strip() or None


def _fill(tokens: list[tuple[str, bool]], digits: str) -> list[str]:
    """Digits into their places, away from the point. The last place takes all that are left."""
    last = max((n for n, (_, plain) in enumerate(tokens) if not plain), default=-1)
    pieces = list(digits) if last < 0 else []
    for n, (text, plain) in enumerate(tokens):
        if plain:
            pieces.append(text)
        else:
            taken = digits if n == last else digits[:1]
            pieces += taken or ("0" if text == "0" else "")
            digits = digits[len(taken) :]
    return pieces


def inferred(number: float, shown: str) -> str:
    """A format with the unit or the digits that a text adds to its number, for the files that
    hold the text in place of the format."""
    if not (found := re.fullmatch(r"(\D*)(\d(?:.*\d)?)(\D*)", shown[:_LONGEST].replace('"', ""))):
        return ""
    before, digits, after = found.groups()
    code = re.sub(r"\d", "0", digits).replace(",", ".")
    if show(number, code) != digits.replace(",", "."):
        code = "General" + "," * (thousands_hidden(number, digits) or 0)
    return "".join((before and f'"{before}"', code, after and f'"{after}"'))


def thousands_hidden(number: float, shown: str) -> int | None:
    """How often the number was divided by 1,000 to be rounded to this text, whatever its decimal
    mark. None where the text is no rounding of it."""
    runs = re.findall(r"\d+", shown[:_LONGEST])
    for times in range(3) if runs else ():
        for step in (1, 10.0 ** -len(runs[-1])) if len(runs) > 1 else (1,):
            if abs(float("".join(runs)) * step - abs(number) / 1000**times) <= 0.51 * step:
                return times
    return None
