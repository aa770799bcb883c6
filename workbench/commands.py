"""What the commands do, and what they print. Those that solve return their exit status."""

import json
import math
import signal
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import lfp
from lfp import InputError, Instance, Result, Scenario, io
from lfp.analysis import grid
from lfp.analysis.sweep import sweep_tasks
from lfp.parallel.executors import executor
from lfp.parallel.workers import Pool
from lfp.settings import Settings
from lfp.solve import Task
from store import History, transfer
from workbench import exports, wording
from workbench.batches import Batch
from workbench.jobs import Background, Job

_PLAN_LINES = 20


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def load(path: Path, scenario: Path | None, decimal: str | None) -> tuple[Instance, Scenario]:
    reading = io.read_with_notes(path, decimal)
    for note in reading.notes:
        say(f"Note: {note}")
    return reading.instance, io.read_scenario(scenario) if scenario else Scenario()


def settings(
    chosen: dict[str, Any], pairs: Sequence[str] = (), published: bool = False
) -> Settings:
    preset = Settings.published(chosen["method"]) if published else {}
    more = {
        key.replace("-", "_"): grid.literal(text)
        for key, _, text in (p.partition("=") for p in pairs)
    }
    return Settings.from_dict(preset | chosen | more)


def _follow(work: Background, progress: Callable[[], str]) -> None:
    """Show progress until the work is done. Ctrl-C stops it."""
    before = signal.signal(signal.SIGINT, lambda *_: work.stop())
    on_screen, shown_at, width = sys.stderr.isatty(), time.monotonic(), 0
    while not work.wait(0.25):
        if on_screen:
            width = max(width, len(line := progress()))
            print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)
        elif time.monotonic() - shown_at >= 1:
            say(progress())
            shown_at = time.monotonic()
    signal.signal(signal.SIGINT, before)
    if width:
        print(f"\r{'':{width}}\r", end="", file=sys.stderr)
    if work.warning:
        say(f"Warning: {work.warning}")
    if isinstance(work.error, InputError):
        raise work.error
    if work.state != "finished":
        say(f"{work.state.capitalize()}. {work.error or 'What was found so far is kept.'}")


def _print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def solve(
    instance: Instance,
    scenario: Scenario,
    chosen: Settings,
    out: Path | None,
    as_json: bool,
    no_save: bool,
) -> int:
    if out and (
        out.suffix.lower() not in exports.FORMATS or not out.parent.is_dir() or out.is_dir()
    ):
        raise InputError(
            f"--out {out}: give a file in a folder that exists, ending in "
            f"{', '.join(exports.FORMATS)}."
        )
    task = Task(instance, scenario, chosen)
    with closing(Pool(1)) as pool:
        job = Job(task, pool, None if no_save else History(), moment=math.inf)
        _follow(job, lambda: wording.progress(job.result))
    result = job.result
    if as_json:
        print(json.dumps(result.to_dict()))
    else:
        _print_result(instance, result, job.id)
    if out and (result.plan or out.suffix.lower() == ".json"):
        with io.naming(out):
            io.save(exports.export(task, result, out.suffix.lower()), out)
    elif out:
        say(f"There is no plan to write to {out}.")
    return 0 if result.plan or result.status == "relaxed" else 1


def _print_result(instance: Instance, result: Result, run: str | None) -> None:
    saved = f", saved as run {run}" if run else ""
    print(f"{instance.name}: {wording.verdict(result)} ({result.seconds:.2f} s{saved})")
    for reason in result.reasons:
        print(reason)
    if fix := result.details.get("fix"):
        print(f"To fix it: {fix['label']}.")
    amounts = [("Cost", result.cost), ("Bound", result.bound)]
    amounts += [(f"  {wording.COSTS[k]}", v) for k, v in (result.breakdown or {}).items() if v]
    amounts.append(amounts.pop(1))
    _print_table([(name, f"{amount:>16,.2f}") for name, amount in amounts if amount is not None])
    if result.rented:
        print(f"Rented: {wording.value(result.rented)}")
    for n, one in enumerate(result.details.get("rounds", []), 1):
        print(f"Round {n}: bound {one['bound']:,.2f}, {wording.count(one['cuts'], 'cut')}")
    if result.plan and len(result.plan) <= _PLAN_LINES:
        rows = [(row.item, row.container, *map(str, row.deliveries)) for row in result.plan]
        _print_table([("Part", "Container", *instance.periods), *rows])
    elif result.plan:
        print(f"For the plan of all {len(result.plan):,} parts, add --out plan.xlsx or --json.")


def sweep(
    instance: Instance,
    scenario: Scenario,
    chosen: Settings,
    vary: list[str],
    workers: int | None,
    dask: str | None,
    as_json: bool,
    no_save: bool,
) -> int:
    points = grid.points(grid.parse(vary))
    tasks = sweep_tasks(instance, scenario, points, chosen)
    ready = executor(workers, dask)
    history, name = None if no_save else History(), f"{instance.name}: {', '.join(vary)}"
    batch = Batch(tasks, lambda: ready, history, kind="sweep", name=name, spec=points)
    if batch.resumed:
        say(f"Resuming: {batch.resumed:,} of {len(points):,} points are in the history.")
    _follow(batch, lambda: f"{len(batch.results):,} of {len(points):,} points")
    solved = [(points[n], batch.results[n]) for n in sorted(batch.results)]
    if as_json:
        keys = ("status", "cost", "bound")
        print(json.dumps([{"values": v, **{k: getattr(r, k) for k in keys}} for v, r in solved]))
    else:
        rows = [
            (*map(wording.value, v.values()), r.status, wording.money(r.cost)) for v, r in solved
        ]
        _print_table([(*points[0], "status", "cost"), *rows])
    return 0 if any(result.plan for _, result in solved) and not batch.error else 1


def min_fleet(
    instance: Instance, scenario: Scenario, container: str | None, seconds: float, as_json: bool
) -> int:
    found = lfp.min_fleet(instance, container, scenario, time_limit=seconds)
    result = found.result
    if as_json:
        about = {"proven": found.proven, "status": result.status, "reasons": result.reasons}
        print(json.dumps({"fleet": found.fleet, "cost": found.cost, **about}))
    elif found.fleet is None:
        print("\n".join([f"{wording.verdict(result)}.", *result.reasons]))
    else:
        _print_table([("Container", "Fleet"), *((k, f"{n:,}") for k, n in found.fleet.items())])
        print("No smaller fleet works." if found.proven else "Time ran out: fewer may work.")
        print(f"Cost with it: {wording.money(found.cost)} ({wording.verdict(result).lower()})")
    return 1 if found.fleet is None else 0


def convert(instance: Instance, scenario: Scenario, target: Path, model: str | None) -> None:
    if target.suffix.lower() in (".lp", ".mps"):
        task = Task(instance, scenario, settings({"method": "mip", "model": model}))
        with io.naming(target):
            io.save(exports.model_file(task, target.suffix.lower()), target)
    elif model or scenario.overrides():
        raise InputError("--model and --scenario apply only to an .lp or .mps file.")
    else:
        lfp.write(instance, target)


def runs(limit: int | None, as_json: bool) -> None:
    found = History().runs(limit=limit)
    if as_json:
        print(json.dumps([run.to_dict() for run in found]))
    elif not found:
        print("The history is empty. `lfp solve` and the dashboard add to it.")
    else:
        rows = [
            (
                r.id,
                f"{r.created:%Y-%m-%d %H:%M}",
                r.plant,
                r.title,
                r.state,
                r.status or "",
                wording.money(r.cost),
            )
            for r in found
        ]
        _print_table([("id", "started (UTC)", "plant", "run", "state", "status", "cost"), *rows])


def backup(file: Path) -> None:
    if not file.parent.is_dir() or file.is_dir():
        raise InputError("give a file in a folder that exists.", str(file))
    transfer.backup(history := History(), file)
    print(f"Saved {wording.count(history.count(), 'run')} to {file}.")


def restore(file: Path) -> None:
    with io.naming(file):
        added = transfer.restore(History(), file)
    print(f"Added {wording.count(added, 'run')} to the history.")
