"""The dashboard in a real browser: a control's delay, many browsers, and large plants."""

import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean, median
from typing import Any

import psutil
from playwright.sync_api import expect

import lfp
from benchmarks.measure import table, timed
from benchmarks.plants import DEMO, SIZES, generated
from lfp.settings import Settings
from lfp.solve import Task
from store import History
from tests.browser import driver
from workbench.wording import Money

_TYPE = "KLT-6429"
# Times, in the page, from the key press until the total cost reads otherwise, and until the
# page has stopped solving. A plan that is only no worse than today does not count. Where the
# baseline's containers still last, they can be the first plan.
_WATCH = """() => {
    const cost = () => document.querySelector("[data-testid=stMetricValue]")?.textContent;
    const says = words => document.querySelector(".stMain").textContent.includes(words);
    const before = cost();
    window.delays = new Promise((done, fail) => addEventListener("keydown", () => {
        setTimeout(() => fail(new Error(`The cost stayed at ${before}`)), 120000);
        const started = performance.now();
        let first;
        const watcher = new MutationObserver(() => {
            if (!cost() || cost() === before || says("no worse than today")) return;
            const seconds = (performance.now() - started) / 1000;
            first ??= seconds;
            if (says("Best plan so far")) return;
            watcher.disconnect();
            done([first, seconds]);
        });
        watcher.observe(document.body, {subtree: true, childList: true, characterData: true});
    }, {once: true, capture: true}));
}"""
# Changes to the fleet of `_TYPE`: a first that is not timed, one browser's, and ten browsers'.
_CUTS = (-1, range(-8, -50, -6), range(-9, -49, -4))
_LASTING = (12, (-2, 20, -6, 8, -10, 28, 4), (-9, -7, -5, -3, 5, 9, 13, 17, 21, 25))
_HEADS = ("control to a plan", "to the last plan", "server's CPU until then", "with what follows")


def tables() -> Iterator[str]:
    yield from controls()
    with tempfile.TemporaryDirectory() as name, driver.chromium() as browser:
        with driver.Server(Path(name, "home")) as server:
            pages = {parts: _pages(browser, server, parts) for parts in SIZES}
        cells = [(f"{parts:,}", *map(_beside, row, pages[191])) for parts, row in pages.items()]
        yield table(("parts", *_OPENED), cells)


def controls(*only: str) -> Iterator[str]:
    """Each table's ratios are to its first row."""
    expect.set_options(timeout=120_000)
    demo = lfp.read(DEMO)
    groups: dict[str, dict[str, tuple[Any, ...]]] = {
        "long-run": {
            "demo, horizon": (demo, "horizon", _LASTING, 1),
            "demo, long run": (demo, "long-run", _LASTING, 1),
        },
        "ten": {
            "demo, horizon": (demo, "horizon", _CUTS, 1),
            "ten browsers at once": (demo, "horizon", _CUTS, 10),
        },
        "ten-long-run": {
            "demo, long run": (demo, "long-run", _LASTING, 1),
            "ten browsers at once": (demo, "long-run", _LASTING, 10),
        },
    }
    for group in only or groups:
        with (
            tempfile.TemporaryDirectory() as name,
            driver.chromium() as browser,
            driver.Server(Path(name, "home")) as server,
        ):
            cases = groups[group].items()
            rows = {title: Desk(browser, server, *case).measure() for title, case in cases}
        first = next(iter(rows.values()))
        cells = [(key, *map(_beside, row, first)) for key, row in rows.items()]
        yield table(("plant", *_HEADS), cells)


def _beside(seconds: float, baseline: float) -> str:
    return f"{seconds:.{3 if seconds < 0.2 else 2}f} s ({seconds / baseline:.2f})"


class Desk:
    """Browsers on the What-if page. Each measure is two delays, and the server's CPU for an answer
    without and with the replays that follow it."""

    def __init__(
        self, browser: Any, server: Any, plant: lfp.Instance, switch: str, moves: Any, count: int
    ) -> None:
        self.plant, self.server, self.moves = plant, psutil.Process(server.process.pid), moves
        self.is_horizon = switch == "horizon"
        self.owned = int(plant.arrays.fleet[plant.type_index[_TYPE]].max())
        self.pages = [driver.new_page(browser) for _ in range(count)]
        for page in self.pages:
            page.goto(f"{server.url}/what_if?plant={plant.digest[:8]}&for={switch}")
            expect(page.locator(".barlayer .point").first).to_be_visible()
        self._rest()

    def _rest(self) -> None:
        for page in self.pages:
            expect(page.get_by_test_id("stAlert")).to_have_count(0)
            driver.settle(page)

    def _cpu(self) -> float:
        processes = (self.server, *self.server.children(recursive=True))
        return sum(sum(one.cpu_times()[:4]) for one in processes)

    def _change(self, moves: Sequence[int]) -> tuple[float, ...]:
        fleets = [self.owned + move for move in moves]
        for page, fleet in zip(self.pages, fleets, strict=True):
            page.get_by_label(f"{_TYPE} containers").fill(str(fleet))
            page.evaluate(_WATCH)
        before = self._cpu()
        for page in self.pages:
            page.keyboard.press("Enter")
        delays = [page.evaluate("window.delays") for page in self.pages]
        for page in self.pages:  # the last thing that an answer draws
            expect(page.get_by_text("in another container")).to_be_visible()
        self.pages[0].wait_for_timeout(100)
        answered = self._cpu()
        self._rest()
        spent = ((one - before) / len(moves) for one in (answered, self._cpu()))
        measured = *map(median, zip(*delays, strict=True)), *spent
        if self.is_horizon:  # each browser has the answer to its own question
            for page, fleet in zip(self.pages, fleets, strict=True):
                cost = Money.of(self.plant)(lfp.solve(self.plant, {"fleet": {_TYPE: fleet}}).cost)
                expect(driver.metric(page, "Total cost")).to_have_text(cost)
        return measured

    def measure(self) -> Sequence[float]:
        first, alone, together = self.moves
        self._change([first] * len(self.pages))  # it loads what draws a table
        rounds = [together] if len(self.pages) > 1 else [[move] for move in alone]
        first_plans, last_plans, *cpu = zip(*map(self._change, rounds), strict=True)
        for page in self.pages:
            page.context.close()
        return median(first_plans), median(last_plans), *map(mean, cpu)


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
    page.goto(f"{server.url}/what_if?plant={plant.digest[:8]}&for=horizon")
    page.locator(_OPENED["What-if"]).first.wait_for()
    driver.go(page, "Plan")

    def opens(title: str) -> float:
        driver.settle(page)
        link = page.get_by_test_id("stSidebarNavLink").filter(has_text=title)
        return timed(link.click)[0] + timed(page.locator(_OPENED[title]).first.wait_for)[0]

    rounds = [[opens(title) for title in _OPENED] for _ in range(3)]
    page.context.close()
    return [median(seconds) for seconds in zip(*rounds, strict=True)]


if __name__ == "__main__":  # the named tables of `controls`, such as `long-run ten`, or all
    print(*controls(*sys.argv[1:]), sep="\n\n")
