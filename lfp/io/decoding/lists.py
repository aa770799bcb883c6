"""Lists that were printed to a file, as SAP's are: columns between bars, or aligned by spaces."""

import re
from collections.abc import Callable
from itertools import pairwise

from lfp.errors import Fault, InputError, quote
from lfp.io.decoding.sheet import Sheet, check_extent

_RULE = re.compile(r"[ |+:]*+[-=─]{3}[-=─|+: ┼]*")
_START = 200  # lines within which the header stands
_LINE_END = re.compile(r"\r\n|\r|\n")


def read(text: str, known: Callable[[str], bool]) -> Sheet | None:
    """None where the text is no such list. Rules become blank rows, so rows keep their numbers."""
    start = [line.strip() for line in _LINE_END.split(text[:200_000], _START)[:_START]]
    framed = [line for line in start if len(line) > 2 and line[0] == "|"]
    is_barred = len(framed) > 1 and any(map(_RULE.fullmatch, start))
    header = None if is_barred else _aligned_header(start, known)
    if not is_barred and header is None:
        return None
    count = max(text.count("\n"), text.count("\r"))
    check_extent("", count, 0, text.count("|") + count)
    lines = [line.strip("\f").rstrip() for line in _LINE_END.split(text)]
    lines = ["" if _is_rule(line) else line for line in lines]
    sheet = _barred(lines) if header is None else _aligned(lines, header)
    check_extent("", len(sheet.rows), max(map(len, sheet.rows)), 0)
    return sheet


def _is_rule(line: str) -> bool:
    return bool(_RULE.fullmatch(line))


def _barred(lines: list[str]) -> Sheet:
    rows: list[list[str]] = []
    shared: dict[str, str] = {}
    bars: list[int] = []  # where they stand in the last line that had no stray one
    titles: set[str] = set()
    repeated, closed = 0, False
    for r, whole in enumerate(lines):
        line = whole.lstrip()
        if not line.startswith("|"):
            title = " ".join(re.sub(r"\d+", "", line).split())  # but for its page's number
            if is_repeat := bool(line and bars and title in titles):
                repeated += 1
            elif not bars:
                titles.add(title)
            rows.append([line] if line and not is_repeat else [])
            continue
        is_stump = r == len(lines) - 1 and line.count("|") < len(bars)
        if closed and len(line) <= bars[-1] and (is_stump or not line.endswith("|")):
            raise InputError([Fault(f"row {r + 1}", "ends in the middle. Is the file whole?")])
        closed = line.endswith("|")
        line += "" if closed else "|"
        cells = line[1:-1].split("|")
        if len(cells) + 1 > len(bars) > 1 and _has_bars_at(line, bars):  # a text holds a bar
            cells = [line[left + 1 : right] for left, right in pairwise(bars)]
        elif len(cells) + 1 != len(bars) or len(line) != bars[-1] + 1:
            bars = [found.start() for found in re.finditer(r"\|", line)]
        cells = [cell.strip() for cell in cells]
        rows.append(list(map(shared.setdefault, cells, cells)))
    note = f"The list's title was left out where it stands again, on {repeated:,} more lines."
    return Sheet("", rows, "|", notes=(note,) if repeated else ())


def _has_bars_at(line: str, bars: list[int]) -> bool:
    return len(bars) > 3 and len(line) == bars[-1] + 1 and all(line[at] == "|" for at in bars)


def _aligned_header(start: list[str], known: Callable[[str], bool]) -> int | None:
    for r, line in enumerate(start):
        names = re.split(" {2,}", line) if "  " in line and not re.search(r"[\t;,|]", line) else []
        if sum(map(known, names[:100])) >= 3:
            return r
    return None


def _aligned(lines: list[str], header: int) -> Sheet:
    """Each text belongs to the one header that it stands under."""
    phrase = re.compile(r"\S+(?: \S+)*")
    heads = [found.span() for found in phrase.finditer(lines[header])]
    check_extent("", len(lines), len(heads))
    rows = [[line.strip()] if line else [] for line in lines[:header]]
    for r, line in enumerate(lines[header:], header):
        row, c = [""] * len(heads) if line else [], 0
        for found in phrase.finditer(line):
            while c < len(heads) and heads[c][1] <= found.start():
                c += 1
            under = [n for n in (c, c + 1) if n < len(heads) and heads[n][0] < found.end()]
            if under != [c] or row[c]:
                message = f"{quote(found[0])} stands under no one header. Export the list as CSV."
                raise InputError([Fault(f"row {r + 1}", message)])
            row[c] = found[0]
        rows.append(row)
    return Sheet("", rows, " ")
