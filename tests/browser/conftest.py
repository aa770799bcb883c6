import os
from pathlib import Path

import pytest

from tests.browser.driver import Server, chromium, new_page


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def server(home):
    with Server(home) as server:
        yield server
    assert "Traceback" not in server.log.read_text(), server.log.read_text()


@pytest.fixture
def visit(browser, request):
    """Opens a new tab. LFP_SCREENSHOTS names a folder for `page.look`, and for failures."""
    pages, folder = [], os.environ.get("LFP_SCREENSHOTS")

    def visit(url, **looks):
        pages.append(page := new_page(browser, **looks))

        def look(name):
            if folder:
                page.wait_for_timeout(900)
                page.screenshot(path=Path(folder, f"{name}.png"))

        page.look = look
        page.goto(url)
        return page

    yield visit
    for n, page in enumerate(pages):
        page.look(f"end-{request.node.originalname[5:25]}-{n}")
        page.context.close()
