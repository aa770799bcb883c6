"""What a spreadsheet's number format does to a number: the text it shows, and the unit it names."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

_TOKEN = re.compile(r'"[^"]*"?|\\.|[_*].|\[[^\]]*\]?|general|e[-+]|.', re.IGNORECASE | re.DOTALL)
_DIGITS = "0#?"
_LONGEST = 255  # as in Excel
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


def is_date(code: str) -> bool:
    """Whether the format shows a date, a time or a duration."""
    return any(text in "dmyhs" for text, plain in _tokens(code) if not plain)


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
