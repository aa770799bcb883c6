"""The dashboard in a real browser: a control's delay, many browsers, and large plants."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import psutil
from playwright.sync_api import expect

import lfp
from benchmarks.measure import met, table, timed
from benchmarks.plants import DEMO, SIZES, generated
from tests.browser import driver
from workbench.wording import money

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
    expect.set_options(timeout=180_000)
    with tempfile.TemporaryDirectory() as folder, driver.chromium() as browser:
        with driver.Server(Path(folder, "home")) as server:
            yield _controls(browser, server)
        rows = []
        for parts in SIZES:
            with driver.Server(Path(folder, f"home{parts}")) as server:
                rows.append(_pages(browser, server.url, parts, Path(folder)))
        heads = ("parts", "upload a CSV", "save, to the first plan's chart", "open What-if")
        more = ("a change, to its first answer", "History", "back to Plan", "most sent for a step")
        yield table((*heads, *more), rows)


def _cpu(process: Any) -> float:
    """Seconds, of a process and of all that it has started."""
    return sum(sum(one.cpu_times()[:4]) for one in (process, *process.children(recursive=True)))


def _controls(browser: Any, server: Any) -> str:
    demo = lfp.read(DEMO)

    def open_page() -> Any:
        page = driver.new_page(browser)
        page.goto(f"{server.url}/what_if")
        expect(page.locator(".barlayer .point").first).to_be_visible()
        return page

    def change(pages: list[Any], fleets: list[int]) -> list[float]:
        for page, fleet in zip(pages, fleets, strict=True):
            page.get_by_label("KLT-6429 containers").fill(str(fleet))
            page.evaluate(_WATCH, money(lfp.solve(demo, {"fleet": {"KLT-6429": fleet}}).cost))
        for page in pages:
            page.keyboard.press("Enter")
        delays = [page.evaluate("window.delay") for page in pages]
        driver.settle(pages[-1])
        return delays

    pages = [open_page()]
    one = median(change(pages, [fleet])[0] for fleet in range(170, 215, 3))
    pages += [open_page() for _ in range(9)]
    processes = psutil.Process(server.process.pid), psutil.Process()
    before = [_cpu(process) for process in processes]
    ten = median(
        delay for first in (171, 172) for delay in change(pages, list(range(first, 200, 3)))
    )
    serving, in_all = (_cpu(one) - used for one, used in zip(processes, before, strict=True))
    for page in pages:
        expect(page.get_by_test_id("stAlert")).to_have_count(0)
        page.context.close()
    cells = {
        "a control's change to the new answer (target 1 s)": f"{one:.2f} s: {met(one <= 1)}",
        "ten browsers at once": f"{ten:.2f} s, {ten / one:.0f} times",
        "server's CPU for each of their answers": f"{serving / 20:.2f} s",
        "browser's and driver's": f"{(in_all - serving) / 20:.2f} s",
    }
    return table(list(cells), [list(cells.values())])


def _pages(browser: Any, url: str, parts: int, folder: Path) -> list[str]:
    lfp.write(generated(parts), file := folder / "plant.csv")
    page, received = driver.new_page(browser), [0]

    def count(frame: bytes) -> None:
        received[-1] += len(frame)

    page.on("websocket", lambda socket: socket.on("framereceived", count))
    page.goto(f"{url}/data")
    expect(page.get_by_text("Save as a new version")).to_be_visible()
    link = page.get_by_test_id("stSidebarNavLink")
    chart, total = page.locator(".barlayer .point").first, page.get_by_test_id("stMetric").first

    def demand() -> None:
        page.get_by_role("slider", name="Demand").first.press("ArrowLeft")

    steps = (
        (
            lambda: page.locator("input[type=file]").set_input_files(file),
            page.get_by_text("Save and solve"),
        ),
        (page.get_by_text("Save and solve").click, chart),
        (link.filter(has_text="What-if").click, total.get_by_text("no change")),
        (demand, total.get_by_text("%")),
        (link.filter(has_text="History").click, page.get_by_text("Tick one run")),
        (link.filter(has_text="Plan").click, chart),
    )
    times = []
    for act, sign in steps:
        received.append(0)
        times.append(timed(act)[0] + timed(expect(sign).to_be_visible)[0])
    page.context.close()
    return [
        f"{parts:,}",
        *(f"{seconds:.1f} s" for seconds in times),
        f"{max(received[1:]) / 1000:,.0f} kB",
    ]
