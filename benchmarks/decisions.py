"""Each of a manager's answers, as a multiple of one solve."""

from collections.abc import Callable, Iterator
from functools import partial
from statistics import median
from time import perf_counter
from typing import Any

import numpy as np

import lfp
from benchmarks.measure import table, timed
from benchmarks.plants import DEMO, REFERENCE, generated
from lfp.analysis.effort import Watch
from lfp.analysis.fleet.curve import fleet_curve

_SECONDS = 10


class _Timing(Watch):
    """Counts the searches, and notes the seconds and the count when each way is first shown."""

    def __init__(self) -> None:
        super().__init__()
        self.started, self.searches = perf_counter(), 0
        self.shown: dict[str, tuple[float, int]] = {}

    def following(self, search: Any) -> Any:
        self.searches += 1
        return super().following(search)

    def step(self, doing: str, share: float) -> None:
        for way in self.found.ways if self.found else ():
            self.shown.setdefault(way.label, (perf_counter() - self.started, self.searches))


def priced(plant: lfp.Instance) -> lfp.Instance:
    kinds = [k.replace(price=round(2 * float(np.mean(k.trip_cost)))) for k in plant.containers]
    return plant.replace(containers=kinds, periods_per_year=240)


def tables() -> Iterator[str]:
    line = priced(generated(191))
    line = lfp.adopt(line, lfp.solve(line, {"holding_factor": 0.2}).plan)  # today's containers
    plants = {"the demo": lfp.read(DEMO), "a 191-part line": line}
    if (path := REFERENCE / "renault" / "C_TR2.json").exists():
        plants["`C_TR2`"] = priced(lfp.read(path))
    columns = [_column(plant) for plant in plants.values()]
    rows = [(name, *(column[name] for column in columns)) for name in columns[0]]
    yield table(("answer", *plants), rows)


def _column(plant: lfp.Instance) -> dict[str, str]:
    best = lfp.solve(plant)
    solve = median(timed(lfp.solve, plant)[0] for _ in range(5))
    draws = median(timed(lfp.risk, plant, base=best)[0] for _ in range(5))
    more = ({"demand_factor": (100 + percent) / 100} for percent in range(1, 100))
    grown = next(one for one in more if not lfp.solve(plant, one | {"max_changes": 0}).plan)
    answers: dict[str, Callable[..., Any]] = {
        "a target of 95 %, both ways": partial(lfp.reach_target, base=best),
        "what to buy": partial(lfp.buy, life=5, base=best),
        "the budget curve": partial(lfp.budget_curve, life=5, base=best),
        "the smallest fleet by value": partial(lfp.min_fleet, by="value"),
        "cost against fleet": fleet_curve,
        "what the limits cost": partial(lfp.limit_costs, base=best),
        "the first ten changes": partial(lfp.first_changes, count=10),
        "saving against parts changed": partial(lfp.change_curve, base=best),
        "the fewest changes": partial(lfp.fewest_changes, scenario=grown),
    }
    column = {"one solve": f"{solve:.3f} s", "risk, 1,000 draws": f"{draws / solve:.1f}"}
    for name, answer in answers.items():
        seconds, found = timed(answer, plant, time_limit=_SECONDS)
        each = found if isinstance(found, tuple) else [found]
        star = "" if all(getattr(one, "proven", True) for one in each) else "*"
        column[name] = f"{seconds / solve:.{1 if seconds < 10 * solve else 0}f}{star}"
    stuck = lfp.solve(plant, cut := {"fleet_factor": 0.6})
    for base in (None, stuck):
        watch = _Timing()
        seconds, _ = timed(lfp.ways_out, plant, cut, base=base, time_limit=_SECONDS, watch=watch)
        moments = min(watch.shown.values()), max(watch.shown.values()), (seconds, watch.searches)
        name = "ways out, from the reasons" if base else "ways out"
        column[name] = " / ".join(
            f"{at / solve:.{int(at < 10 * solve)}f} ({n})" for at, n in moments
        )
    return column
