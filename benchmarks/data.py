"""Reading files, and listing a long history."""

import tempfile
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from statistics import median

import lfp
from benchmarks.measure import alone, peak_megabytes, table, timed
from benchmarks.plants import DEMO
from lfp.settings import Settings
from lfp.solve import Task
from store import History
from store.records import Filter

_FILL = {"capacity": 50, "lead_time": 1, "holding_cost": 0.1, "trip_cost": 20, "fleet": "needed"}


def _read(path: Path) -> tuple[float, float]:
    before = peak_megabytes()
    return timed(lfp.read, path, recipe={"fill": _FILL})[0], peak_megabytes() - before


def _write_order_lines(plant: lfp.Instance, path: Path) -> None:
    """The plant's demand as a long table: a row for each part and day."""
    days = [date(2027, 1, 4) + timedelta(t) for t in range(len(plant.periods))]
    with path.open("w") as file:
        file.write("Material;Packaging;Due date;Quantity\n")
        for item in plant.items:
            for day, used in zip(days, item.demand, strict=True):
                file.write(f"{item.id};{min(item.packaging)};{day:%d.%m.%Y};{used:g}\n")


def tables() -> Iterator[str]:
    plants, rows = [lfp.generate(parts, 6, 20) for parts in (2000, 20000)], []
    files = {"JSON": "a.json", "one table": "a.csv", "workbook": "a.xlsx", "order lines": "b.csv"}
    with tempfile.TemporaryDirectory() as folder:
        for kind, name in files.items():
            measured = []
            for plant in plants:
                write = _write_order_lines if kind == "order lines" else lfp.write
                write(plant, path := Path(folder, name))
                measured.append(alone(_read, path))
            (time, memory), (more_time, more_memory) = measured
            cells = [f"{seconds:.1f} s, {megabytes:,.0f} MB" for seconds, megabytes in measured]
            rows.append((kind, *cells, f"{more_time / time:.1f}", f"{more_memory / memory:.1f}"))
        yield table(("file", "2,000x6x20", "20,000x6x20", "time ratio", "memory ratio"), rows)
        yield _history(Path(folder))


def _history(folder: Path) -> str:
    history, task = History(folder), Task(lfp.read(DEMO), lfp.Scenario(), Settings())
    result = task.run()
    filters = {
        "a page of 100 runs, and their count": Filter(),
        "the same, filtered by text and state": Filter(text="cab auto", states=("finished",)),
    }
    times: dict[str, list[float]] = {name: [] for name in filters}
    for count in (1_000, 10_000):
        while history.count() < count:
            history.add_points("filler", [(n, task, result) for n in range(500)], "")
        for name, which in filters.items():
            tries = [
                timed(history.runs, which, 100)[0] + timed(history.count, which)[0]
                for _ in range(7)
            ]
            times[name].append(median(tries))
    rows = [
        (name, f"{few:.3f} s", f"{many:.3f} s", f"{many / few:.1f}")
        for name, (few, many) in times.items()
    ]
    return table(("history", "1,000 runs", "10,000 runs", "ratio"), rows)
