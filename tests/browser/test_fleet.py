"""The Fleet page, in a real browser."""

import re

from playwright.sync_api import expect

from tests.browser.driver import (
    metric,
    open_tab,
)


def test_every_question_about_the_fleet_gets_its_answer(server, visit):
    page = visit(f"{server.url}/fleet")
    for tab in ("Cost against fleet", "One more, ten more", "Two at once", "Parts changed"):
        open_tab(page, tab)
        page.get_by_role("button", name=re.compile(r"Solve \d+ cases")).click()
        expect(page.get_by_text("Kept in the History.")).to_be_visible()
        page.look(f"fleet-{tab.split()[1]}")
    open_tab(page, "Smallest fleet and growth")
    expect(page.get_by_text("No smaller fleet works.")).to_be_visible()
    expect(metric(page, "Demand can grow by")).to_contain_text("%")
    page.look("fleet-smallest")
