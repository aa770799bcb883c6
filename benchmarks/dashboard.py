"""The dashboard in a real browser: a control's delay, many browsers, and large plants."""

import os
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import Any
from unittest.mock import patch
from zipfile import ZipFile

import psutil
from playwright.sync_api import expect

import lfp
from benchmarks.measure import table, timed
from benchmarks.plants import DEMO, ROOT, SIZES, generated
from lfp.settings import Settings
from lfp.solve import Task
from store import History
from tests.browser import driver
from workbench.wording import Money

RELEASE = "83a35d0"  # the baseline, where the checkout has it
_LOOP_DEMO = ROOT / "tests" / "data" / "demo-loop.json"  # its demo
_TYPE = "KLT-6429"
# Times, in the page, from the key press until the total cost reads as expected.
_WATCH = """cost => {
    window.delay = new Promise((done, fail) => addEventListener("keydown", () => {
        setTimeout(() => fail(new Error(`The cost never read ${cost}`)), 120000);
        const started = performance.now();
        const shown = () => document.querySelector("[data-testid=stMetricValue]")?.textContent;
        new MutationObserver(() => shown() === cost && done((performance.now() - started) / 1000))
            .observe(document.body, {subtree: true, childList: true, characterData: true});
    }, {once: true, capture: true}));
}"""


def tables() -> Iterator[str]:
    expect.set_options(timeout=120_000)
    loop, demo = lfp.read(_LOOP_DEMO), lfp.read(DEMO)
    with tempfile.TemporaryDirectory() as name, driver.chromium() as browser:
        folder, rows = Path(name), {}
        if release := _unpacked(RELEASE, folder):
            its_own = patch.dict(os.environ, PYTHONPATH=str(release))
            with its_own, driver.Server(folder / "then", cwd=release) as server:
                rows[f"demo-loop, release {RELEASE}"] = Desk(browser, server, loop).alone()
        History(home := folder / "now").add_plant(loop)
        with driver.Server(home) as server:
            rows["demo-loop"] = Desk(browser, server, loop).alone()
            rows["demo"] = Desk(browser, server, demo).alone()
            rows["demo, ten browsers at once"] = Desk(browser, server, demo, 10).together()
            first = next(iter(rows.values()))
            cells = [(key, *map(_beside, row, first)) for key, row in rows.items()]
            heads = ("control to answer", "server's CPU until then", "with the risk that follows")
            yield table(("plant", *heads), cells)
            pages = {parts: _pages(browser, server, parts) for parts in SIZES}
        cells = [(f"{parts:,}", *map(_beside, row, pages[191])) for parts, row in pages.items()]
        yield table(("parts", *_OPENED), cells)


def _beside(seconds: float, baseline: float) -> str:
    return f"{seconds:.{3 if seconds < 0.2 else 2}f} s ({seconds / baseline:.2f})"


def _unpacked(commit: str, folder: Path) -> Path | None:
    archive = folder / "release.zip"
    if subprocess.run(["git", "archive", "-o", archive, commit], cwd=ROOT).returncode:
        return None
    with ZipFile(archive) as files:
        files.extractall(folder / "release")
    return folder / "release"


class Desk:
    """Browsers on the What-if page. Each measure is a delay, and the server's CPU for an answer
    without and with the risk."""

    def __init__(self, browser: Any, server: Any, plant: lfp.Instance, count: int = 1) -> None:
        self.plant, self.server = plant, psutil.Process(server.process.pid)
        self.owned = int(plant.arrays.fleet[plant.type_index[_TYPE]].max())
        self.pages = [driver.new_page(browser) for _ in range(count)]
        for page in self.pages:
            page.goto(f"{server.url}/what_if?plant={plant.digest[:8]}")
            expect(page.locator(".barlayer .point").first).to_be_visible()

    def _cpu(self) -> float:
        processes = (self.server, *self.server.children(recursive=True))
        return sum(sum(one.cpu_times()[:4]) for one in processes)

    def _change(self, cuts: Sequence[int]) -> tuple[float, float, float]:
        for page, cut in zip(self.pages, cuts, strict=True):
            page.get_by_label(f"{_TYPE} containers").fill(str(self.owned - cut))
            cost = lfp.solve(self.plant, {"fleet": {_TYPE: self.owned - cut}}).cost
            page.evaluate(_WATCH, Money.of(self.plant)(cost))
        before = self._cpu()
        for page in self.pages:
            page.keyboard.press("Enter")
        delay = median(page.evaluate("window.delay") for page in self.pages)
        for page in self.pages:  # the last thing that an answer draws
            expect(page.get_by_text("in another container")).to_be_visible()
        self.pages[0].wait_for_timeout(100)
        answered = self._cpu()
        for page in self.pages:
            driver.settle(page)
            expect(page.get_by_test_id("stAlert")).to_have_count(0)
        return delay, (answered - before) / len(cuts), (self._cpu() - before) / len(cuts)

    def alone(self) -> Sequence[float]:
        self._change([1])  # the first one imports what draws a table
        delays, *cpu = zip(*(self._change([cut]) for cut in range(8, 50, 6)), strict=True)
        self.pages[0].context.close()
        return median(delays), *(sum(seconds) / len(seconds) for seconds in cpu)

    def together(self) -> Sequence[float]:
        measured = self._change(range(9, 49, 4))
        for page in self.pages:
            page.context.close()
        return measured


# Each page, and what shows that it is open.
_OPENED = {
    "What-if": ".st-key-fleet-use .barlayer .point",
    "History": "[data-testid=stDataFrame]",
    "Plan": ".st-key-gantt .barlayer .point",
}


def _pages(browser: Any, server: Any, parts: int) -> list[float]:
    """The plan is in the history, so no page has anything to solve."""
    plant = generated(parts)
    task = Task(plant, lfp.Scenario(), Settings(time_limit=30))
    History(server.home).add_run(task, lfp.solve(plant, gap=0.01))
    page = driver.new_page(browser)
    page.goto(f"{server.url}/?plant={plant.digest[:8]}")
    expect(page.get_by_text("if demand varies")).to_be_visible()

    def opens(title: str) -> float:
        driver.settle(page)
        link = page.get_by_test_id("stSidebarNavLink").filter(has_text=title)
        return timed(link.click)[0] + timed(page.locator(_OPENED[title]).first.wait_for)[0]

    rounds = [[opens(title) for title in _OPENED] for _ in range(3)]
    page.context.close()
    return [median(seconds) for seconds in zip(*rounds, strict=True)]
