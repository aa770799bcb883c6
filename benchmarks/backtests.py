"""Containers chosen on the earlier days of Renault's plants, and replayed on the later ones."""

from collections.abc import Iterator
from typing import Any

import lfp
from benchmarks.measure import table
from benchmarks.plants import REFERENCE
from lfp.analysis.effort import Effort
from lfp.analysis.risk.backtest import Backtest, cut_at

PLANTS = ("C_CA", "C_CI2", "C_TR2", "C_VO", "X_RM4", "X_TA")
ADVICE: dict[str, dict[str, Any]] = {"horizon": {}, "long run": {"long_run": {"as_today": True}}}
_SECONDS, _SECONDS_ELSEWHERE, _OTHER_CUTS = 10, 3, (0.35, 0.65)


def tried(plant: lfp.Instance, share: float, seconds: float) -> list[Backtest]:
    cut = int(share * len(plant.periods))
    return [cut_at(Effort(plant, one, seconds, None), cut) for one in ADVICE.values()]


def _row(name: str, results: list[list[Backtest]]) -> list[str]:
    horizon, lasting = zip(*results, strict=True)

    def short(found: tuple[Backtest, ...], key: str = "holds") -> str:
        return f"{sum(len(one.later) * (1 - getattr(one, key)) for one in found):.0f}"

    def money(found: tuple[Backtest, ...]) -> str:
        sums = (sum(getattr(one, key) for one in found) for key in ("promised", "saving"))
        return " → ".join(f"{amount:,.0f}" for amount in sums)

    days = sum(len(one.later) for one in horizon)
    shortages = short(horizon, "today_holds"), short(horizon), short(lasting)
    return [name, str(days), *shortages, money(horizon), money(lasting)]


def tables() -> Iterator[str]:
    if not REFERENCE.is_dir():
        return
    plants = {name: lfp.read(REFERENCE / "renault" / f"{name}.json") for name in PLANTS}
    halves = {name: tried(plant, 0.5, _SECONDS) for name, plant in plants.items()}
    rows = [_row(name, [found]) for name, found in halves.items()]
    rows.append(_row("all", list(halves.values())))
    for share in _OTHER_CUTS:
        found = [tried(plant, share, _SECONDS_ELSEWHERE) for plant in plants.values()]
        rows.append(_row(f"all, cut at {100 * share:.0f} %", found))
    short = ["short, today", *(f"short, {name}" for name in ADVICE)]
    yield table(["plant", "later days", *short, *(f"saving, {name}" for name in ADVICE)], rows)
