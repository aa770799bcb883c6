"""Clocks, fresh processes and Markdown tables."""

import multiprocessing
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")


def timed(work: Callable[..., T], *arguments: Any, **more: Any) -> tuple[float, T]:
    started = time.perf_counter()
    value = work(*arguments, **more)
    return time.perf_counter() - started, value


def alone(work: Callable[..., T], *arguments: Any) -> T:
    """Run it in a new process, whose memory and libraries are its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def peak_megabytes() -> float:
    """Of this process, on Linux. getrusage would count what the parent held at the fork."""
    with open("/proc/self/status") as status:  # noqa: PTH123
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
