"""A real server and a real browser, for the browser tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import time
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect, sync_playwright

from tests.support import LFP, ROOT

expect.set_options(timeout=30_000)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


PORT = free_port()  # one address for a process's servers, so that the browser's caches hold


class Server:
    def __init__(self, home, *options, command=None, cwd=ROOT):
        self.home, self.cwd = Path(home), cwd
        self.url = f"http://127.0.0.1:{PORT}"
        self.command = command or [*LFP, "app", "--port", str(PORT), *map(str, options)]
        self.log = self.home.parent / f"{self.home.name}.log"

    def __enter__(self):
        with self.log.open("a") as log:
            environment = os.environ | {"LFP_HOME": str(self.home)}
            self.process = subprocess.Popen(
                self.command, cwd=self.cwd, env=environment, stdout=log, stderr=log
            )
        for _ in range(300):
            assert self.process.poll() is None, self.log.read_text()
            with suppress(OSError), _DIRECT.open(f"{self.url}/_stcore/health", timeout=1):
                return self
            time.sleep(0.1)
        self.__exit__()
        raise TimeoutError(self.log.read_text())

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def restart(self):
        self.__exit__()
        self.__enter__()


_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextmanager
def chromium():
    names = (os.environ.get("LFP_BROWSER", ""), "chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, filter(None, names))), None)
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    flags = [*quiet, "--process-per-site", "--disable-gpu"]
    with sync_playwright() as playwright:
        yield (browser := playwright.chromium.launch(executable_path=path, args=flags))
        browser.close()


def new_page(browser):
    """A visitor who shares nothing with any other, not even the browser's caches."""
    return browser.new_context(viewport={"width": 1366, "height": 900}).new_page()


def settle(page):
    """Wait until the script has run to its end."""
    page.wait_for_timeout(250)
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def go(page, title):
    page.get_by_test_id("stSidebarNavLink").filter(has_text=title).click()
    expect(page.get_by_role("heading", name=title, exact=True)).to_be_visible()
    settle(page)


def press(page, name):
    """A button by the end of its name, which starts with its icon's."""
    page.get_by_role("button").filter(has=page.get_by_text(name, exact=True)).first.click()
    settle(page)


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    settle(page)


def unfold(page, *sections):
    for name in sections:
        page.get_by_test_id("stExpander").get_by_text(name, exact=True).click()
        settle(page)


def switch(page, label):
    page.get_by_test_id("stCheckbox").get_by_text(label, exact=True).click()
    settle(page)


def type_in(page, label, text):
    field = page.get_by_label(label, exact=True).and_(page.locator("input"))
    field.fill(str(text))
    field.press("Enter")
    settle(page)


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label).first
    for _ in range(10):  # a section that is still unfolding scrolls, and that closes the list
        box.click()
        with suppress(PlaywrightTimeout):
            page.get_by_role("option", name=option, exact=True).click(timeout=4000)
            return settle(page)
        page.keyboard.press("Escape")
    raise AssertionError(f"{label} does not offer {option}")


def upload(page, path):
    page.locator("input[type=file]").set_input_files(path)
    settle(page)


def metric(page, label):
    return page.get_by_test_id("stMetric").filter(has_text=label).get_by_test_id("stMetricValue")


def fetch(page, name, folder):
    with page.expect_download() as started:
        press(page, name)
    started.value.save_as(path := Path(folder, started.value.suggested_filename))
    return path


def slide(page, label, steps):
    thumb = page.get_by_role("slider", name=label).first
    for _ in range(abs(steps)):
        thumb.press("ArrowRight" if steps > 0 else "ArrowLeft")
    settle(page)


def _grid(page):
    """A table is a canvas, so it is worked by position and by keys."""
    return page.locator(".dvn-scroller:visible").first


def tick_row(page, row):
    _grid(page).click(position={"x": 16, "y": 50 + 33 * row})
    settle(page)


def edit_cell(page, row, column, text):
    _grid(page).click(position={"x": 60, "y": 50 + 33 * row})
    for key in ["Home", *["ArrowRight"] * column, "Enter"]:
        page.wait_for_timeout(150)
        page.keyboard.press(key)
    field = page.locator("#portal input, #portal textarea").first
    field.fill(text)
    page.wait_for_timeout(150)
    field.press("Enter")
    settle(page)
