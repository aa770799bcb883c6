"""Take the manual's pictures again: `python -m tests.browser.pictures`."""

import tempfile
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.driver import Server, chromium, new_page, settle
from tests.browser.tutorial import follow
from tests.support import ROOT


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder, "home")) as server,
        chromium() as browser,
    ):
        page = new_page(browser)
        page.set_viewport_size({"width": 1366, "height": 830})

        def picture(subject, name):
            page.mouse.move(0, 0)
            page.wait_for_timeout(1500)  # for its charts
            subject.screenshot(path=ROOT / "docs" / name)

        page.goto(server.url)
        expect(page.get_by_text("A container lasts")).to_be_visible(timeout=90_000)
        settle(page)
        picture(page, "plan.png")
        follow(page, folder, picture)


if __name__ == "__main__":
    main()
