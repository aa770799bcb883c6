import os
from contextlib import suppress
from pathlib import Path

import pytest
from playwright.sync_api import Error as PlaywrightError

from tests.browser.driver import PORT, Server, chromium


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="session")
def window(browser):
    """The tabs of one window share a process, which compiles the dashboard's scripts only once."""
    window = browser.new_context()
    keeper = window.new_page()
    keeper.route("**", lambda route: route.fulfill(body="This tab keeps the process alive."))
    keeper.goto(f"http://127.0.0.1:{PORT}")
    return window


@pytest.fixture
def server(home):
    with Server(home) as server:
        yield server
    assert "Traceback" not in server.log.read_text(), server.log.read_text()


@pytest.fixture
def visit(window, request):
    """Opens a new tab. LFP_SCREENSHOTS names a folder for `page.look`, and for failures."""
    pages, folder = [], os.environ.get("LFP_SCREENSHOTS")

    def visit(url, width=1366, height=900, scheme="light", window=window):
        pages.append(page := window.new_page())
        page.set_viewport_size({"width": width, "height": height})
        page.emulate_media(color_scheme=scheme)

        def look(name, wait=900):
            if folder:
                page.wait_for_timeout(wait)
                page.screenshot(path=Path(folder, f"{name}.png"))

        page.look = look
        page.goto(url)
        return page

    yield visit
    for n, page in enumerate(pages):
        with suppress(PlaywrightError):  # pytest shows this only for a test that failed
            print(page.url, page.evaluate("document.body.innerText.slice(0, 2000)"))
        page.look(f"end-{request.node.originalname[5:25]}-{n}")
        page.close()
