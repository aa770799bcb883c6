"""What the commands print: notes, progress, tables and results."""

import signal
import sys
import time
from collections.abc import Callable, Sequence

from lfp import InputError, Instance, Result
from workbench import wording
from workbench.jobs import Background

_PLAN_LINES = 20


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def follow(work: Background, progress: Callable[[], str]) -> None:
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


def print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def print_result(instance: Instance, result: Result, run: str | None) -> None:
    saved = f", saved as run {run}" if run else ""
    print(f"{instance.name}: {wording.verdict(result)} ({result.seconds:.2f} s{saved})")
    for reason in result.reasons:
        print(reason)
    if fix := result.details.get("fix"):
        print(f"To fix it: {fix['label']}.")
    amounts = [("Cost", result.cost), ("Bound", result.bound)]
    amounts += [(f"  {wording.COSTS[k]}", v) for k, v in (result.breakdown or {}).items() if v]
    amounts.append(amounts.pop(1))
    print_table([(name, f"{amount:>16,.2f}") for name, amount in amounts if amount is not None])
    if result.rented:
        print(f"Rented: {wording.value(result.rented)}")
    for n, one in enumerate(result.details.get("rounds", []), 1):
        print(f"Round {n}: bound {one['bound']:,.2f}, {wording.count(one['cuts'], 'cut')}")
    if result.plan and len(result.plan) <= _PLAN_LINES:
        rows = [(row.item, row.container, *map(str, row.deliveries)) for row in result.plan]
        print_table([("Part", "Container", *instance.periods), *rows])
    elif result.plan:
        print(f"For the plan of all {len(result.plan):,} parts, add --out plan.xlsx or --json.")
