"""What the commands print: notes, progress, tables and results."""

import os
import signal
import sys
import time
from collections.abc import Callable, Sequence
from json import dumps
from typing import Any

from lfp import InputError, Instance, Result, Scenario
from lfp.analysis.grounds import estimated_parts
from lfp.analysis.yearly import yearly_cost
from store.records import Run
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


def print_warnings(result: Result, on_stdout: bool = True) -> None:
    """Beside the answer, and on stderr too where the answer goes to a file or a program."""
    for warning in result.warnings:
        if on_stdout:
            print(f"Warning: {warning}")
        if not on_stdout or not os.path.sameopenfile(1, 2):
            say(f"Warning: {warning}")


def print_reasons(result: Result, everything: bool = False) -> None:
    causes = result.details.get("causes", [])
    others = [one for one in result.reasons if one not in causes]
    for reason in [*causes, *others] if everything else result.reasons:
        print(reason)
    if not everything and not set(causes) <= set(result.reasons):
        print(f"For all {len(causes):,} causes, run `lfp solve` with --all-causes.")
    if fix := result.details.get("fix"):
        print(f"To fix it: {fix['label']}.")


def print_result(
    instance: Instance, scenario: Scenario, result: Result, run: str | None, all_causes: bool
) -> None:
    saved, cash = f", saved as run {run}" if run else "", wording.Money.of(instance)
    print(f"{instance.name}: {wording.verdict(result)} ({result.seconds:.2f} s{saved})")
    print_warnings(result)
    print_reasons(result, all_causes)
    if start := result.details.get("start"):
        print(start)
    amounts = [(cash.heading("Cost"), result.cost)]
    amounts += [(f"  {wording.COSTS[k]}", v) for k, v in (result.breakdown or {}).items() if v]
    amounts.append((cash.heading("Bound"), result.bound))
    print_table([(name, f"{amount:>16,.2f}") for name, amount in amounts if amount is not None])
    if yearly := cash.a_year(yearly_cost(instance, scenario, result)):
        is_same = bool(scenario.long_run)
        print(
            f"That is {yearly}." if is_same else f"In the long run, its containers cost {yearly}."
        )
    if long_run := wording.long_run(result):
        print(long_run)
    if guessed := estimated_parts(instance, result):
        print(f"The plan rests on an estimated capacity for {wording.count(guessed, 'part')}.")
    if result.rented:
        print(f"Rented: {wording.value(result.rented)}")
    for n, one in enumerate(result.details.get("rounds", []), 1):
        print(f"Round {n}: bound {one['bound']:,.2f}, {wording.count(one['cuts'], 'cut')}")
    if result.plan and len(result.plan) <= _PLAN_LINES:
        rows = [(row.item, row.container, *map(str, row.deliveries)) for row in result.plan]
        print_table([("Part", "Container", *instance.periods), *rows])
    elif result.plan:
        print(f"For the plan of all {len(result.plan):,} parts, add --out plan.xlsx or --json.")


def print_sweep(
    instance: Instance, solved: Sequence[tuple[dict[str, Any], Result]], json: bool
) -> None:
    if json:
        points = [
            {"values": values, "status": one.status, "cost": one.cost, "bound": one.bound}
            | ({"warnings": one.warnings} if one.warnings else {})
            for values, one in solved
        ]
        print(dumps(points))
    elif solved:
        header = (*solved[0][0], "status", wording.Money.of(instance).heading("cost"))
        rows = [
            (*map(wording.value, values.values()), status(one), wording.money(one.cost))
            for values, one in solved
        ]
        print_table([header, *rows])
    if warned := [(values, one) for values, one in solved if one.warnings]:
        values, first = warned[0]
        count = wording.count(len(warned), "point")
        say(f"Warning, at {count}. At {wording.value(values)}: {first.warnings[0]}")


def status(found: Result | Run) -> str:
    return f"{found.status or ''}{', with a warning' if found.warnings else ''}"
